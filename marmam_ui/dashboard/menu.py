"""The pages, and links between them. A person chooses a stock, and the menu then holds only what applies to it."""

from collections.abc import Collection
from pathlib import Path
from typing import Literal, NamedTuple

import streamlit as st

from marmam_ui.dashboard import view, widgets
from marmam_ui.dashboard.markup import plain
from marmam_ui.i18n import N_, _

# A Material icon in the browser's tab would be fetched from the internet.
ICON = Path(__file__).with_name("icon.svg").read_text()
HOME, ADVICE, SEASON, STOCK, INPUTS, RECORD = "stocks", "advice", "season", "stock", "refit", "record"
# The pages on which a decision is recorded.
DECIDING = ("plan", "compare", "quotas")


class MenuEntry(NamedTuple):
    """A page's untranslated title, the name of its Material icon, and its group in the menu."""

    title: str
    icon: str
    # A page in no group is reached by a link.
    group: Literal["board", "scientist", "always", None]


# By script, which is also the page's address.
PAGES = {
    ADVICE: MenuEntry(N_("Advice"), "campaign", "board"),
    "plan": MenuEntry(N_("Plan the hunts"), "pin_drop", "board"),
    "harvest": MenuEntry(N_("Try a catch"), "tune", "board"),
    "risk": MenuEntry(N_("Probability of decline"), "trending_down", "board"),
    "compare": MenuEntry(N_("Compare and decide"), "table_chart", "board"),
    "quotas": MenuEntry(N_("Shared quotas"), "balance", "board"),
    SEASON: MenuEntry(N_("This season"), "sell", "board"),
    "beluga": MenuEntry(N_("Beluga scenarios"), "thermostat", "board"),
    "viability": MenuEntry(N_("Extinction risk"), "hourglass_bottom", "board"),
    INPUTS: MenuEntry(N_("Data and refit"), "edit", "scientist"),
    "trust": MenuEntry(N_("Can it be trusted?"), "fact_check", "scientist"),
    "runs": MenuEntry(N_("Fits side by side"), "compare_arrows", "scientist"),
    "ahead": MenuEntry(N_("Looking ahead"), "timeline", "scientist"),
    RECORD: MenuEntry(N_("Record and history"), "history", "scientist"),
    HOME: MenuEntry(N_("All stocks"), "waves", "always"),
    "pbr": MenuEntry(N_("PBR calculator"), "calculate", "always"),
    "data": MenuEntry(N_("A new stock"), "upload_file", "always"),
    "glossary": MenuEntry(N_("About"), "menu_book", "always"),
    STOCK: MenuEntry(N_("The stock in detail"), "info", None),
    "evidence": MenuEntry(N_("Evidence"), "rule", None),
}


def declare(stock_name: str = "", own_pages: Collection[str] = ()) -> st.Page:
    """Draw the menu with a stock's own pages, and return the page that the address asks for. Every address opens."""
    st.set_page_config(page_icon=ICON, layout="wide")
    headings = {"board": plain(stock_name) + " ", "scientist": _("For the scientist"), "always": "marmam"}
    sections: dict[str, list[st.Page]] = {}
    for name, entry in PAGES.items():
        is_listed = entry.group == "always" or (entry.group and name in own_pages)
        page = st.Page(
            f"pages/{name}.py",
            title=_(entry.title),
            icon=f":material/{entry.icon}:",
            default=name == HOME,
            visibility="visible" if is_listed else "hidden",
        )
        sections.setdefault(headings[entry.group if is_listed and entry.group else "always"], []).append(page)
    return st.navigation({each: sections[each] for each in headings.values() if each in sections}, expanded=True)


def title(page: str) -> str:
    """Return a page's title in the viewer's language. `page` is its script's name, without ".py"."""
    return _(PAGES[page].title)


def go(page: str) -> None:
    """Go to a page as if the viewer had chosen it in the menu."""
    st.switch_page(f"pages/{page}.py")


def link(page: str, label: str = "", /, **address: str) -> None:
    """Draw a link to a page, by default under the page's title.

    Like the menu, it carries the viewer's choices along, unless it is given a whole address of its own.
    """
    widgets.link(
        f"pages/{page}.py",
        label or title(page),
        f":material/{PAGES[page].icon}:",
        view.marked(address) if address else None,
    )
