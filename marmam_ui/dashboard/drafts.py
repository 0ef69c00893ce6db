"""Inputs being edited for a fit. They stay through a change of page or language, but not in the URL."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from marmam_core.inference.priors import ARGUMENT_NAMES, Prior
from marmam_core.messages import InputError, Message, about
from marmam_core.stocks.definition import Stock
from marmam_ui.dashboard import elements
from marmam_ui.i18n import _, language, numbers, say


class Draft:
    """The edits of one stock. `problems` collects what is wrong, so that every widget is still drawn."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.values: dict[str, Any] = st.session_state.setdefault("drafts", {}).setdefault(name, {})
        self.problems: list[Message] = []

    @classmethod
    def of(cls, stock: Stock) -> "Draft":
        """Edits belong to the data that they were made on."""
        return cls(f"{stock.info.id}-{stock.variant}-{(stock.fingerprint() or '')[:8]}")

    def field(self, widget: Callable[..., Any], name: str, label: str, default: Any, **options: Any) -> Any:
        key = f"draft-{self.name}-{name}-{language()}"
        value = self.values.get(name, default)
        if key not in st.session_state or st.session_state[key] != value:
            st.session_state[key] = value
        widget(label, key=key, on_change=lambda: self.values.update({name: st.session_state[key]}), **options)
        return value

    def number(self, name: str, label: str, default: float | None, width: int = 150) -> Any:
        """None while the box is empty."""
        start = None if default is None else float(default)
        return self.field(st.number_input, name, label, start, value=None, step=None, format="%.10g", width=width)

    def prior(self, name: str, title: Message, default: Prior) -> Prior:
        families = {
            "uniform": _("Uniform"),
            "log_uniform": _("Log-uniform"),
            "log_normal": _("Log-normal"),
            "beta": _("Beta"),
            "gamma": _("Gamma"),
            "fixed": _("Fixed value"),
        }
        st.markdown(f"**{elements.plain(say(title))}**")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            options = {"options": list(families), "format_func": families.get, "width": 170, "filter_mode": None}
            family = self.field(st.selectbox, f"{name}-family", _("Distribution"), default.family, **options)
            starts = default.arguments if family == default.family else (None, None)
            arguments = [
                self.number(f"{name}-{family}-{index}", say(label), starts[index])
                for index, label in enumerate(ARGUMENT_NAMES[family])
            ]
            try:
                prior = Prior.of(family, *(float("nan") if each is None else each for each in arguments))
            except InputError as problem:
                self.problems.append(about(title, problem.message))
                return default
            if not prior.is_fixed:
                low, median, high = (numbers.significant(value) for value in prior.quantile([0.025, 0.5, 0.975]))
                elements.note(_("Median {median}; 95% between {low} and {high}.", median=median, low=low, high=high))
        return prior

    def raise_problems(self) -> None:
        if self.problems:
            raise InputError.of(self.problems[0])

    def discard(self) -> None:
        self.values.clear()
