"""Workbooks of Excel 97 to 2003, through xlrd."""

import io
from itertools import pairwise
from typing import Any

import xlrd

from marmam_core.tables.formats.workbook import Font, Workbook, formatted_number

SUPERSCRIPT = 1


def read(content: bytes, book: Workbook) -> None:
    """Put the visible sheets of an .xls file into `book`."""
    loaded = xlrd.open_workbook(
        file_contents=content, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
    )
    for index in range(loaded.nsheets):
        if not (sheet := loaded.sheet_by_index(index)).visibility:
            _read_sheet(loaded, sheet, book)
        loaded.unload_sheet(index)


def _read_sheet(loaded: Any, sheet: Any, book: Workbook) -> None:
    def font_of(font_index: int) -> Font:
        font = loaded.font_list[font_index]
        return Font(font.escapement == SUPERSCRIPT, bool(font.struck_out))

    made = book.add_sheet(sheet.name)
    for row in range(sheet.nrows):
        for column, kind in enumerate(sheet.row_types(row)):
            if kind in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                continue
            value, style = sheet.cell_value(row, column), loaded.xf_list[sheet.cell_xf_index(row, column)]
            if kind == xlrd.XL_CELL_TEXT:
                starts = [(0, style.font_index), *sheet.rich_text_runlist_map.get((row, column), ()), (len(value), 0)]
                book.put_text(row, column, [(value[a:b], font_of(font)) for (a, font), (b, _) in pairwise(starts)])
                continue
            if kind == xlrd.XL_CELL_DATE:
                value = xlrd.xldate_as_datetime(value, loaded.datemode).isoformat()[:10]
            elif kind == xlrd.XL_CELL_BOOLEAN:
                value = str(bool(value))
            elif kind == xlrd.XL_CELL_ERROR:
                value = xlrd.error_text_from_code.get(value, "#VALUE!")
            else:
                value = formatted_number(value, loaded.format_map[style.format_key].format_str or "")
            book.put(row, column, value, font_of(style.font_index))
    for top, bottom, left, right in sheet.merged_cells:
        book.merge(range(top, bottom), range(left, right))
    made.hidden_rows |= {row for row, info in sheet.rowinfo_map.items() if info.hidden}
    made.hidden_columns |= {column for column, info in sheet.colinfo_map.items() if info.hidden}
