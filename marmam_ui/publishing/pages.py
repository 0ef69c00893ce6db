"""The site's two kinds of page, in the current language. Each is one file that needs no other, and reads with no script."""

from collections.abc import Mapping
from html import escape
from pathlib import Path

from marmam_core import __version__, catalogue
from marmam_core.management.ledger import Entry
from marmam_core.records.closing import closed_catches, ledger_of
from marmam_core.seasons import coming_season, today
from marmam_ui.briefing import papers, take_home, web
from marmam_ui.briefing.content import Alert, Block, Lead, Note, Section
from marmam_ui.charts import blocks, home
from marmam_ui.i18n import _, language, languages
from marmam_ui.i18n.translation import SOURCE_LANGUAGE
from marmam_ui.publishing.stocks import Listed
from marmam_ui.wording import decision, tags
from marmam_ui.wording.assessment import disclaimer, provenance, stock_title, unreliability
from marmam_ui.wording.blocks import Figure
from marmam_ui.wording.plain import joined
from marmam_ui.wording.record import day

FIRST_PAGE = "index"
STYLE = Path(__file__).with_name("site.css").read_text(encoding="utf-8")
# Browsers allow this over HTTPS and on localhost. Anywhere else, the pages work without it.
KEEP_FOR_OFFLINE = 'if (location.protocol !== "file:") navigator.serviceWorker?.register("offline.js");'


def file_name(stem: str, code: str, suffix: str = ".html") -> str:
    """Return a file's name in a language: index.html in English, index.fr.html in French."""
    return f"{stem}{suffix}" if code == SOURCE_LANGUAGE else f"{stem}.{code}{suffix}"


def first_page(stocks: Mapping[str, Listed]) -> bytes:
    """Return the cards and the map. `stocks` are by the stems of their pages."""
    cards, markers = "", []
    for stem, stock in stocks.items():
        card, own_markers = _card(stem, stock)
        cards += card
        markers += own_markers
    title = _("Catch limits and advice")
    body = f'<h1>{escape(title)}</h1>{_dated()}<div class="cards">{cards}{home.map_html(markers)}</div>'
    return _page(FIRST_PAGE, title, body, blocks.STYLE + take_home.PAGE_STYLE + home.STYLE)


def stock_page(stem: str, stock: Listed, paper_files: Mapping[str, str]) -> bytes:
    """Return the advice, the tags, the papers and the slider. `paper_files` are by their titles."""
    answer, source = stock.answer(), stock.source()
    title, cases = stock_title(answer.result.fit.stock), stock.writer.take_home(answer.result)
    inputs, rules = take_home.radio_buttons([("preset", at, not at) for at in range(len(cases))])
    if len(cases) == 1:  # a screen reader would find a choice with no label
        inputs, rules = "", ".preset {display: block}"
    body = (
        f"<h1>{escape(title)}</h1>{_dated(_whose(stock))}"
        + web.blocks([Alert(_none_in_force(stock)), *papers.plain_answer(answer, source), answer.picture])
        + f'<article id="tags">{web.sections([_tags(stock)])}</article>'
        + f"<h2>{escape(_('Papers'))}</h2>{_links(paper_files)}"
        + f"<h2>{escape(_('Try it'))}</h2>" * (len(cases) > 1)
        + take_home.presets_html(answer, cases)
    )
    return _page(stem, title, body, take_home.STYLE + rules, take_home.SCRIPT, inputs)


def _card(stem: str, stock: Listed) -> tuple[str, list[home.Marker]]:
    answer, source = stock.answer(), stock.source()
    assessment = answer.result.assessment
    # The answer has already been led by any limit in force, but its card has lost the science beside that.
    card = decision.in_force(stock.writer.answer(answer.result).glance, source.board, assessment)
    left = [_tags_left(stock, year) for year in _seasons(stock)]
    below: list[Block] = [
        *map(Alert, [unreliability(assessment), *source.warnings]),
        _none_in_force(stock),
        *(_("{name}: {value}", name=each.label, value=f"{each.value} {each.detail}") for each in left),
        Note(joined(_whose(stock) if stock.since else "", provenance(assessment) * (assessment.origin == "own"))),
    ]
    page = file_name(stem, language())
    links = {_("Advice"): page} | ({_("This season"): f"{page}#tags"} if left else {})
    html = home.card_html(stock_title(assessment.stock), card) + web.blocks(below) + _links(links)
    place = catalogue.stock_place(stock.record.stock_id).position
    markers = [home.Marker(_(assessment.stock.info.name), card.standings[0].sign, *place)] if place else []
    return f"<section>{html}</section>", markers


