"""Getting a table from the viewer, and asking what its file leaves open."""

import io
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from marmam_core.tables.grid import Source
from marmam_core.tables.layout import Layout, ReadOptions
from marmam_core.tables.yearly import areas_of
from marmam_ui.dashboard import elements, widgets
from marmam_ui.dashboard.drafts import FormDraft
from marmam_ui.i18n import _

MAX_PASTED_CHARACTERS = 1_000_000
AUTOMATIC = ""


def upload(draft: FormDraft, label: str) -> Source | None:
    def keep(source: Source | None) -> None:
        draft.part("choice").discard()
        draft.attach("file", source)

    widgets.upload(f"upload-{draft.prefix}", label, keep)
    if source := draft.file("file"):
        with st.container(horizontal=True, vertical_alignment="center"):
            elements.text(_("File in use: {file}", file=source.name))
            widgets.button(_("Remove"), f"remove-{draft.prefix}", partial(keep, None), type="tertiary")
    return source


def paste(draft: FormDraft, label: str) -> Source | None:
    kept = draft.file("pasted")
    text = kept.content.decode() if kept else ""

    def keep(typed: str) -> None:
        draft.attach("pasted", Source("", typed.encode()) if typed else None)

    widgets.text(f"pasted-{draft.prefix}", label, text, keep, height=180, max_chars=MAX_PASTED_CHARACTERS)
    return Source(_("Pasted text"), text.encode()) if text.strip() else None


def edit(draft: FormDraft, start: pd.DataFrame, columns: Mapping[str, Any]) -> Source | None:
    """A grid that starts from `start`. Its content goes through the same reader as a file's."""
    kept = draft.file("grid")
    table = (
        pd.read_csv(io.BytesIO(kept.content), dtype=start.dtypes.to_dict(), float_precision="round_trip")
        if kept
        else start
    )
    widgets.grid(f"grid-{draft.prefix}", _("The table, for editing"), table, partial(keep_grid, draft), columns)
    elements.note(_("Type in the empty last row to add a year. Messages count the header as row 1."))
    return Source(_("Edited table"), table.to_csv(index=False).encode()) if table["year"].notna().any() else None


def keep_grid(draft: FormDraft, table: pd.DataFrame) -> None:
    draft.attach("grid", Source("", table.to_csv(index=False).encode()))


def file_options(draft: FormDraft, source: Source) -> ReadOptions:
    """The sheet and the decimal mark."""
    sheets = {grid.sheet: grid.sheet for grid in source.grids() if grid.sheet}
    marks = {".": _("Point (1,234.5)"), ",": _("Comma (1 234,5)")}

    def optional(name: str, label: str, options: Mapping[str, str]) -> Any:
        labels = {AUTOMATIC: _("Automatic"), **options}
        return draft.part("choice").choice(name, label, labels, AUTOMATIC, width=220) or None

    with st.container(horizontal=True):
        sheet = optional("sheet", _("Sheet"), sheets) if len(sheets) > 1 else None
        return ReadOptions(sheet, decimal_mark=optional("decimal", _("Decimal mark"), marks))


def column_options(draft: FormDraft, layout: Layout, labels: Mapping[str, str]) -> ReadOptions:
    """A box for each role, and one for the areas if the table has several."""
    titles = list(dict.fromkeys(layout.title(column) for column in range(len(layout.header))))
    areas = [name for names in areas_of(layout, list(layout.rows)) if len(names) > 1 for name in names if name]
    several = partial(draft.part("choice").several, placeholder=_("Automatic"), width=220)
    with st.container(horizontal=True):
        chosen = {role: several(role, label, titles) for role, label in labels.items()}
        kept = several("areas", _("Areas to keep"), list(dict.fromkeys(areas))) if areas else []
    return replace(layout.options, columns={role: names for role, names in chosen.items() if names}, areas=kept)
