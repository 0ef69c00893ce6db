"""The half of the looking-ahead page that tests harvest rules."""

from dataclasses import replace
from functools import partial

import streamlit as st

from marmam_core.production.ahead.outcome import RuleOutcome
from marmam_core.production.ahead.rules import PBR_KINDS, Rule
from marmam_core.production.outlook import Outlook
from marmam_core.results.production.result import Result
from marmam_ui.dashboard import controls, elements, view, widgets
from marmam_ui.i18n import _
from marmam_ui.production.charts import ahead as charts
from marmam_ui.production.dashboard import objective, rule_controls, scenario
from marmam_ui.production.wording import objective as aims
from marmam_ui.production.wording import rules as wording


def show(stock: Result) -> None:
    """Draw the rules' controls and outcomes and, when asked, the stress trials and the search for a recovery factor."""
    answer, pictures = st.container(gap="xsmall"), st.container()
    comparison, slots = rule_controls.choose(stock)
    elements.heading(_("The rules side by side"))
    results = st.container()
    elements.heading(_("What if we are wrong?"))
    is_stressed, stress_place = controls.toggle("trials", _("Run the stress trials")), st.container()
    elements.heading(_("Find the rule"))
    objective.choose(stock)
    searches = {"no": _("Do not search"), "base": _("If the model is right"), "every": _("In every stress trial")}
    label = _("Find the largest recovery factor that meets the objective")
    search, search_place = controls.choice("find", label, searches, kind="radio", horizontal=True), st.container()
    elements.heading(_("Assumptions"))
    scenario.choose_variation(stock)
    scenario.choose_levels()

    result = scenario.ask(stock, answer, rules=comparison, asks_for_rules=True)
    with answer, elements.working() as progress:
        result.rule_risks(progress)
    outcomes = dict(zip(slots, result.rule_outcomes(), strict=True))
    with pictures:
        shown = _pictures(result.outlook, outcomes, result.need)
    with answer:
        drawn = outcomes[shown]
        elements.answer_about(
            result.outlook, wording.safety_sentence(drawn, result), wording.catch_sentence(drawn, result.need)
        )
    with pictures:
        scenario.show_basis(result)
    with results:
        _side_by_side(result)
    # The slow parts come last, so that the rest of the page does not wait for them.
    if is_stressed:
        with stress_place:
            _stress_trials(result)
    if search != "no":
        with search_place:
            _find(result, dict(zip(slots, comparison.rules, strict=True)), shown, search == "every")


def _pictures(outlook: Outlook, outcomes: dict[str, RuleOutcome], need: float) -> str:
    """Draw one rule's abundance and limits, with the choice of which, and return that rule's slot."""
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


def _side_by_side(result: Result) -> None:
    outlook, outcomes, table = result.outlook, result.rule_outcomes(), wording.rule_table(result)
    elements.table(table)
    elements.note(
        wording.table_note(result.request.futures), aims.statement(result) if result.request.has_objective else ""
    )
    words, picture = st.columns(2, gap="medium")
    with words:
        elements.bullets(
            f"{wording.safety_sentence(e, result)} {wording.catch_sentence(e, result.need)}" for e in outcomes
        )
    with picture:
        names = [wording.rule_name(each.rule, outlook) for each in outcomes]
        chart = charts.trade_off_chart(outcomes, names, result.constant_catches)
        elements.note(chart.description)
        elements.chart(chart, "rule-trade-off", outlook)
    with st.container(horizontal=True, vertical_alignment="center"):
        rule_controls.offer_keeping(result.rules)
        scenario.offer_briefing(result)
        elements.download(table, "rules-table", outlook, _("Download the table (CSV)"))


def _stress_trials(result: Result) -> None:
    with elements.working("trials", partial(view.keep, "trials", None)) as progress:
        result.stress_trials(progress)
    elements.text(wording.stress_heading(result))
    elements.table(table := wording.stress_table(result), is_wide=len(result.rules.rules) > 1)
    elements.note(wording.stress_note(result))
    elements.download(table, "stress-trials", result.outlook, _("Download the table (CSV)"))


def _find(result: Result, rules: dict[str, Rule], shown: str, in_every_trial: bool) -> None:
    slot = next((each for each in (shown, *rules) if rules[each].kind in PBR_KINDS), None)
    if slot is None:
        elements.info(_("Only a rule that follows the model or the survey has a recovery factor. Add one above."))
        return
    rule = rules[slot]
    with elements.working("find", partial(view.keep, "find", None)) as progress:
        found = result.largest_factor(rule, in_every_trial, progress)
        best = found.factor and result.rule_outcome(replace(rule, amount=found.factor), progress)
    elements.label(wording.found_sentence(found, rule))
    elements.note(aims.statement(result))
    if best:
        elements.text(f"{wording.safety_sentence(best, result)} {wording.catch_sentence(best, result.need)}")
        label = _("Use it in rule {number}", number=slot[-1])
        widgets.button(label, "use-factor", partial(view.keep, f"{slot}_factor", found.factor), icon=":material/check:")
    if in_every_trial:
        elements.table(wording.found_table(found))
    elements.note(wording.unsafe_note() if found.unsafe else "")
