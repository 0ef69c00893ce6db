"""A user's file as sheets of filled cells, whatever its format."""

from collections import defaultdict
from collections.abc import Container
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from marmam_core.messages import InputError

MAX_ROWS = 50_000
MAX_COLUMNS = 1_100
MAX_CELLS = 1_000_000
MAX_SHEETS = 100

# A spreadsheet's own numbers stay numbers: only text can be ambiguous.
Cell = str | float


class Unsaved(str):
    """A formula whose result the workbook does not hold."""


class Abbreviated(float):
    """A number that its cell holds in full, but shows in thousands or millions."""


class Merge(NamedTuple):
    """Cells that are merged. The first holds the value."""

    rows: range
    columns: range


@dataclass(frozen=True, eq=False)
class SheetGrid:
    """One sheet. `cells` is [row][column], counted from 0 and in order. It holds trimmed cells, and no empty ones."""

    file: str
    cells: dict[int, dict[int, Cell]]
    sheet: str | None = None
    separator: str | None = None
    # In a text file: how many cells each row has, empty ones included.
    widths: tuple[int, ...] = ()
    merges: tuple[Merge, ...] = ()
    hidden_rows: Container[int] = frozenset()
    hidden_columns: Container[int] = frozenset()
    struck: frozenset[tuple[int, int]] = frozenset()

    @property
    def name(self) -> str:
        """Return what a message calls it: the file, and the sheet if it has a name."""
        return f"{self.file} [{self.sheet}]" if self.sheet else self.file

    def turned(self, rows: Container[int]) -> Self:
        """Return these rows as columns."""
        cells = defaultdict[int, dict[int, Cell]](dict)
        for number, row in self.cells.items():
            for column, cell in row.items() if number in rows else ():
                cells[column][number] = cell
        return replace(
            self,
            cells=dict(sorted(cells.items())),
            merges=tuple(Merge(each.columns, each.rows) for each in self.merges),
            hidden_rows=self.hidden_columns,
            hidden_columns=self.hidden_rows,
            struck=frozenset((column, row) for row, column in self.struck),
        )


def column_letters(column: int) -> str:
    """Return a column's letters as a spreadsheet shows them: A for 0, and AA for 26."""
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def require_size(name: str, rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    """Refuse a file that is beyond the limit of rows, columns or filled cells."""
    if rows > MAX_ROWS or columns > MAX_COLUMNS or cells > MAX_CELLS:
        raise InputError(
            "{file} is beyond the limit of {rows} rows, {columns} columns or {cells} cells.",
            file=name,
            rows=float(MAX_ROWS),
            columns=float(MAX_COLUMNS),
            cells=float(MAX_CELLS),
        )
