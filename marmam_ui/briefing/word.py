"""A paper as a Word file that a translator can work in: real headings, lists and tables, and no text boxes."""

import io
from collections.abc import Sequence
from typing import Any

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_COLOR_INDEX
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Inches, Length, Pt, RGBColor

from marmam_ui.briefing.content import (
    Alert,
    Blank,
    Block,
    Bullets,
    Command,
    Doubts,
    Figures,
    Headline,
    Lead,
    Note,
    Pair,
    Paper,
    Picture,
    Quote,
    Section,
    Ticks,
    filled,
)
from marmam_ui.briefing.pictures import FULL_WIDTH, png, printable
from marmam_ui.i18n import _
from marmam_ui.i18n.translation import locale
from marmam_ui.wording.blocks import Table

MARGIN, TEXT_WIDTH = Inches(1), Inches(6.5)
# Our own paragraph styles: the size in points, whether bold, and the colour.
STYLES = {
    "Key figure": (16, True, "0B6AA2"),
    "Key sentence": (11, True, "000000"),
    "Warning": (11, True, "A33B00"),
    "Note": (9, False, "4A4E5A"),
    "Command": (8, False, "000000"),
    "To be written": (11, False, "000000"),
    "Table text": (9, False, "000000"),
}


def write(paper: Paper) -> bytes:
    """Return a paper as the bytes of a .docx file, in the current language."""
    document = docx.Document()
    _set_up(document, paper)
    _paragraph(document, paper.title, "Title")
    _paragraph(document, paper.subtitle, "Subtitle")
    _sections(document, [*paper.front, *paper.body], "Heading 1")
    if paper.appendix:
        _paragraph(document, _("Appendix"), "Heading 1").paragraph_format.page_break_before = True
        _sections(document, paper.appendix, "Heading 2")
    document.save(content := io.BytesIO())
    return content.getvalue()


def _set_up(document: Document, paper: Paper) -> None:
    tongue, about, page = str(locale()).replace("_", "-"), document.core_properties, document.sections[0]
    about.title, about.author, about.comments, about.language = printable(paper.title)[:255], "marmam", "", tongue
    for default in document.styles.element.iter(qn("w:lang")):  # the spelling checker goes by it
        default.set(qn("w:val"), tongue)
    for name, (size, is_bold, colour) in STYLES.items():
        style: Any = document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        style.base_style = document.styles["Normal"]
        style.font.size, style.font.bold, style.font.color.rgb = Pt(size), is_bold, RGBColor.from_string(colour)
    styles: Any = document.styles
    styles["Normal"].font.name, styles["Command"].font.name = "Arial", "Courier New"
    for name in ("Command", "Table text"):
        styles[name].paragraph_format.space_after = Pt(1)
    styles["Quote"].font.italic = False  # slanted syllabics are hard to read
    page.left_margin = page.right_margin = MARGIN
    footer = page.footer.paragraphs[0]
    footer.text, footer.style = printable(paper.footer), styles["Note"]


def _sections(document: Document, sections: Sequence[Section], heading: str) -> None:
    for section in filled(sections):
        if section.title:
            _paragraph(document, section.title, heading)
        for block in section.blocks:
            _block(document, block)


def _block(document: Document, block: Block) -> None:
    match block:
        case str(text):
            _paragraph(document, text)
        case Note(text) | Alert(text) | Headline(text):
            _paragraph(document, text, {Note: "Note", Alert: "Warning", Headline: "Key sentence"}[type(block)])
        case Lead(figure, sentences):
            _paragraph(document, figure.label, "Key sentence").paragraph_format.keep_with_next = True
            _paragraph(document, f"{figure.value} {figure.detail}", "Key figure")
            _paragraph(document, " ".join(filter(None, sentences)))
        case Doubts(items):
            _paragraph(document, _("What is in doubt"), "Heading 2")
            _block(document, Bullets(items))
        case Bullets(items) | Command(items):
            for item in filter(None, items):
                _paragraph(document, item, "List Bullet" if isinstance(block, Bullets) else "Command")
        case Quote(text, given_by):
            _paragraph(document, text, "Quote").paragraph_format.keep_with_next = True
            _paragraph(document, given_by, "Note")
        case Ticks(items):
            _to_be_written(document, "    ".join(f"☐ {item}" for item in items))
        case Blank(prompt):
            _to_be_written(document, "[" + _("For the board to write: {what}", what=prompt) + "]")
        case Figures(figures):
            rows = [[each.label, each.value, each.detail] for each in figures]
            _table(document, Table([_("Quantity"), _("Value"), _("Note")], rows, text_columns=(2,)))
        case Table():
            _table(document, block)
        case Pair(left, right):
            _block(document, left)
            _block(document, right)
        case Picture():
            _picture(document, block)


def _paragraph(place: Any, text: str, style: str | None = None) -> Any:
    return place.add_paragraph(printable(text), style)


def _to_be_written(document: Document, text: str) -> None:
    _paragraph(document, text, "To be written").runs[0].font.highlight_color = WD_COLOR_INDEX.YELLOW


def _table(document: Document, content: Table) -> None:
    table = document.add_table(0, len(content.header), "Light List Accent 1")
    for values in (content.header, *content.rows):
        for column, (cell, value) in enumerate(zip(table.add_row().cells, values, strict=True)):
            paragraph = cell.paragraphs[0]
            paragraph.text, paragraph.style = printable(str(value)), "Table text"
            if column and column not in content.text_columns:
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
            if values is content.header:
                paragraph.paragraph_format.keep_with_next = True
                for run in paragraph.runs:
                    run.bold, run.font.color.rgb = True, RGBColor(255, 255, 255)
    for column, width in zip(table.columns, _widths(content), strict=True):
        column.width = width
        for cell in column.cells:  # Word goes by these, and LibreOffice by the column's
            cell.width = width
    # python-docx has no call for a header row, which screen readers announce and each page repeats.
    table.rows[0]._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))
    _paragraph(document, "", "Table text")


def _widths(content: Table) -> list[Length]:
    """Return each column's share of the page: room for its longest word, and more where its cells run long."""
    wanted = [
        max(len(word) for cell in column for word in f"{cell} .".split())
        + 4
        + max(len(str(cell)) for cell in column) / 5
        for column in zip(content.header, *content.rows, strict=True)
    ]
    return [Length(round(TEXT_WIDTH * each / sum(wanted))) for each in wanted]


def _picture(document: Document, picture: Picture) -> None:
    """Add a chart as an image. A translator cannot edit an image, so its caption is text."""
    words = printable(picture.caption or picture.chart.description)
    paragraph = document.add_paragraph()
    paragraph.paragraph_format.keep_with_next = True
    shape = paragraph.add_run().add_picture(io.BytesIO(png(picture, FULL_WIDTH)), TEXT_WIDTH)
    shape._inline.docPr.set("descr", words)  # python-docx has no call for alt text
    _paragraph(document, words, "Caption")
