"""The buttons that give a page's current choices as a PDF briefing, and as a page to take home."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

import streamlit as st

from marmam_core.messages import InputError
from marmam_core.results.models import advise
from marmam_core.results.result import Result
from marmam_core.seasons import today
from marmam_ui.briefing import document, take_home
from marmam_ui.briefing.content import Writer
from marmam_ui.dashboard import elements, record_bar, widgets, work
from marmam_ui.dashboard.saved_files import file_stem
from marmam_ui.i18n import _, language
from marmam_ui.wording.assessment import stock_title
from marmam_ui.wording.record import contents

R = TypeVar("R", bound=Result[Any, Any])


def button(writer: Writer[R], result: R, kept: R | None = None) -> None:
    """`writer` is the model's `briefing/writer.py`. The copy is of the result `kept`, if that is another."""
    shown, stem = work.shown(), file_stem(result.fit)
    try:
        result, kept = (
            advise(each.fit, replace(each.request, asks_for_catch=True)) for each in (result, kept or result)
        )
    except InputError as problem:  # such as an objective whose target year has passed
        elements.warning(_("There is no briefing until this is mended: {problem}", problem=problem.message))
        return

    def pdf() -> bytes:
        return document.write(writer.case(result), warnings=record_bar.warnings(shown)).pdf.content

    def page() -> bytes:
        return take_home.write(
            stock_title(result.fit.stock),
            lambda: (writer.take_home(kept or result), _source(shown), record_bar.warnings(shown)),
        )

    def offer(label: str, make: Callable[[], bytes], name: str, mime: str, key: str, icon: str) -> None:
        widgets.download(label, make, name, mime, key, icon=f":material/{icon}:")

    with st.container(horizontal=True, width="content"):
        name = f"{stem}-briefing-{language()}.pdf"
        offer(_("Download a briefing (PDF)"), pdf, name, "application/pdf", "briefing", "picture_as_pdf")
        offer(_("Download an interactive copy"), page, f"{stem}-{today()}.html", "text/html", "take-home", "smartphone")


def _source(shown: work.Shown) -> str:
    if shown.is_from_link:
        return _("From a link with {contents}.", contents=contents(shown.record))
    if shown.revision:
        return _(
            "From revision {id} of the record, with {contents}.", id=shown.revision.id, contents=contents(shown.record)
        )
    return _("Recomputed from the published assessment, with no revision.")
