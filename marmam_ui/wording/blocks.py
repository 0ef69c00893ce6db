"""Plain content, which the dashboard and the terminal each lay out in their own way."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any


@dataclass(frozen=True)
class Figure:
    """A headline number with its label and a line of detail."""

    label: str
    value: str
    detail: str = ""


@dataclass(frozen=True)
class Table:
    """A header and its rows.

    The first cell of each row names it. `text_columns` are the other columns that hold words.
    """

    header: Sequence[str]
    rows: Sequence[Sequence[Any]]
    text_columns: tuple[int, ...] = ()

    def to_csv(self, language: str = "en") -> bytes:
        """Return the table as CSV, in UTF-8 with a byte-order mark so that spreadsheets show accents.

        In French it has semicolons and decimal commas, since a French spreadsheet splits at semicolons.
        """
        text = io.StringIO()
        separator, mark = (";", ",") if language == "fr" else (",", ".")
        rows = ([_written(cell, mark) for cell in row] for row in (self.header, *self.rows))
        csv.writer(text, delimiter=separator).writerows(rows)
        return text.getvalue().encode("utf-8-sig")


def _written(cell: Any, decimal_mark: str) -> Any:
    if isinstance(cell, Real):
        return str(cell).replace(".", decimal_mark)
    # A spreadsheet must not read text as a formula.
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell
