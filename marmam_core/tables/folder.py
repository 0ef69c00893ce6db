"""Files of a stock's folder that may be absent, or must not be empty."""

from pathlib import Path

from marmam_core.messages import InputError
from marmam_core.tables.strict import RowT, read_rows


def read_optional(path: Path, row_type: type[RowT]) -> list[RowT]:
    return read_rows(path, row_type) if path.exists() else []


def read_filled(path: Path, row_type: type[RowT]) -> list[RowT]:
    if not (rows := read_rows(path, row_type)):
        raise InputError("{file} has no rows.", file=path.name)
    return rows
