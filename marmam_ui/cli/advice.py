"""Commands that give catch advice: talc and pbr."""

from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

import marmam_core
from marmam_core.advice.pbr import CatchLimit
from marmam_core.messages import InputError
from marmam_core.tables.pbr_table import PbrRow, read_pbr_table
from marmam_core.tables.questions import ReadOptions
from marmam_core.tables.roles import CHOOSABLE
from marmam_ui.terminal.options import FactorOption, RmaxOption
from marmam_ui.terminal.output import JsonOption, StockArgument, VariantOption, emit, warnings_of
from marmam_ui.terminal.table_options import asking, chosen_columns
from marmam_ui.wording import limits, tables
from marmam_ui.wording.assessment import origin_label
from marmam_ui.wording.blocks import Table

commands = typer.Typer()


@commands.command()
def talc(
    stock: StockArgument,
    recovery_factor: FactorOption = None,
    rmax: RmaxOption = None,
    variant: VariantOption = None,
    as_json: JsonOption = False,
) -> None:
    """Give a stock's potential biological removal (PBR) and total allowable landed catch (TALC)."""
    result = marmam_core.advise(
        marmam_core.open_assessment(stock, variant),
        season=None,
        recovery_factor=recovery_factor,
        rmax=rmax,
        asks_for_catch=False,
    )
    assessment = result.assessment
    # A published limit keeps its own factor elsewhere, but this command is asked what another would give.
    units = [replace(unit, limit=unit.limit.with_recovery_factor(recovery_factor)) for unit in result.units]
    if not units:
        raise InputError(
            "{stock} has no potential biological removal or allowable catch.", stock=assessment.stock.info.name
        )
    entries: list[dict[str, Any]] = [
        {"id": unit.id, "name": unit.name, "year": unit.year, "origin": unit.origin, "note": unit.note}
        | _limit_fields(unit.limit)
        for unit in units
    ]
    leading = entries[0]
    if assessment.advice_adds_up:
        leading = {key: sum(entry[key] for entry in entries) for key in ("nmin", "pbr", "talc")}
    blocks: list[str | Table] = []
    for unit in units:
        title = f"\n{unit.name} ({origin_label(unit.origin).lower()}, {unit.year})" if len(units) > 1 else ""
        blocks += [
            title,
            limits.unit_sentence(unit, unit.limit),
            limits.steps(unit.limit),
            unit.recovery_factor_source,
            "" if result.warns_of("variant") else unit.note,
        ]
    published = {f"published_{name}": value for name, value in result.published_limits.items()}
    warnings = warnings_of(result)
    fields = leading | published | {"units": entries, "warnings": warnings}
    emit(as_json, fields, limits.published_sentence(result), *blocks, *warnings, assessment=assessment)


@commands.command()
def pbr(
    abundance: Annotated[float | None, typer.Option(help="The estimated number of animals.")] = None,
    rmax: Annotated[
        float | None, typer.Option(help="Maximum growth rate: 0.04 cetaceans, 0.08 walrus, 0.12 seals.")
    ] = None,
    recovery_factor: Annotated[float | None, typer.Option(help="0.1 to 1.")] = None,
    cv: Annotated[float | None, typer.Option(help="Coefficient of variation, such as 0.3.")] = None,
    se: Annotated[float | None, typer.Option(help="Standard error.")] = None,
    interval: Annotated[tuple[float, float] | None, typer.Option(metavar="LOW HIGH", help="95% interval.")] = None,
    loss_factor: Annotated[float | None, typer.Option(help="Animals removed per animal landed.")] = None,
    table: Annotated[
        Path | None, typer.Option(help="A table with a row for each stock. The factors above fill its gaps.")
    ] = None,
    sheet: Annotated[str | None, typer.Option(help="The table's sheet.")] = None,
    column: Annotated[
        list[str] | None,
        typer.Option(metavar="ROLE=HEADER", help=f"Repeatable. Roles: {', '.join(CHOOSABLE['stocks'])}."),
    ] = None,
    decimal_mark: Annotated[Literal[".", ","] | None, typer.Option(help="The table's, where it is unclear.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Work out PBR and TALC from any abundance estimate, or for every row of a table."""
    if table and all(value is None for value in (abundance, cv, se, interval)):
        defaults = {"rmax": rmax, "recovery_factor": recovery_factor, "loss_factor": loss_factor}
        with asking():
            rows = read_pbr_table(
                table, ReadOptions(sheet, chosen_columns(column, CHOOSABLE["stocks"]), decimal_mark), defaults
            )
        emit(
            as_json,
            {"rows": [_row_fields(row) for row in rows]},
            tables.pbr_rows_table(rows),
            tables.pbr_rows_sentence(rows),
        )
        return
    if table or abundance is None or rmax is None or recovery_factor is None:
        raise InputError("Give either --table, or --abundance with --rmax and --recovery-factor.")
    loss_factor = 1.0 if loss_factor is None else loss_factor
    limit = marmam_core.pbr(
        abundance, cv=cv, se=se, interval=interval, rmax=rmax, recovery_factor=recovery_factor, loss_factor=loss_factor
    )
    emit(as_json, _limit_fields(limit), limits.limit_sentence(limit), limits.steps(limit))


def _limit_fields(limit: CatchLimit) -> dict[str, Any]:
    parts = [asdict(part) | {"pbr": limit.of_part(index).pbr} for index, part in enumerate(limit.parts)]
    return {"nmin": limit.nmin, "pbr": limit.pbr, "talc": limit.talc} | asdict(limit) | {"parts": parts}


def _row_fields(row: PbrRow) -> dict[str, Any]:
    figures = {key: getattr(row.limit, key, None) for key in ("nmin", "pbr", "talc", "rmax", "recovery_factor")}
    words = {"reason": row.reason and str(row.reason), "notes": [str(note) for note in row.notes]}
    return {"row": row.row, "name": row.name} | figures | words
