"""A user's file as rows of cells, whatever its format, encoding or separator."""

import codecs
import csv
import datetime
import io
import re
import warnings
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from marmam_core.files import open_archive, read_file, require_small
from marmam_core.messages import InputError

MAX_ROWS = 50_000
MAX_COLUMNS = 1_100
MAX_CELLS = 1_000_000
MAX_SHEETS = 100
SEPARATORS = "\t;,|"

# A spreadsheet's own numbers stay numbers: only text can be ambiguous.
Cell = str | float


@dataclass(frozen=True)
class Grid:
    """`rows[0]` is the file's row 1. Cells are trimmed, and an empty one is ""."""

    file: str
    rows: list[list[Cell]]
    sheet: str | None = None
    separator: str | None = None

    @property
    def name(self) -> str:
        return f"{self.file} [{self.sheet}]" if self.sheet else self.file


@dataclass(frozen=True)
class Source:
    """A file's name and content, from disk, an upload or the clipboard."""

    name: str
    content: bytes

    @classmethod
    def from_path(cls, path: Path | str) -> "Source":
        return cls(Path(path).name, read_file(Path(path)))

    def grids(self) -> list[Grid]:
        """One for a text file; one for each visible sheet of a workbook that is not empty."""
        content = require_small(self.content, self.name)
        if content.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError(
                "{file} is an old or password-protected Excel file. Save it as .xlsx or CSV.", file=self.name
            )
        found = _sheets(self.name, content) if content.startswith(b"PK\x03\x04") else [_text_grid(self.name, content)]
        if not (filled := [grid for grid in found if any(cell != "" for row in grid.rows for cell in row)]):
            raise InputError("{file} is empty.", file=self.name)
        return filled


def _decode(name: str, content: bytes) -> str:
    """Numbers read the same in every single-byte code page, so the fall-back can only garble names."""
    start = content[:400]
    encoding = "utf-8-sig"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif start.count(0) > len(start) / 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    text = content.decode(encoding, "surrogateescape" if encoding == "utf-8-sig" else "replace")
    # Bytes that are not UTF-8 are read as Windows-1252, whether they are the whole file or one stray letter.
    text = re.sub("[\udc80-\udcff]", lambda byte: bytes([ord(byte[0]) - 0xDC00]).decode("cp1252", "replace"), text)
    sample = text[:2000]
    if sample.startswith("%PDF") or len(re.findall("[\x01-\x08\x0e-\x19\ufffd]", sample)) > len(sample) / 25:
        raise InputError("{file} is not a table. Use CSV, TSV or .xlsx.", file=name)
    return text.replace("\0", "")


def _text_grid(name: str, content: bytes) -> Grid:
    text = _decode(name, content)
    _require_size(name, max(text.count("\n"), text.count("\r")), 0, max(map(text.count, SEPARATORS)))

    def split(part: str, separator: str) -> list[list[str]]:
        try:
            return list(csv.reader(io.StringIO(part, newline=""), delimiter=separator, skipinitialspace=True))
        except csv.Error:
            raise InputError("{file} is not a table. Use CSV, TSV or .xlsx.", file=name) from None

    def regular_rows(separator: str) -> int:
        widths = Counter(len(row) for row in split(text[:50_000], separator) if len(row) > 1)
        return max(widths.values(), default=0)

    # Commas are also decimal marks and punctuation, so another separator wins if it splits nearly as many rows.
    separator = max(SEPARATORS, key=lambda each: regular_rows(each) * (0.5 if each == "," else 1))
    if not regular_rows(separator):  # typed by hand, with spaces between the columns
        text, separator = "\n".join(re.sub(" +", "\t", line.strip()) for line in text.splitlines()), "\t"
    rows = split(text, separator)
    _require_size(name, 0, max(map(len, rows), default=0), 0)
    return Grid(name, [[cell.strip() for cell in row] for row in rows], separator=separator)


def _sheets(name: str, content: bytes) -> list[Grid]:
    import openpyxl  # slow to import

    try:
        open_archive(content, name).close()
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which do not matter here
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            if len(visible) > MAX_SHEETS:
                raise InputError("{file} has more than the limit of {limit} sheets.", file=name, limit=MAX_SHEETS)
            return [Grid(name, _sheet_rows(name, sheet), sheet.title) for sheet in visible]
    except InputError:
        raise
    except Exception:  # openpyxl lets through whatever its zip and XML parsers raise
        raise InputError(
            "{file} is damaged, or is not an Excel workbook. Save it as .xlsx or CSV.", file=name
        ) from None


def _sheet_rows(name: str, sheet: Any) -> list[list[Cell]]:
    sheet.reset_dimensions()  # the declared size is often wrong
    rows: list[list[Cell]] = []
    cells = 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        cells += len(row)
        values = [_cell(cell) for cell in row]
        while values and values[-1] == "":
            values.pop()
        # Formatted but empty rows may run on far below a table.
        _require_size(name, number if values else number // 25, len(values), cells)
        if values:
            rows += [[]] * (number - 1 - len(rows)) + [values]
    return rows


def _cell(cell: Any) -> Cell:
    value = cell.value
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    if isinstance(value, int | float) and not isinstance(value, bool):
        is_percentage = "%" in re.sub(r'".*?"|\\.', "", cell.number_format or "")
        return f"{100 * value:.12e}%" if is_percentage else float(value)
    return "" if value is None else str(value).strip()


def _require_size(name: str, rows: int, columns: int, cells: int) -> None:
    if rows > MAX_ROWS or columns > MAX_COLUMNS or cells > MAX_CELLS:
        raise InputError(
            "{file} is beyond the limit of {rows} rows, {columns} columns or {cells} cells.",
            file=name,
            rows=float(MAX_ROWS),
            columns=float(MAX_COLUMNS),
            cells=float(MAX_CELLS),
        )
