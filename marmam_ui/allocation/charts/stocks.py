"""Charts of shared stocks: each one's chance under a set of quotas, and its history."""

from itertools import groupby
from typing import Any

import altair as alt
import numpy as np

from marmam_core.advice.fan import Fan
from marmam_core.advice.uncertainty import interval_from_cv
from marmam_core.allocation.assessment import AllocationAssessment
from marmam_core.allocation.board import Outcome
from marmam_core.allocation.parts import PARAMETER_NAMES
from marmam_core.inference.posterior import QUANTILES
from marmam_ui.allocation.wording import quotas as wording
from marmam_ui.charts import theme
from marmam_ui.charts.bars import NAMES_ABOVE, marked_bars
from marmam_ui.charts.curves import Axis, Series, series_chart
from marmam_ui.charts.theme import Chart
from marmam_ui.charts.trajectory import Point, Trajectory
from marmam_ui.charts.vega import vega_lite
from marmam_ui.i18n import _, cached_by_language, numbers, say
from marmam_ui.wording.assessment import earlier_fit_name
from marmam_ui.wording.blocks import Table

ROW_HEIGHT = 46
BINS = 30


def chance_chart(outcome: Outcome) -> Chart:
    """Draw each stock's chance of meeting its objective as a bar, with a mark at the chance required.

    Names stand above their bars, to leave room on a phone.
    """
    states = wording.standing_names()
    common = outcome.common_chance
    required = (
        _("Required: {chance}", chance=_("{number}%", number=round(100.0 * common, 6)))
        if common
        else _("Chance required")
    )
    rows = [
        {
            "label": wording.signed(
                _("{name}: {value}", name=wording.stock_label(stock), value=wording.chance(stock)), stock
            ),
            "position": position,
            "chance": stock.probability,
            "state": states[stock.standing],
            "required": stock.required,
            "name": required,
        }
        for position, stock in enumerate(outcome.stocks)
    ]
    header = [
        _("Stock"),
        _("Chance"),
        _("Removals a year"),
        *map(numbers.percent, (0.05, 0.5, 0.95)),
        _("Limit"),
        _("Chance required"),
    ]
    data = [
        [wording.stock_label(each), each.probability, each.removals, *each.removals_range, each.limit, each.required]
        for each in outcome.stocks
    ]
    shown = [each for each in states if each != "depends" or outcome.standing(each)]
    drawing = _bars(tuple((states[each], theme.STANDINGS[each]) for each in shown)) | {
        "datasets": {"stocks": rows},
        "height": 120 + ROW_HEIGHT * len(rows),
    }
    return Chart(
        drawing, _("Each stock's chance of meeting the objective, against the required chance"), Table(header, data)
    )


@cached_by_language
def _bars(states: tuple[tuple[str, str], ...]) -> dict[str, Any]:
    axis = alt.Axis(format=".0%", tickCount=5, grid=False)
    x = alt.X("chance:Q", title=_("Chance of meeting the objective"), axis=axis, scale=alt.Scale(domain=[0, 1]))
    colours = alt.Scale(domain=[name for name, _hue in states], range=[hue for _name, hue in states])
    colour = alt.Color("state:N", scale=colours, legend=alt.Legend(direction="horizontal", symbolType="square"))
    y = alt.Y("label:N", sort=alt.EncodingSortField("position", op="min"), title=None, axis=NAMES_ABOVE)
    bars = alt.Chart(alt.NamedData("stocks")).mark_bar(size=13, aria=False).encode(x=x, y=y, color=colour)
    legend = alt.Legend(orient="bottom", offset=4, symbolType="M0,-1V1", symbolStrokeWidth=3, symbolSize=200)
    stroke = alt.Stroke("name:N", scale=alt.Scale(range=[theme.GREY]), legend=legend)
    # A mark on each bar, since stocks may need different chances.
    marks = alt.Chart(alt.NamedData("stocks")).mark_point(
        shape="M0,-1V1", size=480, strokeWidth=3, opacity=1, aria=False
    )
    return vega_lite(bars + marks.encode(x="required:Q", y=y, stroke=stroke), {}, 0)


def communities_chart(recent: Outcome, found: Outcome | None, years: str) -> Chart:
    """Draw what each community could land as a bar, with a mark at what it landed a year in the recent `years`."""
    before, after = recent.landed_by_community, (found or recent).landed_by_community
    table: list[list[Any]] = [
        [_(each.name), round(after[each.id]), round(before[each.id])] for each in recent.group.communities
    ]

    def label(name: str, could: float, landed: float) -> str:
        values = {"name": name, "could": float(could), "landed": float(landed)}
        if could < landed:
            return _("▼ {name}: {could}, down from {landed}", **values)
        if could > landed:
            return _("{name}: {could}, up from {landed}", **values)
        return _("{name}: {value}", name=name, value=float(could))

    rows = [
        {"label": label(name, could, landed), "value": could}
        | {"mark": landed, "colour": theme.RED if could < landed else theme.BLUE}
        for name, could, landed in table
    ]
    description = _(
        "Each bar is what a community could land in a year. The upright mark is its usual catch in {years}.",
        years=years,
    )
    data = Table([_("Community"), _("Could land"), _("Landed a year, {years}", years=years)], table)
    return Chart(marked_bars(rows, _("Landed a year")), description, data)


