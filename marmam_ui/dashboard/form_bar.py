"""Above a form: whether its entries are kept, and the way to those of an earlier day."""

from functools import partial

import streamlit as st

from marmam_core.records.library import is_kept
from marmam_ui.dashboard import elements, forms, record_bar, shelf, tab, widgets
from marmam_ui.i18n import _, say


def show() -> None:
    form, revision_id = forms.shown()
    with st.container(horizontal=True, vertical_alignment="center", key="form-bar"):
        if revision_id is None:
            if earlier := shelf.latest().get(form.subject):
                elements.text(_("You last filled in this page on {date}.", date=record_bar.moment(earlier.made)))
                widgets.button(_("Bring those entries back"), "continue-form", partial(forms.open_revision, earlier))
            return
        if is_kept(revision_id):
            elements.note(_("Your entries and files are kept. Whoever has this page's link can see them."))
        else:
            reason = say(tab.library().refusal)
            elements.warning(_("{reason} Your entries and files end when you reload or close this tab.", reason=reason))
        widgets.button(_("Empty this page"), "clear-form", forms.clear, type="tertiary", icon=":material/undo:")
