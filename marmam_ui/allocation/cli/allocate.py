"""The command that splits hunts between shared stocks, and finds quotas."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from marmam_core.advice.fair_quotas import Search
from marmam_core.advice.season import usual_season
from marmam_core.advice.tags import whole
from marmam_core.allocation.assessment import Weighting
from marmam_core.allocation.board import Count
from marmam_core.allocation.quota_file import QuotaFile, read_quotas
from marmam_core.api.allocation import require_allocation
from marmam_core.files import write_atomically
from marmam_core.messages import InputError
from marmam_core.results.allocation import Result
from marmam_ui.allocation.cli.advise import chosen_goals, in_season, outcome_fields
from marmam_ui.allocation.wording import goals as allocation_goals
from marmam_ui.allocation.wording import quotas as wording
from marmam_ui.allocation.wording import search as allocation_search
from marmam_ui.allocation.wording import season as allocation_season
from marmam_ui.terminal.options import GoalOption
from marmam_ui.terminal.output import JsonOption, StockArgument, emit, warnings_of
from marmam_ui.terminal.saved import open_stock
from marmam_ui.wording.blocks import Table

commands = typer.Typer()


@commands.command()
def allocate(
    stock: StockArgument = "baffin-bay-narwhal",
    hunts: Annotated[
        Path | None,
        typer.Option(help="A CSV of hunt_id and removals (or landed). Hunts left out keep the option's quota."),
    ] = None,
    option: Annotated[
        str | None,
        typer.Option(help="A published set of quotas. By default, a saved file's adopted ones, or the recent means."),
    ] = None,
    probability: Annotated[
        float | None, typer.Option(help="The chance that each stock must have. By default, 0.7.")
    ] = None,
    optimise: Annotated[bool, typer.Option("--optimise", help="Find the largest fair quotas.")] = False,
    lock: Annotated[
        list[str] | None, typer.Option(metavar="HUNT", help="A hunt, or a community, that --optimise leaves alone.")
    ] = None,
    lowest: Annotated[float, typer.Option(help="The least multiple of a quota for --optimise.")] = Search.lowest,
    highest: Annotated[float, typer.Option(help="The greatest multiple of a quota for --optimise.")] = Search.highest,
    count: Annotated[
        Count | None, typer.Option(help="What --optimise rounds down to whole animals. By default, removals.")
    ] = None,
    pbr: Annotated[list[str] | None, typer.Option(metavar="STOCK", help="A summer stock limited by its PBR.")] = None,
    recovery_factor: Annotated[float | None, typer.Option(help="0.1 to 1, for --pbr.")] = None,
    weighting: Annotated[Weighting, typer.Option(help="The abundance that splits each hunt.")] = "survey",
    z: Annotated[float | None, typer.Option(help="Make probable availabilities uncertain; larger is surer.")] = None,
    season: Annotated[
        int | None, typer.Option(metavar="YEAR", help="Judge the objective from this year. By default, the fit's last.")
    ] = None,
    catches: Annotated[
        Path | None, typer.Option(help="Each hunt's landed catches since the assessment. Implies the coming season.")
    ] = None,
    goal: GoalOption = None,
    out: Annotated[Path | None, typer.Option(help="Write the quotas as a CSV that --hunts can read.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Show what the hunts' quotas do to each shared stock. Exits with status 1 if --optimise finds no quotas."""
    opened = open_stock(stock)
    group = require_allocation(opened.fit).stock
    opened, read_notes = in_season(
        opened, usual_season(group.final_year) if season is None and catches else season, catches
    )
    given, search = read_quotas(hunts, group) if hunts else QuotaFile({}), Search(lowest, highest, tuple(lock or ()))
    # The paper's own tables judge every stock by the model, so that is this command's default.
    pbr_stocks = tuple(pbr or opened.request.pbr_stocks or ())
    if not optimise and search != Search():
        raise InputError("--lock, --lowest and --highest need --optimise.")
    if recovery_factor is not None and not pbr_stocks:
        raise InputError("--recovery-factor needs --pbr.")
    result: Result = opened.advise(
        option=option,
        removals=given.removals,
        basis=given.basis,
        probability=probability,
        goals=chosen_goals(opened, goal or ()),
        pbr_stocks=pbr_stocks,
        recovery_factor=recovery_factor,
        count=count,
        weighting=weighting,
        z=z,
        search=replace(search, locked=search.locked + given.locked, bounds=given.bounds) if optimise else None,
    )
    assessment, plan, outcome = result.outlook, result.plan, result.outcome
    blocks: list[str | Table]
    if optimise:
        solution = result.solution
        outcome, feasible = solution.outcome, solution.feasible
        blocks = [allocation_search.solution_sentence(solution), *wording.burden_sentences(outcome)]
        if feasible:
            blocks += [
                allocation_search.solution_table(solution),
                allocation_search.basis_note(solution),
                allocation_search.fairness_note(),
            ]
        blocks.append(allocation_search.remedy_sentence(solution))
    else:
        feasible = True
        blocks = [wording.verdict_sentence(outcome), *wording.burden_sentences(outcome), wording.hunt_table(outcome)]
    if out and feasible:
        write_atomically(out, wording.quota_file(outcome).to_csv())

    if not (pbr or opened.request.pbr_stocks is not None) and group.pbr_stocks:
        read_notes.append(_against_the_pbr(result))
    warnings = warnings_of(result, *read_notes)
    notes = [*filter(None, [wording.factor_sentence(outcome)]), *wording.assumptions(assessment, plan)]
    notes += [*wording.cautions(outcome), *warnings]
    if hunts and (kept := [hunt.id for hunt in group.hunts if hunt.id not in given.removals]):
        notes.insert(
            0, f"Not in {hunts.name}, so taken from {option or result.starting_options[0].id}: {', '.join(kept)}."
        )
    emit(
        as_json,
        outcome_fields(outcome)
        | ({"feasible": feasible} if optimise else {})
        | {"notes": [*notes, group.info.note], "warnings": warnings},
        *blocks,
        wording.stock_table(outcome),
        wording.limit_note(outcome),
        wording.gap_note(),
        *allocation_goals.objective_sentences(assessment, plan),
        allocation_season.carried_sentence(assessment),
        wording.together_sentence(outcome),
        *notes,
        assessment=assessment,
    )
    if not feasible:
        if as_json:
            typer.echo(blocks[0], err=True)
        raise typer.Exit(1)


def _against_the_pbr(result: Result) -> str:
    """Give both limits of each stock that the dashboard and `advise` judge by its PBR, and this command by the model."""
    usual = [each for each in result.outcome.stocks if each.stock.id in (result.fit.stock.pbr_stocks or ())]
    limits = "; ".join(f"{each.stock.name} {whole(each.model_limit or 0)}, against {whole(each.pbr)}" for each in usual)
    flags = " ".join(f"--pbr {each.stock.id}" for each in usual)
    return (
        "As in the paper's tables, every stock is judged here by the model. The dashboard and `marmam advise` judge some "
        f"by a PBR. Their limits, by the model and by the PBR: {limits}. For the same, add: {flags}"
    )
