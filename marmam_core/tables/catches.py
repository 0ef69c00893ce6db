"""Reading landed catches: by year, by community in a long or a wide table, or animal by animal."""

import re
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median

from marmam_core.advice.risk import require_catch
from marmam_core.messages import InputError, Message, year_list
from marmam_core.tables import catch_rows, cells, evidence, names, roles, rows, selection
from marmam_core.tables.account import Account, account_of
from marmam_core.tables.catch_columns import CatchColumns, catch_columns, could_hold_catches
from marmam_core.tables.catch_sums import CatchCell, CatchParts, reconcile, yearly_sums
from marmam_core.tables.finding import find_table
from marmam_core.tables.grid import require_size
from marmam_core.tables.layout import TableLayout
from marmam_core.tables.questions import AUTOMATIC, Choice, ReadOptions, listed
from marmam_core.tables.source import Source

MAX_YEARS = 1000
CODES_FOR_UNKNOWN = (999, 9999, 99999, 999999)
_MIDDLE = Message("A catch that is given as low and high is shown at its middle. A fit allows for the whole range.")


@dataclass(frozen=True)
class Catches:
    """The landed catch of every year from the first to the last, in order, with the notes on how it was read."""

    landed: dict[int, float]
    filled_years: tuple[int, ...] = ()
    notes: tuple[Message, ...] = ()
    # Year, then place: the names that a row or column gives, the community's last. Empty if the table gives none.
    by_community: dict[int, dict[tuple[str, ...], float]] = field(default_factory=dict, compare=False)
    # The low and the high catch, in the years for which the table gives both.
    ranges: dict[int, tuple[float, float]] = field(default_factory=dict, compare=False)
    account: Account | None = field(default=None, compare=False, repr=False)


def catch_layout(source: Source, options: ReadOptions = AUTOMATIC) -> TableLayout:
    """Return the table of catches in a file, with its rows and columns not yet read."""

    def rank(table: TableLayout) -> int:
        if not table.columns("estimate", "index", "cv", "se"):
            return 2 * could_hold_catches(table)
        return bool(table.columns("catch"))

    return find_table(source, options, "catches", rank)


def read_catches(source: Source | Path | str, options: ReadOptions = AUTOMATIC) -> Catches:
    """Read a table of landed catches.

    Args:
        source: A file or its path: text, a workbook or a web export.
        options: Answers to what the file leaves open, and how to fill gaps.

    Returns:
        The animals landed in each year, also by community where the table gives that.

    Raises:
        Question: If the table has several sensible readings. Each of its `choices` is an answer for `options`.
        InputError: If the table cannot be read. The message names the place.
    """
    return catches_in(catch_layout(Source.of(source), options))


def catches_in(layout: TableLayout) -> Catches:
    """Return the catches in a table that has been found, and record in it the role of each row and column."""
    years = selection.selected(layout, rows.dated_rows(layout))
    if not years:
        rows.account_for_undated(layout, years, list(layout.header))
    catch_rows.find_false_labels(layout, years)
    adding = catch_rows.adding_columns(layout, years)
    is_tag_log = bool(layout.options.repeats) or catch_rows.is_tag_log(layout, years, adding)
    columns = catch_columns(layout, years, is_tag_log)
    rows.account_for_undated(layout, years, columns.used)
    rows.require_visible(layout, years, columns.used)
    catch_rows.doubt_shares(layout, years, adding, columns.values)
    totals = catch_rows.total_rows(layout, years, adding, columns.used)
    layout.row_roles |= {row: "data" for row in years if row not in totals}
    span = range(min(years.values(), default=0), max(years.values(), default=0) + 1)
    if len(span) > MAX_YEARS:
        raise InputError("{file} spans more than the limit of {limit} years.", file=layout.grid.name, limit=MAX_YEARS)
    require_size(layout.grid.name, cells=len(years) * len(columns.values))
    tally = _Tally(layout, columns, adding, is_tag_log)
    for row, year in years.items():
        tally.add(row, year, row in totals)
    landed, filled = yearly_sums(layout, span, tally.parts, tally.totals)
    if (marks := layout.only("assumed")) is not None:
        filled |= {year for row, year in years.items() if roles.is_yes(layout.text(row, marks))}
    ranges = tally.ranges(landed)
    _doubt_codes(layout, tally.parts)
    _add_notes(layout, years, columns, landed)
    notes = tuple(dict.fromkeys(layout.notes))
    return Catches(landed, tuple(sorted(filled)), notes, dict(tally.by_community), ranges, account_of(layout))


