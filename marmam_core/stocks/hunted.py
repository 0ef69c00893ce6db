"""What every hunted stock has beside its catches: deaths outside the hunt, and the landings of a season still open."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Annotated, Any, ClassVar, NamedTuple, Self

from pydantic import AfterValidator

from marmam_core.advice.risk import MAX_CATCH
from marmam_core.messages import InputError, Message, require_between
from marmam_core.seasons import require_calendar_year
from marmam_core.stocks.definition import Stock, unless_unset


class Tally(NamedTuple):
    """So many animals in a year. `part` is a summer stock or a hunt, and is empty for a stock that is modelled whole."""

    part: str
    year: int
    animals: float


def tallies(given: Mapping[Any, Any] | Iterable[tuple[str, int, float]]) -> tuple[Tally, ...]:
    """Return one tally for each part and year, in order, from rows, from {year: animals} or from {part: {year: animals}}."""
    rows: list[Any] = list(given)
    if isinstance(given, Mapping):
        by_part = given if all(isinstance(each, Mapping) for each in given.values()) else {"": given}
        rows = [(part, *pair) for part, own in by_part.items() for pair in own.items()]
    totals = defaultdict[tuple[str, int], float](float)
    for part, year, animals in rows:
        require_calendar_year(year, Message("The year of a count of animals"))
        totals[part, int(year)] += require_between(animals, 0, MAX_CATCH, Message("The number of animals"))
    return tuple(Tally(*key, float(total)) for key, total in sorted(totals.items()))


def laid_over(earlier: Iterable[Tally], later: Iterable[Tally]) -> tuple[Tally, ...]:
    """Return both, with the later one's figure wherever both have that part and year."""
    return tallies({each[:2]: each for each in (*earlier, *later)}.values())


Tallies = Annotated[tuple[Tally, ...], AfterValidator(tallies)]


class HuntedStock(Stock):
    """A stock with a hunt, and so with seasons and with deaths outside the hunt."""

    has_season: ClassVar[bool] = True

    first_year: int
    # Entrapments, strandings and bycatch. They come off the stock in their year, with nothing struck and lost.
    other_deaths: Tallies = unless_unset(())
    # In seasons that are still open. Such a year's catch is assumed, and is at least this.
    landed_so_far: Tallies = unless_unset(())

    @property
    def modelled_parts(self) -> dict[str, Message]:
        """What other deaths can be counted against, by id."""
        return {"": Message(self.scope or self.info.name)}

    @property
    def fitted_deaths(self) -> tuple[Tally, ...]:
        """The other deaths that the fit covers: those above zero, before its last year."""
        return tuple(each for each in self.other_deaths if each.year < self.final_year and each.animals)

    def deaths_in(self, years: Iterable[int], part: str = "") -> list[float]:
        """Return a part's other deaths in each of these years, with zero where none are recorded."""
        own = {each.year: each.animals for each in self.other_deaths if each.part == part}
        return [own.get(year, 0.0) for year in years]

    def so_far(self, year: int, part: str = "") -> float:
        """Return the animals that a part has landed in an open season, or zero if none are recorded."""
        return next((each.animals for each in self.landed_so_far if each[:2] == (part, year)), 0.0)

    def with_other_deaths(self, deaths: Mapping[Any, Any] | Iterable[tuple[str, int, float]]) -> Self:
        """Return the stock with these other deaths laid over its own. Those before its last year need a refit.

        Args:
            deaths: Animals, as {year: animals}, {part: {year: animals}} or rows of (part, year, animals).
                A part is an id of `modelled_parts`.
        """
        for each in (given := tallies(deaths)):
            if each.part not in self.modelled_parts:
                known = ", ".join(filter(None, self.modelled_parts))
                if not known:
                    raise InputError("This stock is modelled whole, so its other deaths name no part.")
                raise InputError(
                    "Say which stock the other deaths of {year} are from: {known}.", year=each.year, known=known
                )
            if each.year < self.first_year:
                raise InputError(
                    "The model starts in {first}, after the other deaths of {year}.",
                    first=self.first_year,
                    year=each.year,
                )
        return self.replace(other_deaths=laid_over(self.other_deaths, given)) if given else self

    def for_refit(self, deaths: Iterable[Tally]) -> Self:
        """Return the stock with those of a record's other deaths that its fit would cover."""
        return self.with_other_deaths(each for each in deaths if each.year < self.final_year)

    def since_the_fit(self, deaths: Iterable[Tally], landed_so_far: Iterable[Tally] = ()) -> Self:
        """Return the stock with what has happened from its last year on. Its fit still holds."""
        stock = self.with_other_deaths([each for each in deaths if each.year >= self.final_year])
        later = [each for each in landed_so_far if each.year >= self.final_year]
        return stock.replace(landed_so_far=later) if later else stock


def require_hunted(stock: Stock) -> HuntedStock:
    """Return the stock, or raise `InputError` if it is not hunted."""
    if not isinstance(stock, HuntedStock):
        raise InputError("{stock} is not hunted, so it has no seasons or other deaths.", stock=Message(stock.info.name))
    return stock
