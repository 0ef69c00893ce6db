"""A surplus-production stock's history, and its future under a harvest."""

from collections.abc import Sequence

import numpy as np

from marmam_core.advice.reference import ReferenceLevels
from marmam_core.advice.uncertainty import interval_from_cv
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.comparison import Outcome
from marmam_core.production.projection import Projection
from marmam_ui.charts import theme
from marmam_ui.charts.theme import Chart
from marmam_ui.charts.trajectory import Trajectory
from marmam_ui.i18n import _
from marmam_ui.wording.production import earlier_fit_name

RECENT_PAST = 10


def history_chart(assessment: ProductionAssessment, levels: ReferenceLevels) -> Chart:
    stock = assessment.stock
    drawing = _history(assessment)
    drawing.reference_levels(levels)
    drawing.catches(stock.reported_catches, _("Landed catch"))
    assumed = {year: stock.landed_by_year[year] for year in stock.assumed_catch_years}
    drawing.catches(assumed, _("Assumed catch"), theme.ORANGE)
    return drawing.chart(_("Estimated abundance over time, with the surveys and the landed catches"))


def scenario_chart(assessment: ProductionAssessment, projection: Projection, levels: ReferenceLevels) -> Chart:
    drawing = _history(assessment)
    if projection.start_year > projection.first_year:
        since = projection.fan.between(projection.first_year, projection.start_year)
        drawing.fan(since, _("Since the assessment"), theme.GREY)
    drawing.fan(projection.fan.between(projection.start_year, projection.end_year), _("Scenario"), theme.ORANGE)
    drawing.reference_levels(levels)
    return drawing.chart(_("Past abundance, and its projection under the chosen catch"))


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


def _add_surveys(drawing: Trajectory, assessment: ProductionAssessment) -> None:
    surveys = assessment.stock.surveys
    counts = [(s.year, s.estimate, *interval_from_cv(s.estimate, s.cv)) for s in surveys if not s.is_index]
    drawing.surveys(counts, _("Survey, 95% interval"))
    if indices := [survey for survey in surveys if survey.is_index]:
        scale = float(np.median(assessment.posterior["catchability"]))
        points = [(s.year, s.estimate / scale, *interval_from_cv(s.estimate / scale, s.cv)) for s in indices]
        drawing.surveys(points, _("Index, rescaled by the model"), symbol="diamond-open")


def options_chart(assessment: ProductionAssessment, outcomes: Sequence[Outcome], levels: ReferenceLevels) -> Chart:
    """The recent past, then each option's median. Five overlapping bands would be unreadable."""
    drawing, first = Trajectory(), outcomes[0].projection
    recent = max(assessment.stock.first_year, first.first_year - RECENT_PAST)
    drawing.fan(
        assessment.history.between(recent, first.first_year), _("Fitted abundance"), theme.GREY, inner_band=False
    )
    if first.start_year > first.first_year:
        since = first.fan.between(first.first_year, first.start_year)
        drawing.fan(since, _("Since the assessment"), theme.GREY, inner_band=False, dash="dot")
    for outcome, colour, dash in zip(outcomes, theme.SERIES, theme.DASHES, strict=False):
        future = outcome.projection.fan.between(first.start_year, first.end_year)
        drawing.fan(future, outcome.option.name, colour, bands=False, dash=dash)
    drawing.reference_levels(levels)
    return drawing.chart(_("The median abundance under each option"))
