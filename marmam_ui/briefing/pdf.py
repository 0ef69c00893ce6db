"""Typesetting, with no browser, network or system font. Text reaches Typst as JSON, so it is never read as markup."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from marmam_ui.briefing.content import Alert, Block, Bullets, Figures, Note, Pair, Picture, Section
from marmam_ui.wording.blocks import Table

TEMPLATE = Path(__file__).with_name("briefing.typ")
FONTS = Path(__file__).with_name("fonts")
# In points. The first that fits is used. Nothing is cut: if none fits, the briefing runs longer.
TEXT_SIZES = (11, 10.5, 10, 9.5, 9, 8.5)
# The width of the page's text, and what a chart's axis and its legend take of it, in the chart's pixels.
FULL_WIDTH, AXIS_WIDTH, LEGEND_WIDTH = 900, 85, 270
# vl-convert measures text in the first font, which it carries. Typst sets it in the second, which is narrower.
CHART_FONT = "Liberation Sans, Libertinus Serif, Noto Sans Canadian Aboriginal"
CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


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
    text = json.dumps(_printable(data))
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
            return {"kind": "picture", "svg": _svg(block, width), "caption": caption or chart.description}
        case Pair(left, right, share):
            return {
                "kind": "pair",
                "left": _block(left, share * width),
                "right": _block(right, (1 - share) * width),
                "share": share,
            }


def _svg(picture: Picture, width: float) -> str:
    import vl_convert

    beside = width == FULL_WIDTH
    drawing = picture.chart.for_print(round(width - AXIS_WIDTH - LEGEND_WIDTH * beside), picture.height)
    config = drawing["config"]
    legend = {"orient": "right" if beside else "top", "labelFontSize": 14, "labelLimit": 0, "rowPadding": 5}
    drawing["config"] = config | {"font": CHART_FONT, "legend": config["legend"] | legend, "view": {"stroke": None}}
    return vl_convert.vegalite_to_svg(_printable(drawing), allowed_base_urls=[])


def _printable(value: Any) -> Any:
    """A name may hold characters that neither SVG nor JSON allows."""
    if isinstance(value, dict):
        return {key: _printable(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_printable(inner) for inner in value]
    return CONTROL_CHARACTERS.sub(" ", value) if isinstance(value, str) else value
