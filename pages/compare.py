"""Up to five harvest options side by side, and the chosen one shared among communities."""

import streamlit as st

import marmam_ui.dashboard.navigation as navigation
from marmam_core.production.comparison import across_variants, compare_options
from marmam_ui.dashboard import elements
from marmam_ui.i18n import _
from marmam_ui.production.charts.options import cards_html, change_chart
from marmam_ui.production.dashboard import catches, objective, options, scenario, sharing
from marmam_ui.production.wording import comparison as wording
from marmam_ui.production.wording import objective as aims
from marmam_ui.production.wording.harvest import catch_landmarks


def page() -> None:
    outlook = scenario.choose_stock()

    answer = st.container(gap="xsmall")
    left, right = st.columns([3, 2], gap="medium")
    with right:
        chosen = options.edit(outlook)
    cautions = st.container(gap="xsmall")
    aim = objective.choose(outlook)
    table_place = st.container()
    variant_place = st.container()
    elements.heading(_("Share a catch among communities"))
    with st.container():
        sharing.edit(outlook, chosen)
    elements.heading(_("Assumptions"))
    catches.edit()
    levels = scenario.choose_levels(outlook)

    setting, framework = outlook.setting(aim.years), levels.framework
    outcomes = compare_options(outlook, chosen, setting, framework, aim)
    long_run = scenario.long_run_of(outlook, chosen, framework)
    with answer:
        elements.answer_about(outlook, wording.summary_sentence(outcomes, aim), wording.meeting_sentence(outcomes, aim))
        elements.markup(cards_html(outcomes, aim))
        with st.container():
            elements.error(wording.collapse_warnings(outcomes))
            elements.cautions(wording.long_run_warnings(chosen, long_run))
    with left, st.container(gap="xsmall"):
        chart = change_chart(outcomes)
        elements.picture(chart, "options")
        elements.note(chart.description)
    with cautions:
        scenario.show_basis(outlook)
    with table_place:
        table = wording.decision_table(outcomes, aim, long_run)
        elements.table(table)
        largest = scenario.largest_catch(outlook, aim, framework, None)
        elements.note(
            catch_landmarks(outlook), aims.largest_sentence(*largest, scenario.long_run(outlook, framework, None))
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            scenario.offer_briefing(outlook, chosen, sharing.chosen(outlook))
            elements.download(table, "options-table", outlook, _("Download the table (CSV)"))
            elements.download(chart.data, "options", outlook, _("Download the chart's data (CSV)"))
    if len(variants := across_variants(outlook, scenario.variants_of(outlook), chosen, setting, framework, aim)) > 1:
        with variant_place:
            elements.heading(_("Does the ranking hold across the variants?"))
            elements.text(wording.ranking_sentence(variants))
            elements.table(wording.variant_table(chosen, variants, aim))
            elements.note(wording.added_catch_note(variants))


navigation.show(page)
