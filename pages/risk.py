"""Which catch goes with which chance of meeting the objective?"""

import streamlit as st

import marmam_ui.dashboard.navigation as navigation
from marmam_ui.dashboard import elements
from marmam_ui.i18n import _
from marmam_ui.production.charts.risk import risk_chart
from marmam_ui.production.dashboard import objective, scenario
from marmam_ui.production.wording import objective as aims
from marmam_ui.wording.assessment import chosen_assumptions
from marmam_ui.wording.plain import joined


def page() -> None:
    """Draw the risk curve and its table, with the largest catch that meets the objective."""
    stock = scenario.choose_stock()
    with st.container(gap="xsmall", key="first-screen"):
        answer, picture = st.container(gap="xsmall"), st.container()
        objective.choose(stock)
    results = st.container()
    elements.heading(_("Assumptions"))
    scenario.choose_variation(stock)
    lost = scenario.choose_struck_and_lost(stock.outlook)
    scenario.choose_levels()

    result = scenario.ask(stock, answer, asks_for_catch=True, options=(), struck_and_lost=lost)
    with answer:
        beside = joined(aims.wanted_sentence(result), aims.against_talc_sentence(result), chosen_assumptions(result))
        elements.answer_about(result.outlook, aims.catch_sentence(result), beside)
    with picture:
        chart = risk_chart(result, has_choice=True)
        elements.picture(chart, "risk-curve")
    with results:
        with st.container(gap="xsmall"):
            elements.text(aims.long_run_sentence(result))
            scenario.show_basis(result)
        elements.table(aims.risk_table(result))
        elements.note(aims.bad_years_note(result))
        if result.published_points:
            elements.note(
                _("The paper drew straight lines between catches 50 apart; this table follows the exact curve.")
            )
        elif result.published("catch_at_risk"):
            elements.note(_("The published points are hidden: they apply only to the paper's own years and losses."))
        elements.download(chart.data, "risk-curve", result.outlook, _("Download the chart's data (CSV)"))
        heading, reasons = aims.two_goals(result)
        elements.heading(heading)
        elements.text(*reasons)


navigation.show(page)
