"""Commands that fit a stock, check the fit and export its draws."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated

import typer

from marmam_core import catalogue, saving
from marmam_core.advice.change import LimitChange
from marmam_core.advice.pbr import Species
from marmam_core.advice.season import usual_season
from marmam_core.api import general
from marmam_core.api.management import read_other_deaths
from marmam_core.api.production import require_production
from marmam_core.files import write_atomically
from marmam_core.messages import InputError
from marmam_core.production import own_data
from marmam_core.production.hunt_files import hunt_columns, read_hunts, share_columns
from marmam_core.production.hunts import Hunt, MayBePercentage
from marmam_core.production.sensitivity import mohns_rho, sensitivity
from marmam_core.production.trust import checklist
from marmam_core.stocks import export as exporting
from marmam_core.stocks.assessment import Assessment
from marmam_core.stocks.definition import Stock
from marmam_core.stocks.hunted import require_hunted
from marmam_core.tables.catches import Catches
from marmam_core.tables.questions import Question
from marmam_core.tables.source import Source
from marmam_core.tables.surveys import Surveys
from marmam_ui.cli.assessments import checklist_entries, emit_summary
from marmam_ui.production.cli.setup_options import Setup, require_tables, with_tables
from marmam_ui.production.wording import trust as trust_wording
from marmam_ui.terminal.options import OtherDeathsOption
from marmam_ui.terminal.output import JsonOption, StockArgument, VariantOption, emit, progress_bar
from marmam_ui.terminal.saved import Opened, open_stock
from marmam_ui.terminal.table_options import TableFiles, reads_tables, takes_options
from marmam_ui.wording.checklist import checklist_table, verdict

commands = typer.Typer()


@commands.command()
@reads_tables("catches", "surveys")
@takes_options("setup", Setup)
def fit(
    files: TableFiles,
    setup: Setup,
    stock: Annotated[
        str | None, typer.Argument(metavar="[STOCK]", help="An id or a saved file; none for a new stock.")
    ] = None,
    variant: VariantOption = None,
    species: Annotated[Species | None, typer.Option(help="Fit a new stock, with default priors.")] = None,
    name: Annotated[str, typer.Option(help="The new stock's name.")] = "My stock",
    recovery_factor: Annotated[
        float | None, typer.Option(help="The new stock's, from 0.1 to 1. By default 0.5.")
    ] = None,
    other_deaths: OtherDeathsOption = None,
    shares: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="For a mixed hunt: columns hunt, share and se. It may be the catch file."),
    ] = None,
    shares_in_percent: Annotated[
        bool, typer.Option("--shares-in-percent", help="Read the shares and their errors as percentages.")
    ] = False,
    seed: Annotated[int, typer.Option(help="The same seed gives the same draws.")] = general.DEFAULT_SEED,
    out: Annotated[Path | None, typer.Option(metavar="FILE.marmam", help="Save the data, priors and fit.")] = None,
    update_cache: Annotated[bool, typer.Option("--update-cache", help="Keep this fit in the stock's folder.")] = False,
    as_json: JsonOption = False,
) -> None:
    """Fit a stock afresh, with your own tables in place of its own if you give them; or fit a new stock."""
    if (stock is None) == (species is None):
        raise InputError("Give either a STOCK, or --species with --catches and --surveys.")
    if stock and recovery_factor is not None:
        raise InputError("--recovery-factor is for a new stock. For this one, give it to `marmam talc`.")
    if out:
        saving.require_destination(out, saving.SUFFIX)
    earlier = _earlier(stock, variant) if stock else None
    given = _read_shares(shares, shares_in_percent) if shares else None
    hunts = given or (require_tables(earlier.fit.stock).hunts if earlier and earlier.fit.stock.shares else ())
    (landed, seen), fill = _read_tables(files, hunts), files.fill
    definition: Stock
    if stock:
        definition = earlier.fit.stock if earlier else catalogue.load_stock(stock, variant)
        if landed or seen or given:
            definition = with_tables(definition, earlier.record if earlier else None, landed, seen, fill, given)
    elif species and landed and seen:
        definition = own_data.new_stock(name, species, landed, seen, recovery_factor, fill, hunts=hunts)
    else:
        raise InputError("A new stock needs both --catches and --surveys.")
    if setup != Setup():
        definition = setup.applied_to(require_tables(definition))
    if earlier and earlier.record and definition.has_season:
        definition = require_hunted(definition).for_refit(earlier.request.other_deaths)
    if other_deaths:
        definition = require_hunted(definition).with_other_deaths(read_other_deaths(other_deaths))
    with progress_bar() as progress:
        fitted = general.fit(definition, seed=seed, progress=progress)
    if out:
        saving.save(fitted, out)
        typer.echo(f"Wrote {out}", err=True)
    if update_cache:
        typer.echo(f"Wrote {catalogue.cache_fit(fitted)}", err=True)
    emit_summary(fitted, as_json, _changes(earlier, fitted) if earlier and fitted.stock.has_season else None)


def _read_tables(files: TableFiles, hunts: Sequence[Hunt]) -> tuple[Catches | None, Surveys | None]:
    try:
        return files.read(lambda path, answers: hunt_columns(path, hunts, answers))
    except Question as question:
        if not hunts and files.catches and share_columns(Source.from_path(files.catches)):
            question.add_note(f"If these are the hunts' shares of this stock, add --shares {files.catches}")
        raise


def _read_shares(path: Path, in_percent: bool) -> tuple[Hunt, ...]:
    try:
        return read_hunts(path, in_percent)
    except MayBePercentage as question:
        question.add_note("If the shares and their errors are percentages, add --shares-in-percent.")
        raise


def _earlier(stock: str, variant: str | None) -> Opened | None:
    """Return the stock's present fit, or None if its folder has none that opens.

    A folder whose data have changed has no fit, which is a reason to fit it. A saved file must open.
    """
    try:
        return open_stock(stock, variant)
    except InputError:
        if Path(stock).suffix.lower() == saving.SUFFIX:
            raise
        return None


def _changes(earlier: Opened, fitted: Assessment) -> dict[str, LimitChange]:
    after = replace(earlier, fit=fitted).advise(
        season=usual_season(fitted.stock.final_year), replaced_fit=earlier.fit, asks_for_catch=False
    )
    changes: dict[str, LimitChange] = after.changes_from(after.before_refit)
    return changes


@commands.command()
def trust(
    stock: StockArgument,
    refits: Annotated[
        bool, typer.Option("--refits", help="Also refit without each survey and without the last years.")
    ] = False,
    variant: VariantOption = None,
    as_json: JsonOption = False,
) -> None:
    """Check whether a surplus-production stock's fit can be trusted."""
    assessment = require_production(saving.open_assessment(stock, variant))
    findings = checklist(assessment)
    with progress_bar() as progress:
        moved = sensitivity(assessment, progress) if refits else []
    emit(
        as_json,
        {
            "checklist": checklist_entries(findings),
            "refits": [asdict(each) | {"label": str(each.label)} for each in moved],
            "mohns_rho": mohns_rho(moved),
        },
        verdict(findings),
        checklist_table(findings),
        trust_wording.sensitivity_table(assessment, moved) if refits else "",
        assessment=assessment,
    )


@commands.command()
def export(
    stock: StockArgument,
    out: Annotated[Path, typer.Option(help="FILE.csv for R, or FILE.nc for ArviZ.")],
    variant: VariantOption = None,
    as_json: JsonOption = False,
) -> None:
    """Write a fit's draws for R or ArviZ."""
    saving.require_destination(out, ".csv", ".nc")
    assessment = saving.open_assessment(stock, variant)
    write_atomically(out, (exporting.draws_csv if out.suffix.lower() == ".csv" else exporting.draws_netcdf)(assessment))
    emit(as_json, {"file": str(out)}, f"Wrote {out}", assessment=assessment)
