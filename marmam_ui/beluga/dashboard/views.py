"""The beluga page's three views of the future.

Each has the answer, the picture and then the controls, the main one first. On a phone those three share a screen, so
nothing else may come between them.
"""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from marmam_core.beluga import published
from marmam_core.beluga.assessment import BelugaAssessment
from marmam_core.beluga.goal import solve
from marmam_core.beluga.projection import Comparison, compare, paper_scenarios
from marmam_core.beluga.scenario import Scenario
from marmam_core.catalogue import stock_folder
from marmam_ui.beluga import briefing as writer
from marmam_ui.beluga.charts import scenario as charts
from marmam_ui.beluga.dashboard import background, choices
from marmam_ui.beluga.wording import goal as beluga_goal
from marmam_ui.beluga.wording import presets as beluga_presets
from marmam_ui.beluga.wording import scenario as wording
from marmam_ui.beluga.wording.fit import capacity_caution, short_caveat
from marmam_ui.charts.theme import Chart
from marmam_ui.dashboard import briefing, elements
from marmam_ui.i18n import _
from marmam_ui.wording.assessment import unreliability


def explore(assessment: BelugaAssessment) -> None:
    answer, picture, settings = _first_screen()
    cautions, below = st.container(), st.container()
    with settings:
        scenario = choices.choose_scenario(assessment, below)
    comparison = compare(assessment, scenario)
    with answer:
        _answer(assessment, wording.answer(assessment, comparison), short_caveat(assessment))
    with cautions:
        elements.cautions([wording.extrapolation(scenario)])
    _outlook(assessment, comparison, writer.Choices(scenario), picture, "beluga-scenario")


def what_would_it_take(assessment: BelugaAssessment) -> None:
    answer, picture, settings = _first_screen()
    cautions, below = st.container(), st.container()
    with settings:
        goal = choices.choose_goal()
        scenario = choices.choose_scenario(assessment, below, goal)
    with answer:
        with elements.waiting(_("Searching for the smallest cut…")):
            solution = solve(assessment, scenario, goal)
        _answer(assessment, beluga_goal.solution_sentence(solution), short_caveat(assessment))
    comparison = compare(assessment, solution.projection.scenario)
    with cautions:
        elements.cautions(
            [beluga_goal.solution_ceiling(assessment, solution), wording.extrapolation(comparison.chosen.scenario)]
        )
    _outlook(assessment, comparison, writer.Choices(scenario, goal), picture, "beluga-goal")


def seven_scenarios(assessment: BelugaAssessment) -> None:
    answer, picture, settings = _first_screen()
    with settings:
        like = choices.choose_futures(Scenario(), settings)
    printed = published.scenarios(stock_folder(assessment.stock.info.id))
    with answer:
        with elements.waiting(_("Running the seven scenarios…")):
            ours = paper_scenarios(assessment, like)
        _answer(assessment, beluga_presets.presets_sentence(ours), beluga_presets.calibration_caveat(assessment))
    chart = charts.presets_chart(ours, printed)
    with picture:
        elements.picture(chart, "beluga-presets")
    elements.table(beluga_presets.presets_table(ours, printed), is_wide=True)
    _downloads(assessment, writer.Choices(like), chart, "beluga-presets")
    background.show(assessment, like, beluga_presets.calibration_note(), wording.precision(like))


def _first_screen() -> tuple[DeltaGenerator, DeltaGenerator, DeltaGenerator]:
    with st.container(gap="xsmall"):
        answer = st.container(gap="xxsmall")
        picture, settings = st.columns([2, 1], gap="small")
    return answer, picture, settings


def _answer(assessment: BelugaAssessment, sentence: str, caveat: str) -> None:
    elements.answer(sentence)
    elements.error(unreliability(assessment))
    elements.cautions([caveat, capacity_caution(assessment)])


def _outlook(
    assessment: BelugaAssessment, comparison: Comparison, chosen: writer.Choices, picture: DeltaGenerator, name: str
) -> None:
    chart, scenario = charts.scenario_chart(assessment, comparison), comparison.chosen.scenario
    with picture:
        elements.picture(chart, name)
    elements.figures(wording.outcome_figures(assessment, comparison))
    elements.note(wording.choices_made(assessment, comparison.chosen))
    elements.table(wording.outcome_table(assessment, comparison))
    _downloads(assessment, chosen, chart, name)
    background.show(assessment, scenario, wording.precision(scenario))


def _downloads(assessment: BelugaAssessment, chosen: writer.Choices, chart: Chart, name: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        briefing.button(writer, assessment, chosen)
        elements.download(chart.data, name, assessment, _("Download the chart's data (CSV)"))
