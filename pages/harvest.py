"""If we land this many a year, what happens?"""

from functools import partial

import streamlit as st

import marmam_ui.dashboard.navigation as navigation
from marmam_core.production.comparison import Option
from marmam_core.results.production.warnings import OF_AN_OPTION
from marmam_ui.dashboard import elements, view, widgets
from marmam_ui.i18n import _
from marmam_ui.production.charts.history import scenario_data
from marmam_ui.production.dashboard import live, objective, options, scenario
from marmam_ui.production.wording import harvest as wording
from marmam_ui.production.wording import long_run
from marmam_ui.production.wording import objective as aims


def page() -> None:
    """Draw the slider of the landed catch, where that catch leads, and the objective and assumptions behind it."""
    stock = scenario.choose_stock()
    outlook = stock.outlook
    with st.container(gap="xsmall", key="first-screen"):
        answer, picture = st.container(gap="xsmall", key="answer"), st.container(key="picture")
        with st.container(horizontal=True, vertical_alignment="center", key="catch"):
            slider_place = st.container()
            catch = scenario.choose_catch(outlook)
        cautions = st.container(gap="xsmall")
    landmarks = st.container(horizontal=True, vertical_alignment="center", key="beside-landmarks")
    results = st.container()
    elements.heading(_("Objective"))
    years = objective.choose(stock)
    elements.heading(_("Assumptions"))
    scenario.choose_variation(stock)
    lost = scenario.choose_struck_and_lost(outlook)
    yearly = scenario.choose_yearly_catches(outlook.season, years, catch)
    scenario.choose_levels()

    shown = Option("", tuple(yearly or [catch]), lost)
    result = scenario.ask_of_options(stock, answer, options=(shown,), struck_and_lost=lost)
    outcome, warnings = result.outcomes[0], result.other_warnings
    sentence = aims.size_sentence(result, outcome)
    with answer:
        elements.answer_about(outlook, sentence, aims.chance_line(result, outcome.risk))
    with picture:
        live.picture(result, catch, sentence, is_constant=not yearly)
    with slider_place:
        live.slider(result, catch, follows=not yearly)
    with cautions:
        with st.container(key="collapse", gap="xsmall"):  # it fades while a drag is ahead of the server
            elements.warnings([each for each in warnings if each.kind in OF_AN_OPTION])
            elements.text(long_run.against_no_hunt(result))
        scenario.show_basis(result, [each for each in warnings if each.kind not in OF_AN_OPTION])
    with landmarks:
        elements.note(wording.catch_landmarks(result), aims.largest_sentence(result))
        if result.request.has_objective and (largest := result.largest.whole) is not None:
            trying = partial(view.keep, "catch", largest)
            widgets.button(_("Try {catch}", catch=largest), "try-largest", trying, icon=":material/flag:")
    with results:
        with st.container(key="outcome"):
            elements.figures(wording.outcome(result))
            options.pin_button(shown)
            scenario.offer_briefing(result, shown if view.has("catch") or yearly else None)
        data = scenario_data(outlook, outcome.projection)
        elements.download(data, "scenario", outlook, _("Download the chart's data (CSV)"))
    if not yearly:
        live.send_grid(result, catch)


navigation.show(page)
