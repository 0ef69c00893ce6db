"""Tables with a row, or a column, for each year: where the header is, and which rows hold data."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise, zip_longest

from marmam_core.messages import InputError, Message
from marmam_core.tables import cells, roles
from marmam_core.tables.grid import Cell, Grid, Source
from marmam_core.tables.layout import HEADER_SEARCH_ROWS, Layout, ReadOptions, build_layout, choose_sheet


def yearly_layout(source: Source, options: ReadOptions, suits: Callable[[Layout], bool]) -> Layout:
    def sheet_suits(grid: Grid) -> bool:
        found = _find(grid, ReadOptions())
        return found is not None and suits(found)

    grid = choose_sheet(source, options, sheet_suits)
    if (layout := _find(grid, options)) is None:
        raise InputError("{file} has no rows with a year and a number.", file=grid.name)
    return layout


def year_column(layout: Layout) -> int:
    if (named := layout.only("year")) is not None:
        return named
    rows = list(layout.rows.values())
    found = [
        c for c in range(len(layout.header)) if sum(bool(cells.parse_year(row[c])) for row in rows) > 0.7 * len(rows)
    ]
    if len(found) != 1:
        raise InputError("{file}: choose the column that holds the years.", file=layout.grid.name)
    return found[0]


def data_rows(layout: Layout, values: Sequence[int], notes: list[Message]) -> dict[int, int]:
    """Each data row's year. Notes and summary rows are passed over; a row with a number and no year is refused."""
    column, years = year_column(layout), {}
    for number, row in layout.rows.items():
        if (year := cells.parse_year(row[column])) is not None:
            layout.require_regular(number)
            years[number] = year
        elif any(cells.looks_numeric(row[each]) for each in values):
            if any(isinstance(cell, str) and roles.is_summary(cell) for cell in row):
                notes.append(Message("Row {row} is a summary, and was left out.", row=layout.row_label(number)))
                continue
            with layout.at(number, column):
                if row[column] == "":
                    raise InputError("The year is missing.")
                raise InputError("“{value}” is not a year, such as 2018.", value=layout.text(number, column))
    if not (years := _in_chosen_areas(layout, years)):
        raise InputError("{file} has no rows with a year and a number.", file=layout.grid.name)
    return years


def areas_of(layout: Layout, rows: Sequence[int]) -> list[list[str]]:
    """The distinct names in each column of areas."""
    return [list(dict.fromkeys(layout.text(row, column) for row in rows)) for column in layout.columns("area")]


def _in_chosen_areas(layout: Layout, years: dict[int, int]) -> dict[int, int]:
    wanted, columns = {roles.simplified(area) for area in layout.options.areas}, layout.columns("area")
    if not wanted or not columns:
        return years
    own = {row: {roles.simplified(layout.text(row, column)) for column in columns} for row in years}
    for area in layout.options.areas:
        if not any(roles.simplified(area) in names for names in own.values()):
            raise InputError("{file} has no rows for the area {area}.", file=layout.grid.name, area=area)
    return {row: year for row, year in years.items() if own[row] & wanted}


def _find(grid: Grid, options: ReadOptions) -> Layout | None:
    if found := _under_named_year(grid, options):
        return found
    for number, row in enumerate(grid.rows[:HEADER_SEARCH_ROWS]):
        if _has_years_across(row):
            return _turned(grid, number, options)
        if any(map(cells.parse_year, row)) and sum(map(cells.looks_numeric, row)) > 1:
            above = next((each for each in reversed(grid.rows[:number]) if any(each)), [])
            return build_layout(grid, above if len(above) >= len(row) else [""] * len(row), number, options)
    return None


def _under_named_year(grid: Grid, options: ReadOptions) -> Layout | None:
    for number, row in enumerate(grid.rows[:HEADER_SEARCH_ROWS]):
        named = [c for c, cell in enumerate(row) if isinstance(cell, str) and roles.role_of(cell) == "year"]
        if not named or sum(cell != "" for cell in row) < 2 or any(cells.parse_year(cell) for cell in row):
            continue
        header, below = row, number + 1
        # A second line of headers, or of units, has no numbers and no year.
        for following in grid.rows[number + 1 : number + 3]:
            if any(cells.looks_numeric(cell) or cells.parse_year(cell) for cell in following):
                break
            if any(isinstance(cell, str) and roles.role_of(cell) == "year" for cell in following):
                header = following
            else:
                header = _joined(header, following)
            below += 1
        if any(cells.parse_year(cell) for data in grid.rows[below : below + 20] for cell in data):
            return build_layout(grid, _with_names_from_above(grid, number, header), below, options)
    return None


def _joined(upper: Sequence[Cell], lower: Sequence[Cell]) -> list[Cell]:
    pairs = list(zip_longest(upper, lower, fillvalue=""))
    is_group = any(top == "" and bottom != "" for top, bottom in pairs)
    if is_group:  # one merged title, such as "Catch" or "95% CI", above several names
        return [
            f"{bottom}{' (x1000)' * (roles.unit_scale(' '.join(map(str, upper))) == 1e3)}" if bottom else top
            for top, bottom in pairs
        ]
    return [f"{top} ({bottom})" if bottom != "" else top for top, bottom in pairs]


def _with_names_from_above(grid: Grid, number: int, header: Sequence[Cell]) -> list[Cell]:
    """A title such as "Total" may be merged over both lines of a header."""
    above = grid.rows[number - 1] if number and len(grid.rows[number - 1]) <= len(header) else []
    return [own or top for own, top in zip_longest(header, above, fillvalue="")]


def _has_years_across(row: Sequence[Cell]) -> bool:
    years = [year for cell in row if (year := cells.parse_year(cell))]
    steps = [abs(later - earlier) for earlier, later in pairwise(years)]
    numbers = sum(map(cells.looks_numeric, row))
    return len(years) == numbers >= 3 and not cells.parse_year(row[0]) and 0 < min(steps) <= 20


def _turned(grid: Grid, number: int, options: ReadOptions) -> Layout:
    """Years across and communities down, turned so that it reads like any other table."""
    years, *below = grid.rows[number:]
    first = next(c for c, cell in enumerate(years) if cells.parse_year(cell))
    below = [
        row for row in below if any(map(cells.looks_numeric, row[first:])) or (len(row) > first and any(row[:first]))
    ]
    header: list[Cell] = ["Year", *(" ".join(cells.shown(cell) for cell in row[:first]) for row in below)]
    columns = [list(column) for column in zip_longest(years, *below, fillvalue="")]
    return build_layout(replace(grid, rows=columns), header, first, options, turned=True)
