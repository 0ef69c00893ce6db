"""Every Streamlit widget that the pages use. Each is given its value and what to do with a new one, and keeps nothing.

Labels and options are escaped here. The server never sets the value of a widget that the browser already shows: if
the two differ, it draws a new widget. A message that goes astray can then never leave a stale control.
"""

import math
import secrets
from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit.runtime.uploaded_file_manager import UploadedFile

from marmam_core.tables.source import Source
from marmam_ui.dashboard import tab
from marmam_ui.dashboard.markup import plain
from marmam_ui.i18n import _, language, numbers

if TYPE_CHECKING:
    import pandas as pd

T = TypeVar("T")
Store = Callable[[Any], object]
ChoiceKind = Literal["select", "radio", "segments"]


def key_for(name: str, look: Hashable, agrees: Callable[[Any], bool]) -> str:
    """The key of the widget that the browser shows, if it looks the same and its value agrees. Otherwise a new key."""
    here = tab.current()
    look, shown = (look, language(), here.page), here.bindings.get(name)
    if (
        shown is None
        or shown.look != look
        or shown.key not in st.session_state
        or not agrees(st.session_state[shown.key])
    ):
        shown = here.bindings[name] = tab.Binding(f"{name}--{secrets.token_hex(4)}", look, here.ended_runs)
    return shown.key


def on_change(key: str, store: Store) -> Callable[[], None]:
    """Streamlit may cut a callback short and never call it again, so this only leaves word for `view.act`."""

    def take() -> None:
        if key in st.session_state:
            store(st.session_state[key])

    return partial(tab.current().actions.append, take)


def _bound(name: str, value: Any, store: Store, extras: dict[str, Any], look: Hashable = ()) -> dict[str, Any]:
    key = key_for(name, look, lambda shown: shown == value)
    return _escaped(extras) | {"key": key, "on_change": on_change(key, store)}


def _escaped(extras: dict[str, Any]) -> dict[str, Any]:
    return extras | ({"help": plain(extras["help"])} if extras.get("help") else {})


def slider(name: str, label: str, value: Any, store: Store, low: Any, high: Any, step: Any, **extras: Any) -> None:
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
    """A slider over listed values, labelled in the viewer's language. `value` may lie between them."""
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
    can_be_empty: bool = False,
    **extras: Any,
) -> None:
    """The box itself has no bounds, because its own complaints come only in English."""

    def check(typed: float | None) -> None:
        if typed is None or (math.isfinite(typed) and low <= typed <= high):
            store(typed)
            return
        refusal = _(
            "“{label}” must be from {low} to {high}, not {value}. The previous value is kept.",
            label=label,
            low=numbers.exact(low),
            high=numbers.exact(high),
            value=float(typed),
        )
        tab.tell("warning", refusal, is_toasted=True)

    bound = _bound(name, value, check, ({} if isinstance(value, int) else {"format": "%.10g"}) | extras)
    # Only a box that starts empty can be emptied, so its value is sent apart until a whole run has delivered it.
    if can_be_empty and value is not None and tab.current().bindings[name].born == tab.current().ended_runs:
        st.session_state[bound["key"]] = value
    st.number_input(plain(label), value=None if can_be_empty else value, **bound)


def text(name: str, label: str, value: str, store: Store, **extras: Any) -> None:
    widget: Any = st.text_area if "height" in extras else st.text_input
    widget(plain(label), value, **_bound(name, value, store, extras))


def toggle(name: str, label: str, value: bool, store: Store, as_box: bool = False, **extras: Any) -> None:
    (st.checkbox if as_box else st.toggle)(plain(label), value, **_bound(name, value, store, extras))


def choice(
    name: str, label: str, value: T, store: Store, options: Mapping[T, str], kind: ChoiceKind = "select", **extras: Any
) -> None:
    """`options` maps each value to its label."""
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
    bound = _bound(name, values, store, extras, tuple(options.items()))
    st.multiselect(
        plain(label), list(options), values, options.__getitem__, filter_mode=None, select_all=False, **bound
    )


def upload(name: str, label: str, store: Callable[[Source], object]) -> None:
    """The box empties once its file has been handed over."""

    def hand_over(file: UploadedFile | None) -> None:
        if file:
            context: Any = tab.run_context()  # Streamlit would hold the file until the tab closes
            context.uploaded_file_mgr.remove_file(context.session_id, file.file_id)
            store(Source(file.name, file.getvalue()))

    st.file_uploader(plain(label), **_bound(name, None, hand_over, {}))


def grid(
    name: str, label: str, table: "pd.DataFrame", store: Store, columns: Mapping[str, Any], can_add_rows: bool = True
) -> None:
    """The browser holds edits to the table that the grid began with, so that table is kept beside its key."""
    here = tab.current()
    earlier, start = here.bindings.get(name), here.grid_starts.get(name, table)
    key = key_for(name, (), lambda edits: _edited(start, edits).equals(table))
    if earlier is None or key != earlier.key:
        start = here.grid_starts[name] = table
    st.data_editor(
        start,
        key=key,
        on_change=on_change(key, lambda edits: store(_edited(start, edits))),
        column_config=columns,
        num_rows="dynamic" if can_add_rows else "fixed",
        hide_index=True,
        placeholder="",
        alt=label,
    )


def _edited(start: "pd.DataFrame", edits: Mapping[str, Any]) -> "pd.DataFrame":
    rows = [row | edits["edited_rows"].get(at, {}) for at, row in enumerate(start.to_dict("records"))]
    rows = [row for at, row in enumerate(rows) if at not in edits["deleted_rows"]] + edits["added_rows"]
    ticks = {name: False for name, kind in start.dtypes.items() if kind == "bool"}
    return type(start)(rows, columns=start.columns).fillna(ticks).astype(start.dtypes.to_dict())


def button(label: str, key: str, action: Callable[[], object] | None = None, **extras: Any) -> None:
    """`action` runs before the page is drawn. Without one, the page asks `pressed` when it has what it needs."""
    here = tab.current()
    on_click = partial(here.actions.append, action) if action else partial(here.pressed.add, key)  # type: ignore[arg-type]
    st.button(plain(label), key=key, on_click=on_click, **_escaped(extras))


def pressed(key: str) -> bool:
    was_pressed = key in tab.current().pressed
    tab.current().pressed.discard(key)
    return was_pressed


def download(label: str, make: Callable[[], bytes], file_name: str, mime: str, key: str, **extras: Any) -> None:
    """Nothing is made before a click. Streamlit then calls `make` in another thread, which knows no viewer."""
    st.download_button(plain(label), make, file_name, mime, key=key, on_click="ignore", **_escaped(extras))


def link(script: str, label: str, icon: str, query: Mapping[str, str] | None) -> None:
    st.page_link(script, label=plain(label), icon=icon, query_params=query)


def tabs(*labels: str) -> Sequence[DeltaGenerator]:
    return st.tabs([plain(label) for label in labels])


def expander(label: str) -> DeltaGenerator:
    return st.expander(plain(label))


def folded(label: str, expanded: bool = False, key: str | None = None) -> DeltaGenerator | None:
    """An expander if it is open. Content that takes time is then worked out and sent only when it is wanted."""
    box = st.expander(plain(label), expanded, key=key, on_change="rerun")
    return box if box.open else None
