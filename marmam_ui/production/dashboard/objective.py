"""The controls of the board's objective, which is kept in the record."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from marmam_core.advice.objective import LOSS_RANGE, MAX_HORIZON, Aim, Objective
from marmam_core.advice.pbr import MAX_ABUNDANCE
from marmam_core.production.outlook import Outlook
from marmam_ui.dashboard import widgets, work
from marmam_ui.i18n import _, numbers
from marmam_ui.production.wording.objective import aim_names

SLIDER_HORIZON = 50
FIRST_LOSS = 10.0


def chosen() -> Objective:
    return work.shown().record.objective or Objective()


def choose(outlook: Outlook) -> Objective:
    objective = chosen()

    def store(name: str, value: Any) -> None:
        _change(outlook, **{name: value})

    def store_aim(aim: Aim) -> None:
        _change(outlook, aim=aim, amount={"lose-at-most": FIRST_LOSS, "at-least": _last_assessed(outlook)}.get(aim))

    aim, chance, horizon = st.columns([3, 2, 2], gap="medium")
    with aim, st.container(horizontal=True, vertical_alignment="bottom"):
        widgets.choice("aim", _("The board's objective"), objective.aim, store_aim, aim_names())
        if objective.aim == "lose-at-most":
            widgets.number("amount", _("Share (%)"), objective.amount, partial(store, "amount"), *LOSS_RANGE, width=100)
        elif objective.aim == "at-least":
            widgets.number(
                "amount", _("Animals"), objective.amount, partial(store, "amount"), 2.0, MAX_ABUNDANCE, width=100
            )
    with chance:
        wanted = min(max(round(100 * objective.chance), 1), 99)
        widgets.slider("chance", _("Chance wanted (in 100)"), wanted, lambda new: store("chance", new / 100), 1, 99, 1)
    with horizon:
        top = SLIDER_HORIZON if objective.years <= SLIDER_HORIZON else MAX_HORIZON
        widgets.slider("years", _("Years ahead"), objective.years, partial(store, "years"), 1, top, 1)
    return objective


def offer_last_assessed(outlook: Outlook) -> None:
    target = _last_assessed(outlook)
    if (chosen().aim, chosen().amount) != ("at-least", target):
        label = _("Aim for {abundance} animals instead", abundance=numbers.decimal(target))
        widgets.button(
            label, "aim-back", partial(_change, outlook, aim="at-least", amount=target), icon=":material/flag:"
        )


def _last_assessed(outlook: Outlook) -> float:
    """As it is shown, to three figures."""
    return max(float(round(float(f"{outlook.last_assessed[1]:.3g}"))), 2.0)


def _change(outlook: Outlook, **changes: Any) -> None:
    work.edit(lambda record: record.with_objective(replace(record.objective or Objective(), **changes)), outlook.stock)
