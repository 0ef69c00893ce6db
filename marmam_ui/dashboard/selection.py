"""Choosing the stock and variant that a page is about."""

from collections.abc import Callable
from typing import TypeVar

import streamlit as st

from marmam_core import catalogue
from marmam_core.messages import InputError
from marmam_core.stocks.assessment import Assessment
from marmam_core.stocks.definition import StockInfo
from marmam_ui.dashboard import controls, elements, session, view
from marmam_ui.i18n import _

A = TypeVar("A", bound=Assessment)


class NothingMoreToShow(Exception):
    """Ends a page early. Unlike `st.stop`, it lets the frame around the page finish."""


def stocks() -> dict[str, StockInfo]:
    """Every stock whose description can be read. The home page names the others."""
    found = {}
    for stock_id in catalogue.stock_ids():
        try:
            found[stock_id] = catalogue.stock_info(stock_id)
        except InputError:
            continue
    return found


def chosen_stock() -> StockInfo:
    known = stocks()
    if not known:
        raise InputError("The data folder holds no stocks.")
    stock_id = view.read("stock", view.one_of(list(known)), next(iter(known)))
    view.keep("stock", stock_id)
    return known[stock_id]


def chosen_variant(info: StockInfo) -> str | None:
    return view.read("variant", view.one_of([variant.id for variant in info.variants]), None)


def choose_variant(info: StockInfo) -> str | None:
    def store(variant: str) -> None:
        view.change("variant", variant)
        view.change("fit", None)

    options = {variant.id: _(variant.name) for variant in info.variants}
    return controls.choice("variant", _("Variant"), options, store=store) if options else None


def choose(applies: Callable[[StockInfo], bool] = lambda info: True) -> Assessment:
    """The stock and variant pickers. If the page does not apply to the chosen stock, offer those it does."""
    info = chosen_stock()
    offered = {each.id: _(each.name) for each in stocks().values() if applies(each)}
    if info.id not in offered:
        if len(offered) != 1:
            _offer(info, offered)
        view.change_stock(next(iter(offered)))
        info = chosen_stock()
    with st.container(horizontal=True):
        if len(offered) > 1:
            controls.choice("stock", _("Stock"), offered, store=view.change_stock, width=380)
        if info.variants:
            with st.container(width=380):
                choose_variant(info)
    found = session.assessment(info.id, chosen_variant(info))
    own_fit_notice(found)
    return found


def choose_of(kind: type[A], model: str) -> A:
    found = choose(lambda info: info.model == model)
    assert isinstance(found, kind)
    return found


def own_fit_notice(assessment: Assessment) -> None:
    """Say when the viewer's own fit is in use, and when a link was made with one that is not here."""
    own = assessment.origin == "own"
    if view.has("fit") and not own:
        elements.warning(
            _(
                "This link was made with someone's own fit, which a link cannot carry. The shipped fit is shown, so the figures may differ."
            )
        )
    view.keep("fit", "own" if own else None)
    if own:
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            elements.text(_("You are looking at your own fit. It lasts until you reload or close this tab."))
            st.button(
                _("Reset to the shipped fit"), on_click=session.reset, args=(assessment.stock,), icon=":material/undo:"
            )


def _offer(info: StockInfo, offered: dict[str, str]) -> None:
    elements.info(_("This page does not apply to {stock}. It applies to these stocks:", stock=_(info.name)))
    for stock_id, name in offered.items():
        st.button(elements.plain(name), key=f"offer-{stock_id}", on_click=view.change_stock, args=(stock_id,))
    raise NothingMoreToShow
