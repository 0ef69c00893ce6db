"""The pages, and links between them."""

from pathlib import Path

import streamlit as st

from marmam_ui.dashboard import view, widgets
from marmam_ui.i18n import N_, _

# A Material icon in the browser's tab would be fetched from the internet.
ICON = Path(__file__).with_name("icon.svg").read_text()
HOME, STOCK, INPUTS, RECORD = "stocks", "stock", "refit", "record"
# The reader's task, then each page's script (which is also its URL), title and icon. A stock's card leads to STOCK.
MENU = {
    "": [(HOME, N_("Stocks"), "waves"), (STOCK, N_("One stock in detail"), "info")],
    N_("Set next season's catch"): [
        ("harvest", N_("Harvest scenario"), "tune"),
        ("risk", N_("Probability of decline"), "trending_down"),
        ("compare", N_("Compare options"), "table_chart"),
        ("quotas", N_("Shared quotas"), "balance"),
        ("pbr", N_("PBR calculator"), "calculate"),
        (RECORD, N_("Record and history"), "history"),
    ],
    N_("Add a survey or a stock"): [
        (INPUTS, N_("Data and refit"), "edit"),
        ("data", N_("A new stock"), "upload_file"),
        ("trust", N_("Can this fit be trusted?"), "fact_check"),
    ],
    N_("Plan for the long run"): [
        ("ahead", N_("Looking ahead"), "timeline"),
        ("beluga", N_("Beluga scenarios"), "thermostat"),
        ("viability", N_("Extinction risk"), "hourglass_bottom"),
    ],
    N_("Background"): [("evidence", N_("Evidence"), "rule"), ("glossary", N_("Glossary"), "menu_book")],
}


def declare() -> st.Page:
    """Returns the page that the address asks for."""
    st.set_page_config(page_icon=ICON, layout="wide")
    sections = {
        _(section): [
            st.Page(
                f"pages/{name}.py",
                title=_(title),
                icon=f":material/{icon}:",
                default=name == HOME,
                visibility="hidden" if name == STOCK else "visible",
            )
            for name, title, icon in pages
        ]
        for section, pages in MENU.items()
    }
    return st.navigation(sections, expanded=True)


def title(page: str) -> str:
    return next(_(words) for pages in MENU.values() for name, words, _icon in pages if name == page)


def go(page: str) -> None:
    """Go to a page as if the viewer had chosen it in the menu."""
    st.switch_page(f"pages/{page}.py")


def link(page: str, label: str, /, **address: str) -> None:
    """Like the menu, it carries the viewer's choices along, unless it is given a whole address of its own."""
    icon = next(icon for pages in MENU.values() for name, _title, icon in pages if name == page)
    widgets.link(f"pages/{page}.py", label, f":material/{icon}:", view.marked(address) if address else None)
