"""What the requests and results of hunted stocks share: other deaths, open seasons, and what a decision needs."""

from abc import abstractmethod
from dataclasses import dataclass, replace
from typing import Any, Self, TypeVar

from marmam_core.advice.risk import MAX_CATCH
from marmam_core.management.book import AdviceThen
from marmam_core.messages import Message, require_between, year_list
from marmam_core.records.closing import landed_so_far
from marmam_core.records.record import Record
from marmam_core.results.cautions import Caution
from marmam_core.results.request import Request, number
from marmam_core.results.result import A, Result
from marmam_core.stocks.hunted import HuntedStock, Tally, tallies

USUAL_INTERVAL, LONGEST_INTERVAL = 10.0, 100.0


def _require_die_off(animals: float) -> float:
    return require_between(animals, 0, MAX_CATCH, Message("The size of a die-off"))


def _require_interval(years: float) -> float:
    return require_between(years, 1, LONGEST_INTERVAL, Message("The years between die-offs"))


@dataclass(frozen=True, kw_only=True)
class HuntedRequest(Request):
    """What a hunted stock's request adds: other deaths, the landings of open seasons, and a what-if die-off."""

    # Both take {year: animals} too, or that by summer stock or hunt.
    other_deaths: tuple[Tally, ...] = ()
    landed_so_far: tuple[Tally, ...] = ()
    # A what-if: so many animals die at once, every so many years on average.
    die_off: float | None = number(_require_die_off)
    die_off_every: float | None = number(_require_interval)

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in ("other_deaths", "landed_so_far"):
            object.__setattr__(self, name, tallies(getattr(self, name)))

    @classmethod
    def of(cls, stock: Any, record: Record) -> Self:
        """Return the request that a record spells, with its other deaths and the landings of its open seasons."""
        deaths = (each[:3] for each in record.book.other_deaths if each.part in stock.modelled_parts)
        return replace(
            super().of(stock, record), other_deaths=tallies(deaths), landed_so_far=landed_so_far(stock, record)
        )

    @property
    def die_off_interval(self) -> float:
        """The mean number of years between die-offs: the chosen one, or else `USUAL_INTERVAL`."""
        return self.die_off_every or USUAL_INTERVAL

    def describe(self) -> list[Message]:
        """Return a sentence for each assumption that the viewer has changed, a die-off included."""
        text = Message(
            "You added a die-off of {animals} every {years} years, on average.",
            animals=float(self.die_off or 0),
            years=float(self.die_off_interval),
        )
        sentences = super().describe()
        return [*sentences, text] if self.die_off else sentences

    def unfitted_deaths(self, fitted: Any, start: Any) -> list[int]:
        """Return the fitted years whose other deaths differ from the request's, laid over those of `start`."""
        known = (each for each in self.other_deaths if each.year >= fitted.first_year)
        wanted = (
            fitted.replace(other_deaths=start.other_deaths).for_refit(known)
            if self.other_deaths or fitted.other_deaths
            else fitted
        )
        return sorted({each.year for each in set(wanted.fitted_deaths) ^ set(fitted.fitted_deaths)})


H = TypeVar("H", bound=HuntedRequest, covariant=True)


class HuntedResult(Result[A, H]):
    """What the results of hunted stocks share: what has happened since the fit, and what a decision needs."""

    @property
    def told_fit(self) -> Any:
        """The fit with the request's terms of the PBR, and with what has happened since it."""
        request = self.request
        fit = self.fit.with_choices(request.recovery_factor, request.rmax)
        return fit.since_the_fit(request.other_deaths, request.landed_so_far)

    @property
    @abstractmethod
    def advice_now(self) -> AdviceThen:
        """What a decision made today keeps of the advice."""

    @property
    @abstractmethod
    def proposed_tags(self) -> dict[str, int]:
        """Where a decision's table of tags starts: each holder, with its share of the catch that is on the table."""

    @property
    def season_warnings(self) -> list[Caution]:
        """The open seasons before this one, and the other deaths that have been counted since the fit."""
        stock, season, found = self.assessment.stock, self.assessment.year, []
        assert isinstance(stock, HuntedStock)
        if landed := [each for each in self.request.landed_so_far if each.year < season]:
            values = {"years": year_list(each.year for each in landed), "landed": sum(each.animals for each in landed)}
            text = Message(
                "The season of {years} is still open, with {landed} landed so far. At least the usual catch is assumed for it.",
                **values,
            )
            if landed[0].year < stock.final_year:
                text = Message(
                    "The season of {years} is still open, so the fit lacks its {landed}. Close it, and refit.", **values
                )
            found.append(Caution("open-season", text, text))
        if deaths := [each for each in stock.other_deaths if each.year >= stock.final_year and each.animals]:
            text = Message(
                "These figures count {animals} other deaths, in {years}.",
                animals=sum(each.animals for each in deaths),
                years=year_list(each.year for each in deaths),
            )
            found.append(Caution("other-deaths", text))
        return found
