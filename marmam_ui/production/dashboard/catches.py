"""The catches landed since the assessment. Every page that shows them edits the same ones, in the record."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from marmam_core.advice.risk import MAX_CATCH
from marmam_core.api.production import require_production
from marmam_core.production.outlook import Outlook
from marmam_core.production.stock import ProductionStock
from marmam_core.records.catches import open_years
from marmam_core.records.record import Record
from marmam_core.seasons import today
from marmam_ui.dashboard import controls, elements, frame, view, widgets, work
from marmam_ui.i18n import _, numbers

PLACE = "catches"


def edit() -> None:
    """An empty box is a year whose catch is the assessment's, or is assumed."""
    outlook: Outlook = work.shown().result.outlook
    start = require_production(work.shown().starting_point).stock
    stock = outlook.stock
    if not (years := open_years(start, outlook.entered, max(today().year, outlook.season - 1))):
        return
    ways = {"type": _("Type"), "community": _("By community"), "paste": _("Paste"), "upload": _("Upload")}
    with st.container(key=PLACE):
        elements.label(_("Catches landed since the assessment"))
        elements.note(
            _(
                "Enter them once: every page then uses them. A year that you leave empty is assumed to equal the mean of the five reported years before it."
            ),
            _("Count those of {area} only.", area=_(stock.modelled_part)) if stock.modelled_part else "",
        )
        way = controls.choice(
            "enter", _("How to enter the catches"), ways, kind="segments", label_visibility="collapsed"
        )
        with st.container(horizontal=True):
            for year in years:
                _box(outlook, year, start.reported_catches.get(year))
        if way != "type":
            from marmam_ui.production.dashboard import catch_tables  # it needs pandas, which is slow to import

            show = catch_tables.by_community if way == "community" else partial(catch_tables.from_table, way)
            show(start, years, partial(store, stock))
    if widgets.pressed("enter-catches"):
        frame.lead_to(PLACE)


def offer() -> None:
    widgets.button(_("Enter the catches"), "enter-catches", icon=":material/edit:")


def store(stock: ProductionStock, change: Callable[[Record], Record]) -> None:
    """Catches bear on a season, so entering any leaves the view of years gone by."""
    work.edit(change, stock)
    if view.choices().get("season") == work.PUBLISHED:
        view.keep("season", None)


def _box(outlook: Outlook, year: int, reported: float | None) -> None:
    def keep(catch: float | None) -> None:
        store(outlook.stock, lambda record: record.with_catches(outlook.stock, {year: catch}))

    placeholder = _("assumed") if reported is None else numbers.exact(reported)
    box = f"landed{year}", str(year), outlook.entered.get(year), keep, 0.0, MAX_CATCH
    widgets.number(*box, can_be_empty=True, step=1.0, placeholder=placeholder, width=104)
