"""OpenDocument spreadsheets, zipped (.ods) or flat (.fods). One element may stand for a million empty rows."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from marmam_core.tables.cells import is_error
from marmam_core.tables.formats.workbook import Font, Runs, Workbook, parse_xml, percentage, within_limit
from marmam_core.tables.grid import Abbreviated, Cell, Unsaved

OFFICE, TABLE, TEXT, STYLE, NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "datastyle")
)
Fonts = Mapping[str | None, Font]


def read(documents: Sequence[bytes], book: Workbook) -> None:
    """Put the visible sheets into `book`. `documents` are the XML of the styles and then the content, or one of both."""
    roots = [parse_xml(each) for each in documents]
    fonts: dict[str | None, Font] = {}
    # Names of styles: those that hide a sheet, and those that show a number in thousands.
    hiding, abbreviating = set[str](), set[str | None]()
    for root in roots:
        for number in root.iterfind(f".//{NUMBER}number[@{NUMBER}display-factor]"):
            abbreviating.add(number.getparent().get(f"{STYLE}name"))
        for style in root.iter(f"{STYLE}style"):
            name, parent = style.get(f"{STYLE}name"), style.get(f"{STYLE}parent-style-name")
            fonts[name] = _font(style.find(f"{STYLE}text-properties"), fonts.get(parent, Font()))
            if style.get(f"{STYLE}data-style-name", parent) in abbreviating:
                abbreviating.add(name)
            if style.find(f"{STYLE}table-properties[@{TABLE}display='false']") is not None:
                hiding.add(name)
    for table in roots[-1].iterfind(f"{OFFICE}body/*/{TABLE}table"):
        if table.get(f"{TABLE}style-name") not in hiding:
            _read_sheet(table, fonts, abbreviating, book)


def _read_sheet(table: Any, fonts: Fonts, abbreviating: set[str | None], book: Workbook) -> None:
    sheet, column_styles = book.add_sheet(table.get(f"{TABLE}name")), dict[int, str | None]()
    for columns, element in _repeated(table.iter(f"{TABLE}table-column"), "columns"):
        column_styles |= dict.fromkeys(within_limit(columns), element.get(f"{TABLE}default-cell-style-name"))
        if _is_hidden(element):
            sheet.hidden_columns.update(within_limit(columns))
    for rows, row in _repeated(table.iter(f"{TABLE}table-row"), "rows"):
        for columns, cell in _repeated(row.iterchildren(f"{TABLE}table-cell", f"{TABLE}covered-table-cell"), "columns"):
            style = cell.get(f"{TABLE}style-name") or column_styles.get(columns.start)
            font, runs = fonts.get(style, Font()), Runs()
            for line in cell.iterchildren(f"{TEXT}p"):
                runs += [*_runs(line, font, fonts), (" ", font)]
            shown = "".join(text for text, _font in runs).strip()
            # An error is saved with the value 0, which only its text tells from a true zero.
            value = None if is_error(shown) else _value(cell, style in abbreviating)
            if cell.tag != f"{TABLE}table-cell" or (value is None and not shown):
                continue
            for number in rows:
                for column in columns:
                    if value is None:
                        book.put_text(number, column, runs)
                    else:
                        book.put(number, column, value, font)
            if _is_hidden(row):
                sheet.hidden_rows.update(rows)
            down, across = _count(cell, "number-rows-spanned"), _count(cell, "number-columns-spanned")
            book.merge(range(rows.start, rows.start + down), range(columns.start, columns.start + across))


def _repeated(elements: Iterator[Any], kind: str) -> Iterator[tuple[range, Any]]:
    start = 0
    for element in elements:
        count = _count(element, f"number-{kind}-repeated")
        yield range(start, start + count), element
        start += count


def _count(element: Any, attribute: str) -> int:
    return max(int(element.get(TABLE + attribute, 1)), 1)


def _value(cell: Any, is_abbreviated: bool) -> Cell | None:
    """Return what a cell holds, or None if that is text."""
    match cell.get(f"{OFFICE}value-type"):
        case "float" | "currency":
            number = float(cell.get(f"{OFFICE}value"))
            return Abbreviated(number) if is_abbreviated else number
        case "percentage":
            return percentage(float(cell.get(f"{OFFICE}value")))
        case "date":
            return str(cell.get(f"{OFFICE}date-value"))[:10]
        case None if (formula := cell.get(f"{TABLE}formula")) and cell.find(f"{TEXT}p") is None:
            return Unsaved(formula.removeprefix("of:"))
    return None


def _runs(element: Any, font: Font, fonts: Fonts) -> Iterator[tuple[str, Font]]:
    is_space = element.tag in (f"{TEXT}s", f"{TEXT}tab", f"{TEXT}line-break")
    yield " " if is_space else element.text or "", font
    for child in element:
        yield from _runs(child, fonts.get(child.get(f"{TEXT}style-name"), font), fonts)
        yield child.tail or "", font


def _font(properties: Any, inherited: Font) -> Font:
    if properties is None:
        return inherited
    position, line = properties.get(f"{STYLE}text-position"), properties.get(f"{STYLE}text-line-through-style")
    return Font(
        inherited.is_raised if position is None else not position.startswith(("0", "-", "sub")),
        inherited.is_struck if line is None else line != "none",
    )


def _is_hidden(element: Any) -> bool:
    return element.get(f"{TABLE}visibility") in ("collapse", "filter")
