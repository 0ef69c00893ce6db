"""Finding the table in a grid, and reading its cells with their place at hand for any message."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from marmam_core.messages import InputError, Message
from marmam_core.tables import cells, roles
from marmam_core.tables.grid import Cell, Grid, Source

HEADER_SEARCH_ROWS = 60


@dataclass(frozen=True)
class ReadOptions:
    """The user's answers to what a file leaves open."""

    sheet: str | None = None
    # Role -> the headers (or column letters) that hold it. A role that is absent is detected.
    columns: Mapping[str, Sequence[str]] = field(default_factory=dict)
    decimal_mark: Literal[".", ","] | None = None
    # Keep only the rows of these areas.
    areas: Sequence[str] = ()
    # For catches that are blank or absent: zero, or the mean of the five nearest reported years.
    fill: Literal["zero", "mean"] | None = None


AUTOMATIC = ReadOptions()


@dataclass(frozen=True)
class Layout:
    """A header and the rows below it, by their number in the file. A table with years across is turned first."""

    grid: Grid
    header: list[str]
    rows: dict[int, list[Cell]]
    options: ReadOptions
    turned: bool = False

    @cached_property
    def detected_roles(self) -> list[str | None]:
        return [roles.role_of(title) for title in self.header]

    def chosen(self, role: str) -> list[int] | None:
        if role not in self.options.columns:
            return None
        return list(dict.fromkeys(self._column_named(name) for name in self.options.columns[role]))

    def columns(self, *wanted: str) -> list[int]:
        """The columns of some roles: those the user chose, else those whose header says so."""
        taken = {column for role in self.options.columns for column in self.chosen(role) or ()}
        detected = [
            column
            for column, role in enumerate(self.detected_roles)
            if role in wanted and role not in self.options.columns and column not in taken
        ]
        return sorted([*detected, *(column for role in wanted for column in self.chosen(role) or ())])

    def only(self, role: str) -> int | None:
        """The one column of a role. Among several, the one with the role's own name; otherwise ask."""
        found = self.columns(role)
        exact = [column for column in found if roles.simplified(self.header[column]) in (role, "annee")]
        if len(found) > 1 and len(exact) != 1:
            raise self.ambiguous(found)
        return next(iter(exact or found), None)

    def ambiguous(self, columns: Sequence[int]) -> InputError:
        return InputError(
            "{file}: these columns could hold the same thing: {columns}. Choose the one to use.",
            file=self.grid.name,
            columns=self.titles(columns),
        )

    def titles(self, columns: Sequence[int]) -> str:
        return ", ".join(self.title(column) for column in columns)

    def title(self, column: int) -> str:
        return self.header[column] or (str(column + 1) if self.turned else column_letters(column))

    def text(self, row: int, column: int) -> str:
        return " ".join(cells.shown(self.rows[row][column]).split())

    @cached_property
    def decimal_mark(self) -> str | None:
        numeric = [c for c, role in enumerate(self.detected_roles) if role not in ("note", "year", "name")]
        return self.options.decimal_mark or cells.decimal_mark(row[c] for row in self.rows.values() for c in numeric)

    def parse(self, cell: Cell, kind: cells.Kind) -> float:
        return cells.parse_number(cell, kind, self.decimal_mark, self.options.decimal_mark is not None)

    def number(self, row: int, column: int | None, kind: cells.Kind, scale: float = 1.0) -> float | None:
        """None if the cell is blank or there is no such column."""
        if column is None or cells.is_blank(cell := self.rows[row][column]):
            return None
        with self.at(row, column):
            if kind == "count" and cells.is_percentage(cell):
                raise InputError("“{value}” is a percentage, not a number of animals.", value=cells.shown(cell))
            return scale * self.parse(cell, "index" if scale > 1 else kind)

    def scale(self, column: int, notes: list[Message]) -> float:
        """Animals per unit of a column."""
        if roles.is_weight(self.header[column]):
            raise InputError(
                "{file}, column {column}: this is a weight. Numbers of animals are needed.",
                file=self.grid.name,
                column=self.title(column),
            )
        if (scale := roles.unit_scale(self.header[column])) != 1:
            notes.append(
                Message(
                    "Column {column} was multiplied by {scale}, as its header says.",
                    column=self.title(column),
                    scale=scale,
                )
            )
        return scale

    def row_label(self, row: int) -> str:
        return column_letters(row - 1) if self.turned else str(row)

    def place(self, row: int, column: int) -> Message:
        if self.turned:
            return Message(
                "{file}, row {row}, column {column}",
                file=self.grid.name,
                row=self.title(column),
                column=self.row_label(row),
            )
        return Message("{file}, row {row}, column {column}", file=self.grid.name, row=row, column=self.title(column))

    @contextmanager
    def at(self, row: int, column: int) -> Iterator[None]:
        """Put the place in front of any message raised inside."""
        try:
            yield
        except InputError as error:
            raise type(error)("{place}: {problem}", place=self.place(row, column), problem=error.message) from None

    def require_regular(self, row: int) -> None:
        """An unquoted 12,485 in a comma-separated file spills into the next column."""
        if (
            self.grid.separator
            and not self.turned
            and any(c != "" for c in self.grid.rows[row - 1][len(self.header) :])
        ):
            raise InputError(
                "{file}, row {row}: more cells than the header has columns. A number with a comma needs quotes around it.",
                file=self.grid.name,
                row=row,
            )

    def _column_named(self, name: str) -> int:
        everything = range(len(self.header))
        for matches in (
            [c for c in everything if self.title(c) == name],
            [c for c in everything if roles.simplified(self.title(c)) == roles.simplified(name)],
            [c for c in everything if column_letters(c) == name.upper()],
        ):
            if len(matches) > 1:
                raise InputError("{file} has two columns named {name}. Rename one.", file=self.grid.name, name=name)
            if matches:
                return matches[0]
        raise InputError(
            "{file} has no column {name}. It has: {columns}.",
            file=self.grid.name,
            name=name,
            columns=self.titles(everything),
        )


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def build_layout(
    grid: Grid, header: Sequence[Cell], first_row: int, options: ReadOptions, turned: bool = False
) -> Layout:
    """`first_row` counts from 0. Empty rows are dropped and short ones padded."""
    width = len(header) if grid.separator else max(map(len, grid.rows))
    rows = {
        number: [*row, *[""] * (width - len(row))]
        for number, row in enumerate(grid.rows[first_row:], first_row + 1)
        if any(cell != "" for cell in row)
    }
    titles = [" ".join((cell if isinstance(cell, str) else cells.shown(cell)).split())[:200] for cell in header]
    return Layout(grid, titles + [""] * (width - len(titles)), rows, options, turned)


def choose_sheet(source: Source, options: ReadOptions, suits: Callable[[Grid], bool]) -> Grid:
    """The chosen sheet, the only one, or the only one that `suits`."""
    grids = source.grids()
    if grids[0].sheet is None:
        return grids[0]
    if options.sheet is not None:
        found = [grid for grid in grids if str(grid.sheet).casefold() == options.sheet.casefold()]
    else:
        found = grids if len(grids) == 1 else [grid for grid in grids if suits(grid)]
    if len(found) != 1:
        sheets = ", ".join(str(grid.sheet) for grid in grids)
        raise InputError("{file}: choose one of its sheets: {sheets}.", file=source.name, sheets=sheets)
    return found[0]
