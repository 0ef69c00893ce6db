"""A surplus-production stock's history, and its future under a harvest."""

import numpy as np

from marmam_core.advice.reference import ReferenceLevels
from marmam_core.advice.uncertainty import interval_from_cv
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.projection import Projection
from marmam_core.production.stock import ProductionStock
from marmam_ui.charts import theme
from marmam_ui.charts.theme import Chart
from marmam_ui.charts.trajectory import Point, Trajectory
from marmam_ui.i18n import _
from marmam_ui.wording.assessment import earlier_fit_name
from marmam_ui.wording.blocks import Table


def history_chart(assessment: ProductionAssessment, levels: ReferenceLevels) -> Chart:
    """Draw the fitted abundance, with the surveys, the reference levels and the reported and assumed catches."""
    stock = assessment.stock
    drawing = _history(assessment)
    drawing.reference_levels(levels)
    drawing.catches(stock.reported_catches, _("From this stock") if stock.hunts else _("Landed catch"))
    assumed = {year: stock.landed_by_year[year] for year in stock.assumed_catch_years}
    drawing.catches(assumed, _("Assumed catch"), theme.ORANGE)
    if stock.hunts:
        description = _("Estimated abundance over time, with the surveys and the catches from this stock")
        return drawing.chart(description, catch_title=_("This stock's"))
    return drawing.chart(_("Estimated abundance over time, with the surveys and the landed catches"))


def surveys_chart(stock: ProductionStock) -> Chart:
    """Draw the data alone, for a fit that failed."""
    drawing = Trajectory()
    for is_index, name in ((False, _("Survey, 95% interval")), (True, _("Index"))):
        own = (each for each in stock.surveys if each.is_index == is_index)
        points = [(each.year, each.estimate, *interval_from_cv(each.estimate, each.cv)) for each in own]
        drawing.surveys(points, name, symbol="diamond-open" if is_index else "circle")
    return drawing.chart(_("What the surveys found"), height=320)


def scenario_data(assessment: ProductionAssessment, projection: Projection) -> Table:
    """Return the data of the harvest page's chart, which the browser draws, with the whole past."""
    first, start, future = projection.first_year, projection.start_year, projection.fan
    drawing = Trajectory()
    drawing.fan(assessment.history, _("Fitted abundance"))
    if start > first:
        drawing.fan(future.between(first, start), _("Since the assessment"))
    drawing.fan(future.between(start, projection.end_year), _("Scenario"))
    _add_surveys(drawing, assessment)
    return drawing.data()


def refit_chart(earlier: ProductionAssessment, own: ProductionAssessment) -> Chart:
    """Draw the abundance in the viewer's own fit and in the earlier one, with the surveys."""
    drawing = Trajectory()
    drawing.fan(earlier.history, earlier_fit_name(earlier), inner_band=False)
    drawing.fan(own.history, _("Your own fit"), theme.ORANGE, inner_band=False)
    _add_surveys(drawing, own)
    return drawing.chart(_("Estimated abundance over time, in your fit and in the earlier one"))


def _history(assessment: ProductionAssessment) -> Trajectory:
    drawing = Trajectory()
    drawing.fan(assessment.history, _("Fitted abundance"))
    _add_surveys(drawing, assessment)
    return drawing


def survey_points(assessment: ProductionAssessment) -> list[tuple[str, list[Point]]]:
    """Return the counts and then the index, each with its name, as points (year, estimate, low, high) in animals.

    A survey that has a catchability is divided by its posterior median. The intervals are 95% ones.
    """

    stock = assessment.stock
    scales = {name: float(np.median(assessment.posterior[name])) for name in stock.catchabilities.values()}

    def points(is_index: bool) -> list[Point]:
        own = [(s, s.estimate / scales.get(stock.catchability_of(s) or "", 1)) for s in stock.surveys]
        return [(s.year, size, *interval_from_cv(size, s.cv)) for s, size in own if s.is_index == is_index]

    return [(_("Survey, 95% interval"), points(False)), (_("Index, rescaled by the model"), points(True))]


def _add_surveys(drawing: Trajectory, assessment: ProductionAssessment) -> None:
    for (name, points), symbol in zip(survey_points(assessment), ("circle", "diamond-open"), strict=True):
        drawing.surveys(points, name, symbol=symbol)
