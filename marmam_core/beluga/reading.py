"""Reading one of the yearly series from a user's file, in any format that `tables` parses.

The columns are found by the template's names, or by their French ones. Nothing is guessed from the figures.
"""

import re
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from marmam_core.beluga.series import SERIES, Kind, Name
from marmam_core.messages import InputError, Message
from marmam_core.tables import cells
from marmam_core.tables.grid import Cell, Grid
from marmam_core.tables.roles import simplified
from marmam_core.tables.source import Source
from marmam_core.tables.years import parse_year

HEADER_SEARCH_ROWS = 60
OTHER_HEADINGS = {
    "year": ("annee",),
    "method": ("methode",),
    "estimate": ("estimation",),
    "se": ("standard error", "erreur type"),
    "young": ("jeunes",),
    "temperature_c": ("temperature",),
    "dystocia_deaths": ("deces par dystocie",),
    "mature_females_examined": ("femelles matures examinees",),
    "removals": ("prelevements",),
    "grey": ("gray", "gris"),
    "examined": ("examines",),
}
METHODS = {"photo": ("photo", "photographic", "photographique"), "visual": ("visual", "visuel")}
TOTALS = ("total", "totals", "totaux", "sum", "somme", "mean", "average", "moyenne")
# A unit that changes no figure. Any other, such as thousands, leaves the column unrecognised.
_UNIT = re.compile(r"[(\[]\s*(?:[°º]?\s*C|animals|animaux|n)\s*[)\]]\s*$", re.I)


def read_series(name: Name, source: Source | Path | str) -> list[Any]:
    """The rows in order of year. A year whose figures are all empty is left out, as in a template."""
    kind, source = SERIES[name], Source.of(source)
    grid, header, columns = _find_table(source, kind)
    body = {number: row for number, row in grid.cells.items() if number > header and row != grid.cells[header]}
    mark = cells.decimal_mark(row[column] for row in body.values() for column in columns.values() if column in row)
    rows = []
    for number, row in body.items():
        filled = {field: row[at] for field, at in columns.items() if not cells.is_blank(row.get(at, ""))}
        if not filled.keys() - {"year", "method"} or simplified(cells.shown(next(iter(row.values())))) in TOTALS:
            continue
        try:
            _require_plain(grid, header, number, columns)
            rows.append(_row(kind, filled, mark))
        except InputError as problem:
            raise InputError(
                "{file}, row {row}: {problem}", file=grid.name, row=number + 1, problem=problem.message
            ) from None
    if not rows:
        raise InputError("{file} has no figures under its header.", file=grid.name)
    return sorted(rows, key=lambda row: row.year)


def _find_table(source: Source, kind: Kind) -> tuple[Grid, int, dict[str, int]]:
    """The sheet, the row of its header, and each field's column."""
    fields = {simplified(word): field for field in kind.columns for word in (field, *OTHER_HEADINGS.get(field, ()))}
    needed = [field for field in kind.columns if kind.row.model_fields[field].is_required()]
    tables, lacking = [], needed
    for grid in source.grids():
        for number in list(grid.cells)[:HEADER_SEARCH_ROWS]:
            headings = {at: simplified(_UNIT.sub("", cells.shown(cell))) for at, cell in grid.cells[number].items()}
            found = [(fields[heading], at) for at, heading in headings.items() if heading in fields]
            missing = [field for field in needed if field not in dict(found)]
            lacking = min(lacking, missing, key=len)
            if not missing:
                if len(dict(found)) < len(found):
                    raise InputError("{file} has two columns for the same thing. Keep one.", file=grid.name)
                tables.append((grid, number, dict(found)))
                break
    if not tables:
        raise InputError(
            "{file} has no column named {missing}. It needs these, as in the template: {needed}.",
            file=source.name,
            missing=", ".join(lacking),
            needed=", ".join(needed),
        )
    if len(tables) > 1:
        raise InputError("{file} has this table on several sheets. Keep one.", file=source.name)
    return tables[0]


def _require_plain(grid: Grid, header: int, number: int, columns: dict[str, int]) -> None:
    """Refuse a row that may not mean what its cells say."""
    if grid.separator and max(grid.cells[number]) >= grid.widths[header]:
        raise InputError("It has more cells than the header. A comma in a number may have split it.")
    if number in grid.hidden_rows or any((number, column) in grid.struck for column in columns.values()):
        raise InputError("It is hidden or struck out. Restore it or delete it.")


def _row(kind: Kind, filled: dict[str, Cell], mark: str | None) -> Any:
    try:
        return kind.row.model_validate({field: _value(field, cell, mark) for field, cell in filled.items()})
    except ValidationError as error:
        problem = error.errors()[0]
        field, bounds = str(problem["loc"][0]), problem.get("ctx", {})
        if field not in filled:
            raise InputError("The column {column} is empty.", column=field) from None
        wanted = Message("a whole number")
        if bounds:
            (side, bound), *_others = bounds.items()
            sides = {
                "gt": Message("above {bound}"),
                "ge": Message("at least {bound}"),
                "le": Message("at most {bound}"),
            }
            wanted = Message(sides[side].template, bound=float(bound))
        raise InputError(
            "The column {column} must be {wanted}, not “{value}”.",
            column=field,
            wanted=wanted,
            value=cells.shown(filled[field]),
        ) from None


def _value(field: str, cell: Cell, mark: str | None) -> float | str:
    text = cells.shown(cell)
    if field == "year":
        if (year := parse_year(cell)) is None:
            raise InputError("“{value}” is not a year.", value=text)
        return year
    if field == "method":
        if not (methods := [method for method, words in METHODS.items() if simplified(text) in words]):
            raise InputError("The method must be photo or visual, not “{value}”.", value=text)
        return methods[0]
    if cells.is_percentage(cell):
        raise InputError("The column {column} takes no percentage, such as “{value}”.", column=field, value=text)
    try:
        return cells.parse_number(cell, "ratio" if field == "temperature_c" else "count", mark)
    except cells.EitherMark:
        raise InputError("“{value}” can be read in two ways. Write it without the separator.", value=text) from None
