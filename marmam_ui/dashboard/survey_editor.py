"""A row of boxes for each survey of a stock that is being edited for a fit."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Generic, Literal, NamedTuple, TypeVar

import streamlit as st

from marmam_core.messages import InputError
from marmam_core.seasons import today
from marmam_core.stocks.survey import require_survey_year
from marmam_ui.dashboard import elements, widgets
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.i18n import _

S = TypeVar("S")

# A survey may be imagined this far ahead, to see what it would change.
YEARS_AHEAD = 20
MAX_ADDED = 50


class Boxes(NamedTuple):
    """What a survey's row starts with. `label` names its estimate."""

    year: int
    estimate: float | None
    spread: float | None
    label: str
    note: str = ""
    is_marked: bool = False


def allowed_years(first_year: int, final_year: int, ahead: int = YEARS_AHEAD) -> range:
    return range(first_year, max(today().year + ahead, final_year) + 1)


class SurveyList(NamedTuple, Generic[S]):
    """`build` takes the survey that a row began as (None for an added one), and the row's year, estimate and spread.

    With a `mark`, each row has a box to tick under that label, and `marked` is given each survey with its tick.
    """

    surveys: Sequence[S]
    years: range
    show: Callable[[S], Boxes]
    build: Callable[[S | None, int, float, float], S]
    spread: Literal["cv", "se"] = "cv"
    mark: str = ""
    marked: Callable[[S, bool], S] = lambda survey, is_marked: survey

    def read(self, draft: Draft) -> list[S]:
        """The surveys in use. What is wrong with a row goes to `draft.problems`."""
        edited = []
        for row, (given, start) in enumerate(self._rows(draft)):
            if not draft.get(f"used-{row}", True):
                continue
            year, estimate = draft.get(f"year-{row}", start.year), draft.get_number(f"estimate-{row}", start.estimate)
            error = draft.get_number(f"{self.spread}-{row}", start.spread)
            try:
                if estimate is None or error is None:
                    raise _unfilled(year, self.spread)
                require_survey_year(year, self.years[0], self.years[-1])
                is_marked = bool(self.mark) and draft.get(f"marked-{row}", start.is_marked)
                edited.append(self.marked(self.build(given, year, estimate, error), is_marked))
            except InputError as problem:
                draft.problems.append(problem.message)
        return edited

    def edit(self, draft: Draft) -> list[S]:
        label, width = (_("CV"), 110) if self.spread == "cv" else (_("Standard error"), 130)
        for row, (_given, start) in enumerate(rows := self._rows(draft)):
            with st.container(horizontal=True, vertical_alignment="bottom"):
                draft.whole(f"year-{row}", _("Year"), start.year, width=80)
                draft.number(f"estimate-{row}", start.label, start.estimate, width)
                draft.number(f"{self.spread}-{row}", label, start.spread, 110)
                draft.toggle(f"used-{row}", _("Use"), True, as_box=True)
                if self.mark:
                    draft.toggle(f"marked-{row}", self.mark, start.is_marked, as_box=True)
                elements.note(start.note)
        if self.spread == "cv":
            elements.note(
                _("The coefficient of variation (CV) is the standard error divided by the estimate, such as 0.25.")
            )
        is_full = len(rows) - len(self.surveys) >= MAX_ADDED
        add = partial(add_survey, draft, len(self.surveys), today().year)
        widgets.button(_("Add a survey"), "add-survey", add, icon=":material/add:", disabled=is_full)
        return self.read(draft)

    def _rows(self, draft: Draft) -> list[tuple[S | None, Boxes]]:
        added = [(None, Boxes(0, None, None, _("Animals")))] * min(draft.get("added", 0), MAX_ADDED)
        return [*((survey, self.show(survey)) for survey in self.surveys), *added]


def add_survey(draft: Draft, given: int, year: int, **figures: float) -> None:
    """A row after the `given` surveys and any added ones. Its year is written down, so that it stays in a later one."""
    row = given + min(draft.get("added", 0), MAX_ADDED)
    new = {"added": row + 1 - given, f"year-{row}": year} | {f"{name}-{row}": each for name, each in figures.items()}
    draft.replace_entries({**draft.entries(), **{draft.prefix + name: entry for name, entry in new.items()}})


def _unfilled(year: int, spread: str) -> InputError:
    if spread == "cv":
        return InputError("Fill in the {year} survey's estimate and CV, or untick it.", year=year)
    return InputError("Fill in the {year} survey's estimate and standard error, or untick it.", year=year)
