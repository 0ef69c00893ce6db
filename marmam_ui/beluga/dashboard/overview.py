"""The beluga in detail."""

import streamlit as st

from marmam_core.results.beluga import Result
from marmam_ui.beluga.charts.scenario import history_chart
from marmam_ui.beluga.wording import fit as wording
from marmam_ui.dashboard import briefing, elements, menu, widgets
from marmam_ui.i18n import _


def headline(result: Result) -> None:
    """Draw the published PBR, abundance and status, each with this fit's under it."""
    elements.figures(wording.headline(result.assessment))


def details(result: Result) -> None:
    """Draw the briefing's buttons, the fitted history, our figures beside the paper's, and what the fit uses."""
    assessment = result.assessment
    briefing.buttons(result)
    with st.container(horizontal=True):
        menu.link("beluga", _("Explore its future"))
        menu.link("pbr", _("See how the PBR is worked out"))
    elements.chart(history_chart(assessment), "history", assessment)
    elements.table(wording.derived_table(assessment))
    with widgets.expander(_("Why is this a partial refit?")):
        elements.table(wording.inputs_table(assessment.stock))
