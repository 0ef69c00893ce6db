"""Boxes for numbers that are tried, and that another control also sets. Their values live in the address.

A Streamlit box would be replaced in mid-number when the other control's answer came. These keep what is being typed.
"""

from collections.abc import Mapping

from marmam_ui.dashboard import form, view
from marmam_ui.dashboard.entered import Entered
from marmam_ui.dashboard.fields import Field, Group
from marmam_ui.dashboard.form import Form


def numbers(
    key: str, labels: Mapping[str, str], default: float, high: float, shows_default: bool = True
) -> list[float]:
    """Draw a box for each parameter of `labels`, and return their values. An empty box stands for the default."""

    def values() -> list[float]:
        return [view.read_number(name, float(default), 0.0, high) for name in labels]

    def describe() -> Form:
        hint = f"{default:.12g}"
        boxes = [
            Field(name, label, "count", value if shows_default or view.has(name) else None, {}, 0, high, hint, 5.5)
            for (name, label), value in zip(labels.items(), values(), strict=True)
        ]
        return Form(
            f"{view.choices().get('stock')}/{key}", next(iter(labels.values())), [Group(boxes)], keep, is_live=True
        )

    form.show(describe)
    return values()


def keep(entered: Entered) -> None:
    """Put each changed box's value in the address, under the box's name. An emptied box is taken out."""
    for name, value in entered.changed.items():
        view.keep(name, value)
