"""Sharing the chosen catch among communities. The choice and the shares are kept in the record."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from marmam_core.advice.risk import MAX_CATCH
from marmam_core.messages import year_list
from marmam_core.production.comparison import MAX_NAME_LENGTH, Option
from marmam_core.records.catches import recent_shares
from marmam_core.records.record import MAX_COMMUNITIES, Sharing
from marmam_core.results.production.result import Result
from marmam_ui.dashboard import elements, widgets, work
from marmam_ui.i18n import _, numbers
from marmam_ui.production.wording import sharing as wording
from marmam_ui.production.wording.comparison import name_of, tidy_name

NONE = -1
Shares = list[tuple[str, float]]


def edit(stock: Result, options: Sequence[Option]) -> None:
    outlook = stock.outlook
    sharing = work.shown().record.sharing or Sharing()
    recent, years = recent_shares(work.shown().record, outlook.stock)
    catches = {NONE: _("None chosen yet")}
    for option in options:
        amount = name_of(Option("", (catch := math.floor(option.catches[0]),)))
        catches.setdefault(catch, amount if name_of(option) == amount else f"{name_of(option)} ({amount})")
    if sharing.catch is not None:
        catches.setdefault(sharing.catch, name_of(Option("", (sharing.catch,))))

    def store(**changes: Any) -> None:
        work.edit(lambda record: record.with_sharing((record.sharing or Sharing()).replace(**changes)), outlook.stock)

    def store_basis(basis: str) -> None:
        store(is_typed=basis == "typed", shares=sharing.shares or recent)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        value = NONE if sharing.catch is None else sharing.catch
        widgets.choice(
            "shared",
            _("The chosen catch"),
            value,
            lambda new: store(catch=None if new == NONE else new),
            catches,
            width=300,
        )
        if recent and sharing.catch is not None:
            bases = {"recent": _("Catches of {years}", years=year_list(years)), "typed": _("Shares that you type")}
            widgets.choice(
                "basis", _("Share by"), "typed" if sharing.is_typed else "recent", store_basis, bases, "segments"
            )
    if sharing.catch is None:
        return
    if sharing.is_typed or not recent:
        _edit_shares(wording.typed_shares(sharing), lambda change: store(is_typed=True, shares=change(_typed_now())))
    with st.container():
        if stock.request.sharing:
            table = wording.tags_table(stock)
            elements.table(table)
            elements.note(wording.rounding_note())
            elements.download(table, "tags", outlook, _("Download the tags (CSV)"))
        else:
            elements.info(_("Give at least one community a share above zero."))


def _typed_now() -> Shares:
    return wording.typed_shares(work.shown().record.sharing or Sharing())


def _edit_shares(shares: Shares, apply: Callable[[Callable[[Shares], Shares]], None]) -> None:
    def rename(at: int, name: str) -> None:
        apply(
            lambda now: [(tidy_name(name) if index == at else old, weight) for index, (old, weight) in enumerate(now)]
        )

    def weigh(at: int, weight: float) -> None:
        apply(lambda now: [(name, weight if index == at else old) for index, (name, old) in enumerate(now)])

    def remove(at: int) -> None:
        apply(lambda now: now[:at] + now[at + 1 :])

    elements.note(
        _(
            "A share may be a percentage, or last year's tags: only the proportions count. These add up to {total}.",
            total=numbers.exact(sum(weight for _name, weight in shares)),
        )
    )
    with st.container():
        for at, (name, weight) in enumerate(shares):
            with st.container(horizontal=True, vertical_alignment="bottom"):
                label = _("Community {number}", number=at + 1)
                widgets.text(f"community{at}", label, name, partial(rename, at), max_chars=MAX_NAME_LENGTH, width=170)
                widgets.number(f"share{at}", _("Share"), float(weight), partial(weigh, at), 0.0, MAX_CATCH, width=90)
                widgets.button(
                    _("Remove"), f"remove-share{at}", partial(remove, at), type="tertiary", disabled=len(shares) == 1
                )
    adding = partial(apply, lambda now: [*now, ("", 0.0)][:MAX_COMMUNITIES])
    widgets.button(
        _("Add a community"), "add-community", adding, icon=":material/add:", disabled=len(shares) >= MAX_COMMUNITIES
    )
