"""Plain content, which the dashboard and the terminal each lay out in their own way."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Figure:
    """A headline number with its label and a line of detail."""

    label: str
    value: str
    detail: str = ""


@dataclass(frozen=True)
class Table:
    """The first cell of each row names it. `text_columns` are the other columns that hold words."""

    header: Sequence[str]
    rows: Sequence[Sequence[Any]]
    text_columns: tuple[int, ...] = ()

    def to_csv(self) -> bytes:
        """UTF-8 with a byte-order mark, so that spreadsheets show accents."""
        text = io.StringIO()
        csv.writer(text).writerows([_inert(cell) for cell in row] for row in (self.header, *self.rows))
        return text.getvalue().encode("utf-8-sig")


def _inert(cell: Any) -> Any:
    """Stop a spreadsheet from reading text as a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell
