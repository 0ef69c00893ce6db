"""The beluga's abundance, past and projected."""

from collections.abc import Sequence

from marmam_core.beluga.assessment import BelugaAssessment
from marmam_core.beluga.projection import Comparison
from marmam_core.beluga.published import PublishedScenario
from marmam_ui.charts import theme
from marmam_ui.charts.curves import Axis, Series, series_chart
from marmam_ui.charts.theme import Chart
from marmam_ui.charts.trajectory import Trajectory
from marmam_ui.i18n import _
from marmam_ui.wording.beluga_fit import fit_name


def history_chart(assessment: BelugaAssessment) -> Chart:
    drawing, printed = Trajectory(), assessment.stock.published
    drawing.fan(assessment.abundance, fit_name(assessment))
    _surveys(drawing, assessment)
    drawing.surveys([(printed.year, *printed.abundance)], _("Published estimate"), theme.ORANGE, "diamond")
    drawing.reference_levels(assessment.refitted_levels)
    return drawing.chart(_("Fitted abundance, with the surveys and this fit's levels"))


def scenario_chart(assessment: BelugaAssessment, comparison: Comparison) -> Chart:
    drawing = Trajectory()
    if comparison.chosen.scenario.is_baseline:
        drawing.fan(comparison.baseline.fan, _("No change (median)"))
    else:
        drawing.fan(comparison.chosen.fan, _("This scenario (median)"))
        drawing.fan(comparison.baseline.fan, _("No change (median)"), theme.ORANGE, bands=False)
    drawing.fan(assessment.abundance, _("Fitted past"), theme.GREY, inner_band=False)
    drawing.level(_("Most productive level"), assessment.productive_level, theme.PURPLE, "dashdot")
    drawing.reference_levels(assessment.refitted_levels)
    return drawing.chart(_("Projected abundance against the baseline and this fit's levels"))


def presets_chart(ours: Sequence[Comparison], printed: Sequence[PublishedScenario]) -> Chart:
    series = [
        Series(
            _("This fit"),
            [(n, each.chosen.outcome.mean_final_abundance) for n, each in enumerate(ours)],
            theme.BLUE,
            "circle",
        ),
        Series(_("Published"), [(row.scenario, row.mean_final_n) for row in printed], theme.ORANGE, "diamond"),
    ]
    return series_chart(
        series,
        Axis(_("Scenario, numbered as in the table"), "d", (-0.4, len(ours) - 0.6)),
        Axis(_("Mean after 100 years (animals)")),
        _("Mean final abundance in each scenario, refitted and published"),
        height=380,
    )


def refit_chart(shipped: BelugaAssessment, own: BelugaAssessment) -> Chart:
    drawing = Trajectory()
    drawing.fan(own.abundance, _("Your own fit"), theme.ORANGE, inner_band=False)
    drawing.fan(shipped.abundance, _("Shipped fit"), bands=False)
    _surveys(drawing, own)
    return drawing.chart(_("Your fit against the shipped one"))


def _surveys(drawing: Trajectory, assessment: BelugaAssessment) -> None:
    kinds = ((False, _("Survey"), "circle"), (True, _("Older survey, rescaled (approximate)"), "circle-open"))
    for approximate, name, symbol in kinds:
        surveys = [survey for survey in assessment.stock.surveys if survey.approximate == approximate]
        drawing.surveys([(survey.year, survey.estimate, *survey.interval) for survey in surveys], name, symbol=symbol)
