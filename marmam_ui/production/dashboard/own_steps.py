"""The steps of the page “A new stock”, from two tables to a fitted stock."""

import streamlit as st

from marmam_core import example
from marmam_core.production import own_data
from marmam_ui.dashboard import elements, fits, widgets
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.dashboard.reading import review
from marmam_ui.i18n import _
from marmam_ui.production.dashboard import own_stock, own_tables


def show() -> None:
    """Draw the steps in order. The questions and the fit appear only once both tables are read."""
    # The button comes and goes. Without a place of its own it would shift the boxes below, and drop a file on its way.
    with st.container():
        offer_example()
    name, species, recovery_factor = own_stock.describe()
    readings = own_tables.Readings(own_stock.earlier_readings(name))

    elements.heading(_("1. Landed catches"))
    catch_place = st.container()
    fill = review.choose_fill(Draft(), _("Do not fill them: show me"))
    with catch_place:
        catches = own_tables.bring("catches", readings, fill)

    elements.heading(_("2. Surveys"))
    with st.container():
        surveys = own_tables.bring("surveys", readings)

    elements.heading(_("3. What you know of the stock"))
    if not (catches and surveys):
        elements.note(_("A few questions and the fit appear once both tables are read."))
        fits.show_progress_here()
        return
    stock = own_data.new_stock(name, species, catches, surveys, recovery_factor, fill, hunts=readings.hunts)
    stock = own_stock.set_up(example.labelled(stock))

    elements.heading(_("4. Fit"))
    with st.container():
        own_stock.warn_of_namesake(stock)
    if widgets.pressed("fit"):
        Draft().put({"name": stock.info.name})  # or a change of language would rename the stock
        own_stock.start_fit(stock, readings.shown)
    is_running = fits.running() is not None
    widgets.button(_("Fit the model"), "fit", type="primary", disabled=is_running, icon=":material/play_arrow:")
    fits.show_progress_here()
    own_stock.show_result(stock)


def offer_example() -> None:
    """Draw the button that fills the page with a made-up stock, unless the viewer has begun a table of catches."""

    def open_it() -> None:
        for kind, source in example.tables().items():
            Draft(f"{kind}-new/").attach("file", source)
            Draft(f"{kind}-new/").put({"way": "upload"})
        Draft().put({"name": example.NAME.template, "species": "cetacean"})

    if not Draft("catches-new/").entries:  # it would take the place of the viewer's own table
        label = _("Open a made-up example: a small stock in a mixed hunt")
        widgets.button(label, "example", open_it, icon=":material/science:", type="tertiary")
