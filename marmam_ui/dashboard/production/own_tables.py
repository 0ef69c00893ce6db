"""The two tables of the page “Your data”: where each comes from, and exactly what was read."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, Literal, TypeVar

import pandas as pd
import streamlit as st

from marmam_core.inference.store import fingerprint
from marmam_core.messages import InputError
from marmam_core.production.additions import joined
from marmam_core.production.stock import ProductionStock
from marmam_core.tables.catches import Catches, catch_layout, read_catches
from marmam_core.tables.grid import Source
from marmam_core.tables.layout import Layout, ReadOptions
from marmam_core.tables.surveys import Surveys, read_surveys, survey_layout
from marmam_ui.charts.trust import read_catches_chart, read_surveys_chart
from marmam_ui.dashboard import elements, uploads, widgets
from marmam_ui.dashboard.drafts import FormDraft
from marmam_ui.i18n import _, say
from marmam_ui.wording import tables
from marmam_ui.wording.blocks import Table

Read = TypeVar("Read", Catches, Surveys)
Fill = Literal["zero", "mean"] | None
MOST_NOTES = 12


def choose_fill(draft: FormDraft) -> Fill:
    labels = {
        "none": _("Do not fill them: show me"),
        "zero": _("Fill with zero"),
        "mean": _("Fill with the mean of the five nearest years"),
    }
    chosen: Any = draft.choice("fill", _("Gaps in the catches"), labels, "none", kind="radio", horizontal=True)
    return None if chosen == "none" else chosen


def catches(draft: FormDraft, base: ProductionStock | None, own: Catches | None, fill: Fill) -> Catches | None:
    """`own` is the table of the stock being updated."""
    grid = {
        "year": st.column_config.NumberColumn(_("Year"), format="%d", step=1),
        "landed_catch": _("Landed catch"),
        "assumed": st.column_config.CheckboxColumn(_("Filled in"), default=False),
    }
    way = draft.get("way", "keep" if own else "upload")
    with st.container():
        is_added = bool(own and way in ("upload", "paste")) and _choose_adding(draft)

    def read_table(source: Source, options: ReadOptions) -> Catches:
        found = read_catches(source, replace(options, fill=fill))
        return joined(own, found, base) if own and base and is_added else found

    read = _read(
        draft,
        own,
        _("Catch file"),
        tables.catch_template(),
        _catch_frame,
        grid,
        tables.catch_roles(),
        catch_layout,
        read_table,
    )
    if read:
        _show(read, tables.catch_table(read), lambda: elements.chart(read_catches_chart(read), "catches-read"))
    return read


def _choose_adding(draft: FormDraft) -> bool:
    ways = {"add": _("Add these years to the stock's history"), "replace": _("Replace its whole history")}
    return draft.choice("joining", _("What the table is for"), ways, "add", kind="radio", horizontal=True) == "add"


def surveys(draft: FormDraft, own: Surveys | None) -> Surveys | None:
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
        draft, own, _("Survey file"), tables.survey_template(), _survey_frame, grid, roles, survey_layout, read_surveys
    )

    def draw(found: Surveys) -> None:
        for index in sorted({entry.is_index for entry in found.entries}):
            elements.chart(read_surveys_chart(found, index), "index-read" if index else "surveys-read")

    if read:
        _show(read, tables.survey_table(read), lambda: draw(read))
    return read


def _catch_frame(read: Catches | None) -> pd.DataFrame:
    rows = [(year, catch, year in read.filled_years) for year, catch in read.landed.items()] if read else []
    kinds = {"year": float, "landed_catch": float, "assumed": bool}
    return pd.DataFrame(rows, columns=list(kinds)).astype(kinds)


def _survey_frame(read: Surveys | None) -> pd.DataFrame:
    rows = [(each.year, each.estimate, each.cv, each.is_index) for each in read.entries] if read else []
    kinds = {"year": float, "estimate": float, "cv": float, "is_index": bool}
    return pd.DataFrame(rows, columns=list(kinds)).astype(kinds)


def _read(
    draft: FormDraft,
    own: Read | None,
    label: str,
    template: Table,
    frame: Callable[[Read | None], pd.DataFrame],
    grid: Mapping[str, object],
    roles: dict[str, str],
    locate: Callable[[Source, ReadOptions], Layout],
    read: Callable[[Source, ReadOptions], Read],
) -> Read | None:
    ways = {"keep": _("Keep the stock's")} if own else {}
    ways |= {"upload": _("Upload"), "paste": _("Paste"), "edit": _("Edit")}
    way, found = draft.get_choice("way", ways, next(iter(ways))), None

    def store(chosen: str) -> None:
        """Editing starts from the table that was last read, unless that is the one already being edited."""
        if chosen == "edit" and found and draft.get("edited", "") != (read_from := fingerprint(frame(found).to_csv())):
            uploads.keep_grid(draft, frame(found))
            draft.put("edited", read_from)
        draft.put("way", chosen)

    widgets.choice(f"way-{draft.prefix}", label, way, store, ways, "segments", label_visibility="collapsed")
    if way == "keep":
        return own
    if way == "edit":
        source = uploads.edit(draft, frame(own), grid)
    else:
        source = (
            uploads.upload(draft, label)
            if way == "upload"
            else uploads.paste(draft, _("Cells copied from a spreadsheet, with their header"))
        )
        elements.download(template, f"template-{draft.prefix.split('-')[0]}", None, _("Download a template (CSV)"))
    if source is None:
        return None
    problem_place = st.container()
    try:
        options = ReadOptions(decimal_mark=".")
        if way != "edit":
            with widgets.expander(_("Correct the sheet, the columns or the decimal mark")):
                options = uploads.column_options(draft, locate(source, uploads.file_options(draft, source)), roles)
        found = read(source, options)
    except InputError as problem:
        with problem_place:
            elements.error(say(problem.message))
        return None
    return found


def _show(read: Catches | Surveys, table: Table, draw: Callable[[], None]) -> None:
    if notes := [say(note) for note in read.notes]:
        elements.info(" ".join(notes[:MOST_NOTES] + ["…"] * (len(notes) > MOST_NOTES)))
    left, right = st.columns([2, 3], gap="medium")
    with left, st.container(height=380 if len(table.rows) > 9 else "content", border=True):
        elements.table(table)
    with right:
        draw()
