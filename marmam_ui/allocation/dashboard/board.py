"""The quota board's controls.

The URL holds an edited quota under its hunt's id, as removals before scaling. Changing what is counted, or the
scale, therefore never rounds a quota.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from html import escape
from pathlib import Path

import streamlit as st

from marmam_core.allocation.assessment import AllocationAssessment
from marmam_core.allocation.board import DEFAULT_PROBABILITY, Plan, starting_options
from marmam_core.allocation.outlook import AllocationOutlook
from marmam_core.allocation.parts import SEASONS, Place
from marmam_core.allocation.stock import AllocationStock
from marmam_ui.allocation.wording import quotas as wording
from marmam_ui.dashboard import controls, elements, selection, view, widgets
from marmam_ui.i18n import _, say

MODEL = "catch-allocation"
STYLE = Path(__file__).with_name("board.css").read_text(encoding="utf-8")
MAX_TYPED = 100_000.0
Z_CHOICES = (10_000.0, 1000.0, 100.0, 10.0)


def choose_group() -> AllocationOutlook:
    return selection.choose_of(AllocationOutlook, MODEL)


def choose_probability() -> float:
    label = _("Chance that each stock must have (in 100)")
    return controls.slider("chance", label, round(100 * DEFAULT_PROBABILITY), 50, 99, 1) / 100


def choose_quotas(assessment: AllocationAssessment) -> Plan:
    group, options = assessment.stock, {option.id: option for option in starting_options(assessment)}
    if view.choices().get("option") == "recent" and "recent" not in options:  # the season is before those catches
        view.keep("option", None)
    names = {name: _(option.name) for name, option in options.items()}
    option = options[controls.choice("option", _("Start from"), names, store=partial(_restart, group))]
    count = controls.choice("count", _("What the quotas count"), wording.count_names(), kind="segments")
    scale = controls.slider("scale", _("Scale all quotas (%)"), 100, 10, 300, 5) / 100
    factors = [scale / (hunt.loss_factor if count == "landed" else 1) for hunt in group.hunts]
    quotas = _grid(group, option.removals, factors)
    is_own = scale != 1 or any(view.has(hunt.id) for hunt in group.hunts)
    # The button stays when there is nothing to undo, so that it keeps the focus.
    with st.container(horizontal=True, vertical_alignment="center"):
        widgets.button(_("Undo my edits"), "restart", partial(_restart, group, option.id), icon=":material/undo:")
        elements.note(_("These are your own quotas, not the published ones.") if is_own else "")
    return Plan(tuple(scale * quota for quota in quotas), count=count)


def choose_pbr(group: AllocationStock, plan: Plan) -> Plan:
    names = {stock.id: _(stock.name) for stock in group.stocks}
    label = _("Stocks limited by a potential biological removal (PBR), in place of the model")
    pbr_stocks = controls.several("pbr", label, names, group.data_poor_ids, placeholder=_("None"))
    elements.note(
        _(
            "The paper suggests this for stocks with only one or two surveys: {stocks}.",
            stocks=wording.listed(_(stock.name) for stock in group.stocks if stock.is_data_poor),
        )
    )
    if pbr_stocks:
        elements.note(_(group.advice.recovery_factor_source))
    return replace(plan, pbr_stocks=pbr_stocks)


def choose_split(group: AllocationStock, plan: Plan) -> Plan:
    versions = {"fixed" if z is None else f"{z:.12g}": z for z in (group.z, None, *Z_CHOICES)}
    with st.container(horizontal=True):
        weighting = controls.choice("weighting", _("Split each hunt by"), wording.weighting_names(), width=380)
        labels = {name: wording.z_name(z) for name, z in versions.items()}
        z = versions[controls.choice("z", _("Probable presence and absence"), labels, width=380)]
    elements.note(
        _(
            "The latest surveys reproduce the paper's table. Z says how sure a “likely” or “unlikely” is: at 100, about one whale in 100 does otherwise. Here it splits only these quotas; refit to split past hunts with it too."
        )
    )
    return replace(plan, weighting=weighting, z=z)


def adopt(group: AllocationStock, plan: Plan) -> None:
    """Put these quotas on the board."""
    view.keep("scale", None)
    for hunt, removals in zip(group.hunts, plan.removals, strict=True):
        view.keep(hunt.id, removals)


def _restart(group: AllocationStock, option_id: str) -> None:
    for name in ("scale", *(hunt.id for hunt in group.hunts)):
        view.keep(name, None)
    view.keep("option", option_id)


def _grid(group: AllocationStock, start: Sequence[float], factors: Sequence[float]) -> list[float]:
    """A row for each community and a column for each season. Returns the removals before scaling.

    The cells are placed by CSS: Streamlit's columns would triple the number of elements in every rerun.
    """
    quotas, columns = list(start), list[str]()
    with st.container(key="quota-grid"):
        for country in sorted({place.country for place in group.communities}):
            titles = [_(country).upper(), *(say(each).capitalize() for each in SEASONS.values())]
            st.html(f'<p class="marmam-note titles">{"".join(f"<span>{escape(each)}</span>" for each in titles)}</p>')
            columns.append("1 / -1")
            for place in (place for place in group.communities if place.country == country):
                elements.note(_(place.name))
                columns.append("1")
                for column, index in _hunts_by_column(group, place):
                    hunt = group.hunts[index]
                    quotas[index] = controls.converted_number(
                        hunt.id, say(hunt.name), start[index], MAX_TYPED, factors[index], label_visibility="collapsed"
                    )
                    columns.append(str(column))
    places = "".join(f".st-key-quota-grid > :nth-child({n}) {{grid-column: {at}}}" for n, at in enumerate(columns, 1))
    st.html(f"<style>{STYLE}{places}</style>")
    return quotas


def _hunts_by_column(group: AllocationStock, place: Place) -> list[tuple[int, int]]:
    """The grid column and the index of each of a community's hunts."""
    own = [(index, hunt) for index, hunt in enumerate(group.hunts) if hunt.community.id == place.id]
    return sorted((2 + list(SEASONS).index(hunt.season), index) for index, hunt in own)
