"""The two tables of a new stock: where each comes from, and exactly what was read."""

import csv
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st

from marmam_core.advice.pbr import MAX_ABUNDANCE
from marmam_core.advice.risk import MAX_CATCH
from marmam_core.messages import InputError
from marmam_core.production.hunt_files import hunt_columns
from marmam_core.production.hunts import Hunt, from_this_stock
from marmam_core.records.record import Value
from marmam_core.stocks import doubts
from marmam_core.tables.catches import Catches, read_catches
from marmam_core.tables.questions import ReadOptions
from marmam_core.tables.review import Fill, YearlyKind
from marmam_core.tables.source import Source
from marmam_core.tables.surveys import Surveys, read_surveys
from marmam_ui.dashboard import elements, form, uploads, widgets
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.dashboard.entered import Entered
from marmam_ui.dashboard.fields import Field, FormNote, FormRow, FormTable
from marmam_ui.dashboard.form import Form
from marmam_ui.dashboard.reading import review
from marmam_ui.i18n import _, say
from marmam_ui.production.dashboard import hunts
from marmam_ui.wording import tables


@dataclass
class Readings:
    """How the stock's earlier tables were read, and how the page's are."""

    earlier: Mapping[str, str]
    shown: dict[str, ReadOptions] = field(default_factory=dict)
    hunts: tuple[Hunt, ...] = ()


def bring(kind: YearlyKind, readings: Readings, fill: Fill = None) -> Any:
    """Draw the ways to bring one table, and return its Catches or Surveys once it can be read.

    With the catches come any hunts' shares, which are left in `readings.hunts`.
    """
    draft, is_catches = Draft(f"{kind}-new/"), kind == "catches"
    label, found = _("Catch file") if is_catches else _("Survey file"), None
    ways = {"upload": _("Upload"), "paste": _("Paste"), "edit": _("Type")}
    way = chosen if (chosen := draft.get("way", "")) in ways else "upload"

    def store(new: str) -> None:
        """Typing starts from the table that was last read, unless one has been typed already."""
        if new == "edit" and found and not draft.file("grid"):
            _keep_typed(draft, _rows(found))
        draft.put({"way": new})

    widgets.choice(f"way-{draft.prefix}", label, way, store, ways, "segments", label_visibility="collapsed")
    try:
        if way == "edit":
            form.show(partial(_typing, kind, draft))
            if typed := draft.file("grid"):
                read = read_catches if is_catches else read_surveys
                found = read(Source(_("Typed table"), typed.content), ReadOptions(decimal_mark=".", fill=fill))
        else:
            hint = _("Cells copied from a spreadsheet, with their header")
            source = uploads.upload(draft, label) if way == "upload" else uploads.paste(draft, label, hint)
            template = tables.catch_template() if is_catches else tables.survey_template()
            elements.download(template, f"template-{kind}", None, _("Download a template (CSV)"))
            shares = hunts.of_new_stock(source) if is_catches else ()
            if source and shares is not None:
                readings.hunts += shares
                columns = partial(hunt_columns, source, shares)
                found, answers = review.show(kind, draft, source, readings.earlier, fill, completed=columns)
                readings.shown |= answers
    except InputError as problem:
        elements.error(say(problem.message))
    with st.container():
        if found:
            _show(found, has_sheet=way != "edit", shares=readings.hunts)
    return found


def _show(read: Catches | Surveys, has_sheet: bool, shares: Sequence[Hunt]) -> None:
    if shares and isinstance(read, Catches):
        read = from_this_stock(read, shares)[0]
    review.tell_notes(read)
    if isinstance(read, Catches):
        reported = {year: catch for year, catch in read.landed.items() if year not in read.filled_years}
        elements.warning(" ".join(map(say, doubts.of_catches(reported, reported)[: review.MOST_NOTES])))
    if not has_sheet:
        review.draw(read)
    with widgets.expander(_("The figures that the fit will use")):
        elements.note(
            _("These count only the animals from this stock.") if shares and isinstance(read, Catches) else ""
        )
        elements.table(tables.catch_table(read) if isinstance(read, Catches) else tables.survey_table(read))


def _columns(kind: YearlyKind) -> list[Field]:
    """Their names are headings that the reader knows, because a typed table is read like any file."""
    year = Field("year", _("Year"), "year", width=4)
    if kind == "catches":
        labels = {"landed_catch": _("Landed catch"), "low": _("Low"), "high": _("High")}
        counts = [Field(name, label, "count", low=0, high=MAX_CATCH) for name, label in labels.items()]
        return [year, *counts, Field("assumed", _("Filled in"), "tick", False)]
    return [
        year,
        Field("estimate", _("Estimate"), "count", low=0, high=MAX_ABUNDANCE),
        Field("cv", _("CV"), "number", low=0, high=MAX_ABUNDANCE, width=5),
        Field("is_index", _("Index"), "tick", False),
        Field("series", _("Index series"), "text", "", width=7),
        Field("shares_error", _("Shared error"), "tick", False),
        Field("minimum_count", _("Minimum count"), "count", low=0, high=MAX_ABUNDANCE),
    ]


def _typing(kind: YearlyKind, draft: Draft) -> Form:
    def cell(column: Field, text: str) -> Value:
        if column.kind in ("tick", "text"):
            return text == "True" if column.kind == "tick" else text
        if not text:
            return None
        return int(float(text)) if column.kind == "year" else float(text)

    def save(entered: Entered) -> str:
        _keep_typed(draft, [row.cells for row in entered.rows[kind]])
        return _("Saved.")

    kept, columns = draft.file("grid"), _columns(kind)
    lines = csv.DictReader(io.StringIO(kept.content.decode())) if kept else ()
    rows = [FormRow({each.name: cell(each, line.get(each.name, "")) for each in columns}) for line in lines]
    title = _("Landed catches") if kind == "catches" else _("Surveys")
    table = FormTable(kind, title, columns, rows, _("Add a year"))
    return Form(f"new/{kind}", title, [table, FormNote(_("Messages count the header as row 1."))], save)


def _keep_typed(draft: Draft, rows: Sequence[Mapping[str, Value]]) -> None:
    """Keep the table as a CSV, without the columns that hold nothing."""
    filled = [
        {name: value for name, value in row.items() if value not in (None, "") and value is not False} for row in rows
    ]
    names = list(dict.fromkeys(["year", *(name for row in filled for name in row)]))
    writer = csv.DictWriter(text := io.StringIO(), names, extrasaction="ignore")
    writer.writeheader()
    writer.writerows(row for row, own in zip(rows, filled, strict=True) if own)
    draft.attach("grid", Source("", text.getvalue().encode()) if any(filled) else None)


def _rows(read: Catches | Surveys) -> list[dict[str, Value]]:
    if isinstance(read, Catches):
        years: list[dict[str, Value]] = []
        for year, catch in read.landed.items():
            low, high = read.ranges.get(year, (None, None))
            is_assumed = year in read.filled_years
            years.append({"year": year, "landed_catch": catch, "assumed": is_assumed, "low": low, "high": high})
        return years
    rows: list[dict[str, Value]] = [
        {"year": each.year, "estimate": each.estimate, "cv": each.cv or None, "is_index": each.is_index}
        | {"series": each.series, "shares_error": bool(each.shares_error)}
        for each in read.entries
    ]
    return rows + [{"year": year, "minimum_count": count} for year, count in read.minimum_counts]
