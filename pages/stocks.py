"""The home page: where the stocks live, and each one at a glance."""

import streamlit as st

import marmam_ui.dashboard.navigation as navigation
from marmam_core import catalogue
from marmam_core.messages import InputError
from marmam_ui.charts.home import Marker, card_html, map_html
from marmam_ui.dashboard import elements, history, interface, listings, menu, open_record, record_bar, view
from marmam_ui.i18n import _, say
from marmam_ui.wording import decision
from marmam_ui.wording.assessment import provenance, stock_title, unreliability

MOST_RECENT = 3


def page() -> None:
    """Draw the viewer's recent work, a card for each stock, and the map."""
    # A plain address stays plain, so that a bookmark of it always gives the day's figures.
    shown = open_record.shown() if view.has("rev") or view.has("season") else None
    elements.text(_("Catch advice for Canada's marine mammals. Choose a stock."))
    with st.container(key="recent"):
        if recent := history.recent_work(shown, MOST_RECENT):
            with st.container(border=True, gap="xsmall"):
                elements.label(_("Your recent work"))
                history.offer_work(recent)

    shipped, markers = catalogue.stock_ids(), []
    chosen = (
        [shown.record.stock_id]
        if shown
        else [each for each in listings.stocks() if each == view.choices().get("stock")]
    )
    own = [each for each in dict.fromkeys([*chosen, *listings.board()]) if each not in shipped]
    with st.container(key="cards"):
        for stock_id in [*own, *shipped]:
            with st.container(border=True, key=f"card-{stock_id}", gap="xsmall"):
                try:
                    markers += card(shown if shown and stock_id in chosen else open_record.as_visitors_start(stock_id))
                except InputError as problem:  # one stock's fault must not hide the others
                    elements.error(say(problem.message))
        elements.markup(map_html(markers))


def card(shown: open_record.Shown) -> list[Marker]:
    """Draw a stock's card, and return its marker for the map in a list, which is empty if it has no position."""
    result, stock_id = shown.result, shown.record.stock_id
    assessment, model = result.assessment, interface.of(shown.record.model)
    board = listings.boards_book(stock_id)
    glance = decision.in_force(model.glance(result), board, assessment)
    elements.markup(card_html(stock_title(assessment.stock), glance))
    elements.error(unreliability(assessment))
    for warning in [decision.not_in_force(shown.record.book, board, assessment), *record_bar.warnings(shown)]:
        elements.warning(warning)
    elements.note(
        record_bar.status(shown), record_bar.trial(shown), provenance(assessment) if assessment.origin == "own" else ""
    )
    with st.container(horizontal=True, vertical_alignment="center", key=f"ways-{stock_id}"):
        for name in (menu.ADVICE, menu.SEASON if decision.current(board, assessment) else model.pages[0]):
            menu.link(name, **open_record.address_of(stock_id))
    position = catalogue.stock_place(stock_id).position
    return [Marker(_(assessment.stock.info.name), glance.standings[0].sign, *position)] if position else []


navigation.show(page)
