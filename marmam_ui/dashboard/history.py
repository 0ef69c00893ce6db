"""A record's revisions, the browser's recent work, and the host's say over the board's record."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from marmam_core import read_only
from marmam_core.messages import InputError
from marmam_core.records import home
from marmam_core.records.database import StoreError
from marmam_core.records.library import is_kept, is_shipped
from marmam_core.records.record import Record, Revision
from marmam_ui.dashboard import elements, listings, open_record, record_bar, tab, view, widgets
from marmam_ui.i18n import _, say
from marmam_ui.wording import record as wording

REVISIONS_AT_ONCE = 12
MAX_SKIPPED = 1_000_000


def revisions(shown: open_record.Shown) -> None:
    """Draw the record's revisions, the newest first and a screenful at a time, then the published assessment."""
    record, board = shown.record, listings.board().get(shown.record.stock_id)
    skipped = view.read_number("older", 0, 0, MAX_SKIPPED)
    every = tab.library().history(record.stock_id, shown.revision_id, skipped + REVISIONS_AT_ONCE + 1)
    by_id, blank = (
        {each.id: each.record for each in every},
        Record(stock_id=record.stock_id, name=record.name, model=record.model),
    )
    skipped = min(skipped, max(len(every) - 1, 0))
    for revision in every[skipped : skipped + REVISIONS_AT_ONCE]:
        parent = by_id.get(revision.parent or "") or (revision.parent and _record_of(revision.parent)) or blank
        when = record_bar.moment(revision.made)
        if board and board.revision.id == revision.id:
            when += " · " + _("The board's record")
        opening = None if revision.id == shown.revision_id else partial(open_record.go_back_to, revision)
        _row(wording.change(parent, revision.record), when, revision.id, opening)
    with st.container(horizontal=True):
        if skipped:
            widgets.button(
                _("Newer"), "newer", partial(view.keep, "older", max(skipped - REVISIONS_AT_ONCE, 0) or None)
            )
        if len(every) > skipped + REVISIONS_AT_ONCE:
            widgets.button(_("Older"), "older", partial(view.keep, "older", skipped + REVISIONS_AT_ONCE))
    if is_shipped(record.stock_id):
        going_back = open_record.open_published if shown.revision or shown.is_from_link else None
        _row(_("The published assessment"), _(shown.fit.stock.info.source), open_record.PUBLISHED, going_back)


def recent_work(shown: open_record.Shown | None, most: int | None = None) -> list[Revision]:
    """Return this browser's latest work on each stock, the newest first, without what is on show."""
    board = {each.revision.id for each in listings.board().values()}
    every = {each.id: each for each in (*listings.latest().values(), *listings.latest_with_data().values())}
    found = [
        each
        for each in sorted(every.values(), key=lambda each: each.made, reverse=True)
        if isinstance(each.content, Record) and not each.content.is_published and each.id not in board
        if shown is None or each.content.stock_id != shown.record.stock_id or each == record_bar.newer_work(shown)
    ]
    return found[:most]


def offer_work(found: list[Revision]) -> None:
    """Draw a row for each revision, with its stock, date and contents, and a button to continue it."""
    for each in found:
        detail = _(
            "{date}, with {contents}.", date=record_bar.moment(each.made), contents=wording.contents(each.record)
        )
        _row(
            wording.stock_label(each.record),
            detail,
            f"recent-{each.id}",
            partial(open_record.take_up, each),
            _("Continue"),
        )


def host_controls(shown: open_record.Shown) -> None:
    """Draw the host's buttons that set or withdraw the board's record; for anyone else, a box for the host's key.

    Where a request comes from proves nothing behind a proxy, so only the key makes a viewer the host.
    """
    here, store = tab.current(), tab.library().kept
    if read_only.is_on():
        elements.text(say(read_only.REFUSAL))
        return
    if store is None:
        elements.text(_("This server stores nothing, so it cannot keep a record for the board."))
        return
    elements.text(
        _(
            "The host can make the revision on show the board's record. Every visitor then starts from it, and can read its history."
        )
    )
    if not here.is_host:
        hint = _("The command “marmam serve” prints it when it starts.")
        widgets.text("host-key", _("The host's key"), "", _check_key, type="password", autocomplete="off", width=380)
        elements.note(hint)
        return

    def adopt() -> None:
        if shown.is_from_link or not is_kept(shown.revision_id or ""):
            open_record.keep_trials()
        if not is_kept(revision_id := view.choices()["rev"]):
            raise InputError.of(here.library.refusal)
        store.set_board(revision_id)
        here.read.clear()

    def withdraw() -> None:
        store.clear_board(shown.record.stock_id)
        here.read.clear()

    board = listings.board().get(shown.record.stock_id)
    is_boards = board is not None and board.revision.id == shown.revision_id
    with st.container(horizontal=True):
        can_adopt = shown.is_from_link or (shown.revision is not None and not is_boards)
        widgets.button(_("Make this the board's record"), "adopt", adopt, type="primary", disabled=not can_adopt)
        widgets.button(_("Withdraw the board's record"), "withdraw", withdraw, disabled=board is None)


def _check_key(given: str) -> None:
    if not home.is_host_key(given):
        raise InputError("That is not the host's key.")
    tab.current().is_host = True


def _record_of(revision_id: str) -> Record | None:
    try:
        found = tab.library().revision(revision_id)
    except StoreError:  # a damaged one must not hide the rest
        return None
    return found.record if found else None


def _row(title: str, detail: str, key: str, opening: Callable[[], None] | None, label: str = "") -> None:
    with st.container(horizontal=True, vertical_alignment="center", key=f"row-{key}"):
        elements.entry(title, detail)
        widgets.button(
            label or (_("Open") if opening else _("On show")), f"open-{key}", opening, disabled=opening is None
        )
