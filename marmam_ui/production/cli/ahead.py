"""Testing a harvest rule, and pricing the next survey."""

from typing import Annotated, Any, Literal

import numpy as np
import typer

from marmam_core.production.ahead.futures import FUTURES
from marmam_core.production.ahead.rules import Rule, RuleComparison, Schedule, Stress
from marmam_ui.production.cli.advise import in_season
from marmam_ui.production.wording import harvest as production
from marmam_ui.production.wording import next_survey, rules
from marmam_ui.production.wording import objective as aims
from marmam_ui.terminal.options import (
    BaselineOption,
    ChanceOption,
    FactorOption,
    LevelsOption,
    ObjectiveOption,
    ObjectiveOptions,
    RmaxOption,
    SeasonOption,
    UntilOption,
    VariationOption,
)
from marmam_ui.terminal.output import JsonOption, StockArgument, VariantOption, emit, progress_bar, warnings_of
from marmam_ui.terminal.saved import open_stock
from marmam_ui.terminal.table_options import TableFiles, reads_tables
from marmam_ui.wording.assessment import chosen_assumptions
from marmam_ui.wording.blocks import Table

commands = typer.Typer()


@commands.command("rule")
@reads_tables("catches")
def try_rule(
    files: TableFiles,
    stock: StockArgument,
    rule: Annotated[str, typer.Option(metavar="NAME", help="constant:150, survey-pbr, model-pbr or objective.")],
    season: SeasonOption = None,
    recovery_factor: FactorOption = None,
    rmax: RmaxOption = None,
    years: Annotated[int, typer.Option(help="How long the rule is followed.")] = Schedule.years,
    survey_every: Annotated[int, typer.Option(help="Years between surveys.")] = Schedule.survey_every,
    survey_cv: Annotated[float, typer.Option(help="Each survey's coefficient of variation.")] = Schedule.survey_cv,
    lag: Annotated[int, typer.Option(help="Years from a survey to the limit that it sets.")] = Schedule.lag,
    survey_bias: Annotated[float, typer.Option(help="What surveys count, as a multiple of the truth.")] = 1.0,
    max_change: Annotated[float | None, typer.Option(help="The limit's largest change at once, such as 0.2.")] = None,
    need: Annotated[float | None, typer.Option(help="Landed a year. By default, the recent catch.")] = None,
    objective: ObjectiveOption = None,
    chance: ChanceOption = None,
    objective_years: Annotated[int | None, typer.Option(help="The objective's horizon. By default 10.")] = None,
    baseline: BaselineOption = None,
    until: UntilOption = None,
    variation: VariationOption = None,
    levels: LevelsOption = "productivity",
    trials: Annotated[bool, typer.Option("--trials", help="Also run the stress trials.")] = False,
    find: Annotated[
        Literal["base", "every"] | None,
        typer.Option(
            help="Also find the largest recovery factor that meets the objective, as believed or in every trial."
        ),
    ] = None,
    futures: Annotated[int, typer.Option(help="How many futures to simulate.")] = FUTURES,
    variant: VariantOption = None,
    as_json: JsonOption = False,
) -> None:
    """Follow a harvest rule for decades, with simulated surveys. --catches adds years."""
    chosen, schedule = Rule.named(rule, max_change), Schedule(years, survey_every, survey_cv, lag)
    result, notes = in_season(
        open_stock(stock, variant).choosing(season=season, recovery_factor=recovery_factor, rmax=rmax),
        files,
        ObjectiveOptions(objective, chance, objective_years, baseline, until),
        rules=RuleComparison((chosen,), schedule, need),
        stress=Stress(survey_bias),
        futures=futures,
        levels=levels,
        variation=variation,
        asks_for_catch=False,
        asks_for_rules=True,
    )
    outlook, need, more, blocks = result.outlook, result.need, dict[str, Any](), list[str | Table]()
    with progress_bar() as progress:
        found = find and result.largest_factor(chosen, find == "every", progress)
        (outcome,), (risk,) = result.rule_outcomes(progress), result.rule_risks(progress)
        stressed = result.stress_trials(progress) if trials else []
    if stressed:
        more["trials"] = {name: each.safety._asdict() for name, each in stressed[0].items()}
        blocks += [rules.stress_heading(result), rules.stress_table(result), rules.stress_note(result)]
    if found:
        more |= {"largest_recovery_factor": found.factor, "largest_by_trial": found.factors}
        blocks += [
            rules.found_sentence(found, chosen),
            rules.found_table(found),
            rules.unsafe_note() * bool(found.unsafe),
        ]
    warnings, level = warnings_of(result, *notes), result.level_to_regain
    fields = {
        "season": outlook.season,
        "rule": chosen.name,
        "probability_above_precautionary": outcome.probability_above_precautionary,
        "probability_ever_below_limit": outcome.probability_ever_below_limit,
        "probability_of_collapse": outcome.probability_of_collapse,
        "probability_of_objective": 1 - risk,
        "baseline_year": result.objective.baseline_year,
        "recovery": level and outcome.recovery(level).summary(),
        "median_final_abundance": outcome.median_final_abundance,
        "median_mean_catch": outcome.median_mean_catch,
        "median_change": outcome.median_change,
        "median_downstep": outcome.median_downstep,
        "need": need,
        "median_need_met": outcome.need_met(need),
        "median_effective_draws": None if outcome.effective_draws is None else np.median(outcome.effective_draws),
        "thin_share": outcome.thin_share,
        "warnings": warnings,
    }
    emit(
        as_json,
        fields | more,
        rules.safety_sentence(outcome, result),
        rules.catch_sentence(outcome, need),
        rules.schedule_sentence(schedule, outlook.season),
        f"Surveys count {survey_bias:g} times the truth." * (survey_bias != 1),
        chosen_assumptions(result),
        f"{aims.statement(result)} {aims.met_cell(result.objective, risk)}" if result.request.has_objective else "",
        *blocks,
        production.scope(outlook.stock),
        *warnings,
        assessment=outlook,
    )


