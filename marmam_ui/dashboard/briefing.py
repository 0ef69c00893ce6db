"""The buttons that give a page's result as each of the papers, and the drawing of a paper's blocks on a page."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from marmam_core.messages import InputError
from marmam_core.results.models import advise
from marmam_core.results.result import Result
from marmam_core.seasons import today
from marmam_ui.briefing import papers, pdf, take_home, web, word
from marmam_ui.briefing.content import Answer, Block, Picture, RecordOrigin, Section, filled
from marmam_ui.dashboard import elements, interface, listings, open_record, record_bar, widgets
from marmam_ui.dashboard.saved_files import file_stem
from marmam_ui.i18n import _, language
from marmam_ui.wording import record as wording

PDF, WORD = "application/pdf", "application/vnd.openxmlformats-officedocument.wordprocessingml.document"


def buttons(result: Result[Any, Any]) -> None:
    """Draw a download button for each paper on this result, or a warning if no briefing can be made."""
    shown, writer = open_record.shown(), interface.writer_of(result.fit.stock.info.model)
    try:
        result = advise(result.fit, replace(result.request, asks_for_catch=True))
    except InputError as problem:  # such as an objective whose target year has passed
        elements.warning(_("There is no briefing until this is mended: {problem}", problem=problem.message))
        return

    def answer() -> Answer:
        return papers.answer_from(writer, result, source(shown))

    def members() -> bytes:
        return pdf.typeset(papers.members_sheet(answer(), source(shown))).content

    def briefing() -> bytes:
        return pdf.typeset(papers.briefing(answer(), writer.case(result), source(shown))).content

    def submission() -> bytes:
        return word.write(papers.submission(answer(), writer.case(result), source(shown)))

    def page() -> bytes:
        return take_home.write(writer, result, lambda: source(shown))

    def offer(label: str, make: Callable[[], bytes], ending: str, mime: str, key: str, icon: str) -> None:
        widgets.download(label, make, f"{file_stem(result.fit)}-{ending}", mime, key, icon=f":material/{icon}:")

    with st.container(horizontal=True, width="content", gap="xsmall"):
        offer(_("Members' sheet"), members, f"members-{language()}.pdf", PDF, "members", "draft")
        offer(_("Briefing (PDF)"), briefing, f"briefing-{language()}.pdf", PDF, "briefing", "picture_as_pdf")
        offer(_("Submission (Word)"), submission, f"submission-{language()}.docx", WORD, "submission", "edit_document")
        offer(_("Copy for phones"), page, f"{today()}.html", "text/html", "take-home", "smartphone")


def source(shown: open_record.Shown) -> RecordOrigin:
    """Return whose record is on show. Whatever the address lays over the board's is no longer the board's."""
    board, sentence = listings.board().get(shown.record.stock_id), wording.from_visitor()
    if not shown.is_from_link and shown.revision is None:
        sentence = wording.from_published(shown.record.stock_id)
    elif not shown.is_from_link and board and board.revision.id == shown.revision_id:
        sentence = wording.from_board(record_bar.day(board.since))
    revision = None if shown.is_from_link else shown.revision_id
    return RecordOrigin(
        sentence,
        record_bar.warnings(shown),
        revision,
        book=shown.record.book,
        board=listings.boards_book(shown.record.stock_id),
    )


def draw(blocks: Sequence[Block], name: str = "") -> None:
    """Draw a paper's blocks. `name` tells the page's pictures apart."""
    for block in blocks:
        if isinstance(block, Picture):
            elements.picture(block.chart, name)
            elements.note(block.caption or block.chart.description)
        else:
            elements.markup(web.blocks([block]))


def draw_sections(sections: Sequence[Section]) -> None:
    """Draw the sections that have something to say, each under its heading."""
    for section in filled(sections):
        elements.heading(section.title)
        draw(section.blocks, section.title)
