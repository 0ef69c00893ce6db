"""The page's side of `frame.js`: the address, the focus, the browser's secret, and coming back after a lost connection."""

from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from marmam_core.records.library import is_kept
from marmam_ui.dashboard import shelf, tab, view, widgets
from marmam_ui.i18n import language

SCRIPT = Path(__file__).with_name("frame.js").read_text(encoding="utf-8")
IDLE_SECONDS = 24 * 3600


def rerun_on_reconnecting() -> None:
    """Streamlit does so only for a page with a timer. Without a run, a new session knows none of the page's controls."""
    st.fragment(_nothing, run_every=IDLE_SECONDS)()


def lead_to(container_key: str) -> None:
    """Scroll there and move the keyboard, unless the viewer has since gone on to another control."""
    tab.current().destination = container_key


def end_run() -> None:
    here = tab.current()
    data = {
        "run": f"{here.nonce}-{here.ended_runs}",
        "language": language(),
        "address": urlencode(view.choices()),
        "replaces": [*here.addresses, view.choices()],
        "has_unkept_work": any(not is_kept(each.id) and each.content.file_ids for each in shelf.latest().values()),
        "destination": here.destination,
        "cookie": tab.COOKIE,
        "secret": here.library.author if here.library.kept else None,
    }
    key = f"frame-{here.nonce}"
    with st.container(key="frame"):
        mount = st.components.v2.component("marmam_frame", js=SCRIPT, isolate_styles=False)
        mount(key=key, data=data, on_secret_change=widgets.on_change(key, _take_secret))
    here.ended_runs += 1
    here.addresses, here.is_arriving = [], False
    here.notices.clear()
    here.pressed.clear()
    here.ending = here.destination = None


def _take_secret(state: Any) -> None:
    if tab.is_browser_secret(state.get("secret")):
        tab.library().author = state["secret"]


def _nothing() -> None:
    pass
