"""The home page: every stock's catch limit at a glance, then the chosen stock in detail."""

from functools import partial

import streamlit as st

import marmam_ui.dashboard.navigation as navigation
from marmam_core import catalogue
from marmam_core.messages import InputError
from marmam_ui.dashboard import (
    elements,
    history,
    models,
    record_bar,
    selection,
    shelf,
    tab,
    widgets,
    work,
)
from marmam_ui.i18n import _, say
from marmam_ui.wording.assessment import caveats, stock_title

MOST_RECENT = 3


def page() -> None:
    shown = work.shown()
    with st.container(key="recent"):
        if recent := history.recent_work(MOST_RECENT):
            with st.container(border=True, gap="xsmall"):
                elements.label(_("Your recent work"))
                history.offer_work(recent)

    shipped = catalogue.stock_ids()
    for stock_id in [
        *(own for own in dict.fromkeys([shown.record.stock_id, *shelf.board()]) if own not in shipped),
        *shipped,
    ]:
        with st.container(border=True, key=f"card-{stock_id}", gap="xsmall"):
            try:
                card(shown if stock_id == shown.record.stock_id else work.as_visitors_start(stock_id))
            except InputError as problem:
                elements.error(say(problem.message))

    with st.container(key="details"):
        elements.heading(_("One stock in detail"))
        if widgets.pressed("details"):
            elements.scroll_to("details")
    assessment = selection.choose()
    elements.basis(assessment)
    info = assessment.stock.info
    models.overview(info.model).details(assessment)
    if cautions := caveats(assessment.stock):
        elements.subheading(_("Read with care"))
        elements.bullets(cautions)
    elements.note(info.citation)


def card(shown: work.Shown) -> None:
    listed = shown.assessment
    elements.heading(stock_title(listed.stock))
    elements.text(record_bar.status(shown))
    models.overview(listed.stock.info.model).card(listed)
    for warning in record_bar.warnings(shown):
        elements.warning(warning)
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container():
            elements.basis(listed)
        opening = partial(open_details, shown)
        widgets.button(
            _("History and caveats"), f"open-{shown.record.stock_id}", opening, icon=":material/arrow_downward:"
        )


def open_details(shown: work.Shown) -> None:
    work.change_stock(shown.record.stock_id)
    tab.current().pressed.add("details")


navigation.show(page)
