"""Where a sheet's tables begin and end. Each has a row, or a column, for every year."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from marmam_core.tables import roles
from marmam_core.tables.cells import is_blank, is_percentage, looks_numeric, split_estimate
from marmam_core.tables.grid import Cell, Grid, Unsaved
from marmam_core.tables.years import parse_year, split_heading

MOST_HEADER_LINES = 3
ROWS_TO_FIRST_YEAR = 20
LONGEST_STEP = 20
LONGEST_GROUP_TITLE = 3

Cells = Mapping[int, Cell]


@dataclass
class Block:
    """Rows of the sheet. With years across, `header` is the row of years."""

    header: list[int]
    caption: int | None
    is_across: bool = False
    is_named: bool = True
    body: list[int] = field(default_factory=list)
    first_data: Cells | None = None


def blocks_of(grid: Grid) -> list[Block]:
    numbers, found, resume = list(grid.cells), list[Block](), 0
    for at, number in enumerate(numbers):
        row, last = grid.cells[number], found[-1] if found else None
        if at < resume:
            continue
        follows_break = at > 0 and (numbers[at - 1] < number - 1 or not has_numbers(grid.cells[numbers[at - 1]]))
        if _has_years_across(row) and (last is None or not last.first_data or follows_break or _names_years(row)):
            found.append(Block([number], _caption(grid, numbers, at, last), is_across=True))
        elif lines := _header_lines(grid, numbers, at, last):
            resume = at + len(lines)
            if at and numbers[at - 1] == number - 1 and _is_group_line(grid.cells[number - 1], row):
                lines, at = [number - 1, *lines], at - 1
                if last and last.body[-1:] == [number - 1]:
                    last.body.pop()
            found.append(Block(lines, _caption(grid, numbers, at, last)))
        elif last:
            last.body.append(number)
            last.first_data = last.first_data or (row if has_numbers(row) or _has_year(row) else None)
        elif _is_data(row):
            lines = _unnamed_header(grid, numbers, at)
            found.append(Block(lines, _caption(grid, numbers, at - len(lines), None), False, False, [number], row))
    # One dated line above a table is part of its title.
    return [each for each in found if each.is_named or len(each.body) > 1 or len(found) == 1]


def has_numbers(row: Cells) -> bool:
    return any(looks_numeric(cell) or split_estimate(cell) for cell in row.values())


def is_title(row: Cells) -> bool:
    return len(row) == 1 and not has_numbers(row) and not _has_year(row)


def years_across(row: Cells) -> dict[int, int]:
    """By column. Beside a heading such as Year, "Estimate 2015" names a version and not a year of the table."""
    plain = {column: year for column, cell in row.items() if (year := parse_year(cell))}
    if plain or _names_years(row):
        return plain
    return {column: split[0] for column, cell in row.items() if (split := split_heading(cell))}


def names_years(cell: Cell) -> bool:
    return isinstance(cell, str) and not isinstance(cell, Unsaved) and roles.role_of(cell) in ("year", "season")


def _names_years(row: Cells) -> bool:
    return any(map(names_years, row.values()))


def _has_year(row: Cells) -> bool:
    return any(parse_year(cell) for cell in row.values())


def _is_data(row: Cells) -> bool:
    """A year and a number."""
    years = [column for column, cell in row.items() if parse_year(cell)]
    return bool(years) and has_numbers({column: cell for column, cell in row.items() if column != years[0]})


def _has_years_across(row: Cells) -> bool:
    if any(looks_numeric(cell) and not parse_year(cell) for cell in row.values()) or parse_year(row.get(0, "")):
        return False
    years = list(years_across(row).values())
    steps = [abs(later - earlier) for earlier, later in pairwise(years) if later != earlier]
    return bool(steps) and (min(steps) == 1 or (min(steps) <= LONGEST_STEP and (len(years) > 2 or _names_years(row))))


def _header_lines(grid: Grid, numbers: Sequence[int], at: int, last: Block | None) -> list[int]:
    row = grid.cells[numbers[at]]
    if len(row) < 2 or _has_year(row) or not (_names_years(row) or _starts_another(row, last)):
        return []
    lines = [numbers[at]]
    for number in numbers[at + 1 : at + MOST_HEADER_LINES]:
        following = grid.cells[number]
        if _names_years(following) and len(following) > 1 and not _has_year(following):
            return []  # this one was a title, or the upper line
        is_words = not has_numbers({c: cell for c, cell in following.items() if not is_percentage(cell)})
        if _has_year(following) or not is_words or (is_title(following) and min(row) in following):
            break
        lines.append(number)
    below = numbers[at + len(lines) : at + len(lines) + (ROWS_TO_FIRST_YEAR if _names_years(row) else 1)]
    cells = (cell for number in below for cell in grid.cells[number].values())
    return lines if any(parse_year(cell, with_fraction=True) or isinstance(cell, Unsaved) for cell in cells) else []


def _starts_another(row: Cells, last: Block | None) -> bool:
    """Words in every column where the table above has numbers."""
    if last is None or last.is_across or last.first_data is None or has_numbers(row):
        return False
    numeric = [column for column, cell in last.first_data.items() if looks_numeric(cell)]
    return len(numeric) > 1 and not any(is_blank(row.get(column, "")) for column in numeric[:2])


def _is_group_line(above: Cells, header: Cells) -> bool:
    """Titles over groups of columns, or over a column whose lower cell is empty."""
    if has_numbers(above) or _has_year(above) or max(above) > max(header) + 1:
        return False
    if _names_years(above) or above.keys() - header.keys():
        return len(above) > 1 or min(above) > min(header)
    is_short = all(len(str(cell).split()) <= LONGEST_GROUP_TITLE for cell in above.values())
    years = [column for column, cell in header.items() if names_years(cell)]
    return len(years) == 1 and min(above) > years[0] and (len(above) > 1 or is_short)


def _unnamed_header(grid: Grid, numbers: Sequence[int], at: int) -> list[int]:
    row, above = grid.cells[numbers[at]], grid.cells[numbers[at - 1]] if at else {}
    if not above or _has_year(above) or max(above) < max(row):
        return []
    upper = grid.cells.get(numbers[at - 1] - 1, {})
    is_two_lines = len(upper) > 1 and not has_numbers(upper) and (min(row) not in upper or min(row) not in above)
    return [numbers[at - 1] - 1] * is_two_lines + [numbers[at - 1]]


def _caption(grid: Grid, numbers: Sequence[int], at: int, last: Block | None) -> int | None:
    if at < 1 or has_numbers(above := grid.cells[numbers[at - 1]]) or _has_year(above):
        return None
    if last and last.body[-1:] == [numbers[at - 1]]:
        last.body.pop()
    return numbers[at - 1]
