"""Choosing the objective and the chance of a country or a stock. They are kept in the record."""

import streamlit as st

from marmam_core.allocation.goals import Goal, country_id, subjects
from marmam_core.allocation.stock import AllocationStock
from marmam_ui.allocation.wording import goals as wording
from marmam_ui.dashboard import controls, elements, widgets, work
from marmam_ui.i18n import _

CHANCES = tuple(percent / 100 for percent in range(50, 100, 5))
UNSET = ""


def choose(group: AllocationStock) -> None:
    elements.note(
        _(
            "The paper gives one example of an objective, and leaves each country to set its own objective and chance. A country's choice applies to the stocks that summer in its waters."
        )
    )
    names = {subject: _(name) for subject, name in subjects(group.stocks).items()}
    for country in dict.fromkeys(map(country_id, group.stocks)):
        _row(group, country, names[country], _("The paper's example"), _("As on the slider"))
    stock = controls.choice(
        "own-goal", _("A stock with a choice of its own"), {s.id: names[s.id] for s in group.stocks}, width=380
    )
    _row(group, stock, names[stock], _("As its country"), _("As its country"))


def _row(group: AllocationStock, subject: str, name: str, usual_aim: str, usual_chance: str) -> None:
    def now() -> Goal:
        return next((goal for goal in work.shown().record.goals if goal.subject == subject), Goal(subject=subject))

    def store(**change: object) -> None:
        work.edit(lambda record: record.with_goals(now().replace(**change)), group)

    goal, is_stock = now(), subject in (stock.id for stock in group.stocks)
    # A country that chooses nothing already has the paper's.
    aims = {aim: words for aim, words in wording.aim_names().items() if is_stock or aim != "paper" or aim == goal.aim}
    chances = {str(each): wording.in_100(each) for each in sorted({*CHANCES, goal.chance or CHANCES[0]})}
    with st.container(horizontal=True):
        widgets.choice(
            f"aim-{subject}",
            _("{name}: objective", name=name),
            goal.aim or UNSET,
            lambda aim: store(aim=aim or None),
            {UNSET: usual_aim} | {str(aim): words for aim, words in aims.items()},
            width=380,
        )
        widgets.choice(
            f"chance-{subject}",
            _("{name}: chance", name=name),
            str(goal.chance or UNSET),
            lambda chance: store(chance=float(chance) if chance else None),
            {UNSET: usual_chance} | chances,
            width=260,
        )
