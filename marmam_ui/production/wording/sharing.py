"""A catch shared among communities, in words."""

from marmam_core.results.production.result import Result
from marmam_ui.i18n import _, numbers
from marmam_ui.wording.blocks import Table


def community_name(name: str, number: int) -> str:
    """Return a community's name or, for a row that has none, a name made from its number."""
    return name or _("Community {number}", number=number)


def tags_table(result: Result) -> Table:
    """Return each community's share and whole tags, with their total.

    Tags are shared within a part, so each other part has rows and a total of its own.
    """
    (catch, shares), scope = result.request.sharing or (0, ()), result.fit.stock.scope
    total = sum(weight for _name, weight in shares)
    rows: list[list[object]] = [
        [community_name(name, at), numbers.percent(weight / total, 1), tags]
        for at, ((name, weight), tags) in enumerate(zip(shares, result.tags, strict=True), 1)
    ]
    rows.append([_("Total, {part}", part=_(scope)) if scope else _("Total"), "", catch])
    for part, own in result.tags_of_other_parts.items():
        rows += [
            *([name, "", tags] for name, tags in own.items()),
            [_("Total, {part}", part=_(part)), "", sum(own.values())],
        ]
    return Table([_("Community"), _("Share"), _("Tags")], rows)


def tags_title(result: Result) -> str:
    """Return the title of the `tags_table`, with the landed catch that is shared."""
    catch, scope = float((result.request.sharing or (0, ()))[0]), result.fit.stock.scope
    title = _("A landed catch of {catch}, shared among communities", catch=catch)
    return _("{name}: {value}", name=_(scope), value=title) if scope else title


def rounding_note(result: Result) -> str:
    """Explain how shares become whole tags, and how any other part's limit is shared."""
    note = _("Each share is rounded down to whole tags, and those left over go to the largest remainders.")
    others = _("Each other part's own limit is shared among its own communities, by their recent catches.")
    return f"{note} {others}" if result.fit.stock.scope else note
