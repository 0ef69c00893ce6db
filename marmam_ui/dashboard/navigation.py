"""The frame around every page: from the address to the page, and back to the address.

Every page script imports this module before any other of ours. Viewers who reach a cold server together then wait
for one import, where entering the engine's package by different modules could deadlock.
"""

import json
from collections.abc import Callable
from pathlib import Path

import streamlit as st

from marmam_core.files import MAX_FILE_BYTES
from marmam_core.messages import InputError
from marmam_core.records.database import StoreError
from marmam_ui.charts import blocks, home, slider
from marmam_ui.dashboard import (
    controls,
    drafts,
    elements,
    fits,
    frame,
    menu,
    open_record,
    selection,
    tab,
    view,
    widgets,
)
from marmam_ui.i18n import _, cached_by_language, languages, say
from marmam_ui.wording.assessment import disclaimer

OWN_STYLE = "".join(Path(__file__).with_name(name).read_text(encoding="utf-8") for name in ("style.css", "form.css"))
STYLE = OWN_STYLE + blocks.STYLE + home.STYLE + slider.STYLE


def run_dashboard() -> None:
    """Act on all that the viewer has done, bring the address up to date, and run the page."""
    try:
        here = tab.attach()
    except InputError as problem:  # a setting of the host's
        elements.error(say(problem.message))
        return
    if is_visit := view.arrive():
        open_record.read_address()
        fits.take_over()
    view.act()
    frame.read_messages()
    # Before the menu, so that a change of page reaches the browser's history once, with its choices.
    view.write_address()
    here.menu = selection.for_menu()
    current = menu.declare(*here.menu)
    left, here.page_name = here.page_name, current.url_path or menu.HOME
    by_menu = left != here.page_name and not is_visit
    if by_menu:
        open_record.change_page(is_home=here.page_name == menu.HOME)
    drafts.enter_page(resumes=by_menu)
    if fits.collect():
        view.write_address()
    st.set_page_config(f"{current.title} · marmam")
    st.html(_style())
    with st.container(horizontal=True, vertical_alignment="center", key="top"):
        if here.page_name == menu.HOME:
            elements.masthead(menu.ICON)
        else:
            elements.title(current.title)
        with st.container(key="language", width="content"):
            controls.choice("lang", _("Language"), languages(), kind="segments", label_visibility="collapsed")
    with st.container(key="reconnect"):
        frame.rerun_on_reconnecting()
    st.session_state["framed"] = True
    current.run()
    open_record.remember_place()
    frame.end_run()


def show(page: Callable[[], None], has_own_progress: bool = False) -> None:
    """Run a page. This is the last call of every page script. One that starts fits shows their progress itself.

    On a server that has not yet run app.py, Streamlit runs a linked script of `pages/` by itself.
    Declaring the menu ends that for good, and the rerun goes through app.py.
    """
    if not st.session_state.pop("framed", False):
        menu.declare()
        st.rerun()
    notices, content = st.container(key="notices"), st.container(key="page")
    with content:
        try:
            page()
        except (open_record.MissingRevision, StoreError) as problem:
            elements.error(say(problem.message))
            widgets.button(_("Start without it"), "start-again", open_record.start_again)
        except InputError as problem:
            elements.error(say(problem.message))
        except selection.NothingMoreToShow:
            pass
    selection.refresh_menu()
    with notices:
        if not has_own_progress:
            fits.show_progress()
        for notice in tab.current().notices:
            elements.notice(notice)
    elements.footer(f"{disclaimer()} {_('Translations are model-translated.')}")


@cached_by_language
def _style() -> str:
    words = {
        "choose-file": _("Choose a file"),
        "file-limit": _("Up to {limit} MB", limit=MAX_FILE_BYTES // 10**6),
        "menu": _("Menu"),
    }
    variables = "".join(f"--marmam-{name}: {json.dumps(text, ensure_ascii=False)};" for name, text in words.items())
    return f"<style>:root {{{variables}}}\n{STYLE}</style>"