def history_chart(assessment: AllocationAssessment, index: int) -> Chart:
    """Draw the abundance of the summer stock at `index`, without calves, with its surveys and removals."""
    trajectory = Trajectory()
    trajectory.fan(assessment.history(index), _("Median, without calves"))
    _add_surveys(trajectory, assessment, index)
    productive = float(np.median(assessment.productive_level(index)))
    trajectory.level(_("Most productive level"), productive, theme.GREEN, "dash")
    removals, assumed = assessment.past_removals(index), assessment.hunting.assumed_years
    trajectory.catches({y: n for y, n in removals.items() if y not in assumed}, _("Removals allocated to the stock"))
    trajectory.catches({y: removals[y] for y in assumed}, _("With assumed catches"), theme.ORANGE)
    description = _("Abundance of {stock} over time", stock=_(assessment.stock.stocks[index].name))
    return trajectory.chart(description, catch_title=_("Removals"))


def removals_chart(assessment: AllocationAssessment, index: int) -> Chart:
    """Draw the yearly removals allocated to the summer stock at `index`, beside the median history of the fit."""
    trajectory, fan, group = Trajectory(), assessment.removal_history(index), assessment.stock
    trajectory.fan(fan, _("Removals allocated to the stock"))
    for run in _runs(assessment.hunting.assumed_years):
        trajectory.fan(fan.between(run[0], run[-1]), _("With assumed catches"), theme.ORANGE, bands=False)
    fitted = np.tile(assessment.posterior.extras["removals"][index], (len(QUANTILES), 1))
    trajectory.fan(Fan(group.first_year, fitted), _("Median history of the fit"), theme.GREY, bands=False, dash="dot")
    description = _("Removals from {stock} over time", stock=_(group.stocks[index].name))
    return trajectory.chart(description, _("Removals a year"), height=380)


def _runs(years: list[int]) -> list[list[int]]:
    return [[year for _at, year in run] for _gap, run in groupby(enumerate(years), lambda pair: pair[1] - pair[0])]


def prior_posterior_chart(assessment: AllocationAssessment, index: int, name: str) -> Chart:
    """Draw the prior and the posterior of the parameter `name`, for the summer stock at `index`."""
    prior, draws = assessment.stock.stocks[index].active_priors[name], assessment.posterior[name][:, index]
    ends, logarithmic = (
        [*prior.quantile([0.001, 0.999]), *np.quantile(draws, [0.001, 0.999])],
        prior.family == "log_uniform",
    )
    edges = (np.geomspace if logarithmic else np.linspace)(min(ends), max(ends), BINS + 1)
    middles = ((edges[1:] + edges[:-1]) / 2).tolist()
    before, after = np.diff(prior.cumulative(edges)), np.histogram(draws, edges)[0] / len(draws)
    series = [
        Series(_("Prior: before the surveys"), list(zip(middles, before, strict=True)), theme.GREY, "dashed"),
        Series(_("Posterior: after the surveys"), list(zip(middles, after, strict=True)), theme.BLUE),
    ]
    x = Axis(say(PARAMETER_NAMES[name]), ",.3~r", (edges[0], edges[-1]), logarithmic)
    return series_chart(series, x, Axis(_("Share of draws"), ".0%"), _("The prior against the posterior"), 340)


def refit_chart(earlier: AllocationAssessment, own: AllocationAssessment, index: int) -> Chart:
    """Draw the abundance of the summer stock at `index` in the viewer's own fit and in the earlier one."""
    trajectory = Trajectory()
    trajectory.fan(own.history(index), _("Your own fit"), theme.ORANGE, inner_band=False)
    trajectory.fan(earlier.history(index), earlier_fit_name(earlier), inner_band=False)
    _add_surveys(trajectory, own, index)
    return trajectory.chart(_("Abundance of {stock} over time", stock=_(own.stock.stocks[index].name)))


def _add_surveys(trajectory: Trajectory, assessment: AllocationAssessment, index: int) -> None:
    """Add a stock's surveys. An index is divided by its fitted bias, to put it on the scale of animals."""
    bias = float(np.median(assessment.posterior["index_bias"][:, index]))
    series: dict[tuple[bool, bool], list[Point]] = {}
    for survey in assessment.stock.stocks[index].surveys:
        estimate = survey.estimate / bias if survey.is_index else survey.estimate
        point = (survey.year, estimate, *interval_from_cv(estimate, survey.cv))
        series.setdefault((survey.is_index, survey.status == "inferred"), []).append(point)
    for (is_index, inferred), points in sorted(series.items()):
        name = _("Index, rescaled") if is_index else _("Survey, with calves (95% interval)")
        label = _("{name} (model-inferred)", name=name) if inferred else name
        trajectory.surveys(points, label, *((theme.RED, "diamond-open") if is_index else ()))
