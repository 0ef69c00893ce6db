"""Numbers and years as people type them."""

import math
import re
import unicodedata
from collections.abc import Iterable
from typing import Literal

from marmam_core.messages import InputError
from marmam_core.tables.grid import Cell

# A count of animals is nearly always whole; a ratio, such as a CV, is never in the thousands.
Kind = Literal["count", "ratio", "index"]

EARLIEST_YEAR, LATEST_YEAR = 1000, 2200
MAX_NUMBER_LENGTH = 60
_BLANK = re.compile(r"|[-–—.?…]+|n/?[ad]|n\.[ad]\.?|s[./]o\.?|nan|null|none|nr|unk\w*|undet\w*|inconnue?", re.I)
_MARKS = "[*†‡§#¹²³⁰⁴-⁹ᵃ-ᶻ⁽⁾]"
_FOOTNOTE = re.compile(rf"^[*†‡]+|(?:{_MARKS}+|\[\w{{1,2}}\]|(?<=[\d ])\([a-z1-9]\)|(?<=[\d ])[a-h])$")
_EXPONENT = re.compile(r"[+-]?\d+(?:[.,]\d+)?[eE][+-]?\d+")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_BLANK.fullmatch(cell))


def shown(cell: Cell) -> str:
    return f"{cell:.12g}" if isinstance(cell, float) else cell[:MAX_NUMBER_LENGTH]


def is_percentage(cell: Cell) -> bool:
    return isinstance(cell, str) and _bare(cell).endswith("%")


def parse_year(cell: Cell) -> int | None:
    """A year, or the year of a date."""
    text = _bare(shown(cell))
    found = re.fullmatch(r"(\d{4})(?:[.,]0+|-\d\d-\d\d(?:[ T].*)?|/\d\d/\d\d)?|\d\d?[/.-]\d\d?[/.-](\d{4})", text)
    year = int(found[1] or found[2]) if found else _with_mark(text, ".") if _EXPONENT.fullmatch(text) else None
    return int(year) if year and year % 1 == 0 and EARLIEST_YEAR <= year <= LATEST_YEAR else None


def looks_numeric(cell: Cell) -> bool:
    return isinstance(cell, float) or any(_with_mark(_digits(cell), mark) is not None for mark in ".,")


def decimal_mark(cells: Iterable[Cell]) -> str | None:
    """The mark that a table's unambiguous numbers use, if they agree."""
    marks = set()
    for text in (_digits(cell) for cell in cells if isinstance(cell, str)):
        possible = [mark for mark in ".," if _with_mark(text, mark) is not None]
        if len(possible) == 1:
            marks.add(possible[0])
    return marks.pop() if len(marks) == 1 else None


def parse_number(cell: Cell, kind: Kind, mark: str | None, mark_is_given: bool = False) -> float:
    """A percent sign is dropped, not applied. `mark` is the table's decimal mark, if it is known."""
    if isinstance(cell, float):
        value: float | None = cell
    elif either := _EITHER.fullmatch(text := _digits(cell)):
        value = _with_mark(text, mark if mark_is_given and mark else _resolve(text, either[1], kind, mark))
    else:
        value = next((found for each in ".," if (found := _with_mark(text, each)) is not None), None)
    if value is None or not math.isfinite(value):
        raise InputError("“{value}” is not a number.", value=shown(cell))
    return value


def split_interval(cell: Cell) -> list[str]:
    """The two ends of "10 265–20 370", "(5.6, 8.1)" or "100 à 200"."""
    text = shown(cell).strip("()[] ")
    for between in (r"\s*(?:[-–—;]|\bto\b|à|\ba\b)\s*", r",\s+", ","):
        if len(ends := re.split(between, text)) == 2 and all(map(looks_numeric, ends)):
            return ends
    raise InputError("“{value}” is not an interval, such as 9000-15000.", value=shown(cell))


def _resolve(text: str, seen: str, kind: Kind, mark: str | None) -> str:
    """The decimal mark of a number like 12,485 or 12.485, which can be read both ways."""
    if kind == "ratio":
        return seen
    if mark is not None and not (kind == "count" and mark == seen == ","):
        return mark
    if kind == "count" and mark is None and seen == ",":
        return "."
    if kind == "index" and seen == ".":
        return "."
    raise InputError(
        "“{value}” could be {whole} or a decimal number. Write it without the separator, or choose the decimal mark.",
        value=text,
        whole=text.replace(seen, ""),
    )


def _bare(text: str) -> str:
    # Footnotes go first: normalising would turn a superscript into a digit.
    text = _FOOTNOTE.sub("", text[: MAX_NUMBER_LENGTH + 1].strip())
    return unicodedata.normalize("NFKC", text).replace("−", "-").strip(" \u200b\ufeff").removeprefix("'")


def _digits(text: str) -> str:
    return _bare(text).removesuffix("%").strip() if len(text) <= MAX_NUMBER_LENGTH else ""


def _with_mark(text: str, mark: str) -> float | None:
    group = "[ '’,]" if mark == "." else "[ '’.]"
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:{group}\d{{3}})+)"
    if not re.fullmatch(rf"[+-]?(?:{whole}(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?", text, re.ASCII):
        return None
    return float(re.sub(group, "", text).replace(mark, "."))
