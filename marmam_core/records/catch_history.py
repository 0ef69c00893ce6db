"""All the catches of a surplus-production stock as its record has them: the assessment's, corrected and added to."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

from marmam_core.messages import InputError, Message, year_list
from marmam_core.production import own_data
from marmam_core.production.hunts import Hunt, counted, require_hunts
from marmam_core.production.stock import ProductionStock
from marmam_core.records.record import HUNTS, Entry, Record, rows_in
from marmam_core.stocks import doubts
from marmam_core.tables.catches import Catches
from marmam_core.tables.surveys import Surveys

# The record holds the reported catches themselves, for all variants of one area. These edits hold the rest.
FIRST_YEAR, FILLED, RANGES = "first-year", "filled", "ranges"


@dataclass(frozen=True)
class CatchHistory:
    """A stock's landed catches by year, with their communities, ranges and filled gaps.

    `start` is the stock that the record's edits apply to.
    """

    start: ProductionStock
    landed: Mapping[int, float]
    by_community: Mapping[int, Mapping[str, float]]
    # The years of the fit that have no reported catch, and what stands in for it.
    filled: Mapping[int, float]
    ranges: Mapping[int, tuple[float, float]]
    # With these, the communities are hunts, and every other figure counts only the animals from this stock.
    hunts: tuple[Hunt, ...] = ()

    @classmethod
    def of(cls, record: Record, start: ProductionStock) -> Self:
        """Return the history that a record's catches and edits make of the stock `start`."""
        edits, entered = record.fitting(start).edits, record.catches_of(start)
        given = edits.get(FIRST_YEAR)
        first = given if type(given) is int else start.first_year
        filled = {year: start.landed_by_year[year] for year in start.assumed_catch_years}
        filled |= {int(year): catch for year, catch in _numbers(edits.get(FILLED), "year", "landed")}
        filled = {year: catch for year, catch in filled.items() if year >= first and year not in entered}
        known = sorted((start.reported_catches | entered).items())
        landed = {year: catch for year, catch in known if year >= first and year not in filled}
        parts = {year: own for year, own in start.community_catches.items() if year not in entered}
        parts = {year: own for year, own in (parts | record.community_catches(start)).items() if year in landed}
        listed = _numbers(edits[RANGES], "year", "low", "high") if RANGES in edits else start.catch_ranges
        ranges = {int(year): (low, high) for year, low, high in listed if low <= landed.get(int(year), -1) <= high}
        return cls(start, landed, parts, filled, ranges, record.hunts_of(start))

    @property
    def first_year(self) -> int:
        """The first year with a catch, reported or filled in."""
        return min([*self.landed, *self.filled], default=self.start.first_year)

    @property
    def communities(self) -> list[str]:
        """The names of the hunts, then those of the other communities in the order in which they first appear."""
        named = (name for _year, own in sorted(self.by_community.items()) for name in own)
        return list(dict.fromkeys([*(hunt.name for hunt in self.hunts), *named]))

    def renamed(self, names: Mapping[str, str]) -> Self:
        """Return the history with some communities or hunts renamed, in every year."""
        parts = {
            year: {names.get(name, name): each for name, each in own.items()} for year, own in self.by_community.items()
        }
        if any(len(own) < len(self.by_community[year]) for year, own in parts.items()):
            raise InputError("Another community has that name in earlier years.")
        hunts = tuple(hunt.replace(name=names.get(hunt.name, hunt.name)) for hunt in self.hunts)
        return replace(self, by_community=parts, hunts=hunts)

    def with_hunts(self, hunts: Sequence[Hunt]) -> Self:
        """Return the history with each year counted again, at these shares."""
        if hunts and not any(year < self.start.final_year for year in self.by_community):
            raise InputError("The hunts have shares, so the catches must be given hunt by hunt.")
        require_hunts(hunts, ())
        after = replace(self, hunts=tuple(hunts)).with_years({}, self.by_community)
        scales = {year: after.landed[year] / catch for year, catch in self.landed.items() if catch}

        def scale(year: int) -> float:
            return scales[min(scales, key=lambda each: abs(each - year))] if scales else 1.0

        ranges = {
            year: (min(low * scale(year), after.landed[year]), max(high * scale(year), after.landed[year]))
            for year, (low, high) in self.ranges.items()
        }
        return replace(after, ranges=ranges, filled={year: catch * scale(year) for year, catch in self.filled.items()})

    def with_years(self, totals: Mapping[int, float | None], parts: Mapping[int, Mapping[str, float]]) -> Self:
        """Return the history with some years replaced. A year with communities or hunts is counted from theirs.

        A total of None takes a year out. If the assessment has a catch for it, that comes back.
        """
        changed = {**totals, **{year: counted(self.hunts, own) for year, own in parts.items() if own}}
        every = {**self.landed, **changed}
        every |= {year: self.start.reported_catches.get(year) for year, catch in changed.items() if catch is None}
        kept = {year: own for year, own in self.by_community.items() if year not in changed}
        return replace(
            self,
            landed={year: catch for year, catch in sorted(every.items()) if catch is not None},
            by_community={year: own for year, own in sorted({**kept, **parts}.items()) if own},
            filled={year: catch for year, catch in self.filled.items() if every.get(year) is None},
        )

    def replaced_by(self, table: Catches, parts: Mapping[int, Mapping[str, float]]) -> Self:
        """Return the history of this table alone. The assessment's years after its last are assumed."""
        landed = {year: catch for year, catch in table.landed.items() if year not in table.filled_years}
        filled = {year: table.landed[year] for year in table.filled_years}
        later = range(max(table.landed) + 1, max(self.start.landed_by_year) + 1)
        filled |= dict.fromkeys(later, self.start.assumed_catch(landed, later.start))
        return replace(self, landed=landed, by_community=parts, filled=filled, ranges=table.ranges)

    def doubts_since(self, earlier: Self) -> list[Message]:
        """Return what to ask before this history takes the place of `earlier`."""
        changed = [year for year, catch in self.landed.items() if earlier.landed.get(year) != catch]
        found = doubts.of_catches(self.landed, changed)
        for name in [] if found else self.communities:
            own, before = (each._catches_of(name) for each in (self, earlier))
            found += doubts.of_catches(own, [year for year in own if before.get(year) != own[year]], name)
        for year in changed:
            if (year in self.by_community) != (year in earlier.by_community) and year in earlier.landed:
                text = Message(
                    "The communities' catches of {year} add up to {now}, which would take the place of its total of {before}.",
                    year=year,
                    now=float(self.landed[year]),
                    before=float(earlier.landed[year]),
                )
                found += [text] if year in self.by_community else []
        if lost := [year for year in earlier.by_community if year in self.landed and year not in self.by_community]:
            found.append(Message("The catches of {years} would no longer be by community.", years=year_list(lost)))
        return found

    def kept_in(self, record: Record) -> Record:
        """Return the record with this history. Only what differs from the assessment's is written down."""
        start, known = self.start, {*self.landed, *self.filled}
        if gap := set(range(self.first_year, max(start.landed_by_year) + 1)) - known:
            raise InputError("The catch of {year} is missing.", year=min(gap))
        for year, (low, high) in self.ranges.items():
            if not low <= self.landed.get(year, -1) <= high:
                raise InputError("The catch of {year} must lie between its low and its high figure.", year=year)
        assessed = start.community_catches
        parts = {
            year: own
            for year, own in self.by_community.items()
            if own != assessed.get(year) or self.landed[year] != start.reported_catches.get(year)
        }
        entered = {
            year: catch
            for year, catch in self.landed.items()
            if catch != start.reported_catches.get(year) or year in parts
        }
        usual = {year: start.landed_by_year[year] for year in start.assumed_catch_years}
        filled = tuple(
            {"year": year, "landed": catch} for year, catch in self.filled.items() if usual.get(year) != catch
        )
        ranges = tuple((year, *ends) for year, ends in sorted(self.ranges.items()) if ends[0] < ends[1])
        edits: dict[str, Entry] = {FILLED: filled} if filled else {}
        if self.first_year != start.first_year:
            edits[FIRST_YEAR] = self.first_year
        if ranges != start.catch_ranges:
            edits[RANGES] = tuple({"year": year, "low": low, "high": high} for year, low, high in ranges)
        if self.hunts != start.hunts:
            edits[HUNTS] = tuple(hunt.model_dump() for hunt in self.hunts)
        record = record.with_edits(start, edits, (FIRST_YEAR, FILLED, RANGES, HUNTS))
        record = record.with_catches(start, dict.fromkeys(record.catches_of(start)))
        return record.with_catches(start, entered).with_community_catches(start, parts)

    def stock_with(self, surveys: Surveys) -> ProductionStock:
        """Return the stock to fit. It runs to its last survey, through catches that are assumed where none is known."""
        start, known = self.start, {**self.filled, **self.landed}
        seen = [*(each.year for each in surveys.entries), *(year for year, _count in surveys.minimum_counts)]
        years = range(self.first_year, max(max(start.landed_by_year) + 1, *seen))
        landed = {year: known[year] if year in known else start.assumed_catch(self.landed, year) for year in years}
        assumed = tuple(year for year in years if year not in self.landed)
        catches = Catches(landed, assumed, ranges={year: ends for year, ends in self.ranges.items() if year in years})
        by_hunt = [(name, year, catch) for year, own in self.by_community.items() for name, catch in own.items()]
        mixed = {"hunts": self.hunts, "landed_by_hunt": by_hunt if self.hunts else ()}
        return own_data.with_counted_tables(start, catches, surveys, None, **mixed).replace(data_notes=start.data_notes)

    def _catches_of(self, community: str) -> dict[int, float]:
        return {year: own[community] for year, own in self.by_community.items() if community in own}


def _numbers(entry: Entry, *columns: str) -> list[list[float]]:
    """Return those columns of each row of a table that has numbers in all of them."""
    rows = [[row.get(column) for column in columns] for row in rows_in(entry)]
    numbers = [[float(each) for each in row if isinstance(each, int | float)] for row in rows]
    return [row for row in numbers if len(row) == len(columns)]
