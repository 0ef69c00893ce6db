"""Change the inputs, fit again, and see what it does to the advice."""

import streamlit as st

import marmam_ui.dashboard.navigation as navigation
from marmam_core import catalogue
from marmam_core.api.general import DEFAULT_SEED, MAX_SEED
from marmam_core.messages import InputError
from marmam_core.records.record import Record
from marmam_core.stocks.definition import Stock
from marmam_ui.dashboard import elements, fits, interface, record_bar, saved_files, selection, widgets, work
from marmam_ui.dashboard.drafts import RecordDraft
from marmam_ui.i18n import _, say
from marmam_ui.wording.assessment import sampling


def page() -> None:
    current, shown = selection.choose(lambda model: catalogue.stock_class(model).is_fitted), work.shown()
    start, draft = shown.starting_point.stock, RecordDraft(current.fit.stock)
    editor = interface.of(start.info.model).editor
    assert editor

    elements.text(
        _("Change the inputs and fit the model again. Others see the new fit only if you send them its link.")
    )
    edited, inputs, problems = None, st.container(), st.container()
    try:
        with inputs:
            edited = editor.edit(start)
    except InputError as problem:
        with problems:
            elements.error(say(problem.message))

    with st.container(horizontal=True, vertical_alignment="bottom"):
        seed = draft.whole("seed", _("Random seed"), DEFAULT_SEED, 0, MAX_SEED, width=130)
        if widgets.pressed("refit") and edited:
            try:
                refit(edited, seed, shown)
            except InputError as problem:
                with problems:
                    elements.error(say(problem.message))
        is_running = fits.running() is not None
        widgets.button(_("Refit"), "refit", type="primary", disabled=is_running, icon=":material/play_arrow:")
        widgets.button(_("Undo my edits"), "undo-edits", draft.discard, disabled=draft.is_empty)
    fits.show_progress_here()
    for warning in [] if is_running else record_bar.warnings(shown):
        elements.warning(warning)

    if earlier := current.before_refit:
        elements.heading(_("Your fit against the one that it replaced"))
        editor.compare(earlier, current)
        elements.note(sampling(current.fit))
    saved_files.export_buttons(current.fit)


def refit(edited: Stock, seed: int, shown: work.Shown) -> None:
    made_from = shown.record.fitting(edited)

    def take_in(record: Record, fit: str) -> Record:
        """Edits made while the fit ran stay, unless they are to other tables."""
        now = record.fitting(edited)
        edits = now.edits if now.start == made_from.start else made_from.edits
        refitted = made_from.replace(edits=edits, fit=fit, fitted_edits=made_from.edits, replaced=now.replaced_by(fit))
        return record.with_fitting(edited, refitted)

    fits.start_fit(edited, seed, shown.record, shown.revision_id, take_in, is_followed=False)


navigation.show(page, has_own_progress=True)
