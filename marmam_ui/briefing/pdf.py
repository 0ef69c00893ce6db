"""Typesetting, with no browser, network or system font. Text reaches Typst as JSON, so it is never read as markup."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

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
from marmam_ui.briefing.pictures import FULL_WIDTH, printable, svg
from marmam_ui.i18n import _, language
from marmam_ui.wording.blocks import Table

TEMPLATE = Path(__file__).with_name("paper.typ")
FONTS = Path(__file__).with_name("fonts")
# A picture is drawn narrower for large type, so that its words grow with the rest when it fills the page's width.
USUAL_SIZE = 11


@dataclass(frozen=True)
class Pdf:
    """A typeset paper: the file's bytes, and its number of pages."""

    content: bytes
    pages: int


def typeset(paper: Paper) -> Pdf:
    """Return the paper at the first text size at which its front fits one page. Nothing is cut if none does."""
    import typst

    width = FULL_WIDTH * USUAL_SIZE / paper.text_sizes[0]
    data: dict[str, Any] = {name: _sections(getattr(paper, name), width) for name in ("front", "body", "appendix")}
    data |= {name: getattr(paper, name) for name in ("title", "subtitle", "footer")}
    text = json.dumps(printable(data | {"language": language(), "appendix_title": _("Appendix")}))

    def laid_out(size: float, turns_page: bool) -> tuple[typst.Compiler, list[int]]:
        inputs = {"paper": text, "size": str(size), "turn": "yes" if turns_page else "no"}
        compiler = typst.Compiler(TEMPLATE, font_paths=[FONTS], ignore_system_fonts=True, sys_inputs=inputs)
        return compiler, json.loads(compiler.query("<page>", field="value"))

    for size in paper.text_sizes:
        compiler, (front, first_section, pages) = laid_out(size, turns_page=True)
        if front == 1:
            break
    if first_section > 1:
        compiler, (*_ends, pages) = laid_out(size, turns_page=False)
    content = compiler.compile(format="pdf")
    assert isinstance(content, bytes)
    return Pdf(content, pages)


def _sections(sections: Sequence[Section], width: float) -> list[dict[str, Any]]:
    return [
        {"title": each.title, "blocks": [_block(block, width) for block in each.blocks]} for each in filled(sections)
    ]


def _block(block: Block, width: float) -> dict[str, Any]:
    match block:
        case str():
            return {"kind": "paragraph", "text": block}
        case Note(text):
            return {"kind": "note", "text": text}
        case Alert(text):
            return {"kind": "alert", "text": text}
        case Headline(text):
            return {"kind": "headline", "text": text}
        case Lead(figure, sentences):
            return {"kind": "lead", **asdict(figure), "sentences": list(filter(None, sentences))}
        case Doubts(items):
            return {"kind": "doubts", "title": _("What is in doubt"), "items": list(filter(None, items))}
        case Bullets(items) | Ticks(items) | Command(items):
            return {"kind": type(block).__name__.lower(), "items": list(filter(None, items))}
        case Quote(text, given_by):
            return {"kind": "quote", "text": text, "given_by": given_by}
        case Blank(prompt, lines):
            return {"kind": "blank", "text": prompt, "lines": lines}
        case Figures(figures):
            return {"kind": "figures", "items": [asdict(figure) for figure in figures]}
        case Table(header, rows, text_columns):
            cells = [[str(cell) for cell in row] for row in rows]
            return {"kind": "table", "header": header, "rows": cells, "words": [0, *text_columns]}
        case Picture(chart, _height, caption):
            return {"kind": "picture", "svg": svg(block, width), "caption": caption or chart.description}
        case Pair(left, right, share):
            return {
                "kind": "pair",
                "left": _block(left, share * width),
                "right": _block(right, (1 - share) * width),
                "share": share,
            }
    raise TypeError(f"{type(block).__name__} cannot be printed")
