"""A briefing as one web page that needs no server or network: every language, the model's presets, and any slider."""

from base64 import b64encode
from collections.abc import Callable, Mapping, Sequence
from contextvars import copy_context
from hashlib import sha256
from html import escape
from pathlib import Path
from typing import Any

from babel.dates import format_date

from marmam_core import __version__
from marmam_core.results.result import Result
from marmam_core.seasons import today
from marmam_ui.briefing import appendix, papers, web
from marmam_ui.briefing.content import Answer, Case, Note, RecordOrigin, Section, Writer, filled
from marmam_ui.charts import blocks, slider
from marmam_ui.i18n import _, language, languages, use_language
from marmam_ui.i18n.translation import SOURCE_LANGUAGE, locale
from marmam_ui.wording.assessment import disclaimer, stock_title

SCRIPT = slider.SCRIPT + Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
PAGE_STYLE = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
STYLE = blocks.STYLE + slider.STYLE + PAGE_STYLE


def policy(script: str) -> str:
    """Return a page's rule that nothing may be fetched, and that no script may run but this one."""
    digest = b64encode(sha256(script.encode()).digest()).decode()
    return f"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"


def write(writer: Writer[Any], result: Result[Any, Any], source: Callable[[], RecordOrigin]) -> bytes:
    """Return the copy for phones, as one HTML file with every language.

    It opens in the current language. Radio buttons choose what shows, so a preview that runs no script still reads.
    """
    title = stock_title(result.fit.stock)
    editions = {code: copy_context().run(_edition, code, writer, result, source) for code in languages()}
    presets = range(max(count for _html, count in editions.values()))
    inputs, rules = radio_buttons(
        [("language", code, code == language()) for code in editions] + [("preset", at, not at) for at in presets]
    )
    return (
        f'<!doctype html><html lang="{language()}"><head><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{policy(SCRIPT)}">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)} · marmam</title><style>{STYLE}{rules}</style></head>"
        f"<body>{inputs}<main>{''.join(html for html, _count in editions.values())}</main>"
        f"<script>{SCRIPT}</script></body></html>"
    ).encode(errors="replace")


def radio_buttons(switches: Sequence[tuple[str, object, bool]]) -> tuple[str, str]:
    """Return the inputs that go before `main`, and their styles. Each has a group, a name and whether it is on."""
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
    return inputs, rules


def presets_html(answer: Answer, cases: Mapping[str, Case]) -> str:
    """Return each case with its slider and its folded detail, under the labels that choose among them."""
    names = "".join(f'<label for="preset-{at}">{escape(name)}</label>' for at, name in enumerate(cases))
    sheets = ""
    for at, case in enumerate(cases.values()):
        cited = Section(_("Source"), [Note(answer.result.fit.stock.info.citation)])
        first = [Section(_("Try it"), case.interactive), papers.options(answer, case)]
        later = [*answer.more, *case.sections, *appendix.method(answer, case), cited]
        sheets += f'<div class="preset preset-{at}">{web.sections(first)}{web.folded(filled(later))}</div>'
    return f'<div class="switch">{names}</div>' * (len(cases) > 1) + sheets


def _edition(
    code: str, writer: Writer[Any], result: Result[Any, Any], source: Callable[[], RecordOrigin]
) -> tuple[str, int]:
    """One language's page, and how many presets it has. The plain answer comes first, whatever the preset."""
    use_language(code)
    whose, cases = source(), writer.take_home(result)
    answer = papers.answer_from(writer, result, whose)
    made = _("Copy of {date}. It does not follow later changes.", date=format_date(today(), "long", locale()))
    tongues = "".join(
        f'<label for="language-{each}" lang="{each}">{escape(name)}</label>' for each, name in languages().items()
    )
    translated = "" if code == SOURCE_LANGUAGE else _("Translations are model-translated.")
    revision = _("Revision of the record: {id}.", id=whose.revision) if whose.revision else ""
    return (
        f'<article class="language language-{code}" lang="{code}">'
        f'<header><b>marmam</b><div class="switch">{tongues}</div></header>'
        f"<h1>{escape(stock_title(result.fit.stock))}</h1>"
        + web.blocks([Note(f"{made} {whose.sentence}"), *papers.plain_answer(answer, whose), answer.picture])
        + presets_html(answer, cases)
        + f"<footer>{web.blocks([Note(f'{disclaimer()} {translated} {revision} marmam {__version__}.')])}</footer></article>"
    ), len(cases)
