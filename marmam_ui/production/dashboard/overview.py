"""A surplus-production stock in detail."""

from dataclasses import replace

import streamlit as st

from marmam_core.production.outlook import Outlook
from marmam_ui.dashboard import elements, menu, widgets, work
from marmam_ui.i18n import _, numbers
from marmam_ui.production.charts.history import history_chart
from marmam_ui.production.dashboard import sharing
from marmam_ui.production.dashboard.scenario import choose_levels, findings, offer_briefing, show_cautions
from marmam_ui.production.wording import harvest as wording
from marmam_ui.production.wording import season
from marmam_ui.production.wording.walrus import background
from marmam_ui.wording import glance
from marmam_ui.wording.assessment import origin_label, parameter_table, sampling, unreliability
from marmam_ui.wording.blocks import Table


def at_a_glance(outlook: Outlook) -> glance.Glance:
    return glance.production(outlook, findings(outlook))


def headline(outlook: Outlook) -> None:
    elements.figures(season.headline(outlook))
    show_cautions(outlook)


def details(assessment: Outlook) -> None:
    offer_briefing(assessment, work.shown().record.options, sharing.chosen(assessment))
    with st.container(horizontal=True):
        menu.link("harvest", _("Try a harvest"))
        menu.link("risk", _("See the risk of each catch"))
        menu.link("ahead", _("Test a rule, or a survey"))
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
    if tables := background(assessment.stock.info.id):
        with widgets.expander(_("Earlier limits, and the count at one haul-out")):
            for sentence, table in tables:
                elements.text(sentence)
                elements.table(table)
    if box := widgets.folded(_("Parameters and diagnostics")):
        with box:
            elements.table(parameter_table(assessment, assessment.stock.parameter_names))
            elements.note(sampling(assessment))


def _variants(assessment: Outlook) -> Table:
    info, rows = assessment.stock.info, []
    for variant in info.variants:
        fitted = replace(work.shown(), variant=variant.id).assessment
        assert isinstance(fitted, Outlook)
        printed = [
            numbers.abundance(row.published)
            for row in wording.published(fitted, "quantile")
            if row.parameter == "final_abundance" and row.at == 0.5
        ]
        name = f"{_(variant.name)} ({origin_label('own')})" if fitted.origin == "own" else _(variant.name)
        rows.append(
            [
                f"{name}. {_(variant.description)} {unreliability(fitted)}",
                f"{numbers.abundance(fitted.history.median[-1])} ({fitted.stock.final_year})",
                "".join(printed),
                numbers.limit(fitted.limit.talc or 0),
            ]
        )
    return Table(
        [
            _("Variant"),
            _("Modelled abundance"),
            _("As published"),
            _("{name}: our estimate for {year}", name=_("TALC"), year=assessment.season),
        ],
        rows,
    )
