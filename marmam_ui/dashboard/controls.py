"""Widgets whose values live in the view, and so in the URL. `name` is the URL's parameter."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, Literal, TypeVar

import streamlit as st

from marmam_ui.dashboard import view
from marmam_ui.i18n import language

Number = TypeVar("Number", int, float)
Option = TypeVar("Option", bound=str)


def _bound(name: str, value: Any, kind: str, store: Callable[[Any], None] | None = None) -> dict[str, Any]:
    """The key and callback that tie a widget to a choice of the view."""
    # Options are sent to the browser as their labels, so each language needs widgets of its own.
    key = f"{kind}-{name}-{language()}"
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    record = store or (lambda chosen: view.change(name, chosen))
    return {"key": key, "on_change": lambda: record(st.session_state[key])}


def read_number(name: str, default: Number, low: Number, high: Number) -> Number:
    """A number of the same type as `default`."""

    def parse(text: str) -> Number:
        value = float(text)
        if not low <= value <= high or type(default)(value) != value:
            raise ValueError(text)
        return type(default)(value)

    return view.read(name, parse, default)


def slider(name: str, label: str, default: Number, low: Number, high: Number, step: Number, **options: Any) -> Number:
    value = read_number(name, default, low, high)
    st.slider(label, low, high, step=step, **options, **_bound(name, value, "slider"))
    return value


def scale(
    name: str, label: str, default: float, values: list[float], show: Callable[[float], str], **options: Any
) -> float:
    """A slider over listed values, labelled in the viewer's language. A link may give a value between them."""
    value = read_number(name, float(default), float(min(values)), float(max(values)))
    labels = {float(each): show(each) for each in sorted({*values, default})}
    if value not in labels:
        labels = dict(sorted((labels | {value: show(value) + " "}).items()))  # a label must not repeat
    st.select_slider(label, list(labels), format_func=labels.__getitem__, **options, **_bound(name, value, "scale"))
    return value


def steps(low: float, high: float, step: float) -> list[float]:
    return [round(low + index * step, 10) for index in range(round((high - low) / step) + 1)]


def number(name: str, label: str, default: Number, low: Number, high: Number, step: Number, **options: Any) -> Number:
    """A typed number. The box itself has no bounds, because its own complaints come only in English."""
    value = read_number(name, default, low, high)

    def store(typed: Number | None) -> None:
        if typed is None or low <= typed <= high:
            view.change(name, typed)
        else:
            view.refuse(label, typed, low, high)

    shown: dict[str, Any] = {"format": "%.10g"} if isinstance(default, float) else {}
    st.number_input(label, step=step, **(shown | options), **_bound(name, value, "number", store))
    return value


def converted_number(name: str, label: str, default: float, high: float, factor: float, **options: Any) -> float:
    """A number from 0 to `high`, which the viewer sees and types multiplied by `factor`."""
    value = read_number(name, float(default), 0.0, high)

    def store(typed: float | None) -> None:
        if typed is None or 0 <= typed <= high * factor:
            view.change(name, None if typed is None else typed / factor)
        else:
            view.refuse(label, typed, 0, int(high * factor))

    shown = round(value * factor, 6)
    places = "%.0f" if shown.is_integer() else "%.1f"
    st.number_input(label, step=1.0, format=places, **options, **_bound(name, shown, "number", store))
    return value


def several(name: str, label: str, options: Mapping[str, str], **extras: Any) -> tuple[str, ...]:
    """Any of `options`, which maps each value to its label. None is chosen by default."""

    def parse(text: str) -> list[str]:
        return list(dict.fromkeys(map(view.one_of(list(options)), text.split(","))))

    values = view.read(name, parse, list[str]())
    bound = _bound(name, values, "several", lambda chosen: view.change(name, ",".join(chosen) or None))
    st.multiselect(
        label, list(options), format_func=options.__getitem__, filter_mode=None, select_all=False, **extras, **bound
    )
    return tuple(values)


def text(name: str, label: str, **options: Any) -> str:
    value = view.read(name, str, "")
    st.text_input(label, **options, **_bound(name, value, "text"))
    return value


def toggle(name: str, label: str, default: bool = False, **options: Any) -> bool:
    value = view.read(name, view.one_of(["0", "1"]), str(int(default))) == "1"
    st.toggle(
        label,
        **options,
        **_bound(name, value, "toggle", lambda on: view.change(name, None if on == default else int(on))),
    )
    return value


def choice(
    name: str,
    label: str,
    options: Mapping[Option, str],
    default: Option | None = None,
    kind: Literal["select", "radio", "segments"] = "select",
    store: Callable[[Any], None] | None = None,
    **extras: Any,
) -> Option:
    """One of `options`, which maps each value to its label. The first is the default."""
    values = {str(option): option for option in options}
    value = values[view.read(name, view.one_of(list(values)), str(default or next(iter(options))))]
    widgets: dict[str, Any] = {
        "select": partial(st.selectbox, filter_mode=None),
        "radio": st.radio,
        "segments": partial(st.segmented_control, required=True),
    }
    widgets[kind](label, list(options), format_func=options.get, **extras, **_bound(name, value, kind, store))
    return value
