"""The two tables of the page “Your data”: where each comes from, and exactly what was read."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Literal, TypeVar

import pandas as pd
import streamlit as st

from marmam_core.messages import InputError
from marmam_core.tables.catches import Catches, catch_layout, read_catches
from marmam_core.tables.grid import Source
from marmam_core.tables.layout import Layout, ReadOptions
from marmam_core.tables.surveys import Surveys, read_surveys, survey_layout
from marmam_ui.charts.trust import read_catches_chart, read_surveys_chart
from marmam_ui.dashboard import elements, uploads
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.i18n import _, say
from marmam_ui.wording import tables
from marmam_ui.wording.blocks import Table

Read = TypeVar("Read", Catches, Surveys)
Fill = Literal["zero", "mean"] | None
MOST_NOTES = 12


def choose_fill(draft: Draft) -> Fill:
    labels = {
        "none": _("Do not fill them: show me"),
        "zero": _("Fill with zero"),
        "mean": _("Fill with the mean of the five nearest years"),
    }
    chosen = draft.field(
        st.radio,
        "fill",
        _("Gaps in the catches"),
        "none",
        options=list(labels),
        format_func=labels.get,
        horizontal=True,
    )
    return None if chosen == "none" else chosen


def catches(draft: Draft, own: Catches | None, fill: Fill) -> Catches | None:
    """`own` is the table of the stock being updated."""
    last: Catches = draft.values.get("read", own) or Catches({})
    start = pd.DataFrame({"year": list(last.landed), "landed_catch": list(last.landed.values())}, dtype=float)
    start["assumed"] = pd.Series([year in last.filled_years for year in last.landed], dtype=bool)
    grid = {
        "year": st.column_config.NumberColumn(_("Year"), format="%d", step=1),
        "landed_catch": _("Landed catch"),
        "assumed": st.column_config.CheckboxColumn(_("Filled in"), default=False),
    }
    roles = {"year": _("Year"), "catch": _("Catch columns to add up"), "community": _("Community")}
    read = _read(
        draft,
        own,
        _("Catch file"),
        tables.catch_template(),
        start,
        grid,
        roles,
        catch_layout,
        lambda source, options: read_catches(source, replace(options, fill=fill)),
    )
    if read:
        _show(read, tables.catch_table(read), lambda: elements.chart(read_catches_chart(read), "catches-read"))
    return read


def surveys(draft: Draft, own: Surveys | None) -> Surveys | None:
    last: Surveys = draft.values.get("read", own) or Surveys(())
    start = pd.DataFrame(
        [(e.year, e.estimate, e.cv) for e in last.entries], columns=["year", "estimate", "cv"], dtype=float
    )
    start["is_index"] = pd.Series([entry.is_index for entry in last.entries], dtype=bool)
    grid = {
        "year": st.column_config.NumberColumn(_("Year"), format="%d", step=1),
        "estimate": _("Estimate"),
        "cv": _("Coefficient of variation (CV)"),
        "is_index": st.column_config.CheckboxColumn(_("Index"), default=False),
    }
    roles = {
        "year": _("Year"),
        "estimate": _("Animals"),
        "index": _("Index"),
        "cv": _("Coefficient of variation (CV)"),
        "se": _("Standard error"),
        "low": _("Lower end"),
        "high": _("Upper end"),
        "interval": _("95% interval"),
    }
    read = _read(
        draft, own, _("Survey file"), tables.survey_template(), start, grid, roles, survey_layout, read_surveys
    )

    def draw(found: Surveys) -> None:
        for index in sorted({entry.is_index for entry in found.entries}):
            elements.chart(read_surveys_chart(found, index), "index-read" if index else "surveys-read")

    if read:
        _show(read, tables.survey_table(read), lambda: draw(read))
    return read


def _read(
    draft: Draft,
    own: Read | None,
    label: str,
    template: Table,
    start: pd.DataFrame,
    grid: Mapping[str, object],
    roles: dict[str, str],
    locate: Callable[[Source, ReadOptions], Layout],
    read: Callable[[Source, ReadOptions], Read],
) -> Read | None:
    ways = {"keep": _("Keep the stock's")} if own else {}
    ways |= {"upload": _("Upload"), "paste": _("Paste"), "edit": _("Edit")}
    extras = {"options": list(ways), "format_func": ways.get, "required": True, "label_visibility": "collapsed"}
    way = draft.field(st.segmented_control, "way", label, next(iter(ways)), **extras)
    if way == "keep":
        return own
    if way == "edit":
        source = uploads.edit(draft, start, grid)
    else:
        source = (
            uploads.upload(draft, label)
            if way == "upload"
            else uploads.paste(draft, _("Cells copied from a spreadsheet, with their header"))
        )
        elements.download(template, f"template-{draft.name.split('-')[0]}", None, _("Download a template (CSV)"))
    if source is None:
        return None
    problem_place = st.container()
    try:
        options = ReadOptions(decimal_mark=".")
        if way != "edit":
            with st.expander(_("Correct the sheet, the columns or the decimal mark")):
                options = uploads.column_options(draft, locate(source, uploads.file_options(draft, source)), roles)
        found = read(source, options)
    except InputError as problem:
        with problem_place:
            elements.error(say(problem.message))
        return None
    if way != "edit" and draft.values.get("read") != found:  # editing then starts from this table
        draft.values["read"] = found
        draft.values.pop("grid", None)
    return found


def _show(read: Catches | Surveys, table: Table, draw: Callable[[], None]) -> None:
    if notes := [say(note) for note in read.notes]:
        elements.info(" ".join(notes[:MOST_NOTES] + ["…"] * (len(notes) > MOST_NOTES)))
    left, right = st.columns([2, 3], gap="medium")
    with left, st.container(height=380 if len(table.rows) > 9 else "content", border=True):
        elements.table(table)
    with right:
        draw()
