"""A table with years across and communities down, turned so that it reads like any other."""

from marmam_core.tables import blocks, cells, headers, roles
from marmam_core.tables.blocks import Block
from marmam_core.tables.grid import Cell, Grid
from marmam_core.tables.layout import HEADING, Layout
from marmam_core.tables.questions import TableKind
from marmam_core.tables.years import split_heading


def turned(sheet: Grid, block: Block, kind: TableKind) -> Layout:
    (line,) = block.header
    first = min(blocks.years_across(sheet.cells[line]))
    data = [number for number in block.body if max(sheet.cells[number]) >= first]
    grid = sheet.turned({line, *data})
    figures = [column for column in grid.cells if column < first and _is_figure(sheet.cells[line].get(column, ""))]
    lines = [column for column in grid.cells if column < first and column not in figures]
    labels = headers.lines_of(grid, lines, data)
    names = tuple(cells.shown(sheet.cells[line].get(column, "")) for column in lines)
    header, title, titles = dict[int, tuple[str, ...]]({line: ("Year",)}), "", {}
    if data and _divides_years(sheet, line, data[0], first):
        header[data[0]] = ("Heading",)
        names = tuple(above or below for above, below in zip(names, labels.pop(data[0]), strict=True))
    for number in block.body:
        if number in labels:
            titles[number] = title
        elif blocks.is_title(sheet.cells[number]):
            title = cells.shown(next(iter(sheet.cells[number].values())))
    is_divided = len(set(titles.values())) > 1
    header |= {n: tuple(filter(None, (titles[n] * is_divided, *own))) for n, own in labels.items()}
    rows, copies = headers.body(grid, [column for column in grid.cells if column >= first])
    caption = " ".join(map(cells.shown, sheet.cells[block.caption].values())) if block.caption is not None else ""
    table = Layout(kind, sheet, grid, header, rows, caption=caption, label_titles=names, labels=labels, copies=copies)
    table.row_roles |= dict.fromkeys(lines, "header") | dict.fromkeys(figures, "unused")
    _part_years_from_words(table, line)
    return table


def _is_figure(title: Cell) -> bool:
    """Before the years may stand each community's quota, total or mean."""
    return roles.role_of(cells.shown(title)) in ("total", "not_catch")


def _divides_years(sheet: Grid, line: int, below: int, first: int) -> bool:
    """Whether the row below the years is a second line of headings, such as Quota and Harvest under each."""
    words = [cell for column, cell in sheet.cells[below].items() if column >= first and not cells.is_blank(cell)]
    return below == line + 1 and len(set(words)) > 1 and not blocks.has_numbers(dict(enumerate(words)))


def _part_years_from_words(table: Layout, line: int) -> None:
    """In "Catch 2019", the word heads every series if all the years have it, and otherwise sets them apart."""
    split = {number: found for number, row in table.rows.items() if (found := split_heading(row[line]))}
    words = {word for _year, word in split.values()}
    for number, (year, word) in split.items():
        table.rows[number] |= {line: float(year)} | ({HEADING: word} if len(words) > 1 else {})
    if len(words) > 1:
        table.header[HEADING] = ("Heading",)
    else:
        table.header |= {number: (*filter(None, words), *table.header[number]) for number in table.labels}
