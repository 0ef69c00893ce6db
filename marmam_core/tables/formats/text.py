"""Text files, whatever their encoding or separator."""

import codecs
import csv
import io
import re
from collections import Counter

from marmam_core.messages import InputError
from marmam_core.tables.formats import spaced
from marmam_core.tables.grid import Cell, SheetGrid, require_size

SEPARATORS = "\t;,|"
SAMPLE_CHARACTERS = 50_000
# Windows, DOS and the Mac. The first wins a tie.
CODE_PAGES = ("cp1252", "cp850", "mac_roman")
# What a table's text is likely to hold: an accent within a word, a capital that does not follow a small letter, a sign.
_LIKELY = re.compile(
    r"(?<=[A-Za-z])[àâäåæçéèêëîïôöøùûüœ]|[àâåéèêîô](?=[a-z])|(?<![a-z])[ÀÂÅÇÉÈÊÎÔØ](?=[A-Za-z])|(?<=[A-Z])[ÉÈ]| à |"
    r"[–—’«»±°†‡…¹²³\xa0]"
)


def grid(name: str, text: str) -> SheetGrid:
    """Split text into cells, at the separator that gives the most rows of one length."""
    require_size(name, rows=max(text.count("\n"), text.count("\r")), cells=max(map(text.count, SEPARATORS)))

    def split(part: str, separator: str) -> list[list[str]]:
        try:
            return list(csv.reader(io.StringIO(part, newline=""), delimiter=separator, skipinitialspace=True))
        except csv.Error:
            raise not_a_table(name) from None

    def regular_rows(separator: str) -> float:
        widths = Counter(len(row) for row in split(text[:SAMPLE_CHARACTERS], separator) if len(row) > 1)
        # Commas are also decimal marks and punctuation, so another separator wins if it splits nearly as many rows.
        return max(widths.values(), default=0) * (0.5 if separator == "," else 1)

    separator = max(SEPARATORS, key=regular_rows)
    if spaced.count_rows(text[:SAMPLE_CHARACTERS]) >= regular_rows(separator):
        require_size(name, cells=text.count(" ") // 4)
        rows, separator = spaced.rows(name, text), " "
    else:
        rows = split(text, separator)
    cells = {number: filled for number, row in enumerate(rows) if (filled := _filled(row))}
    require_size(name, columns=max((max(row) + 1 for row in cells.values()), default=0))
    return SheetGrid(name, cells, separator=separator, widths=tuple(map(len, rows)))


def _filled(row: list[str]) -> dict[int, Cell]:
    return {column: trimmed for column, cell in enumerate(row) if (trimmed := cell.strip())}


def decode(name: str, content: bytes) -> str:
    """Return a file's text, from UTF-8, UTF-16 or one of the `CODE_PAGES`."""
    start = content[:400]
    encoding = "utf-8-sig"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif start.count(0) > len(start) / 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    text = content.decode(encoding, "surrogateescape" if encoding == "utf-8-sig" else "replace")
    if re.search("[\udc80-\udcff]", text):  # bytes that are not UTF-8: the whole file, or one stray letter
        readings = [text.translate(_from_code_page(page)) for page in CODE_PAGES]
        text = max(readings, key=lambda each: len(_LIKELY.findall(each[:SAMPLE_CHARACTERS])))
    sample = text[:2000]
    if sample.startswith("%PDF") or len(re.findall("[\x01-\x08\x0e-\x19\ufffd]", sample)) > len(sample) / 25:
        raise not_a_table(name)
    return text.replace("\0", "").removesuffix("\x1a")  # DOS ends a file with that


def _from_code_page(page: str) -> dict[int, str]:
    return {0xDC00 + byte: bytes([byte]).decode(page, "replace") for byte in range(128, 256)}


def not_a_table(name: str) -> InputError:
    """Return the refusal of a file that is neither text nor a workbook."""
    return InputError("{file} is not a table. Use CSV, TSV, .xlsx, .xls or .ods.", file=name)
