"""Published against recomputed figures, summed up."""

from collections.abc import Mapping

from marmam_core.stocks.assessment import Check
from marmam_ui.i18n import _
from marmam_ui.wording.blocks import Table


def evidence_sentence(checks: list[Check]) -> str:
    return _(
        "Of {count} published figures, {passed} are recomputed within their accepted gap. Of those, {gaps} are known gaps, and {calibrated} agree partly by calibration.",
        count=len(checks),
        **dict(zip(("passed", "gaps", "calibrated"), _passed(checks), strict=True)),
    )


def verdict_meanings() -> list[str]:
    return [
        _("Agrees: our figure is within the accepted gap, and nothing was tuned to get there."),
        _(
            "Calibrated: a choice of ours, where the paper is silent or unclear, was made with this result in view. It shows that the paper can be reproduced, not that it is right."
        ),
        _("Known gap: within a wide accepted gap, but off in a way that we have not been able to close."),
        _("Missed: outside the accepted gap."),
    ]


def evidence_table(by_stock: Mapping[str, list[Check]]) -> Table:
    rows = []
    for name, checks in by_stock.items():
        passed, gaps, calibrated = _passed(checks)
        rows.append([name, passed - gaps - calibrated, calibrated, gaps, len(checks) - passed])
    return Table([_("Stock"), _("Agrees"), _("Agrees (calibrated)"), _("Known gap"), _("Missed")], rows)


def _passed(checks: list[Check]) -> tuple[int, int, int]:
    """How many passed; and of those the known gaps, and the calibrated among the rest."""
    passed = [check for check in checks if check.passed]
    return len(passed), sum(c.known_gap for c in passed), sum(c.calibrated and not c.known_gap for c in passed)
