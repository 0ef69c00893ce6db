"""Commands that give catch advice: risk, talc and pbr."""

from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

import marmam_core
from marmam_core.advice.objective import DEFAULT_HORIZON, Objective
from marmam_core.advice.pbr import CatchLimit
from marmam_core.api.production import require_production
from marmam_core.messages import InputError
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.outlook import Outlook
from marmam_core.production.projection import Setting
from marmam_core.production.trust import checklist
from marmam_core.tables.pbr_table import PBR_ROLES, PbrRow, read_pbr_table
from marmam_core.tables.questions import ReadOptions
from marmam_ui.production.wording import harvest as production
from marmam_ui.production.wording import season
from marmam_ui.production.wording.objective import catch_sentence, harvest_sentence
from marmam_ui.terminal.output import JsonOption, StockArgument, VariantOption, emit
from marmam_ui.terminal.table_options import asking, chosen_columns
from marmam_ui.wording import limits, tables
from marmam_ui.wording.assessment import origin_label
from marmam_ui.wording.blocks import Table

commands = typer.Typer()


@commands.command()
def risk(
    stock: StockArgument,
    catch: Annotated[float | None, typer.Option(help="Landed catch a year.")] = None,
    probability: Annotated[float | None, typer.Option(help="Accepted probability of decline, such as 0.3.")] = None,
    years: Annotated[int, typer.Option(help="Years ahead.")] = DEFAULT_HORIZON,
    struck_and_lost: Annotated[
        float | None, typer.Option(help="Animals lost per animal landed, if not as fitted.")
    ] = None,
    variant: VariantOption = None,
    as_json: JsonOption = False,
) -> None:
    """The probability of decline at a catch, or the catch for a probability."""
    assessment = Outlook.of(require_production(marmam_core.open_assessment(stock, variant)))
    projector = assessment.projector(Setting(years, struck_and_lost))
    start, end = projector.start_year, projector.start_year + years
    sentence = ""
    if (catch is None) == (probability is None):
        raise InputError("Give either --catch or --probability.")
    if probability is not None:
        curve = projector.risk_curve()
        catch = curve.catch_at(probability)
        sentence = catch_sentence(Objective(chance=1 - probability, years=years), start, catch, curve.probability(0))
    projection = projector.project(catch or 0.0)
    found = projection.probability_of_decline
    emit(
        as_json,
        {
            "catch": catch,
            "probability_of_decline": found,
            "probability_of_collapse": projection.probability_of_collapse,
            "start_year": start,
            "end_year": end,
            "modelled_part": assessment.stock.modelled_part or None,
        },
        sentence or harvest_sentence(Objective(years=years), start, [catch or 0.0], found),
        production.collapse_warning(projection),
        production.scope(assessment.stock),
        *season.cautions(assessment, checklist(assessment)),
        assessment=assessment,
    )


@commands.command()
def talc(
    stock: StockArgument,
    recovery_factor: Annotated[float | None, typer.Option(help="0.1 to 1. By default, the assessment's.")] = None,
    variant: VariantOption = None,
    as_json: JsonOption = False,
) -> None:
    """A stock's potential biological removal (PBR) and total allowable landed catch (TALC)."""
    assessment = marmam_core.open_assessment(stock, variant)
    units = [replace(a, limit=a.limit.with_recovery_factor(recovery_factor)) for a in assessment.advice()]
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
            limits.limit_sentence(unit.limit)
            if unit.origin == "published"
            else season.estimate_sentence(unit.year, limits.limit_sentence(unit.limit)),
            limits.steps(unit.limit),
            unit.recovery_factor_source,
            unit.note,
        ]
    if isinstance(assessment, ProductionAssessment):
        outlook = Outlook.of(assessment)
        leading = leading | {f"published_{name}": production.published_limit(outlook, name) for name in ("talc", "pbr")}
        cautions = [each for each in season.cautions(outlook, checklist(outlook)) if each not in blocks]
        blocks = [season.published_sentence(outlook), *blocks, *cautions]
    emit(as_json, leading | {"units": entries}, *blocks, assessment=assessment)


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
        list[str] | None, typer.Option(metavar="ROLE=HEADER", help=f"Repeatable. Roles: {', '.join(PBR_ROLES)}.")
    ] = None,
    decimal_mark: Annotated[Literal[".", ","] | None, typer.Option(help="The table's, where it is unclear.")] = None,
    as_json: JsonOption = False,
) -> None:
    """PBR and TALC from any abundance estimate, or for every row of a table."""
    if table and all(value is None for value in (abundance, cv, se, interval)):
        defaults = {"rmax": rmax, "recovery_factor": recovery_factor, "loss_factor": loss_factor}
        with asking():
            rows = read_pbr_table(table, ReadOptions(sheet, chosen_columns(column, PBR_ROLES), decimal_mark), defaults)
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
