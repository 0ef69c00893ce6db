"""What belongs to one viewer alone: their own stocks and fits, and the work that they have running."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from marmam_core import catalogue, fit
from marmam_core.jobs.pool import Job, WorkerPool
from marmam_core.messages import InputError
from marmam_core.production.own_data import own_stock_id
from marmam_core.stocks.assessment import Assessment
from marmam_core.stocks.definition import Stock, StockInfo
from marmam_ui.dashboard import elements, view
from marmam_ui.i18n import _, say

_POOL = WorkerPool()
# Most fits end within a few seconds, and are watched closely. Each look redraws the page, so longer ones are not.
QUICK_FIT_SECONDS, QUICK_POLL_SECONDS, SLOW_POLL_SECONDS = 3, 0.25, 1.0
MAX_OWN_FITS = 20

Key = tuple[str, str | None]


@dataclass(frozen=True)
class Running:
    stock: Stock
    job: Job
    # Takes the result, and returns what to tell the viewer.
    finish: Callable[[Any], str]
    started: float = field(default_factory=time.monotonic)

    @property
    def poll_seconds(self) -> float:
        return QUICK_POLL_SECONDS if time.monotonic() - self.started < QUICK_FIT_SECONDS else SLOW_POLL_SECONDS


def _own_fits() -> dict[Key, Assessment]:
    """The fit that every page uses."""
    fits: dict[Key, Assessment] = st.session_state.setdefault("own_fits", {})
    return fits


def _own_starts() -> dict[Key, Assessment]:
    """The fit as it came from the viewer's tables or saved file, before any edit on the refit page."""
    starts: dict[Key, Assessment] = st.session_state.setdefault("own_starts", {})
    return starts


def _key(stock: Stock) -> Key:
    return stock.info.id, stock.variant


def is_shipped(stock_id: str) -> bool:
    return stock_id in catalogue.stock_ids()


def own_stocks() -> list[StockInfo]:
    return [each.stock.info for (stock_id, _variant), each in _own_fits().items() if not is_shipped(stock_id)]


def has_own_work() -> bool:
    return bool(_own_fits())


def own_fit(stock: Stock) -> Assessment | None:
    return _own_fits().get(_key(stock))


def assessment(stock_id: str, variant: str | None = None) -> Assessment:
    """The viewer's own fit if there is one, else the shipped one."""
    if own := _own_fits().get((stock_id, variant)):
        return own
    return own_fit(catalogue.load_stock(stock_id, variant)) or catalogue.load_assessment(stock_id, variant)


def own_start(key: Key) -> Assessment | None:
    return _own_starts().get(key)


def starting_point(stock: Stock) -> Assessment:
    """What the refit page's edits are applied to."""
    return own_start(_key(stock)) or catalogue.load_assessment(*_key(stock))


def adopt(fitted: Assessment) -> None:
    """Take in a fit of the viewer's own tables, or from a saved file, and make it the chosen stock."""
    stock = fitted.stock
    shipped = catalogue.stock_info(stock.info.id) if is_shipped(stock.info.id) else None
    variants: list[str | None] = [variant.id for variant in shipped.variants] if shipped else []
    if not shipped or shipped.model != stock.info.model or stock.variant not in (variants or [None]):
        info = stock.info.replace(id=own_stock_id(stock.info.name), variants=())
        fitted = stock.replace(info=info, variant=None).assess(fitted.posterior, "own")
    _require_room(fitted.stock)
    _own_fits()[_key(fitted.stock)] = _own_starts()[_key(fitted.stock)] = fitted
    view.change_stock(fitted.stock.info.id)
    view.change("variant", fitted.stock.variant)


def reset(stock: Stock) -> None:
    _own_fits().pop(_key(stock), None)
    _own_starts().pop(_key(stock), None)
    view.change("fit", None)
    if not is_shipped(stock.info.id):
        view.change_stock(None)


def running_fit() -> Running | None:
    running: Running | None = st.session_state.get("running_fit")
    return running


def start(
    stock: Stock, finish: Callable[[Any], str], task: Callable[..., Any], *arguments: Any, **options: Any
) -> None:
    """Run an engine function in a worker. A viewer has one task at a time."""
    if running_fit() is None:
        st.session_state["running_fit"] = Running(stock, _POOL.submit(task, *arguments, **options), finish)


def start_fit(stock: Stock, seed: int, from_tables: bool = False) -> None:
    def finish(fitted: Assessment) -> str:
        if from_tables or not (is_shipped(stock.info.id) or _key(stock) in _own_starts()):
            adopt(fitted)
        else:
            _own_fits()[_key(stock)] = fitted
        return _("The fit has finished. Every page now uses it, for you only.")

    _require_room(stock)
    start(stock, finish, fit, stock, seed=seed)


def _require_room(stock: Stock) -> None:
    if _key(stock) not in _own_fits() and len(_own_fits()) >= MAX_OWN_FITS:
        raise InputError(
            "One tab holds at most {limit} fits of your own. Save and remove one first.", limit=MAX_OWN_FITS
        )


def collect_fit() -> None:
    """Take in work that has ended. If it failed or was cancelled, the previous result stays in place."""
    running = running_fit()
    if running is None or running.job.state == "running":
        return
    del st.session_state["running_fit"]
    job = running.job
    if job.error:
        ended = elements.error, _("{reason} Your inputs and the previous result are unchanged.", reason=say(job.error))
    elif job.state == "cancelled":
        ended = elements.info, _("The fit was cancelled. Your inputs and the previous result are unchanged.")
    else:
        ended = elements.success, running.finish(job.result)
    st.session_state["ended_fit"] = ended


def show_fit_progress() -> None:
    """The running fit with its cancel button, or how the last one ended."""
    if running := running_fit():
        pace = running.poll_seconds
        st.fragment(_progress, run_every=pace)(pace)
    elif ended := st.session_state.pop("ended_fit", None):
        show, message = ended
        show(message)


def show_fit_progress_here() -> None:
    """On a page that starts work: beside its button, and scrolled into view when the work ends."""
    with st.container(key="result"):
        if "ended_fit" in st.session_state:
            elements.scroll_to("result")
        show_fit_progress()


def _progress(pace: float) -> None:
    view.restore_language()
    running = running_fit()
    if running is None or running.job.state != "running" or running.poll_seconds != pace:
        st.rerun()
    label = _("Fitting {stock}. {step}…", stock=_(running.stock.info.name), step=say(running.job.step))
    st.progress(float(running.job.share), elements.plain(label))
    st.button(_("Cancel the fit"), key="cancel-fit", on_click=running.job.cancel, icon=":material/cancel:")
