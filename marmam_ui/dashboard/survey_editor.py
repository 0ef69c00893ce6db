"""A row of boxes for each survey of a stock that is being edited for a fit."""

from collections.abc import Callable, Sequence
from datetime import date
from typing import Literal, NamedTuple, TypeVar

import streamlit as st

from marmam_core.messages import InputError
from marmam_core.stocks.survey import require_survey_year
from marmam_ui.dashboard import elements
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.i18n import _

S = TypeVar("S")

# A survey may be imagined this far ahead, to see what it would change.
YEARS_AHEAD = 20


class Boxes(NamedTuple):
    """What a survey's row starts with. `label` names its estimate."""

    year: int
    estimate: float | None
    spread: float | None
    label: str
    note: str = ""


def allowed_years(first_year: int, final_year: int, ahead: int = YEARS_AHEAD) -> range:
    return range(first_year, max(date.today().year + ahead, final_year) + 1)


def edit_surveys(
    draft: Draft,
    surveys: Sequence[S],
    years: range,
    show: Callable[[S], Boxes],
    build: Callable[[S | None, int, float, float], S],
    spread: Literal["cv", "se"] = "cv",
    prefix: str = "",
) -> list[S]:
    """The surveys in use. What is wrong with a row goes to `draft.problems`.

    `build` takes the survey that a row began as (None for an added one), and the row's year, estimate and spread.
    `prefix` keeps apart several lists in one draft.
    """
    counter, width = f"{prefix}added", 110 if spread == "cv" else 130
    added, edited = draft.values.get(counter, 0), []
    for row, given in enumerate([*surveys, *[None] * added]):
        start = Boxes(date.today().year, None, None, _("Animals")) if given is None else show(given)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            year = draft.field(st.number_input, f"{prefix}year-{row}", _("Year"), start.year, step=1, width=80)
            estimate = draft.number(f"{prefix}estimate-{row}", start.label, start.estimate, width)
            label = _("CV") if spread == "cv" else _("Standard error")
            error = draft.number(f"{prefix}{spread}-{row}", label, start.spread, 110)
            used = draft.field(st.checkbox, f"{prefix}used-{row}", _("Use"), True)
            elements.note(start.note)
        if not used:
            continue
        try:
            if estimate is None or error is None:
                raise _unfilled(year, spread)
            require_survey_year(year, years[0], years[-1])
            edited.append(build(given, year, estimate, error))
        except InputError as problem:
            draft.problems.append(problem.message)
    if spread == "cv":
        elements.note(
            _("The coefficient of variation (CV) is the standard error divided by the estimate, such as 0.25.")
        )
    st.button(_("Add a survey"), on_click=draft.values.update, args=({counter: added + 1},), icon=":material/add:")
    return edited


def _unfilled(year: int, spread: str) -> InputError:
    if spread == "cv":
        return InputError("Fill in the {year} survey's estimate and CV, or untick it.", year=year)
    return InputError("Fill in the {year} survey's estimate and standard error, or untick it.", year=year)
