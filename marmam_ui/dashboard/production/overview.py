"""A surplus-production stock on the home page."""

import streamlit as st

from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.projection import Setting
from marmam_core.production.stock import PARAMETER_NAMES
from marmam_ui.briefing.production import Choices
from marmam_ui.charts.production import history_chart
from marmam_ui.dashboard import briefing, elements, menu, widgets, work
from marmam_ui.dashboard.production import catches
from marmam_ui.dashboard.production.scenario import choose_levels, entered_years, variants_of, warn_of_findings
from marmam_ui.i18n import _, numbers
from marmam_ui.wording import production as wording
from marmam_ui.wording.assessment import origin_label, parameter_table, sampling, unreliability
from marmam_ui.wording.blocks import Table


def card(assessment: ProductionAssessment) -> None:
    elements.figures(wording.headline(assessment))
    elements.warning(_(assessment.stock.advice.note))
    warn_of_findings(assessment)


def details(assessment: ProductionAssessment) -> None:
    setting = Setting(catches_since=catches.since(assessment.stock))
    entered = entered_years(assessment.stock, setting)
    briefing.button(assessment, Choices(work.shown().record.options, setting, entered_years=entered))
    with st.container(horizontal=True):
        menu.link("harvest", _("Try a harvest"))
        menu.link("risk", _("See the risk of each catch"))
        menu.link("pbr", _("See how the TALC is worked out"))
        menu.link("trust", _("Can this fit be trusted?"))
    elements.note(wording.scope(assessment.stock))
    chart_place = st.container()
    levels = choose_levels(assessment)
    with chart_place:
        elements.chart(history_chart(assessment, levels), "history", assessment)
    if assessment.stock.info.variants:
        elements.subheading(_("Variants"))
        elements.table(_variants(assessment))
    if box := widgets.folded(_("Parameters and diagnostics")):
        with box:
            elements.table(parameter_table(assessment, PARAMETER_NAMES))
            elements.note(sampling(assessment))


def _variants(assessment: ProductionAssessment) -> Table:
    info, rows = assessment.stock.info, []
    for variant, fitted in zip(info.variants, variants_of(assessment), strict=True):
        printed = [
            numbers.abundance(row.published)
            for row in wording.published(fitted, "quantile")
            if row.parameter == "final_abundance" and row.at == 0.5
        ]
        name = f"{_(variant.name)} ({origin_label('own')})" if fitted.origin == "own" else _(variant.name)
        rows.append(
            [
                f"{name}. {_(variant.description)} {unreliability(fitted)}",
                numbers.abundance(fitted.limit.parts[0].estimate),
                "".join(printed),
                numbers.animals(fitted.limit.talc or 0),
            ]
        )
    return Table([_("Variant"), _("Modelled abundance"), _("As published"), _("TALC")], rows)
