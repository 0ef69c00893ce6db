"""A catch shared among communities, in words."""

from collections.abc import Sequence

from marmam_core.advice.tags import share_out
from marmam_core.production.stock import ProductionStock
from marmam_core.records.catches import recent_shares
from marmam_core.records.record import Record, Sharing
from marmam_ui.i18n import _, numbers
from marmam_ui.wording.blocks import Table


def typed_shares(sharing: Sharing) -> list[tuple[str, float]]:
    """Two empty rows to begin with. A row with no name is called by its number."""
    rows = enumerate(sharing.shares or [("", 0.0)] * 2, 1)
    return [(name or _("Community {number}", number=at), weight) for at, (name, weight) in rows]


def chosen(record: Record, stock: ProductionStock) -> tuple[int, list[tuple[str, float]]] | None:
    """The catch and the shares, once both are given."""
    if record.sharing is None or record.sharing.catch is None:
        return None
    recent = recent_shares(record, stock)[0]
    shares = recent if recent and not record.sharing.is_typed else typed_shares(record.sharing)
    return (record.sharing.catch, shares) if any(weight for _name, weight in shares) else None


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
