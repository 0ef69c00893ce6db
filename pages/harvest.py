"""If we land this many a year, what happens?"""

import streamlit as st

import marmam_ui.dashboard.navigation as navigation
from marmam_ui.briefing.production import Choices
from marmam_ui.charts.production import scenario_data
from marmam_ui.dashboard import briefing, elements
from marmam_ui.dashboard.production import live, options, scenario
from marmam_ui.i18n import _
from marmam_ui.wording import production as wording
from marmam_ui.wording.comparison import named_option


def page() -> None:
    assessment = scenario.choose_stock()

    answer = st.container(gap="xsmall", key="answer")
    left, right = st.columns([2, 1], gap="medium", vertical_alignment="center")
    with left, st.container(horizontal=True, vertical_alignment="center"):
        slider_place = st.container()
        catch = scenario.choose_catch(assessment)
    with right:
        years = scenario.choose_horizon()
    elements.note(wording.catch_landmarks(assessment))
    results = st.container()

    elements.heading(_("Assumptions"))
    setting = scenario.choose_setting(assessment, years)
    projector = scenario.projector(assessment, setting)
    yearly = scenario.choose_yearly_catches(projector.start_year, years, catch)
    levels = scenario.choose_levels(assessment)

    projection = projector.project(yearly or catch)
    sentence = wording.decline_sentence(
        yearly or catch, projection.probability_of_decline, projection.start_year, projection.end_year
    )
    scenarios = live.Scenarios.reaching(catch, assessment, setting)
    with answer:
        elements.answer(sentence)
        if collapse := wording.collapse_warning(projection):
            with st.container(key="collapse"):
                elements.error(collapse)
        scenario.show_basis(assessment, setting)
    with slider_place:
        live.slider(scenarios, catch, sentence, follows=not yearly)
    with results:
        live.chart(scenarios, projection, levels)
        with st.container(key="outcome"):
            elements.figures(wording.outcome(projection, levels))
            shown = named_option(yearly or catch, setting.struck_and_lost)
            options.pin_button(assessment, shown)
            entered = scenario.entered_years(assessment.stock, setting)
            briefing.button(assessment, Choices([shown], setting, levels.framework, entered))
        elements.download(
            scenario_data(assessment, projection), "scenario", assessment, _("Download the chart's data (CSV)")
        )
    if not yearly:
        live.send_grid(scenarios)


navigation.show(page)
