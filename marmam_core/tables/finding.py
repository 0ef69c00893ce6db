"""From a file to the one table that is meant, with its years down the side.

A sheet is cut into blocks of rows, each under its own headings. A block becomes one table, or several that stand side
by side, or is turned if its years run across. Tables with the same headings are joined, and the best one is chosen.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import TypeVar

from marmam_core.messages import InputError, Message
from marmam_core.tables import cells, roles
from marmam_core.tables.cells import is_blank, is_percentage, looks_numeric, split_estimate
from marmam_core.tables.grid import MAX_COLUMNS, Cell, SheetGrid, Unsaved, require_size
from marmam_core.tables.layout import BESIDE, HEADING, TableLayout, TableRow, holds_shares
from marmam_core.tables.questions import Choice, Question, ReadOptions, TableKind, Unmatched, listed
from marmam_core.tables.source import Source
from marmam_core.tables.years import parse_year, split_heading

LONGEST_HEADING = 200
MOST_HEADER_LINES = 3
ROWS_TO_FIRST_YEAR = 20
LONGEST_STEP = 20
LONGEST_GROUP_TITLE = 3

T = TypeVar("T")
RowCells = Mapping[int, Cell]
# How well a table suits, from 0 for not at all.
Rank = Callable[[TableLayout], int]


@dataclass
class RowBlock:
    """Rows of the sheet that stand under one header. With years across, `header` is the row of years."""

    header: list[int]
    caption: int | None
    is_across: bool = False
    is_named: bool = True
    body: list[int] = field(default_factory=list)
    first_data: RowCells | None = None


def find_table(source: Source, options: ReadOptions, kind: TableKind, rank: Rank) -> TableLayout:
    """Return the table that the options name, or else the one that `rank` puts first. Ask if several suit equally."""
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
    own = table.header if table.turned else table.rows
    for other in (each for each in tables if each is not found[0]):
        rows = other.header if other.turned else {row % BESIDE for row in other.rows}
        table.frame = {row: "other_table" for row in (*rows, *other.frame) if row not in own} | table.frame
    if len(tables) > 1 and options.table is None:
        table.note(Message("The sheet's other tables were left out."))
    return table


def choose_sheet(source: Source, options: ReadOptions, kind: TableKind, rank: Callable[[SheetGrid], int]) -> SheetGrid:
    """Return the chosen sheet, the only one, or the one that suits best. Ask if several suit equally."""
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


def tables_of(grid: SheetGrid, kind: TableKind) -> list[TableLayout]:
    """Return a sheet's tables. Blocks that have the same headings are one table, divided by their titles."""
    alike, found = defaultdict[object, list[TableLayout]](list), list[TableLayout]()
    for block in _blocks_of(grid)[:MAX_COLUMNS]:
        for part in [_turned(grid, block, kind)] if block.is_across else _side_by_side(grid, block, kind):
            start = min(part.header, default=0)
            shape = tuple((c - start, roles.simplified(part.heading(c))) for c in part.header if part.header[c])
            alike[id(part) if part.turned or not shape else shape].append(part)
    for parts in alike.values():
        found.append(parts[0] if parts[0].turned else _joined(parts))
    return [each for each in found if each.rows]


def plain_table(grid: SheetGrid, header: Sequence[int], numbers: Sequence[int], kind: TableKind) -> TableLayout:
    """Return the table whose headings are in the rows `header`, and whose body is the rows `numbers`."""
    rows, copies = _body_rows(grid, numbers)
    columns = {column for row in (*rows.values(), *(grid.cells[each] for each in header)) for column in row}
    if grid.separator and header:  # a cell beyond the header has spilled from a number or a note
        width = max(grid.widths[each] for each in header)
        columns = {column for column in columns if column < width}
    named = _headings(grid, header, columns)
    return TableLayout(kind, grid, grid, named, rows, copies=copies, frame=dict.fromkeys(header, "header"))


def _best(candidates: Sequence[T], rank: Callable[[T], int]) -> list[T]:
    if len(candidates) == 1:
        return list(candidates)
    ranks = list(map(rank, candidates))
    return [each for each, own in zip(candidates, ranks, strict=True) if own == max(ranks) > 0]


