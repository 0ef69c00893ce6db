"""The server's side of `frame.js`, which does the few things that Streamlit has no feature for.

| Job | Why Streamlit cannot |
|---|---|
| Completing the address | It would add to the history, and Back would take two presses |
| Messages that are sent until they are answered | It drops a page's last values if the viewer leaves in a stall |
| Downloads from the run that draws the page | Its own button answers from the run before |
| Asking before unsaved entries are left | It does not know of them |
"""

import secrets
import time
from base64 import b64encode
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from marmam_core.messages import InputError
from marmam_core.records.library import is_kept
from marmam_ui.dashboard import elements, listings, tab, view
from marmam_ui.i18n import _, language, say
from marmam_ui.room import browser

KEY = "frame"
IDLE_SECONDS = 24 * 3600
# A file stays on the page so long, or the next run could replace it before the browser had taken it.
DELIVERY_SECONDS = 20


def script(*files: Path) -> str:
    """Return the text of a component that talks to the server."""
    return "".join(each.read_text(encoding="utf-8") for each in (Path(__file__).with_name("outbox.js"), *files))


SCRIPT = script(Path(__file__).with_suffix(".js"))


def read_messages() -> None:
    """Act once on each message from the browser, in the order in which they were sent."""
    here = tab.current()
    outbox = st.session_state.get(KEY, {}).get("outbox") or {}
    # After a restart the browser still holds messages that were answered. It sends the others again.
    for message in outbox["messages"] if outbox.get("session") == here.session else ():
        if message["id"] not in here.answers:
            here.is_arriving = False
            listener = here.listeners.get(to := message.get("to", ""))
            here.answers[message["id"]] = {"to": to} | (listener(message) if listener else {})


def rerun_on_reconnecting() -> None:
    """Set a timer, since only a page with one runs again when the connection comes back."""
    st.fragment(lambda: None, run_every=IDLE_SECONDS)()


def lead_to(container_key: str) -> None:
    """Scroll to a container and move the keyboard there, unless the viewer is typing."""
    tab.current().destination = container_key


def end_run() -> None:
    """Make the files that were asked for, and tell the browser that the page is complete."""
    here = tab.current()
    with st.container(key="downloads"):
        _make_files()
    data = {
        "session": here.session,
        "run": f"{here.session}-{here.ended_runs}",
        "language": language(),
        "address": urlencode(view.choices()),
        "replaces": [*here.addresses, view.choices()],
        "visit": view.VISIT,
        "answers": dict(here.answers),
        "has_unkept_work": any(not is_kept(each.id) and each.content.file_ids for each in listings.latest().values()),
        "destination": here.destination,
        "cookie": browser.cookie(here.library.author) if here.needs_cookie else None,
        "words": {
            "unsaved": _("Not saved:"),
            "save": _("Save and go on"),
            "go": _("Go on without saving"),
            "stay": _("Stay here"),
            "discard": _("Discard"),
        },
    }
    with st.container(key="script"):
        _mount(KEY, data, on_outbox_change=lambda: None)
        for _made, file in here.files:
            _mount(file["id"], file)
    here.end_run()


def _make_files() -> None:
    here = tab.current()
    here.files = [(made, file) for made, file in here.files if time.monotonic() - made < DELIVERY_SECONDS]
    for key, (name, mime, make) in here.downloads.items():
        if key in here.pressed:
            try:
                with elements.waiting(_("Making {file}…", file=name)):
                    file = {
                        "id": secrets.token_hex(8),
                        "name": name,
                        "mime": mime,
                        "content": b64encode(make()).decode(),
                    }
                    here.files.append((time.monotonic(), file))
                    here.pressed.discard(key)
            except InputError as problem:
                elements.notice(tab.Notice("error", say(problem.message), is_toasted=True))


def _mount(key: str, data: dict[str, Any], **callbacks: Any) -> None:
    st.components.v2.component("marmam_frame", js=SCRIPT, isolate_styles=False)(key=key, data=data, **callbacks)
