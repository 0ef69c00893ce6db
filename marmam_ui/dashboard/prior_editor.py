"""A row of boxes for each prior of a stock that is being edited for a fit."""

import streamlit as st

from marmam_core.inference.priors import ARGUMENT_NAMES, Family, Prior
from marmam_core.messages import InputError, Message, about
from marmam_ui.dashboard import elements
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.i18n import _, numbers, say


def read_prior(draft: Draft, name: str, title: Message, default: Prior) -> Prior:
    """What is wrong with it goes to `draft.problems`."""
    family = draft.get_choice(f"{name}-family", _families(), default.family)
    arguments = [draft.get_number(box, start) for box, _label, start in _boxes(name, family, default)]
    try:
        return Prior.of(family, *(float("nan") if each is None else each for each in arguments))
    except InputError as problem:
        draft.problems.append(about(title, problem.message))
        return default


def edit_prior(draft: Draft, name: str, title: Message, default: Prior) -> Prior:
    problems_before = len(draft.problems)
    prior = read_prior(draft, name, title, default)
    elements.label(say(title))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        family = draft.choice(f"{name}-family", _("Distribution"), _families(), default.family, width=170)
        for box in _boxes(name, family, default):
            draft.number(*box)
        if len(draft.problems) == problems_before and not prior.is_fixed:
            low, median, high = (numbers.significant(value) for value in prior.quantile([0.025, 0.5, 0.975]))
            elements.note(_("Median {median}; 95% between {low} and {high}.", median=median, low=low, high=high))
    return prior


def _boxes(name: str, family: Family, default: Prior) -> list[tuple[str, str, float | None]]:
    starts = default.arguments if family == default.family else (None, None)
    return [(f"{name}-{family}-{at}", say(label), starts[at]) for at, label in enumerate(ARGUMENT_NAMES[family])]


def _families() -> dict[Family, str]:
    return {
        "uniform": _("Uniform"),
        "log_uniform": _("Log-uniform"),
        "log_normal": _("Log-normal"),
        "beta": _("Beta"),
        "gamma": _("Gamma"),
        "normal": _("Normal, above zero"),
        "inverse_uniform": _("Uniform inverse"),
        "fixed": _("Fixed value"),
    }
