"""A season's tags in words: how many are left, and who is near or over."""

from collections.abc import Sequence

from marmam_core.management.book import Book, Decision
from marmam_core.management.ledger import RESERVE, Entry, beyond_what_is_safe
from marmam_core.stocks.definition import Stock
from marmam_ui.i18n import _, numbers, say
from marmam_ui.wording.blocks import Figure, Table

# A holder is near its end with no more than this share of its tags left.
NEAR = 0.1


def holder_name(stock: Stock, holder: str) -> str:
    """Return the name to show for a holder of tags: the reserve, one of the stock's hunts, or a community."""
    if holder == RESERVE:
        return _("The reserve")
    name = stock.part_names.get(holder)
    return say(name) if name else holder


def left_figure(season: Sequence[Entry], year: int, is_open: bool) -> Figure:
    """Return the headline of a season: the tags left while it is open, or the landed catch once it is closed.

    One holder's overrun takes no tag from another, so what is left is what can still be used.
    """
    values = {
        "available": float(sum(each.available for each in season)),
        "landed": float(sum(each.landed for each in season)),
    }
    if not is_open:
        detail = _("of {available} tags. The season is closed.", **values)
        return Figure(_("Landed in {year}", year=year), numbers.decimal(values["landed"]), detail)
    left = sum(max(each.left, 0) for each in season)
    if owed := left - sum(each.left for each in season):
        detail = _(
            "of {available}, while {owed} are owed for overruns. Landed so far: {landed}.", owed=float(owed), **values
        )
        return Figure(_("Tags left in {year}", year=year), numbers.decimal(left), detail)
    return Figure(
        _("Tags left in {year}", year=year),
        numbers.decimal(left),
        _("of {available}. Landed so far: {landed}.", **values),
    )


def alerts(stock: Stock, entries: Sequence[Entry], year: int, pays_back: bool, is_open: bool) -> list[str]:
    """Return a line for each holder that is over, closed or near its end, the worst first.

    An open season gets a last line if using every tag would pass five years' limits.

    Args:
        stock: It names the holders.
        entries: The ledger of every season, not only this one.
        year: The season to tell of.
        pays_back: Whether an overrun comes off the next season.
        is_open: Whether the season is still open. Only then is a holder told that it is near its end.
    """
    season, lines = sorted((each for each in entries if each.season == year), key=lambda each: each.left), []
    for each in (each for each in season if each.community != RESERVE):
        values = {"name": holder_name(stock, each.community), "tags": float(max(each.available, 0))}
        if each.landed > max(each.available, 0):
            over = float(each.landed - max(each.available, 0))
            line = _(
                "{name} has landed {landed} on {tags} tags: {over} over.",
                landed=float(each.landed),
                over=over,
                **values,
            )
            lines.append(f"{line} {_('That comes off its next season.')}" if pays_back else line)
        elif each.payback and each.available <= 0:
            lines.append(_("{name} has no tags, because it is paying back an overrun.", **values))
        elif is_open and each.landed and each.left <= max(NEAR * each.available, 1):
            lines.append(_("{name} has {left} of its {tags} tags left.", left=float(each.left), **values))
    if is_open and (excess := beyond_what_is_safe(entries, year)):
        text = _(
            "If every tag were used, the last five years' catch would pass their limits by {excess}. DFO found carry-over safe only within them (Res. Doc. 2015/006).",
            excess=float(excess),
        )
        lines.append(text)
    return lines


def from_stock_sentence(decision: Decision, season: Sequence[Entry]) -> str:
    """Return, for a mixed hunt, how many of the season's landings count as from this stock."""
    if not decision.shares:
        return ""
    return _(
        "About {counted} of those landed are from this stock, at the decision's shares. It allows for about {allowed}.",
        counted=float(round(decision.from_stock({each.community: each.landed for each in season}))),
        allowed=float(round(decision.from_stock(decision.tags))),
    )


def from_stock_alerts(decision: Decision, season: Sequence[Entry], is_open: bool) -> list[str]:
    """Warn, for a mixed hunt's open season, if using every tag would take more from this stock than was decided.

    Tags that are moved or carried to a hunt with a larger share take more from this stock, though their number stays.
    """
    most = decision.from_stock({each.community: max(each.available, each.landed, 0) for each in season})
    if not (decision.shares and is_open) or round(most) <= round(allowed := decision.from_stock(decision.tags)):
        return []
    text = _(
        "If every tag were used, about {most} would come from this stock, where the decision allows for {allowed}.",
        most=float(round(most)),
        allowed=float(round(allowed)),
    )
    return [text]


def ledger_table(stock: Stock, season: Sequence[Entry]) -> Table:
    """Return a table of each holder's tags and landings in one season, with their total.

    A column of tags carried, paid back or moved is left out if it is all zeros.
    """
    names = {"base": _("Issued"), "carried": _("Carried"), "payback": _("Paid back"), "moved": _("Moved")}
    names = {
        name: title for name, title in names.items() if name == "base" or any(getattr(each, name) for each in season)
    }
    names |= {"available": _("Available")} if len(names) > 1 else {}
    names |= {"landed": _("Landed"), "left": _("Left")}
    rows: list[list[object]] = [
        [holder_name(stock, each.community), *(getattr(each, name) for name in names)] for each in season
    ]
    total = [_("Total"), *(sum(getattr(each, name) for each in season) for name in names)]
    return Table([_("Hunt") if stock.shares else _("Community"), *names.values()], [*rows, total])


def deaths_table(stock: Stock, book: Book, year: int) -> Table:
    """Return a table of one year's deaths outside the hunt, with their cause and their stock."""
    rows = [
        [
            each.cause or "–",
            holder_name(stock, each.part) if each.part else _(stock.scope or stock.info.name),
            each.animals,
        ]
        for each in book.other_deaths
        if each.year == year
    ]
    return Table([_("Cause"), _("Stock"), _("Animals")], rows, text_columns=(1,))