@commands.command()
@reads_tables("catches")
def survey(
    files: TableFiles,
    stock: StockArgument,
    cv: Annotated[float, typer.Option(help="The survey's coefficient of variation.")],
    season: SeasonOption = None,
    estimate: Annotated[float | None, typer.Option(help="Also give the advice if it counts this many.")] = None,
    recovery_factor: FactorOption = None,
    rmax: RmaxOption = None,
    variant: VariantOption = None,
    as_json: JsonOption = False,
) -> None:
    """Show what the TALC may become after a survey in the season. --catches adds years."""
    opened = open_stock(stock, variant).choosing(season=season, recovery_factor=recovery_factor, rmax=rmax)
    result, notes = in_season(
        opened, files, ObjectiveOptions(), survey_cv=cv, survey_count=estimate, asks_for_catch=False
    )
    outlook, planned, more, lines = result.outlook, result.survey, {}, []
    if counted := result.counted:
        more = {"talc": counted.talc, "zone": counted.status.settled_zone, "effective_draws": counted.effective_draws}
        figures = next_survey.counted_figures(planned, counted)
        lines = [
            f"If it counts {estimate:,.0f}:",
            *(f"  {each.label}: {each.value}. {each.detail}" for each in figures),
        ]
    warnings = warnings_of(result, *notes)
    fields = {
        "season": outlook.season,
        "talc_now": planned.talc_now,
        "talc_after": {"mean": planned.mean, "q10": planned.quantile(0.1), "q90": planned.quantile(0.9)},
        "probability_of_rise": planned.probability_of_rise,
        "warnings": warnings,
    }
    sentences = next_survey.range_sentence(planned), next_survey.rise_sentence(planned), next_survey.explanation()
    emit(as_json, fields | more, *sentences, *lines, *warnings, assessment=outlook)
