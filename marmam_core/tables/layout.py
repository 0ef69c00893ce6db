"""One table of a sheet while it is read: its cells, their places, and the role of each row and column."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property

from marmam_core.messages import InputError, Message
from marmam_core.tables import cells, names, roles
from marmam_core.tables.grid import MAX_ROWS, Abbreviated, Cell, SheetGrid, column_letters
from marmam_core.tables.questions import AUTOMATIC, Choice, Question, ReadOptions, TableKind, Unmatched, listed
from marmam_core.tables.years import is_within_year

# A column of our own, for the titles that divide a table.
HEADING = -1
# Where a table goes on beside itself, a row's id is its number plus this much for each column that it was moved by.
BESIDE = MAX_ROWS + 1
LARGEST_CODE = 999
_END_OF_RANGE = re.compile(r"(?P<low>from|(?:2[.,]5|5|10) ?%)|(?P<high>to|(?:97[.,]5|95|90) ?%)", re.I)
# Roles whose words may also be those of a place's name.
_PLACE_LIKE_ROLES = ("community", "area", "stratum", "season", "low", "high", "minimum", "index", "replicate", "name")
_UNIT_IN_TITLE = re.compile(r"(\(|\b(in|en) )(thousands|milliers|millions)\b", re.I)


def holds_shares(heading: str, column: Iterable[Cell]) -> bool:
    """Return whether a column's numbers are called shares, or are mostly fractions or percentages."""
    figures = [cell for cell in column if cells.is_figure(cell)]
    fractions = [n for cell in figures if (n := cells.likely_estimate(cell)) is not None and 0 <= n <= 1]
    are_fractions = 2 * len(fractions) > len(figures) and any(0 < each < 1 for each in fractions)
    are_percentages = 2 * sum(bool(re.match(r"[^(\[±]*%", str(cell))) for cell in figures) > len(figures)
    return are_fractions or are_percentages or (bool(figures) and roles.is_share(heading))


class TableRow(dict[int, Cell]):
    """A row's cells by column, in which an empty cell is ""."""

    def __missing__(self, column: int) -> Cell:
        return ""


