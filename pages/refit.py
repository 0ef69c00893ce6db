"""Change the inputs, fit again, and see what it does to the advice."""

import streamlit as st

import marmam_ui.dashboard.navigation as navigation
from marmam_core import catalogue
from marmam_core.api import DEFAULT_SEED, MAX_SEED
from marmam_core.messages import InputError
from marmam_ui.dashboard import elements, models, saved_files, selection, session
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.i18n import _, say
from marmam_ui.wording.assessment import sampling


def page() -> None:
    current = selection.choose(lambda info: catalogue.stock_class(info.model).is_fitted)
    start_from, info = session.starting_point(current.stock), current.stock.info
    earlier = catalogue.load_assessment(info.id, current.stock.variant) if session.is_shipped(info.id) else start_from
    editor, draft = models.editor(info.model), Draft.of(start_from.stock)

    elements.text(
        _("Change the inputs and fit the model again. The new fit is yours alone: other viewers keep the shipped one.")
    )
    edited = None
    try:
        edited = editor.edit(start_from.stock)
    except InputError as problem:
        elements.error(say(problem.message))

    problems = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        seed = draft.field(
            st.number_input, "seed", _("Random seed"), DEFAULT_SEED, min_value=0, max_value=MAX_SEED, width=130
        )
        if st.session_state.get("refit") and edited:  # before the button is drawn, which saves a rerun to disable it
            try:
                session.start_fit(edited, seed)
            except InputError as problem:
                with problems:
                    elements.error(say(problem.message))
        is_running = session.running_fit() is not None
        st.button(_("Refit"), key="refit", type="primary", disabled=is_running, icon=":material/play_arrow:")
        st.button(_("Undo my edits"), on_click=draft.discard, disabled=not draft.values)
    session.show_fit_progress_here()

    if current is not earlier and current.origin == "own":
        elements.heading(_("Your fit against the earlier one"))
        if edited is None or edited.fingerprint() != current.stock.fingerprint():
            elements.warning(_("The inputs above have changed since this fit. Refit to use them."))
        editor.compare(earlier, current)
        elements.note(sampling(current))
    saved_files.export_buttons(current)


navigation.show(page, has_own_progress=True)
