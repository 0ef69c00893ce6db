"""Every Streamlit widget that the pages use. Each is given its value and what to do with a new one, and keeps nothing.

Labels and options are escaped here. Widgets are for trying something; data are entered in a `form`.
"""

import math
import secrets
from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, Literal, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit.typing import UploadedFile

from marmam_core.messages import InputError, about
from marmam_core.tables.source import Source
from marmam_ui.dashboard import tab
from marmam_ui.dashboard.entered import read_number
from marmam_ui.dashboard.fields import Field
from marmam_ui.dashboard.markup import plain
from marmam_ui.i18n import language, numbers

T = TypeVar("T")
Store = Callable[[Any], object]
ChoiceKind = Literal["select", "radio", "segments"]


def _bound(name: str, value: Any, store: Store, extras: dict[str, Any], look: Hashable = ()) -> dict[str, Any]:
    """Return the arguments that tie a widget to a value.

    On a slow link the browser goes on sending a widget's old value after the server has set another, and Streamlit
    takes that for a change. So a widget that shows the wrong value gives way to a new one, and a change is only a
    value that differs from the last that the same widget sent.
    """
    here = tab.current()
    look, shown = (look, language(), here.page_name), here.bindings.get(name)
    if shown is None or (shown.look, shown.heard) != (look, value) or shown.key not in st.session_state:
        shown = here.bindings[name] = tab.Binding(f"{name}--{secrets.token_hex(4)}", look, value)

    def take() -> None:
        if (sent := st.session_state.get(shown.key, shown.heard)) != shown.heard:
            shown.heard = sent
            store(sent)

    # Streamlit may cut a callback short and never call it again, so it only leaves word for `view.act`.
    return _escaped(extras) | {"key": shown.key, "on_change": partial(here.actions.append, take)}


def _escaped(extras: dict[str, Any]) -> dict[str, Any]:
    return extras | ({"help": plain(extras["help"])} if extras.get("help") else {})


def slider(name: str, label: str, value: Any, store: Store, low: Any, high: Any, step: Any, **extras: Any) -> None:
    """Draw a slider from `low` to `high`. `store` takes each new value."""
    st.slider(plain(label), low, high, value, step, **_bound(name, value, store, extras, (low, high)))


def scale(
    name: str,
    label: str,
    value: float,
    store: Store,
    values: Sequence[float],
    show: Callable[[float], str],
    **extras: Any,
) -> None:
    """Draw a slider over listed values, labelled in the viewer's language. `value` may lie between them."""
    labels = {float(each): plain(show(float(each))) for each in sorted(values)}
    if value not in labels:
        labels = dict(sorted((labels | {value: plain(show(value)) + " "}).items()))  # a label must not repeat
    bound = _bound(name, value, store, extras, tuple(labels.items()))
    st.select_slider(plain(label), list(labels), value, labels.__getitem__, **bound)


def number(
    name: str,
    label: str,
    value: float | None,
    store: Store,
    low: float = -math.inf,
    high: float = math.inf,
    **extras: Any,
) -> None:
    """Draw a box for a number, or for None. `st.number_input` would read it in the browser's language, not the page's."""
    field = Field(name, label, "count" if high >= 1000 else "number", low=low, high=high)
    spoken, name = language(), f"number-{name}"

    def read(typed: str) -> float | None:
        try:
            return read_number(typed.strip(), field, spoken) if typed.strip() else None
        except InputError as problem:
            raise InputError.of(about(label, problem.message)) from None

    # What was typed stays as it was typed, for as long as it means the value on show.
    written, shown = "" if value is None else numbers.editable(value), tab.current().bindings.get(name)
    with suppress(InputError):
        if shown and shown.look == ((), spoken, tab.current().page_name) and read(shown.heard) == value:
            written = shown.heard
    bound = _bound(name, written, lambda typed: store(read(typed)), extras)
    st.text_input(plain(label), written, autocomplete="off", **bound)


def text(name: str, label: str, value: str, store: Store, **extras: Any) -> None:
    """Draw a box for a line of text. `store` takes each new text."""
    st.text_input(plain(label), value, **_bound(name, value, store, extras))


def toggle(name: str, label: str, value: bool, store: Store, **extras: Any) -> None:
    """Draw a switch. `store` takes whether it is now on."""
    st.toggle(plain(label), value, **_bound(name, value, store, extras))


def choice(
    name: str, label: str, value: T, store: Store, options: Mapping[T, str], kind: ChoiceKind = "select", **extras: Any
) -> None:
    """Draw a choice of one. `options` maps each value to its label."""
    values, bound = list(options), _bound(name, value, store, extras, (kind, *options.items()))
    if kind == "select":  # its options are never Markdown
        st.selectbox(plain(label), values, values.index(value), options.__getitem__, filter_mode=None, **bound)
        return
    escaped = {each: plain(words) for each, words in options.items()}.__getitem__
    if kind == "radio":
        st.radio(plain(label), values, values.index(value), escaped, **bound)
    else:
        st.segmented_control(plain(label), values, default=value, format_func=escaped, required=True, **bound)


def several(name: str, label: str, values: list[str], store: Store, options: Mapping[str, str], **extras: Any) -> None:
    """Draw a choice of any number of `options`, which maps each value to its label."""
    bound = _bound(name, values, store, extras, tuple(options.items()))
    st.multiselect(
        plain(label), list(options), values, options.__getitem__, filter_mode=None, select_all=False, **bound
    )


def upload(name: str, label: str, store: Callable[[Source], object]) -> None:
    """Draw a box for a file. It empties once its file has been handed over."""

    def hand_over(file: UploadedFile | None) -> None:
        if file:
            store(Source(file.name, file.getvalue()))

    st.file_uploader(plain(label), **_bound(name, None, hand_over, {}))


def button(label: str, key: str, action: Callable[[], object] | None = None, **extras: Any) -> None:
    """Draw a button. `action` runs before the page is drawn. Without one, the page asks `pressed` when it is ready."""
    here = tab.current()
    on_click = partial(here.actions.append, action) if action else lambda: here.pressed.add(key)
    st.button(plain(label), key=key, on_click=on_click, **_escaped(extras))


def pressed(key: str) -> bool:
    """Return whether a button with no action of its own was pressed. Each press is reported once."""
    was_pressed = key in tab.current().pressed
    tab.current().pressed.discard(key)
    return was_pressed


def download(label: str, make: Callable[[], bytes], file_name: str, mime: str, name: str, **extras: Any) -> None:
    """Draw a button for a file. `make` is called at the end of the run that follows the click, so it sees that page."""
    tab.current().downloads[f"download-{name}"] = file_name, mime, make
    button(label, f"download-{name}", **extras)


def link(script: str, label: str, icon: str, query: Mapping[str, str] | None) -> None:
    """Draw a link to a page's script. `query` is the link's own parameters, or None for none."""
    st.page_link(script, label=plain(label), icon=icon, query_params=query)


def tabs(*labels: str, **extras: Any) -> Sequence[DeltaGenerator]:
    """Draw tabs, and return the container of each."""
    return st.tabs([plain(label) for label in labels], **extras)


def expander(label: str, expanded: bool = False) -> DeltaGenerator:
    """Draw an expander, and return it. Its content is built even while it is closed, unlike that of `folded`."""
    return st.expander(plain(label), expanded)


def folded(label: str, expanded: bool = False, key: str | None = None) -> DeltaGenerator | None:
    """Return an expander if it is open. Content that takes time is then worked out only when it is wanted."""
    box = st.expander(plain(label), expanded, key=key, on_change="rerun")
    return box if box.open else None
