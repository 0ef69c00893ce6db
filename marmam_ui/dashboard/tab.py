"""What the server holds for one browser tab. None of it is needed to draw a page: the address is enough for that.

Streamlit may end a run wherever `st.session_state` is touched, so a run takes its Tab out once and works on that.
"""

import secrets
from collections import deque
from collections.abc import Callable, Hashable
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import streamlit as st
from cachetools import FIFOCache

from marmam_core.records import home
from marmam_core.records.library import Library
from marmam_ui.room import browser, server

Kind = Literal["success", "info", "warning", "error"]
Json = dict[str, Any]
KEPT_ANSWERS, KEPT_LISTENERS = 50, 30


class Notice(NamedTuple):
    """A message that is said once, about what the viewer has just done.

    With `is_toasted`, a toast repeats it, in case it is off the screen.
    """

    kind: Kind
    text: str
    is_toasted: bool = False


@dataclass
class Binding:
    """A widget that the browser shows: its key, what it was drawn with, and the last value that it sent."""

    key: str
    look: Hashable
    heard: Any


@dataclass(eq=False)
class Tab:
    """The state of one browser tab, which lasts from run to run."""

    library: Library
    # Whether the server set no cookie, as under a plain `streamlit run`, so that the page must.
    needs_cookie: bool = False
    is_host: bool = False
    session: str = field(default_factory=lambda: secrets.token_hex(3))
    ended_runs: int = 0

    page_name: str = ""
    # The stock's name and pages that the menu was last drawn with.
    menu: tuple[str, tuple[str, ...]] = ("", ())
    # The address's parameters; and what the browser may still show in their place, until a run ends.
    choices: dict[str, str] = field(default_factory=dict)
    addresses: list[dict[str, str]] = field(default_factory=list)
    # The choices as the browser was last sent them.
    written: dict[str, str] = field(default_factory=dict)
    # The mark of the last address that was followed, and whether a run has yet to complete it.
    visit: str | None = None
    is_arriving: bool = False
    # The choices with which the viewer last left each stock or draft.
    left: dict[str, dict[str, str]] = field(default_factory=dict)

    bindings: dict[str, Binding] = field(default_factory=dict)
    # What the viewer has done with widgets, and no run has yet acted on.
    actions: deque[Callable[[], object]] = field(default_factory=deque)
    pressed: set[str] = field(default_factory=set)
    # What takes the messages that our own scripts send, and the answer that each message got.
    listeners: FIFOCache[str, Callable[[Json], Json]] = field(default_factory=lambda: FIFOCache(KEPT_LISTENERS))
    answers: FIFOCache[str, Json] = field(default_factory=lambda: FIFOCache(KEPT_ANSWERS))
    # Each download button's file name, type and maker; and the files just made, with their times.
    downloads: dict[str, tuple[str, str, Callable[[], bytes]]] = field(default_factory=dict)
    files: list[tuple[float, Json]] = field(default_factory=list)

    notices: list[Notice] = field(default_factory=list)
    # How a fit has just ended.
    ending: Notice | None = None
    # The key of the container that the browser is to bring into view when this run ends.
    destination: str | None = None
    # What has been read from the store or the browser during this run.
    read: dict[Hashable, Any] = field(default_factory=dict)

    def answers_to(self, listener: str) -> Json:
        """Return the answers to the messages that were sent to one listener, such as a form, by message id."""
        return {name: answer for name, answer in self.answers.items() if answer["to"] == listener}

    def end_run(self) -> None:
        """Forget what is said or done only once. A run that is cut short leaves it to the next."""
        self.ended_runs += 1
        self.written = dict(self.choices)
        self.addresses, self.notices, self.pressed, self.is_arriving = [], [], set(), False
        self.ending = self.destination = None


_current: ContextVar[Tab] = ContextVar("tab")


def attach() -> Tab:
    """Find or make the viewer's tab. Call this first in every run."""
    if "tab" not in st.session_state:
        secret = browser.secret_in(st.context.cookies) if home.keeps_work() else None
        store = home.store() if home.megabytes() else None
        needs_cookie = home.keeps_work() and not (secret and server.is_serving())
        st.session_state["tab"] = Tab(Library(store, secret or browser.new_secret()), needs_cookie)
    _current.set(st.session_state["tab"])
    return current()


def current() -> Tab:
    """Return the tab whose page this thread is running. `attach` must have been called."""
    return _current.get()


def library() -> Library:
    """Return the viewer's library, through which revisions, files and fits are read and kept."""
    return current().library


def tell(kind: Kind, text: str, is_toasted: bool = False) -> None:
    """Leave a notice for the top of the page, unless the same one is already waiting."""
    if (notice := Notice(kind, text, is_toasted)) not in current().notices:
        current().notices.append(notice)
