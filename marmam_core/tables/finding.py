"""From a file to the one table that is meant."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TypeVar

from marmam_core.messages import InputError, Message
from marmam_core.tables import blocks, cells, headers, roles
from marmam_core.tables.blocks import Block
from marmam_core.tables.grid import MAX_COLUMNS, Grid
from marmam_core.tables.layout import BESIDE, HEADING, Layout, Row
from marmam_core.tables.questions import Choice, Question, ReadOptions, TableKind, Unmatched, listed
from marmam_core.tables.source import Source
from marmam_core.tables.turning import turned
from marmam_core.tables.years import parse_year

T = TypeVar("T")
# How well a table suits, from 0 for not at all.
Rank = Callable[[Layout], int]


def find_table(source: Source, options: ReadOptions, kind: TableKind, rank: Rank) -> Layout:
    grid = choose_sheet(source, options, kind, lambda each: max(map(rank, tables_of(each, kind)), default=0))
    if not (tables := tables_of(grid, kind)):
        raise InputError("{file} has no rows with a year and a number.", file=grid.name)
    if options.table is None:
        found = _best(tables, rank)
    elif not (found := tables[options.table - 1 : options.table] if options.table > 0 else []):
        raise Unmatched("{file} has no table {number}.", file=grid.name, number=options.table)
    if len(found) != 1:
        names = [f"{at}. {each.caption or each.titles(each.header)}"[:100] for at, each in enumerate(tables, 1)]
        text = Message(
            "{file} holds several tables: {tables}. Choose one.", file=grid.name, tables="; ".join(names[:10])
        )
        raise Question.about(kind, text, [Choice(name, ReadOptions(table=at)) for at, name in enumerate(names, 1)])
    table = replace(found[0], options=options)
    for other in (each for each in tables if each is not found[0]):
        rows = other.header if other.turned else {row % BESIDE for row in other.rows}
        own = table.header if table.turned else table.rows
        table.frame |= {
            row: "other_table" for row in (*rows, *other.frame) if row not in own and row not in table.frame
        }
    if len(tables) > 1 and options.table is None:
        table.note(Message("The sheet's other tables were left out."))
    return table


def choose_sheet(source: Source, options: ReadOptions, kind: TableKind, rank: Callable[[Grid], int]) -> Grid:
    """The chosen sheet, the only one, or the one that suits best."""
    grids = source.grids()
    sheets = listed(grid.sheet for grid in grids if grid.sheet)
    if options.sheet is None:
        found = _best(grids, rank)
    elif not (found := [grid for grid in grids if (grid.sheet or "").casefold() == options.sheet.casefold()]):
        raise Unmatched(
            "{file} has no sheet {name}. It has: {sheets}.", file=source.name, name=options.sheet, sheets=sheets or "–"
        )
    if len(found) != 1:
        text = Message("{file}: choose one of its sheets: {sheets}.", file=source.name, sheets=sheets)
        raise Question.about(kind, text, [Choice(str(grid.sheet), ReadOptions(grid.sheet)) for grid in grids])
    return found[0]


def tables_of(grid: Grid, kind: TableKind) -> list[Layout]:
    """Parts that have the same headings are one table, divided by their titles."""
    alike, found = defaultdict[object, list[Layout]](list), list[Layout]()
    for block in blocks.blocks_of(grid)[:MAX_COLUMNS]:
        for part in [turned(grid, block, kind)] if block.is_across else _side_by_side(grid, block, kind):
            start = min(part.header, default=0)
            shape = tuple((c - start, roles.simplified(part.heading(c))) for c in part.header if part.header[c])
            alike[id(part) if part.turned or not shape else shape].append(part)
    for parts in alike.values():
        found.append(parts[0] if parts[0].turned else _joined(parts))
    return [each for each in found if each.rows]


def plain_table(grid: Grid, header: Sequence[int], numbers: Sequence[int], kind: TableKind) -> Layout:
    rows, copies = headers.body(grid, numbers)
    columns = {column for row in (*rows.values(), *(grid.cells[each] for each in header)) for column in row}
    if grid.separator and header:  # a cell beyond the header has spilled from a number or a note
        width = max(grid.widths[each] for each in header)
        columns = {column for column in columns if column < width}
    named = headers.headings(grid, header, columns)
    return Layout(kind, grid, grid, named, rows, copies=copies, frame=dict.fromkeys(header, "header"))


def _best(candidates: Sequence[T], rank: Callable[[T], int]) -> list[T]:
    if len(candidates) == 1:
        return list(candidates)
    ranks = list(map(rank, candidates))
    return [each for each, own in zip(candidates, ranks, strict=True) if own == max(ranks) > 0]


def _side_by_side(grid: Grid, block: Block, kind: TableKind) -> list[Layout]:
    whole = plain_table(grid, block.header, block.body, kind)
    titles = grid.cells[block.caption] if block.caption is not None else {}
    parts = []
    for left, right in pairwise([*_starts(whole), MAX_COLUMNS]):
        header = {column: lines for column, lines in whole.header.items() if left <= column < right}
        rows = {
            number: own
            for number, row in whole.rows.items()
            if (own := row if right - left == MAX_COLUMNS else Row({c: row[c] for c in header if c in row}))
        }
        caption = " ".join(cells.shown(cell) for column, cell in titles.items() if left <= column < right)
        parts.append(replace(whole, header=header, rows=rows, caption=caption, frame=dict(whole.frame)))
    return parts


def _starts(table: Layout) -> list[int]:
    """Another table begins where the heading of the years comes again, or at a column of years after a gap."""
    years = [c for c, lines in table.header.items() if any(roles.role_of(line) == "year" for line in lines)]
    starts, lead = [0], years[0] - min(table.header) if years else 0
    for before, column in pairwise(years):
        gaps = [c + 1 for c in range(before, column) if c not in table.header]
        if gaps or roles.simplified(table.header[column][-1]) == roles.simplified(table.header[years[0]][-1]):
            starts.append(gaps[-1] if gaps else max(column - lead, before + 1))
    return starts


def _joined(parts: list[Layout]) -> Layout:
    first, titles = parts[0], dict[int, str]()
    start, rows, copies = min(first.header, default=0), dict[int, Row](), set()
    for count, part in enumerate(parts, 1):
        shift = min(part.header, default=0) - start
        if shift < 0:
            return _joined(sorted(parts, key=lambda each: min(each.header)))
        is_new = part.caption and all(part.caption != each.caption for each in parts[: count - 1][-10:])
        title = part.caption if is_new or len(parts) == 1 else f"{part.caption} ({count})".strip()
        for number, row in part.rows.items():
            own = number + BESIDE * shift
            rows[own] = Row({column - shift: cell for column, cell in row.items()}) if shift else row
            copies |= {(own, column - shift) for column in row if (number, column) in part.copies}
            if blocks.is_title(row):
                title = cells.shown(next(iter(row.values())))
            else:
                titles[own] = title
        first.header |= {c - shift: lines for c, lines in part.header.items() if c - shift not in first.header}
        first.frame |= part.frame
    dated = {row: title for row, title in titles.items() if any(parse_year(cell, True) for cell in rows[row].values())}
    if len(set(dated.values())) > 1:
        first.header[HEADING] = ("Heading",)
        for number, title in titles.items():
            rows[number][HEADING] = title or "–"
    return replace(first, rows=rows, copies=copies)
