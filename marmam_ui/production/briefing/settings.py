"""A request as the settings of `marmam report`: read from a command, and written into the PDF."""

from dataclasses import replace
from itertools import zip_longest
from typing import Any, get_args

from marmam_core.advice.objective import MAX_HORIZON, Objective
from marmam_core.advice.reference import Framework
from marmam_core.advice.risk import require_catch
from marmam_core.messages import InputError, Message, require_between
from marmam_core.production.ahead.rules import MAX_RULES, Rule, RuleComparison, Schedule
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.comparison import MAX_NAME_LENGTH, Option
from marmam_core.results.cautions import is_past
from marmam_core.results.production.request import Request, Sharing
from marmam_core.results.production.result import Result
from marmam_ui.briefing.settings import Settings, read_number, read_numbers, set_arguments, written
from marmam_ui.production.wording.sharing import community_name
from marmam_ui.terminal.options import ObjectiveOptions

NO_RULES = "none"


def read(fit: ProductionAssessment, saved: Request, given: Settings) -> Request:
    """Return the request that the settings of `marmam report` spell.

    With no season, the years are the assessment's own. With one, `saved`, the request of a saved file's record, fills
    in what is not given.
    """
    first, season = fit.stock.final_year, given.whole("season", None)
    if season is None:
        saved = saved.without("catches", "objective", "options", "sharing", "rules")
    start = given.whole("start_year", first) if season is None else season
    require_between(start, first, first + MAX_HORIZON, Message("The first year"))
    typed = {year: catch for year in range(first, start) if (catch := given.number(f"landed{year}", None)) is not None}
    years = (given.whole(name, None) for name in ("years", "baseline", "until"))
    named = given.text("objective")
    is_trial = given.choice("objective_is_tried", ("yes", "no")) == "yes" or not (named or saved.objective)
    request = replace(
        saved,
        is_trial=is_trial,
        season=start,
        follows_catches=season is not None,
        catches=tuple((dict(saved.catches) | typed).items()),
        objective=ObjectiveOptions(named, given.number("chance", None), *years).laid_over(saved.objective),
        levels=given.choice("levels", get_args(Framework), "productivity"),
        sharing=_read_sharing(given) or saved.sharing,
        rules=_read_rules(given, saved.rules),
    )
    return replace(request, options=_read_options(Result(fit, request), given))


def arguments(result: Result) -> list[str]:
    """Return the words that `read` needs. A saved file may hold other choices, so a season comes with all of these."""
    outlook, objective, request, words = result.outlook, result.objective, result.request, list[str]()
    chosen: dict[str, Any] = {"start_year": outlook.season, "levels": request.levels}
    has_season = outlook.follows_catches and (outlook.is_carried or not is_past(outlook))
    if has_season:
        words += ["--season", str(chosen.pop("start_year"))]
    if has_season or (objective.name, objective.chance) != (Objective().name, Objective().chance):
        words += ["--objective", objective.name, "--chance", written(objective.chance)]
        chosen["objective_is_tried"] = None if request.has_objective else "yes"
    if has_season or objective.baseline_year != outlook.stock.baseline_year:
        words += ["--baseline", str(objective.baseline_year)]
    chosen |= {f"landed{year}": catch for year, catch in outlook.catches_since.items() if year in outlook.entered}
    if request.sharing:
        chosen["shared_catch"] = request.sharing[0]
        for number, (name, weight) in enumerate(request.sharing[1], 1):
            words += ["--share", f"{community_name(name, number)}={written(float(weight))}"]
    for number, outcome in enumerate(result.outcomes, 1):
        catches = list(outcome.catches)
        while len(catches) > 1 and catches[-1] == catches[-2]:
            catches.pop()
        words += ["--catch", written(catches)]
        chosen[f"plan{number}"] = "/".join(written(each) for _hunt, each in outcome.option.plan) or None
        if outcome.option.struck_and_lost != request.struck_and_lost:
            chosen[f"struck_and_lost{number}"] = outcome.option.struck_and_lost
    chosen |= _rule_settings(request.rules) if request.rules else {}
    defaults = {"start_year": outlook.stock.final_year, "levels": "productivity"}
    return [*words, "--years", str(objective.years), *set_arguments(chosen, defaults)]


def _read_options(result: Result, given: Settings) -> tuple[Option, ...]:
    """Return the options of --catch, or else the result's own. Losses set for all of them replace a saved option's."""
    yearly = [read_numbers("--catch", text) for text in given.listed("--catch")]
    names = [" ".join(each.split()) for each in given.listed("--name")]
    if len(names) > len(yearly) or any(len(each) > MAX_NAME_LENGTH for each in names):
        raise InputError("Give at most one --name for each catch, of up to {limit} characters.", limit=MAX_NAME_LENGTH)
    if any(len(each) > result.objective.years for each in yearly):
        raise InputError("An option has more catches than the {years} years ahead.", years=result.objective.years)
    options = [Option(name or "", each) for each, name in zip_longest(yearly, names)] or result.options
    options = [_with_plan(each, result, given.text(f"plan{number}")) for number, each in enumerate(options, 1)]
    lost = result.request.struck_and_lost
    return tuple(
        replace(
            each,
            struck_and_lost=given.number(f"struck_and_lost{number}", each.struck_and_lost if lost is None else lost),
        )
        for number, each in enumerate(options, 1)
    )


def _with_plan(option: Option, result: Result, text: str | None) -> Option:
    """Return the option with the plan in `text`: each hunt's landings, in the hunts' order and joined by slashes."""
    if text is None:
        return option
    hunts, landed = result.fit.stock.shares, [read_number("plan", each) for each in text.split("/")]
    if len(landed) != len(hunts):
        raise InputError("A plan needs a number for each of the stock's {count} hunts.", count=len(hunts))
    return replace(option, plan=tuple(zip(hunts, landed, strict=True)))


def _read_sharing(given: Settings) -> Sharing | None:
    pairs = (each.rpartition("=") for each in given.listed("--share"))
    shares = tuple((name, read_number("--share", weight)) for name, _equals, weight in pairs)
    if ((shared := given.whole("shared_catch", None)) is None) != (not shares):
        raise InputError("Give --share for each community, and the catch to share as --set shared_catch=N.")
    return None if shared is None else (int(require_catch(shared)), shares)


def _read_rules(given: Settings, saved: RuleComparison | None) -> RuleComparison | None:
    named = [(given.text(f"rule{at}"), given.number(f"max_change{at}", None)) for at in range(1, MAX_RULES + 1)]
    rules = tuple(Rule.named(name, cap) for name, cap in named if name and name != NO_RULES)
    if not any(name for name, _cap in named) and saved:
        rules = saved.rules
    else:
        saved = None
    if not rules:
        return None
    usual = saved or RuleComparison(rules)
    schedule = Schedule(
        given.whole("rule_years", usual.schedule.years),
        given.whole("survey_every", usual.schedule.survey_every),
        given.number("survey_cv", usual.schedule.survey_cv),
        given.whole("lag", usual.schedule.lag),
    )
    return RuleComparison(rules, schedule, given.number("need", usual.need))


def _rule_settings(comparison: RuleComparison) -> dict[str, Any]:
    schedule, chosen = comparison.schedule, dict[str, Any]()
    for at, rule in enumerate(comparison.rules, 1):
        chosen |= {f"rule{at}": rule.name, f"max_change{at}": rule.max_change}
    surveys = {"survey_every": schedule.survey_every, "survey_cv": schedule.survey_cv, "lag": schedule.lag or None}
    return chosen | surveys | {"rule_years": schedule.years, "need": comparison.need}
