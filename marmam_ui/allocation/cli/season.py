"""Shared stocks in a season: `marmam advise` for them, and what `marmam allocate` has in common with it."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

from marmam_core import catalogue
from marmam_core.advice.pbr import RECOVERY_FACTOR_RANGE
from marmam_core.allocation.assessment import AllocationAssessment
from marmam_core.allocation.board import DEFAULT_PROBABILITY, Outcome, Plan
from marmam_core.allocation.catch_file import read_hunt_catches
from marmam_core.allocation.goals import Goal, country_id, merged, require_aim
from marmam_core.allocation.optimiser import Search, Solution, find_quotas
from marmam_core.allocation.outlook import AllocationOutlook
from marmam_core.arrays import Floats
from marmam_core.inference.posterior import summarise
from marmam_core.messages import InputError
from marmam_core.papers.allocation import published_advice
from marmam_core.tables.source import Source
from marmam_ui.allocation.wording import goals as allocation_goals
from marmam_ui.allocation.wording import quotas as wording
from marmam_ui.allocation.wording import search as allocation_search
from marmam_ui.allocation.wording import season as allocation_season
from marmam_ui.allocation.wording import stocks as allocation_stocks
from marmam_ui.terminal.output import emit
from marmam_ui.terminal.saved import saved_record, saved_warnings

GoalOption = Annotated[
    list[str] | None,
    typer.Option(
        metavar="WHO=OBJECTIVE:CHANCE",
        help="For a country or a summer stock of shared stocks, such as greenland=increase:0.8 or canada=0.9. "
        "Objectives: paper, grow-below-80, increase. Repeatable.",
    ),
]


def carried(
    fitted: AllocationAssessment, stock: str, season: int | None, catches: Path | None
) -> tuple[AllocationOutlook, list[str]]:
    """With a saved file's catches and those of --catches, and what there is to say about reading them."""
    entered = record.hunt_catches if (record := saved_record(stock)) else {}
    outlook = AllocationOutlook.of(fitted, season, entered)
    if catches is None:
        return outlook, []
    added = read_hunt_catches(Source.from_path(catches), fitted.stock, range(fitted.stock.final_year, outlook.season))
    entered = entered | {hunt: entered.get(hunt, {}) | own for hunt, own in added.landed.items()}
    return AllocationOutlook.of(fitted, season, entered), list(map(str, added.notes))


def chosen_goals(stock: str, given: Sequence[str]) -> tuple[Goal, ...]:
    pairs = [each.partition("=") for each in given]
    if not all(name and text for name, _equals, text in pairs):
        raise InputError("Give a goal as WHO=OBJECTIVE:CHANCE, such as greenland=increase:0.8.")
    kept = record.goals if (record := saved_record(stock)) else ()
    return merged(*kept, *(Goal.parse(name, text) for name, _equals, text in pairs))


def warnings(outlook: AllocationAssessment, plan: Plan, stock: str) -> list[str]:
    overruled = allocation_goals.overruled_caution(outlook.stock, plan)
    return [*allocation_season.cautions(outlook), *filter(None, [overruled]), *saved_warnings(stock)]


def usual_plan(
    outlook: AllocationOutlook, goals: tuple[Goal, ...], objective: str | None, chance: float | None
) -> Plan:
    """The objective and the chance are for the stocks whose goals set none. With an objective, no stock is held to a PBR."""
    plan = replace(
        Plan.usual(outlook, goals), probability=DEFAULT_PROBABILITY if chance is None else chance, count="landed"
    )
    if objective is None:
        return plan
    countries = {country_id(each): Goal(subject=country_id(each)) for each in outlook.stock.stocks}
    own = countries | {goal.subject: goal for goal in goals}
    aimed = (goal.replace(aim=goal.aim or require_aim(objective)) for name, goal in own.items() if name in countries)
    return replace(plan, pbr_stocks=(), goals=merged(*goals, *aimed))


