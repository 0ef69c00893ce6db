"""The plain words in which a board is told of any stock."""

from collections.abc import Iterable
from typing import Any

from babel.lists import format_list

from marmam_core import catalogue
from marmam_core.advice.reference import SETTLED, Status
from marmam_core.advice.tags import whole
from marmam_core.results.result import Result
from marmam_core.stocks.definition import Stock
from marmam_ui.i18n import _, say
from marmam_ui.i18n.translation import locale

VERY_LIKELY = 0.95


def listed(items: Iterable[str]) -> str:
    """Join items as the current language lists them: "a, b and c"."""
    return format_list(list(items), locale=locale())


def joined(*sentences: str) -> str:
    """Join the sentences that are not empty, with spaces between."""
    return " ".join(filter(None, sentences))


def animals(stock: Stock) -> str:
    """Return what a stock's animals are called, in the plural."""
    return _(name) if (name := catalogue.stock_place(stock.info.id).animals) else _("animals")


def size(change: float) -> str:
    """Return a change for a sentence, as in "it would probably be 3% smaller", where `change` is -0.03."""
    if (percent := whole(100 * abs(change))) == 0:
        return _("about the same size")
    if change > 0:
        return _("{percent}% larger", percent=float(percent))
    return _("{percent}% smaller", percent=float(percent)) if percent < 100 else _("wiped out")


def size_against(change: float, year: int | None) -> str:
    """Return a change for a sentence with the year that it is measured from: "3% smaller than in 2020"."""
    if (percent := whole(100 * abs(change))) == 0:
        return _("about the same size as in {year}", year=year)
    return size(change) if change < 0 and percent >= 100 else _("{size} than in {year}", size=size(change), year=year)


def likelihood(chance: float) -> str | None:
    """Return "likely" or "very likely", or None for a lesser chance, which has to be told as a number."""
    if chance >= VERY_LIKELY:
        return _("very likely")
    return _("likely") if chance >= SETTLED else None


def state(status: Status) -> str:
    """Return a sentence on a stock's zone."""
    if status.settled_zone is None:
        return _("The data cannot tell whether it is healthy.")
    return {
        "healthy": _("It is healthy."),
        "cautious": _("It is low: in the cautious zone."),
        "critical": _("It is very low: in the critical zone."),
    }[status.zone]


def doubts(result: Result[Any, Any]) -> list[str]:
    """Return a short line for each warning about the stock, and for each assumption that the viewer has changed."""
    found = [each.in_short for each in result.given(asks_for_catch=False).other_warnings]
    return [say(each) for each in (*found, *result.request.describe())]
