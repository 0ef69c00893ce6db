"""The checklist of a fit, and the tables behind it."""

from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.sensitivity import Refit
from marmam_core.production.trust import Finding
from marmam_ui.i18n import _, numbers, say
from marmam_ui.production.wording.harvest import talc_name
from marmam_ui.wording.blocks import Table


def verdict(findings: list[Finding]) -> str:
    if count := sum(finding.level == "warning" for finding in findings):
        return _("Use this fit with care. Warnings to weigh: {count}.", count=count)
    return _("The checks raise no warning. That does not prove the model right, only consistent with its data.")


def checklist_table(findings: list[Finding]) -> Table:
    levels = {"ok": "✓ " + _("Passed"), "note": "○ " + _("Note"), "warning": "▲ " + _("Warning")}
    ordered = sorted(findings, key=lambda finding: ["warning", "ok", "note"].index(finding.level))
    rows = [[levels[finding.level].replace(" ", "\u00a0"), say(finding.message)] for finding in ordered]
    return Table([_("Result"), _("Check")], rows, text_columns=(1,))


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


def warnings(findings: list[Finding]) -> list[str]:
    """All but the sampler's, which has a red box of its own."""
    return [say(each.message) for each in findings if each.level == "warning" and each.topic != "sampler"]
