"""What has been typed and uploaded on a page and is in no stock's record yet. The address names it as `draft`.

Only that page's address does, so a link to any other page does not hand it on.
"""

from collections.abc import Iterable

from marmam_core.records.record import Form, Revision, form_subject
from marmam_ui.dashboard import shelf, tab, view
from marmam_ui.i18n import _


def enter_page(resumes: bool) -> None:
    """Coming by the menu, the viewer finds the page's form as they left it."""
    here = tab.current()
    subject = form_subject(here.page_name)
    if resumes:
        own = shelf.in_progress(subject)
        view.keep("draft", here.left[subject].get("draft") if subject in here.left else own and own.id)
    if view.has("draft"):
        _remember(subject, view.choices()["draft"])


def shown() -> tuple[Form, str | None]:
    """The form, and its revision if it has one."""
    empty, read = Form(page=tab.current().page_name), tab.current().read
    if (name := view.choices().get("draft")) is None:
        return empty, None
    if ("form", name) not in read:
        read["form", name] = tab.library().revision(name)
    if (found := read["form", name]) is None or found.content.subject != empty.subject:
        tab.tell("warning", _("The entries and files that this link names are no longer on this server."))
        clear()
        return empty, None
    return found.content, name


def keep(form: Form, files: Iterable[bytes] = ()) -> None:
    before, parent = shown()
    if form != before:
        open_revision(tab.library().add(form, parent, files))


def open_revision(revision: Revision) -> None:
    subject = revision.content.subject
    _remember(subject, revision.id)
    if subject == form_subject(tab.current().page_name):
        view.keep("draft", revision.id)
    tab.current().read.clear()


def clear() -> None:
    view.keep("draft", None)
    tab.current().left[form_subject(tab.current().page_name)] = {}


def _remember(subject: str, revision_id: str) -> None:
    tab.current().left[subject] = {"draft": revision_id}
