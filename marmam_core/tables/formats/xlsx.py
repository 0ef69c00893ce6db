"""Excel workbooks, through openpyxl's parser of sheets.

Its public modes would not do: one fills in every empty cell of a row and skips merged and hidden ones, and the other
makes an object for each cell of a merged range, however large.
"""

import datetime
import io
import re
import zipfile
from functools import cache, partial
from typing import Any

import openpyxl
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.cell.rich_text import CellRichText
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from marmam_core.tables.formats.workbook import Book, Look, percentage
from marmam_core.tables.grid import MAX_COLUMNS, Unsaved


class _Parser(WorkSheetParser):
    def parse_cell(self, element: Any) -> Any:
        formula = element.find(FORMULA_TAG)
        # A formula that gives text may give none.
        text = None if formula is None or element.get("t") == "str" else f"={formula.text or '…'}"
        return super().parse_cell(element) | {"formula": text}


def read(content: bytes, book: Book) -> None:
    loaded: Any = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, rich_text=True)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        settings = b"".join(archive.read(each) for each in archive.namelist() if each.endswith("/workbook.xml"))
    awaits_calculation = bool(re.search(rb'fullCalcOnLoad="(1|true)"', settings))
    for sheet in loaded.worksheets:
        if sheet.sheet_state == "visible":
            with sheet._get_source() as source:
                parser = _Parser(source, sheet._shared_strings, True, loaded.epoch, loaded._date_formats, set(), True)
                _read_sheet(sheet, parser, book, awaits_calculation)


def _read_sheet(sheet: Any, parser: Any, book: Book, awaits_calculation: bool) -> None:
    made, style_of = book.add_sheet(sheet.title), cache(partial(_style, sheet))
    zeros, has_results = [], False
    for _number, cells in parser.parse():
        for cell in cells:
            value, at = cell["value"], (cell["row"] - 1, cell["column"] - 1)
            if value is None and not cell["formula"]:
                continue
            look, is_percentage = style_of(cell["style_id"] or 0)
            if cell["formula"] and value == 0:
                zeros.append((at, cell["formula"]))
            has_results |= bool(cell["formula"] and value)
            if value is None:
                book.put(*at, Unsaved(cell["formula"]), look)
            elif isinstance(value, CellRichText):
                book.put_text(*at, [(str(run), _look(run.font) if hasattr(run, "font") else look) for run in value])
            elif isinstance(value, datetime.date):
                book.put(*at, value.isoformat()[:10], look)
            elif isinstance(value, int | float) and not isinstance(value, bool):
                book.put(*at, percentage(value) if is_percentage else float(value), look)
            else:
                book.put_text(*at, [(str(value), look)])
    if awaits_calculation and not has_results:  # some programs write 0 in place of every result
        for (row, column), formula in zeros:
            made.cells[row][column] = Unsaved(formula)
    for each in parser.merged_cells.mergeCell if parser.merged_cells else ():
        book.merge(range(each.min_row - 1, each.max_row), range(each.min_col - 1, each.max_col))
    made.hidden_rows |= {int(number) - 1 for number, row in parser.row_dimensions.items() if _is_hidden(row, "ht")}
    for columns in parser.column_dimensions.values():
        if _is_hidden(columns, "width"):
            made.hidden_columns.update(range(max(int(columns["min"]) - 1, 0), min(int(columns["max"]), MAX_COLUMNS)))


def _style(sheet: Any, style_id: int) -> tuple[Look, bool]:
    """With whether it shows a percentage."""
    cell = ReadOnlyCell(sheet, 1, 1, None, style_id=style_id)
    return _look(cell.font), "%" in re.sub(r'".*?"|\\.', "", cell.number_format or "")


def _look(font: Any) -> Look:
    return Look(font.vertAlign == "superscript", bool(font.strike))


def _is_hidden(attributes: dict[str, str], size: str) -> bool:
    return attributes.get("hidden") in ("1", "true") or float(attributes.get(size, 1)) == 0
