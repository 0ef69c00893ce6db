"""Published against recomputed figures, summed up."""

from collections.abc import Mapping
from functools import lru_cache

from marmam_core.api.general import compare_published
from marmam_core.stocks.assessment import Assessment
from marmam_core.stocks.check import Check
from marmam_ui.i18n import _
from marmam_ui.wording.blocks import Table

NOTABLE_GAP = 0.1


def evidence_sentence(checks: list[Check]) -> str:
    """Say how many published figures agree independently, agree by calibration, are known gaps, or are missed."""
    return _(
        "Of {count} published figures that we check, {independent} agree independently, {calibrated} agree partly by calibration, {gaps} are known gaps and {missed} are missed.",
        count=len(checks),
        **split(checks),
    )


def split(checks: list[Check]) -> dict[str, int]:
    """Count the checks that are "independent", "calibrated", "gaps" and "missed". Each check counts once."""
    passed = [check for check in checks if check.passed]
    gaps, calibrated = sum(c.known_gap for c in passed), sum(c.calibrated and not c.known_gap for c in passed)
    independent = len(passed) - gaps - calibrated
    return {"independent": independent, "calibrated": calibrated, "gaps": gaps, "missed": len(checks) - len(passed)}


def unchecked_sentence(unchecked: list[Check]) -> str:
    """Say how many stored figures have no check, and how many ours are far from. With none, the text is empty."""
    if not unchecked:
        return ""
    far = sum(abs(each.computed - each.published) > NOTABLE_GAP * abs(each.published) for each in unchecked)
    return _(
        "Another {count} stored figures have no check. Ours differ from {far} of them by over 10%.",
        count=len(unchecked),
        far=far,
    )


def verdict_meanings() -> list[str]:
    """Return a line that explains each verdict on a published figure."""
    return [
        _("Agrees: our figure is within the accepted gap, and nothing was tuned to get there."),
        _(
            "Calibrated: a choice of ours, where the paper is silent or unclear, was made with this result in view. It shows that the paper can be reproduced, not that it is right."
        ),
        _("Known gap: within a wide accepted gap, but off in a way that we have not been able to close."),
        _("Missed: outside the accepted gap."),
    ]


def evidence_table(by_stock: Mapping[str, list[Check]]) -> Table:
    """Return a table of how many checks have each verdict. `by_stock` is keyed by the names to show."""
    rows = [[name, *split(checks).values()] for name, checks in by_stock.items()]
    return Table([_("Stock"), _("Agrees"), _("Agrees (calibrated)"), _("Known gap"), _("Missed")], rows)


@lru_cache(maxsize=16)
def comparisons(shipped: Assessment) -> list[Check]:
    """Return the published figures of all of a stock's variants against ours. They are kept until its fit changes."""
    return compare_published(shipped.stock.info.id)
