"""Choosing the stock and variant that a page is about."""

from collections.abc import Callable
from typing import TypeVar

import streamlit as st

from marmam_core import catalogue
from marmam_core.messages import InputError
from marmam_core.stocks.assessment import Assessment
from marmam_core.stocks.definition import StockInfo
from marmam_ui.dashboard import controls, elements, saved_files, session, view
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
    return found | {info.id: info for info in session.own_stocks()}


def label(info: StockInfo) -> str:
    """A viewer's own stock may have the same name as a shipped one."""
    return _(info.name) if session.is_shipped(info.id) else _("{name} (yours)", name=info.name)


def chosen_stock() -> StockInfo:
    known = stocks()
    if not known:
        raise InputError("The data folder holds no stocks.")
    if (linked := view.read("stock", str, "")).startswith("own-") and linked not in known:
        elements.warning(
            _(
                "This link is to someone's own stock, which a link cannot carry. Open its saved file on the page “Your data”."
            )
        )
        view.change_stock(None)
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
    named = view.has("stock")
    info = chosen_stock()
    offered = {each.id: label(each) for each in stocks().values() if applies(each)}
    if info.id not in offered:
        if len(offered) != 1:
            _offer(info, offered)
        if named:
            view.change_stock(next(iter(offered)))
        else:  # the choices in a link that names no stock were made for this page's
            view.keep("stock", next(iter(offered)))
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
        own_fit_box(assessment)


def own_fit_box(assessment: Assessment) -> None:
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        elements.text(
            _("You are looking at your own fit. Unless you save it, it ends when you reload or close this tab.")
        )
        saved_files.save_button(assessment)
        undo = _("Reset to the shipped fit") if session.is_shipped(assessment.stock.info.id) else _("Remove this stock")
        st.button(undo, on_click=session.reset, args=(assessment.stock,), icon=":material/undo:")


def _offer(info: StockInfo, offered: dict[str, str]) -> None:
    elements.info(_("This page does not apply to {stock}. It applies to these stocks:", stock=_(info.name)))
    for stock_id, name in offered.items():
        st.button(elements.plain(name), key=f"offer-{stock_id}", on_click=view.change_stock, args=(stock_id,))
    raise NothingMoreToShow
