"""How the advice moves in refits with less data."""

from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.sensitivity import Refit, mohns_rho
from marmam_ui.i18n import _, numbers, say
from marmam_ui.production.wording.harvest import talc_name
from marmam_ui.wording.blocks import Table


def sensitivity_table(assessment: ProductionAssessment, refits: list[Refit]) -> Table:
    """Return the TALC and the abundance in the full fit and in each refit, with Mohn's rho if there is one."""
    year = assessment.stock.final_year
    whole = numbers.limit(assessment.modelled_talc), "", numbers.abundance(assessment.history.at(year)[0]), ""
    rows = [[_("All the data"), str(year), *whole]]
    for refit in refits:
        rows.append(
            [
                say(refit.label) if refit.reliable else _("{label}: this refit failed its checks", label=refit.label),
                str(refit.final_year),
                numbers.limit(refit.talc),
                numbers.signed_percent(refit.talc_change),
                numbers.abundance(refit.abundance),
                numbers.signed_percent(refit.abundance_change),
            ]
        )
    if (rho := mohns_rho(refits)) is not None:
        rows.append([_("Mean of the fits that end earlier (Mohn's rho)"), "", "", "", "", numbers.signed_percent(rho)])
    header = [
        _("Data used"),
        _("Year"),
        talc_name(assessment.stock),
        _("Against the full fit, same year"),
        _("Abundance"),
        _("Against the full fit's abundance"),
    ]
    return Table(header, rows)
