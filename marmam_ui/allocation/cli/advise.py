"""Shared stocks in a season: `marmam advise` for them, and what `marmam allocate` has in common with it."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from marmam_core.advice.fair_quotas import Search
from marmam_core.advice.pbr import RECOVERY_FACTOR_RANGE
from marmam_core.advice.reference import Framework
from marmam_core.advice.season import require_season
from marmam_core.allocation.board import DEFAULT_PROBABILITY, Outcome
from marmam_core.allocation.catch_file import read_hunt_catches
from marmam_core.allocation.goals import Goal, country_id, merged, require_aim
from marmam_core.allocation.objective import HORIZON
from marmam_core.api.allocation import require_allocation
from marmam_core.arrays import Floats
from marmam_core.inference.posterior import summarise
from marmam_core.messages import InputError
from marmam_core.results.allocation import Result
from marmam_core.tables.source import Source
from marmam_ui.allocation.wording import goals as allocation_goals
from marmam_ui.allocation.wording import quotas as wording
from marmam_ui.allocation.wording import search as allocation_search
from marmam_ui.allocation.wording import season as allocation_season
from marmam_ui.allocation.wording import stocks as allocation_stocks
from marmam_ui.terminal.options import ObjectiveOptions
from marmam_ui.terminal.output import emit, warnings_of
from marmam_ui.terminal.saved import Opened
from marmam_ui.terminal.table_options import TableFiles


def in_season(opened: Opened, season: int | None, catches: Path | None) -> tuple[Opened, list[str]]:
    """Return the stocks with the catches of --catches added, and what there is to say about reading them."""
    group, opened = require_allocation(opened.fit).stock, opened.choosing(season=season)
    if catches is None:
        return opened, opened.lags()
    years = range(group.final_year, require_season(opened.request.season, group.final_year))
    added = read_hunt_catches(Source.from_path(catches), group, years)
    notes = [*added.notes, *group.doubts_about(added.landed, {})]
    return replace(opened, request=opened.request.with_catches(added.landed)), [*opened.lags(), *map(str, notes)]


def chosen_goals(opened: Opened, given: Sequence[str]) -> tuple[Goal, ...]:
    """Return a saved file's goals with those of --goal laid over them. Each is given as WHO=OBJECTIVE:CHANCE."""
    pairs = [each.partition("=") for each in given]
    if not all(name and text for name, _equals, text in pairs):
        raise InputError("Give a goal as WHO=OBJECTIVE:CHANCE, such as greenland=increase:0.8.")
    return merged(*opened.request.goals, *(Goal.parse(name, text) for name, _equals, text in pairs))


def advise(
    opened: Opened,
    files: TableFiles,
    objective: ObjectiveOptions,
    goals: Sequence[str],
    levels: Framework,
    variation: float | None,
    as_json: bool,
) -> None:
    """Print the season's largest fair quotas and each stock's limit, and refuse the options of other models.

    The objective and the chance are for the stocks whose goals set none. With an objective, no stock is held to a PBR.
    """
    if files != TableFiles(files.catches) or objective.years not in (None, HORIZON) or levels != "productivity":
        raise InputError(
            "Shared stocks have a horizon of five years, and take no --levels or options for reading files."
        )
    if (objective.baseline, objective.until, variation) != (None, None, None):
        raise InputError("--baseline, --until and --variation are for a stock with a surplus-production model.")
    opened, notes = in_season(opened, None, files.catches)
    group, chosen = require_allocation(opened.fit).stock, chosen_goals(opened, goals)
    if objective.name is not None:
        countries = {country_id(each): Goal(subject=country_id(each)) for each in group.stocks}
        own = countries | {goal.subject: goal for goal in chosen if goal.subject in countries}
        chosen = merged(*chosen, *(goal.replace(aim=goal.aim or require_aim(objective.name)) for goal in own.values()))
        opened = opened.choosing(pbr_stocks=())
    result: Result = opened.advise(goals=chosen, probability=objective.chance, count="landed", search=Search())
    outlook, solution, plan, found = result.outlook, result.solution, result.plan, result.solution.outcome
    warnings = [group.info.note, *warnings_of(result, *notes)]
    emit(
        as_json,
        _advice_fields(result) | {"warnings": warnings},
        wording.headed(found, allocation_search.solution_sentence(solution)),
        wording.together_sentence(found) if solution.feasible else allocation_search.remedy_sentence(solution),
        *warnings,
        outlook.stock.advice.recovery_factor_source,
        allocation_search.solution_table(solution) if solution.feasible else "",
        allocation_search.basis_note(solution),
        allocation_search.fairness_note(),
        wording.stock_table(found),
        wording.limit_note(found),
        allocation_stocks.limits_table(result),
        allocation_stocks.limits_note(result),
        *allocation_goals.objective_sentences(outlook, plan),
        *wording.assumptions(outlook, plan),
        *wording.cautions(found),
        allocation_season.carried_sentence(outlook),
        assessment=outlook,
    )


def _advice_fields(result: Result) -> dict[str, Any]:
    outlook, solution, advised = result.outlook, result.solution, result.published_advice
    fields, indices = outcome_fields(solution.outcome), range(len(outlook.stock.stocks))
    for index, unit in zip(indices, result.units, strict=True):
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
        "recovery_factor": outlook.stock.advice.recovery_factor,
        "published_talc": None,
        "abundance": _interval(np.sum([outlook.abundance(index) for index in indices], axis=0)),
        "catch": float(solution.outcome.landed.sum()) if solution.feasible else None,
        "objective_is_default": not result.request.goals and result.request.probability == DEFAULT_PROBABILITY,
        "target_year": outlook.season + HORIZON,
        "assumed_years": outlook.hunting.assumed_years,
        "years_since_survey": max(each["years_since_survey"] for each in stocks),
    }


def _interval(draws: Floats) -> dict[str, float]:
    summary = summarise(draws)
    return {name: summary[name] for name in ("q2.5", "q50", "q97.5")}


def outcome_fields(outcome: Outcome) -> dict[str, Any]:
    """Return the JSON fields of a set of quotas: each stock's removals, chance and limits, and each hunt's quota."""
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
