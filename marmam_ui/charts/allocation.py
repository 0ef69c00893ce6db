"""Charts of shared stocks: each one's chance under a set of quotas, and its history."""

from typing import Any

import altair as alt
import numpy as np

from marmam_core.advice.uncertainty import interval_from_cv
from marmam_core.allocation.assessment import AllocationAssessment
from marmam_core.allocation.board import Outcome
from marmam_ui.charts import theme
from marmam_ui.charts.theme import Chart
from marmam_ui.charts.trajectory import Point, Trajectory
from marmam_ui.charts.vega import vega_lite
from marmam_ui.i18n import _, cached_by_language, numbers
from marmam_ui.wording import allocation as wording
from marmam_ui.wording.blocks import Table

ROW_HEIGHT = 46


def chance_chart(outcome: Outcome) -> Chart:
    """A bar a stock, against the threshold. Names stand above their bars, to leave room on a phone."""
    plan, states = outcome.plan, (_("Meets"), _("Falls short"))
    rows = [
        {
            "label": _("{name}: {value}", name=wording.stock_label(stock), value=wording.chance(stock, plan))
            + ("" if stock.meets else " ▼"),
            "position": position,
            "chance": stock.probability,
            "state": states[not stock.meets],
        }
        for position, stock in enumerate(outcome.stocks)
    ]
    required = _("Required: {chance}", chance=_("{number}%", number=round(100.0 * plan.probability, 6)))
    datasets = {"stocks": rows, "required": [{"chance": plan.probability, "name": required}]}
    header = [_("Stock"), _("Chance"), _("Removals a year"), *map(numbers.percent, (0.05, 0.5, 0.95)), _("Limit")]
    data = [
        [wording.stock_label(each), each.probability, each.removals, *each.removals_range, each.limit]
        for each in outcome.stocks
    ]
    drawing = _bars(states) | {"datasets": datasets, "height": 100 + ROW_HEIGHT * len(rows)}
    return Chart(
        drawing, _("Each stock's chance of meeting the objective, against the required chance"), Table(header, data)
    )


@cached_by_language
def _bars(states: tuple[str, ...]) -> dict[str, Any]:
    axis = alt.Axis(format=".0%", tickCount=5, grid=False)
    x = alt.X("chance:Q", title=_("Chance of meeting the objective"), axis=axis, scale=alt.Scale(domain=[0, 1]))
    colours = alt.Scale(domain=list(states), range=[theme.BLUE, theme.RED])
    colour = alt.Color("state:N", scale=colours, legend=alt.Legend(direction="horizontal", symbolType="square"))
    # Axis labels take the theme's text colour, where text marks would not.
    names = alt.Axis(
        labelAlign="left",
        labelPadding=-2,
        labelBaseline="bottom",
        labelOffset=-8,
        labelLimit=320,
        ticks=False,
        domain=False,
        maxExtent=0,
        minExtent=0,
    )
    y = alt.Y("label:N", sort=alt.EncodingSortField("position", op="min"), title=None, axis=names)
    bars = alt.Chart(alt.NamedData("stocks")).mark_bar(size=13, aria=False).encode(x=x, y=y, color=colour)
    stroke = alt.Stroke(
        "name:N", scale=alt.Scale(range=[theme.GREY]), legend=alt.Legend(symbolDash=[4, 3], symbolSize=200)
    )
    line = alt.Chart(alt.NamedData("required")).mark_rule(strokeWidth=2, strokeDash=[6, 4]).encode(x=x, stroke=stroke)
    return vega_lite(bars + line, {}, 0)


def history_chart(assessment: AllocationAssessment, index: int) -> Chart:
    trajectory = Trajectory()
    trajectory.fan(assessment.history(index), _("Median, without calves"))
    _add_surveys(trajectory, assessment, index)
    productive = float(np.median(assessment.productive_level(index)))
    trajectory.level(_("Most productive level"), productive, theme.GREEN, "dash")
    removals, assumed = assessment.past_removals(index), assessment.stock.assumed_years
    trajectory.catches({y: n for y, n in removals.items() if y not in assumed}, _("Removals allocated to the stock"))
    trajectory.catches({y: removals[y] for y in assumed}, _("Assumed removals"), theme.ORANGE)
    description = _("Abundance of {stock} over time", stock=_(assessment.stock.stocks[index].name))
    return trajectory.chart(description, catch_title=_("Removals"))


def refit_chart(shipped: AllocationAssessment, own: AllocationAssessment, index: int) -> Chart:
    trajectory = Trajectory()
    trajectory.fan(own.history(index), _("Your own fit"), theme.ORANGE, inner_band=False)
    trajectory.fan(shipped.history(index), _("Shipped fit"), inner_band=False)
    _add_surveys(trajectory, own, index)
    return trajectory.chart(_("Abundance of {stock} over time", stock=_(own.stock.stocks[index].name)))


def _add_surveys(trajectory: Trajectory, assessment: AllocationAssessment, index: int) -> None:
    """An index is divided by its fitted bias, to put it on the scale of animals."""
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
