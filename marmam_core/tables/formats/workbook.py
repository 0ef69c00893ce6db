"""What the readers of workbooks share. Their time and memory follow the filled cells, wherever those lie."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from lxml import etree

from marmam_core.messages import InputError
from marmam_core.tables.grid import MAX_COLUMNS, MAX_ROWS, MAX_SHEETS, Abbreviated, Cell, Merge, SheetGrid, require_size

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class Font(NamedTuple):
    """What the font of a cell, or of a run of its text, says about its meaning."""

    is_raised: bool = False
    is_struck: bool = False


Runs = list[tuple[str, Font]]


@dataclass
class Worksheet:
    """One sheet while it is being filled. Its fields are those of `SheetGrid`."""

    name: str | None
    cells: defaultdict[int, dict[int, Cell]] = field(default_factory=lambda: defaultdict(dict))
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[tuple[int, int]] = field(default_factory=set)


class Workbook:
    """Collects a file's visible sheets, within the limits. Cells go to the sheet that was added last."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.sheets: list[Worksheet] = []
        self.cell_count = 0

    def add_sheet(self, name: str | None) -> Worksheet:
        """Start a new sheet, and return it."""
        if len(self.sheets) == MAX_SHEETS:
            raise InputError("{file} has more than the limit of {limit} sheets.", file=self.name, limit=MAX_SHEETS)
        self.sheets.append(Worksheet(name))
        return self.sheets[-1]

    def put(self, row: int, column: int, cell: Cell, font: Font) -> None:
        """Store one cell. A cell that is raised as a whole is a footnote's mark."""
        if cell == "":
            return
        self.cell_count += 1
        require_size(self.name, row + 1, column + 1, self.cell_count)
        self.sheets[-1].cells[row][column] = "*" if font.is_raised else cell
        if font.is_struck:
            self.sheets[-1].struck.add((row, column))

    def put_text(self, row: int, column: int, runs: Iterable[tuple[str, Font]]) -> None:
        """Store text as it shows: a raised digit stays a footnote's mark, and what is struck out of a cell is gone."""
        runs = list(runs)
        is_all_struck = all(font.is_struck for text, font in runs if text.strip())
        kept = [(text, font) for text, font in runs if is_all_struck or not font.is_struck]
        shown = "".join(_as_marks(text) if font.is_raised else text for text, font in kept)
        self.put(row, column, shown.strip(), Font(is_struck=is_all_struck))

    def merge(self, rows: range, columns: range) -> None:
        """Record that these cells are merged, if they are more than one."""
        merge = Merge(range(rows.start, min(rows.stop, MAX_ROWS)), within_limit(columns))
        if len(merge.rows) * len(merge.columns) > 1:
            self.sheets[-1].merges.append(merge)

    def grids(self) -> list[SheetGrid]:
        """Return the finished sheets."""
        return [
            SheetGrid(
                self.name,
                {row: dict(sorted(cells.items())) for row, cells in sorted(sheet.cells.items())},
                sheet.name,
                merges=tuple(sheet.merges),
                hidden_rows=sheet.hidden_rows,
                hidden_columns=sheet.hidden_columns,
                struck=frozenset(sheet.struck),
            )
            for sheet in self.sheets
        ]


def within_limit(columns: range) -> range:
    """Return the columns that can be read, of a range that may run to the sheet's far edge."""
    return range(max(columns.start, 0), min(columns.stop, MAX_COLUMNS))


def parse_xml(content: bytes) -> Any:
    """Return the root of an XML document. Entities stay unread, since they may name other files."""
    return etree.fromstring(content, etree.XMLParser(resolve_entities=False, remove_comments=True))


def percentage(share: float) -> str:
    """Return a fraction as a sheet shows it: 0.26 as 26%."""
    return f"{100 * share:.12g}%"


def formatted_number(value: float, number_format: str) -> Cell:
    """Return a number with what its Excel format adds to its meaning: a percent sign, or a display in thousands."""
    codes = re.sub(r'".*?"|\\.|\[.*?\]', "", number_format)
    if "%" in codes:
        return percentage(value)
    return Abbreviated(value) if re.search(r"[0#],+(?![0#?,])", codes) else value


def _as_marks(raised: str) -> str:
    return "".join(each.translate(_RAISED) if each.isdigit() else "*" for each in raised.strip())
