"""Above a stock's figures: whose record they come from, whether it is kept, and the way to the others."""

from datetime import UTC, datetime, tzinfo
from functools import partial

import streamlit as st
from babel.dates import get_timezone
from streamlit.delta_generator import DeltaGenerator

from marmam_core import read_only
from marmam_core.records import home
from marmam_core.records.library import is_kept, is_shipped
from marmam_core.records.record import Revision
from marmam_ui.dashboard import elements, listings, menu, open_record, saved_files, tab, view, widgets
from marmam_ui.i18n import _, say
from marmam_ui.wording import record as wording


def show() -> None:
    """Draw what is on trial, whose record is on show, the ways to other revisions, and any warnings."""
    shown = open_record.shown()
    # Always there, even when empty: otherwise a first edit would move the controls below, and they would lose the focus.
    with st.container(key="record-bar", gap="xsmall"):
        if shown.is_from_link:
            with _strip("trial"):
                elements.note(trial(shown))
                if not read_only.is_on():
                    widgets.button(
                        _("Keep it in the record"), "keep-trials", open_record.keep_trials, icon=":material/check:"
                    )
                widgets.button(
                    _("Undo"), "drop-trials", open_record.drop_trials, type="tertiary", icon=":material/undo:"
                )
        if shown.revision:
            with _strip("status"):
                elements.note(status(shown))
                _actions(shown)
        elif board := listings.board().get(shown.record.stock_id):
            _offer(status(shown), _("Show the board's record"), "board", board.revision)
        if (own := newer_work(shown)) and tab.current().page_name != menu.HOME:
            _offer(wording.recent_work(own.record, moment(own.made)), _("Continue"), "continue", own)
        if tab.current().page_name != menu.INPUTS:  # it has them beside its button
            for warning in warnings(shown):
                elements.warning(warning)
        if shown.revision and not is_kept(shown.revision.id):
            _warn_not_kept(shown)


def status(shown: open_record.Shown) -> str:
    """Return a sentence on whose record is on show.

    It is empty for the published assessment, unless the board has a record of its own.
    """
    board = listings.board().get(shown.record.stock_id)
    if shown.revision is None:
        return wording.published_status(day(board.since)) if board else ""
    if board and board.revision.id == shown.revision.id:
        return wording.board_status(shown.revision.record, day(board.since))
    return wording.working_status(shown.revision.record, day(shown.revision.made), is_kept(shown.revision.id))


def trial(shown: open_record.Shown) -> str:
    """Say what the address lays over the record, if anything."""
    if not shown.is_from_link:
        return ""
    kept = shown.revision.record if shown.revision else listings.shipped()[shown.record.stock_id]
    return _("On trial, and not in the record: {change}.", change=wording.change(kept, shown.record))


def warnings(shown: open_record.Shown) -> list[str]:
    """Return a warning for each way in which the figures do not follow from all that the record holds."""
    record, stock, found = shown.record, shown.fit.stock, []
    if view.has("fit") and view.choices()["stock"] == record.stock_id and not record.fitting(stock).fit:
        found.append(wording.missing_fit())
    return found + wording.lags(record, stock, shown.starting_point.stock)


def newer_work(shown: open_record.Shown) -> Revision | None:
    """Return this browser's latest revision of the stock if the viewer may be looking for it, or else None."""
    own, board = listings.latest().get(shown.record.stock_id), listings.board().get(shown.record.stock_id)
    if not shown.record.has_data and not (own and own.record.has_data):
        own = listings.latest_with_data().get(shown.record.stock_id, own)
    if own is None or own.id == shown.revision_id or (board and own.id == board.revision.id):
        return None
    if own.record.is_published:
        return None
    is_start = (
        shown.revision is None
        or (own.record.has_data and not shown.record.has_data)
        or (board and board.revision.id == shown.revision.id)
    )
    return own if is_start or (shown.revision and own.made > shown.revision.made) else None


def day(when: datetime) -> str:
    """Return a date in words, in the viewer's time zone."""
    return wording.day(when.astimezone(_zone()))


def moment(when: datetime) -> str:
    """Return a date and a time of day in words, in the viewer's time zone."""
    return wording.moment(when.astimezone(_zone()))


def _zone() -> tzinfo:
    try:
        return get_timezone(st.context.timezone or "UTC")
    except (LookupError, ValueError, OSError):
        return UTC


def _strip(name: str) -> DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key=f"strip-{name}")


def _actions(shown: open_record.Shown) -> None:
    board = listings.board().get(shown.record.stock_id)
    with st.container(horizontal=True, vertical_alignment="center", width="content"):
        if tab.current().page_name != menu.RECORD:
            menu.link(menu.RECORD, _("History"))
        saved_files.save_button(shown)
        if board and (board.revision.id != shown.revision_id or shown.is_from_link):
            opening = partial(open_record.take_up, board.revision)
            widgets.button(_("Board's record"), "board", opening, type="tertiary", icon=":material/groups:")
        if is_shipped(shown.record.stock_id) and not open_record.has_season(shown.record):  # its season has one
            label = _("Show as published")
            widgets.button(label, "published", open_record.open_published, type="tertiary", icon=":material/article:")


def _offer(sentence: str, label: str, key: str, revision: Revision) -> None:
    with _strip(key):
        elements.note(sentence)
        widgets.button(label, key, partial(open_record.take_up, revision))


def _warn_not_kept(shown: open_record.Shown) -> None:
    library = tab.library()
    (elements.warning if home.keeps_work() else elements.note)(wording.not_kept(say(library.refusal)))
    if home.keeps_work():
        widgets.button(
            _("Try again to keep it"), "keep-again", partial(open_record.keep, shown.without_trials, shown.revision_id)
        )
