"""A surplus-production stock's history, and its future under a harvest."""

from collections.abc import Sequence

import numpy as np

from marmam_core.advice.fan import Fan
from marmam_core.advice.reference import ReferenceLevels
from marmam_core.advice.uncertainty import interval_from_cv
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.comparison import Outcome
from marmam_core.production.projection import Projection
from marmam_ui.charts import theme
from marmam_ui.charts.theme import Chart
from marmam_ui.charts.trajectory import Point, Trajectory
from marmam_ui.i18n import _
from marmam_ui.wording.blocks import Table
from marmam_ui.wording.production import earlier_fit_name

RECENT_PAST = 10
# No option may look like a reference level: dashed green, or dotted red.
OPTION_COLOURS = (theme.ORANGE, theme.BLUE, theme.PURPLE, theme.GREEN, theme.RED)
OPTION_DASHES = ("solid", "longdash", "dashdot", "solid", "longdashdot")


def history_chart(assessment: ProductionAssessment, levels: ReferenceLevels) -> Chart:
    stock = assessment.stock
    drawing = _history(assessment)
    drawing.reference_levels(levels)
    drawing.catches(stock.reported_catches, _("Landed catch"))
    assumed = {year: stock.landed_by_year[year] for year in stock.assumed_catch_years}
    drawing.catches(assumed, _("Assumed catch"), theme.ORANGE)
    return drawing.chart(_("Estimated abundance over time, with the surveys and the landed catches"))


def scenario_fans(assessment: ProductionAssessment, projection: Projection) -> list[tuple[Fan, str, str]]:
    """The history, any years since, and last the scenario, each with its name and colour."""
    first, start, future = projection.first_year, projection.start_year, projection.fan
    fans = [(assessment.history, _("Fitted abundance"), theme.BLUE)]
    if start > first:
        fans.append((future.between(first, start), _("Since the assessment"), theme.GREY))
    return [*fans, (future.between(start, projection.end_year), _("Scenario"), theme.ORANGE)]


def scenario_data(assessment: ProductionAssessment, projection: Projection) -> Table:
    """The data of the harvest page's chart, which the browser draws."""
    drawing = Trajectory()
    for fan, name, colour in scenario_fans(assessment, projection):
        drawing.fan(fan, name, colour)
    _add_surveys(drawing, assessment)
    return drawing.data()


def refit_chart(shipped: ProductionAssessment, own: ProductionAssessment) -> Chart:
    drawing = Trajectory()
    drawing.fan(shipped.history, earlier_fit_name(shipped), inner_band=False)
    drawing.fan(own.history, _("Your own fit"), theme.ORANGE, inner_band=False)
    _add_surveys(drawing, own)
    return drawing.chart(_("Estimated abundance over time, in your fit and in the earlier one"))


def _history(assessment: ProductionAssessment) -> Trajectory:
    drawing = Trajectory()
    drawing.fan(assessment.history, _("Fitted abundance"))
    _add_surveys(drawing, assessment)
    return drawing


def survey_points(assessment: ProductionAssessment) -> list[tuple[str, list[Point]]]:
    """The counts, then the index in animals, each with its name."""

    stock = assessment.stock
    scales = {name: float(np.median(assessment.posterior[name])) for name in stock.catchabilities.values()}

    def points(is_index: bool) -> list[Point]:
        own = [(s, s.estimate / scales.get(stock.catchability_of(s) or "", 1)) for s in stock.surveys]
        return [(s.year, size, *interval_from_cv(size, s.cv)) for s, size in own if s.is_index == is_index]

    return [(_("Survey, 95% interval"), points(False)), (_("Index, rescaled by the model"), points(True))]


def _add_surveys(drawing: Trajectory, assessment: ProductionAssessment) -> None:
    for (name, points), symbol in zip(survey_points(assessment), ("circle", "diamond-open"), strict=True):
        drawing.surveys(points, name, symbol=symbol)


def options_chart(assessment: ProductionAssessment, outcomes: Sequence[Outcome], levels: ReferenceLevels) -> Chart:
    """The recent past, then each option's median. Only the riskiest gets a band: five would be unreadable."""
    drawing, first = Trajectory(), outcomes[0].projection
    recent = max(assessment.stock.first_year, first.first_year - RECENT_PAST)
    drawing.fan(
        assessment.history.between(recent, first.first_year), _("Fitted abundance"), theme.GREY, inner_band=False
    )
    if first.start_year > first.first_year:
        since = first.fan.between(first.first_year, first.start_year)
        drawing.fan(since, _("Since the assessment"), theme.GREY, inner_band=False, dash="dot")
    risks = [outcome.risk for outcome in outcomes]
    riskiest = risks.index(max(risks))
    for position, (outcome, colour, dash) in enumerate(zip(outcomes, OPTION_COLOURS, OPTION_DASHES, strict=False)):
        future = outcome.projection.fan.between(first.start_year, first.end_year)
        drawing.fan(future, outcome.option.name, colour, inner_band=False, bands=position == riskiest, dash=dash)
    drawing.reference_levels(levels)
    return drawing.chart(
        _("The median abundance under each option. The coloured band is the 95% interval of the riskiest.")
    )
