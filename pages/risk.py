"""Which catch goes with which chance of meeting the objective?"""

import streamlit as st

import marmam_ui.dashboard.navigation as navigation
from marmam_ui.charts.curves import risk_chart
from marmam_ui.dashboard import elements
from marmam_ui.i18n import _
from marmam_ui.production.dashboard import catches, objective, scenario
from marmam_ui.production.wording import harvest as wording
from marmam_ui.production.wording import objective as aims


def page() -> None:
    outlook = scenario.choose_stock()

    with st.container(gap="xsmall", key="first-screen"):
        answer, picture = st.container(gap="xsmall"), st.container()
        aim = objective.choose(outlook)
    results = st.container()

    elements.heading(_("Assumptions"))
    catches.edit()
    lost = scenario.choose_struck_and_lost(outlook)
    framework = scenario.choose_levels(outlook).framework

    curve = scenario.curve(outlook, aim, framework, lost)
    catch = curve.catch_at(aim.accepted_risk)
    chosen = None if catch is None else aims.solved(catch)
    comparable = wording.published_points(outlook, aim, lost)
    long_run = scenario.long_run(outlook, framework, lost)
    with answer:
        elements.answer_about(outlook, aims.catch_sentence(aim, outlook.season, catch, curve.probability(0)))
    with picture:
        chart = risk_chart(aim, curve, wording.landmarks(outlook), comparable, chosen)
        elements.picture(chart, "risk-curve")
    with results:
        with st.container(gap="xsmall"):
            if chosen is not None:
                (risk,) = long_run([chosen])
                sentence = aims.long_run_sentence(outlook, chosen, risk)
                if risk >= aims.NOTABLE_LONG_RUN_RISK:
                    elements.cautions([sentence])
                else:
                    elements.text(sentence)
            scenario.show_basis(outlook, lost)
        elements.table(aims.risk_table(aim, curve, comparable, long_run))
        if comparable:
            elements.note(
                _("The paper drew straight lines between catches 50 apart; this table follows the exact curve.")
            )
        elif wording.published(outlook, "catch_at_risk"):
            elements.note(_("The published points are hidden: they apply only to the paper's own years and losses."))
        elements.download(chart.data, "risk-curve", outlook, _("Download the chart's data (CSV)"))
        heading, reasons = aims.two_goals(outlook, aim, curve)
        elements.heading(heading)
        elements.text(*reasons)


navigation.show(page)
