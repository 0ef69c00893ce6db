"""Charts of a rule's futures, of catch against risk, and of the TALC after a survey."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import altair as alt
import numpy as np

from marmam_core.advice.fan import Fan
from marmam_core.arrays import Floats
from marmam_core.production.ahead.next_survey import NextSurvey
from marmam_core.production.ahead.outcome import RuleOutcome
from marmam_ui.charts import theme
from marmam_ui.charts.curves import Axis, Series, axis_options, series_chart
from marmam_ui.charts.theme import Chart
from marmam_ui.charts.vega import vega_lite
from marmam_ui.i18n import _, cached_by_language
from marmam_ui.production.wording.plans import catch_axis
from marmam_ui.wording.blocks import Table

SINGLE_COLOURS = (theme.ORANGE, theme.GREEN, theme.PURPLE)
# Labels at the lines' ends are kept this share of the axis apart.
LABEL_GAP = 0.065
# A band that reaches further above the lines runs off the top, and does not flatten them.
BAND_ROOM = 1.5


class RuleLine(NamedTuple):
    """A named line, with a value at each x.

    A dashed one is a level, labelled inside the chart. The others are labelled at their ends.
    """

    name: str
    values: Sequence[float] | Floats
    colour: str
    width: float = 1.5
    is_dashed: bool = False


def abundance_chart(outcome: RuleOutcome) -> Chart:
    """Draw abundance under a rule: the median, the 95% band and three single futures, with the reference levels."""
    fan = outcome.abundance_fan
    levels = [
        RuleLine(name, np.median(level, axis=1), colour, is_dashed=True)
        for name, level, colour in (
            (_("Precautionary level"), np.asarray(outcome.levels.precautionary), theme.GREY),
            (_("Critical level"), np.asarray(outcome.levels.limit), theme.RED),
        )
    ]
    description = _("Abundance under the rule: the middle of all futures, and three single ones")
    return _futures_chart(fan, outcome.paths.abundance, levels, _("Animals"), description, "linear")


def limit_chart(outcome: RuleOutcome, need: float) -> Chart:
    """Draw the limit under a rule, against the `need` in animals landed a year if that is not zero.

    Each year's limit holds until the next year, so the last one is drawn to the end.
    """
    limits = np.concatenate([outcome.yearly_limits, outcome.yearly_limits[-1:]])
    levels = [RuleLine(_("Need"), [need] * len(limits), theme.GREY, is_dashed=True)] if need else []
    description = _("The catch limit under the rule: the middle of all futures, and the same three single ones")
    fan = Fan.from_paths(outcome.season, limits)
    title = _("Limit (from this stock, a year)") if outcome.outlook.stock.hunts else _("Limit (landed a year)")
    return _futures_chart(fan, limits, levels, title, description, "step-after")


def _futures_chart(fan: Fan, paths: Floats, levels: list[RuleLine], title: str, description: str, shape: str) -> Chart:
    singles = [
        RuleLine(_("Future {number}", number=at + 1), paths[:, at], colour) for at, colour in enumerate(SINGLE_COLOURS)
    ]
    lines = [*levels, RuleLine(_("Middle"), fan.median, theme.BLUE, 3.5), *singles]
    years = Axis(_("Year"), "d", (fan.years[0], fan.years[-1]))
    return _band_chart(fan.years, fan.quantiles[[0, -1]], lines, years, title, description, shape)


def survey_chart(surveys: Sequence[NextSurvey]) -> Chart:
    """Draw the TALC after a survey against the survey's CV: its mean and its 80% interval. The CVs must rise."""
    cvs, band = [each.cv for each in surveys], np.array([[each.quantile(p) for each in surveys] for p in (0.1, 0.9)])
    lines = [
        RuleLine(_("TALC now"), [surveys[0].talc_now] * len(cvs), theme.GREY, is_dashed=True),
        RuleLine(_("High count"), band[1], theme.GREEN),
        RuleLine(_("Average"), [each.mean for each in surveys], theme.BLUE, 3.5),
        RuleLine(_("Low count"), band[0], theme.RED),
    ]
    precision = Axis(_("Survey CV (smaller is more precise)"), domain=(cvs[0], cvs[-1]))
    description = _(
        "The TALC after a survey, against its precision. It lands between the two outer lines 8 times in 10"
    )
    return _band_chart(cvs, band, lines, precision, _("TALC after the survey"), description, "linear")


