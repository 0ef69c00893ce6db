"""Text files, whatever their encoding or separator."""

import codecs
import csv
import io
import re
from collections import Counter

from marmam_core.messages import InputError
from marmam_core.tables.formats import spaced
from marmam_core.tables.grid import Cell, Grid, require_size

SEPARATORS = "\t;,|"
SAMPLE_CHARACTERS = 50_000


def grid(name: str, content: bytes) -> Grid:
    text = _decode(name, content)
    require_size(name, max(text.count("\n"), text.count("\r")), 0, max(map(text.count, SEPARATORS)))

    def split(part: str, separator: str) -> list[list[str]]:
        try:
            return list(csv.reader(io.StringIO(part, newline=""), delimiter=separator, skipinitialspace=True))
        except csv.Error:
            raise _not_a_table(name) from None

    def regular_rows(separator: str) -> float:
        widths = Counter(len(row) for row in split(text[:SAMPLE_CHARACTERS], separator) if len(row) > 1)
        # Commas are also decimal marks and punctuation, so another separator wins if it splits nearly as many rows.
        return max(widths.values(), default=0) * (0.5 if separator == "," else 1)

    separator = max(SEPARATORS, key=regular_rows)
    if spaced.count_rows(text[:SAMPLE_CHARACTERS]) >= regular_rows(separator):
        require_size(name, 0, 0, text.count(" ") // 4)
        rows, separator = spaced.rows(name, text), " "
    else:
        rows = split(text, separator)
    cells = {number: filled for number, row in enumerate(rows) if (filled := _filled(row))}
    require_size(name, 0, max((max(row) + 1 for row in cells.values()), default=0), 0)
    return Grid(name, cells, separator=separator, widths=tuple(map(len, rows)))


def _filled(row: list[str]) -> dict[int, Cell]:
    return {column: trimmed for column, cell in enumerate(row) if (trimmed := cell.strip())}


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
        raise _not_a_table(name)
    return text.replace("\0", "")


def _not_a_table(name: str) -> InputError:
    return InputError("{file} is not a table. Use CSV, TSV, .xlsx, .xls or .ods.", file=name)
