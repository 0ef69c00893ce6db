"""A user's table of each hunt's later catches: a row a hunt with the years across, or a row for each hunt and year."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from marmam_core.allocation.stock import AllocationStock, require_landed
from marmam_core.messages import InputError, Message, about, year_list
from marmam_core.tables.cells import decimal_mark, is_blank, is_percentage, parse_number, shown
from marmam_core.tables.grid import Cell
from marmam_core.tables.source import Source

Cells = dict[str, Cell]


@dataclass(frozen=True)
class HuntAdditions:
    """A file's landed catches by hunt and then year, with notes on what was left out."""

    landed: dict[str, dict[int, float]]
    notes: tuple[Message, ...]


def read_hunt_catches(source: Source, group: AllocationStock, years: range) -> HuntAdditions:
    """Read each hunt's landed catches from a user's table.

    Only the catches of `years` are taken. An empty cell is left to be assumed.
    """
    grids = [grid for grid in source.grids() if "hunt_id" in map(_heading, next(iter(grid.cells.values())).values())]
    if len(grids) != 1:
        raise _wrong_layout(source)
    (_top, header), *rows = grids[0].cells.items()
    names = {column: _heading(cell) for column, cell in header.items()}
    is_long = "year" in names.values()
    if is_long and ("landed" in names.values()) == ("removals" in names.values()):
        raise _wrong_layout(source)
    if twice := [name for name in names.values() if list(names.values()).count(name) > 1]:
        raise InputError("{file} gives {name} twice.", file=source.name, name=twice[0])
    mark, found = decimal_mark(cell for _number, row in rows for cell in row.values()), dict[tuple[str, int], float]()
    for number, row in rows:
        cells = {names[column]: cell for column, cell in row.items() if column in names and not is_blank(cell)}
        try:
            for key, landed in _catches(cells, is_long, group, mark):
                if key in found:
                    raise InputError("{file} gives {name} twice.", file=source.name, name="{}, {}".format(*key))
                found[key] = landed
        except InputError as error:
            place = Message("{file}, row {row}", file=source.name, row=number + 1)
            raise InputError.of(about(place, error.message)) from None
    return _within(found, years, source)


def _catches(
    cells: Cells, is_long: bool, group: AllocationStock, mark: str | None
) -> Iterator[tuple[tuple[str, int], float]]:
    given = [(name, cell) for name, cell in cells.items() if _is_year(name)]
    if is_long:
        given = [(shown(cells.get("year", "")), cells[name]) for name in ("landed", "removals") if name in cells]
    for year, cell in given:
        hunt = group.hunts[group.hunt_index(shown(cells.get("hunt_id", "")))]
        if not _is_year(year):
            raise InputError("“{value}” is not a year.", value=year)
        if is_percentage(cell):
            raise InputError("“{value}” is not a number.", value=shown(cell))
        per_landed = hunt.loss_factor if is_long and "removals" in cells else 1
        yield (hunt.id, int(year)), require_landed(parse_number(cell, "count", mark) / per_landed)


def _within(found: dict[tuple[str, int], float], years: range, source: Source) -> HuntAdditions:
    landed = dict[str, dict[int, float]]()
    for (hunt, year), catch in sorted(found.items()):
        if year in years:
            landed.setdefault(hunt, {})[year] = catch
    if not landed:
        raise InputError(
            "{file} has no catch for a year that can be entered: {years}.",
            file=source.name,
            years=year_list(years) or "–",
        )
    outside = [year for _hunt, year in found if year not in years]
    note = Message(
        "The catches of {outside} are left out: only {years} can be entered here.",
        outside=year_list(outside),
        years=year_list(years),
    )
    return HuntAdditions(landed, (note,) if outside else ())


def _heading(cell: Cell) -> str:
    return shown(cell).lower()


def _is_year(text: str) -> bool:
    return bool(re.fullmatch("[0-9]{4}", text))


def _wrong_layout(source: Source) -> InputError:
    return InputError(
        "{file} needs one table whose first row names hunt_id, and then either a column of landed animals for each year, or year and one of landed and removals.",
        file=source.name,
    )
