"""The controls of an objective. One is tried in the address, and enters the record only when it is adopted."""

from dataclasses import replace
from functools import partial

import streamlit as st

from marmam_core import phrases
from marmam_core.advice.objective import LOSS_RANGE, MAX_HORIZON, USUAL, Aim, Objective
from marmam_core.advice.pbr import MAX_ABUNDANCE
from marmam_core.results.cautions import is_past
from marmam_core.results.production.result import Result
from marmam_ui.dashboard import elements, open_record, tab, view, widgets
from marmam_ui.i18n import _
from marmam_ui.production.dashboard.links import TRIALS
from marmam_ui.wording.limits import aim_names

SLIDER_HORIZON = 50
FIRST_LOSS = 10.0


def choose(stock: Result) -> int:
    """Draw the controls, even for an objective whose years no longer fit the season. Return the years ahead."""
    outlook, objective = stock.outlook, stock.request.objective or Objective()
    baseline = objective.baseline_year or outlook.stock.baseline_year
    years = objective.years if objective.target_year is None else objective.target_year - outlook.season
    years = min(max(years, 1), MAX_HORIZON)

    def store_aim(aim: Aim) -> None:
        """Until one is adopted, a usual objective comes with its usual chance and horizon."""
        last_assessed = max(phrases.abundance(outlook.last_assessed[1]), 2.0)
        if not open_record.shown().record.objective and (
            usual := next((each for each in USUAL if each.aim == aim), None)
        ):
            view.keep("risk", round(100 * usual.accepted_risk))
            store_years(usual.years)
        view.keep("objective", Objective(aim, {"lose-at-most": FIRST_LOSS, "at-least": last_assessed}.get(aim)).name)

    def store_amount(amount: float | None) -> None:
        view.keep("objective", Objective(objective.aim, amount).name)

    def store_years(ahead: int) -> None:
        view.keep("years", ahead)
        view.keep("until", None)

    aim, chance, horizon = st.columns([4, 2, 2], gap="medium")
    with aim, st.container(horizontal=True, vertical_alignment="bottom"):
        widgets.choice("aim", _("Objective"), objective.aim, store_aim, aim_names())
        if objective.aim == "lose-at-most":
            widgets.number("amount", _("Share (%)"), objective.amount, store_amount, *LOSS_RANGE, width=100)
        elif objective.aim == "at-least":
            widgets.number("amount", _("Animals"), objective.amount, store_amount, 2.0, MAX_ABUNDANCE, width=100)
        if objective.uses_baseline:
            offered = sorted({baseline, *range(outlook.stock.first_year, outlook.season + 1)}, reverse=True)
            choices = {year: str(year) for year in offered}
            widgets.choice("baseline", _("From the year"), baseline, partial(view.keep, "baseline"), choices, width=110)
    with chance:
        wanted = min(max(round(100 * objective.chance), 1), 99)
        label = _("Chance wanted (in 100)")
        widgets.slider("chance", label, wanted, lambda new: view.keep("risk", 100 - new), 1, 99, 1)
    with horizon:
        top = SLIDER_HORIZON if years <= SLIDER_HORIZON else MAX_HORIZON
        widgets.slider("years", _("Years ahead"), years, store_years, 1, top, 1)
    _offer_adopting(stock)
    return years


def adopt(stock: Result, objective: Objective) -> None:
    """Put an objective in the record, with its baseline and its target year. A season gone by fixes no target year."""
    dated = stock.outlook.dated(objective)
    dated = replace(dated, target_year=None) if is_past(stock.outlook) else dated
    open_record.edit(lambda record: record.replace(objective=dated))
    _end_trial()
    tab.tell("success", _("The objective is now in the record."), is_toasted=True)


def _offer_adopting(stock: Result) -> None:
    adopted, tried = open_record.shown().record.objective, stock.request.objective or Objective()
    if widgets.pressed("adopt-objective"):  # here, so that it has any value typed just before the click
        adopt(stock, tried)
        view.rerun()
    with st.container(horizontal=True, vertical_alignment="center", key="beside-objective"):
        if tried == adopted:
            elements.note(_("This objective has been adopted."))
            withdraw = partial(open_record.edit, lambda record: record.replace(objective=None))
            widgets.button(_("Withdraw it"), "withdraw-objective", withdraw, type="tertiary")
            return
        elements.note(_("This objective is only being tried.") if adopted else _("No objective has been adopted."))
        widgets.button(_("Adopt this objective"), "adopt-objective", icon=":material/flag:")
        if adopted:
            widgets.button(_("Back to the adopted one"), "end-trial", _end_trial, type="tertiary")


def _end_trial() -> None:
    for name in TRIALS:
        view.keep(name, None)
