"""Reading one of the yearly series from a user's file, in any format that `tables` parses.

The columns are found by the template's names, or by their French ones. Nothing is guessed from the figures.
"""

from functools import partial
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from marmam_core.beluga.series import SERIES, Kind, Name
from marmam_core.messages import InputError, Message
from marmam_core.tables import cells
from marmam_core.tables.named_columns import Line, read_lines
from marmam_core.tables.roles import simplified
from marmam_core.tables.source import Source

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


def read_series(name: Name, source: Source | Path | str) -> list[Any]:
    """Return the rows in order of year. A year whose figures are all empty is left out, as in a template."""
    kind, source = SERIES[name], Source.of(source)
    headings = {field: OTHER_HEADINGS.get(field, ()) for field in kind.columns}
    needed = [field for field in kind.columns if kind.row.model_fields[field].is_required()]
    if not (rows := read_lines(source, headings, needed, partial(_row, kind))):
        raise InputError("{file} has no figures under its header.", file=source.name)
    return sorted(rows, key=lambda row: row.year)


def _row(kind: Kind, line: Line) -> Any:
    if not (filled := line.cells).keys() - {"year", "method"}:
        return None
    try:
        return kind.row.model_validate({field: _value(line, field) for field in filled})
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


def _value(line: Line, field: str) -> float | str:
    if field == "year":
        return line.year()
    if field != "method":
        return line.number(field, "ratio" if field == "temperature_c" else "count")
    if not (methods := [method for method, words in METHODS.items() if simplified(line.text(field)) in words]):
        raise InputError("The method must be photo or visual, not “{value}”.", value=line.text(field))
    return methods[0]
