"""The controls of the board's objective, which is kept in the record."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from marmam_core import phrases
from marmam_core.advice.objective import LOSS_RANGE, MAX_HORIZON, Aim, Objective
from marmam_core.advice.pbr import MAX_ABUNDANCE
from marmam_core.production.outlook import Outlook
from marmam_core.records.record import Record
from marmam_core.results.cautions import is_past
from marmam_core.results.production.result import Result
from marmam_ui.dashboard import widgets, work
from marmam_ui.i18n import _
from marmam_ui.wording.limits import aim_names

SLIDER_HORIZON = 50
FIRST_LOSS = 10.0


def choose(stock: Result) -> int:
    """Draw the controls, even for an objective whose years no longer fit the season. Return the years ahead."""
    outlook, objective = stock.outlook, stock.request.objective or Objective()
    baseline = objective.baseline_year or outlook.stock.baseline_year
    years = objective.years if objective.target_year is None else objective.target_year - outlook.season
    years = min(max(years, 1), MAX_HORIZON)

    def store(name: str, value: Any) -> None:
        _change(outlook, **{name: value})

    def store_aim(aim: Aim) -> None:
        last_assessed = max(phrases.abundance(outlook.last_assessed[1]), 2.0)
        _change(outlook, aim=aim, amount={"lose-at-most": FIRST_LOSS, "at-least": last_assessed}.get(aim))

    def store_years(ahead: int) -> None:
        _change(outlook, years=ahead, target_year=None)

    aim, chance, horizon = st.columns([4, 2, 2], gap="medium")
    with aim, st.container(horizontal=True, vertical_alignment="bottom"):
        widgets.choice("aim", _("The board's objective"), objective.aim, store_aim, aim_names())
        if objective.aim == "lose-at-most":
            widgets.number("amount", _("Share (%)"), objective.amount, partial(store, "amount"), *LOSS_RANGE, width=100)
        elif objective.aim == "at-least":
            widgets.number(
                "amount", _("Animals"), objective.amount, partial(store, "amount"), 2.0, MAX_ABUNDANCE, width=100
            )
        if objective.uses_baseline:
            box = "baseline", _("From the year"), baseline, partial(store, "baseline_year")
            choices = {
                year: str(year)
                for year in sorted({baseline, *range(outlook.stock.first_year, outlook.season + 1)}, reverse=True)
            }
            widgets.choice(*box, choices, width=110)
    with chance:
        wanted = min(max(round(100 * objective.chance), 1), 99)
        widgets.slider("chance", _("Chance wanted (in 100)"), wanted, lambda new: store("chance", new / 100), 1, 99, 1)
    with horizon:
        top = SLIDER_HORIZON if years <= SLIDER_HORIZON else MAX_HORIZON
        widgets.slider("years", _("Years ahead"), years, store_years, 1, top, 1)
    return years


def _change(outlook: Outlook, **changes: Any) -> None:
    """A chosen objective keeps its baseline and its target year from then on. A season gone by fixes no target year."""

    def changed(record: Record) -> Record:
        objective = replace(record.objective or Objective(), **changes)
        target = None if is_past(outlook) else outlook.season + objective.years
        baseline = objective.baseline_year or outlook.stock.baseline_year
        return record.with_objective(
            replace(objective, baseline_year=baseline, target_year=objective.target_year or target)
        )

    work.edit(changed, outlook.stock)
