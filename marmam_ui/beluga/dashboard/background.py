"""What stands a click away from the beluga page's answers: the assumptions, the method and where the figures come from."""

from marmam_core.beluga.assessment import BelugaAssessment
from marmam_core.results.beluga import Result
from marmam_ui.beluga.wording import scenario as wording
from marmam_ui.beluga.wording.fit import inputs_table
from marmam_ui.dashboard import controls, elements, widgets
from marmam_ui.i18n import _
from marmam_ui.wording.assessment import provenance


def show(result: Result, *method: str) -> None:
    """Draw the folded notes on future years, the method and the partial refit. `method` adds a view's own sentences."""
    assessment = result.assessment
    with widgets.expander(_("Which past will the future resemble?")):
        elements.text(wording.regime_explanation(assessment))
        if controls.toggle("all_regimes", _("Compare all three for this scenario")):
            elements.table(wording.regime_table(result.regimes))
    with widgets.expander(_("How these figures were made")):
        elements.text(provenance(assessment), *method, wording.thresholds_note())
    partial_refit(assessment)


def partial_refit(assessment: BelugaAssessment) -> None:
    """Draw the folded note on which of the paper's data this fit has, with the stock's caveats."""
    with widgets.expander(_("Why is this a partial refit?")):
        elements.table(inputs_table(assessment.stock))
        if assessment.origin == "own":
            elements.text(
                _("The points below describe the shipped fit. Where the table has a yearly series, they may not apply.")
            )
        elements.bullets(_(caveat) for caveat in assessment.stock.info.caveats)
        elements.note(assessment.stock.info.citation)
