"""How likely is extinction under bycatch, and what would make it likelier?"""

import streamlit as st

import marmam_ui.dashboard.navigation as navigation
from marmam_core.messages import InputError
from marmam_core.results.viability import Result
from marmam_ui.dashboard import briefing, elements, selection, widgets
from marmam_ui.i18n import _, say
from marmam_ui.viability.charts import outcome as charts
from marmam_ui.viability.charts.grid import grid_caption, grid_charts, grid_table
from marmam_ui.viability.dashboard.scenario import choose_scenario
from marmam_ui.viability.wording import method
from marmam_ui.viability.wording import outcome as wording


def page() -> None:
    """Draw a scenario's risk of extinction, its trajectories, the grid of scenarios, and the method."""
    base: Result = selection.choose_of("viability")
    assessment, stock = base.fit, base.fit.stock

    with st.container(gap="xsmall"):
        answer, picture = st.container(gap="xsmall"), st.container()
    try:
        result = base.given(scenario=choose_scenario(stock))
        outcome = result.outcome
    except InputError as problem:
        with answer:
            elements.error(say(problem.message))
        return

    with answer:
        elements.answer_about(assessment, wording.headline_sentence(result))
        elements.warnings(result.other_warnings)
    risk_chart = charts.extinction_chart(outcome)
    with picture:
        elements.picture(risk_chart, "extinction")
    elements.text(method.readings_summary(stock))
    elements.note(wording.criterion_sentence(outcome))
    elements.basis(assessment, wording.assumptions(outcome))
    with st.container(horizontal=True, vertical_alignment="center"):
        briefing.buttons(result)
        elements.download(risk_chart.data, "extinction", assessment, _("Download the chart's data (CSV)"))
    elements.chart(charts.trajectory_chart(outcome), "trajectories", assessment)
    elements.note(charts.trajectory_caption(outcome))
    elements.table(wording.results_table(outcome))
    elements.note(method.limits())

    elements.heading(_("Can the stock bear its bycatch?"))
    elements.text(wording.decline_sentence(outcome), wording.critical_sentence(outcome))
    elements.chart(charts.critical_chart(outcome), "critical-abundance", assessment)

    if maps := grid_charts(base):
        elements.heading(_("A grid of {count} scenarios", count=len(maps[-1][1].data.rows)))
        elements.text(grid_caption(stock))
        with st.container(horizontal=True):
            for title, chart in maps:
                with st.container(width=302, gap="xsmall"):
                    elements.text(title)
                    elements.picture(chart, title)
        elements.download(grid_table(maps), "scenario-grid", assessment, _("Download the chart's data (CSV)"))

    if (departures := method.departures(stock)) and (box := widgets.folded(_("How the two readings differ"))):
        with box:
            elements.text(_("To match the report's tables we add the following, which we inferred from them."))
            elements.bullets(departures)
            elements.table(method.switches_table(outcome))
    if box := widgets.folded(_("Method and parameters")):
        with box:
            elements.bullets(method.method(outcome))
            elements.table(method.parameter_table(outcome))
    if stock.info.caveats:
        with widgets.expander(_("Read with care")):
            elements.bullets(_(caveat) for caveat in stock.info.caveats)
            elements.note(stock.info.citation)


navigation.show(page)