def advise(outlook: AllocationOutlook, plan: Plan, stock: str, notes: list[str], as_json: bool) -> None:
    group, solution = outlook.stock, find_quotas(outlook, plan)
    found = solution.outcome
    cautions = [group.info.note, *warnings(outlook, plan, stock), *wording.short_cautions(solution.start), *notes]
    cautions.append(group.advice.recovery_factor_source)
    if "highest" in solution.stops:
        cautions.append(
            f"Some hunts stop at {Search.highest:g} times their recent catch, which is the search's bound and no stock's limit."
        )
    emit(
        as_json,
        _advice_fields(outlook, solution) | {"warnings": cautions},
        wording.headed(found, allocation_search.solution_sentence(solution)),
        wording.together_sentence(found) if solution.feasible else allocation_search.remedy_sentence(solution),
        *cautions,
        allocation_search.solution_table(solution) if solution.feasible else "",
        allocation_search.fairness_note(),
        wording.stock_table(found),
        wording.limit_note(found),
        allocation_stocks.limits_table(outlook),
        allocation_stocks.limits_note(group),
        *allocation_goals.objective_sentences(outlook, plan),
        *wording.assumptions(outlook, plan),
        *wording.cautions(found),
        allocation_season.carried_sentence(outlook),
        assessment=outlook,
    )


def _advice_fields(outlook: AllocationOutlook, solution: Solution) -> dict[str, Any]:
    group, fields = outlook.stock, outcome_fields(solution.outcome)
    advised, indices = published_advice(catalogue.data_folder() / group.info.id), range(len(group.stocks))
    for index, unit in zip(indices, outlook.advice(), strict=True):
        fields["stocks"][unit.id] |= {
            "talc": unit.limit.talc,
            "talc_range": [unit.limit.with_recovery_factor(factor).talc for factor in RECOVERY_FACTOR_RANGE],
            "published_talc": advised[unit.id].talc if unit.id in advised else None,
            "abundance": _interval(outlook.abundance(index)),
            "years_since_survey": outlook.season - unit.year,
        }
    stocks = fields["stocks"].values()
    return fields | {
        "talc": sum(each["talc"] for each in stocks),
        "talc_range": [sum(ends) for ends in zip(*(each["talc_range"] for each in stocks), strict=True)],
        "recovery_factor": group.advice.recovery_factor,
        "published_talc": None,
        "abundance": _interval(np.sum([outlook.abundance(index) for index in indices], axis=0)),
        "catch": float(solution.outcome.landed.sum()) if solution.feasible else None,
        "assumed_years": outlook.hunting.assumed_years,
        "years_since_survey": max(each["years_since_survey"] for each in stocks),
    }


def _interval(draws: Floats) -> dict[str, float]:
    summary = summarise(draws)
    return {name: summary[name] for name in ("q2.5", "q50", "q97.5")}


def outcome_fields(outcome: Outcome) -> dict[str, Any]:
    plan = outcome.plan
    stocks = {
        each.stock.id: {
            "removals": each.removals,
            "probability": each.probability,
            "required_probability": each.required,
            "objective": "pbr" if each.uses_pbr else each.aim,
            "meets": each.meets,
            "needed_recovery_factor": each.needed_factor,
            "limit": each.limit,
            "model_limit": each.model_limit,
            "pbr": each.pbr,
            "limit_from": "pbr" if each.uses_pbr else "model",
            "removals_quantiles": dict(zip(("q5", "q50", "q95"), each.removals_range, strict=True)),
            "probability_quantiles": dict(zip(("q5", "q50", "q95"), each.probability_range, strict=True)),
        }
        for each in outcome.stocks
    }
    hunts = {
        hunt.id: {"removals": removals, "landed": landed}
        for hunt, removals, landed in zip(outcome.group.hunts, plan.removals, outcome.landed.tolist(), strict=True)
    }
    return {
        "season": outcome.year,
        "required_probability": plan.probability,
        "weighting": plan.weighting,
        "z": plan.z,
        "stocks": stocks,
        "hunts": hunts,
        "probability_of_all": outcome.probability_of_all,
    }
