"""A catch shared among communities, in words."""

from collections.abc import Sequence

from marmam_core.advice.tags import share_out
from marmam_ui.i18n import _, numbers
from marmam_ui.wording.blocks import Table


def tags_table(catch: int, shares: Sequence[tuple[str, float]]) -> Table:
    weights = [weight for _name, weight in shares]
    rows = [
        [name, numbers.percent(weight / sum(weights), 1), tags]
        for (name, weight), tags in zip(shares, share_out(catch, weights), strict=True)
    ]
    return Table([_("Community"), _("Share"), _("Tags")], [*rows, [_("Total"), "", catch]])


def tags_title(catch: int) -> str:
    return _("A landed catch of {catch}, shared among communities", catch=float(catch))


def rounding_note() -> str:
    return _("Each share is rounded down to whole tags, and those left over go to the largest remainders.")
