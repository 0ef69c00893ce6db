"""The "Find quotas" part of the quota board."""

from functools import partial

import streamlit as st

from marmam_core.advice.fair_quotas import Search
from marmam_core.allocation.board import Plan
from marmam_core.allocation.optimiser import Solution
from marmam_core.allocation.stock import AllocationStock
from marmam_core.messages import InputError
from marmam_core.results.allocation import Result
from marmam_ui.allocation.dashboard import board
from marmam_ui.allocation.wording import quotas as wording
from marmam_ui.allocation.wording import search as allocation_search
from marmam_ui.allocation.wording import season as allocation_season
from marmam_ui.dashboard import elements, frame, quotas, view, widgets
from marmam_ui.i18n import _, say


def show(result: Result) -> None:
    """Draw the locks and bounds and, while the search is open, the largest fair quotas with a button to adopt them."""
    group, plan = result.fit.stock, result.plan
    elements.text(_("Start from the quotas above, and find the largest with which every stock has the chosen chance."))
    with widgets.expander(_("Locks and bounds")):
        search = _choose_search(group, plan)
    buttons, is_open = st.container(horizontal=True), view.read("find", view.one_of(["1"]), None) is not None
    with st.container():
        solution = _show_search(result.given(search=search)) if is_open else None
    with buttons:
        if is_open:
            widgets.button(_("Close the search"), "find", partial(view.keep, "find", None), icon=":material/close:")
        else:
            widgets.button(_("Find quotas"), "find", partial(view.keep, "find", 1), icon=":material/search:")
        if solution and solution.feasible:
            widgets.button(_("Adopt the quotas that were found"), "adopt-found", icon=":material/check:")
            if widgets.pressed("adopt-found"):
                frame.lead_to("result")
                board.adopt(group, solution.outcome.plan)


def _show_search(result: Result) -> Solution | None:
    assessment = result.outlook
    try:
        solution = result.solution
    except InputError as problem:
        elements.error(say(problem.message))
        return None
    outcome = solution.outcome
    if not solution.feasible:
        elements.warning(allocation_search.solution_sentence(solution))
        elements.text(wording.factor_sentence(outcome), *wording.burden_sentences(outcome))
        elements.text(allocation_search.remedy_sentence(solution))
        elements.basis(assessment)
        return solution
    sentence = wording.headed(outcome, allocation_search.solution_sentence(solution))
    elements.answer(sentence, wording.together_sentence(outcome))
    elements.basis(assessment, allocation_season.carried_sentence(assessment))
    elements.warnings(result.other_warnings)
    by_hunt, by_stock, fairness = widgets.tabs(_("By hunt"), _("By stock"), _("What is fair?"))
    with by_hunt:
        elements.table(allocation_search.solution_table(solution))
        elements.note(allocation_search.basis_note(solution))
    with by_stock:
        elements.table(wording.stock_table(outcome))
    with fairness:
        elements.text(allocation_search.fairness_note())
    elements.download(wording.quota_file(outcome), "found-quotas", assessment, _("Download the quotas (CSV)"))
    return solution


def _choose_search(group: AllocationStock, plan: Plan) -> Search:
    bases = zip(group.hunts, plan.basis or plan.removals, plan.removals_per_count(group).tolist(), strict=True)
    hunts = {hunt.id: quotas.SearchedHunt(say(hunt.name), base, step) for hunt, base, step in bases}
    places = {place.id: _("{place}: all its hunts", place=_(place.name)) for place in group.communities}
    return quotas.choose_search(group, hunts, wording.count_names()[plan.count].lower(), places)
