"""A board's decision in words, and the limit in force."""

from dataclasses import replace

from marmam_core.management.book import Book, Decision, Reply
from marmam_core.messages import year_list
from marmam_core.results.cautions import is_past
from marmam_core.seasons import today
from marmam_core.stocks.assessment import Assessment
from marmam_ui.i18n import _, numbers
from marmam_ui.wording.blocks import Figure, Table
from marmam_ui.wording.glance import Glance
from marmam_ui.wording.plain import joined
from marmam_ui.wording.record import day


def current(book: Book | None, assessment: Assessment) -> Decision | None:
    """Return the decision for the season on show, or else for this year. The published years have none."""
    if book is None or is_past(assessment):
        return None
    return book.standing.get(assessment.year) or book.standing.get(today().year)


def in_force(glance: Glance, board: Book | None, assessment: Assessment) -> Glance:
    """Return a card that leads with the limit in force, if there is one. Only the board's own book may be given."""
    if board is None or (decision := current(board, assessment)) is None:
        return glance
    whose = _("The limit in force for {years}, decided by the board", years=year_list(decision.seasons))
    figure = Figure(
        whose,
        numbers.decimal(decision.limit),
        joined(_("landed a year."), from_stock(decision), ministers_answer(board, decision)),
    )
    ours = glance.figure
    science = _("{name}: {value}", name=ours.label, value=f"{ours.value} {ours.detail}".rstrip(". ") + ".")
    if (this_year := board.standing.get(today().year)) and this_year.limit != decision.limit:
        science += " " + _(
            "Until the end of {year}, the limit is {limit}.", year=today().year, limit=float(this_year.limit)
        )
    return replace(glance, figure=figure, beside=science)


def from_stock(decision: Decision) -> str:
    """Return, for a mixed hunt, how many of the limit count as from this stock."""
    counted = float(round(decision.from_stock(decision.tags)))
    return _("About {counted} of them come from this stock.", counted=counted) if decision.shares else ""


def not_in_force(book: Book, board: Book | None, assessment: Assessment) -> str:
    """Say so if a record holds a decision that is not the board's."""
    if (own := current(book, assessment)) is None or own == current(board, assessment):
        return ""
    return _(
        "This record holds a decision of {limit} for {years}. It is not in force until the host makes this the board's record.",
        limit=float(own.limit),
        years=year_list(own.seasons),
    )


def reply_names() -> dict[Reply, str]:
    """Return the sentence for each reply that the minister can give."""
    return {
        "accepted": _("The minister has accepted it."),
        "varied": _("This is the limit as the minister varied it."),
        "rejected": _("The minister has rejected it."),
    }


def ministers_answer(book: Book, decision: Decision) -> str:
    """Say how the minister answered a decision, or that the answer is awaited."""
    answer = book.answer_to(decision)
    return reply_names()[answer.reply] if answer else _("The minister's answer is awaited.")


def rules_sentence(decision: Decision) -> str:
    """Say what a decision does with unused tags, and with an overrun."""
    carrying = {"none": _("Unused tags lapse."), "one-year": _("Unused tags are kept for one year.")}
    block = _("Unused tags are kept within blocks of {years} years.", years=decision.carry_over.partition(":")[2])
    payback = _("An overrun comes off the next season.") if decision.pays_back else _("An overrun is not paid back.")
    return f"{carrying.get(decision.carry_over, block)} {payback}"


def advice_then(decision: Decision) -> str:
    """Say what marmam's limit was on the day of a decision, and what abundance it rested on."""
    then = decision.advice
    if then.limit is None:
        return _("marmam had no figure for {year} that day.", year=then.season)
    said = _("That day, marmam's figure for {year} was {limit} landed.", year=then.season, limit=float(then.limit))
    if decision.shares:
        said = _(
            "That day, marmam's figure for {year} was {limit} from this stock.",
            year=then.season,
            limit=float(then.limit),
        )
    if then.abundance is None:
        return said
    values = {"count": numbers.abundance(then.abundance), "survey": then.last_survey}
    return joined(said, _("It rested on about {count} animals, last surveyed in {survey}.", **values))


def details(book: Book, decision: Decision) -> list[str]:
    """Return all that a decision says but its tags."""
    answer, values = book.answer_to(decision), {"limit": float(decision.limit), "years": year_list(decision.seasons)}
    return [
        joined(
            _("On {date}, the board decided on {limit} landed a year for {years}.", date=day(decision.date), **values),
            from_stock(decision),
            rules_sentence(decision),
        ),
        advice_then(decision),
        _("{name}: {value}", name=_("Objective"), value=decision.objective) if decision.objective else "",
        _("{name}: {value}", name=_("Reasons"), value=decision.reasons) if decision.reasons else "",
        joined(ministers_answer(book, decision), *([f"({day(answer.date)})", answer.words] if answer else [])),
    ]


def decisions_table(book: Book) -> Table:
    """Return every decision, the newest first, with the seasons for which it still stands."""
    standing = book.standing
    rows = [
        [
            day(each.date),
            year_list(each.seasons),
            numbers.decimal(each.limit) + f" {from_stock(each)}".rstrip(),
            "–" if each.advice.limit is None else numbers.decimal(each.advice.limit),
            year_list(year for year in each.seasons if standing.get(year) is each) or _("None"),
        ]
        for each in reversed(book.decisions)
    ]
    return Table([_("Decided on"), _("Seasons"), _("Limit"), _("Advice that day"), _("Stands for")], rows)
