"""Which catch goes with which chance of decline?"""

import streamlit as st

import marmam_ui.dashboard.navigation as navigation
from marmam_core import load_stock
from marmam_core.production.assessment import PUBLISHED_VIEW
from marmam_ui.charts.curves import risk_chart
from marmam_ui.dashboard import controls, elements
from marmam_ui.dashboard.production import scenario
from marmam_ui.i18n import _
from marmam_ui.wording import production as wording


def page() -> None:
    assessment = scenario.choose_stock()
    stock = assessment.stock

    answer = st.container(gap="xsmall")
    left, right = st.columns([2, 1], gap="medium")
    with left:
        risk = controls.slider("risk", _("Accepted chance of decline (in 100)"), 30, 1, 99, 1) / 100
    with right:
        years = scenario.choose_horizon()
    results = st.container()

    elements.heading(_("Assumptions"))
    setting = scenario.choose_setting(assessment, years)

    curve = scenario.risk_curve(assessment, setting)
    start = stock.final_year + len(setting.catches_since)
    marks = {_("Recent catch"): stock.recent_catch.landed, wording.talc_name(stock): assessment.modelled_talc}
    published = {row.at: row.published for row in wording.published(assessment, "catch_at_risk")}
    comparable = (
        published if published and (setting, start) == (PUBLISHED_VIEW, load_stock(stock.info.id).final_year) else {}
    )

    with answer:
        elements.answer(wording.catch_sentence(curve, risk, start, start + years))
        scenario.show_basis(assessment, setting)
    with results:
        chart, table = st.columns([2, 1], gap="medium")
        with chart:
            elements.chart(risk_chart(curve, marks, comparable, curve.catch_at(risk)), "risk-curve", assessment)
        with table:
            elements.table(wording.risk_table(curve, comparable))
            if comparable:
                elements.note(
                    _("The paper drew straight lines between catches 50 apart; this table follows the exact curve.")
                )
            elif published:
                elements.note(
                    _("The published points are hidden: they apply only to the paper's own years and losses.")
                )
        elements.heading(_("Why can the TALC carry a high risk?"))
        elements.text(*wording.two_goals(assessment, curve))


navigation.show(page)
