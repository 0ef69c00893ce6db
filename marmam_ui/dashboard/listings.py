"""What the viewer can open: the shipped stocks, the board's records and their own recent work."""

from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from functools import partial
from typing import TypeVar

from marmam_core import catalogue
from marmam_core.management.book import Book
from marmam_core.messages import InputError
from marmam_core.records.database import StoreError
from marmam_core.records.library import empty_record
from marmam_core.records.record import Record, Revision
from marmam_core.records.store import BoardRevision, Store
from marmam_ui.dashboard import tab
from marmam_ui.i18n import _, say

T = TypeVar("T")
# Work this recent is taken up again unasked. Older work is only offered, lest it pass for the published figures.
SAME_SITTING = timedelta(hours=12)


def board() -> dict[str, BoardRevision]:
    """Return the board's record of each stock that has one, by stock id. A server with no store has none."""
    kept = tab.library().kept
    return _listing("board", partial(_read_board, kept)) if kept else {}


def boards_book(stock_id: str) -> Book | None:
    """Return the decisions that the host has made the board's. No other can put a limit in force."""
    return found.revision.record.book if (found := board().get(stock_id)) else None


def _read_board(store: Store) -> dict[str, BoardRevision]:
    for stock_id in store.damaged_boards():
        name = _(shipped()[stock_id].name) if stock_id in shipped() else stock_id
        tab.tell("error", _("The board's record of {stock} is damaged, so it is not shown. Tell the host.", stock=name))
    return store.board()


def latest() -> dict[str, Revision]:
    """Return this browser's newest revision of each stock and form, the oldest first."""
    return _listing("latest", tab.library().latest)


def latest_with_data() -> dict[str, Revision]:
    """Return, by stock, this browser's newest line of work that holds catches or a fit."""
    return _listing("latest with data", tab.library().latest_with_data)


def in_progress(subject: str) -> Revision | None:
    """Return this browser's newest revision of a stock or a form, or None unless it is within `SAME_SITTING`."""
    found = latest().get(subject)
    return found if found and datetime.now(UTC) - found.made < SAME_SITTING else None


def shipped() -> dict[str, Record]:
    """Return an empty record of every shipped stock whose description can be read. The home page names the others."""
    return _listing("shipped", _read_shipped)


def _read_shipped() -> dict[str, Record]:
    found = {}
    for stock_id in catalogue.stock_ids():
        try:
            found[stock_id] = empty_record(catalogue.stock_info(stock_id))
        except InputError:
            continue
    return found


def stocks() -> dict[str, Record]:
    """Return the shipped stocks and then users' own, by id, with enough of a record of each to name it."""
    revisions = [*(each.revision for each in board().values()), *latest().values()]
    own = [each.content for each in revisions if isinstance(each.content, Record) and each.content.has_own_fit]
    known = shipped()
    return known | {each.stock_id: each for each in own if each.stock_id not in known}


def _listing(name: str, read: Callable[[], dict[str, T]]) -> dict[str, T]:
    """Return a listing, which is read once a run. If the store fails, warn and return an empty one.

    A store that cannot be read must not hide the published figures, nor fail in silence.
    """
    found = tab.current().read
    if name not in found:
        try:
            found[name] = read()
        except StoreError as error:
            found[name] = {}
            reason = say(error.message)
            tab.tell("warning", _("{reason} Kept work and the board's records cannot be shown.", reason=reason))
    listed: dict[str, T] = found[name]
    return listed
