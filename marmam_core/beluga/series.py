"""The optional yearly series. Each takes the place of its stand-ins."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from marmam_core.beluga import records
from marmam_core.beluga import stock as files
from marmam_core.beluga.hunt import FIRST_CATCH_YEAR
from marmam_core.beluga.stock import BelugaStock
from marmam_core.messages import InputError
from marmam_core.tables.folder import CsvRow

Name = Literal["surveys", "young", "temperatures", "necropsies", "catches"]
# How far beyond the model's last year an observation may carry it. A later year is more likely a slip.
YEARS_AHEAD = 10
OF_ANIMALS = ("surveys", "young", "necropsies", "grey", "carcasses")


class Kind(NamedTuple):
    """One yearly series' file, the type of its rows, and its columns."""

    file: str  # in a stock's folder
    row: type[CsvRow]
    columns: tuple[str, ...]


# By the stock's field that holds each.
SERIES: dict[Name, Kind] = {
    "surveys": Kind(files.SURVEY_FILE, records.BelugaSurvey, ("year", "method", "estimate", "se")),
    "young": Kind(files.YOUNG_FILE, records.YoungCount, ("year", "young", "total")),
    "temperatures": Kind(files.TEMPERATURE_FILE, records.Temperature, ("year", "temperature_c")),
    "necropsies": Kind(files.NECROPSY_FILE, records.Necropsies, ("year", "dystocia_deaths", "mature_females_examined")),
    "catches": Kind(files.CATCH_FILE, records.Catch, ("year", "removals", "grey", "examined")),
}
# The stock's fields that come and go with a series.
SETTINGS = {"surveys": ("has_full_surveys",), "catches": ("rise_timing",)}


def rows_of(stock: BelugaStock, name: Name) -> Sequence[Any]:
    """Return the rows of one of a stock's yearly series, or none while a stand-in takes its place."""
    return () if name == "surveys" and not stock.has_full_surveys else getattr(stock, name)


def fields_of(name: Name, rows: Sequence[Any]) -> dict[str, Any]:
    """Return the fields to set on a stock so that it has this series."""
    if name != "surveys":
        return {name: rows}
    for (year, _method), times in Counter((row.year, row.method) for row in rows).items():
        if times > 1:
            raise InputError("{file} gives the year {year} twice.", file=SERIES[name].file, year=year)
    return {name: rows, "has_full_surveys": True}


def stand_in_for(name: Name, shipped: BelugaStock) -> dict[str, Any]:
    """Return the fields that the shipped stock has in a series' place."""
    return {field: getattr(shipped, field) for field in (name, *SETTINGS.get(name, ()))}


def changed(stock: BelugaStock, changes: dict[str, Any]) -> BelugaStock:
    """Return the stock with other fields. It ends with its last observation of the animals, and never claims later data."""
    if changes.keys() & set(OF_ANIMALS):
        years = [row.year for field in OF_ANIMALS for row in changes.get(field, getattr(stock, field))]
        changes = changes | {"final_year": max(year for year in years if year <= stock.final_year + YEARS_AHEAD)}
    return stock.replace(**changes)


def template(stock: BelugaStock, name: Name) -> list[list[Any]]:
    """Return the rows of a table to fill in: the years that the series may have, and no figures."""
    labels: dict[Name, Sequence[Sequence[Any]]] = {
        "surveys": [(each.year, each.method) for each in stock.surveys],
        "young": [(year,) for year in sorted({each.year for each in stock.surveys if each.method == "photo"})],
        "catches": [(year,) for year in range(FIRST_CATCH_YEAR, stock.first_year + 1)],
    }
    rows = labels.get(name, [(year,) for year in stock.step_years])
    return [[*row, *[""] * (len(SERIES[name].columns) - len(row))] for row in rows]
