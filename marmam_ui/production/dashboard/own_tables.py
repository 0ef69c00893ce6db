"""The two tables of the page “Your data”: where each comes from, and exactly what was read."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, TypeVar

import pandas as pd
import streamlit as st

from marmam_core.inference.store import fingerprint
from marmam_core.messages import InputError
from marmam_core.production.additions import joined
from marmam_core.production.stock import ProductionStock
from marmam_core.tables.catches import Catches, read_catches
from marmam_core.tables.questions import ReadOptions
from marmam_core.tables.review import YearlyKind
from marmam_core.tables.surveys import Surveys, read_surveys
from marmam_ui.dashboard import elements, uploads, widgets
from marmam_ui.dashboard.drafts import FormDraft
from marmam_ui.dashboard.reading import review
from marmam_ui.dashboard.reading.review import Fill
from marmam_ui.i18n import _, say
from marmam_ui.wording import tables
from marmam_ui.wording.blocks import Table

Read = TypeVar("Read", Catches, Surveys)


def choose_fill(draft: FormDraft) -> Fill:
    labels = {
        "none": _("Do not fill them: show me"),
        "zero": _("Fill with zero"),
        "mean": _("Fill with the mean of the five nearest years"),
    }
    chosen: Any = draft.choice("fill", _("Gaps in the catches"), labels, "none", kind="radio", horizontal=True)
    return None if chosen == "none" else chosen


@dataclass
class Readings:
    """How the stock's earlier tables were read, and how the page's are."""

    earlier: Mapping[str, str]
    shown: dict[str, ReadOptions] = field(default_factory=dict)


def catches(
    draft: FormDraft, base: ProductionStock | None, own: Catches | None, fill: Fill, readings: Readings
) -> Catches | None:
    """`own` is the table of the stock being updated."""
    grid = {
        "year": st.column_config.NumberColumn(_("Year"), format="%d", step=1),
        "landed_catch": _("Landed catch"),
        "assumed": st.column_config.CheckboxColumn(_("Filled in"), default=False),
        "low": _("Low"),
        "high": _("High"),
    }
    way = draft.get("way", "keep" if own else "upload")
    with st.container():
        is_added = bool(own and way in ("upload", "paste")) and _choose_adding(draft)

    def finish(found: Catches) -> Catches:
        return joined(own, found, base) if own and base and is_added else found

    form = _Form("catches", _("Catch file"), tables.catch_template(), _catch_frame, grid, tables.catch_table, finish)
    return _read(draft, own, form, readings, fill)


def _choose_adding(draft: FormDraft) -> bool:
    ways = {"add": _("Add these years to the stock's history"), "replace": _("Replace its whole history")}
    return draft.choice("joining", _("What the table is for"), ways, "add", kind="radio", horizontal=True) == "add"


def surveys(draft: FormDraft, own: Surveys | None, readings: Readings) -> Surveys | None:
    grid = {
        "year": st.column_config.NumberColumn(_("Year"), format="%d", step=1),
        "estimate": _("Estimate"),
        "cv": _("Coefficient of variation (CV)"),
        "is_index": st.column_config.CheckboxColumn(_("Index"), default=False),
        "series": _("Index series"),
        "shares_error": st.column_config.CheckboxColumn(_("Shares the estimated error"), default=False),
        "minimum_count": _("Minimum count"),
    }
    form = _Form("surveys", _("Survey file"), tables.survey_template(), _survey_frame, grid, tables.survey_table)
    return _read(draft, own, form, readings, None)


def _catch_frame(read: Catches | None) -> pd.DataFrame:
    rows = [(year, catch, year in read.filled_years) for year, catch in read.landed.items()] if read else []
    kinds = {"year": float, "landed_catch": float, "assumed": bool}
    frame = pd.DataFrame(rows, columns=list(kinds)).astype(kinds)
    for at, end in enumerate(("low", "high")) if read and read.ranges else ():
        frame[end] = frame["year"].map({year: ends[at] for year, ends in read.ranges.items()})  # type: ignore[union-attr]
    return frame


def _survey_frame(read: Surveys | None) -> pd.DataFrame:
    kinds: dict[str, Any] = {"year": float, "estimate": float, "cv": float, "is_index": bool}
    rows = [[getattr(each, name) for name in (*kinds, "series")] for each in read.entries] if read else []
    # Several series must not become one by being edited.
    kinds |= {"series": "str"} if len({row[-1] for row in rows if row[-2]}) > 1 else {}
    frame = pd.DataFrame([row[: len(kinds)] for row in rows], columns=list(kinds)).astype(kinds)
    frame["cv"] = frame["cv"].where(frame["cv"] > 0)
    if read and any(each.shares_error for each in read.entries):
        frame["shares_error"] = [bool(each.shares_error) for each in read.entries]
    if read and read.minimum_counts:
        least = pd.DataFrame(read.minimum_counts, columns=["year", "minimum_count"], dtype=float)
        least = least.assign(**dict.fromkeys({"is_index", "shares_error"} & set(frame), False))
        frame = pd.concat([frame, least], ignore_index=True)
    return frame


class _Form(NamedTuple, Generic[Read]):
    kind: YearlyKind
    label: str
    template: Table
    frame: Callable[[Read | None], pd.DataFrame]
    grid: Mapping[str, object]
    table: Callable[[Read], Table]
    finish: Callable[[Read], Read] = lambda found: found


def _read(draft: FormDraft, own: Read | None, form: _Form[Read], readings: Readings, fill: Fill) -> Read | None:
    ways = {"keep": _("Keep the stock's")} if own else {}
    ways |= {"upload": _("Upload"), "paste": _("Paste"), "edit": _("Edit")}
    way, found = draft.get_choice("way", ways, next(iter(ways))), None

    def store(chosen: str) -> None:
        """Editing starts from the table that was last read, unless that is the one already being edited."""
        start = form.frame(found) if chosen == "edit" and found and way != "keep" else None
        if start is not None and draft.get("edited", "") != (read_from := fingerprint(start.to_csv())):
            uploads.keep_grid(draft, start)
            draft.put("edited", read_from)
        draft.put("way", chosen)

    widgets.choice(f"way-{draft.prefix}", form.label, way, store, ways, "segments", label_visibility="collapsed")
    try:
        found = own if way == "keep" else _brought(draft, way, own, form, readings, fill)
    except InputError as problem:
        elements.error(say(problem.message))
    if found:
        _show(found, form.table(found), has_sheet=way in ("upload", "paste"))
    return found


def _brought(
    draft: FormDraft, way: str, own: Read | None, form: _Form[Read], readings: Readings, fill: Fill
) -> Read | None:
    found: Any = None
    if way == "edit":
        if source := uploads.edit(draft, form.frame(own), form.grid, ("low", "high", "minimum_count")):
            reader = read_catches if form.kind == "catches" else read_surveys
            found = reader(source, ReadOptions(decimal_mark=".", fill=fill))
    else:
        label = form.label if way == "upload" else _("Cells copied from a spreadsheet, with their header")
        source = (uploads.upload if way == "upload" else uploads.paste)(draft, label)
        elements.download(form.template, f"template-{form.kind}", None, _("Download a template (CSV)"))
        if source:
            found, chosen = review.show(form.kind, draft, source, readings.earlier, fill)
            readings.shown |= chosen
    return form.finish(found) if found else None


def _show(read: Catches | Surveys, table: Table, has_sheet: bool) -> None:
    review.tell_notes(read)
    if has_sheet:
        with widgets.expander(_("The figures that the fit will use")):
            elements.table(table)
        return
    left, right = st.columns([2, 3], gap="medium")
    with left, st.container(height=380 if len(table.rows) > 9 else "content", border=True):
        elements.table(table)
    with right:
        review.draw(read)
