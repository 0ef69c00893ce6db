"""The home page: every stock's catch limit at a glance, then the chosen stock in detail."""

import streamlit as st

import marmam_ui.dashboard.navigation as navigation
from marmam_core import catalogue
from marmam_core.messages import InputError
from marmam_ui.dashboard import briefing, elements, models, selection, session, view
from marmam_ui.i18n import _, say
from marmam_ui.wording.assessment import stock_title


def page() -> None:
    chosen = selection.chosen_stock()
    opened = False

    for stock_id in [*(own.id for own in session.own_stocks()), *catalogue.stock_ids()]:
        with st.container(border=True, key=f"card-{stock_id}", gap="xsmall"):
            try:
                listed = session.assessment(
                    stock_id, selection.chosen_variant(chosen) if stock_id == chosen.id else None
                )
            except InputError as problem:
                elements.error(say(problem.message))
                continue
            elements.heading(stock_title(listed.stock))
            models.overview(listed.stock.info.model).card(listed)
            with st.container(horizontal=True, vertical_alignment="center"):
                with st.container():
                    elements.basis(listed)
                opened |= st.button(
                    _("History and caveats"),
                    key=f"open-{stock_id}",
                    on_click=view.change_stock,
                    args=(stock_id,),
                    icon=":material/arrow_downward:",
                )

    with st.container(key="details"):
        elements.heading(_("One stock in detail"))
        if opened:
            elements.scroll_to("details")
    assessment = selection.choose()
    elements.basis(assessment)
    briefing.button(assessment)
    info = assessment.stock.info
    models.overview(info.model).details(assessment)
    if cautions := [*(say(note.message) for note in assessment.stock.data_notes), *map(_, info.caveats)]:
        st.subheader(_("Read with care"), anchor=False)
        elements.bullets(cautions)
    elements.note(info.citation)


navigation.show(page)
