"""Reading the clean CSV files of a stock's folder into checked rows."""

import csv
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from marmam_core.messages import InputError, first_problem


class CsvRow(BaseModel):
    """One line of a table. Columns that the row does not name are ignored."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


RowT = TypeVar("RowT", bound=CsvRow)


def read_rows(path: Path, row_type: type[RowT]) -> list[RowT]:
    """Read a UTF-8, comma-separated file. An empty cell counts as absent."""
    try:
        lines = path.read_text(encoding="utf-8-sig").splitlines()
    except OSError as error:
        raise InputError("{file} cannot be read: {reason}.", file=path.name, reason=error.strerror) from None
    except UnicodeDecodeError:
        raise InputError("{file} must be saved as UTF-8.", file=path.name) from None
    reader = csv.DictReader(lines)
    rows = []
    for cells in reader:
        if None in cells:
            raise InputError(
                "{file}, row {row}: more cells than the header has columns.", file=path.name, row=reader.line_num
            )
        filled = {name.strip(): cell.strip() for name, cell in cells.items() if cell and cell.strip()}
        try:
            if filled:
                rows.append(row_type.model_validate(filled))
        except ValidationError as error:
            column, reason = first_problem(error)
            raise InputError(
                "{file}, row {row}, column {column}: {reason}.",
                file=path.name,
                row=reader.line_num,
                column=column,
                reason=reason,
            ) from None
    return rows


def read_filled(path: Path, row_type: type[RowT]) -> list[RowT]:
    """Read a file that must have at least one row."""
    if not (rows := read_rows(path, row_type)):
        raise InputError("{file} has no rows.", file=path.name)
    return rows


def read_optional(path: Path, row_type: type[RowT]) -> list[RowT]:
    """Read a file that may be absent, in which case it has no rows."""
    return read_rows(path, row_type) if path.exists() else []


def require_catches_once(file: str, entries: Iterable[tuple[int, Hashable]]) -> None:
    """Refuse a file that gives a catch twice. An entry is a year, and who made the catch."""
    for (year, _who), count in Counter(entries).items():
        if count > 1:
            raise InputError("{file} gives the catch of {year} twice.", file=file, year=year)


def yearly_catches(file: str, catches: Iterable[tuple[int, float]]) -> dict[int, float]:
    """Return the total of each year, in order, and refuse a file in which a year is missing."""
    totals = defaultdict[int, float](float)
    for year, catch in catches:
        totals[year] += catch
    if not totals:
        raise InputError("{file} has no rows.", file=file)
    for year in range(min(totals), max(totals)):
        if year not in totals:
            raise InputError("{file} has no catch for {year}.", file=file, year=year)
    return dict(sorted(totals.items()))
