"""The beluga page's three views of the future.

Each has the answer, the picture and then the controls, the main one first. On a phone those three share a screen, so
nothing else may come between them.
"""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from marmam_core.beluga.scenario import Scenario
from marmam_core.results.beluga import Result
from marmam_ui.beluga.charts import scenario as charts
from marmam_ui.beluga.dashboard import background, choices
from marmam_ui.beluga.wording import goal as beluga_goal
from marmam_ui.beluga.wording import presets as beluga_presets
from marmam_ui.beluga.wording import scenario as wording
from marmam_ui.beluga.wording.fit import short_caveat
from marmam_ui.charts.theme import Chart
from marmam_ui.dashboard import briefing, elements
from marmam_ui.i18n import _
from marmam_ui.wording.assessment import unreliability


def explore(stock: Result) -> None:
    """Draw the view of one chosen scenario against no change."""
    answer, picture, settings = _first_screen()
    cautions, below = st.container(), st.container()
    with settings:
        result = stock.given(scenario=choices.choose_scenario(stock.fit, below))
    with answer:
        _answer(result, wording.answer(result.assessment, result.comparison), short_caveat(result.assessment))
    with cautions:
        elements.warnings(result.other_warnings)
    _outlook(result, picture, "beluga-scenario")


def what_would_it_take(stock: Result) -> None:
    """Draw the view that finds the smallest cut in mortality that meets a chosen goal."""
    answer, picture, settings = _first_screen()
    cautions, below = st.container(), st.container()
    with settings:
        goal = choices.choose_goal()
        result = stock.given(scenario=choices.choose_scenario(stock.fit, below, goal), goal=goal)
    with answer:
        with elements.waiting(_("Searching for the smallest cut…")):
            sentence = beluga_goal.answer(result)
        _answer(result, sentence, short_caveat(result.assessment))
    with cautions:
        elements.warnings(result.other_warnings)
    _outlook(result, picture, "beluga-goal")


def seven_scenarios(stock: Result) -> None:
    """Draw the view of the paper's seven scenarios, ours beside the published results."""
    answer, picture, settings = _first_screen()
    with settings:
        result = stock.given(scenario=choices.choose_futures(Scenario(), settings))
    with answer:
        with elements.waiting(_("Running the seven scenarios…")):
            ours = result.paper_scenarios
        _answer(result, beluga_presets.presets_sentence(ours), beluga_presets.calibration_caveat(result.assessment))
    chart = charts.presets_chart(ours, result.published_scenarios)
    with picture:
        elements.picture(chart, "beluga-presets")
    elements.warnings(result.other_warnings)
    elements.table(beluga_presets.presets_table(ours, result.published_scenarios), is_wide=True)
    _downloads(result, chart, "beluga-presets")
    background.show(result, beluga_presets.calibration_note(), wording.precision(result.scenario))


def _first_screen() -> tuple[DeltaGenerator, DeltaGenerator, DeltaGenerator]:
    with st.container(gap="xsmall"):
        answer = st.container(gap="xxsmall")
        picture, settings = st.columns([2, 1], gap="small")
    return answer, picture, settings


def _answer(result: Result, sentence: str, caveat: str) -> None:
    elements.answer(sentence)
    elements.error(unreliability(result.fit))
    elements.cautions([caveat])


def _outlook(result: Result, picture: DeltaGenerator, name: str) -> None:
    assessment, comparison = result.assessment, result.comparison
    chart = charts.scenario_chart(assessment, comparison)
    with picture:
        elements.picture(chart, name)
    elements.figures(wording.outcome_figures(assessment, comparison))
    elements.note(wording.choices_made(assessment, comparison.chosen))
    elements.table(wording.outcome_table(assessment, comparison))
    _downloads(result, chart, name)
    background.show(result, wording.precision(result.scenario))


def _downloads(result: Result, chart: Chart, name: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        briefing.buttons(result)
        elements.download(chart.data, name, result.assessment, _("Download the chart's data (CSV)"))
