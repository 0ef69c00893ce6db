"""The "Find quotas" part of the quota board."""

import math
from functools import partial

import streamlit as st

from marmam_core.allocation.board import Plan
from marmam_core.allocation.optimiser import SLACK, Bound, Search, Solution
from marmam_core.allocation.stock import AllocationStock
from marmam_core.messages import InputError
from marmam_core.results.allocation import Result
from marmam_ui.allocation.dashboard import board
from marmam_ui.allocation.wording import quotas as wording
from marmam_ui.allocation.wording import search as allocation_search
from marmam_ui.allocation.wording import season as allocation_season
from marmam_ui.dashboard import controls, elements, frame, view, widgets
from marmam_ui.i18n import _, say


def show(result: Result) -> None:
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
    names = {hunt.id: say(hunt.name) for hunt in group.hunts}
    left, right = st.columns(2, gap="medium")
    with left:
        lowest = controls.slider("lowest", _("Lowest quota (% of its start)"), round(100 * Search.lowest), 0, 100, 5)
        places = {place.id: _("{place}: all its hunts", place=_(place.name)) for place in group.communities}
        locked = controls.several("locked", _("Hunts locked at their quota"), places | names, placeholder=_("None"))
    with right:
        highest = controls.slider(
            "highest", _("Highest quota (% of its start)"), round(100 * Search.highest), 100, 500, 10
        )
        bounded = controls.several("bounded", _("Hunts with bounds of their own"), names, placeholder=_("None"))
    bounds, unit = [], wording.count_names()[plan.count].lower()
    for hunt_id in (
        each for each in bounded if group.hunt_index(each) not in Search(locked=locked).locked_hunts(group)
    ):
        index = group.hunt_index(hunt_id)
        step = float(plan.removals_per_count(group)[index])
        share = (plan.basis or plan.removals)[index] / step / 100
        least = math.ceil(lowest * share - SLACK)
        sides = {
            "lowest": (_("{hunt}: at least ({unit})", hunt=names[hunt_id], unit=unit), least),
            "highest": (
                _("{hunt}: at most ({unit})", hunt=names[hunt_id], unit=unit),
                max(least, math.floor(highest * share + SLACK)),
            ),
        }
        values = []
        for column, (side, (label, default)) in zip(st.columns(2, gap="medium"), sides.items(), strict=True):
            with column:
                values.append(
                    controls.converted_number(f"{side}-{hunt_id}", label, default * step, board.MAX_TYPED, 1 / step)
                )
        bounds.append(Bound(hunt_id, *values))
    return Search(lowest / 100, highest / 100, locked, tuple(bounds))
