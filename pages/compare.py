"""Up to five harvest options, side by side."""

import streamlit as st

import marmam_ui.dashboard.navigation as navigation
from marmam_core.production.comparison import across_variants, compare_options
from marmam_core.production.projection import Setting
from marmam_ui.briefing.production import Choices
from marmam_ui.charts.production import options_chart
from marmam_ui.dashboard import briefing, elements
from marmam_ui.dashboard.production import catches, options, scenario
from marmam_ui.i18n import _
from marmam_ui.wording import comparison as wording


def page() -> None:
    assessment = scenario.choose_stock()

    answer = st.container()
    left, right = st.columns([2, 3], gap="medium")
    with left:
        chosen = options.edit(assessment)
        years = scenario.choose_horizon()
    variant_place = st.container()
    elements.heading(_("Assumptions"))
    setting = Setting(years, catches_since=catches.choose_catches_since(assessment.stock))
    levels = scenario.choose_levels(assessment)

    outcomes = compare_options(assessment, chosen, setting, levels.framework)
    with answer:
        elements.answer(wording.summary_sentence(outcomes))
        elements.error(wording.collapse_warnings(outcomes))
        scenario.show_basis(assessment, setting)
        elements.table(wording.decision_table(outcomes))
        entered = scenario.entered_years(assessment.stock, setting)
        briefing.button(assessment, Choices(chosen, setting, levels.framework, entered))
    with right:
        chart = options_chart(assessment, outcomes, levels)
        elements.note(chart.description)
        elements.chart(chart, "options", assessment)
    variants = []
    if len(others := scenario.variants_of(assessment)) > 1:
        variants = across_variants(assessment, others, chosen, setting)
        with variant_place:
            elements.heading(_("Does the ranking hold across the variants?"))
            elements.text(wording.ranking_sentence(variants))
            elements.table(wording.variant_table(chosen, variants))
            elements.note(wording.added_catch_note(variants))


navigation.show(page)
