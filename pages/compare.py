"""Up to five harvest options side by side, and the chosen one shared among communities."""

import streamlit as st

import marmam_ui.dashboard.navigation as navigation
from marmam_core.results.production.warnings import OF_AN_OPTION
from marmam_ui.dashboard import briefing, elements
from marmam_ui.dashboard.management import deciding
from marmam_ui.i18n import _
from marmam_ui.production.briefing.answer import usual_objectives
from marmam_ui.production.charts.options import cards_html, change_chart
from marmam_ui.production.dashboard import objective, options, scenario, sharing
from marmam_ui.production.wording import comparison as wording
from marmam_ui.production.wording import objective as aims
from marmam_ui.production.wording.harvest import catch_landmarks


def page() -> None:
    """Draw the harvest options with their chart and table, then the objective, the sharing and the decision."""
    stock = scenario.choose_stock()
    outlook = stock.outlook
    answer = st.container(gap="xsmall")
    left, right = st.columns([3, 2], gap="medium")
    with right:
        options.edit()
    cautions = st.container(gap="xsmall")
    table_place = st.container()
    variant_place = st.container()
    with st.container():
        briefing.draw_sections([usual_objectives(stock)])
    objective.choose(stock)
    is_mixed = bool(outlook.stock.hunts)  # its tags go by hunt, as the planner has them
    if not is_mixed:
        elements.heading(_("Share a catch among communities"))
        with st.container():
            sharing.edit(stock)
    with st.container():
        deciding.show(None if is_mixed else sharing.on_the_table)
    elements.heading(_("Assumptions"))
    scenario.choose_variation(stock)
    scenario.choose_levels()

    result = scenario.ask_of_options(stock, answer)
    warnings = result.other_warnings
    with answer:
        elements.answer_about(outlook, wording.summary_sentence(result), wording.meeting_sentence(result))
        elements.markup(cards_html(result))
        with st.container():
            elements.warnings([each for each in warnings if each.kind in OF_AN_OPTION])
    with left, st.container(gap="xsmall"):
        chart = change_chart(result)
        elements.picture(chart, "options")
        elements.note(chart.description)
    with cautions:
        scenario.show_basis(result, [each for each in warnings if each.kind not in OF_AN_OPTION])
    with table_place:
        table = wording.decision_table(result)
        elements.table(table)
        elements.note(catch_landmarks(result), aims.largest_sentence(result))
        with st.container(horizontal=True, vertical_alignment="center"):
            scenario.offer_briefing(result)
            elements.download(table, "options-table", outlook, _("Download the table (CSV)"))
            elements.download(chart.data, "options", outlook, _("Download the chart's data (CSV)"))
    if variants := result.variant_risks:
        with variant_place:
            elements.heading(_("Does the ranking hold across the variants?"))
            elements.text(wording.ranking_sentence(variants))
            elements.table(wording.variant_table(result))
            elements.note(wording.added_catch_note(variants))


navigation.show(page)
