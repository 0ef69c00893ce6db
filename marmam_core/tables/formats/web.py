"""What databases on the web export under the name .xls: a page with a table, or Excel 2003's XML."""

import re
from collections.abc import Iterator
from itertools import product
from typing import Any

from lxml import html

from marmam_core.tables.formats.workbook import Font, Workbook, formatted_number, parse_xml, within_limit
from marmam_core.tables.grid import require_size

EXCEL = "{urn:schemas-microsoft-com:office:spreadsheet}"


def read_page(text: str, book: Workbook) -> None:
    """Put the tables of an HTML page into `book`, one below another on a single sheet."""
    page = html.document_fromstring(text.encode(), html.HTMLParser(encoding="utf-8", remove_comments=True))
    sheet, row = book.add_sheet(None), 0
    # The cells that a merged cell covers have no element of their own.
    covered, covered_count = set[tuple[int, int]](), 0
    for element in page.xpath("//table[not(.//table)]/descendant-or-self::*[self::table or self::caption or self::tr]"):
        if element.tag == "table":
            row += bool(row)
            continue
        if _is_hidden(element):
            sheet.hidden_rows.add(row)
        column = 0
        for cell in element.iterchildren("td", "th") if element.tag == "tr" else [element]:
            while (row, column) in covered:
                column += 1
            down, across = (max(int(cell.get(span) or 1), 1) for span in ("rowspan", "colspan"))
            covered_count += down * across
            require_size(book.name, cells=covered_count)
            rows, columns = range(row, row + down), range(column, column + across)
            covered.update(product(rows[1:], columns))
            book.put_text(row, column, _runs(cell, _font(element, Font())))
            book.merge(rows, columns)
            if _is_hidden(cell):
                sheet.hidden_columns.add(column)
            column += across
        row += 1


def read_excel_2003(content: bytes, book: Workbook) -> None:
    """Put the visible sheets of an XML Spreadsheet 2003 into `book`."""
    root, styles = parse_xml(content), {}
    for style in root.iter(f"{EXCEL}Style"):
        said = {name.removeprefix(EXCEL): value for child in style for name, value in child.items()}
        font = Font(said.get("VerticalAlign") == "Superscript", said.get("StrikeThrough") == "1")
        styles[style.get(f"{EXCEL}ID")] = font, said.get("Format", "").replace("Percent", "%")
    for table in root.iter(f"{EXCEL}Table"):
        if "Hidden" in table.getparent().findtext(".//{*}Visible", ""):
            continue
        sheet = book.add_sheet(table.getparent().get(f"{EXCEL}Name"))
        for columns, element in _numbered(table, "Column", "Span"):
            if element.get(f"{EXCEL}Hidden") == "1":
                sheet.hidden_columns.update(within_limit(columns))
        for rows, element in _numbered(table, "Row", "Span"):
            row = rows.start
            if element.get(f"{EXCEL}Hidden") == "1":
                sheet.hidden_rows.add(row)
            for columns, cell in _numbered(element, "Cell", "MergeAcross"):
                book.merge(range(row, row + 1 + int(cell.get(f"{EXCEL}MergeDown", 0))), columns)
                font, number_format = styles.get(cell.get(f"{EXCEL}StyleID"), (Font(), ""))
                for data in cell.iterchildren(f"{EXCEL}Data"):
                    if data.get(f"{EXCEL}Type") == "Number" and data.text:
                        book.put(row, columns.start, formatted_number(float(data.text), number_format), font)
                    else:
                        book.put_text(row, columns.start, _runs(data, font))


def _numbered(parent: Any, tag: str, span: str) -> Iterator[tuple[range, Any]]:
    start = 0
    for element in parent.iterchildren(EXCEL + tag):
        start = int(element.get(f"{EXCEL}Index", start + 1)) - 1
        covered = range(start, start + 1 + int(element.get(EXCEL + span, 0)))
        yield covered, element
        start = covered.stop


def _runs(element: Any, inherited: Font) -> Iterator[tuple[str, Font]]:
    font = _font(element, inherited)
    if element.tag not in ("script", "style"):
        yield " " * (element.tag in ("br", "p", "div")) + re.sub(r"\s+", " ", element.text or ""), font
    for child in element.iterchildren("*"):
        yield from _runs(child, font)
        yield re.sub(r"\s+", " ", child.tail or ""), font


def _font(element: Any, inherited: Font) -> Font:
    tag, style = element.tag.rpartition("}")[2].lower(), element.get("style", "")
    return Font(
        inherited.is_raised or tag == "sup" or "super" in style,
        inherited.is_struck or tag in ("s", "strike", "del") or "line-through" in style,
    )


def _is_hidden(element: Any) -> bool:
    return element.get("hidden") is not None or bool(re.search(r"display:\s*none", element.get("style", "")))
