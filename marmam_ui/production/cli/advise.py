"""`marmam advise` for a surplus-production stock, and the season that its other commands start from."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from marmam_core.advice.reference import Framework
from marmam_core.advice.season import require_season, usual_season
from marmam_core.api.production import require_production
from marmam_core.inference.posterior import summarise
from marmam_core.messages import InputError
from marmam_core.production.additions import read_additions
from marmam_core.production.hunt_files import read_plan
from marmam_core.records.catches import open_years
from marmam_core.results.production.result import Result
from marmam_core.tables.source import Source
from marmam_ui.production.wording import harvest, plans, season
from marmam_ui.production.wording import objective as aims
from marmam_ui.terminal.options import ObjectiveOptions
from marmam_ui.terminal.output import emit, warnings_of
from marmam_ui.terminal.saved import Opened
from marmam_ui.terminal.table_options import TableFiles, asking
from marmam_ui.wording import limits
from marmam_ui.wording.assessment import chosen_assumptions, survey_age
from marmam_ui.wording.blocks import Table
from marmam_ui.wording.plain import joined


def in_season(
    opened: Opened, files: TableFiles, objective: ObjectiveOptions, **choices: Any
) -> tuple[Result, list[str]]:
    """Return the result with a saved file's catches and those of --catches, and what there is to say about them."""
    stock, request, notes = require_production(opened.fit).stock, opened.request, []
    year = require_season(
        usual_season(stock.final_year) if request.season is None else request.season, stock.final_year
    )
    catches = dict(request.catches)
    if files.catches:
        years = range(max(open_years(stock, {}, year).start, stock.final_year), year)
        with asking():
            added = read_additions(stock, Source.from_path(files.catches), years, files.options("catches"))
        catches, notes = catches | added.landed, list(map(str, added.notes))
        by_hunt = [(name, year, each) for year, own in added.by_community.items() for name, each in own.items()]
        choices["landed_by_hunt"] = [
            *(each for each in request.landed_by_hunt if each.year not in added.landed),
            *by_hunt,
        ]
    choices["is_trial"] = not (objective.name or request.objective)
    result = opened.advise(season=year, catches=catches, objective=objective.laid_over(request.objective), **choices)
    return result, notes + opened.lags()


def with_plan(opened: Opened, path: Path) -> Opened:
    """Return what was opened with a file's plan of landings by hunt.

    For a stock with no hunts, the file is not read.
    """
    stock = require_production(opened.fit).stock
    return opened.choosing(plan=read_plan(path, stock.hunts) if stock.hunts else {})


def advise(
    opened: Opened,
    files: TableFiles,
    objective: ObjectiveOptions,
    goals: Sequence[str],
    levels: Framework,
    variation: float | None,
    as_json: bool,
) -> None:
    """Print the season's TALC, the largest catch that meets the objective, and what any plan of hunts would do.

    `goals` are for shared stocks, and are refused here.
    """
    if goals:
        raise InputError("--goal is for stocks that share hunts. Use --objective and --chance.")
    result, notes = in_season(opened, files, objective, levels=levels, variation=variation, options=())
    outlook, warnings = result.outlook, warnings_of(result, *notes)
    leading = len(result.leading_warnings)
    emit(
        as_json,
        _fields(result) | _plan_fields(result) | {"warnings": warnings},
        *warnings[:leading],
        *_plan_lines(result),
        limits.published_sentence(result),
        limits.unit_sentence(result.units[0], result.limit),
        *season.change_sentences(result),
        aims.catch_sentence(result),
        joined(aims.against_talc_sentence(result), aims.long_run_sentence(result)),
        harvest.scope(outlook.stock),
        season.entered_sentence(outlook),
        chosen_assumptions(result),
        survey_age(result),
        *warnings[leading:],
        assessment=outlook,
    )


def _fields(result: Result) -> dict[str, Any]:
    outlook, limit, objective, largest = result.outlook, result.limit, result.objective, result.largest
    modelled, long_run, last = limit.parts[0], largest.long_run, result.last_season
    unhunted = result.long_runs_at((0.0,))[0].recovery if result.level_to_regain else None
    return {
        "season": outlook.season,
        "talc": limit.talc,
        "talc_monte_carlo_error": result.talc_error,
        "modelled_talc": outlook.modelled_talc,
        "pbr": limit.pbr,
        "rmax": limit.rmax,
        "published_talc": result.published_limits["talc"],
        "published_pbr": result.published_limits["pbr"],
        "abundance": {"q2.5": modelled.low, "q50": modelled.estimate, "q97.5": modelled.high},
        "zone": result.status.settled_zone,
        "objective": {"name": objective.name, "chance": objective.chance, "years": objective.years},
        "objective_is_default": result.request.objective is None,
        "baseline_year": objective.baseline_year,
        "target_year": objective.target_year,
        "variation": result.variation,
        "catch": largest.catch,
        "catch_with_bad_years": result.largest_with_bad_years,
        "probability_with_no_hunt": 1 - result.unhunted_risk,
        "probability_below_limit_in_50_years": long_run and long_run.ever_below_limit,
        "recovery": long_run and long_run.recovery and long_run.recovery.summary(),
        "recovery_with_no_hunt": unhunted and unhunted.summary(),
        "change_since_published": result.change_since_published and result.change_since_published.summary(),
        "change_since_last_season": last and result.changes_from(last)[""].summary(),
        "fall_since_assessed": outlook.fall_since_assessed,
        "assumed_years": outlook.assumed_years,
        "years_since_survey": outlook.season - outlook.last_surveys()[outlook.stock.modelled_part],
    }


def _plan_fields(result: Result) -> dict[str, Any]:
    if result.request.plan is None:
        return {}
    plan = result.plan
    from_stock = {name: summarise(plan.from_stock)[name] for name in ("q2.5", "q50", "q97.5")}
    own = {"landed": plan.in_all, "hunts": plan.landed, "counted": plan.counted, "from_stock": from_stock}
    return {"plan": own | {"probability": 1 - result.outcomes[0].risk}}


def _plan_lines(result: Result) -> list[str | Table]:
    if result.request.plan is None:
        return []
    plan, outcome = result.plan, result.outcomes[0]
    left_out = ", ".join(name for name in plan.landed if name not in dict(result.request.plan))
    return [
        f"{plans.cost_sentence(plan)} {plans.against_limit(result, plan)}",
        f"{aims.size_sentence(result, outcome)} {aims.chance_line(result, outcome.risk)}",
        plans.plan_table(plan),
        f"The plan does not name these, so they land their recent mean: {left_out}." if left_out else "",
    ]
