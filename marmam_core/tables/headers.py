"""Headings that take several lines, and cells that are merged down a column."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence

from marmam_core.tables import cells
from marmam_core.tables.grid import MAX_CELLS, Grid, require_size
from marmam_core.tables.layout import Row

LONGEST_HEADING = 200


def lines_of(grid: Grid, lines: Sequence[int], columns: Iterable[int]) -> dict[int, tuple[str, ...]]:
    """Each column's cell in each line. A title above several headings counts for them all, merged or not."""
    wanted, spread = sorted(columns), list[dict[int, str]]()
    for at, number in enumerate(lines):
        own = {
            c: " ".join(cells.shown(cell).split() if isinstance(cell, float) else cell[:LONGEST_HEADING].split())
            for c, cell in grid.cells.get(number, {}).items()
        }
        merges = [each.columns for each in grid.merges if each.rows.start == number and each.columns.start in own]
        for merged in merges:
            within = wanted[bisect_left(wanted, merged.start) : bisect_left(wanted, merged.stop)]
            own |= {column: own[merged.start] for column in within if column not in own}
        below = {column for later in lines[at + 1 :] for column in grid.cells.get(later, {})}
        for column in wanted if not any(len(each) > 1 for each in merges) else ():
            starts_group = any(column in grid.cells.get(earlier, {}) for earlier in lines[:at])
            if column not in own and column - 1 in own and {column, column - 1} <= below and not starts_group:
                own[column] = own[column - 1]
        spread.append(own)
    return {column: tuple(line.get(column, "") for line in spread) for column in wanted}


def headings(grid: Grid, lines: Sequence[int], columns: Iterable[int]) -> dict[int, tuple[str, ...]]:
    return {c: tuple(dict.fromkeys(filter(None, each))) for c, each in lines_of(grid, lines, columns).items()}


def body(grid: Grid, numbers: Sequence[int]) -> tuple[dict[int, Row], set[tuple[int, int]]]:
    """These rows, with each merged cell repeated down its column, and the places of those copies."""
    rows, copies, count = {number: Row(grid.cells[number]) for number in numbers}, set(), 0
    for merge in grid.merges:
        top, column = merge.rows.start, merge.columns.start
        if top in rows and (cell := rows[top][column]) != "":
            below = numbers[bisect_left(numbers, top + 1) : bisect_left(numbers, merge.rows.stop)]
            if (count := count + len(below)) > MAX_CELLS:
                require_size(grid.name, 0, 0, count)
            for number in below:
                rows[number][column] = cell
                copies.add((number, column))
    return rows, copies
