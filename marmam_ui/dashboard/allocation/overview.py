"""Shared stocks on the home page, and one summer stock in detail."""

from dataclasses import replace

import streamlit as st

from marmam_core import catalogue
from marmam_core.allocation.assessment import AllocationAssessment
from marmam_core.allocation.board import Plan
from marmam_core.allocation.published import published_removals
from marmam_core.allocation.stock import AllocationStock
from marmam_ui.charts.allocation import history_chart
from marmam_ui.dashboard import briefing, controls, elements, menu, view, widgets
from marmam_ui.dashboard.memo import remember
from marmam_ui.i18n import _, language
from marmam_ui.wording import allocation_stocks as wording
from marmam_ui.wording.allocation import objective_sentence
from marmam_ui.wording.assessment import sampling


def headline(assessment: AllocationAssessment) -> None:
    elements.table(remember(assessment, "limits", language(), lambda: wording.limits_table(assessment)))
    elements.note(wording.limits_note(assessment.stock))
    elements.age_of_surveys(assessment)


def details(assessment: AllocationAssessment) -> None:
    briefing.button(assessment, replace(Plan.of(assessment.stock), pbr_stocks=assessment.stock.data_poor_ids))
    with st.container(horizontal=True):
        menu.link("quotas", _("Try a set of quotas"))
        menu.link("pbr", _("See how the TALC is worked out"))
    summer_stock(assessment)


def choose_summer_stock(group: AllocationStock) -> int:
    """The PBR calculator shares this choice."""
    names = {stock.id: _(stock.name) for stock in group.stocks}
    return group.stock_index(controls.choice("unit", _("Summer stock"), names, width=380))


def chosen_summer_stock(group: AllocationStock) -> int:
    ids = [stock.id for stock in group.stocks]
    return ids.index(view.read("unit", view.one_of(ids), ids[0]))


def summer_stock(assessment: AllocationAssessment) -> None:
    group = assessment.stock
    index = choose_summer_stock(group)
    elements.text(f"{wording.stock_sentence(assessment, index)} {wording.status_sentence(assessment, index)}")
    elements.note(*wording.stock_cautions(assessment, index))
    published = () if assessment.origin == "own" else published_removals(catalogue.data_folder() / group.info.id)
    chart, table = st.columns([2, 1], gap="medium")
    with chart:
        elements.chart(history_chart(assessment, index), "history", assessment)
    with table:
        elements.table(wording.removals_table(assessment, index, published))
        elements.note(objective_sentence(group))
    if box := widgets.folded(_("Parameters and diagnostics")):
        with box:
            elements.table(wording.parameter_table(assessment, index))
            elements.note(sampling(assessment), wording.convergence(assessment, index))
