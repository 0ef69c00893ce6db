"""Numbers as people type them."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal

from marmam_core.messages import InputError
from marmam_core.tables.grid import Cell, Unsaved

# A count of animals is nearly always whole; a ratio, such as a CV, is never in the thousands.
NumberKind = Literal["count", "ratio", "index"]

MAX_NUMBER_LENGTH = 60
_BLANK = re.compile(
    r"|[-–—.?…*]+|#?n[./]? ?[adr]\.?|s[./]o\.?|nan|null|none|unk\w*|undet\w*|inconnue?|missing|manquante?|tb[adc]|"
    r"(?:not|non|no) (?:report\w*|record\w*|availab\w*|known|data|survey\w*|d[ée]clar\w*|disponible)",
    re.I,
)
_ERROR = re.compile(r"#[A-Z][A-Z/0]+ ?[!?]?|Err ?:\d+")
_ZERO = re.compile(r"nil|n[ée]ant|z[ée]ro|aucune?(?: prise)?|no (?:catch|hunt|harvest)", re.I)
_MARKS = "[*†‡§¹²³⁰⁴-⁹ᵃ-ᶻ⁽⁾]"
_FOOTNOTE = re.compile(
    rf"^(?:{_MARKS}|[~≈])+|(?:{_MARKS}(?:,?{_MARKS})*|#|\[\w{{1,2}}\]|(?<=[\d ])[a-h]|"
    r"(?<=[\d ])\((?:[a-z1-9]|(?i:pr[ée]lim|provis|r[ée]vis|est)[^\d()]*)\))$"
)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")


_ESTIMATE = re.compile(r"([^()\[\]±]*\d[^()\[\]±]*?)\s*(?:[(\[]([^()\[\]]*\d[^()\[\]]*)[)\]]|((?:±|\+/?-).*\d.*))\W?")
# In place of a table's decimal mark: a point is one, and a comma may still set thousands apart.
POINT_IF_SEEN = "?"


class EitherMark(InputError):
    """A number such as 12,485, in a table that does not show its decimal mark."""


def is_blank(cell: Cell) -> bool:
    """Return whether a cell is empty, or says that its figure is missing, as "n/a" does."""
    return isinstance(cell, str) and bool(_BLANK.fullmatch(cell))


def is_error(cell: Cell) -> bool:
    """Return whether a cell shows a spreadsheet's error, such as #N/A or #REF!."""
    return isinstance(cell, str) and bool(_ERROR.fullmatch(cell))


def is_figure(cell: Cell) -> bool:
    """Return whether a cell is meant as a number, whether or not it can be read as one."""
    return looks_numeric(cell) or str(cell)[:1].isdigit() or (is_error(cell) and not is_blank(cell))


def shown(cell: Cell) -> str:
    """Return a cell as text, cut short if it is long."""
    return f"{cell:.12g}" if isinstance(cell, float) else cell[:MAX_NUMBER_LENGTH]


def is_percentage(cell: Cell) -> bool:
    """Return whether a cell ends in a percent sign."""
    return isinstance(cell, str) and without_footnotes(cell).endswith("%")


def looks_numeric(cell: Cell) -> bool:
    """Return whether a cell can be read as a number with either decimal mark, or is a formula."""
    return isinstance(cell, float | Unsaved) or bool(_possible_marks(shown(cell)) and len(cell) <= MAX_NUMBER_LENGTH)


def decimal_mark(cells: Iterable[Cell]) -> str | None:
    """Return the decimal mark that a table's unambiguous numbers use, if they agree."""
    marks = {_possible_marks(shown(cell)) for cell in cells if isinstance(cell, str)} & {".", ","}
    return marks.pop() if len(marks) == 1 else None


def parse_number(cell: Cell, kind: NumberKind, mark: str | None, mark_is_given: bool = False) -> float:
    """Return the number in a cell, or refuse it. A percent sign is dropped, not applied.

    `mark` is the table's decimal mark, if it is known, and `mark_is_given` says that the user chose it.
    """
    require_saved(cell)
    if isinstance(cell, float):
        value: float | None = cell
    elif either := _EITHER.fullmatch(text := _digits(cell)):
        value = _with_mark(text, mark if mark_is_given and mark else _resolve(text, either[1], kind, mark))
    else:
        value = next((found for each in ".," if (found := _with_mark(text, each)) is not None), None)
    if value is None or not math.isfinite(value):
        raise InputError("“{value}” is not a number.", value=shown(cell))
    return value


