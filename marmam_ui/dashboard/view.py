"""The viewer's choices. They follow from page to page, and the URL always holds them all.

Streamlit's own binding to the URL would put translated labels there, and drops a bad value in silence.
"""

from collections.abc import Callable
from typing import TypeVar

import streamlit as st

from marmam_ui.dashboard import elements
from marmam_ui.i18n import _, languages, use_language
from marmam_ui.i18n.translation import SOURCE_LANGUAGE

T = TypeVar("T")
MAX_SHOWN_LENGTH = 40


def _choices() -> dict[str, str]:
    choices: dict[str, str] = st.session_state.setdefault("view", {})
    return choices


def begin_run() -> None:
    """Adopt the URL if the viewer has followed a link or gone back. A change of page empties it: restore it."""
    url, state = st.query_params.to_dict(), st.session_state
    if url and url != state.get("view_in_url") and not state.get("view_changed"):
        state["view"] = url
    if state.get("view_changed"):  # now, because the next click may cut this run short
        _write_url()
    state["view_changed"] = False
    preferred = (st.context.locale or "").split("-")[0]
    _choices()["lang"] = read("lang", one_of(languages()), preferred if preferred in languages() else SOURCE_LANGUAGE)
    restore_language()


def end_run() -> list[str]:
    """Write the URL. Returns a notice for each value, typed or linked, that was not used."""
    _write_url()
    st.session_state["view_changed"] = False  # the URL has caught up with what this run changed
    return st.session_state.pop("view_refused", []) + [
        _(
            "The link gives “{value}” for “{name}”, which cannot be used here. The default is shown instead.",
            name=name,
            value=value,
        )
        for name, value in st.session_state.pop("view_ignored", [])
    ]


def _write_url() -> None:
    if st.query_params.to_dict() != _choices():
        st.query_params.from_dict(_choices())
    st.session_state["view_in_url"] = dict(_choices())


def restore_language() -> None:
    """Callbacks and fragments run without `begin_run`, and call this before they translate."""
    use_language(_choices().get("lang", SOURCE_LANGUAGE))


def read(name: str, parse: Callable[[str], T], default: T) -> T:
    """A choice, or its default. `parse` raises ValueError for what cannot be used."""
    if (text := _choices().get(name)) is None:
        return default
    try:
        return parse(text)
    except ValueError:
        del _choices()[name]
        st.session_state.setdefault("view_ignored", []).append((name, text[:MAX_SHOWN_LENGTH]))
        return default


def has(name: str) -> bool:
    return name in _choices()


def keep(name: str, value: object | None) -> None:
    """Record a choice while a page runs. None forgets it."""
    if value is None:
        _choices().pop(name, None)
    else:
        _choices()[name] = f"{value:.12g}" if isinstance(value, float) else str(value)


def change(name: str, value: object | None) -> None:
    """Record a choice from a widget's callback, which outranks a URL that may not have caught up."""
    keep(name, value)
    st.session_state["view_changed"] = True


def refuse(label: str, value: float, low: float, high: float) -> None:
    """From a callback: keep the previous value, and say why."""
    restore_language()
    notice = _(
        "“{label}” must be from {low} to {high}, not {value}. The previous value is kept.",
        label=label,
        low=float(low),
        high=float(high),
        value=float(value),
    )
    st.session_state["view_refused"] = [notice]
    st.toast(elements.plain(notice), duration="long")  # the notice itself may be off the screen


def change_stock(stock_id: str | None) -> None:
    """Catches and other choices belong to the stock that they were made for."""
    if _choices().get("stock") != stock_id:
        st.session_state["view"] = {name: text for name, text in _choices().items() if name == "lang"}
    change("stock", stock_id)


def one_of(options: "dict[str, str] | list[str]") -> Callable[[str], str]:
    def parse(text: str) -> str:
        if text not in options:
            raise ValueError(text)
        return text

    return parse
