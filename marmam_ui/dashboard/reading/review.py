"""A user's table under review: any question, their sheet beside the series read from it, and the ways to correct it."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import streamlit as st

from marmam_core.messages import InputError
from marmam_core.tables.catches import Catches
from marmam_core.tables.questions import ReadOptions
from marmam_core.tables.review import Fill, YearlyKind, review, shape_of
from marmam_core.tables.source import Source
from marmam_core.tables.surveys import Surveys
from marmam_ui.charts.tables import read_catches_chart, read_surveys_chart
from marmam_ui.dashboard import elements, widgets
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.dashboard.reading import marked_sheet
from marmam_ui.dashboard.reading.answers import Answers
from marmam_ui.i18n import _, say
from marmam_ui.wording import tables

MOST_NOTES, MOST_CHARTS = 12, 4


class Reviewed(NamedTuple):
    """What was read, if anything. `readings` go into the record once the viewer accepts the result."""

    result: Catches | Surveys | None
    readings: dict[str, ReadOptions]


def show(
    kind: YearlyKind,
    draft: Draft,
    source: Source,
    accepted: Mapping[str, str],
    fill: Fill = None,
    draws_gaps: bool = True,
    completed: Callable[[ReadOptions], ReadOptions] = lambda answers: answers,
) -> Reviewed:
    """Read a user's table, and draw it with any question and the ways to correct it.

    Args:
        kind: Whether it holds catches or surveys.
        draft: Where the viewer's answers are kept.
        source: The file.
        accepted: The answers that the record keeps, by shape of file.
        fill: How to fill gaps in the catches.
        draws_gaps: Whether the chart includes the years that were filled.
        completed: Adds to the viewer's answers what the page knows already, such as the columns of a mixed hunt.

    Returns:
        The result, which is None while there is a question or a problem, and the answers that led to it.
    """
    answers = Answers(draft, source, shape_of(kind, source), accepted)
    found = review(kind, source, completed(replace(answers.options, fill=fill)))
    with st.container():
        answers.ask(found.problem, found.layout)
        answers.offer_undo()
    with st.container():
        if found.layout and found.account:
            left, right = st.columns([3, 2], gap="medium") if found.result else (st.container(), None)
            with left:
                marked_sheet.show(found.layout.sheet, found.account)
            if right and found.result:
                with right:
                    draw(found.result if draws_gaps else _without_gaps(found.result))
    # A file that cannot be opened has no sheets to choose from, and a choice that matches nothing can only be undone.
    with suppress(InputError), st.container(horizontal=True):
        if found.layout:
            answers.choose_rows(found.layout)
        answers.choose_sheet_and_mark()
    return Reviewed(found.result, {answers.shape: answers.options})


def choose_fill(draft: Draft, unfilled: str) -> Fill:
    """Draw the choice of how to fill gaps in the catches. `unfilled` says what happens if they are not."""
    labels = {"none": unfilled, "zero": _("Fill with zero"), "mean": _("Fill with the mean of the five nearest years")}
    chosen: Any = given if (given := draft.get("fill", "")) in labels else "none"

    def store(fill: str) -> None:
        draft.put({"fill": fill})

    widgets.choice(f"fill-{draft.prefix}", _("Gaps in the catches"), chosen, store, labels, "radio", horizontal=True)
    return None if chosen == "none" else chosen


def draw(read: Catches | Surveys) -> None:
    """Draw the catches, or the estimates and each index series."""
    if isinstance(read, Catches):
        elements.chart(read_catches_chart(read), "catches-read")
        return
    alike = defaultdict(list)
    for entry in sorted(read.entries, key=lambda each: each.is_index):
        alike[entry.is_index, entry.series].append(entry)
    for at, ((is_index, series), entries) in enumerate(list(alike.items())[:MOST_CHARTS]):
        chart = read_surveys_chart(entries, tables.index_name(series) if is_index else _("Animals"))
        elements.chart(chart, f"index-read-{at + 1}" if is_index else "surveys-read")


def _without_gaps(read: Catches | Surveys) -> Catches | Surveys:
    if isinstance(read, Catches) and (kept := {y: c for y, c in read.landed.items() if y not in read.filled_years}):
        return Catches(kept)
    return read


def tell_notes(read: Catches | Surveys) -> None:
    """Show the warnings that the reading gave."""
    notes = [say(note) for note in read.notes]
    elements.info(" ".join(notes[:MOST_NOTES] + ["…"] * (len(notes) > MOST_NOTES)))
