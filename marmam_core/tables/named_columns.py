"""Reading a table whose columns are known by name, in any format that `tables` parses. Nothing is guessed."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from marmam_core.messages import InputError, Message
from marmam_core.tables import cells
from marmam_core.tables.cells import NumberKind
from marmam_core.tables.grid import Cell, SheetGrid
from marmam_core.tables.roles import simplified
from marmam_core.tables.source import Source
from marmam_core.tables.years import parse_year

T = TypeVar("T")
HEADER_SEARCH_ROWS = 60
TOTALS = ("total", "totals", "totaux", "sum", "somme", "mean", "average", "moyenne")
# A unit that changes no figure. Any other, such as thousands, leaves the column unrecognised.
_UNIT = re.compile(r"[(\[]\s*(?:[°º]?\s*C|animals|animaux|n)\s*[)\]]\s*$", re.I)


@dataclass(frozen=True)
class Line:
    """One row: its filled cells by column, all the columns that the table has, and its decimal mark."""

    cells: Mapping[str, Cell]
    columns: Collection[str]
    mark: str | None

    def text(self, column: str) -> str:
        """Return a column's cell as text on one line."""
        return " ".join(cells.shown(self._cell(column)).split())

    def year(self, column: str = "year") -> int:
        """Return a column's cell as a year."""
        if (year := parse_year(self._cell(column))) is None:
            raise InputError("“{value}” is not a year.", value=self.text(column))
        return year

    def number(self, column: str, kind: NumberKind = "count") -> float:
        """Return a column's cell as a number, and refuse a percentage."""
        cell, text = self._cell(column), self.text(column)
        if cells.is_percentage(cell):
            raise InputError("The column {column} takes no percentage, such as “{value}”.", column=column, value=text)
        try:
            return cells.parse_number(cell, kind, self.mark)
        except cells.EitherMark:
            raise InputError("“{value}” can be read in two ways. Write it without the separator.", value=text) from None

    def _cell(self, column: str) -> Cell:
        if column not in self.cells:
            raise InputError("The column {column} is empty.", column=column)
        return self.cells[column]


def read_lines(
    source: Source, headings: Mapping[str, Sequence[str]], needed: Sequence[str], read: Callable[[Line], T | None]
) -> list[T]:
    """Return what `read` makes of each row, leaving out totals and the rows for which it returns None.

    `headings` has each column's name, and the other names that it may go by. A refusal names its row.
    """
    grid, header, columns = _find_table(source, headings, needed)
    body = {number: row for number, row in grid.cells.items() if number > header and row != grid.cells[header]}
    mark = cells.decimal_mark(row[column] for row in body.values() for column in columns.values() if column in row)
    found = []
    for number, row in body.items():
        filled = {field: row[at] for field, at in columns.items() if not cells.is_blank(row.get(at, ""))}
        labels = (cell for cell in (next(iter(row.values())), *filled.values()) if isinstance(cell, str))
        if not filled or any(simplified(each) in TOTALS for each in labels):
            continue
        try:
            _require_whole(grid, header, number)
            if (made := read(Line(filled, columns.keys(), mark))) is not None:
                _require_visible(grid, number, columns)
                found.append(made)
        except InputError as problem:
            located = Message("{file}, row {row}: {problem}", file=grid.name, row=number + 1, problem=problem.message)
            raise problem.of(located) from None
    return found


def _find_table(
    source: Source, known: Mapping[str, Sequence[str]], needed: Sequence[str]
) -> tuple[SheetGrid, int, dict[str, int]]:
    """Return the sheet, the row of its header, and each field's column."""
    fields = {simplified(word): field for field, others in known.items() for word in (field, *others)}
    tables, lacking = [], list(needed)
    for grid in source.grids():
        for number in list(grid.cells)[:HEADER_SEARCH_ROWS]:
            headings = {at: simplified(_UNIT.sub("", cells.shown(cell))) for at, cell in grid.cells[number].items()}
            found = [(fields[heading], at) for at, heading in headings.items() if heading in fields]
            missing = [field for field in needed if field not in dict(found)]
            lacking = min(lacking, missing, key=len)
            if not missing:
                if len(dict(found)) < len(found):
                    raise InputError("{file} has two columns for the same thing. Keep one.", file=grid.name)
                tables.append((grid, number, dict(found)))
                break
    if not tables:
        raise InputError(
            "{file} has no column named {missing}. It needs these, as in the template: {needed}.",
            file=source.name,
            missing=", ".join(lacking),
            needed=", ".join(needed),
        )
    if len(tables) > 1:
        raise InputError("{file} has this table on several sheets. Keep one.", file=source.name)
    return tables[0]


def _require_whole(grid: SheetGrid, header: int, number: int) -> None:
    if grid.separator and max(grid.cells[number]) >= grid.widths[header]:
        raise InputError("It has more cells than the header. A comma in a number may have split it.")


def _require_visible(grid: SheetGrid, number: int, columns: dict[str, int]) -> None:
    if number in grid.hidden_rows or any((number, column) in grid.struck for column in columns.values()):
        raise InputError("It is hidden or struck out. Restore it or delete it.")
