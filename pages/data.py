"""From the viewer's own spreadsheet to a fitted stock, and saving it."""

from functools import partial

import streamlit as st

import marmam_ui.dashboard.navigation as navigation
from marmam_core.api import DEFAULT_SEED
from marmam_core.production import own_data
from marmam_core.production.assessment import ProductionAssessment
from marmam_ui.dashboard import elements, saved_files, selection, session
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.dashboard.production import own_stock, own_tables
from marmam_ui.i18n import _


def page() -> None:
    elements.text(
        _(
            "Add this year's figures to a stock, or bring a stock of your own. Other viewers never see your data, and unsaved work ends when you reload or close this tab."
        )
    )
    with st.expander(_("Open a saved assessment")):
        saved_files.open_box()

    draft = Draft("own-data")
    base = own_stock.choose_base(draft)
    build = partial(own_data.with_tables, base) if base else own_stock.describe_new_stock(draft)
    scope = f"{base.info.id}-{base.variant}" if base else own_stock.NEW

    elements.heading(_("1. Landed catches"))
    catch_place = st.container()
    fill = own_tables.choose_fill(draft)
    with catch_place:
        catches = own_tables.catches(Draft(f"catches-{scope}"), own_data.catches_of(base) if base else None, fill)

    elements.heading(_("2. Surveys"))
    surveys = own_tables.surveys(Draft(f"surveys-{scope}"), own_data.surveys_of(base) if base else None)

    elements.heading(_("3. Priors"))
    if not (catches and surveys):
        elements.note(_("The priors and the fit appear once both tables are read."))
        session.show_fit_progress_here()
        return
    stock = build(catches=catches, surveys=surveys, fill=fill)
    own_stock.steer(stock)
    stock = own_stock.choose_priors(Draft(f"priors-{scope}"), stock, is_new=base is None)

    elements.heading(_("4. Fit"))
    if st.button(
        _("Fit the model"), type="primary", disabled=session.running_fit() is not None, icon=":material/play_arrow:"
    ):
        session.start_fit(stock, DEFAULT_SEED, from_tables=True)
        st.rerun()
    session.show_fit_progress_here()

    if isinstance(fitted := session.own_fit(stock), ProductionAssessment):
        if (fitted.stock.fingerprint(), fitted.stock.advice) != (stock.fingerprint(), stock.advice):
            elements.warning(
                _(
                    "The inputs above differ from those of this stock's last fit, which the other pages still show. Fit again to use them."
                )
            )
        else:
            selection.own_fit_box(fitted)
            own_stock.show_result(fitted)


navigation.show(page, has_own_progress=True)
