"""Altair charts of a viability analysis: trajectories, risk over time, and the critical abundance."""

import math
from typing import Any

import altair as alt
import numpy as np

from marmam_core.viability.criterion import ENDANGERED, THREATENED
from marmam_core.viability.outcome import PERCENTILES, Outcome, Paths, Risk, percentiles
from marmam_core.viability.scenario import DESCRIBED
from marmam_ui.charts import theme
from marmam_ui.charts.curves import Axis, Series, series_chart
from marmam_ui.charts.labels import Label
from marmam_ui.charts.theme import Chart
from marmam_ui.charts.vega import vega_lite
from marmam_ui.i18n import _, cached_by_language, numbers
from marmam_ui.viability.wording.outcome import reading_name
from marmam_ui.wording.blocks import Table

# With no crowding in the model, the top of a band can run to absurd sizes. Beyond this multiple, it is cut off.
MAX_GROWTH_SHOWN = 1000
# The tops of the axis of chance. With few of them, it seldom moves with the controls.
CHANCE_TOPS = (0.25, 0.5, 1.0)


def trajectory_chart(outcome: Outcome) -> Chart:
    """Draw past and projected abundance on a log scale, as medians and 80% bands, with the extinction threshold.

    A few single futures of the chosen reading are drawn too.
    """
    stock, threshold = outcome.stock, float(outcome.scenario.threshold)
    fans = [(_("Past, worked back from the bycatch"), theme.GREY, outcome.history)]
    fans += [(reading_name(stock, risk.reading), _colour(risk), risk.paths) for risk in outcome.risks]
    level = _("Extinction threshold ({threshold})", threshold=threshold)
    # Whole powers of ten, so that the axis seldom moves with the controls.
    highest = max(threshold, *(paths.percentiles.max() for _name, _hue, paths in fans))
    highest = min(highest, MAX_GROWTH_SHOWN * outcome.scenario.ranges.abundance[-1])
    floor = min(threshold, 10.0 ** math.floor(math.log10(outcome.history.percentiles.min()))) / 2
    top = 10.0 ** math.ceil(math.log10(highest))
    table: list[list[Any]] = [
        [name, paths.first_year + index, *values]
        for name, _hue, paths in fans
        for index, values in enumerate(paths.percentiles.T.round(1).tolist())
    ]
    chosen = outcome.chosen.paths
    rows = [dict(zip(("series", "year", *PERCENTILES), row, strict=True)) for row in table]
    datasets = {
        "fans": [row | {name: max(row[name], floor) for name in PERCENTILES} for row in rows],
        "past": _tooltips([outcome.history])[:-1],
        "future": _tooltips([risk.paths for risk in outcome.risks]),
        "samples": [
            {"path": path, "year": chosen.first_year + index, "median": max(value, floor)}
            for path, values in enumerate(chosen.samples.round(1).tolist())
            for index, value in enumerate(values)
            if index == 0 or values[index - 1] > 0
        ],
        "level": [{"series": level, "median": threshold}],
    }
    legend = (*((name, hue) for name, hue, _paths in fans), (level, theme.RED))
    layers = _trajectory_layers((stock.first_year, stock.end_year), floor, top, legend, _colour(outcome.chosen))
    return Chart(
        layers | {"datasets": datasets},
        _("Past and projected abundance, against the extinction threshold"),
        Table([_("Series"), _("Year"), _("10th percentile"), _("Median"), _("90th percentile")], table),
    )


@cached_by_language
def _trajectory_layers(
    years: tuple[int, int], floor: float, top: float, legend: tuple[tuple[str, str], ...], sample_colour: str
) -> dict[str, Any]:
    ticks = [10**power for power in range(math.ceil(math.log10(floor)), round(math.log10(top)) + 1)]
    x = alt.X(
        "year:Q",
        title=_("Year"),
        axis=alt.Axis(format="d", tickCount=6, labelOverlap=True),
        scale=alt.Scale(domain=list(years), nice=False),
    )
    y = alt.Y(
        "median:Q",
        title=_("Abundance (animals, log scale)"),
        axis=alt.Axis(format=",~f", values=ticks if len(ticks) > 1 else alt.Undefined),
        # An extinct path counts as 0, which the clamp draws along the bottom.
        scale=alt.Scale(type="log", domain=[floor, top], nice=False, clamp=True),
    )
    colour = alt.Color(
        "series:N",
        scale=alt.Scale(domain=[name for name, _hue in legend], range=[hue for _name, hue in legend]),
        legend=alt.Legend(
            symbolType="M-1.2,-.2H1.2V.2H-1.2Z", symbolOpacity=1, symbolSize=150, symbolStrokeWidth=0, symbolDash=[1, 0]
        ),
    )
    past, *readings, _level = (name for name, _hue in legend)

    def hover(data: str, names: list[str]) -> Any:
        """Return an invisible strip for each year, whose tooltip gives every series."""
        values = [alt.Tooltip(f"series{index}:N", title=name) for index, name in enumerate(names)]
        strips = alt.Chart(alt.NamedData(data)).mark_rule(opacity=0, strokeWidth=6, aria=False)
        return strips.encode(x=x, tooltip=[alt.Tooltip("year:O", title=_("Year")), *values])

    drawn = alt.Chart(alt.NamedData("fans"))
    layers = alt.layer(
        drawn.mark_area(opacity=0.17, aria=False).encode(x=x, y=alt.Y("p10:Q"), y2=alt.Y2("p90:Q"), color=colour),
        alt.Chart(alt.NamedData("samples"))
        .mark_line(strokeWidth=0.8, opacity=0.5, color=sample_colour, aria=False)
        .encode(x=x, y=y, detail=alt.Detail("path:N")),
        drawn.mark_line(strokeWidth=3, aria=False).encode(x=x, y=y, color=colour),
        alt.Chart(alt.NamedData("level")).mark_rule(strokeDash=[7, 5], strokeWidth=2).encode(y=y, color=colour),
        hover("past", [past]),
        hover("future", readings),
    )
    return vega_lite(layers, {}, 480)