class _Tally:
    """Each community's catches, and the totals that the file gives for each year."""

    def __init__(self, layout: TableLayout, columns: CatchColumns, adding: list[int], is_tag_log: bool) -> None:
        self.layout, self.columns, self.adding, self.is_tag_log = layout, columns, adding, is_tag_log
        self.scales = {c: layout.scale(c) for c in (*columns.used, columns.total) if c is not None}
        self.parts: CatchParts = defaultdict(dict)
        self.totals = defaultdict[int, list[CatchCell]](list)
        self.by_community = defaultdict[int, dict[tuple[str, ...], float]](dict)
        # How far each year's low and high catch lie from the catch.
        self._ends = defaultdict[int, list[float]](lambda: [0.0, 0.0])
        self._places = [c for c in adding if layout.roles[c] in ("area", "community") and not _is_of_animals(layout, c)]

    def add(self, row: int, year: int, is_total: bool) -> None:
        layout, columns = self.layout, self.columns
        entries = self._entries(row, year, is_total)
        known, is_complete = sum(each.value or 0 for each in entries), all(each.value is not None for each in entries)
        if columns.total is None:
            if is_total and is_complete:
                self.totals[year].append(CatchCell(row, entries[0].column, known))
        elif (total := self._number(row, columns.total)) is not None:
            stated = CatchCell(row, columns.total, total)
            if is_total or not (self.adding or self.is_tag_log):
                self.totals[year].append(stated)
            # Beside a community's name or a date, a total is that row's and not the year's.
            elif is_complete:
                reconcile(layout, year, known, False, [stated])
            else:
                entries = [CatchCell(row, each.column, total if each is entries[0] else 0.0) for each in entries]
        for entry in () if is_total else entries:
            labels = () if self.is_tag_log else tuple(roles.simplified(layout.text(row, c)) for c in self.adding)
            self._put(self.parts[(*labels, str(entry.column))], year, entry)
            if entry.value is not None and (place := self._place(entry)):
                self.by_community[year][place] = self.by_community[year].get(place, 0) + entry.value

    def ranges(self, landed: dict[int, float]) -> dict[int, tuple[float, float]]:
        return {year: (landed[year] - ends[0], landed[year] + ends[1]) for year, ends in sorted(self._ends.items())}

    def _entries(self, row: int, year: int, is_total: bool) -> list[CatchCell]:
        columns = self.columns
        if not columns.used:
            return [CatchCell(row, rows.year_column(self.layout), 1.0)]
        entries = []
        for column in columns.values or columns.used[:1]:
            low, high = self._range(row, column)
            if columns.values and not _is_range(self.layout.rows[row][column]):
                value = self._number(row, column)
            elif low is None or high is None:
                value = None
            else:
                value = (low + high) / 2
                self.layout.note(_MIDDLE)
            if low is not None and high is not None and value is not None and low <= value <= high and not is_total:
                self._ends[year][0] += value - low
                self._ends[year][1] += high - value
            entries.append(CatchCell(row, column, value))
        return entries + [CatchCell(row, column, self._number(row, column)) for column in columns.besides]

    def _range(self, row: int, column: int) -> tuple[float | None, float | None]:
        layout, cell = self.layout, self.layout.rows[row][column]
        if _is_range(cell):
            with layout.at(row, column):
                low, high = (
                    require_catch(layout.scaled(e, "count", self.scales[column])) for e in cells.split_interval(cell)
                )
        elif self.columns.range and self.columns.values:  # the catch stands without them
            with suppress(InputError):
                return self._number(row, self.columns.range[0]), self._number(row, self.columns.range[1])
            return None, None
        elif self.columns.range:
            low, high = (self._number(row, end) for end in self.columns.range)  # type: ignore[assignment]
        else:
            return None, None
        if low is not None and high is not None and low > high:
            with layout.at(row, column):
                raise InputError("The low catch ({low}) is above the high one ({high}).", low=low, high=high)
        return low, high

    def _number(self, row: int, column: int) -> float | None:
        if column == self.columns.total and isinstance(self.layout.rows[row][column], cells.Unsaved):
            return None
        value = self.layout.number(row, column, "count", self.scales[column])
        if value is not None and not 0 <= value <= 1e6:
            with self.layout.at(row, column):
                require_catch(value)
        return value

    def _put(self, series: dict[int, CatchCell], year: int, entry: CatchCell) -> None:
        layout, first = self.layout, series.get(year)
        if first is None:
            series[year] = entry
        elif self.is_tag_log:
            blank = next((each for each in (first, entry) if each.value is None), None)
            series[year] = blank or CatchCell(first.row, first.column, (first.value or 0) + (entry.value or 0))
        else:
            with layout.at(entry.row, rows.year_column(layout)):
                text = Message("{year} is already in row {first}.", year=year, first=layout.row_label(first.row))
                together = Choice(Message("Add up the rows of each year"), ReadOptions(repeats="add"))
                raise selection.repeated(layout, entry.row, first.row, text, [together])

    def _place(self, entry: CatchCell) -> tuple[str, ...]:
        """Columns beside a community's name divide its catch. With no such name, they are the communities."""
        layout = self.layout
        named = [layout.text(entry.row, column) for column in self._places]
        if entry.column in self.columns.values and not any(layout.roles[c] == "community" for c in self._places):
            lines = [line for line in layout.header[entry.column] if names.qualifiers(line) or len(line) == 1]
            is_wide = len(self.columns.values) > 1 or not layout.columns("catch", "total", "area")
            named += [line for line in lines if is_wide and not names.kind_of_part(line) - {"place"}]
            if (heading := layout.heading(entry.column)) in layout.options.hunts:
                named = [heading]
        return tuple(filter(None, named))


