"""The steps of the page “Your data”, from two tables to a fitted stock."""

from functools import partial

import streamlit as st

from marmam_core.production import own_data
from marmam_core.production.stock import ProductionStock
from marmam_core.records.catches import catch_table
from marmam_ui.dashboard import elements, fits, updating, widgets, work
from marmam_ui.dashboard.drafts import FormDraft
from marmam_ui.i18n import _
from marmam_ui.production.dashboard import own_stock, own_tables


def show(base: ProductionStock | None) -> None:
    """`base` is the stock to bring up to date, or None for a new one."""
    draft = FormDraft()
    build = partial(own_data.with_tables, base) if base else own_stock.describe_new_stock(draft)
    scope = f"{base.info.id}/{base.variant or ''}/" if base else f"{updating.NEW}/"

    readings = own_tables.Readings(own_stock.earlier_readings(draft, base))

    elements.heading(_("1. Landed catches"))
    catch_place = st.container()
    fill = own_tables.choose_fill(draft)
    with catch_place:
        history = catch_table(base, work.shown().record.catches_of(base)) if base else None
        catches = own_tables.catches(FormDraft(f"catches-{scope}"), base, history, fill, readings)

    elements.heading(_("2. Surveys"))
    with st.container():
        surveys = own_tables.surveys(
            FormDraft(f"surveys-{scope}"), own_data.surveys_of(base) if base else None, readings
        )

    elements.heading(_("3. What you know of the stock"))
    if not (catches and surveys):
        elements.note(_("A few questions and the fit appear once both tables are read."))
        fits.show_progress_here()
        return
    stock = build(catches=catches, surveys=surveys, fill=fill)
    stock = own_stock.set_up(FormDraft(f"priors-{scope}"), stock, is_new=base is None)

    elements.heading(_("4. Fit"))
    with st.container():
        own_stock.warn_of_namesake(stock)
    if widgets.pressed("fit"):
        if base is None:  # or a change of language would rename the stock
            draft.put("name", stock.info.name)
        own_stock.start_fit(stock, readings.shown)
    is_running = fits.running() is not None
    widgets.button(_("Fit the model"), "fit", type="primary", disabled=is_running, icon=":material/play_arrow:")
    fits.show_progress_here()
    own_stock.show_result(stock)
