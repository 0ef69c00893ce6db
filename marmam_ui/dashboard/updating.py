"""The first question of the page “Your data”: a new stock, or which one to bring up to date."""

from marmam_core import catalogue
from marmam_core.records.library import is_shipped
from marmam_core.stocks.definition import Stock
from marmam_ui.dashboard import interface, selection, view, widgets, work
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.i18n import _
from marmam_ui.wording.record import stock_label

NEW = "new"


def choose_base(draft: Draft) -> Stock | None:
    """The stock to update, which is then the chosen one; or None for a new stock."""
    labels, shown = {NEW: _("A new stock")}, work.shown()
    for stock_id, record in selection.stocks().items():
        if interface.of(record.model).update:
            variants = catalogue.stock_info(stock_id).variants if is_shipped(stock_id) else ()
            titles = {each.id: f"{stock_label(record)} ({_(each.name)})" for each in variants} or {
                "": stock_label(record)
            }
            labels |= {f"{stock_id}/{variant}": _("Update: {stock}", stock=title) for variant, title in titles.items()}

    def store(chosen: str) -> None:
        draft.put("update", chosen != NEW, False)
        if chosen != NEW:
            stock_id, variant = chosen.split("/", 1)
            work.change_stock(stock_id)
            view.keep("variant", variant or None)

    stock = shown.fit.stock
    base = stock if draft.get("update", False) and interface.of(stock.info.model).update else None
    chosen = f"{base.info.id}/{base.variant or ''}" if base else NEW
    widgets.choice("base", _("What are you bringing?"), chosen, store, labels, width=560)
    return base
