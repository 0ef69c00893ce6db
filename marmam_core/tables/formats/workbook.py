"""What the readers of workbooks share. Their time and memory follow the filled cells, wherever those lie."""

import warnings
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from importlib import import_module
from typing import NamedTuple

from marmam_core.files import open_archive
from marmam_core.messages import InputError
from marmam_core.tables.grid import MAX_COLUMNS, MAX_ROWS, MAX_SHEETS, Cell, Grid, Merge, require_size

ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class Look(NamedTuple):
    """Of a cell, or of a run of its text."""

    is_raised: bool = False
    is_struck: bool = False


@dataclass
class Sheet:
    name: str
    cells: defaultdict[int, dict[int, Cell]] = field(default_factory=lambda: defaultdict(dict))
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[tuple[int, int]] = field(default_factory=set)


class Book:
    """Collects the visible sheets, within the limits."""

    def __init__(self, name: str) -> None:
        self.name, self.sheets, self.count = name, list[Sheet](), 0

    def add_sheet(self, name: str) -> Sheet:
        if len(self.sheets) == MAX_SHEETS:
            raise InputError("{file} has more than the limit of {limit} sheets.", file=self.name, limit=MAX_SHEETS)
        self.sheets.append(Sheet(name))
        return self.sheets[-1]

    def put(self, row: int, column: int, cell: Cell, look: Look) -> None:
        if cell == "":
            return
        self.count += 1
        require_size(self.name, row + 1, column + 1, self.count)
        self.sheets[-1].cells[row][column] = "*" if look.is_raised else cell
        if look.is_struck:
            self.sheets[-1].struck.add((row, column))

    def put_text(self, row: int, column: int, runs: Iterable[tuple[str, Look]]) -> None:
        """A raised digit stays a footnote's mark, and what is struck out of a cell is gone."""
        filled = [(text, look) for text, look in runs if text]
        is_struck = all(look.is_struck for text, look in filled if text.strip())
        shown = "".join(
            "".join(each.translate(_RAISED) if each.isdigit() else "*" for each in text.strip())
            if look.is_raised
            else text
            for text, look in filled
            if is_struck or not look.is_struck
        )
        self.put(row, column, shown.strip(), Look(is_struck=is_struck))

    def merge(self, rows: range, columns: range) -> None:
        self.sheets[-1].merges.append(
            Merge(range(rows.start, min(rows.stop, MAX_ROWS)), range(columns.start, min(columns.stop, MAX_COLUMNS)))
        )


def percentage(share: float) -> str:
    return f"{100 * share:.12g}%"


def sheets(name: str, content: bytes) -> list[Grid]:
    book = Book(name)
    try:
        kind = "xls"
        if content.startswith(ZIP):
            with open_archive(content, name) as archive:
                kind = "ods" if "content.xml" in archive.namelist() else "xlsx"
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which do not matter here
            import_module(f"{__package__}.{kind}").read(content, book)  # each library is slow to import
    except InputError:
        raise
    except Exception:  # the libraries let through whatever their own parsers raise
        raise InputError(
            "{file} is damaged, has a password, or is not a workbook. Save it as .xlsx or CSV.", file=name
        ) from None
    return [
        Grid(
            name,
            {row: dict(sorted(cells.items())) for row, cells in sorted(sheet.cells.items())},
            sheet.name,
            merges=tuple(sheet.merges),
            hidden_rows=sheet.hidden_rows,
            hidden_columns=sheet.hidden_columns,
            struck=frozenset(sheet.struck),
        )
        for sheet in book.sheets
    ]
