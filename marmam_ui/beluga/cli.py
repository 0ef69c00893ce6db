"""The command for the beluga's future: scenario."""

from dataclasses import asdict
from typing import Annotated

import typer

import marmam_core
from marmam_core.api.beluga import require_beluga
from marmam_core.beluga.goal import Aim, Lever, RecoveryGoal
from marmam_core.beluga.scenario import MAX_YEARS, QUICK_TRAJECTORIES, Regime, Scenario
from marmam_core.messages import InputError
from marmam_core.results.beluga import Request, advise
from marmam_ui.beluga.wording import goal as beluga_goal
from marmam_ui.beluga.wording import scenario as wording
from marmam_ui.terminal.output import JsonOption, StockArgument, VariantOption, emit, warnings_of
from marmam_ui.wording.blocks import Table

commands = typer.Typer()


@commands.command()
def scenario(
    stock: StockArgument,
    warming: Annotated[
        float, typer.Option(metavar="DEGREES", help="Rise of the Gulf at 200 m over 100 years, in °C.")
    ] = 0.0,
    baseline_hazard: Annotated[
        float, typer.Option(metavar="FACTOR", help="General mortality: 0.75 is a cut of 25%.")
    ] = 1.0,
    dystocia_hazard: Annotated[
        float, typer.Option(metavar="FACTOR", help="Deaths from birth complications, likewise.")
    ] = 1.0,
    years: Annotated[int, typer.Option(help="Years ahead, up to 100.")] = MAX_YEARS,
    start_year: Annotated[
        int | None, typer.Option(help="First year of the hazard factors. By default, at once.")
    ] = None,
    regime: Annotated[Regime, typer.Option(help="Which past the future's good and bad years resemble.")] = "matched",
    trajectories: Annotated[int, typer.Option(help="Simulated futures. The paper ran 10000.")] = QUICK_TRAJECTORIES,
    probability: Annotated[
        float | None, typer.Option(help="Find the cut in hazard that gives this chance, such as 0.8.")
    ] = None,
    aim: Annotated[
        Aim | None, typer.Option(help="With --probability: the level to end above. By default, limit.")
    ] = None,
    lever: Annotated[
        Lever | None, typer.Option(help="With --probability: the hazard to cut. By default, baseline.")
    ] = None,
    variant: VariantOption = None,
    as_json: JsonOption = False,
) -> None:
    """Project the beluga under warming and changed mortality, against no change."""
    chosen = Scenario(warming, baseline_hazard, dystocia_hazard, years, start_year, regime, trajectories)
    fit = require_beluga(marmam_core.open_assessment(stock, variant))
    if probability is None and (aim or lever):
        raise InputError("--aim and --lever need --probability.")
    goal = None if probability is None else RecoveryGoal(probability, aim or "limit", lever or "baseline")
    result = advise(fit, Request(scenario=chosen, goal=goal))
    assessment, comparison, solution, warnings = (
        result.assessment,
        result.comparison,
        result.solution,
        warnings_of(result),
    )
    solved = {"goal": asdict(solution.goal) | {"cut": solution.cut}} if solution else {}
    figures = [[each.label, each.value, each.detail] for each in wording.outcome_figures(assessment, comparison)]
    emit(
        as_json,
        asdict(comparison.chosen.outcome)
        | {"end_year": comparison.chosen.end_year, "change_from_baseline": comparison.change}
        | {"scenario": asdict(result.scenario), "baseline": asdict(comparison.baseline.outcome)}
        | {"note": assessment.stock.info.note, "warnings": warnings}
        | solved,
        beluga_goal.answer(result),
        wording.assumptions(assessment, comparison.chosen),
        *warnings,
        Table(["Quantity", "Value", ""], figures, text_columns=(2,)),
        wording.outcome_table(assessment, comparison),
        wording.thresholds_note(),
        assessment=assessment,
    )
