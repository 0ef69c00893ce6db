"""Advice for a season, on a board's objective."""

from typing import Annotated

import typer

import marmam_core
from marmam_core.advice.objective import Objective
from marmam_core.advice.reference import Framework
from marmam_core.advice.season import usual_season
from marmam_core.allocation.assessment import AllocationAssessment
from marmam_core.allocation.objective import HORIZON
from marmam_core.api.production import require_production
from marmam_core.messages import InputError
from marmam_core.production.additions import read_additions
from marmam_core.production.comparison import Option, long_run_risks
from marmam_core.production.outlook import Outlook
from marmam_core.production.trust import checklist
from marmam_core.records.catches import open_years
from marmam_core.tables.source import Source
from marmam_ui.allocation.cli import season as shared_season
from marmam_ui.production.wording import harvest as production
from marmam_ui.production.wording import objective as aims
from marmam_ui.production.wording import season as wording
from marmam_ui.terminal.output import JsonOption, StockArgument, VariantOption, emit
from marmam_ui.terminal.saved import saved_record, saved_warnings
from marmam_ui.terminal.table_options import TableFiles, asking, reads_tables
from marmam_ui.wording import limits

commands = typer.Typer()

SeasonOption = Annotated[int | None, typer.Option(metavar="YEAR", help="The year that the advice is for.")]
ObjectiveOption = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        help="no-decline (the default), lose-at-most:10, at-least:12000, above-precautionary or above-limit. "
        "For shared stocks: paper, grow-below-80 or increase.",
    ),
]
ChanceOption = Annotated[float | None, typer.Option(help="The chance wanted of meeting the objective. By default 0.7.")]
FactorOption = Annotated[float | None, typer.Option(help="0.1 to 1. By default, the assessment's.")]
LevelsOption = Annotated[Framework, typer.Option(help="The precautionary and limit levels.")]


@commands.command()
@reads_tables("catches")
def advise(
    files: TableFiles,
    stock: StockArgument,
    season: SeasonOption = None,
    recovery_factor: FactorOption = None,
    objective: ObjectiveOption = None,
    chance: ChanceOption = None,
    years: Annotated[int | None, typer.Option(help="The objective's horizon. By default 10.")] = None,
    levels: LevelsOption = "productivity",
    goal: shared_season.GoalOption = None,
    variant: VariantOption = None,
    as_json: JsonOption = False,
) -> None:
    """The TALC for the coming season, and the largest catch that meets an objective. --catches adds years."""
    if isinstance(fitted := marmam_core.open_assessment(stock, variant), AllocationAssessment):
        if files != TableFiles(files.catches) or years not in (None, HORIZON) or levels != "productivity":
            raise InputError(
                "Shared stocks have a horizon of five years, and take no --levels or options for reading files."
            )
        if recovery_factor is not None:
            fitted = fitted.stock.with_recovery_factor(recovery_factor).assess(fitted.posterior, fitted.origin)
        year = usual_season(fitted.stock.final_year) if season is None else season
        shared, notes = shared_season.carried(fitted, stock, year, files.catches)
        plan = shared_season.usual_plan(shared, shared_season.chosen_goals(stock, goal or ()), objective, chance)
        shared_season.advise(shared, plan, stock, notes, as_json)
        return
    if goal:
        raise InputError("--goal is for stocks that share hunts. Use --objective and --chance.")
    outlook, notes = outlook_of(files, stock, variant, season, recovery_factor)
    _emit(outlook, chosen_objective(stock, objective, chance, years), levels, notes, as_json)


def outlook_of(
    files: TableFiles, stock: str, variant: str | None, season: int | None, recovery_factor: float | None
) -> tuple[Outlook, list[str]]:
    """With a saved file's catches and those of --catches, and what there is to say about them."""
    fitted, record = require_production(marmam_core.open_assessment(stock, variant)), saved_record(stock)
    entered = record.catches_of(fitted.stock) if record else {}
    outlook, notes = marmam_core.outlook(fitted, season, entered, recovery_factor), []
    if files.catches:
        open_ones = range(
            max(open_years(fitted.stock, {}, outlook.season).start, fitted.stock.final_year), outlook.season
        )
        with asking():
            added = read_additions(fitted.stock, Source.from_path(files.catches), open_ones, files.options("catches"))
        outlook = marmam_core.outlook(fitted, outlook.season, entered | added.landed, recovery_factor)
        notes = list(map(str, added.notes))
    return outlook, notes + saved_warnings(stock)


def chosen_objective(stock: str, name: str | None, chance: float | None, years: int | None) -> Objective:
    usual = ((record := saved_record(stock)) and record.objective) or Objective()
    return Objective.named(
        name or usual.name, usual.chance if chance is None else chance, usual.years if years is None else years
    )


def _emit(outlook: Outlook, aim: Objective, levels: Framework, notes: list[str], as_json: bool) -> None:
    catch, limit = outlook.largest_catch(aim, levels), outlook.limit
    unhunted = outlook.project(0, outlook.setting(aim.years)).probability_below(outlook.target(aim, levels))
    told = aims.solved(catch or 0)
    (long_run,) = long_run_risks(outlook, [Option("", (told,))], outlook.setting(), levels)
    warnings = [*wording.cautions(outlook, checklist(outlook)), *notes]
    modelled = limit.parts[0]
    result = {
        "season": outlook.season,
        "talc": limit.talc,
        "modelled_talc": outlook.modelled_talc,
        "pbr": limit.pbr,
        "published_talc": production.published_limit(outlook, "talc"),
        "published_pbr": production.published_limit(outlook, "pbr"),
        "abundance": {"q2.5": modelled.low, "q50": modelled.estimate, "q97.5": modelled.high},
        "objective": {"name": aim.name, "chance": aim.chance, "years": aim.years},
        "catch": catch,
        "probability_with_no_hunt": 1 - unhunted,
        "probability_below_limit_in_50_years": None if catch is None else long_run,
        "fall_since_assessed": outlook.fall_since_assessed,
        "assumed_years": outlook.assumed_years,
        "years_since_survey": outlook.season - outlook.last_surveys()[outlook.stock.modelled_part],
        "warnings": warnings,
    }
    emit(
        as_json,
        result,
        wording.published_sentence(outlook),
        wording.estimate_sentence(outlook.season, limits.limit_sentence(limit)),
        aims.catch_sentence(aim, outlook.season, catch, unhunted),
        "" if catch is None else aims.long_run_sentence(outlook, told, long_run),
        production.scope(outlook.stock),
        wording.entered_sentence(outlook),
        wording.age_note(outlook),
        *warnings,
        assessment=outlook,
    )
