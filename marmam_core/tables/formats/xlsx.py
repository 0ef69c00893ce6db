"""Excel workbooks (Office Open XML, ECMA-376). Tags are matched in any namespace, so the Strict kind is read too.

No library's public interface gives hidden rows, merged cells and raised digits without building every empty cell.
"""

import datetime
import posixpath
from collections.abc import Iterator
from typing import Any, NamedTuple
from zipfile import ZipFile

from lxml import etree
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel
from openpyxl.utils.escape import unescape

from marmam_core.tables.formats.workbook import Font, Workbook, formatted_number, parse_xml, within_limit
from marmam_core.tables.grid import Cell, Unsaved

TRUE = ("1", "true")
# A run of text with no font of its own has its cell's.
RichText = list[tuple[str, Font | None]]


class CellStyle(NamedTuple):
    """What a cell's style says that bears on its value."""

    font: Font = Font()
    number_format: str = ""
    is_date: bool = False


def read(archive: ZipFile, book: Workbook) -> None:
    """Put the visible sheets of an .xlsx or .xlsm file into `book`."""
    main = _linked_parts(archive, "")["officeDocument"]
    parts, settings = _linked_parts(archive, main), parse_xml(archive.read(main))
    reader = _SheetReader(archive, parts, settings, book)
    for sheet in settings.iterfind("{*}sheets/{*}sheet"):
        if sheet.get("state", "visible") == "visible":
            link = next(value for name, value in sheet.items() if name.endswith("}id"))
            reader.read(sheet.get("name"), parts[link])


class _SheetReader:
    def __init__(self, archive: ZipFile, parts: dict[str, str], settings: Any, book: Workbook) -> None:
        self.archive, self.book = archive, book
        self.styles = _styles(parse_xml(archive.read(parts["styles"]))) if "styles" in parts else {}
        strings = _stream(archive, parts["sharedStrings"], "si") if "sharedStrings" in parts else ()
        self.strings = [_rich_text(each) for each in strings]
        self.epoch = MAC_EPOCH if _attribute(settings, "workbookPr", "date1904") in TRUE else WINDOWS_EPOCH
        self.awaits_calculation = _attribute(settings, "calcPr", "fullCalcOnLoad") in TRUE

    def read(self, name: str, path: str) -> None:
        sheet, row = self.book.add_sheet(name), -1
        formulas: dict[tuple[int, int], Unsaved] = {}
        for element in _stream(self.archive, path, "row", "col", "mergeCell"):
            match etree.QName(element).localname:
                case "row":
                    row = int(element.get("r", row + 2)) - 1
                    formulas |= self._read_row(row, element)
                    if _is_hidden(element, "ht"):
                        sheet.hidden_rows.add(row)
                case "col" if _is_hidden(element, "width"):
                    sheet.hidden_columns.update(
                        within_limit(range(int(element.get("min")) - 1, int(element.get("max"))))
                    )
                case "mergeCell":
                    left, top, right, bottom = (each or 1 for each in range_boundaries(element.get("ref")))
                    self.book.merge(range(top - 1, bottom), range(left - 1, right))
        # Some programs write 0 in place of every result.
        results = [sheet.cells[row][column] for row, column in formulas]
        if self.awaits_calculation and all(each in (0, "0%") or isinstance(each, Unsaved) for each in results):
            for (row, column), formula in formulas.items():
                sheet.cells[row][column] = formula

    def _read_row(self, row: int, element: Any) -> dict[tuple[int, int], Unsaved]:
        """Store the row's cells, and return its formulas that give numbers."""
        column, formulas = -1, {}
        for cell in element.iterchildren("{*}c"):
            place = cell.get("r")
            column = column_index_from_string(place.rstrip("0123456789")) - 1 if place else column + 1
            if len(cell) == 0:
                continue
            kind, style = cell.get("t", "n"), self.styles.get(int(cell.get("s", 0)), CellStyle())
            value, formula = cell.findtext("{*}v"), cell.findtext("{*}f")
            if kind == "n" and formula is not None:
                formulas[row, column] = Unsaved(f"={formula or '…'}")
            if kind == "inlineStr" or (kind == "s" and value):
                runs = self.strings[int(value)] if kind == "s" else _rich_text(cell.find("{*}is"))
                self.book.put_text(row, column, [(text, font or style.font) for text, font in runs])
            elif value:
                self.book.put(row, column, self._value(kind, value, style), style.font)
            elif (row, column) in formulas:
                self.book.put(row, column, formulas[row, column], style.font)
        return formulas

    def _value(self, kind: str, value: str, style: CellStyle) -> Cell:
        if kind == "b":
            return str(value in TRUE)
        if kind == "d":
            return value[:10]
        if kind != "n":  # an error such as #N/A, or a formula's text
            return unescape(value).strip()
        if not style.is_date:
            return formatted_number(float(value), style.number_format)
        try:
            moment = from_excel(float(value), self.epoch)
        except (OverflowError, ValueError):
            return "#VALUE!"
        return str(moment.date() if isinstance(moment, datetime.datetime) else moment)


def _linked_parts(archive: ZipFile, part: str) -> dict[str, str]:
    """Return the paths that a part of the file links to, both by the link's id and by its type."""
    folder, name = posixpath.split(part)
    paths = {}
    for link in parse_xml(archive.read(posixpath.join(folder, "_rels", f"{name}.rels"))):
        path = posixpath.normpath(posixpath.join(folder, link.get("Target"))).lstrip("/")
        paths[link.get("Id")] = paths[posixpath.basename(link.get("Type"))] = path
    return paths


def _stream(archive: ZipFile, path: str, *tags: str) -> Iterator[Any]:
    """Yield these elements one at a time, so that a large sheet is never in memory whole."""
    with archive.open(path) as file:
        for _event, element in etree.iterparse(file, tag=[f"{{*}}{tag}" for tag in tags], resolve_entities=False):
            yield element
            element.clear()


def _styles(root: Any) -> dict[int, CellStyle]:
    fonts = dict(enumerate(map(_font, root.iterfind("{*}fonts/{*}font"))))
    custom = {int(each.get("numFmtId")): each.get("formatCode") for each in root.iterfind("{*}numFmts/{*}numFmt")}
    styles = {}
    for index, style in enumerate(root.iterfind("{*}cellXfs/{*}xf")):
        format_id = int(style.get("numFmtId", 0))
        code = custom.get(format_id) or BUILTIN_FORMATS.get(format_id, "")
        styles[index] = CellStyle(fonts.get(int(style.get("fontId", 0)), Font()), code, is_date_format(code))
    return styles


def _rich_text(element: Any) -> RichText:
    runs: RichText = []
    for child in () if element is None else element.iterchildren("{*}t", "{*}r"):
        font = child.find("{*}rPr")
        text = child.findtext("{*}t", "") if len(child) else child.text or ""
        runs.append((unescape(text), None if font is None else _font(font)))
    return runs


def _font(element: Any) -> Font:
    strike = element.find("{*}strike")
    is_struck = strike is not None and strike.get("val", "1") in TRUE
    return Font(_attribute(element, "vertAlign", "val") == "superscript", is_struck)


def _attribute(parent: Any, tag: str, name: str) -> str | None:
    child = parent.find(f"{{*}}{tag}")
    return None if child is None else child.get(name)


def _is_hidden(element: Any, size: str) -> bool:
    return element.get("hidden") in TRUE or float(element.get(size, 1)) == 0
