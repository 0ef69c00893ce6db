"""A briefing as one web page that needs no server or network: every language, the model's presets, and any slider."""

import json
from base64 import b64encode
from collections.abc import Callable, Sequence
from contextvars import copy_context
from hashlib import sha256
from html import escape
from pathlib import Path
from urllib.parse import quote

from babel.dates import format_date

from marmam_core import __version__
from marmam_core.seasons import today
from marmam_ui.briefing import document
from marmam_ui.briefing.content import Alert, Block, Bullets, Case, Figures, Markup, Note, Pair, Picture, Slider
from marmam_ui.briefing.pictures import light_svg, printable
from marmam_ui.charts import blocks, slider
from marmam_ui.i18n import _, language, languages, use_language
from marmam_ui.i18n.translation import SOURCE_LANGUAGE, locale
from marmam_ui.wording.assessment import disclaimer, stock_title
from marmam_ui.wording.blocks import Table

SCRIPT = slider.SCRIPT + Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
STYLE = blocks.STYLE + slider.STYLE + Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
# Nothing may be fetched, and no script may run but ours.
POLICY = f"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{b64encode(sha256(SCRIPT.encode()).digest()).decode()}'"
PICTURE_WIDTH = 440

# Called once in each language. It gives a `Writer`'s cases, where they came from, and any warnings about that record.
Content = Callable[[], tuple[dict[str, Case], str, Sequence[str]]]


def write(title: str, content: Content) -> bytes:
    """It opens in the current language. Radio buttons choose what shows, so a preview that runs no script still reads."""
    editions = {code: copy_context().run(_edition, code, content) for code in languages()}
    presets = range(max(count for _html, count in editions.values()))
    switches = [("language", code, code == language()) for code in editions] + [
        ("preset", at, not at) for at in presets
    ]
    inputs = "".join(
        f'<input type="radio" name="{group}" id="{group}-{name}"{" checked" * is_on}>'
        for group, name, is_on in switches
    )
    rules = "".join(
        f"#{group}-{name}:checked ~ main .{group}-{name} {{display: block}}"
        f'#{group}-{name}:checked ~ main [for="{group}-{name}"] {{background: var(--marmam-accent); color: var(--marmam-paper)}}'
        f'#{group}-{name}:focus-visible ~ main [for="{group}-{name}"] {{outline: 2px solid; outline-color: CanvasText}}'
        for group, name, _is_on in switches
    )
    return (
        f'<!doctype html><html lang="{language()}"><head><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)} · marmam</title><style>{STYLE}{rules}</style></head>"
        f"<body>{inputs}<main>{''.join(html for html, _count in editions.values())}</main>"
        f"<script>{SCRIPT}</script></body></html>"
    ).encode(errors="replace")


def _edition(code: str, content: Content) -> tuple[str, int]:
    """One language's page, and how many presets it has."""
    use_language(code)
    cases, source, warnings = content()
    first = next(iter(cases.values()))
    made = _("Copy of {date}. It does not follow later changes.", date=format_date(today(), "long", locale()))
    tongues = "".join(
        f'<label for="language-{each}" lang="{each}">{escape(name)}</label>' for each, name in languages().items()
    )
    names = "".join(f'<label for="preset-{at}">{escape(name)}</label>' for at, name in enumerate(cases))
    sheets = "".join(
        f'<div class="preset preset-{at}">{_sheet(case, warnings)}</div>' for at, case in enumerate(cases.values())
    )
    translated = "" if code == SOURCE_LANGUAGE else _("Translations are model-translated.")
    return (
        f'<article class="language language-{code}" lang="{code}">'
        f'<header><b>marmam</b><div class="switch">{tongues}</div></header>'
        f"<h1>{escape(stock_title(first.result.fit.stock))}</h1>{_block(Note(f'{made} {source}'))}"
        + f'<div class="switch">{names}</div>' * (len(cases) > 1)
        + f"{sheets}<footer>{_block(Note(f'{disclaimer()} {translated} marmam {__version__}.'))}</footer></article>"
    ), len(cases)


def _sheet(case: Case, warnings: Sequence[str]) -> str:
    """The first section stands open, and the rest is one tap away."""
    opening, basis, sections = document.parts(case, warnings)
    html = f"{_blocks(opening)}<h2>{escape(case.question)}</h2>{blocks.answer_html(case.answer)}{_blocks(basis)}"
    filled = [(section.title, body) for section in sections if (body := _blocks(section.blocks))]
    if citation := case.result.fit.stock.info.citation:
        filled.append((_("Source"), _block(Note(citation))))
    for at, (title, body) in enumerate(filled):
        html += f"<details{' open' * (not at)}><summary>{escape(title)}</summary>{body}</details>"
    return html


def _blocks(found: Sequence[Block]) -> str:
    return "".join(map(_block, found))


def _block(block: Block) -> str:
    """Wording functions give an empty text for what does not apply."""
    match block:
        case str(text):
            return text and f"<p>{escape(text)}</p>"
        case Note(text):
            return text.strip() and f'<p class="marmam-note">{escape(text)}</p>'
        case Alert(text):
            return blocks.cautions_html([text])
        case Bullets(items):
            return blocks.bullets_html(items)
        case Figures(figures):
            return blocks.figures_html(figures)
        case Table():
            return blocks.table_html(block)
        case Pair(left, right):
            return _blocks([left, right])
        case Markup(html):
            return html
        case Picture(chart, _height, caption):
            # As an image, a chart can hold no script, whatever is named in it.
            drawn = quote(light_svg(block, PICTURE_WIDTH), safe=' =:/,;()<>"')
            image = f"<img alt='' src='data:image/svg+xml,{drawn}'>"
            words = escape(caption or chart.description)
            return f"<figure><figcaption>{words}</figcaption>{image}</figure>"
        case Slider(data):
            held = json.dumps(printable(data), separators=(",", ":")).replace("<", "\\u003c")
            without = escape(_("This preview cannot run the slider. Open the file in a web browser."))
            return f'<div class="slider"><script type="application/json">{held}</script><noscript>{without}</noscript></div>'
