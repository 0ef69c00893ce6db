"""If we land this many a year, what happens?"""

from functools import partial

import streamlit as st

import marmam_ui.dashboard.navigation as navigation
from marmam_ui.dashboard import elements, view, widgets
from marmam_ui.i18n import _
from marmam_ui.production.charts.harvest import CatchRange
from marmam_ui.production.charts.history import scenario_data
from marmam_ui.production.dashboard import catches, live, objective, options, scenario
from marmam_ui.production.wording import harvest as wording
from marmam_ui.production.wording import objective as aims
from marmam_ui.production.wording.comparison import long_run_warnings, named_option


def page() -> None:
    outlook = scenario.choose_stock()

    with st.container(gap="xsmall", key="first-screen"):
        answer, picture = st.container(gap="xsmall", key="answer"), st.container(key="picture")
        with st.container(horizontal=True, vertical_alignment="center", key="catch"):
            slider_place = st.container()
            catch = scenario.choose_catch(outlook)
        cautions = st.container(gap="xsmall")
    landmarks = st.container(horizontal=True, vertical_alignment="center", key="beside-landmarks")
    aim = objective.choose(outlook)
    results = st.container()

    elements.heading(_("Assumptions"))
    catches.edit()
    lost = scenario.choose_struck_and_lost(outlook)
    yearly = scenario.choose_yearly_catches(outlook.season, aim.years, catch)
    levels = scenario.choose_levels(outlook)

    shown, framework = named_option(yearly or catch, lost), levels.framework
    scenarios = live.Scenarios(outlook, aim, framework, lost, CatchRange.reaching(catch, outlook))
    projection = scenarios.projector.project(yearly or catch)
    risk = projection.probability_below(outlook.target(aim, framework))
    sentence = aims.harvest_sentence(aim, outlook.season, yearly or [catch], risk)
    (long_run,) = scenario.long_run_of(outlook, [shown], framework)
    with answer:
        elements.answer_about(outlook, sentence, aims.verdict(aim, risk))
    with picture:
        live.picture(scenarios, levels, catch, projection, risk, sentence, is_constant=not yearly)
    with slider_place:
        live.slider(scenarios, catch, follows=not yearly)
    with cautions:
        with st.container(key="collapse"):
            elements.error(wording.collapse_warning(projection))
            elements.cautions(long_run_warnings([shown], [long_run]))
        scenario.show_basis(outlook, lost)
    with landmarks:
        largest, unhunted_risk = scenario.largest_catch(outlook, aim, framework, lost)
        elements.note(
            wording.catch_landmarks(outlook),
            aims.largest_sentence(largest, unhunted_risk, scenario.long_run(outlook, framework, lost)),
        )
        if largest is not None:
            trying = partial(view.keep, "catch", aims.solved(largest))
            widgets.button(_("Try {catch}", catch=aims.solved(largest)), "try-largest", trying, icon=":material/flag:")
    with results:
        with st.container(key="outcome"):
            elements.figures(wording.outcome(outlook, shown, projection, levels, long_run))
            options.pin_button(outlook, shown)
            scenario.offer_briefing(outlook, [shown])
        elements.download(scenario_data(outlook, projection), "scenario", outlook, _("Download the chart's data (CSV)"))
    if not yearly:
        live.send_grid(scenarios)


navigation.show(page)
