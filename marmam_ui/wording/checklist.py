"""A fit's checklist in words."""

from marmam_core.stocks.findings import Finding
from marmam_ui.i18n import _, say
from marmam_ui.wording.blocks import Table


def verdict(findings: list[Finding]) -> str:
    """Sum up a checklist: how many warnings there are to weigh, or that there is none."""
    if count := sum(finding.level == "warning" for finding in findings):
        return _("Use this fit with care. Warnings to weigh: {count}.", count=count)
    return _("The checks raise no warning. That does not prove the model right, only consistent with its data.")


def checklist_table(findings: list[Finding]) -> Table:
    """Return a checklist as a table: the warnings first, then the checks that passed, then the notes."""
    levels = {"ok": "✓ " + _("Passed"), "note": "○ " + _("Note"), "warning": "▲ " + _("Warning")}
    ordered = sorted(findings, key=lambda finding: ["warning", "ok", "note"].index(finding.level))
    rows = [[levels[finding.level].replace(" ", "\u00a0"), say(finding.message)] for finding in ordered]
    return Table([_("Result"), _("Check")], rows, text_columns=(1,))


def warnings(findings: list[Finding]) -> list[str]:
    """Return a checklist's warnings, all but the sampler's, which has a red box of its own."""
    return [say(each.message) for each in findings if each.level == "warning" and each.topic != "sampler"]
