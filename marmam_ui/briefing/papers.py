"""The three papers that a board can table, all from the one result and in the current language."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from babel.dates import format_date

from marmam_core.management.book import Book
from marmam_core.results.cautions import Caution, is_past
from marmam_core.results.result import Result
from marmam_core.seasons import today
from marmam_ui.briefing import appendix
from marmam_ui.briefing.content import (
    Alert,
    Answer,
    Blank,
    Block,
    Case,
    Doubts,
    Headline,
    Lead,
    Note,
    Paper,
    Quote,
    RecordOrigin,
    Section,
    Ticks,
    Writer,
)
from marmam_ui.briefing.pictures import words_in
from marmam_ui.i18n import _, language, say
from marmam_ui.i18n.translation import SOURCE_LANGUAGE, locale
from marmam_ui.wording import decision
from marmam_ui.wording.assessment import disclaimer, stock_title, unreliability
from marmam_ui.wording.plain import joined
from marmam_ui.wording.record import day

MOST_WORDS = 300
# Each bullet, and the page's number, counts as a word.
MARKS = 12
MOST_OBSERVATIONS = 10
LARGE_TYPE = (16, 15, 14, 13, 12)


def answer_from(writer: Writer[Any], result: Result[Any, Any], source: RecordOrigin) -> Answer:
    """Return a model's plain answer, led by any limit in force and followed by what hunters have seen."""
    assessment = result.assessment
    in_force = decision.current(source.board, assessment)
    answer = writer.answer(result, in_force.tags if in_force else None)
    card, seen = decision.in_force(answer.glance, source.board, assessment), observations(source.book)
    return replace(
        answer,
        glance=replace(card, beside=answer.glance.beside),
        sentences=[card.beside, *answer.sentences] if in_force else list(answer.sentences),
        doubts=list(filter(None, [decision.not_in_force(source.book, source.board, assessment), *answer.doubts])),
        more=[Section(_("What hunters have seen"), seen[:MOST_OBSERVATIONS]), *answer.more],
        seen=seen,
    )


def observations(book: Book, year: int | None = None) -> list[Quote]:
    """Return the hunters' observations that may be published, of one year or, with None, of every year."""
    chosen = (each for each in book.published_observations if year in (None, each.date.year))
    return [Quote(each.words, f"{each.given_by}, {day(each.date)}") for each in chosen]


def members_sheet(answer: Answer, source: RecordOrigin) -> Paper:
    """Return one page in large type. If it would pass `MOST_WORDS`, its last doubts are left to the briefing.

    The newest observation is never cut short: it stands whole if there is room, or is left to the briefing too.
    """
    paper = replace(frame(answer, _("For members"), source), text_sizes=LARGE_TYPE)
    paper = replace(paper, footer=paper.footer.replace(source.sentence, "").strip())
    alerts, lead, doubts = _alerts(answer, source), Lead(answer.glance.figure, answer.sentences), list(answer.doubts)
    fixed = [paper.title, paper.subtitle, paper.footer, *vars(lead.figure).values(), *lead.sentences]
    fixed += [*(each.text for each in alerts), answer.picture.chart.description, *words_in(answer.picture)]
    room, shown = MOST_WORDS - MARKS - _count_words(fixed), len(doubts)
    while shown and _count_words(doubts) > room:
        shown -= 1
        doubts[shown:] = [_("More doubts are in the briefing: {count}.", count=len(answer.doubts) - shown)]
    picture = replace(answer.picture, height=max(answer.picture.height, 300))
    seen = [each for each in answer.seen[:1] if _count_words([*doubts, each.text, each.given_by]) + 5 <= room]
    front = [Section("", [*alerts, lead, picture, Doubts(doubts)]), Section(_("What hunters have seen"), seen)]
    return replace(paper, front=front)


def briefing(answer: Answer, case: Case, source: RecordOrigin) -> Paper:
    """Return the answer and the options on one page, then the detail and the decision, then the method."""
    return replace(
        frame(answer, _("Briefing"), source),
        front=[Section("", plain_answer(answer, source)), replace(options(answer, case), title=case.question)],
        body=[Section("", [answer.picture]), *answer.more, *case.sections, _decision(case)],
        appendix=appendix.sections(answer, case, source),
    )


def submission(answer: Answer, case: Case, source: RecordOrigin) -> Paper:
    """Return a paper in the order that the Nunavut Wildlife Management Board asks for, with places to fill in."""
    consulted = _("Who was consulted, when, and what they said")
    return replace(
        frame(answer, _("Submission"), source),
        front=[
            Section(_("For information or decision"), [Ticks([_("For information"), _("For decision")])]),
            Section(_("The issue"), [case.question]),
            Section(_("Context"), [*plain_answer(answer, source), answer.picture]),
            Section(_("Consultations"), [Blank(consulted)]),
            options(answer, case),
            *answer.more,
            *case.sections,
            Section(_("Recommendation"), [Blank(_("What is recommended, and why"))]),
            Section(_("Prepared by"), [Blank(_("Name and organisation"))]),
            Section(_("Date"), [Blank(_("The date of this submission"))]),
        ],
        appendix=appendix.sections(answer, case, source),
    )


def plain_answer(answer: Answer, source: RecordOrigin) -> list[Block]:
    """Return the blocks of the plain answer: any alerts, the one number with its sentences, and the doubts."""
    return [*_alerts(answer, source), Lead(answer.glance.figure, answer.sentences), Doubts(answer.doubts)]


def options(answer: Answer, case: Case) -> Section:
    """Return the case's options with their own warnings. A fit that failed has none to weigh."""
    if case.result.failure:
        return Section("", [])
    of_stock = answer.result.given(asks_for_catch=False).warnings
    own = [each for each in case.result.warnings if each not in of_stock]
    headline = Headline("" if case.headline in answer.sentences else case.headline)
    return Section(_("The options"), [headline, *case.options, *_grouped(own)])


def frame(answer: Answer, kind: str, source: RecordOrigin) -> Paper:
    """Return a paper with no content. A page may be copied on its own, so each says whose record it comes from."""
    failure = _("This fit failed its checks.") if answer.result.failure else ""
    translated = "" if language() == SOURCE_LANGUAGE else _("Translations are model-translated.")
    return Paper(
        title=stock_title(answer.result.fit.stock),
        subtitle=f"{kind} · {format_date(today(), 'long', locale())} · {source.sentence}",
        footer=joined(failure, source.sentence, disclaimer(), translated),
        front=(),
    )


def _alerts(answer: Answer, source: RecordOrigin) -> list[Alert]:
    result = answer.result
    return [Alert(unreliability(result.assessment)), *map(Alert, source.warnings), *_grouped(result.leading_warnings)]


def _grouped(found: Sequence[Caution]) -> list[Alert]:
    """Return two alerts, either of which may be empty: one of the grave warnings, and one of the rest."""
    return [Alert(" ".join(say(each.message) for each in found if each.is_grave == kind)) for kind in (True, False)]


def _decision(case: Case) -> Section:
    assessment, title = case.result.assessment, _("The board's decision")
    if assessment.stock.has_season and is_past(assessment):
        over = _(
            "There is nothing to sign here, because {year} is over. For a decision, make a briefing for the coming season.",
            year=assessment.year,
        )
        return Section(title, [Note(over)])
    ticks = Ticks([*case.choices, _("Other")] if case.choices and not case.result.failure else [])
    return Section(
        title, [ticks, Blank(_("Decision, reasons and conditions"), 4), Blank(_("Date")), Blank(_("Signed"))]
    )


def _count_words(texts: Sequence[str]) -> int:
    return sum(len(text.split()) for text in texts)
