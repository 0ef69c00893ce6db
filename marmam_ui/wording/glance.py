"""A stock at a glance, for its card on the home page."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from marmam_core.advice.reference import Status, Zone
from marmam_core.arrays import Floats
from marmam_core.messages import year_list
from marmam_core.results.result import Result
from marmam_ui.i18n import _, say
from marmam_ui.wording.blocks import Figure

Sign = Zone | Literal["unknown"]
WORST_FIRST: tuple[Sign, ...] = ("critical", "cautious", "unknown", "healthy")


class Standing(NamedTuple):
    """How a stock stands: the sign of its zone, and the words beside it."""

    sign: Sign
    words: str


class Trend(NamedTuple):
    """The small chart on a stock's card.

    Each line is a median by year, drawn from zero to its own highest point.
    """

    title: str
    lines: Sequence[Floats]


@dataclass(frozen=True)
class Glance:
    """What a stock's card shows.

    `figure` is the one number: whose it is and for which year, the landed catch, and its scope. `beside` gives what has
    been published.
    """

    figure: Figure
    beside: str
    standings: Sequence[Standing]
    trend: Trend | None
    cautions: Sequence[str] = ()


def failed(published: str) -> Glance:
    """Return the card of a fit that failed its checks, which shows none of its figures."""
    figure = Figure(_("Catch limit"), _("No figure"), _("The model could not be fitted to these data."))
    return Glance(figure, published, [Standing("unknown", _("Cannot tell from these data"))], None)


def sign_of(status: Status) -> Sign:
    """Return a stock's zone, or "unknown" where the data cannot tell."""
    return status.settled_zone or "unknown"


def abundance_trend(first_year: int, median: Floats) -> Trend:
    """Return a card's trend from the median abundance by [year], which starts in `first_year`."""
    return Trend(_("Abundance, {years}", years=year_list(range(first_year, first_year + len(median)))), [median])


def brief_warnings(result: Result[Any, Any]) -> list[str]:
    """Return the brief form of each of a result's warnings that has one, for a card."""
    return [say(each.brief) for each in result.warnings if each.brief]
