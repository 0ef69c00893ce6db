"""Years as people type them: plain, as a season or a date, or with a remark."""

import datetime
import re
from functools import lru_cache

from marmam_core.tables.cells import shown, without_footnotes
from marmam_core.tables.grid import Cell, Unsaved
from marmam_core.tables.roles import role_of, simplified

EARLIEST_YEAR, LATEST_YEAR = 1000, 2200
_PLAIN = re.compile(
    r"(\d{4})(?:[.,]0+| ?[pe]|[ ,–-]+(?:(?:prelim|provis|partial|partiel|revis|est)\w*\.?|to date|so far|ytd|en cours))?",
    re.I,
)
_SEASON = re.compile(r"(\d{4}) ?[-–—/_] ?(\d\d|\d{4})")
_NUMERIC_DATE = re.compile(
    r"(\d{4})(?:[-/.]\d\d?[-/.]\d\d?(?:[ T].*)?|[-/](?:0[1-9]|1[0-2]))|(?:\d\d?[/.-]){1,2}(\d{4})(?: \d\d?:.*)?"
)
_WITHIN_YEAR = re.compile(
    r"(?:jan|feb|fev|mar|apr|avr|may|mai|jun|juin|jul|juil|aug|aout|sep|oct|nov|dec)"
    r"(?:uary|vier|ruary|rier|ch|s|il|e|y|let|ust|t|tember|tembre|ober|obre|ember|embre)?|"
    r"spring|summer|fall|autumn|winter|printemps|ete|automne|hiver"
)
_SHORT_DATE = re.compile(r"\d\d?[-/ ]([^\W\d]+)\.?[-/ ](\d\d)")
_BESIDE_MONTH = re.compile(r"\d\d?(?:st|nd|rd|th|er)?|from|du|le|to|au|and|et|of|early|mid|late|debut|mi|fin")


def parse_year(cell: Cell, with_fraction: bool = False) -> int | None:
    """Return the year in a cell, or None. A season counts as its first year.

    `with_fraction` takes 2011.6 too, which only a column of years can mean so.
    """
    if isinstance(cell, Unsaved):
        return None
    year = cell if isinstance(cell, float) else _of_text(shown(cell))
    is_year = year is not None and EARLIEST_YEAR <= year <= LATEST_YEAR and (with_fraction or year % 1 == 0)
    return int(year) if year and is_year else None


def is_season(cell: Cell) -> bool:
    """Return whether a cell is a season that spans two years, such as 2018/19."""
    return isinstance(cell, str) and _season(_without_remark(shown(cell))) is not None


def has_short_year(cell: Cell) -> bool:
    """Return whether a cell is a date such as 14-Aug-11."""
    return _of_short_date(shown(cell)) is not None


def split_heading(cell: Cell) -> tuple[int, str] | None:
    """Return the year and the words of a heading such as "Catch 2019" or R's "X2019", or None."""
    found = (
        re.fullmatch(r"(\D*?)[ _.(]*(\d{4})[ _.)]*(\D*)", cell) if isinstance(cell, str) and len(cell) < 60 else None
    )
    if not found or not (year := parse_year(found[2])) or parse_year(cell):
        return None
    words = f"{found[1]} {found[3]}".strip()
    return (year, "") if words == "X" else (year, words) if role_of(words) not in (None, "note", "year") else None


def may_be_span(cell: Cell) -> bool:
    """Return whether a cell could be a month or several years, as 2010-12 could."""
    found = _SEASON.fullmatch(_without_remark(shown(cell)))
    return found is not None and not is_season(cell) and int(found[2]) > int(found[1]) % 100


def is_within_year(cell: Cell) -> bool:
    """Return whether a cell names a day, a month or a time of year, of which one year has several."""
    text = _without_remark(shown(cell))
    return not is_season(cell) and bool(_NUMERIC_DATE.fullmatch(text) or _in_words(text) or _of_short_date(text))


@lru_cache(maxsize=4096)
def _of_text(cell: str) -> float | None:
    if not re.search(r"\d{4}|\d[eE]", cell):
        return _of_short_date(cell)
    text = _without_remark(cell)
    if plain := _PLAIN.fullmatch(text):
        return int(plain[1])
    if re.fullmatch(r"\d{4}[.,]\d+|\d[.,]\d+[eE]\+?0?3", text):
        return float(text.replace(",", "."))
    if year := _season(text):
        return year
    if date := _NUMERIC_DATE.fullmatch(text):
        return int(date[1] or date[2])
    return _in_words(text)


def _of_short_date(text: str) -> int | None:
    """Return the latest year that ends in the date's last two digits and is not in the future."""
    found = _SHORT_DATE.fullmatch(text)
    if not found or not _WITHIN_YEAR.fullmatch(simplified(found[1])):
        return None
    today = datetime.date.today().year
    return today - (today - int(found[2])) % 100


def _without_remark(text: str) -> str:
    return without_footnotes(re.sub(r"\s*\([^\d()]*\)$", "", text))


def _season(text: str) -> int | None:
    found = _SEASON.fullmatch(text)
    return int(found[1]) if found and str(int(found[1]) + 1).endswith(found[2]) else None


def _in_words(text: str) -> int | None:
    words = simplified(text).split()
    years = [word for word in words if re.fullmatch(r"\d{4}", word)]
    rest = [word for word in words if word not in years and not _BESIDE_MONTH.fullmatch(word)]
    return int(years[0]) if len(set(years)) == 1 and rest and all(map(_WITHIN_YEAR.fullmatch, rest)) else None
