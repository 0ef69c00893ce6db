"""Advice for a season, on a board's objective."""

from typing import Annotated

import typer

from marmam_core.advice.season import usual_season
from marmam_ui.allocation.cli import advise as for_shared_stocks
from marmam_ui.production.cli import advise as for_one_stock
from marmam_ui.terminal import options
from marmam_ui.terminal.output import JsonOption, StockArgument, VariantOption
from marmam_ui.terminal.saved import open_stock
from marmam_ui.terminal.table_options import TableFiles, reads_tables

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
    variant: VariantOption = None,
    as_json: JsonOption = False,
) -> None:
    """The TALC for the coming season, and the largest catch that meets an objective. --catches adds years."""
    opened = open_stock(stock, variant)
    season = usual_season(opened.fit.stock.final_year) if season is None else season
    ADVISERS.get(opened.fit.stock.info.model, for_one_stock.advise)(
        opened.choosing(season=season, recovery_factor=recovery_factor, rmax=rmax),
        files,
        options.ObjectiveOptions(objective, chance, years, baseline, until),
        goal or (),
        levels,
        variation,
        as_json,
    )