def _whose(stock: Listed) -> str:
    """Say whose record a stock's figures are from.

    The board's record may be months older than the site, and its tags are counted only to that day.
    """
    return joined(stock.source().sentence, _("Later decisions and landings are not shown.") if stock.since else "")


def _none_in_force(stock: Listed) -> str:
    """Say so, or a reader who came for the limit would take the estimate for it."""
    assessment = stock.result().assessment
    if not assessment.stock.has_season or decision.current(stock.record.book, assessment):
        return ""
    return _("No limit in force is recorded here. Ask the board for it.")


def _seasons(stock: Listed) -> list[int]:
    """Return this year and the coming season, if they are decided. No other year's tags can be used."""
    return [year for year in stock.record.book.standing if year in (today().year, coming_season())]


def _ledger(stock: Listed, year: int) -> tuple[list[Entry], bool]:
    """Return a season's entries, and whether it is open."""
    hunted = stock.result().fit.stock
    entries = [each for each in ledger_of(hunted, stock.record) if each.season == year]
    return entries, year not in closed_catches(hunted, stock.record)


def _tags_left(stock: Listed, year: int) -> Figure:
    season, is_open = _ledger(stock, year)
    return tags.left_figure(season, year, is_open)


def _tags(stock: Listed) -> Section:
    hunted, found = stock.result().fit.stock, list[Block]()
    for year in _seasons(stock):
        decided, (season, is_open) = stock.record.book.standing[year], _ledger(stock, year)
        alerts = tags.alerts(hunted, ledger_of(hunted, stock.record), year, decided.pays_back, is_open)
        limit = _("The limit in force is {limit}.", limit=float(decided.limit))
        found.append(Lead(tags.left_figure(season, year, is_open), [tags.from_stock_sentence(decided, season)]))
        found += map(Alert, [*tags.from_stock_alerts(decided, season, is_open), *alerts])
        found += [Note(joined(limit, decision.rules_sentence(decided))), tags.ledger_table(hunted, season)]
    return Section(_("This season"), found)


def _dated(whose: str = "") -> str:
    """Return the date of the figures, and a warning that offline.js uncovers when it answers from its own copy."""
    date = _("Figures of {date}.", date=day(today()))
    kept = _("The site could not be reached, so this is the copy kept on this device. There may be newer figures.")
    return (
        f'<p class="marmam-text dated"><b>{escape(date)}</b> {escape(whose)}</p>'
        f'<div id="kept" hidden>{web.blocks([Alert(kept)])}</div>'
    )


def _links(targets: Mapping[str, str]) -> str:
    links = "".join(f'<a href="{escape(target)}">{escape(words)}</a>' for words, target in targets.items())
    return f'<p class="switch">{links}</p>'


def _page(stem: str, title: str, body: str, style: str, script: str = "", inputs: str = "") -> bytes:
    script += KEEP_FOR_OFFLINE
    others = "".join(
        f'<a href="{file_name(stem, code)}" lang="{code}">{escape(name)}</a>'
        for code, name in languages().items()
        if code != language()
    )
    back = "<b>marmam</b>" if stem == FIRST_PAGE else _links({_("All stocks"): file_name(FIRST_PAGE, language())})
    translated = "" if language() == SOURCE_LANGUAGE else _("Translations are model-translated.")
    footer = web.blocks([Note(joined(disclaimer(), translated, f"marmam {__version__}."))])
    return (
        f'<!doctype html><html lang="{language()}"><head><meta charset="utf-8">'
        f"""<meta http-equiv="Content-Security-Policy" content="{take_home.policy(script)}; worker-src 'self'">"""
        '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">'
        f"<title>{escape(title)} · marmam</title><style>{style}{STYLE}</style></head><body>{inputs}<main>"
        f'<header>{back}<nav class="switch">{others}</nav></header><article>{body}</article>'
        f"<footer>{footer}</footer></main><script>{script}</script></body></html>"
    ).encode(errors="replace")
