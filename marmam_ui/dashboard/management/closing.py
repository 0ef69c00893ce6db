"""Closing a season, and its report."""

from functools import partial
from typing import Any

import streamlit as st

from marmam_core.messages import InputError, Message
from marmam_core.records import closing
from marmam_core.results.hunted import HuntedResult
from marmam_core.seasons import coming_season
from marmam_ui.briefing import pdf, word
from marmam_ui.briefing.content import Paper
from marmam_ui.briefing.year_report import year_report
from marmam_ui.dashboard import briefing, form, inputs, interface, open_record, tab, widgets
from marmam_ui.dashboard.entered import Entered
from marmam_ui.dashboard.fields import FormNote
from marmam_ui.dashboard.form import Form
from marmam_ui.dashboard.saved_files import file_stem
from marmam_ui.i18n import _, language


def show(result: HuntedResult[Any, Any], year: int) -> None:
    """Draw the form that closes or reopens a season, and the buttons for that year's report."""
    shown = open_record.shown()

    def paper() -> Paper:
        return year_report(interface.writer_of(shown.record.model), result, shown.record, year, briefing.source(shown))

    form.show(partial(_form, year))
    name = f"{file_stem(result.fit)}-report-{year}-{language()}"
    with st.container(horizontal=True):
        label, icon = _("The year's report (PDF)"), ":material/picture_as_pdf:"
        widgets.download(label, lambda: pdf.typeset(paper()).content, f"{name}.pdf", briefing.PDF, "report", icon=icon)
        label, icon = _("The year's report (Word)"), ":material/edit_document:"
        widgets.download(label, lambda: word.write(paper()), f"{name}.docx", briefing.WORD, "report-word", icon=icon)


def _form(year: int) -> Form:
    stock, record = inputs.start(), open_record.shown().record

    def save(entered: Entered) -> None:
        if entered.action == "reopen":
            entered.confirm(
                [
                    Message(
                        "The catch of {year} would be assumed again, until you close the season. Only its logged landings would be kept.",
                        year=year,
                    )
                ]
            )
            open_record.edit(lambda kept: closing.reopened(stock, kept, year))
            return
        landed = sum(each.landed for each in closing.ledger_of(stock, record) if each.season == year)
        if year not in closing.closed_catches(stock, closing.closed(stock, record, year)):
            raise InputError("No holder of tags hunts the part of the stock that is modelled.")
        question = [Message("{landed} would count as the whole catch of {year}.", landed=float(landed), year=year)]
        question += [Message("{year} is not over.", year=year)] if year >= coming_season() else []
        entered.ask(question, {"yes": _("That is right: close it")})
        open_record.edit(lambda kept: closing.closed(stock, kept, year))
        tab.tell("success", _("The season of {year} is closed.", year=year), is_toasted=True)

    note = _("Closing makes the landings the year's catch, which the advice then uses, and hands on any unused tags.")
    actions = {"close": _("Close the season")}
    if year in closing.closed_catches(stock, record):
        note, actions = _("The season of {year} is closed.", year=year), {"reopen": _("Reopen the season")}
    return Form(inputs.key(f"close-{year}"), _("Close the season"), [FormNote(note)], save, actions)
