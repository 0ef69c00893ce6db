"""A fit's checklist in words."""

from marmam_core.stocks.findings import Finding
from marmam_ui.i18n import _, say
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


def warnings(findings: list[Finding]) -> list[str]:
    """All but the sampler's, which has a red box of its own."""
    return [say(each.message) for each in findings if each.level == "warning" and each.topic != "sampler"]