def _tooltips(series: list[Paths]) -> list[dict[str, Any]]:
    years = zip(*(paths.percentiles.T.tolist() for paths in series), strict=True)
    return [
        {"year": year}
        | {
            f"series{n}": numbers.with_interval(median, low, high, numbers.abundance)
            for n, (low, median, high) in enumerate(values)
        }
        for year, values in enumerate(years, series[0].first_year)
    ]


def trajectory_caption(outcome: Outcome) -> str:
    """Explain the lines and the bands of the `trajectory_chart`."""
    return _(
        "Thick lines are medians, and each band holds 80% of the simulations. Thin lines are {count} single futures ({reading}).",
        count=len(outcome.chosen.paths.samples),
        reading=reading_name(outcome.stock, outcome.scenario.reading).lower(),
    )


def extinction_chart(outcome: Outcome) -> Chart:
    """Draw the chance of extinction by each year under each reading, against the lines of COSEWIC's criterion E."""
    stock = outcome.stock
    start, endangered_by = stock.final_year, stock.final_year + outcome.chosen.endangered_years
    series = [
        Series(reading_name(stock, risk.reading), list(enumerate(risk.extinct_by_year, start)), _colour(risk))
        for risk in outcome.risks
    ]
    endangered = _("Endangered: {chance} by {year}", chance=numbers.percent(ENDANGERED), year=endangered_by)
    threatened = _("Threatened: {chance} by {year}", chance=numbers.percent(THREATENED), year=stock.end_year)
    series += [
        Series(endangered, [(start, ENDANGERED), (endangered_by, ENDANGERED)], theme.RED, "dashed"),
        Series(threatened, [(start, THREATENED), (stock.end_year, THREATENED)], theme.GREY, "dashed"),
    ]
    highest = max(risk.probability_of_extinction for risk in outcome.risks)
    top = next(top for top in CHANCE_TOPS if highest <= top)
    return series_chart(
        series,
        Axis(_("Year"), "d", (start, stock.end_year)),
        Axis(_("Chance of extinction"), ".0%", (0, top)),
        _("The chance of extinction over time, against the lines of criterion E"),
        height=340,
        named=[Label(each.name, *each.points[0 if each.mark == "dashed" else -1], each.colour) for each in series],
    )


def critical_chart(outcome: Outcome) -> Chart:
    """Draw the distribution of the critical abundance, Ncrit, as the chance that each abundance bears the bycatch."""
    estimates, median = outcome.stock.estimates, float(percentiles(outcome.critical_abundance)[1])
    # A median far beyond any likely abundance would squeeze the rest; the sentence gives it.
    middle = [(median, 0.5)] if 0 < median < 3 * outcome.scenario.ranges.abundance[-1] else []
    marked = [*(each.abundance for each in estimates), *(point[0] for point in middle)]
    end = theme.round_up(1.05 * max(outcome.scenario.ranges.abundance[-1], *marked, 0))
    curve = [(size, outcome.probability_enough(size)) for size in np.linspace(0, end, 121)]
    series = [Series(_("Chance that this abundance is enough"), curve, theme.BLUE)]
    if middle:
        name = _("Median critical abundance: {value}", value=numbers.abundance(median))
        series.append(Series(name, middle, theme.ORANGE, "diamond"))
    shapes: list[Any] = ["square", "triangle-up", "circle"]
    for index, estimate in enumerate(estimates):
        chance = outcome.probability_enough(estimate.abundance)
        name = _(
            "{name}: {catch} ({risk})",
            name=_(estimate.name),
            catch=numbers.decimal(estimate.abundance),
            risk=numbers.probability(chance),
        )
        series.append(Series(name, [(estimate.abundance, chance)], theme.SERIES[1 + index % 3], shapes[index % 3]))
    return series_chart(
        series,
        Axis(_("Abundance (animals)"), domain=(0, end)),
        Axis(_("Chance of bearing the bycatch"), ".0%", (0, 1)),
        _("The larger the stock, the more likely it is to bear the bycatch"),
    )


def _colour(risk: Risk) -> str:
    if risk.reading == DESCRIBED:
        return theme.BLUE
    return theme.ORANGE if risk.reading == risk.run.stock.published_reading else theme.GREEN
