"""All of a stock's inputs, the refit, and what it does to the advice."""

import streamlit as st

import marmam_ui.dashboard.navigation as navigation
from marmam_core import catalogue
from marmam_core.messages import InputError
from marmam_core.records.record import Record
from marmam_core.stocks.definition import Stock
from marmam_ui.dashboard import (
    elements,
    fits,
    inputs,
    interface,
    menu,
    open_record,
    record_bar,
    saved_files,
    selection,
    widgets,
)
from marmam_ui.dashboard.settings import SettingsForm
from marmam_ui.i18n import _, say
from marmam_ui.wording.assessment import sampling


def page() -> None:
    """Draw the model's forms, the Refit button, and the viewer's fit against the one that it replaced."""
    current, shown = selection.choose(lambda model: catalogue.stock_class(model).is_fitted), open_record.shown()
    editor = interface.of(shown.record.model).editor
    assert editor
    with st.container():
        editor.edit()
    if current.fit.stock.has_season:
        menu.link(menu.SEASON, _("Other deaths, and this season's landings"))

    elements.heading(_("Refit"))
    with st.container():
        elements.text(_("Catches since the last survey count as soon as they are saved. All else needs a refit."))
        for warning in [] if fits.running() else record_bar.warnings(shown):
            elements.warning(warning)
        if widgets.pressed("fit"):
            try:
                refit(editor.edited(), shown)
            except InputError as problem:
                elements.error(say(problem.message))
    widgets.button(_("Refit"), "fit", type="primary", disabled=fits.running() is not None, icon=":material/play_arrow:")
    fits.show_progress_here()

    if earlier := current.before_refit:
        elements.heading(_("Your fit against the one that it replaced"))
        editor.compare(earlier, current)
        elements.note(sampling(current.fit))
    saved_files.export_buttons(current.fit)


def refit(edited: Stock, shown: open_record.Shown) -> None:
    """Start fitting the edited stock in a worker process. The fit goes into the record when it ends."""
    made_from = shown.record.fitting(edited)

    def take_in(record: Record, fit: str) -> Record:
        """Return the record with the new fit. Edits made while it ran stay, unless they are to other tables."""
        now = record.fitting(edited)
        edits = now.edits if now.start == made_from.start else made_from.edits
        refitted = made_from.replace(edits=edits, fit=fit, fitted_edits=made_from.edits, replaced=now.replaced_by(fit))
        return record.with_fitting(edited, refitted)

    seed = inputs.seed(SettingsForm(made_from.edits))
    fits.start_fit(edited, seed, shown.without_trials, shown.revision_id, take_in, is_followed=False)


navigation.show(page, has_own_progress=True)
