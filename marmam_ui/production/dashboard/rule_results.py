"""The half of the looking-ahead page that tests harvest rules."""

import threading
from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import partial

import streamlit as st
from cachetools import LRUCache

from marmam_core.advice.reference import Framework
from marmam_core.inference.posterior import Progress
from marmam_core.production.ahead.futures import Futures, part_of
from marmam_core.production.ahead.outcome import RuleOutcome
from marmam_core.production.ahead.rules import PBR_KINDS, Rule, RuleComparison, Schedule
from marmam_core.production.outlook import Outlook
from marmam_ui.dashboard import controls, elements, view, widgets, work
from marmam_ui.dashboard.memo import remember
from marmam_ui.i18n import _
from marmam_ui.production.charts import ahead as charts
from marmam_ui.production.dashboard import catches, objective, rule_controls, scenario, sharing
from marmam_ui.production.wording import objective as aims
from marmam_ui.production.wording import rules as wording

# An outcome takes up to 3 MB, so these are counted for the whole server and not for each outlook.
_OUTCOMES: LRUCache[Hashable, RuleOutcome] = LRUCache(24)
_LOCK = threading.Lock()


@dataclass(frozen=True)
class _Test:
    futures: Futures
    framework: Framework
    comparison: RuleComparison

    def key(self, rule: Rule, schedule: Schedule) -> Hashable:
        return rule, schedule, self.framework, rule.kind == "objective" and self.futures.objective

    def outcome(self, rule: Rule, progress: Progress, years: int | None = None) -> RuleOutcome:
        schedule = replace(self.comparison.schedule, years=years or self.comparison.schedule.years)
        with _LOCK:
            found = _OUTCOMES.get(key := (self.futures.outlook, self.key(rule, schedule)))
        found = found or self.futures.try_rule(rule, schedule, progress=progress)
        with _LOCK:
            return _OUTCOMES.setdefault(key, found)


def show(outlook: Outlook) -> None:
    answer, pictures = st.container(gap="xsmall"), st.container()
    comparison, slots = rule_controls.choose(outlook)
    elements.heading(_("The rules side by side"))
    results = st.container()
    elements.heading(_("What if we are wrong?"))
    is_stressed, stress_place = controls.toggle("trials", _("Run the stress trials")), st.container()
    elements.heading(_("Find the rule"))
    aim = objective.choose(outlook)
    searches = {"no": _("Do not search"), "base": _("If the model is right"), "every": _("In every stress trial")}
    label = _("Find the largest recovery factor that meets the objective")
    search, search_place = controls.choice("find", label, searches, kind="radio", horizontal=True), st.container()
    elements.heading(_("Assumptions"))
    catches.edit()
    framework = scenario.choose_levels(outlook).framework

    test, rules = _Test(Futures(outlook, aim, framework), framework, comparison), comparison.rules
    with answer, elements.working() as progress:
        outcomes = [test.outcome(rule, part_of(progress, at, len(rules))) for at, rule in enumerate(rules)]
        risks = [test.outcome(rule, progress, aim.years).risk(aim) for rule in rules]
    need = comparison.need_in(outlook.recent_landed)
    with pictures:
        shown = _pictures(outlook, dict(zip(slots, outcomes, strict=True)), need)
    with answer:
        drawn = outcomes[slots.index(shown)]
        elements.answer_about(outlook, wording.safety_sentence(drawn, outlook), wording.catch_sentence(drawn, need))
        elements.cautions(wording.cautions(outcomes, outlook))
    with pictures:
        scenario.show_basis(outlook)
    with results:
        _side_by_side(test, outcomes, need, risks)
    # The slow parts come last, so that the rest of the page does not wait for them.
    if is_stressed:
        with stress_place:
            _stress_trials(test)
    if search != "no":
        with search_place:
            _find(test, dict(zip(slots, rules, strict=True)), shown, search == "every")


