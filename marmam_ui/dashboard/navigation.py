"""The menu, and the frame around every page.

Every page script imports this module before any other of ours. Viewers who reach a cold server together then wait
for one import, where entering the engine's package by different modules could deadlock.
"""

import json
from collections.abc import Callable
from html import escape
from pathlib import Path

import streamlit as st

from marmam_core.files import MAX_FILE_BYTES
from marmam_core.messages import InputError
from marmam_ui.dashboard import controls, elements, selection, session, view
from marmam_ui.i18n import N_, _, cached_by_language, language, languages, say
from marmam_ui.wording.assessment import disclaimer

STYLE = Path(__file__).with_name("style.css")
# A Material icon in the browser's tab would be fetched from the internet.
ICON = Path(__file__).with_name("icon.svg").read_text()
HOME = "stocks"
# Section, then each page's script (which is also its URL), title and icon.
MENU = {
    "": [(HOME, N_("Stocks"), "waves")],
    N_("Catch advice"): [
        ("harvest", N_("Harvest scenario"), "tune"),
        ("compare", N_("Compare options"), "table_chart"),
        ("risk", N_("Probability of decline"), "trending_down"),
        ("pbr", N_("PBR calculator"), "calculate"),
    ],
    N_("Other models"): [
        ("quotas", N_("Shared quotas"), "balance"),
        ("beluga", N_("Beluga scenarios"), "thermostat"),
        ("viability", N_("Extinction risk"), "hourglass_bottom"),
    ],
    N_("For scientists"): [
        ("refit", N_("Refit"), "refresh"),
        ("data", N_("Your data"), "upload_file"),
        ("trust", N_("Can this fit be trusted?"), "fact_check"),
    ],
    N_("Background"): [("evidence", N_("Evidence"), "rule"), ("glossary", N_("Glossary"), "menu_book")],
}


def run_dashboard() -> None:
    view.begin_run()
    current = _menu()
    st.set_page_config(f"{current.title} · marmam")
    st.html(_style())
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title(current.title, anchor=False)
        controls.choice("lang", _("Language"), languages(), kind="segments", label_visibility="collapsed")
    st.session_state["framed"] = True
    current.run()


def show(page: Callable[[], None], has_own_progress: bool = False) -> None:
    """The last call of every page script. A page that starts fits shows their progress beside its own button.

    On a server that has not yet run app.py, Streamlit runs a linked script of `pages/` by itself.
    Declaring the menu ends that for good, and the rerun goes through app.py.
    """
    if not st.session_state.pop("framed", False):
        _menu()
        st.rerun()

    # A fragment, so that the page's controls leave the menu and the styles alone.
    @st.fragment
    def framed() -> None:
        view.begin_run()
        session.collect_fit()
        notices = st.container()
        if not has_own_progress:
            with notices:
                session.show_fit_progress()
        try:
            page()
        except InputError as problem:
            elements.error(say(problem.message))
        except selection.NothingMoreToShow:
            pass
        with notices:
            for notice in view.end_run():
                elements.warning(notice)
        _footer()

    framed()


def link(page: str, label: str, **query: str) -> None:
    icon = next(icon for pages in MENU.values() for name, _title, icon in pages if name == page)
    st.page_link(f"pages/{page}.py", label=label, icon=f":material/{icon}:", query_params=query or None)


def _menu() -> st.Page:
    st.set_page_config(page_icon=ICON, layout="wide")
    sections = {
        _(section): [
            st.Page(f"pages/{name}.py", title=_(title), icon=f":material/{icon}:", default=name == HOME)
            for name, title, icon in pages
        ]
        for section, pages in MENU.items()
    }
    return st.navigation(sections, expanded=True)


@cached_by_language
def _style() -> str:
    words = {
        "choose-file": _("Choose a file"),
        "file-limit": _("Up to {limit} MB", limit=MAX_FILE_BYTES // 10**6),
        "menu": _("Menu"),
    }
    variables = "".join(f"--marmam-{name}: {json.dumps(text, ensure_ascii=False)};" for name, text in words.items())
    return f"<style>:root {{{variables}}}\n{STYLE.read_text(encoding='utf-8')}</style>"


def _footer() -> None:
    # Screen readers and hyphenation go by the document's language, which Streamlit fixes as English.
    script = f"document.documentElement.lang = {json.dumps(language())};"
    # The browser then asks before a reload or a closed tab ends unsaved work.
    script += "window.onbeforeunload = " + ("function () { return true };" if session.has_own_work() else "null;")
    words = escape(f"{disclaimer()} {_('Translations are model-translated.')}")
    st.html(f'<p class="marmam-note marmam-footer">{words}</p><script>{script}</script>', unsafe_allow_javascript=True)
