"""Getting a table from the viewer: uploaded, pasted or typed."""

import io
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from marmam_core.tables.source import Source
from marmam_ui.dashboard import elements, widgets
from marmam_ui.dashboard.drafts import FormDraft
from marmam_ui.i18n import _

MAX_PASTED_CHARACTERS = 1_000_000


def upload(draft: FormDraft, label: str) -> Source | None:
    keep = partial(draft.attach, "file")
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


def edit(
    draft: FormDraft, start: pd.DataFrame, columns: Mapping[str, Any], numeric: Sequence[str] = ()
) -> Source | None:
    """A grid that starts from `start`. Its content goes through the same reader as a file's. `numeric` names columns that it may lack."""
    kept = draft.file("grid")
    kinds = defaultdict(lambda: "str", dict.fromkeys(numeric, float) | start.dtypes.to_dict())
    table = pd.read_csv(io.BytesIO(kept.content), dtype=kinds, float_precision="round_trip") if kept else start
    widgets.grid(f"grid-{draft.prefix}", _("The table, for editing"), table, partial(keep_grid, draft), columns)
    elements.note(_("Type in the empty last row to add a year. Messages count the header as row 1."))
    return Source(_("Edited table"), table.to_csv(index=False).encode()) if table["year"].notna().any() else None


def keep_grid(draft: FormDraft, table: pd.DataFrame) -> None:
    draft.attach("grid", Source("", table.to_csv(index=False).encode()))
