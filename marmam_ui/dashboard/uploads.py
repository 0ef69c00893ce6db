"""Getting a table from the viewer, uploaded or pasted, and taking it into the record once they have seen what it does."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from marmam_core.records.library import is_kept
from marmam_core.tables.source import Source
from marmam_ui.dashboard import drafts, elements, form, listings, record_bar, tab, widgets
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.dashboard.entered import Entered
from marmam_ui.dashboard.fields import Field, FormNote, Part
from marmam_ui.dashboard.form import Form
from marmam_ui.i18n import _, say


def upload(draft: Draft, label: str) -> Source | None:
    """Draw a box for a file, and return the file that the draft holds, or None."""
    widgets.upload(f"upload-{draft.prefix}", label, partial(_bring, draft, "file"))
    with st.container(horizontal=True, vertical_alignment="center"):
        if source := draft.file("file"):
            elements.text(_("File in use: {file}", file=source.name))
            widgets.button(_("Remove"), f"remove-{draft.prefix}", partial(forget, draft), type="tertiary")
    return source


def paste(draft: Draft, title: str, label: str) -> Source | None:
    """Draw a form for cells copied from a spreadsheet, and return the text that the draft holds, or None."""

    def text() -> str:
        return kept.content.decode() if (kept := draft.file("pasted")) else ""

    def save(entered: Entered) -> None:
        typed = entered.values["text"]
        _bring(draft, "pasted", Source("", typed.encode()) if typed else None)

    actions = {"read": _("Read the pasted cells")}
    form.show(lambda: Form(f"{draft.prefix}paste", title, [Field("text", label, "area", text())], save, actions))
    return Source(_("Pasted text"), text().encode()) if text() else None


def upload_or_paste(draft: Draft, file_label: str, paste_label: str) -> Source | None:
    """Draw both ways to bring a table, and return the one that was used last."""
    left, right = st.columns(2, gap="medium")
    with left:
        uploaded = upload(draft, file_label)
    with right:
        pasted = paste(draft, file_label, paste_label)
    return (pasted or uploaded) if draft.get("way", "") == "paste" else (uploaded or pasted)


def forget(draft: Draft) -> None:
    """Take both the uploaded file and the pasted text out of the draft."""
    for name in ("file", "pasted"):
        draft.attach(name, None)


def taking_in(key: str, title: str, added: str, lost: str, save: Callable[[Entered], str], *more: Part) -> Form:
    """Return the form for the last step of bringing a file: adding it to what is there, or replacing that.

    Args:
        key: The form's.
        title: The form's.
        added: Says what the file adds.
        lost: Says what replacing would take away. It is empty if nothing would go.
        save: Takes the file into the record, and returns a sentence on what changed.
        *more: Further parts of the form.
    """

    def save_and_tell(entered: Entered) -> None:  # this form goes with its file
        tab.tell("success", save(entered), is_toasted=True)

    ways = {"add": _("Add it to what is there"), "replace": _("Replace all that is there")}
    parts: list[Part] = [
        Field("joining", _("What the table is for"), "radio", "add", ways),
        FormNote(added),
        *([FormNote(lost, is_warning=True, when=("joining", ["replace"]))] if lost else []),
        *more,
    ]
    return Form(key, title, parts, save_and_tell, {"save": _("Save it in the record")})


def replaces(entered: Entered) -> bool:
    """Return whether the viewer chose, in the form of `taking_in`, to replace what is there and not add to it."""
    return bool(entered.values["joining"] == "replace")


def show_draft() -> None:
    """Say whether the page's entries and files are kept, or offer those of an earlier day."""
    draft, revision_id = drafts.shown()
    with st.container(horizontal=True, vertical_alignment="center", key="draft-bar"):
        if revision_id is None:
            if earlier := listings.latest().get(draft.subject):
                elements.text(_("You last filled in this page on {date}.", date=record_bar.moment(earlier.made)))
                widgets.button(_("Bring those entries back"), "continue-form", partial(drafts.open_revision, earlier))
            return
        if is_kept(revision_id):
            elements.note(_("Your entries and files are kept. Whoever has this page's link can see them."))
        else:
            reason = say(tab.library().refusal)
            elements.warning(_("{reason} Your entries and files end when you reload or close this tab.", reason=reason))
        widgets.button(_("Empty this page"), "clear-form", drafts.clear, type="tertiary", icon=":material/undo:")


def _bring(draft: Draft, name: str, source: Source | None) -> None:
    draft.attach(name, source)
    draft.put({"way": "paste" if name == "pasted" else "upload"})