def _pictures(outlook: Outlook, outcomes: dict[str, RuleOutcome], need: float) -> str:
    """Returns the slot of the rule that is drawn."""
    left, right = st.columns(2, gap="medium")
    names = {slot: f"{slot[-1]}. {wording.rule_name(each.rule, outlook)}" for slot, each in outcomes.items()}
    slot = view.read("drawn", view.one_of(rule_controls.SLOTS), "")
    slot = slot if slot in names else next(iter(names))
    drawn = {
        "rule-abundance": charts.abundance_chart(outcomes[slot]),
        "rule-limit": charts.limit_chart(outcomes[slot], need),
    }
    for place, (name, chart) in zip((left, right), drawn.items(), strict=True):
        with place:
            elements.picture(chart, name)
    with st.container(horizontal=True, vertical_alignment="center"):
        label = _("Rule in the picture")
        widgets.choice(
            "drawn", label, slot, partial(view.keep, "drawn"), names, width=420, label_visibility="collapsed"
        )
        for (name, chart), words in zip(drawn.items(), (_("Abundance (CSV)"), _("Limits (CSV)")), strict=True):
            elements.download(chart.data, name, outlook, words)
    elements.note(wording.band_note(), wording.schedule_sentence(outcomes[slot].schedule, outlook.season))
    return slot


def _side_by_side(test: _Test, outcomes: list[RuleOutcome], need: float, risks: list[float]) -> None:
    outlook, aim, schedule = test.futures.outlook, test.futures.objective, test.comparison.schedule
    table = wording.rule_table(outcomes, outlook, need, aim, risks)
    elements.table(table)
    elements.note(wording.table_note(test.futures.count), aims.statement(aim, outlook.season))
    words, picture = st.columns(2, gap="medium")
    with words:
        elements.bullets(f"{wording.safety_sentence(e, outlook)} {wording.catch_sentence(e, need)}" for e in outcomes)
    with picture:
        most = round(max(outlook.whole_talc, *(each.median_mean_catch for each in outcomes)))
        key = schedule.years, test.framework, most
        constant = remember(outlook, "constant", key, lambda: test.futures.constant_catches(most, schedule))
        chart = charts.trade_off_chart(outcomes, [wording.rule_name(e.rule, outlook) for e in outcomes], constant)
        elements.note(chart.description)
        elements.chart(chart, "rule-trade-off", outlook)
    with st.container(horizontal=True, vertical_alignment="center"):
        rule_controls.offer_keeping(outlook, test.comparison)
        scenario.offer_briefing(outlook, work.shown().record.options, sharing.chosen(outlook), test.comparison)
        elements.download(table, "rules-table", outlook, _("Download the table (CSV)"))


def _stress_trials(test: _Test) -> None:
    outlook, rules, schedule, trials = test.futures.outlook, test.comparison.rules, test.comparison.schedule, []
    with elements.working("trials", partial(view.keep, "trials", None)) as progress:
        for at, rule in enumerate(rules):
            run = partial(test.futures.stress_trials, rule, schedule, part_of(progress, at, len(rules)))
            trials.append(remember(outlook, "stress-trials", test.key(rule, schedule), run))
    elements.text(wording.stress_heading(outlook.season + schedule.years))
    elements.table(table := wording.stress_table(rules, trials, outlook), is_wide=len(rules) > 1)
    elements.note(wording.stress_note(trials))
    elements.download(table, "stress-trials", outlook, _("Download the table (CSV)"))


def _find(test: _Test, rules: dict[str, Rule], shown: str, in_every_trial: bool) -> None:
    slot = next((each for each in (shown, *rules) if rules[each].kind in PBR_KINDS), None)
    if slot is None:
        elements.info(_("Only a rule that follows the model or the survey has a recovery factor. Add one above."))
        return
    outlook, rule, schedule = test.futures.outlook, replace(rules[slot], amount=None), test.comparison.schedule
    with elements.working("find", partial(view.keep, "find", None)) as progress:
        key = test.key(rule, schedule), test.futures.objective, in_every_trial
        search = partial(test.futures.find_factor, rule, schedule, in_every_trial, progress)
        found = remember(outlook, "find", key, search)
        best = found.factor and test.outcome(replace(rule, amount=found.factor), progress)
    elements.label(wording.found_sentence(found, rule))
    if best:
        need = test.comparison.need_in(outlook.recent_landed)
        elements.text(f"{wording.safety_sentence(best, outlook)} {wording.catch_sentence(best, need)}")
        label = _("Use it in rule {number}", number=slot[-1])
        widgets.button(label, "use-factor", partial(view.keep, f"{slot}_factor", found.factor), icon=":material/check:")
    if in_every_trial:
        elements.table(wording.found_table(found))
    elements.note(wording.unsafe_note() if found.unsafe else "")
