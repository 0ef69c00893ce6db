"""What has been typed and uploaded on a page and is in no stock's record yet. The address names it as `draft`.

Only that page's address does, so a link to any other page does not hand it on.
"""

from collections.abc import Iterable, Mapping
from typing import TypeVar

from marmam_core.records.record import Attachment, Entry, PageDraft, Revision, form_subject
from marmam_core.records.store import file_id
from marmam_core.tables.source import Source
from marmam_ui.dashboard import listings, tab, view
from marmam_ui.i18n import _

T = TypeVar("T", bound=Entry)


class Draft:
    """The part of the page's draft whose names begin with `prefix`."""

    def __init__(self, prefix: str = "") -> None:
        self.prefix = prefix

    @property
    def entries(self) -> dict[str, Entry]:
        """This part's entries, by their names without the prefix."""
        every = shown()[0].entries
        return {name.removeprefix(self.prefix): entry for name, entry in every.items() if name.startswith(self.prefix)}

    def get(self, name: str, default: T) -> T:
        """Return an entry, or the default if it is absent or not of the default's type."""
        found = self.entries.get(name, default)
        return found if type(found) is type(default) else default

    def put(self, entries: Mapping[str, Entry], dropped: Iterable[str] = ()) -> None:
        """Keep a new revision of the draft, with these entries set and those named in `dropped` taken out."""
        form, gone = shown()[0], {self.prefix + name for name in dropped}
        kept = {name: entry for name, entry in form.entries.items() if name not in gone}
        keep(form.replace(entries=kept | {self.prefix + name: entry for name, entry in entries.items()}))

    def file(self, name: str) -> Source | None:
        """Return the file that is attached under this name, or None."""
        attached = shown()[0].attachments.get(self.prefix + name)
        return Source(attached.name, tab.library().file(attached.id)) if attached else None

    def attach(self, name: str, source: Source | None) -> None:
        """Keep a file under this name, in place of any that was there. None takes the file out."""
        form = shown()[0]
        attached = {each: file for each, file in form.attachments.items() if each != self.prefix + name}
        if source:
            attached[self.prefix + name] = Attachment(name=source.name, id=file_id(source.content))
        keep(form.replace(attachments=attached), [source.content] if source else [])


def enter_page(resumes: bool) -> None:
    """Note the page's draft. Coming by the menu, the viewer finds it as they left it."""
    here = tab.current()
    subject = form_subject(here.page_name)
    if resumes:
        own = listings.in_progress(subject)
        view.keep("draft", here.left[subject].get("draft") if subject in here.left else own and own.id)
    if view.has("draft"):
        here.left[subject] = {"draft": view.choices()["draft"]}


def shown() -> tuple[PageDraft, str | None]:
    """Return the page's draft, and its revision if it has one."""
    empty, read = PageDraft(page=tab.current().page_name), tab.current().read
    if (name := view.choices().get("draft")) is None:
        return empty, None
    if ("form", name) not in read:
        read["form", name] = tab.library().open(name)
    if (found := read["form", name]) is None or found.content.subject != empty.subject:
        tab.tell("warning", _("The entries and files that this link names are no longer on this server."))
        clear()
        return empty, None
    view.keep("draft", found.id)
    return found.content, found.id


def keep(form: PageDraft, files: Iterable[bytes] = ()) -> None:
    """Make `form` the page's draft, as a new revision if it differs. `files` are the bytes of new attachments."""
    before, parent = shown()
    if form != before:
        open_revision(tab.library().add(form, parent, files))


def open_revision(revision: Revision) -> None:
    """Make a revision its page's draft, and name it in the address if the viewer is on that page."""
    here, subject = tab.current(), revision.content.subject
    here.left[subject] = {"draft": revision.id}
    if subject == form_subject(here.page_name):
        view.keep("draft", revision.id)
    here.read.clear()


def clear() -> None:
    """Empty the page by taking its draft out of the address. The revision itself stays."""
    view.keep("draft", None)
    tab.current().left[form_subject(tab.current().page_name)] = {}
