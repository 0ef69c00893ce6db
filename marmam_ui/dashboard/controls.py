"""Widgets whose values live in the view, and so in the address. `name` is the address's parameter."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, TypeVar

from marmam_core.messages import InputError
from marmam_ui.dashboard import view, widgets
from marmam_ui.dashboard.view import Number

Option = TypeVar("Option", bound=str)


def slider(name: str, label: str, default: Number, low: Number, high: Number, step: Number, **extras: Any) -> Number:
    """Draw a slider from `low` to `high`, and return its value, which has the type of `default`."""
    value = view.read_number(name, default, low, high)
    widgets.slider(name, label, value, partial(view.keep, name), low, high, step, **extras)
    return value


def scale(
    name: str, label: str, default: float, values: list[float], show: Callable[[float], str], **extras: Any
) -> float:
    """Draw a slider over listed values and the default, and return its value. `show` labels a value."""
    value = view.read_number(name, float(default), float(min(values)), float(max(values)))
    widgets.scale(name, label, value, partial(view.keep, name), [*values, default], show, **extras)
    return value


def steps(low: float, high: float, step: float) -> list[float]:
    """Return the values from `low` to `high`, both included, `step` apart."""
    return [round(low + index * step, 10) for index in range(round((high - low) / step) + 1)]


def number(name: str, label: str, default: Number, low: Number, high: Number, **extras: Any) -> Number:
    """Draw a box for a number, and return its value. Emptying it brings the default back."""
    value = view.read_number(name, default, low, high)

    def store(typed: float | None) -> None:
        if typed is not None and type(default)(typed) != typed:
            raise InputError("{name} must be a whole number, not {text}.", name=label, text=typed)
        view.keep(name, typed)

    widgets.number(name, label, value, store, low, high, **extras)
    return value


def converted_number(name: str, label: str, default: float, high: float, factor: float) -> float:
    """Draw a box for a number from 0 to `high`, and return that number.

    The viewer sees and types it multiplied by `factor`.
    """
    value = view.read_number(name, float(default), 0.0, high)

    def store(typed: float | None) -> None:
        view.keep(name, None if typed is None else typed / factor)

    widgets.number(name, label, round(value * factor, 1), store, 0, int(high * factor))
    return value


def several(name: str, label: str, options: Mapping[str, str], **extras: Any) -> tuple[str, ...]:
    """Draw a choice of any of `options`, which maps each value to its label, and return the chosen values."""
    values = view.read(name, view.several_of(list(options)), list[str]())
    widgets.several(name, label, values, lambda chosen: view.keep(name, ",".join(chosen) or None), options, **extras)
    return tuple(values)


def read_toggle(name: str, default: bool = False) -> bool:
    """Return whether a switch is on in the address, without drawing it."""
    return view.read(name, view.one_of(["0", "1"]), str(int(default))) == "1"


def toggle(name: str, label: str, default: bool = False, **extras: Any) -> bool:
    """Draw a switch, and return whether it is on."""
    value = read_toggle(name, default)
    widgets.toggle(name, label, value, lambda on: view.keep(name, None if on == default else int(on)), **extras)
    return value


def choice(
    name: str,
    label: str,
    options: Mapping[Option, str],
    kind: widgets.ChoiceKind = "select",
    store: widgets.Store | None = None,
    **extras: Any,
) -> Option:
    """Draw a choice of one option, and return its value.

    Args:
        name: The address's parameter.
        label: The words beside the widget.
        options: Each value's label. The first value is the default.
        kind: A drop-down list, radio buttons, or a row of segments.
        store: Takes a new choice. By default, it is kept in the address under `name`.
        **extras: Passed on to Streamlit's widget.
    """
    values = {str(option): option for option in options}
    value = values[view.read(name, view.one_of(list(values)), str(next(iter(options))))]
    widgets.choice(name, label, value, store or partial(view.keep, name), options, kind, **extras)
    return value
