"""Reading a viability stock's folder."""

from pathlib import Path
from typing import Any

from pydantic import Field

from marmam_core.tables.folder import CsvRow, read_rows, require_catches_once, yearly_catches


class BycatchRow(CsvRow):
    """A row of `bycatch.csv`: the animals killed in a year, and the same without outliers where that is given."""

    year: int
    bycatch: float = Field(ge=0)
    without_outliers: float | None = Field(None, ge=0)


def stock_fields(folder: Path, settings: dict[str, Any]) -> dict[str, Any]:
    """Read the fields of a `ViabilityStock` from its `bycatch.csv` and its settings in `stock.toml`."""
    rows = read_rows(folder / "bycatch.csv", BycatchRow)
    require_catches_once("bycatch.csv", ((row.year, None) for row in rows))
    by_year = yearly_catches("bycatch.csv", ((row.year, row.bycatch) for row in rows))
    read = {"final_year": max(by_year) + 1, "bycatch": tuple(by_year.values())}
    if any(row.without_outliers is not None for row in rows):
        trimmed = ((row.year, row.bycatch if row.without_outliers is None else row.without_outliers) for row in rows)
        read["bycatch_without_outliers"] = tuple(yearly_catches("bycatch.csv", trimmed).values())
    return {"bycatch_periods": [min(by_year)]} | settings | read
