"""If we land this many a year, what happens?"""

import streamlit as st

from marmam_ui.charts.production import scenario_chart
from marmam_ui.dashboard import elements, navigation
from marmam_ui.dashboard.production import options, scenario
from marmam_ui.i18n import _
from marmam_ui.wording import production as wording

navigation.open_page()
assessment = scenario.choose_stock()

answer = st.container(gap="xsmall")
left, right = st.columns([2, 1], gap="medium", vertical_alignment="bottom")
with left:
    catch = scenario.choose_catch(assessment)
with right:
    years = scenario.choose_horizon()
elements.note(wording.catch_landmarks(assessment))
results = st.container()

elements.heading(_("Assumptions"))
setting = scenario.choose_setting(assessment, years)
projector = assessment.projector(setting)
catches = scenario.choose_yearly_catches(projector.start_year, years, catch) or catch
levels = scenario.choose_levels(assessment)

projection = projector.project(catches)
with answer:
    elements.answer(
        wording.decline_sentence(catches, projection.probability_of_decline, projection.start_year, projection.end_year)
    )
    elements.error(wording.collapse_warning(projection))
    scenario.show_basis(assessment, setting)
with results:
    elements.chart(scenario_chart(assessment, projection, levels), "scenario", assessment)
    elements.figures(wording.outcome(projection, levels))
    options.pin_button(catches, setting.struck_and_lost)