def _band_chart(
    xs: Sequence[float], band: Floats, lines: Sequence[RuleLine], x: Axis, title: str, description: str, shape: str
) -> Chart:
    highest = max(max(line.values) for line in lines)
    top = theme.round_up(1.03 * np.clip(band.max(), highest, BAND_ROOM * highest))
    ends, lowest = [], -np.inf
    for line in sorted((line for line in lines if not line.is_dashed), key=lambda line: line.values[-1]):
        lowest = max(float(line.values[-1]), lowest + LABEL_GAP * top)
        ends.append({"x": xs[-1], "y": lowest, "name": line.name, "colour": line.colour})
    datasets = {
        "band": [{"x": at, "y": low, "high": high} for at, low, high in zip(xs, *band.tolist(), strict=True)],
        "lines": [
            {"x": at, "y": float(value), "name": name, "colour": colour, "width": width, "dashed": int(is_dashed)}
            for name, values, colour, width, is_dashed in lines
            for at, value in zip(xs, values, strict=True)
        ],
        "ends": ends,
        "levels": [
            {"x": xs[at], "y": float(line.values[at]), "name": line.name, "colour": line.colour}
            for at, line in zip((0, 2 * len(xs) // 3), lines, strict=False)
            if line.is_dashed
        ],
    }
    header = [x.title, _("Band: low"), _("Band: high"), *(line.name for line in lines)]
    rows = np.transpose([*band, *(line.values for line in lines)]).tolist()
    drawing = _band_and_lines(x, Axis(title, domain=(0, top)), shape) | {"datasets": datasets, "height": 330}
    return Chart(drawing, description, Table(header, [[at, *row] for at, row in zip(xs, rows, strict=True)]))


@cached_by_language
def _band_and_lines(x: Axis, y: Axis, shape: Any) -> dict[str, Any]:
    place, colour = (
        (alt.X("x:Q", **axis_options(x)), alt.Y("y:Q", **axis_options(y))),
        alt.Color("colour:N", scale=None),
    )
    band = alt.Chart(alt.NamedData("band")).mark_area(
        color=theme.BLUE, opacity=0.15, clip=True, interpolate=shape, aria=False
    )
    lines = alt.Chart(alt.NamedData("lines")).mark_line(interpolate=shape, aria=False)
    dashes = alt.StrokeDash("dashed:N", scale=alt.Scale(domain=[0, 1], range=[[1, 0], [7, 5]]), legend=None)
    labels = [
        alt.Chart(alt.NamedData(name))
        .mark_text(align="left", dx=5, dy=lift, fontSize=13, fontWeight="bold", aria=False)
        .encode(*place, colour, text="name:N")
        for name, lift in (("ends", 0), ("levels", 10))
    ]
    drawn = lines.encode(*place, colour, dashes, alt.StrokeWidth("width:Q", scale=None), detail="name:N")
    return vega_lite(alt.layer(band.encode(*place, y2="high:Q"), drawn, *labels), {}, 0)


def trade_off_chart(
    outcomes: Sequence[RuleOutcome], names: Sequence[str], constant: Sequence[tuple[float, float]]
) -> Chart:
    """Draw each rule's landed catch against its chance of not ending in the healthy zone.

    Args:
        outcomes: The rules' outcomes.
        names: What each is called in the chart.
        constant: The same two figures, as (catch, chance), for a range of constant catches.
    """
    marks: list[Any] = ["circle", "square", "diamond", "triangle-up"]
    series = [
        Series(name, [(each.median_mean_catch, 1 - each.probability_above_precautionary)], colour, mark)
        for each, name, colour, mark in zip(outcomes, names, theme.SERIES, marks, strict=False)
    ]
    series.append(Series(_("Other constant catches"), constant, theme.GREY, "dashed"))
    catches, risks = zip(*(point for each in series for point in each.points), strict=True)
    return series_chart(
        series,
        Axis(catch_axis(outcomes[0].outlook.stock), domain=(0, theme.round_up(max(catches)))),
        Axis(
            _("Not in the healthy zone in {year}", year=outcomes[0].end_year),
            ".0%",
            (0, np.ceil(10 * max(risks) + 0.01) / 10),
        ),
        _("Catch against risk. Further right is a larger catch, and lower is safer"),
    )
