"""Saving a fit to the viewer's own computer, opening one, and exporting its draws."""

import re
from functools import partial

import streamlit as st

from marmam_core import saving
from marmam_core.messages import InputError
from marmam_core.stocks.assessment import Assessment
from marmam_core.stocks.export import draws_csv, draws_netcdf
from marmam_ui.dashboard import elements, session
from marmam_ui.i18n import _, say


def file_stem(assessment: Assessment) -> str:
    words = re.findall(r"\w+", f"{assessment.stock.info.name} {assessment.stock.variant or ''}".lower())
    return "-".join(words)[:80] or "stock"


def save_button(assessment: Assessment) -> None:
    name = file_stem(assessment) + saving.SUFFIX
    options = {"on_click": "ignore", "icon": ":material/save:", "type": "primary", "key": "save"}
    st.download_button(_("Save"), lambda: saving.to_bytes(assessment), name, "application/octet-stream", **options)  # type: ignore[arg-type]


def export_buttons(assessment: Assessment) -> None:
    formats = {".csv": (_("Draws for R (CSV)"), draws_csv), ".nc": (_("Draws for ArviZ (NetCDF)"), draws_netcdf)}
    # A CSV of draws has no room for a warning, so its name carries it.
    failed = "-failed-checks" if assessment.diagnostics and not assessment.diagnostics.reliable else ""
    with st.container(horizontal=True):
        for suffix, (label, write) in formats.items():
            name = f"{file_stem(assessment)}-draws{failed}{suffix}"
            st.download_button(label, partial(write, assessment), name, on_click="ignore", icon=":material/download:")


def open_box() -> None:
    def take_in() -> None:
        st.session_state.pop("opened", None)
        if file := st.session_state["saved-file"]:
            try:
                opened = saving.from_bytes(file.getvalue(), file.name)
                session.adopt(opened)
                st.session_state["opened"] = opened.stock.info.name
            except InputError as problem:
                st.session_state["opened"] = problem

    st.file_uploader(_("A saved .marmam file"), key="saved-file", on_change=take_in)
    outcome = st.session_state.get("opened") if st.session_state["saved-file"] else None
    if isinstance(outcome, InputError):
        elements.error(say(outcome.message))
    elif outcome:
        elements.success(_("Opened: {stock}. Every page now uses it, for you only.", stock=_(outcome)))