def _side_by_side(grid: SheetGrid, block: RowBlock, kind: TableKind) -> list[TableLayout]:
    whole = plain_table(grid, block.header, block.body, kind)
    titles = grid.cells[block.caption] if block.caption is not None else {}
    parts = []
    for left, right in pairwise([*_starts(whole), MAX_COLUMNS]):
        header = {column: lines for column, lines in whole.header.items() if left <= column < right}
        rows = {
            number: own
            for number, row in whole.rows.items()
            if (own := row if right - left == MAX_COLUMNS else TableRow({c: row[c] for c in header if c in row}))
        }
        caption = " ".join(cells.shown(cell) for column, cell in titles.items() if left <= column < right)
        parts.append(replace(whole, header=header, rows=rows, caption=caption, frame=dict(whole.frame)))
    return parts


def _starts(table: TableLayout) -> list[int]:
    """Another table begins where the heading of the years comes again, or at a column of years after a gap."""
    years = [c for c, lines in table.header.items() if any(roles.role_of(line) == "year" for line in lines)]
    starts, lead = [0], years[0] - min(table.header) if years else 0
    for before, column in pairwise(years):
        gaps = [c + 1 for c in range(before, column) if c not in table.header]
        if gaps or roles.simplified(table.header[column][-1]) == roles.simplified(table.header[years[0]][-1]):
            starts.append(gaps[-1] if gaps else max(column - lead, before + 1))
    return starts


def _joined(parts: list[TableLayout]) -> TableLayout:
    first, titles = parts[0], dict[int, str]()
    start, rows, copies = min(first.header, default=0), dict[int, TableRow](), set()
    for count, part in enumerate(parts, 1):
        shift = min(part.header, default=0) - start
        if shift < 0:
            return _joined(sorted(parts, key=lambda each: min(each.header)))
        is_new = part.caption and all(part.caption != each.caption for each in parts[: count - 1][-10:])
        title = part.caption if is_new or len(parts) == 1 else f"{part.caption} ({count})".strip()
        for number, row in part.rows.items():
            own = number + BESIDE * shift
            rows[own] = TableRow({column - shift: cell for column, cell in row.items()}) if shift else row
            copies |= {(own, column - shift) for column in row if (number, column) in part.copies}
            if _is_title(row):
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


# Where the blocks of a sheet begin and end


def _blocks_of(grid: SheetGrid) -> list[RowBlock]:
    numbers, found, resume = list(grid.cells), list[RowBlock](), 0
    for at, number in enumerate(numbers):
        row, last = grid.cells[number], found[-1] if found else None
        if at < resume:
            continue
        follows_break = at > 0 and (numbers[at - 1] < number - 1 or not _has_numbers(grid.cells[numbers[at - 1]]))
        if _has_years_across(row) and (last is None or not last.first_data or follows_break or _names_years(row)):
            found.append(RowBlock([number], _caption(grid, numbers, at, last), is_across=True))
        elif lines := _header_lines(grid, numbers, at, last):
            resume = at + len(lines)
            if at and numbers[at - 1] == number - 1 and _is_group_line(grid.cells[number - 1], row):
                lines, at = [number - 1, *lines], at - 1
                if last and last.body[-1:] == [number - 1]:
                    last.body.pop()
            found.append(RowBlock(lines, _caption(grid, numbers, at, last)))
        elif last:
            last.body.append(number)
            last.first_data = last.first_data or (row if _has_numbers(row) or _has_year(row) else None)
        elif _is_data(row):
            lines = _unnamed_header(grid, numbers, at)
            caption = _caption(grid, numbers, at - len(lines), None)
            found.append(RowBlock(lines, caption, is_named=False, body=[number], first_data=row))
    # One dated line above a table is part of its title.
    return [each for each in found if each.is_named or len(each.body) > 1 or len(found) == 1]


def _has_numbers(row: RowCells) -> bool:
    return any(looks_numeric(cell) or split_estimate(cell) for cell in row.values())


def _is_title(row: RowCells) -> bool:
    return len(row) == 1 and not _has_numbers(row) and not _has_year(row)


def _years_across(row: RowCells) -> dict[int, int]:
    """Return a row's years by column. Beside a heading such as Year, "Estimate 2015" names a version and not a year."""
    plain = {column: year for column, cell in row.items() if (year := parse_year(cell))}
    if plain or _names_years(row):
        return plain
    return {column: split[0] for column, cell in row.items() if (split := split_heading(cell))}


