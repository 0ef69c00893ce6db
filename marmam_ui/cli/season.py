"""Advice for a season, and its tags."""

from pathlib import Path
from typing import Annotated

import typer

from marmam_core.advice.season import usual_season
from marmam_core.api import management
from marmam_core.api.management import read_other_deaths
from marmam_core.management.ledger import Entry, beyond_what_is_safe
from marmam_ui.allocation.cli import advise as for_shared_stocks
from marmam_ui.production.cli import advise as for_one_stock
from marmam_ui.terminal import options
from marmam_ui.terminal.output import JsonOption, StockArgument, VariantOption, emit
from marmam_ui.terminal.saved import open_stock
from marmam_ui.terminal.table_options import TableFiles, reads_tables
from marmam_ui.wording.blocks import Table

commands = typer.Typer()

# The models that do not answer as a surplus-production stock does. That one refuses a stock that is not hunted.
ADVISERS = {"catch-allocation": for_shared_stocks.advise}


@commands.command()
@reads_tables("catches")
def advise(
    files: TableFiles,
    stock: StockArgument,
    season: options.SeasonOption = None,
    recovery_factor: options.FactorOption = None,
    rmax: options.RmaxOption = None,
    objective: options.ObjectiveOption = None,
    chance: options.ChanceOption = None,
    years: Annotated[int | None, typer.Option(help="The objective's horizon. By default 10.")] = None,
    baseline: options.BaselineOption = None,
    until: options.UntilOption = None,
    variation: options.VariationOption = None,
    levels: options.LevelsOption = "productivity",
    goal: options.GoalOption = None,
    other_deaths: options.OtherDeathsOption = None,
    plan: Annotated[
        Path | None, typer.Option(metavar="FILE", help="For a mixed hunt: columns hunt and landed.")
    ] = None,
    variant: VariantOption = None,
    as_json: JsonOption = False,
) -> None:
    """Give the TALC for the coming season, and the largest catch that meets an objective. --catches adds years."""
    opened = open_stock(stock, variant)
    season = usual_season(opened.fit.stock.final_year) if season is None else season
    opened = opened.with_other_deaths(read_other_deaths(other_deaths)) if other_deaths else opened
    opened = for_one_stock.with_plan(opened, plan) if plan else opened
    ADVISERS.get(opened.fit.stock.info.model, for_one_stock.advise)(
        opened.choosing(season=season, recovery_factor=recovery_factor, rmax=rmax),
        files,
        options.ObjectiveOptions(objective, chance, years, baseline, until),
        goal or (),
        levels,
        variation,
        as_json,
    )


@commands.command()
def tags(
    issued: Annotated[Path, typer.Option(metavar="FILE", help="Columns year, community and tags.")],
    landings: Annotated[Path, typer.Option(metavar="FILE", help="Columns year or date, community and landed.")],
    carry_over: Annotated[str, typer.Option(metavar="RULE", help="none, one-year or block:N.")] = "none",
    keep_unlisted: Annotated[
        bool,
        typer.Option(
            "--keep-unlisted", help="Count landings for which no tags were issued, in place of refusing them."
        ),
    ] = False,
    as_json: JsonOption = False,
) -> None:
    """Count each community's tags, season by season: carried over, paid back, landed and left."""
    entries = management.tags(issued, landings, carry_over, keep_unlisted=keep_unlisted)
    columns = [name for name in Entry._fields if name != "moved"]
    rows = [{name: getattr(each, name) for name in columns} for each in entries]
    warnings = [
        f"{year}: if every tag were used, five years' catch would pass their limits by {excess}."
        for year in sorted({each.season for each in entries})
        if (excess := beyond_what_is_safe(entries, year))
    ]
    table = Table([name.capitalize() for name in columns], [list(row.values()) for row in rows], text_columns=(1,))
    emit(as_json, {"rows": rows, "warnings": warnings}, table, *warnings)