def likely_number(cell: Cell) -> float | None:
    """Return a cell's likely number, as evidence of what its column is: 1,234 is thousands, and 1.234 a fraction."""
    if isinstance(cell, Unsaved):
        return None
    return cell if isinstance(cell, float) else _likely_number(cell[: MAX_NUMBER_LENGTH + 1])


def likely_estimate(cell: Cell) -> float | None:
    """Return a cell's likely number, even if the cell holds its uncertainty too."""
    return likely_number(split[0] if (split := split_estimate(cell)) else cell)


def split_estimate(cell: Cell) -> tuple[str, str] | None:
    """Return the number and the rest of a cell such as "12,485 (0.26)" or "12,485 ± 3,246", or None."""
    found = isinstance(cell, str) and len(cell) <= 2 * MAX_NUMBER_LENGTH and _ESTIMATE.fullmatch(cell)
    if not found or looks_numeric(cell) or not looks_numeric(found[1]):
        return None
    return found[1], (found[2] or found[3]).replace("+/-", "±").replace("+-", "±")


def require_saved(cell: Cell) -> None:
    """Refuse a formula whose result the workbook does not hold."""
    if isinstance(cell, Unsaved):
        raise InputError(
            "The formula {formula} has no saved result. Open the workbook in a spreadsheet program, and save it again.",
            formula=shown(cell),
        )


def split_interval(cell: Cell) -> list[str]:
    """Return the two ends of an interval such as "10 265–20 370", "(5.6, 8.1)" or "100 à 200"."""
    text = without_footnotes(shown(cell)).strip("()[] ")
    for between in (r"\s*(?:[-–—;]|\bto\b|à|\ba\b)\s*", r",\s+", ","):
        if len(ends := re.split(between, text)) == 2 and all(map(looks_numeric, ends)):
            return ends
    raise InputError("“{value}” is not an interval, such as 9000-15000.", value=shown(cell))


def _resolve(text: str, seen: str, kind: NumberKind, mark: str | None) -> str:
    """Return the decimal mark of a number like 12,485 or 12.485, which can be read both ways."""
    if kind == "ratio" or (mark == POINT_IF_SEEN and seen == "."):
        return seen
    mark = None if mark == POINT_IF_SEEN else mark
    if mark is not None and not (kind == "count" and mark == seen == ","):
        return mark
    if kind == "count" and mark is None and seen == ",":
        return "."
    if kind == "index" and seen == ".":
        return "."
    raise EitherMark(
        "“{value}” could be {whole} or a decimal number. Write it without the separator, or choose the decimal mark.",
        value=text,
        whole=text.replace(seen, ""),
    )


def without_footnotes(text: str) -> str:
    """Return text without its footnote marks. They go first, since normalising would turn a raised digit into a digit."""
    text = re.sub(_MARKS, "*", _FOOTNOTE.sub("", text[: MAX_NUMBER_LENGTH + 1].strip()))
    return unicodedata.normalize("NFKC", text).replace("−", "-").strip(" \u200b\ufeff").removeprefix("'")


@lru_cache(maxsize=4096)
def _likely_number(cell: str) -> float | None:
    marks = _possible_marks(cell)
    value = _with_mark(_digits(cell), marks[0]) if marks else None
    return value if value is not None and math.isfinite(value) else None


@lru_cache(maxsize=4096)
def _possible_marks(cell: str) -> str:
    return "".join(mark for mark in ".," if _with_mark(_digits(cell), mark) is not None)


def _digits(text: str) -> str:
    digits = without_footnotes(text).removesuffix("%").strip() if len(text) <= MAX_NUMBER_LENGTH else ""
    return "0" if _ZERO.fullmatch(digits) else digits


def _with_mark(text: str, mark: str) -> float | None:
    group = "[ '’,]" if mark == "." else "[ '’.]"
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:{group}\d{{3}})+)"
    if not re.fullmatch(rf"[+-]?(?:{whole}(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?", text, re.ASCII):
        return None
    return float(re.sub(group, "", text).replace(mark, "."))
