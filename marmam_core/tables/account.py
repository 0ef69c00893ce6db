"""What every row and column of a sheet that holds anything was taken for."""

from dataclasses import dataclass
from typing import NamedTuple

from marmam_core.tables.cells import shown
from marmam_core.tables.grid import SheetGrid, column_letters
from marmam_core.tables.layout import BESIDE, HEADING, TableLayout

# The roles of rows and columns whose cells reach the result.
USED = (
    *("data", "year", "catch", "community", "selects", "assumed", "estimate", "index", "minimum", "series", "part"),
    *("kind", "used", "shares_error", "cv", "se", "log_se", "variance", "margin", "low", "high", "besides", "interval"),
    "part_estimate",
)


class RowOrColumn(NamedTuple):
    """A row or a column of the user's sheet. `label` is the row's number, or the column's letter."""

    label: str
    title: str
    role: str

    @property
    def is_used(self) -> bool:
        """Return whether its cells reach the result."""
        return self.role in USED


@dataclass(frozen=True)
class Account:
    """The role of each filled column and row, by its position in the user's own sheet, from 0."""

    columns: dict[int, RowOrColumn]
    rows: dict[int, RowOrColumn]


def account_of(layout: TableLayout) -> Account:
    """Return what each row and column was taken for. If a question stopped the reading, some are "undecided"."""
    lines, series = dict[int, str](), dict[int, tuple[str, str]]()
    for row, role in layout.row_roles.items():
        if role == "data" or row % BESIDE not in lines:
            lines[row % BESIDE] = role
    lines = {row % BESIDE: "undecided" for row in layout.rows} | lines
    for shift in {row // BESIDE for row in layout.rows}:
        series |= {c + shift: (layout.heading(c), layout.column_roles.get(c, "undecided")) for c in layout.header}
    sheet = layout.sheet
    if layout.turned:
        years = layout.sheet.cells[min(layout.header.keys() - {HEADING})]
        columns = {column: (shown(years.get(column, "")), role) for column, role in lines.items()}
        rows = {row: ("", role) for row, role in layout.frame.items()} | series
    else:
        columns, rows = series, {row: ("", role) for row, role in (layout.frame | lines).items()}
    return Account(
        {c: RowOrColumn(column_letters(c), *columns.get(c, ("", "outside"))) for c in _filled_columns(sheet)},
        {row: RowOrColumn(str(row + 1), *rows.get(row, ("", "note"))) for row in sheet.cells},
    )


def _filled_columns(sheet: SheetGrid) -> list[int]:
    return sorted({column for row in sheet.cells.values() for column in row})
