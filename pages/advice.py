"""The one answer for a stock, to be read aloud in a minute."""

import streamlit as st

import marmam_ui.dashboard.navigation as navigation
from marmam_ui.briefing import papers
from marmam_ui.briefing.content import Doubts, Lead
from marmam_ui.dashboard import briefing, elements, interface, menu, open_record, selection
from marmam_ui.i18n import _
from marmam_ui.wording.assessment import basis, unreliability


def page() -> None:
    """Draw the chosen stock's plain answer and its picture, the buttons for its papers, and what a board asks next."""
    result = selection.choose()
    model = result.fit.stock.info.model
    answer = papers.answer_from(interface.writer_of(model), result, briefing.source(open_record.shown()))
    pages = interface.of(model).pages_of(result.fit.stock)
    elements.error(unreliability(result.assessment))
    words, picture = st.columns([5, 4], gap="large")
    with words, st.container(gap="xsmall", key="plain-answer"):
        briefing.draw([Lead(answer.glance.figure, answer.sentences), Doubts(answer.doubts)])
    with picture, st.container(gap="xsmall"):
        briefing.draw([answer.picture], "advice")
    with st.container(horizontal=True, gap="xsmall", key="ways-on"):
        for name in [pages[0], *(each for each in pages if each in (menu.SEASON, menu.INPUTS)), menu.STOCK]:
            menu.link(name)
    briefing.buttons(result)
    briefing.draw_sections(answer.more)
    elements.note(answer.glance.beside, basis(result.assessment))
    elements.download(answer.picture.chart.data, "advice", result.assessment, _("Download the chart's data (CSV)"))


navigation.show(page)
