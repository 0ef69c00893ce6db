"""The command that shows what was read from a user's tables, and what each column and row was taken for."""

from typing import Any

import typer

from marmam_core.messages import InputError
from marmam_core.production import own_data
from marmam_core.tables.account import Account
from marmam_core.tables.catches import Catches
from marmam_core.tables.surveys import Surveys
from marmam_ui.terminal.output import JsonOption, emit
from marmam_ui.terminal.table_options import TableFiles, reads_tables
from marmam_ui.wording import sheet, tables
from marmam_ui.wording.blocks import Table

commands = typer.Typer()


@commands.command()
@reads_tables("catches", "surveys")
def check(files: TableFiles, as_json: JsonOption = False) -> None:
    """Show exactly what is read from your files."""
    if not (files.catches or files.surveys):
        raise InputError("Give --catches, --surveys or both.")
    landed, seen = files.read()
    if landed and seen:
        landed = own_data.covering(landed, seen, files.fill)
    warnings = [str(note) for read in (landed, seen) if read for note in read.notes]
    if seen and own_data.too_few(entry.year for entry in seen.entries):
        warnings.append(f"{own_data.FEW_SURVEYS} See `marmam pbr`.")
    accounts = {kind: read.account for kind, read in (("catches", landed), ("surveys", seen)) if read and read.account}
    result = {
        "catches": _catch_entries(landed) if landed else [],
        "surveys": _survey_entries(seen) if seen else [],
        "minimum_counts": [{"year": year, "count": count} for year, count in (seen.minimum_counts if seen else ())],
        "columns": _part_entries(accounts, "column"),
        "rows": _part_entries(accounts, "row"),
        "warnings": warnings,
    }
    blocks = list[Table]()
    for kind, account in accounts.items():
        blocks += [sheet.columns_table(account), sheet.rows_table(account)]
        blocks += [tables.catch_table(landed)] if landed and kind == "catches" else []
    emit(as_json, result, *blocks, tables.survey_table(seen) if seen else "", *warnings)


def _catch_entries(read: Catches) -> list[dict[str, Any]]:
    return [
        {"year": year, "landed_catch": catch, "filled": year in read.filled_years}
        | dict(zip(("low", "high"), read.ranges.get(year, ()), strict=False))
        for year, catch in read.landed.items()
    ]


def _survey_entries(read: Surveys) -> list[dict[str, Any]]:
    return [
        {"year": each.year, "estimate": each.estimate, "cv": each.cv, "is_index": each.is_index}
        | ({"series": each.series} if each.series else {})
        | ({} if each.shares_error is None else {"shares_error": each.shares_error})
        for each in read.entries
    ]


def _part_entries(accounts: dict[str, Account], name: str) -> list[dict[str, Any]]:
    return [
        {"table": kind, name: part.label, "header": part.title, "role": part.role, "used": part.is_used}
        for kind, account in accounts.items()
        for part in (account.columns if name == "column" else account.rows).values()
    ]
