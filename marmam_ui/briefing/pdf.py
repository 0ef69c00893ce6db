"""Typesetting, with no browser, network or system font. Text reaches Typst as JSON, so it is never read as markup."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from marmam_ui.briefing.content import Alert, Block, Bullets, Figures, Note, Pair, Picture, Section
from marmam_ui.briefing.pictures import FULL_WIDTH, printable, svg
from marmam_ui.wording.blocks import Table

TEMPLATE = Path(__file__).with_name("briefing.typ")
FONTS = Path(__file__).with_name("fonts")
# In points. The first that fits is used. Nothing is cut: if none fits, the briefing runs longer.
TEXT_SIZES = (11, 10.5, 10, 9.5, 9, 8.5)


@dataclass(frozen=True)
class Pdf:
    content: bytes
    pages: int


def typeset(
    words: Mapping[str, Any],
    parts: Mapping[str, Sequence[Block]],
    sections: Sequence[Section],
    record: Section,
    most_pages: int,
) -> Pdf:
    import typst

    data = {**words, **{name: _blocks(blocks) for name, blocks in parts.items()}, "record": _section(record)}
    data["sections"] = [section for section in map(_section, sections) if section["blocks"]]
    text = json.dumps(printable(data))
    for size in TEXT_SIZES:
        inputs = {"briefing": text, "size": str(size)}
        compiler = typst.Compiler(TEMPLATE, font_paths=[FONTS], ignore_system_fonts=True, sys_inputs=inputs)
        if (pages := json.loads(compiler.query("<pages>", field="value", one=True))) <= most_pages:
            break
    content = compiler.compile(format="pdf")
    assert isinstance(content, bytes)
    return Pdf(content, pages)


def _section(section: Section) -> dict[str, Any]:
    return {"title": section.title, "blocks": _blocks(section.blocks)}


def _blocks(blocks: Sequence[Block]) -> list[dict[str, Any]]:
    """Wording functions give an empty text for what does not apply."""
    found = [_block(block, FULL_WIDTH) for block in blocks]
    return [block for block in found if block.get("text") != "" and block.get("items") != []]


def _block(block: Block, width: float) -> dict[str, Any]:
    match block:
        case str():
            return {"kind": "paragraph", "text": block}
        case Note(text):
            return {"kind": "note", "text": text}
        case Alert(text):
            return {"kind": "alert", "text": text}
        case Bullets(items):
            return {"kind": "bullets", "items": list(filter(None, items))}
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
