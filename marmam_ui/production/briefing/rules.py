"""The briefing's section on harvest rules, and the settings of `marmam report` that give it."""

from typing import Any

from marmam_core.production.ahead.futures import Futures
from marmam_core.production.ahead.rules import MAX_RULES, Rule, RuleComparison, Schedule
from marmam_ui.briefing.content import Alert, Block, Bullets, Note, Pair, Picture, Section
from marmam_ui.briefing.settings import Settings
from marmam_ui.i18n import _
from marmam_ui.production.charts.ahead import abundance_chart, limit_chart
from marmam_ui.production.wording import rules as wording

NO_RULES = "none"


def read(given: Settings, saved: RuleComparison | None) -> RuleComparison | None:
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
    )
    return RuleComparison(rules, schedule, given.number("need", usual.need))


def settings(comparison: RuleComparison) -> dict[str, Any]:
    schedule, chosen = comparison.schedule, dict[str, Any]()
    for at, rule in enumerate(comparison.rules, 1):
        chosen |= {f"rule{at}": rule.name, f"max_change{at}": rule.max_change}
    surveys = {"survey_every": schedule.survey_every, "survey_cv": schedule.survey_cv}
    return chosen | surveys | {"rule_years": schedule.years, "need": comparison.need}


def sections(futures: Futures, comparison: RuleComparison) -> list[Section]:
    outlook, aim, rules, schedule = futures.outlook, futures.objective, comparison.rules, comparison.schedule
    outcomes, need = [futures.try_rule(rule, schedule) for rule in rules], comparison.need_in(outlook.recent_landed)
    risks = [futures.against_objective(rule, schedule).risk(aim) for rule in rules]
    trials, first = [futures.stress_trials(rule, schedule) for rule in rules], outcomes[0]
    pictures = Pair(Picture(abundance_chart(first), 170), Picture(limit_chart(first, need), 170))
    compared: list[Block] = [
        Bullets(
            [f"{wording.safety_sentence(each, outlook)} {wording.catch_sentence(each, need)}" for each in outcomes]
        ),
        Alert(" ".join(wording.cautions(outcomes, outlook))),
        wording.rule_table(outcomes, outlook, need, aim, risks),
        Note(f"{wording.schedule_sentence(schedule, outlook.season)} {wording.table_note(futures.count)}"),
        pictures,
        Note(f"{wording.rule_name(first.rule, outlook)}. {wording.band_note()}"),
    ]
    table = wording.stress_table(rules, trials, outlook)
    return [
        Section(_("Harvest rules to {year}", year=first.end_year), compared),
        Section(
            _("What if we are wrong?"),
            [wording.stress_heading(first.end_year), table, Note(wording.stress_note(trials))],
        ),
    ]