@dataclass(eq=False)
class TableLayout:
    """One table, and the roles that its rows and columns are given as it is read.

    A column's role passes through three stages: `detected` from its heading, `roles` once the user's choices are laid
    over that, and `column_roles` once the reader has decided. A table with years across is turned first: `grid` is then
    the turned one, and `sheet` the user's.
    """

    kind: TableKind
    sheet: SheetGrid
    grid: SheetGrid
    # The lines of each column's heading.
    header: dict[int, tuple[str, ...]]
    rows: dict[int, TableRow]
    options: ReadOptions = AUTOMATIC
    caption: str = ""
    # In a turned table: the titles of the columns that became the lines of the headings, and each column's cells in them.
    label_titles: tuple[str, ...] = ()
    labels: dict[int, tuple[str, ...]] = field(default_factory=dict)
    # Cells that repeat the one above, because they are merged with it.
    copies: set[tuple[int, int]] = field(default_factory=set)
    # The sheet's rows that are no part of `rows`.
    frame: dict[int, str] = field(default_factory=dict)
    column_roles: dict[int, str] = field(default_factory=dict)
    row_roles: dict[int, str] = field(default_factory=dict)
    notes: list[Message] = field(default_factory=list)

    @property
    def turned(self) -> bool:
        """Return whether the user's sheet has its years across."""
        return self.grid is not self.sheet

    @cached_property
    def filled(self) -> dict[int, dict[int, Cell]]:
        """Return the filled cells as [column][row]."""
        found: dict[int, dict[int, Cell]] = {column: {} for column in self.header}
        for number, row in self.rows.items():
            for column, cell in row.items():
                if column in found:
                    found[column][number] = cell
        return found

    @cached_property
    def detected(self) -> dict[int, str | None]:
        """Return the role that each column's heading names, or None."""
        return {column: self._detect(column) for column in self.header}

    @cached_property
    def chosen(self) -> dict[str, list[int]]:
        """Return the columns that the user has given each role. One that is also left out has no other role."""
        found = {role: dict.fromkeys(map(self.column_named, titles)) for role, titles in self.options.columns.items()}
        ignored = found.get("ignore", {})
        kept = {role: [c for c in columns if role == "ignore" or c not in ignored] for role, columns in found.items()}
        return {role: columns for role, columns in kept.items() if columns}

    @cached_property
    def roles(self) -> dict[int, str | None]:
        """Return each column's chosen role, or else its detected one. A role that is chosen is no longer detected."""
        taken = self.chosen.keys() - set(roles.LABELS[1:])
        found = {column: None if role in taken else role for column, role in self.detected.items()}
        for column in (c for c, role in self.detected.items() if role == "year" and role in taken):
            found[column] = "season" if all(map(is_within_year, self.filled[column].values())) else None
        found |= {column: "struck" for column in self.header if self._is_struck(column)}
        for role, columns in sorted(self.chosen.items(), key=lambda each: each[0] not in roles.UNCERTAINTIES):
            # An estimate's own cell may hold its uncertainty too.
            own = [c for c in columns if role in roles.UNCERTAINTIES and self.is_compound(c)]
            found |= {column: role for column in columns if column not in own}
        return found

    def columns(self, *wanted: str | None) -> list[int]:
        """Return the columns that have any of these roles."""
        return [column for column, role in self.roles.items() if role in wanted]

    def is_chosen(self, column: int) -> bool:
        """Return whether the user has given this column a role."""
        return any(column in columns for columns in self.chosen.values())

    def is_compound(self, column: int) -> bool:
        """Return whether a column's cells hold an estimate and its uncertainty together."""
        return any(cells.split_estimate(cell) for cell in self.filled[column].values())

    def holds_shares(self, column: int) -> bool:
        """Return whether a column holds shares or percentages."""
        return holds_shares(self.heading(column), self.filled[column].values())

    def only(self, role: str) -> int | None:
        """Return the one column of a role, or None. See `one_of`."""
        return self.one_of(self.columns(role), role)

    def one_of(self, found: Sequence[int], role: str) -> int | None:
        """Return the only column, or among several the one with the role's own name. Otherwise ask."""
        exact = [column for column in found if roles.simplified(self.title(column)) in (role, "annee")]
        if len(found) > 1 and len(exact) != 1:
            raise self.ambiguous(found, role)
        return next(iter(exact or found), None)

    def ambiguous(self, columns: Sequence[int], role: str, more: Iterable[Choice] = ()) -> InputError:
        """Return the question of which of these columns has the role. `more` are further answers to offer."""
        text = Message(
            "{file}: these columns could hold the same thing: {columns}. Choose the one to use.",
            file=self.grid.name,
            columns=self.titles(columns),
        )
        return self.ask(text, [*(self.choice(role, column) for column in columns), *more])

    def ask(self, message: Message, choices: Iterable[Choice]) -> Question:
        """Return a question about this table, which knows its columns so that the user can give them roles."""
        return Question.about(self.kind, message, choices, [self.name(c) for c in self.header if c != HEADING])

    def choice(self, role: str, *columns: int, label: Message | str = "") -> Choice:
        """Return the answer that gives these columns a role. Its label is their titles, unless one is given."""
        named, given = tuple(map(self.name, columns)), [role]
        if role in roles.UNCERTAINTIES and self.is_compound(columns[0]):  # it goes on holding the estimate too
            given += [each for each in ("estimate", "index") if columns[0] in self.chosen.get(each, ())]
        return Choice(label or self.titles(columns), ReadOptions(columns=dict.fromkeys(given, named)))

    def row_choices(self, rows: Sequence[int], leave: Message, read: Message | None = None) -> list[Choice]:
        """Return the answer that leaves these rows out and, if `read` labels it, the one that reads them."""
        labels = tuple(dict.fromkeys(map(self.row_label, rows)))
        return [Choice(leave, ReadOptions(skip=labels)), *([Choice(read, ReadOptions(use=labels))] if read else [])]

    @cached_property
    def skipped(self) -> set[int]:
        """Return the rows that the user leaves out."""
        return self._rows_named(self.options.skip)

    @cached_property
    def confirmed(self) -> set[int]:
        """Return the doubted rows that the user has said to read."""
        return self._rows_named(self.options.use)

    def titles(self, columns: Iterable[int]) -> str:
        """Return the titles of several columns, as a list for a message."""
        return listed(map(self.title, columns))

    def title(self, column: int) -> str:
        """Return a column's heading, or its letter if it has none."""
        return self.heading(column) or self.letter(column)

    def heading(self, column: int) -> str:
        """Return the lines of a column's heading as one text."""
        return " ".join(self.header[column])

    def letter(self, column: int) -> str:
        """Return a column's letter in the user's sheet, or its row's number if the table was turned."""
        if column == HEADING:
            return ""
        return str(column + 1) if self.turned else column_letters(column)

    def name(self, column: int) -> str:
        """Return what an option calls a column by: its title, or its letter if that would not do."""
        title = self.title(column)
        return title if self._by_title[title] == [column] and "=" not in title else self.letter(column)

    def text(self, row: int, column: int) -> str:
        """Return a cell as text on one line."""
        return " ".join(cells.shown(self.rows[row][column]).split())

    def note(self, message: Message) -> None:
        """Add a warning to those that are shown with the result."""
        self.notes.append(message)

    def parse(self, cell: Cell, kind: cells.NumberKind) -> float:
        """Return a cell's number by this table's decimal mark, or ask which mark that is."""
        is_doubtful = kind == "count" and self.grid.separator == ";" and not self._decimal_mark
        if is_doubtful and re.fullmatch(r"\d{1,3},\d{3}", cells.without_footnotes(cells.shown(cell))):
            self.note(Message("Commas were read as setting thousands apart. If they are decimal marks, choose that."))
        try:
            return cells.parse_number(cell, kind, self._decimal_mark, self.options.decimal_mark is not None)
        except cells.EitherMark as doubt:
            marks = [Choice(Message("Point (1,234.5)"), ReadOptions(decimal_mark="."))]
            marks += [Choice(Message("Comma (1 234,5)"), ReadOptions(decimal_mark=","))]
            raise self.ask(doubt.message, marks) from None

    def is_blank(self, row: int, column: int) -> bool:
        """Return whether a cell is blank or struck out."""
        return cells.is_blank(self.rows[row][column]) or self.is_struck(row, column)

    def is_struck(self, row: int, column: int) -> bool:
        """Return whether a cell is struck out."""
        return (row % BESIDE, column + row // BESIDE) in self.grid.struck

    def number(self, row: int, column: int | None, kind: cells.NumberKind, scale: float = 1.0) -> float | None:
        """Return a cell's number times `scale`, or None if the cell is blank or there is no such column."""
        if column is None or self.is_blank(row, column):
            return None
        with self.at(row, column):
            if kind == "count" and (row, column) in self.copies:
                raise InputError("This number is merged across several rows. Give each its own.")
            return self.scaled(self.rows[row][column], kind, scale)

    def scaled(self, cell: Cell, kind: cells.NumberKind, scale: float) -> float:
        """Return a cell's number times `scale`, and refuse a percentage where animals are counted."""
        if kind == "count" and cells.is_percentage(cell):
            raise InputError("“{value}” is a percentage, not a number of animals.", value=cells.shown(cell))
        return scale * self.parse(cell, "index" if scale > 1 else kind)

    def numbers(self, column: int, rows: Iterable[int] | dict[int, int]) -> dict[int, float]:
        """Return a column's likely numbers in these rows, as evidence. A cell that cannot be read is passed over."""
        wanted, found = rows if isinstance(rows, dict) else set(rows), {}
        for row, cell in self.filled[column].items():
            if row in wanted and not self.is_struck(row, column) and (value := cells.likely_number(cell)) is not None:
                found[row] = value
        return found

    def scale(self, column: int) -> float:
        """Return the animals per unit of a column, such as 1,000 if its heading says thousands."""
        if roles.is_weight(self.heading(column)):
            raise InputError(
                "{file}, column {column}: this is a weight. Numbers of animals are needed.",
                file=self.grid.name,
                column=self.title(column),
            )
        in_heading, in_title = roles.unit_scale(self.heading(column)), _UNIT_IN_TITLE.search(self.caption)
        if (in_heading != 1 or in_title) and self._is_abbreviated(column):
            title = self.title(column)
            self.note(
                Message("Column {column} shows thousands, but holds the full numbers. Those were read.", column=title)
            )
        elif in_heading != 1:
            values = {"column": self.title(column), "scale": in_heading}
            self.note(Message("Column {column} was multiplied by {scale}, as its header says.", **values))
            return in_heading
        elif in_title:
            values = {"column": self.title(column), "scale": roles.unit_scale(in_title[0])}
            self.note(Message("Column {column} was multiplied by {scale}, as the table's title says.", **values))
            return roles.unit_scale(in_title[0])
        elif roles.unit_scale(self.caption.replace("000", "")) != 1:
            self.note(Message("The title speaks of thousands or millions, but no column does. None was multiplied."))
        return 1.0

    def _is_abbreviated(self, column: int) -> bool:
        kinds = {isinstance(cell, Abbreviated) for cell in self.filled[column].values() if cells.looks_numeric(cell)}
        if len(kinds) > 1:
            raise InputError(
                "{file}, column {column}: only some cells are formatted to show thousands. Give them all one format.",
                file=self.grid.name,
                column=self.title(column),
            )
        return kinds == {True}

    def row_label(self, row: int) -> str:
        """Return a row's number in the user's sheet, or its column's letter if the table was turned."""
        return column_letters(row) if self.turned else str(row % BESIDE + 1)

    def place(self, row: int, column: int) -> Message:
        """Return where a cell stands in the user's file, for a message."""
        across, down = self.title(column), self.row_label(row)
        if self.turned:
            across, down = down, across
        return Message("{file}, row {row}, column {column}", file=self.grid.name, row=down, column=across)

    @contextmanager
    def at(self, row: int, column: int) -> Iterator[None]:
        """Put the place in front of any message raised inside."""
        try:
            yield
        except InputError as error:
            error.message = Message("{place}: {problem}", place=self.place(row, column), problem=error.message)
            raise

    def require_regular(self, row: int) -> None:
        """Refuse a row with more cells than the header, as when an unquoted 12,485 spills into the next column."""
        if self.rows[row].keys() - self.header.keys():
            raise InputError(
                "{file}, row {row}: more cells than the header has columns. A number with a comma needs quotes around it.",
                file=self.grid.name,
                row=self.row_label(row),
            )

    def column_named(self, name: str) -> int:
        """Return the column that an option names, by its heading, by one line of that, or by its letter."""
        plain = roles.simplified(name)
        for matches in (
            self._by_title.get(name),
            [c for c in self.header if plain and roles.simplified(self.title(c)) == plain],
            [c for c, lines in self.header.items() if plain and plain in map(roles.simplified, lines)],
            [c for c in self.header if self.letter(c) == name.upper()],
        ):
            if matches and len(matches) > 1:
                raise InputError(
                    "{file} has several columns named {name}. Give the letter of one: {letters}.",
                    file=self.grid.name,
                    name=name,
                    letters=listed(map(self.letter, matches)),
                )
            if matches:
                return matches[0]
        raise Unmatched(
            "{file} has no column {name}. It has: {columns}.",
            file=self.grid.name,
            name=name,
            columns=self.titles(self.header),
        )

    @cached_property
    def _by_title(self) -> dict[str, list[int]]:
        found = defaultdict(list)
        for column in self.header:
            found[self.title(column)].append(column)
        return dict(found)

    @cached_property
    def _decimal_mark(self) -> str | None:
        numeric = [column for column, role in self.detected.items() if role not in ("note", "year", "name", "stock")]
        seen = cells.decimal_mark(cell for column in numeric for cell in self.filled[column].values())
        # Where commas divide the columns, a point is no separator of thousands.
        return self.options.decimal_mark or seen or (cells.POINT_IF_SEEN if self.grid.separator == "," else None)

    def _detect(self, column: int) -> str | None:
        """Return the role that a column's heading names, unless its cells show that it cannot be so."""
        lines, heading, filled = self.header[column], self.heading(column), self.filled[column].values()
        role = roles.role_of(heading) or next(filter(None, map(roles.role_of, lines)), None)
        if len(lines) > 1 and (end := _END_OF_RANGE.fullmatch(lines[-1])):
            return end.lastgroup
        if role == "catch" and roles.simplified(heading).endswith(" season") and len(heading.split()) == 2:
            return "season"
        if self.kind == "catches" and self._is_share_of_catch(column, role):
            return "share"
        if self.kind == "surveys" and role == "not_catch" and roles.is_mean(heading):
            role = roles.role_of(roles.without_mean(heading))
        if role in roles.UNCERTAINTIES and self.is_compound(column):  # "Abundance (CV)", above "12,485 (0.26)"
            before_bracket = re.match(r"([^(±[]+)[(±[]", heading)
            return roles.role_of(before_bracket[1]) if before_bracket else None
        if role in ("catch", "estimate") and not any(re.search(r"\d", str(cell)) for cell in filled):
            label = roles.role_of(roles.simplified(heading).split()[-1])  # "Landing site", "Estimate source"
            return label if label in (*roles.LABELS[1:], "replicate") else role
        if role == "used" and not roles.are_flags(cells.shown(cell) for cell in filled if not cells.is_blank(cell)):
            return None
        numbers = [number for cell in filled if (number := cells.likely_number(cell)) is not None]
        if role == "stock" and self.kind != "catches" and any(number > LARGEST_CODE for number in numbers):
            return None
        if role in _PLACE_LIKE_ROLES and 2 * len(numbers) > len(filled):
            if names.is_part(heading):  # Lower Bay is no lower end, and Zone 2 heads catches and not names
                return None
            if role in ("area", "stratum") and any(number % 1 or number > LARGEST_CODE for number in numbers):
                return "not_catch"  # square kilometres
        return role

    def _is_share_of_catch(self, column: int, role: str | None) -> bool:
        heading = self.heading(column)
        if role in ("year", "cv", "se", "log_se", "variance") or not self.holds_shares(column):
            return False
        is_in_thousands = roles.unit_scale(heading) != 1 or _UNIT_IN_TITLE.search(self.caption)
        is_plain_catch = role == "catch" and not names.qualifiers(heading)
        return roles.is_share(heading) or not (is_in_thousands or is_plain_catch)

    def _is_struck(self, column: int) -> bool:
        if not self.grid.struck:
            return False
        struck = [self.is_struck(row, column) for row, cell in self.filled[column].items() if cells.looks_numeric(cell)]
        is_title_struck = any((row, column) in self.grid.struck for row, role in self.frame.items() if role == "header")
        return (is_title_struck and not self.turned) or (bool(struck) and all(struck))

    def _rows_named(self, labels: Sequence[str]) -> set[int]:
        wanted = {label.strip().upper() for label in labels}
        found = {row for row in self.rows if self.row_label(row) in wanted} if wanted else set()
        if absent := wanted - set(map(self.row_label, found)):
            raise Unmatched("{file} has no row {row} in its table.", file=self.grid.name, row=min(absent))
        return found
