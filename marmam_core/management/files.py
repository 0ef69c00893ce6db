"""A board's tables: the tags that it issued, a log of landings, and other deaths."""

import datetime
import re

from marmam_core.advice.risk import MAX_CATCH
from marmam_core.management.book import Landing
from marmam_core.messages import InputError
from marmam_core.stocks.hunted import Tally, tallies
from marmam_core.tables.named_columns import Line, read_lines
from marmam_core.tables.source import Source

YEAR = ("annee", "season", "saison")
COMMUNITY = ("collectivite", "communaute", "hunt", "hunt id", "chasse")


def read_issued(source: Source) -> dict[int, dict[str, int]]:
    """Return the tags by year, then community, from the columns year, community and tags."""
    headings = {"year": YEAR, "community": COMMUNITY, "tags": ("etiquettes",)}
    found = dict[int, dict[str, int]]()

    def read(line: Line) -> bool:
        year, name = line.year(), line.text("community")
        if name in found.setdefault(year, {}):
            raise InputError("{name} has two rows for {year}.", name=name, year=year)
        found[year][name] = _animals(line, "tags")
        return True

    if not read_lines(source, headings, list(headings), read):
        raise InputError("{file} has no figures under its header.", file=source.name)
    return found


def read_landings(source: Source, season: int | None = None) -> list[Landing]:
    """Return a log's landings. A row needs a community, and a year or a date unless `season` stands in for both.

    With no column of animals landed, each row is one tag, and so one animal.
    """
    headings = {
        "year": YEAR,
        "date": ("date landed", "date de debarquement"),
        "community": COMMUNITY,
        "landed": ("landed catch", "animals", "catch", "debarques", "prises", "prises debarquees"),
        "tag": ("tag number", "tag no", "etiquette", "numero d etiquette"),
    }

    def read(line: Line) -> Landing:
        date = _date(line.text("date")) if "date" in line.cells else None
        year = date.year if date else season
        if "year" in line.cells or not year:
            year = line.year()
        landed = _animals(line, "landed") if "landed" in line.columns or "tag" not in line.columns else 1
        return Landing(year, date, line.text("community"), landed, line.text("tag") if "tag" in line.cells else "")

    return read_lines(source, headings, ["community"], read)


def read_other_deaths(source: Source) -> tuple[Tally, ...]:
    """Return the deaths of the columns year and deaths, added up by year. Shared stocks need a column stock too."""
    headings = {"year": YEAR, "deaths": ("other deaths", "morts", "autres morts"), "stock": ("stock id",)}

    def read(line: Line) -> Tally:
        return Tally(line.text("stock") if "stock" in line.cells else "", line.year(), _animals(line, "deaths"))

    if not (found := read_lines(source, headings, ["year", "deaths"], read)):
        raise InputError("{file} has no figures under its header.", file=source.name)
    return tallies(found)


def _animals(line: Line, column: str) -> int:
    if not ((value := line.number(column)).is_integer() and 0 <= value <= MAX_CATCH):
        raise InputError(
            "The column {column} takes whole numbers from zero, not “{value}”.", column=column, value=line.text(column)
        )
    return int(value)


def _date(text: str) -> datetime.date:
    """Only the year first is taken, since 03/04 is March to some and April to others."""
    try:
        if found := re.fullmatch(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[ T].*)?", text):
            return datetime.date(*map(int, found.groups()))
    except ValueError:
        pass
    raise InputError("“{value}” is not a date, such as 2027-08-14.", value=text)
