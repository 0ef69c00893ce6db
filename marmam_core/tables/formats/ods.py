"""OpenDocument spreadsheets, through odfdo. One element may stand for a million empty rows, so those are skipped."""

import io
from collections.abc import Iterator, Mapping
from typing import Any

from odfdo import Document

from marmam_core.tables.formats.workbook import Book, Look, percentage
from marmam_core.tables.grid import MAX_COLUMNS, Cell, Unsaved

Looks = Mapping[str | None, Look]


def read(content: bytes, book: Book) -> None:
    document: Any = Document(io.BytesIO(content))
    looks, hidden = dict[str | None, Look](), set[str]()
    for part in (document.styles, document.content):
        for style in part.get_elements("//style:style"):
            name, text = style.get_attribute("style:name"), style.get_element("style:text-properties")
            looks[name] = _look(text, looks.get(style.get_attribute("style:parent-style-name"), Look()))
            if style.get_elements("style:table-properties[@table:display='false']"):
                hidden.add(name)
    for table in document.body.get_elements("table:table"):
        if table.get_attribute("table:style-name") not in hidden:
            _read_sheet(table, looks, book)


def _read_sheet(table: Any, looks: Looks, book: Book) -> None:
    made, defaults = book.add_sheet(table.name), dict[int, str | None]()
    for columns, element in _repeated(table, "descendant::table:table-column", "columns"):
        within = range(columns.start, min(columns.stop, MAX_COLUMNS))
        defaults |= dict.fromkeys(within, element.get_attribute("table:default-cell-style-name"))
        made.hidden_columns.update(within if _is_hidden(element) else ())
    for rows, row in _repeated(table, "descendant::table:table-row", "rows"):
        for columns, cell in _repeated(row, "table:table-cell|table:covered-table-cell", "columns"):
            if cell.tag != "table:table-cell":
                continue
            look = looks.get(cell.get_attribute("table:style-name") or defaults.get(columns.start), Look())
            value = _value(cell)
            runs = [run for line in cell.get_elements("text:p") for run in (*_runs(line, look, looks), (" ", look))]
            if value is None and not any(text.strip() for text, _look in runs):
                continue
            for number in rows:
                for column in columns:
                    if value is None:
                        book.put_text(number, column, runs)
                    else:
                        book.put(number, column, value, look)
            made.hidden_rows.update(rows if _is_hidden(row) else ())
            down, across = (_count(cell, f"table:number-{each}-spanned") for each in ("rows", "columns"))
            if down * across > 1:
                book.merge(range(rows.start, rows.start + down), range(columns.start, columns.start + across))


def _repeated(parent: Any, path: str, kind: str) -> Iterator[tuple[range, Any]]:
    start = 0
    for element in parent.get_elements(path):
        count = _count(element, f"table:number-{kind}-repeated")
        yield range(start, start + count), element
        start += count


def _count(element: Any, attribute: str) -> int:
    return max(int(element.get_attribute(attribute) or 1), 1)


def _value(cell: Any) -> Cell | None:
    """None for text."""
    match cell.get_attribute("office:value-type"):
        case "float" | "currency":
            return float(cell.get_attribute("office:value"))
        case "percentage":
            return percentage(float(cell.get_attribute("office:value")))
        case "date":
            return str(cell.get_attribute("office:date-value"))[:10]
        case None if (formula := cell.get_attribute("table:formula")) and not cell.get_elements("text:p"):
            return Unsaved(formula.removeprefix("of:"))
    return None


def _runs(element: Any, look: Look, looks: Looks) -> Iterator[tuple[str, Look]]:
    yield " " if element.tag in ("text:s", "text:tab", "text:line-break") else element.text or "", look
    for child in element.children:
        own = looks.get(child.get_attribute("text:style-name"), look)
        yield from _runs(child, own, looks)
        yield child.tail or "", look


def _look(properties: Any, inherited: Look) -> Look:
    if properties is None:
        return inherited
    position = properties.get_attribute("style:text-position")
    line = properties.get_attribute("style:text-line-through-style")
    return Look(
        inherited.is_raised if position is None else not position.startswith(("0", "-", "sub")),
        inherited.is_struck if line is None else line != "none",
    )


def _is_hidden(element: Any) -> bool:
    return element.get_attribute("table:visibility") in ("collapse", "filter")