def _is_of_animals(layout: TableLayout, column: int) -> bool:
    return bool(re.match(r"(sexe?|age|gear|engin)\b", roles.simplified(layout.heading(column))))


def _is_range(cell: cells.Cell) -> bool:
    return isinstance(cell, str) and bool(re.fullmatch(r"\d[\d ,.]*(?:[-–—]| to | à ) ?\d[\d ,.]*", cell))


def _doubt_codes(layout: TableLayout, parts: CatchParts) -> None:
    for series in parts.values():
        given = [each.value for each in series.values() if each.value is not None]
        if not (usual := [value for value in given if value not in CODES_FOR_UNKNOWN]):
            continue
        too_high = max(evidence.FAR * median(usual), 2 * max(usual))
        for entry in series.values():
            if entry.value in CODES_FOR_UNKNOWN and entry.value > too_high and entry.row not in layout.confirmed:
                text = Message(
                    "{value} is far above the other years, and may be a code for an unknown catch.",
                    value=layout.text(entry.row, entry.column),
                )
                choices = layout.row_choices([entry.row], Message("Leave this row out"), Message("It is a real catch"))
                with layout.at(entry.row, entry.column):
                    raise layout.ask(text, choices)


def _add_notes(layout: TableLayout, years: rows.Years, columns: CatchColumns, landed: dict[int, float]) -> None:
    for column in layout.columns("area"):
        if len(areas := selection.values_of(layout, column, years)) > 1:
            text = Message("The catches of all these areas were added: {areas}.", areas=listed(areas))
            layout.note(text.of_kind("areas-added"))
    if not columns.used:
        layout.note(Message("Each row was counted as one animal."))
    if far := evidence.far_from_neighbours(landed):
        layout.note(
            Message("The catch of {years} is many times that of the years around it. Check it.", years=year_list(far))
        )
