"""A user's file as sheets of filled cells, whatever its format."""

from collections import defaultdict
from collections.abc import Container
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple, Self

from marmam_core.files import read_file, require_small
from marmam_core.messages import InputError

MAX_ROWS = 50_000
MAX_COLUMNS = 1_100
MAX_CELLS = 1_000_000
MAX_SHEETS = 100
KEPT_FILES = 4

# A spreadsheet's own numbers stay numbers: only text can be ambiguous.
Cell = str | float


class Unsaved(str):
    """A formula whose result the workbook does not hold."""


class Merge(NamedTuple):
    """Its first cell holds the value."""

    rows: range
    columns: range


@dataclass(frozen=True, eq=False)
class Grid:
    """`cells` is [row][column], counted from 0 and in order. It holds trimmed cells, and no empty ones."""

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
        return f"{self.file} [{self.sheet}]" if self.sheet else self.file

    def turned(self, rows: Container[int]) -> Self:
        """Some rows, as columns."""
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


@dataclass(frozen=True)
class Source:
    """A file's name and content, from disk, an upload or the clipboard."""

    name: str
    content: bytes

    @classmethod
    def from_path(cls, path: Path | str) -> "Source":
        return cls(Path(path).name, read_file(Path(path)))

    @classmethod
    def of(cls, source: "Source | Path | str") -> "Source":
        return source if isinstance(source, Source) else cls.from_path(source)

    def grids(self) -> list[Grid]:
        """One for a text file; one for each visible sheet of a workbook that is not empty."""
        require_small(self.content, self.name)
        if not (filled := [grid for grid in _parsed(self) if grid.cells]):
            raise InputError("{file} is empty.", file=self.name)
        return filled


@lru_cache(maxsize=KEPT_FILES)
def _parsed(source: Source) -> list[Grid]:
    from marmam_core.tables.formats import text, workbook  # they build on this module

    is_workbook = source.content.startswith((workbook.ZIP, workbook.OLD_EXCEL))
    return workbook.sheets(source.name, source.content) if is_workbook else [text.grid(source.name, source.content)]


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def require_size(name: str, rows: int, columns: int, cells: int) -> None:
    if rows > MAX_ROWS or columns > MAX_COLUMNS or cells > MAX_CELLS:
        raise InputError(
            "{file} is beyond the limit of {rows} rows, {columns} columns or {cells} cells.",
            file=name,
            rows=float(MAX_ROWS),
            columns=float(MAX_COLUMNS),
            cells=float(MAX_CELLS),
        )