def _is_year_heading(cell: Cell) -> bool:
    return isinstance(cell, str) and not isinstance(cell, Unsaved) and roles.role_of(cell) in ("year", "season")


def _names_years(row: RowCells) -> bool:
    return any(map(_is_year_heading, row.values()))


def _has_year(row: RowCells) -> bool:
    return any(parse_year(cell) for cell in row.values())


def _is_data(row: RowCells) -> bool:
    """Return whether a row has a year and a number."""
    years = [column for column, cell in row.items() if parse_year(cell)]
    return bool(years) and _has_numbers({column: cell for column, cell in row.items() if column != years[0]})


def _has_years_across(row: RowCells) -> bool:
    if any(looks_numeric(cell) and not parse_year(cell) for cell in row.values()) or parse_year(row.get(0, "")):
        return False
    years = list(_years_across(row).values())
    steps = [abs(later - earlier) for earlier, later in pairwise(years) if later != earlier]
    return bool(steps) and (min(steps) == 1 or (min(steps) <= LONGEST_STEP and (len(years) > 2 or _names_years(row))))


def _header_lines(grid: SheetGrid, numbers: Sequence[int], at: int, last: RowBlock | None) -> list[int]:
    row = grid.cells[numbers[at]]
    if len(row) < 2 or _has_year(row) or not (_names_years(row) or _starts_another(row, last)):
        return []
    lines = [numbers[at]]
    for number in numbers[at + 1 : at + MOST_HEADER_LINES]:
        following = grid.cells[number]
        if _names_years(following) and len(following) > 1 and not _has_year(following):
            return []  # this one was a title, or the upper line
        is_words = not _has_numbers({c: cell for c, cell in following.items() if not is_percentage(cell)})
        if _has_year(following) or not is_words or (_is_title(following) and min(row) in following):
            break
        lines.append(number)
    below = numbers[at + len(lines) : at + len(lines) + (ROWS_TO_FIRST_YEAR if _names_years(row) else 1)]
    cells = (cell for number in below for cell in grid.cells[number].values())
    return lines if any(parse_year(cell, with_fraction=True) or isinstance(cell, Unsaved) for cell in cells) else []


def _starts_another(row: RowCells, last: RowBlock | None) -> bool:
    """Return whether a row has words in the columns where the table above has numbers."""
    if last is None or last.is_across or last.first_data is None or _has_numbers(row):
        return False
    numeric = [column for column, cell in last.first_data.items() if looks_numeric(cell)]
    return len(numeric) > 1 and not any(is_blank(row.get(column, "")) for column in numeric[:2])


def _is_group_line(above: RowCells, header: RowCells) -> bool:
    """Return whether a row holds titles over groups of columns, or over a column whose lower cell is empty."""
    if _has_numbers(above) or _has_year(above) or max(above) > max(header) + 1:
        return False
    if _names_years(above) or above.keys() - header.keys():
        return len(above) > 1 or min(above) > min(header)
    is_short = all(len(str(cell).split()) <= LONGEST_GROUP_TITLE for cell in above.values())
    years = [column for column, cell in header.items() if _is_year_heading(cell)]
    return len(years) == 1 and min(above) > years[0] and (len(above) > 1 or is_short)


def _unnamed_header(grid: SheetGrid, numbers: Sequence[int], at: int) -> list[int]:
    row, above = grid.cells[numbers[at]], grid.cells[numbers[at - 1]] if at else {}
    if not above or _has_year(above) or max(above) < max(row):
        return []
    upper = grid.cells.get(numbers[at - 1] - 1, {})
    is_two_lines = len(upper) > 1 and not _has_numbers(upper) and (min(row) not in upper or min(row) not in above)
    return [numbers[at - 1] - 1, numbers[at - 1]] if is_two_lines else [numbers[at - 1]]


def _caption(grid: SheetGrid, numbers: Sequence[int], at: int, last: RowBlock | None) -> int | None:
    if at < 1 or _has_numbers(above := grid.cells[numbers[at - 1]]) or _has_year(above):
        return None
    if last and last.body[-1:] == [numbers[at - 1]]:
        last.body.pop()
    return numbers[at - 1]


# Headings that take several lines, and merged cells


