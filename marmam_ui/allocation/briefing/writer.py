"""The briefing of shared stocks: what one set of quotas does to each."""

from dataclasses import asdict, replace
from typing import Any, get_args

from marmam_core.advice.season import usual_season
from marmam_core.allocation.assessment import AllocationAssessment, Weighting
from marmam_core.allocation.board import Count, Plan
from marmam_core.allocation.goals import Goal, merged, subjects
from marmam_core.allocation.parts import CatchOption
from marmam_core.allocation.stock import AllocationStock
from marmam_core.messages import InputError
from marmam_core.results.allocation import Request, Result
from marmam_ui.allocation.briefing.answer import answer
from marmam_ui.allocation.wording import goals as allocation_goals
from marmam_ui.allocation.wording import quotas as wording
from marmam_ui.allocation.wording import season as allocation_season
from marmam_ui.briefing.content import Case, Figures, Section
from marmam_ui.briefing.settings import SEPARATOR, Settings, read_number, set_arguments, written
from marmam_ui.i18n import _
from marmam_ui.wording.plain import joined

__all__ = ["answer", "case", "page_settings", "read", "take_home"]
FIXED, NONE = "fixed", "none"


def read(fit: AllocationAssessment, saved: Request, given: Settings) -> Request:
    """Return the request that the settings of `marmam report` spell.

    `saved`, the request of a saved file's record, gives the catches, goals and kinds of limit that the settings do not.
    """
    group = fit.stock
    texts = {hunt.id: given.text(f"landed-{hunt.id}") for hunt in group.hunts}
    typed = {hunt: group.parse_catches(text, SEPARATOR) for hunt, text in texts.items() if text}
    if (season := given.whole("season", None)) is None and typed:
        raise InputError("The setting {name} needs {other}.", name=f"landed-{next(iter(typed))}", other="--season")
    goals = [Goal.parse(name, text) for name in subjects(group.stocks) if (text := given.text(f"goal-{name}"))]
    z, pbr = given.text("z"), given.text("pbr")
    if pbr is None:
        pbr_stocks = saved.pbr_stocks or ()
    elif pbr == NONE:
        pbr_stocks = ()
    else:
        pbr_stocks = tuple(pbr.split(SEPARATOR))
    if given.text("recovery_factor") and not pbr_stocks and pbr is None:
        raise InputError("The setting {name} needs {other}.", name="recovery_factor", other="pbr")
    return replace(
        saved.with_catches(typed),
        season=season,
        goals=merged(*saved.goals, *goals),
        pbr_stocks=pbr_stocks,
        option=given.text("option"),
        die_off_stock=given.text("die_off_stock"),
        removals=tuple((hunt.id, quota) for hunt in group.hunts if (quota := given.number(hunt.id, None)) is not None),
        probability=given.number("probability", saved.probability),
        count=given.choice("count", get_args(Count), saved.count),
        weighting=given.choice("weighting", get_args(Weighting), "survey"),
        z=group.z if z is None else None if z == FIXED else read_number("z", z),
    )


def case(result: Result) -> Case:
    """Return the briefing's content for one set of quotas, with the arguments that repeat it."""
    assessment, plan, outcome, group = result.outlook, result.plan, result.outcome, result.outlook.stock
    nearest, hunting = _nearest_option(group, plan), assessment.hunting
    named = next((each for each in result.starting_options if each.removals == plan.removals), None)
    usual = _settings(group, Plan.of(group, option=nearest.id))
    always_written = ("pbr", "probability", "count") if result.request.adopted else ("pbr",)
    whose = (
        _("These are the quotas of “{name}”.", name=_(named.name))
        if named
        else _("These are your own quotas, not the published ones.")
    )
    return Case(
        question=_("If each hunt takes these quotas, does every stock that they share meet its objective?"),
        headline=wording.headline(result),
        options=[
            joined(whose, wording.factor_sentence(outcome), wording.together_sentence(outcome)),
            wording.stock_table(outcome),
        ],
        sections=[
            Section(
                _("The quotas, in animals a year"),
                [Figures(wording.totals(outcome)), *wording.burden_sentences(outcome), wording.hunt_table(outcome)],
            ),
        ],
        appendix=[
            Section(_("The two kinds of limit"), [f"{wording.limit_note(outcome)} {wording.gap_note()}"]),
            Section(
                _("The objective of each country and stock"),
                [allocation_goals.goal_table(group, plan)] if plan.goals else [],
            ),
            Section(
                _("Surveys and their age"), [allocation_season.survey_table(assessment)] if hunting.later_years else []
            ),
            Section(
                _("Catches landed since the assessment"),
                allocation_season.catch_tables(hunting) if hunting.entered else [],
            ),
        ],
        assumptions=[
            *allocation_goals.objective_sentences(assessment, plan),
            *wording.assumptions(assessment, plan),
            *filter(None, [allocation_season.carried_sentence(assessment)]),
        ],
        result=result,
        cautions=wording.cautions(outcome),
        choices=[_("These quotas")],
        arguments=[
            *_season_arguments(assessment),
            *set_arguments({"die_off_stock": plan.die_off and plan.die_off[0]}, {}),
            "--set",
            f"option={nearest.id}",
            *set_arguments(_settings(group, plan), usual | dict.fromkeys(always_written)),
        ],
        results={
            "season": assessment.year,
            "stocks": {
                each.stock.id: {"removals": each.removals, "probability": each.probability, "meets": each.meets}
                for each in outcome.stocks
            },
            "probability_of_all": outcome.probability_of_all,
        },
    )


def page_settings(fit: AllocationAssessment, saved: Request) -> dict[str, str]:
    """Return the settings with which the quota board opens: the usual season, and the stocks held to a PBR."""
    pbr_stocks = fit.stock.pbr_stocks if saved.pbr_stocks is None else saved.pbr_stocks
    return {"season": str(usual_season(fit.stock.final_year)), "pbr": SEPARATOR.join(pbr_stocks or ()) or NONE}


def take_home(result: Result) -> dict[str, Case]:
    """Return the take-home file's cases by name: the chosen quotas, then each set that the board can start from."""
    named = {_(each.name): result.given(option=each.id, removals=(), basis=()) for each in result.starting_options}
    first = next((name for name, each in named.items() if each.plan.removals == result.plan.removals), _("As chosen"))
    return {name: case(each) for name, each in ({first: result} | named).items()}


def _season_arguments(assessment: AllocationAssessment) -> list[str]:
    """Return the arguments for the season and its entered catches. Those of the fitted years are in the fit's file."""
    later = {
        f"landed-{hunt}": [
            f"{year}:{written(catch)}" for year, catch in own.items() if year >= assessment.stock.final_year
        ]
        for hunt, own in assessment.hunting.entered.items()
    }
    given = set_arguments({name: own for name, own in later.items() if own}, {})
    return ["--season", str(assessment.year), *given] if assessment.is_carried else []


def _nearest_option(group: AllocationStock, plan: Plan) -> CatchOption:
    """Return the published set from which the fewest quotas differ."""
    return min(group.options, key=lambda each: sum(a != b for a, b in zip(each.removals, plan.removals, strict=True)))


def _settings(group: AllocationStock, plan: Plan) -> dict[str, Any]:
    found: dict[str, Any] = asdict(plan) | {"z": FIXED if plan.z is None else plan.z, "pbr": plan.pbr_stocks or NONE}
    del found["pbr_stocks"], found["goals"], found["basis"], found["die_off"]
    found |= {f"goal-{goal.subject}": goal.text for goal in plan.goals}
    quotas = dict(zip((hunt.id for hunt in group.hunts), found.pop("removals"), strict=True))
    return found | quotas
