"""A catch shared among communities, in words."""

from marmam_core.results.production.result import Result
from marmam_ui.i18n import _, numbers
from marmam_ui.wording.blocks import Table


def community_name(name: str, number: int) -> str:
    """A row with no name is called by its number."""
    return name or _("Community {number}", number=number)


def tags_table(result: Result) -> Table:
    catch, shares = result.request.sharing or (0, ())
    total = sum(weight for _name, weight in shares)
    rows = [
        [community_name(name, at), numbers.percent(weight / total, 1), tags]
        for at, ((name, weight), tags) in enumerate(zip(shares, result.tags, strict=True), 1)
    ]
    return Table([_("Community"), _("Share"), _("Tags")], [*rows, [_("Total"), "", catch]])


def tags_title(catch: int) -> str:
    return _("A landed catch of {catch}, shared among communities", catch=float(catch))


def rounding_note() -> str:
    return _("Each share is rounded down to whole tags, and those left over go to the largest remainders.")
