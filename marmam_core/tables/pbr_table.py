"""PBR for every row of a table of stocks. A row that cannot be computed keeps its place, with the reason."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from marmam_core.advice.pbr import Abundance, CatchLimit
from marmam_core.messages import InputError, Message, require_positive
from marmam_core.tables import cells, roles
from marmam_core.tables.finding import choose_sheet, plain_table
from marmam_core.tables.grid import SheetGrid
from marmam_core.tables.layout import TableLayout
from marmam_core.tables.questions import AUTOMATIC, ReadOptions
from marmam_core.tables.source import Source
from marmam_core.tables.survey_columns import errors_of
from marmam_core.tables.uncertainty import Measure, Uncertainty

# Listed figures are rounded, so smaller gaps are not worth a note.
NOTED_GAP = 0.06
HEADER_SEARCH_ROWS = 60
NAME_WORDS = 5
FIGURES = ("estimate", "nmin", "rmax", "recovery_factor", "loss_factor", "pbr")


@dataclass(frozen=True)
class PbrRow:
    """One stock of the table, with its limit or the reason why it has none. `row` counts from 1."""

    row: int
    name: str
    limit: CatchLimit | None = None
    reason: Message | None = None
    notes: tuple[Message, ...] = ()


def pbr_layout(source: Source, options: ReadOptions = AUTOMATIC) -> TableLayout:
    """Return the table of stocks in a file, with its columns not yet read."""
    grid = choose_sheet(source, options, "stocks", lambda each: _header_row(each) is not None)
    if (header := _header_row(grid)) is None:
        raise InputError("{file} has no column named abundance, estimate, N or Nmin.", file=grid.name)
    table = plain_table(grid, [header], [number for number in grid.cells if number > header], "stocks")
    return replace(table, options=options)


def read_pbr_table(
    source: Source | Path | str, options: ReadOptions = AUTOMATIC, defaults: dict[str, float | None] | None = None
) -> list[PbrRow]:
    """Compute the potential biological removal of each stock in a table.

    Args:
        source: The file, or its path.
        options: Answers to what the file leaves open.
        defaults: The `rmax`, `recovery_factor` and `loss_factor` of rows that give none.

    Returns:
        One entry for each row, with its limit or with the reason why it has none.
    """
    return pbr_rows_in(pbr_layout(Source.of(source), options), defaults or {})


def pbr_rows_in(layout: TableLayout, defaults: dict[str, float | None]) -> list[PbrRow]:
    """Return the rows of a table that has been found. See `read_pbr_table`."""
    reader = _PbrReader(layout, defaults)
    # A row with one cell is a note, or a stock with nothing but its name.
    rows = [reader.read(number) for number, row in reader.layout.rows.items() if len(row) > 1 or reader.is_name(row)]
    if not rows:
        raise InputError("{file} has no rows.", file=layout.grid.name)
    return rows


def _header_row(grid: SheetGrid) -> int | None:
    def recognised(number: int) -> int:
        found = {roles.role_of(cell) for cell in grid.cells[number].values() if isinstance(cell, str)} - {None}
        return len(found) if found & {"estimate", "nmin"} else 0

    best = max(list(grid.cells)[:HEADER_SEARCH_ROWS], key=recognised)
    return best if recognised(best) > 1 else None


class _PbrReader:
    def __init__(self, layout: TableLayout, defaults: dict[str, float | None]) -> None:
        self.layout, self.defaults = layout, defaults
        self.column = {role: layout.only(role) for role in FIGURES}
        self.scale = {role: layout.scale(c) if (c := self.column[role]) is not None else 1.0 for role in FIGURES[:2]}
        estimate = self.column["estimate"]
        self.uncertainty = Uncertainty(layout, estimate, {} if estimate is None else errors_of(layout, estimate, []))
        self.names = layout.chosen.get("name") or layout.columns("name", "stock", "area") or layout.columns(None)[:1]
        used = {**self.column, **self.uncertainty.columns}
        layout.column_roles |= dict.fromkeys(layout.header, "unused") | dict.fromkeys(self.names, "name")
        layout.column_roles |= {column: role for role, column in used.items() if column is not None}

    def is_name(self, row: Mapping[int, object]) -> bool:
        """Return whether a row's one cell is short enough for a stock's name, and stands where names do."""
        return all(column in self.names and len(str(cell).split()) <= NAME_WORDS for column, cell in row.items())

    def read(self, row: int) -> PbrRow:
        name = ", ".join(filter(None, (" ".join(str(self.layout.rows[row][c]).split()) for c in self.names)))
        notes: list[Message] = []
        try:
            self.layout.require_regular(row)
            if row in self.layout.grid.hidden_rows:
                notes.append(Message("This row is hidden in the sheet."))
            limit = CatchLimit(
                (self._abundance(row, notes),),
                self._factor(row, "rmax", Message("The maximum growth rate")),
                self._factor(row, "recovery_factor", Message("The recovery factor")),
                self.layout.number(row, self.column["loss_factor"], "ratio") or self.defaults.get("loss_factor"),
            )
        except InputError as error:
            return PbrRow(row + 1, name, reason=error.message)
        if limit.loss_factor is None and self.column["loss_factor"] is not None:
            notes.append(Message("There is no TALC, because the loss factor is blank."))
        self._compare(row, "nmin", "Nmin", limit.nmin, notes)
        self._compare(row, "pbr", Message("PBR"), limit.pbr, notes)
        return PbrRow(row + 1, name, limit, notes=tuple(notes))

    def _abundance(self, row: int, notes: list[Message]) -> Abundance:
        estimate = self.uncertainty.measure(row, "count", self.scale["estimate"])
        cv = None
        if estimate is not None:
            require_positive(estimate, Message("The abundance"))
            cv = self.uncertainty.cv(row, Measure(estimate, "count", self.scale["estimate"]), notes)
        if not cv and (nmin := self.layout.number(row, self.column["nmin"], "count", self.scale["nmin"])):
            notes.append(Message("The table's own Nmin was used."))
            return replace(Abundance.from_estimate(nmin, 0), estimate=estimate or nmin)
        if estimate is None:
            raise InputError("There is no abundance estimate.")
        if cv is None:
            raise InputError("The estimate has no uncertainty, and there is no Nmin.")
        return Abundance.from_estimate(estimate, cv)

    def _factor(self, row: int, role: str, quantity: Message) -> float:
        column = self.column[role]
        if column is not None and (value := self.layout.number(row, column, "ratio")) is not None:
            percent = cells.is_percentage(self.layout.rows[row][column]) or roles.is_in_percent(
                self.layout.heading(column)
            )
            return value / 100 if percent else value
        if (default := self.defaults.get(role)) is None:
            raise InputError("{quantity} is missing.", quantity=quantity)
        return default

    def _compare(self, row: int, role: str, label: Message | str, computed: float, notes: list[Message]) -> None:
        if (column := self.column[role]) is None or self.layout.rows[row][column] == "":
            return
        with suppress(InputError):
            listed = self.layout.number(row, column, "index", self.scale.get(role, 1.0))
            if listed is not None and abs(listed - computed) <= max(NOTED_GAP * computed, 0.05):
                return
        notes.append(
            Message("The table's own {quantity} is “{value}”.", quantity=label, value=self.layout.text(row, column))
        )
