"""How the advice moves in refits with less data."""

from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.sensitivity import Refit
from marmam_ui.i18n import _, numbers, say
from marmam_ui.production.wording.harvest import talc_name
from marmam_ui.wording.blocks import Table


def sensitivity_table(assessment: ProductionAssessment, refits: list[Refit]) -> Table:
    talc, year = assessment.modelled_talc, assessment.stock.final_year
    rows = [
        [
            _("All the data"),
            numbers.limit(talc),
            "",
            f"{numbers.abundance(assessment.history.at(year)[0])} ({year})",
            "",
        ]
    ]
    for refit in refits:
        rows.append(
            [
                say(refit.label) if refit.reliable else _("{label}: this refit failed its checks", label=refit.label),
                numbers.limit(refit.talc),
                numbers.signed_percent(refit.talc / talc - 1),
                f"{numbers.abundance(refit.abundance)} ({refit.final_year})",
                numbers.signed_percent(refit.abundance / refit.full_abundance - 1),
            ]
        )
    header = [
        _("Data used"),
        _("{name}, in the fit's last year", name=talc_name(assessment.stock)),
        _("Change"),
        _("Abundance (year)"),
        _("Against the full fit, same year"),
    ]
    return Table(header, rows)
