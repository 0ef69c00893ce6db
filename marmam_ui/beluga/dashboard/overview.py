"""The beluga in detail."""

import streamlit as st

from marmam_core.beluga.assessment import BelugaAssessment
from marmam_ui.beluga import briefing as writer
from marmam_ui.beluga.charts.scenario import history_chart
from marmam_ui.beluga.wording import fit as wording
from marmam_ui.dashboard import briefing, elements, menu, widgets
from marmam_ui.i18n import _


def headline(assessment: BelugaAssessment) -> None:
    elements.figures(wording.headline(assessment))
    elements.age_of_surveys(assessment)


def details(assessment: BelugaAssessment) -> None:
    briefing.button(writer, assessment, writer.Choices())
    with st.container(horizontal=True):
        menu.link("beluga", _("Explore its future"))
        menu.link("pbr", _("See how the PBR is worked out"))
    elements.chart(history_chart(assessment), "history", assessment)
    elements.table(wording.derived_table(assessment))
    with widgets.expander(_("Why is this a partial refit?")):
        elements.table(wording.inputs_table(assessment.stock))
