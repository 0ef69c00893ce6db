"""The four views of the beluga page."""

from dataclasses import replace

import streamlit as st

from marmam_core.beluga import published
from marmam_core.beluga.assessment import BelugaAssessment
from marmam_core.beluga.goal import solve
from marmam_core.beluga.projection import compare, paper_scenarios, project
from marmam_core.beluga.scenario import Scenario
from marmam_core.catalogue import stock_folder
from marmam_ui.briefing.beluga import Choices
from marmam_ui.charts import beluga as charts
from marmam_ui.charts.beluga_fit import fit_charts
from marmam_ui.dashboard import briefing, controls, elements, widgets
from marmam_ui.dashboard.beluga import choices
from marmam_ui.i18n import _
from marmam_ui.wording import beluga as wording
from marmam_ui.wording import beluga_fit as fit_wording
from marmam_ui.wording import beluga_goal, beluga_presets
from marmam_ui.wording.assessment import sampling


def explore(assessment: BelugaAssessment) -> None:
    answer = st.container(gap="xsmall")
    results, settings = st.columns([2, 1], gap="large")
    with settings:
        scenario = choices.choose_scenario(assessment)
    comparison = compare(assessment, scenario)
    with answer:
        elements.answer(wording.answer(assessment, comparison))
        elements.basis(assessment)
        briefing.button(assessment, Choices(scenario))
    with results:
        elements.chart(charts.scenario_chart(assessment, comparison), "beluga-scenario", assessment)
        elements.figures(wording.outcome_figures(assessment, comparison))
        elements.note(wording.assumptions(assessment, comparison.chosen))
        elements.warning(wording.extrapolation(scenario))
    elements.table(wording.outcome_table(assessment, comparison))
    _background(assessment, scenario)


def what_would_it_take(assessment: BelugaAssessment) -> None:
    answer = st.container(gap="xsmall")
    results, settings = st.columns([2, 1], gap="large")
    with settings:
        goal = choices.choose_goal()
        scenario = choices.choose_scenario(assessment, goal)
    with answer:
        with elements.waiting(_("Searching for the smallest cut…")):
            solution = solve(assessment, scenario, goal)
        elements.answer(beluga_goal.solution_sentence(solution))
        elements.info(beluga_goal.solution_ceiling(assessment, solution))
        elements.note(wording.assumptions(assessment, solution.projection))
        elements.basis(assessment)
        briefing.button(assessment, Choices(scenario, goal))
    comparison = compare(assessment, solution.projection.scenario)
    with results:
        elements.chart(charts.scenario_chart(assessment, comparison), "beluga-goal", assessment)
        elements.figures(wording.outcome_figures(assessment, comparison))
        elements.warning(wording.extrapolation(solution.projection.scenario))
    elements.table(wording.outcome_table(assessment, comparison))
    _background(assessment, solution.projection.scenario)


def seven_scenarios(assessment: BelugaAssessment) -> None:
    answer = st.container(gap="xsmall")
    results, settings = st.columns([2, 1], gap="large")
    with settings:
        like = choices.choose_futures(Scenario())
    printed = published.scenarios(stock_folder(assessment.stock.info.id))
    with answer:
        with elements.waiting(_("Running the seven scenarios…")):
            ours = paper_scenarios(assessment, like)
        elements.answer(beluga_presets.presets_sentence(ours))
        elements.basis(assessment, wording.precision(like))
        elements.info(beluga_presets.calibration_note())
        briefing.button(assessment, Choices(like))
    with results:
        elements.chart(charts.presets_chart(ours, printed), "beluga-presets", assessment)
    elements.table(beluga_presets.presets_table(ours, printed))
    _background(assessment, like)


def the_fit(assessment: BelugaAssessment) -> None:
    elements.answer(fit_wording.fit_sentence(assessment))
    elements.basis(assessment)
    elements.chart(charts.history_chart(assessment), "history", assessment)
    elements.table(fit_wording.derived_table(assessment))
    for index, (name, chart) in enumerate(fit_charts(assessment).items()):
        if index % 2 == 0:
            columns = st.columns(2, gap="large")
        with columns[index % 2]:
            elements.subheading(chart.description)
            elements.chart(chart, name, assessment)
    with columns[1]:
        elements.subheading(_("Adult females' deaths due to birth complications"))
        elements.table(fit_wording.necropsy_table(assessment))
        if not assessment.stock.necropsies:
            elements.note(_("These necropsies are a check only: the fit does not use them."))
    _partial_refit(assessment)
    if box := widgets.folded(_("Parameters and diagnostics")):
        with box:
            elements.table(
                fit_wording.parameter_table(assessment, published.parameters(stock_folder(assessment.stock.info.id)))
            )
            elements.note(sampling(assessment))


def _background(assessment: BelugaAssessment, scenario: Scenario) -> None:
    """What stands under every table of scenarios."""
    elements.note(wording.thresholds_note())
    elements.heading(_("Which past will the future resemble?"))
    elements.text(wording.regime_explanation(assessment))
    if controls.toggle("all_regimes", _("Compare all three for this scenario")):
        elements.table(
            wording.regime_table(
                [project(assessment, replace(scenario, regime=each)) for each in wording.regime_names()]
            )
        )
    _partial_refit(assessment)


def _partial_refit(assessment: BelugaAssessment) -> None:
    with widgets.expander(_("Why is this a partial refit?")):
        elements.table(fit_wording.inputs_table(assessment.stock))
        elements.bullets(_(caveat) for caveat in assessment.stock.info.caveats)
        elements.note(assessment.stock.info.citation)
