"""Saving a record to the viewer's own computer, opening one, and exporting a fit's draws."""

import re
from functools import partial

import streamlit as st

from marmam_core import saving
from marmam_core.records import archive
from marmam_core.records.library import is_kept
from marmam_core.stocks.assessment import Assessment
from marmam_core.stocks.export import draws_csv, draws_netcdf
from marmam_core.tables.source import Source
from marmam_ui.dashboard import links, open_record, tab, view, widgets
from marmam_ui.i18n import _

BINARY = "application/octet-stream"


def file_stem(assessment: Assessment) -> str:
    """Return the start of a download's name: the stock's name and variant, in lower case with hyphens."""
    words = re.findall(r"\w+", f"{assessment.stock.info.name} {assessment.stock.variant or ''}".lower())
    return "-".join(words)[:80] or "stock"


def save_button(shown: open_record.Shown) -> None:
    """Draw the button that downloads the record as a .marmam file. It stands out if the server keeps no copy."""
    is_only_copy = shown.revision and not is_kept(shown.revision.id)
    widgets.download(
        _("Download the record"),
        partial(archive.to_bytes, tab.library(), open_record.stamped(shown.record), shown.variant),
        file_stem(shown.fit) + saving.SUFFIX,
        BINARY,
        "record",
        icon=":material/download:",
        type="primary" if is_only_copy else "tertiary",
    )


def export_buttons(assessment: Assessment) -> None:
    """Draw the buttons that download a fit's draws, as CSV for R and as NetCDF for ArviZ."""
    formats = {".csv": (_("Draws for R (CSV)"), draws_csv), ".nc": (_("Draws for ArviZ (NetCDF)"), draws_netcdf)}
    # A CSV of draws has no room for a warning, so its name carries it.
    failed = "-failed-checks" if assessment.diagnostics and not assessment.diagnostics.reliable else ""
    with st.container(horizontal=True):
        for suffix, (label, write) in formats.items():
            name = f"{file_stem(assessment)}-draws{failed}{suffix}"
            widgets.download(
                label, partial(write, assessment), name, BINARY, f"draws{suffix}", icon=":material/download:"
            )


def open_box() -> None:
    """Draw the box for a saved .marmam file, whose record then becomes the one on show."""

    def take_in(source: Source) -> None:
        opened = archive.from_bytes(source.content, source.name)
        open_record.keep(opened.record, None, opened.files)
        links.forget_trials(opened.record)
        view.keep("variant", opened.variant)
        tab.tell("success", _("Opened: {stock}. Every page now uses it.", stock=_(opened.record.name)))

    widgets.upload("saved-file", _("A saved .marmam file"), take_in)
