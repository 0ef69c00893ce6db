"""Getting a table from the viewer, and asking what its file leaves open."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from marmam_core.tables.grid import Source
from marmam_core.tables.layout import Layout, ReadOptions
from marmam_core.tables.yearly import areas_of
from marmam_ui.dashboard import elements
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.i18n import _

MAX_PASTED_CHARACTERS = 1_000_000
AUTOMATIC = ""


def upload(draft: Draft, label: str) -> Source | None:
    """The file stays in the draft, because Streamlit empties an upload box when the viewer leaves its page."""
    key = f"upload-{draft.name}"

    def keep() -> None:
        file = st.session_state[key]
        forget_choices(draft)
        draft.values["file"] = Source(file.name, file.getvalue()) if file else None

    st.file_uploader(label, key=key, on_change=keep)
    source: Source | None = draft.values.get("file")
    if source and not st.session_state[key]:
        elements.note(_("Using the file that you gave earlier: {file}.", file=source.name))
    return source


def paste(draft: Draft, label: str) -> Source | None:
    text = draft.field(st.text_area, "pasted", label, "", height=180, max_chars=MAX_PASTED_CHARACTERS)
    return Source(_("Pasted text"), text.encode()) if text.strip() else None


def edit(draft: Draft, start: pd.DataFrame, columns: Mapping[str, Any]) -> Source | None:
    """A grid that starts from `start`. Its content goes through the same reader as a file's."""
    key = f"grid-{draft.name}"
    if key not in st.session_state:
        draft.values["grid_start"] = draft.values.get("grid", start)
    edited = st.data_editor(
        draft.values["grid_start"],
        key=key,
        column_config=columns,
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        alt=_("The table, for editing"),
    )
    elements.note(_("Type in the empty last row to add a year. Messages count the header as row 1."))
    draft.values["grid"] = edited.reset_index(drop=True)
    return Source(_("Edited table"), edited.to_csv(index=False).encode()) if edited["year"].notna().any() else None


def file_options(draft: Draft, source: Source) -> ReadOptions:
    """The sheet and the decimal mark."""
    sheets = {grid.sheet: grid.sheet for grid in source.grids() if grid.sheet}
    marks = {".": _("Point (1,234.5)"), ",": _("Comma (1 234,5)")}
    with st.container(horizontal=True):
        sheet = _optional(draft, "sheet", _("Sheet"), sheets) if len(sheets) > 1 else None
        return ReadOptions(sheet, decimal_mark=_optional(draft, "decimal", _("Decimal mark"), marks))  # type: ignore[arg-type]


def column_options(draft: Draft, layout: Layout, labels: Mapping[str, str]) -> ReadOptions:
    """A box for each role, and one for the areas if the table has several."""
    titles = list(dict.fromkeys(layout.title(column) for column in range(len(layout.header))))
    areas = [name for names in areas_of(layout, list(layout.rows)) if len(names) > 1 for name in names if name]
    with st.container(horizontal=True):
        chosen = {role: _several(draft, role, label, titles) for role, label in labels.items()}
        kept = _several(draft, "areas", _("Areas to keep"), list(dict.fromkeys(areas))) if areas else []
    return replace(layout.options, columns={role: names for role, names in chosen.items() if names}, areas=kept)


def forget_choices(draft: Draft) -> None:
    for name in [name for name in draft.values if name.startswith("choice-")]:
        del draft.values[name]


def _optional(draft: Draft, name: str, label: str, options: Mapping[str, str]) -> str | None:
    labels = {AUTOMATIC: _("Automatic"), **options}
    if draft.values.get(f"choice-{name}") not in labels:
        draft.values.pop(f"choice-{name}", None)
    extras = {"options": list(labels), "format_func": labels.get, "width": 220, "filter_mode": None}
    return draft.field(st.selectbox, f"choice-{name}", label, AUTOMATIC, **extras) or None


def _several(draft: Draft, name: str, label: str, options: list[str]) -> list[str]:
    kept = draft.values[f"choice-{name}"] = [each for each in draft.values.get(f"choice-{name}", []) if each in options]
    draft.field(
        st.multiselect,
        f"choice-{name}",
        label,
        [],
        options=options,
        placeholder=_("Automatic"),
        width=220,
        select_all=False,
    )
    return kept
