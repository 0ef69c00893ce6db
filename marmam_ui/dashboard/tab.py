"""What the server holds for one browser tab. None of it is needed to draw a page: the address is enough for that.

Streamlit may end a run wherever `st.session_state` is touched, so a run takes its Tab out once and works on that.
"""

import re
import secrets
from collections import deque
from collections.abc import Callable, Hashable
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import streamlit as st
from streamlit.runtime.scriptrunner import ScriptRunContext, get_script_run_ctx

from marmam_core.records import home
from marmam_core.records.library import Library

COOKIE = "marmam_browser"

Kind = Literal["success", "info", "warning", "error"]


class Notice(NamedTuple):
    """Said once, about what the viewer has just done. A toast repeats it, in case it is off the screen."""

    kind: Kind
    text: str
    is_toasted: bool = False


class Binding(NamedTuple):
    """A widget's key, what it was drawn with, and how many runs had ended by then."""

    key: str
    look: Hashable
    born: int


@dataclass(eq=False)
class Tab:
    library: Library
    session_id: str
    # The address's parameters; and what the browser may still show in their place, until a run ends.
    choices: dict[str, str] = field(default_factory=dict)
    addresses: list[dict[str, str]] = field(default_factory=list)
    # Whether the viewer came by an address that no run has yet completed.
    is_arriving: bool = False
    # Streamlit's name for the page, and ours.
    page: str | None = None
    page_name: str = ""
    # The choices with which the viewer last left each stock or form.
    left: dict[str, dict[str, str]] = field(default_factory=dict)
    # What the viewer has done and no run has yet acted on.
    actions: deque[Callable[[], None]] = field(default_factory=deque)
    pressed: set[str] = field(default_factory=set)
    notices: list[Notice] = field(default_factory=list)
    # How a fit has just ended.
    ending: Notice | None = None
    # The key of the container that the browser is to bring into view when this run ends.
    destination: str | None = None
    bindings: dict[str, Binding] = field(default_factory=dict)
    grid_starts: dict[str, Any] = field(default_factory=dict)
    ended_runs: int = 0
    # What has been read from the store during this run.
    read: dict[Hashable, Any] = field(default_factory=dict)
    # Keeps this tab's widgets apart from those that the browser still holds from before a restart.
    nonce: str = field(default_factory=lambda: secrets.token_hex(3))
    is_host: bool = False


_current: ContextVar[Tab] = ContextVar("tab")


def attach() -> Tab:
    """Call this first in every run."""
    if "tab" not in st.session_state:
        cookie = st.context.cookies.get(COOKIE)
        secret = cookie if is_browser_secret(cookie) else secrets.token_hex(16)
        store = home.store() if home.megabytes() else None
        st.session_state["tab"] = Tab(Library(store, str(secret)), run_context().session_id)
    _current.set(st.session_state["tab"])
    return current()


def current() -> Tab:
    return _current.get()


def library() -> Library:
    return current().library


def tell(kind: Kind, text: str, is_toasted: bool = False) -> None:
    if (notice := Notice(kind, text, is_toasted)) not in current().notices:
        current().notices.append(notice)


def is_browser_secret(text: object) -> bool:
    return isinstance(text, str) and re.fullmatch("[0-9a-f]{32}", text) is not None


def run_context() -> ScriptRunContext:
    context = get_script_run_ctx()
    assert context
    return context
