"""The controls of the extinction risk page."""

import functools
import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

import streamlit as st

from marmam_core.messages import Message
from marmam_core.viability.ranges import LIMITS, MAX_ABUNDANCE, Limit
from marmam_core.viability.scenario import Reading, Scenario
from marmam_core.viability.stock import ViabilityStock
from marmam_ui.dashboard import controls, elements, view, widgets
from marmam_ui.i18n import N_, _, numbers
from marmam_ui.viability.wording.outcome import period, reading_name, share

ENDS = {"low": N_("{name}: lowest"), "middle": N_("{name}: middle"), "high": N_("{name}: highest")}


def choose_scenario(stock: ViabilityStock) -> Scenario:
    """Draw the controls, and return the scenario that they set.

    Every control is drawn before any is checked, so that a refused value can still be corrected.
    """
    first, second, third = st.columns(3, gap="medium")
    mortalities = [*controls.steps(0, 0.05, 0.001), *controls.steps(0.06, 0.1, 0.01)]
    with second:
        mortality = controls.scale(
            "extra_mortality",
            _("Unobserved mortality (a year)"),
            0.0,
            mortalities,
            share,
            help=_(
                "The share of animals aged {age} and over that ship strikes and unobserved fisheries kill each year, in the past and in the future.",
                age=stock.age_at_selectivity,
            ),
        )
    with third:
        sigma = controls.scale(
            "sigma",
            _("Yearly variability"),
            stock.sigma,
            controls.steps(0, max(0.3, stock.sigma), 0.01),
            numbers.exact,
            help=_(
                "The standard deviation of the yearly growth rate (sigma). At 0.1, a typical year ends about 10% above or below the trend."
            ),
        )
    with first:
        hint = _(
            "What a manager can change: 0.5 halves the share of the stock that is caught each year. The past stays as it was."
        )
        future = _multiple("future_bycatch", _("Future bycatch, as a multiple of the past"), hint)
    left, middle, right = st.columns(3, gap="medium")
    with left:
        label = _("Extinction threshold (animals)")
        threshold = controls.number("threshold", label, stock.threshold, 1.0, MAX_ABUNDANCE)
    with middle:
        first_year = _choose_period(stock)
    with right:
        reading = _choose_reading(stock)
    left, right = st.columns(2, gap="medium", vertical_alignment="center")
    with left:
        hint = _(
            "Above 1 if some bycatch went unrecorded; below 1 if some animals survive. It changes the past, and so the share caught in the future."
        )
        multiplier = _multiple("bycatch_multiplier", _("If past bycatch was under-reported: true ÷ recorded"), hint)
    with right:
        label = _("Leave the outliers out of the recorded bycatch")
        is_trimmed = bool(stock.bycatch_without_outliers) and controls.toggle("without_outliers", label)
    ranges = _range_ends(stock)
    if box := widgets.folded(_("Ranges of the life history and the abundance"), key="ranges"):
        with box:
            _edit_ranges(ranges)
    return replace(
        stock.base,
        ranges=stock.ranges.replace(**{name: [end.read() for end in ends] for name, ends in ranges.items()}),
        sigma=sigma,
        threshold=threshold,
        bycatch_from=first_year,
        extra_mortality=mortality,
        bycatch_multiplier=multiplier,
        future_bycatch=future,
        without_outliers=is_trimmed,
        reading=reading,
    )


def _multiple(name: str, label: str, hint: str) -> float:
    factors = [*controls.steps(0, 3, 0.1), *controls.steps(3.5, 5, 0.5)]
    return controls.scale(name, label, 1.0, factors, lambda factor: f"{numbers.exact(factor)} ×", help=hint)


def _choose_period(stock: ViabilityStock) -> int:
    options = {
        str(year): _(
            "{period} ({bycatch} a year)", period=period(stock, year), bycatch=numbers.animals(stock.mean_bycatch(year))
        )
        for year in stock.bycatch_periods
    }
    return int(controls.choice("bycatch_from", _("Future bycatch is like that of"), options))


def _choose_reading(stock: ViabilityStock) -> Reading:
    if len(stock.readings) == 1:
        return stock.readings[0]
    readings = {"described": Reading(), "published": stock.published_reading}
    for name, partial in {"cap": Reading(cap=True), "redraw": Reading(redraw=True)}.items():
        if partial != stock.published_reading:
            readings[name] = partial
    options = {name: reading_name(stock, reading) for name, reading in readings.items()}
    hint = _("Sets the single futures and the parameters that are shown. Both main readings always stay in view.")
    return readings[controls.choice("reading", _("Reading to follow"), options, help=hint)]


class RangeEnd(NamedTuple):
    """One end of a range, as the arguments of its box. `name` is its parameter in the address."""

    name: str
    label: str
    default: float
    low: float
    high: float

    def read(self) -> float:
        """Return the value that the address holds, or else the default, whether or not the box is drawn."""
        return view.read_number(self.name, self.default, self.low, self.high)


def _range_ends(stock: ViabilityStock) -> dict[str, list[RangeEnd]]:
    def ends(name: str, limit: Limit, sides: Iterable[str], is_whole: bool) -> list[RangeEnd]:
        kind: Any = math.ceil if is_whole else float
        return [
            RangeEnd(f"{name}_{side}", _(ENDS[side], name=limit.name), *map(kind, (at, limit.low, limit.high)))
            for side, at in zip(sides, getattr(stock.ranges, name), strict=True)
        ]

    sizes = Limit(Message("Abundance in {year}", year=stock.final_year), 1, MAX_ABUNDANCE)
    traits = {name: ends(name, limit, ("low", "high"), stock.ranges.is_whole(name)) for name, limit in LIMITS.items()}
    return {"abundance": ends("abundance", sizes, ENDS, False)} | traits


def _edit_ranges(ranges: dict[str, list[RangeEnd]]) -> None:
    elements.note(
        _(
            "Each simulation draws its values evenly between the two ends. Half of the abundances fall on each side of the middle value."
        )
    )
    for ends in ranges.values():
        for column, end in zip(st.columns(len(ends)), ends, strict=True):
            with column:
                controls.number(*end)
    names = [end.name for ends in ranges.values() for end in ends]
    widgets.button(
        _("Restore the stock's ranges"),
        "restore-ranges",
        functools.partial(_forget, names),
        disabled=not any(map(view.has, names)),
        icon=":material/undo:",
    )


def _forget(names: list[str]) -> None:
    for name in names:
        view.keep(name, None)
