"""The controls of the page “Plan the hunts”. The address holds an edited hunt's landings under `hunt-NAME`."""

import json
from collections.abc import Mapping
from functools import partial

import streamlit as st

from marmam_core.advice.risk import MAX_CATCH
from marmam_core.messages import InputError
from marmam_core.production.planning import HuntPlan, largest_plan
from marmam_core.results.production.result import Result
from marmam_ui.dashboard import controls, elements, frame, open_record, quotas, view, widgets
from marmam_ui.dashboard.form import Form
from marmam_ui.dashboard.quotas import GridRow, SearchedHunt
from marmam_ui.i18n import N_, _, numbers, say
from marmam_ui.production.wording import plans as wording

CHANCES = (0.7, 0.8, 0.9, 0.95)


def on_the_table() -> Result:
    """Return the result of the plan that the address spells. A hunt that it does not name lands its recent mean."""
    result: Result = open_record.result()
    recent = result.given(plan=None).plan.landed
    typed = {name: view.read_number(_key(name), each, 0.0, quotas.MAX_TYPED) for name, each in recent.items()}
    return result.given(plan=typed)


def grid() -> Form:
    """Return the form of each hunt's yearly landings, from all stocks together."""
    plan = on_the_table().plan
    rows = [GridRow(N_("Hunt"), name, name, {"landed": name}) for name in plan.landed]
    restart = partial(show, dict.fromkeys(plan.landed))
    return quotas.grid(_("Plan"), {"landed": _("Landed a year")}, rows, plan.landed, _keep, restart)


def show(landed: Mapping[str, float | None], basis: Mapping[str, float] | None = None) -> None:
    """Put these landings in the grid. `basis` is what the search that found them measured each against."""
    for name, each in landed.items():
        _keep(name, each)
    view.keep("basis", json.dumps(list(basis.values()), separators=(",", ":")) if basis else None)


def offer_pinned(result: Result) -> None:
    """Draw a button for each pinned plan, which brings it back into the grid."""
    with st.container(horizontal=True, gap="xsmall"):
        for at, option in enumerate(result.given(plan=None).options):
            if option.plan:
                label = _("Show “{name}”", name=say(option.title))
                widgets.button(label, f"pinned-{at}", partial(show, dict(option.plan)), type="tertiary")


def offer_moving(plan: HuntPlan) -> None:
    """Draw the choice of two hunts, starting from the move that would save most."""
    if len(plan.hunts) < 2:
        return
    cheapest = min(plan.hunts, key=lambda hunt: hunt.share)
    by_saving = sorted(plan.hunts, key=lambda hunt: (cheapest.share - hunt.share) * plan.landed[hunt.name])
    with st.container(horizontal=True):
        source = _choose_hunt("move", _("Move the landings of"), [hunt.name for hunt in by_saving])
        others = sorted((hunt for hunt in plan.hunts if hunt.name != source), key=lambda hunt: hunt.share)
        target = _choose_hunt("to", _("To"), [hunt.name for hunt in others])
    elements.text(" ".join(wording.move_sentences(plan, source, target)))
    if widgets.pressed("move-them"):
        _take(plan.moved(source, target))
    widgets.button(_("Move them"), "move-them", icon=":material/swap_horiz:", disabled=not plan.landed[source])


def offer_search(result: Result) -> None:
    """Draw the limit, locks and bounds, and the largest fair plan within them, with a button to use it."""
    plan = result.plan
    basis = view.read("basis", partial(_parse_basis, plan), dict(plan.landed))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        label = _("Most from this stock, a year")
        limit = controls.number("limit", label, result.outlook.whole_talc, 0.0, float(MAX_CATCH), width=220)
        ways = {"mean": _("At each hunt's mean share")}
        ways |= {str(each): _("With a chance of {chance}", chance=numbers.chance(each)) for each in CHANCES}
        way = controls.choice("sure", _("Keep within it"), ways, width=300)
    with widgets.expander(_("Locks and bounds")):
        hunts = {name: SearchedHunt(name, each) for name, each in basis.items()}
        search = quotas.choose_search(plan.outlook.stock, hunts, _("Landed").lower(), {}, least=0)
    try:
        found = largest_plan(plan, limit, search, None if way == "mean" else float(way), basis)
    except InputError as problem:
        elements.error(say(problem.message))
        return
    (elements.text if found.feasible else elements.warning)(wording.found_sentence(found, limit))
    elements.table(wording.plan_table(found.plan, plan))
    elements.note(wording.fairness_note())
    if widgets.pressed("use-found") and found.feasible:
        _take(found.plan, basis)
    is_taken = not found.feasible or found.plan.landed == plan.landed
    widgets.button(_("Use this plan"), "use-found", icon=":material/check:", disabled=is_taken)


def _take(plan: HuntPlan, basis: Mapping[str, float] | None = None) -> None:
    show(plan.landed, basis)
    for name in ("move", "to"):
        view.keep(name, None)
    frame.lead_to("result")
    view.rerun()


def _choose_hunt(name: str, label: str, hunts: list[str]) -> str:
    if view.choices().get(name) not in hunts:  # the other box has taken it
        view.keep(name, None)
    return controls.choice(name, label, {each: each for each in hunts}, width=260)


def _parse_basis(plan: HuntPlan, text: str) -> dict[str, float]:
    try:
        return dict(HuntPlan.of(plan.outlook, dict(zip(plan.landed, json.loads(text), strict=True))).landed)
    except TypeError:
        raise ValueError(text) from None


def _key(hunt: str) -> str:
    return f"hunt-{hunt}"


def _keep(hunt: str, landed: float | None) -> None:
    view.keep(_key(hunt), landed)
    view.keep("basis", None)
