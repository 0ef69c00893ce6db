"""What slider.js draws: a slider of catches, the future under the chosen one, and its chance as a hundred dots."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from marmam_core.arrays import Floats
from marmam_core.production.outlook import Outlook
from marmam_core.production.projection import Projection
from marmam_core.results.production.result import Result
from marmam_ui.charts import theme
from marmam_ui.charts.trajectory import reference_lines
from marmam_ui.i18n import _, numbers
from marmam_ui.i18n.translation import locale
from marmam_ui.production.charts.history import survey_points
from marmam_ui.production.wording import objective as aims
from marmam_ui.production.wording.plans import catch_axis
from marmam_ui.wording.plain import size

MOST_STEPS = 2000


@dataclass(frozen=True)
class CatchRange:
    """The catches that a slider runs through, from zero."""

    top: float

    @classmethod
    def reaching(cls, catch: float, outlook: Outlook) -> "CatchRange":
        """Return a range up to a round number that holds `catch`, three times the TALC and twice the recent catch."""
        return cls(theme.round_up(max(3 * outlook.modelled_talc, 2 * outlook.recent_landed, 10, catch)))

    @property
    def step(self) -> float:
        """The animals between two positions: the least power of ten, from 1, that needs at most `MOST_STEPS` steps."""
        return float(10 ** max(math.ceil(math.log10(self.top / MOST_STEPS)), 0))


def slider_data(result: Result, catches: CatchRange, catch: float) -> dict[str, Any]:
    """Return the slider's label, range and locale, with its handle at `catch`."""
    label = catch_axis(result.fit.stock)
    return {"label": label, "value": catch, "top": catches.top, "step": catches.step, "locale": _browser_locale()}


def told_data(result: Result, catches: Sequence[float], risk: float, change: float) -> dict[str, Any]:
    """Return the words and the dots of one scenario. Its sentence has {catch} left to fill."""
    return {
        "sentence": aims.size_template(result, change, catches),
        "verdict": aims.chance_line(result, risk),
        "missed": aims.missed_in_100(risk),
        "key": aims.dots_key(result.objective, risk),
    }


def future_data(projection: Projection) -> list[list[int]]:
    """Return the projected abundance from the first year to the last, in whole animals, as [quantile, year]."""
    return _whole(projection.fan.between(projection.start_year, projection.end_year).quantiles)


def grid_data(result: Result, catches: CatchRange) -> dict[str, Any]:
    """Return what the browser looks up during a drag: the words at each of the slider's catches, and the fans.

    Catches that are told in the same words share them: `told_of` has each catch's index in `told`.
    """
    objective, grid, recent = result.objective, result.grid(catches.top, catches.step), result.outlook.recent_landed
    told: dict[tuple[Any, ...], dict[str, Any]] = {}
    kinds = []
    for catch, risk, change in zip(grid.catches.tolist(), grid.risks.tolist(), grid.changes.tolist(), strict=True):
        kinds.append(
            (catch == recent, aims.missed_in_100(risk), numbers.chance(risk), objective.accepts(risk), size(change))
        )
        if kinds[-1] not in told:
            told[kinds[-1]] = told_data(result, [catch], risk, change)
    places = {kind: at for at, kind in enumerate(told)}
    return {
        "top": catches.top,
        "step": catches.step,
        "told": list(told.values()),
        "told_of": [places[kind] for kind in kinds],
        "fans": _whole(grid.fans),
    }


def picture_data(result: Result, is_constant: bool = True) -> dict[str, Any]:
    """Return the parts of the chart that no catch changes: its axes, the past, the surveys, the levels and the words.

    The future gets twice the room of the past. The axis fits the largest outcome, no hunt, so a drag cannot move it.
    `is_constant` is false when the catch differs from year to year.
    """
    outlook, objective, levels, unhunted = result.outlook, result.objective, result.levels, result.unhunted
    year, abundance = result.reference_abundance
    start, end = unhunted.start_year, unhunted.end_year
    first = max(outlook.stock.first_year, start - math.ceil(objective.years / 2))
    since = unhunted.fan.between(unhunted.first_year, start).quantiles
    past = np.hstack([outlook.history.quantiles[:, :-1], since])[:, first - start - 1 :]
    lines = reference_lines(levels)
    if objective.aim == "at-least":
        lines.append((_("Objective"), objective.amount or 0, theme.PURPLE, "dash"))
    surveys = _surveys(outlook, first)
    upper, high = np.hstack([past, unhunted.fan.between(start, end).quantiles])[3:].max(axis=1)
    # A long upper tail runs off the top: it would flatten the part that a catch can change.
    tallest = [
        min(high, 1.6 * upper),
        abundance,
        *(line[1] for line in lines),
        *(1.1 * each["estimate"] for each in surveys),
    ]
    return {
        "description": _("Past abundance, and its projection under the chosen catch"),
        "locale": _browser_locale(),
        "years": [first, end],
        "start": start,
        "reference": {"year": max(year, first), "value": round(abundance)},
        "top": 1.03 * float(max(tallest)),
        "past": _whole(past),
        "colours": {"past": theme.GREY, "future": theme.ORANGE},
        "levels": [
            {"name": f"{name} ({numbers.abundance(value)})", "value": value, "colour": colour, "mark": mark}
            for name, value, colour, mark in lines
        ],
        "surveys": surveys,
        "words": {
            "axis": _("Abundance (animals)"),
            "future": _("The future, from {year}", year=start),
            "chosen": _("{catch} a year", catch="{catch}") if is_constant else _("Yearly catches"),
            "today": _("As in {year} ({abundance})", year=year, abundance=numbers.abundance(abundance)),
            "band": _("95% interval"),
            "cut_band": "↑ " + _("The 95% interval goes higher"),
            "dots": aims.dots_title(end),
        },
    }


def _surveys(outlook: Outlook, first: int) -> list[dict[str, Any]]:
    """Return the surveys and the index from the year `first` on. The last point of each kind bears its name."""
    found = []
    kinds = zip(survey_points(outlook), (_("Survey"), _("Index")), (theme.PURPLE, theme.GREY), strict=True)
    for (_legend, points), name, colour in kinds:
        shown = sorted(point for point in points if point[0] >= first)
        found += [
            {"year": year, "estimate": estimate, "low": low, "high": high, "colour": colour}
            | {"name": name if at == len(shown) else ""}
            | {"label": f"{year}: {numbers.with_interval(estimate, low, high, numbers.abundance)}"}
            for at, (year, estimate, low, high) in enumerate(shown, 1)
        ]
    return found


def _browser_locale() -> str:
    return str(locale()).replace("_", "-")


def _whole(animals: Floats) -> list[Any]:
    return list(animals.round().astype("int64").tolist())
