"""What belongs to one viewer alone: their own fits, and the fit that they have running."""

from dataclasses import dataclass

import streamlit as st

from marmam_core import catalogue, fit
from marmam_core.jobs.pool import Job, WorkerPool
from marmam_core.stocks.assessment import Assessment
from marmam_core.stocks.definition import Stock
from marmam_ui.dashboard import elements, view
from marmam_ui.i18n import _, say

_POOL = WorkerPool()
POLL_SECONDS = 0.3


@dataclass(frozen=True)
class RunningFit:
    stock: Stock
    job: Job


def _own_fits() -> dict[tuple[str, str | None], Assessment]:
    fits: dict[tuple[str, str | None], Assessment] = st.session_state.setdefault("own_fits", {})
    return fits


def assessment(stock_id: str, variant: str | None = None) -> Assessment:
    """The viewer's own fit if there is one, else the shipped one."""
    variant = catalogue.load_stock(stock_id, variant).variant
    return _own_fits().get((stock_id, variant)) or catalogue.load_assessment(stock_id, variant)


def reset(stock: Stock) -> None:
    _own_fits().pop((stock.info.id, stock.variant), None)
    view.change("fit", None)


def running_fit() -> RunningFit | None:
    running: RunningFit | None = st.session_state.get("running_fit")
    return running


def start_fit(stock: Stock, seed: int) -> None:
    if running_fit() is None:
        st.session_state["running_fit"] = RunningFit(stock, _POOL.submit(fit, stock, seed=seed))


def collect_fit() -> None:
    """Take in a fit that has ended. One that failed or was cancelled leaves the previous result in place."""
    running = running_fit()
    if running is None or running.job.state == "running":
        return
    del st.session_state["running_fit"]
    st.session_state["ended_fit"] = running.job
    if running.job.state == "done":
        _own_fits()[running.stock.info.id, running.stock.variant] = running.job.result


def show_fit_progress() -> None:
    """The running fit with its cancel button, or how the last one ended."""
    if running_fit():
        _progress()
    elif job := st.session_state.pop("ended_fit", None):
        if job.state == "done":
            st.success(_("The fit has finished. Every page now uses it, for you only."), icon=":material/check:")
        elif job.state == "cancelled":
            elements.info(_("The fit was cancelled. Your inputs and the previous result are unchanged."))
        else:
            elements.error(_("{reason} Your inputs and the previous result are unchanged.", reason=say(job.error)))


@st.fragment(run_every=POLL_SECONDS)
def _progress() -> None:
    view.restore_language()
    running = running_fit()
    if running is None or running.job.state != "running":
        st.rerun()
    label = _("Fitting {stock}. {step}…", stock=_(running.stock.info.name), step=say(running.job.step))
    st.progress(float(running.job.share), elements.plain(label))
    st.button(_("Cancel the fit"), key="cancel-fit", on_click=running.job.cancel, icon=":material/cancel:")