def _heading_lines(grid: SheetGrid, lines: Sequence[int], columns: Iterable[int]) -> dict[int, tuple[str, ...]]:
    """Return each column's cell in each line. A title above several headings counts for them all, merged or not."""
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


def _headings(grid: SheetGrid, lines: Sequence[int], columns: Iterable[int]) -> dict[int, tuple[str, ...]]:
    return {c: tuple(dict.fromkeys(filter(None, each))) for c, each in _heading_lines(grid, lines, columns).items()}


def _body_rows(grid: SheetGrid, numbers: Sequence[int]) -> tuple[dict[int, TableRow], set[tuple[int, int]]]:
    """Return these rows, with each merged cell repeated down its column, and the places of those copies."""
    rows, copies, count = {number: TableRow(grid.cells[number]) for number in numbers}, set(), 0
    for merge in grid.merges:
        top, column = merge.rows.start, merge.columns.start
        if top in rows and (cell := rows[top][column]) != "":
            below = numbers[bisect_left(numbers, top + 1) : bisect_left(numbers, merge.rows.stop)]
            count += len(below)
            require_size(grid.name, cells=count)
            for number in below:
                rows[number][column] = cell
                copies.add((number, column))
    return rows, copies


# Tables with years across


def _turned(sheet: SheetGrid, block: RowBlock, kind: TableKind) -> TableLayout:
    (line,) = block.header
    first = min(_years_across(sheet.cells[line]))
    data = [number for number in block.body if max(sheet.cells[number]) >= first]
    grid = sheet.turned({line, *data})
    # Before the years stand the names, and perhaps figures: each community's quota, total or share.
    leading = {column: cells.shown(sheet.cells[line].get(column, "")) for column in grid.cells if column < first}
    shares = [c for c, title in leading.items() if holds_shares(title, (grid.cells[c].get(row, "") for row in data))]
    figures = [c for c, title in leading.items() if c not in shares and roles.role_of(title) in ("total", "not_catch")]
    lines = [column for column in leading if column not in (*shares, *figures)]
    labels = _heading_lines(grid, lines, data)
    names = tuple(leading[column] for column in lines)
    header, title, titles = dict[int, tuple[str, ...]]({line: ("Year",)}), "", {}
    if data and _divides_years(sheet, line, data[0], first):
        header[data[0]] = ("Heading",)
        names = tuple(above or below for above, below in zip(names, labels.pop(data[0]), strict=True))
    for number in block.body:
        if number in labels:
            titles[number] = title
        elif _is_title(sheet.cells[number]):
            title = cells.shown(next(iter(sheet.cells[number].values())))
    is_divided = len(set(titles.values())) > 1
    header |= {n: tuple(filter(None, (titles[n] if is_divided else "", *own))) for n, own in labels.items()}
    # Shares become rows with no year, so that they are asked about.
    rows, copies = _body_rows(grid, [column for column in grid.cells if column >= first or column in shares])
    caption = " ".join(map(cells.shown, sheet.cells[block.caption].values())) if block.caption is not None else ""
    table = TableLayout(
        kind, sheet, grid, header, rows, caption=caption, label_titles=names, labels=labels, copies=copies
    )
    table.row_roles |= dict.fromkeys(lines, "header") | dict.fromkeys(figures, "unused")
    _part_years_from_words(table, line)
    return table


def _divides_years(sheet: SheetGrid, line: int, below: int, first: int) -> bool:
    """Return whether the row below the years is a second line of headings, such as Quota and Harvest under each."""
    words = [cell for column, cell in sheet.cells[below].items() if column >= first and not cells.is_blank(cell)]
    return below == line + 1 and len(set(words)) > 1 and not _has_numbers(dict(enumerate(words)))


def _part_years_from_words(table: TableLayout, line: int) -> None:
    """In "Catch 2019", the word heads every series if all the years have it, and otherwise sets them apart."""
    split = {number: found for number, row in table.rows.items() if (found := split_heading(row[line]))}
    words = {word for _year, word in split.values()}
    for number, (year, word) in split.items():
        table.rows[number] |= {line: float(year)} | ({HEADING: word} if len(words) > 1 else {})
    if len(words) > 1:
        table.header[HEADING] = ("Heading",)
    else:
        table.header |= {number: (*filter(None, words), *table.header[number]) for number in table.labels}
