"""Choosing the stock and variant that a page is about."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import streamlit as st

from marmam_core.messages import InputError
from marmam_core.records.library import is_shipped
from marmam_core.records.record import Record
from marmam_ui.dashboard import (
    controls,
    elements,
    interface,
    listings,
    menu,
    open_record,
    record_bar,
    season,
    tab,
    view,
    widgets,
)
from marmam_ui.i18n import _
from marmam_ui.wording.record import stock_label


class NothingMoreToShow(Exception):
    """Ends a page early. Unlike `st.stop`, it lets the frame around the page finish."""


def stocks() -> dict[str, Record]:
    """Return the stocks that can be chosen, by id. A link may have brought one that is nobody's here."""
    chosen = open_record.shown().record
    return listings.stocks() | {chosen.stock_id: chosen}


def for_menu() -> tuple[str, tuple[str, ...]]:
    """Return the chosen stock's name and its own pages. There are none until the address names a stock."""
    stock_id = view.choices().get("stock", "")
    with suppress(InputError):  # the page says what is wrong
        if record := listings.stocks().get(stock_id) or (
            open_record.shown().record if stock_id and view.has("rev") else None
        ):
            own = interface.of(record.model)
            # Asking what is on show would write a revision into an address that names none, such as the home page's.
            pages = own.pages_of(open_record.shown().fit.stock) if view.has("rev") else own.pages
            return _(record.name), (menu.ADVICE, *pages, menu.RECORD)
    return "", ()


def refresh_menu() -> None:
    """Run again if the page has chosen a stock for an address that named none, or another."""
    here = tab.current()
    if here.menu != for_menu():
        # The viewer did not choose it, so the next run must add no entry to the browser's history.
        here.written = dict(here.choices)
        st.rerun()


def choose(applies: Callable[[str], bool] = lambda model: True, picks_season: bool = True) -> Any:
    """Draw the pickers and the record's bar, and return the chosen stock's result.

    If the page does not apply to that stock, go to the only one that it does apply to, or else offer those and end the
    page.

    Args:
        applies: Takes a model's name, and says whether the page applies to its stocks.
        picks_season: Whether to draw the season's picker, for a stock that has seasons.
    """
    if not view.has("stock") and view.choices().get("rev", open_record.PUBLISHED) == open_record.PUBLISHED:
        # The choices in a link that names no stock were made for this page's.
        view.keep("stock", next((name for name, each in listings.shipped().items() if applies(each.model)), None))
    offered = {name: stock_label(each) for name, each in stocks().items() if applies(each.model)}
    if (chosen := open_record.shown().record).stock_id not in offered:
        if len(offered) != 1:
            _offer(chosen, offered)
        open_record.change_stock(next(iter(offered)))
    shown = open_record.shown()
    refresh_menu()
    with st.container(horizontal=True, vertical_alignment="bottom", key="pickers"):
        if len(offered) > 1:
            widgets.choice("stock", _("Stock"), shown.record.stock_id, open_record.change_stock, offered, width=380)
        if is_shipped(shown.record.stock_id) and (variants := shown.fit.stock.info.variants):
            controls.choice("variant", _("Variant"), {each.id: _(each.name) for each in variants}, width=300)
        if picks_season and open_record.has_season(shown.record):
            season.choose(shown.result.assessment)
    record_bar.show()
    result = open_record.result()
    # Always there, so that the controls below keep their place, and the focus, when a warning comes.
    with st.container(key="leading-warnings", gap="xsmall"):
        elements.warnings(result.leading_warnings)
    return result


def choose_of(model: str) -> Any:
    """Draw the pickers of a page that applies to one model only, and return the chosen stock's result."""
    return choose(lambda each: each == model)


def _offer(chosen: Record, offered: dict[str, str]) -> None:
    elements.info(_("This page does not apply to {stock}. It applies to these stocks:", stock=_(chosen.name)))
    for stock_id, name in offered.items():
        widgets.button(name, f"offer-{stock_id}", partial(open_record.change_stock, stock_id))
    raise NothingMoreToShow
