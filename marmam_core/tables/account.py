"""What every row and column of a sheet that holds anything was taken for."""

from dataclasses import dataclass
from typing import NamedTuple

from marmam_core.tables.cells import shown
from marmam_core.tables.grid import Grid, column_letters
from marmam_core.tables.layout import BESIDE, HEADING, TableLayout

# The roles of rows and columns whose cells reach the result.
USED = (
    *("data", "year", "catch", "community", "selects", "assumed", "estimate", "index", "minimum", "series", "part"),
    *("kind", "used", "shares_error", "cv", "se", "log_se", "variance", "margin", "low", "high", "besides", "interval"),
    "part_estimate",
)


class RowOrColumn(NamedTuple):
    """`label` is the column's letter, or the row's number."""

    label: str
    title: str
    role: str

    @property
    def is_used(self) -> bool:
        return self.role in USED


@dataclass(frozen=True)
class Account:
    """By position in the user's own sheet, from 0."""

    columns: dict[int, RowOrColumn]
    rows: dict[int, RowOrColumn]


def account_of(layout: TableLayout) -> Account:
    """Where the reading stopped at a question, what it had not yet decided is marked so."""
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


def _filled_columns(sheet: Grid) -> list[int]:
    return sorted({column for row in sheet.cells.values() for column in row})
