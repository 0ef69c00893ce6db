"""A paper's blocks as HTML, with all text escaped."""

import json
from collections.abc import Sequence
from html import escape
from urllib.parse import quote

from marmam_ui.briefing.content import (
    Alert,
    Block,
    Bullets,
    Doubts,
    Figures,
    Headline,
    Lead,
    Markup,
    Note,
    Pair,
    Picture,
    Quote,
    Section,
    Slider,
    filled,
    is_empty,
)
from marmam_ui.briefing.pictures import light_svg, printable
from marmam_ui.charts import blocks as drawn
from marmam_ui.i18n import _
from marmam_ui.wording.blocks import Table

PICTURE_WIDTH = 440


def sections(found: Sequence[Section]) -> str:
    """Return the HTML of the sections that have something to say, each under its heading."""
    return "".join(f"<h2>{escape(each.title)}</h2>" * bool(each.title) + blocks(each.blocks) for each in filled(found))


def folded(found: Sequence[Section]) -> str:
    """Return the sections, each one tap away."""
    return "".join(f"<details><summary>{escape(each.title)}</summary>{blocks(each.blocks)}</details>" for each in found)


def blocks(found: Sequence[Block]) -> str:
    """Return the HTML of the blocks that are not empty. One that is only for paper raises a TypeError."""
    return "".join(_block(each) for each in found if not is_empty(each))


def _block(block: Block) -> str:
    match block:
        case str(text):
            return f'<p class="marmam-text">{escape(text)}</p>'
        case Note(text):
            return f'<p class="marmam-note">{escape(text)}</p>'
        case Alert(text):
            return drawn.cautions_html([text])
        case Headline(text):
            return drawn.answer_html(text)
        case Lead(figure, sentences):
            said = "".join(f"<p>{escape(each)}</p>" for each in sentences if each)
            return f'{drawn.lead_html(figure)}<div class="marmam-plain">{said}</div>'
        case Doubts(items):
            title = escape(_("What is in doubt"))
            return f'<p class="marmam-text marmam-label">{title}</p>{drawn.cautions_html(items)}'
        case Quote(text, given_by):
            return f'<div class="marmam-quote">{blocks([text, Note(given_by)])}</div>'
        case Bullets(items):
            return drawn.bullets_html(items)
        case Figures(figures):
            return drawn.figures_html(figures)
        case Table():
            return drawn.table_html(block)
        case Pair(left, right):
            return blocks([left, right])
        case Markup(html):
            return html
        case Picture(chart, _height, caption):
            # As an image, a chart can hold no script, whatever is named in it.
            source = quote(light_svg(block, PICTURE_WIDTH), safe=' =:/,;()<>"')
            words = escape(caption or chart.description)
            return f"<figure><img alt='' src='data:image/svg+xml,{source}'><figcaption>{words}</figcaption></figure>"
        case Slider(data):
            held = json.dumps(printable(data), separators=(",", ":")).replace("<", "\\u003c")
            without = escape(_("This preview cannot run the slider. Open the file in a web browser."))
            return f'<div class="slider"><script type="application/json">{held}</script><noscript>{without}</noscript></div>'
    raise TypeError(f"{type(block).__name__} is only for paper")
