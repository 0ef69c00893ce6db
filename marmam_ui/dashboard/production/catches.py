"""The catches landed since the assessment. Every page that shows them edits the same ones, in the record."""

from datetime import date
from functools import partial

import streamlit as st

from marmam_core.advice.risk import MAX_CATCH
from marmam_core.production.projection import MAX_HORIZON
from marmam_core.production.stock import ProductionStock
from marmam_core.records.catches import catches_since, open_years
from marmam_ui.dashboard import controls, elements, widgets, work
from marmam_ui.i18n import _, numbers


def entered(stock: ProductionStock) -> dict[int, float]:
    return work.shown().record.catches_of(stock)


def edit(stock: ProductionStock) -> None:
    """An empty box is a year whose catch is the assessment's, or is assumed."""
    start, given = work.shown().starting_point.stock, entered(stock)
    assert isinstance(start, ProductionStock)
    if not (years := open_years(start, given, date.today().year)):
        return
    recent = stock.recent_catch
    elements.label(_("Catches landed since the assessment"))
    elements.note(
        _(
            "Enter them once: every page then uses them. A year that you leave empty is assumed to equal the mean of {first} to {last} ({mean}).",
            first=recent.first_year,
            last=recent.last_year,
            mean=numbers.decimal(recent.landed),
        ),
        _("Count those of {area} only.", area=_(stock.modelled_part)) if stock.modelled_part else "",
    )
    with st.container(horizontal=True):
        for year in years:
            reported = start.reported_catches.get(year)
            widgets.number(
                f"landed{year}",
                str(year),
                given.get(year),
                partial(_store, stock, year),
                0.0,
                MAX_CATCH,
                can_be_empty=True,
                step=1.0,
                placeholder=_("assumed") if reported is None else numbers.exact(reported),
                width=104,
            )


def choose_catches_since(stock: ProductionStock) -> tuple[float, ...]:
    edit(stock)
    if (start := _later_start(stock)) is not None:
        label = _("Start in {now}, not in {then} where the assessment ends", now=start, then=stock.final_year)
        controls.toggle("now", label, bool(entered(stock)))
    return since(stock)


def since(stock: ProductionStock) -> tuple[float, ...]:
    """The catches before a scenario starts. Once any are entered, it starts after them unless the viewer says not."""
    if (start := _later_start(stock)) is None or not controls.read_toggle("now", bool(entered(stock))):
        return ()
    return catches_since(stock, entered(stock), start)


def _later_start(stock: ProductionStock) -> int | None:
    start = max([date.today().year, *(year + 1 for year in entered(stock))])
    return start if 0 < start - stock.final_year <= MAX_HORIZON else None


def _store(stock: ProductionStock, year: int, catch: float | None) -> None:
    work.edit(lambda record: record.with_catches(stock, {year: catch}), stock)
