"""Recording a decision and the minister's answer, and saying whether it is in force."""

from collections.abc import Callable
from datetime import date
from functools import partial
from typing import Any

from marmam_core.advice.risk import MAX_CATCH
from marmam_core.advice.tags import share_out
from marmam_core.management.book import MAX_NAME, MAX_WORDS, Decision, MinistersAnswer
from marmam_core.management.ledger import MAX_BLOCK, RESERVE
from marmam_core.messages import InputError, Message, year_list
from marmam_core.results.hunted import HuntedResult
from marmam_core.seasons import today
from marmam_core.tables.roles import simplified
from marmam_ui.dashboard import elements, form, history, inputs, listings, menu, open_record, widgets
from marmam_ui.dashboard.entered import Entered, whole
from marmam_ui.dashboard.fields import Field, FormNote, FormRow, FormTable, Group, Part
from marmam_ui.dashboard.form import Form
from marmam_ui.i18n import _
from marmam_ui.wording import decision as words
from marmam_ui.wording.record import objective_name
from marmam_ui.wording.tags import holder_name

AWAITED = "awaited"
OnTheTable = Callable[[], HuntedResult[Any, Any]]


def show(on_the_table: OnTheTable | None) -> None:
    """Draw the record's decisions, and the form for the next. `on_the_table` gives the result whose tags it starts from.

    With none, the decision is recorded on the planner.
    """
    shown = open_record.shown()
    book = shown.record.book
    elements.heading(_("The board's decision"))
    if book.decisions:
        elements.text(*words.details(book, book.decisions[-1]))
        offer_putting_in_force(shown)
        menu.link(menu.SEASON)
        with widgets.expander(_("The minister's answer")):
            form.show(_answer_form)
    if len(book.decisions) > 1:
        elements.table(words.decisions_table(book))
    if on_the_table is None:
        menu.link("plan", _("Record a decision"))
        return
    with widgets.expander(_("Record a decision")):
        form.show(partial(_decision_form, on_the_table))


def offer_putting_in_force(shown: open_record.Shown) -> None:
    """Warn if the record's decisions, landings or observations are not the board's, and offer the host's controls."""
    if shown.record.book != listings.boards_book(shown.record.stock_id):
        elements.warning(
            _("Others will not see this, and no decision in it is in force, until it is the board's record.")
        )
        with widgets.expander(_("For the host: the board's record")):
            history.host_controls(shown)


def _decision_form(on_the_table: OnTheTable) -> Form:
    """Return the form that records a decision.

    The tags start from those being weighed, or else from the last decision's. Landings never set them.
    """
    result, record = on_the_table(), open_record.shown().record
    last = record.book.decisions[-1] if record.book.decisions else None
    proposed, advice, stock = result.proposed_tags, result.advice_now, result.fit.stock
    tags = proposed or {name: each for name, each in (last.tags if last else {}).items() if name != RESERVE}
    has_own_names = not any(name in stock.part_names for name in tags)
    rows = [
        FormRow({"name": name, "tags": each}, "" if has_own_names else holder_name(stock, name))
        for name, each in tags.items()
    ]
    columns = [
        Field("name", _("Community") if has_own_names else _("Hunt"), "text", "", high=MAX_NAME, width=12),
        _count("tags", _("Tags a year"), None),
    ]
    rule, _colon, block = (last.carry_over if last else "none").partition(":")
    rules = {"none": _("They lapse"), "one-year": _("Kept for one year"), "block": _("Kept within a block of years")}
    replies = {AWAITED: _("Awaited"), "accepted": _("Accepted"), "varied": _("Varied to this limit")}
    aim = objective_name(record.objective) if record.objective else ""
    parts: list[Part] = [
        FormNote(_("A decision is never changed. To correct one, record another for the same seasons.")),
        Group(
            [
                _count("limit", _("Limit (landed a year)"), sum(proposed.values()) or advice.limit),
                Field("first", _("First season"), "year", advice.season, low=1000, high=9999, width=4.5),
                Field("last", _("Last season"), "year", advice.season, low=1000, high=9999, width=4.5),
                Field("date", _("Decided on"), "date", today().isoformat()),
            ]
        ),
        FormTable("tags", _("Tags"), columns, rows, _("Add a community") if has_own_names else ""),
        FormNote("" if has_own_names else _("Leave a hunt empty if this board issues no tags for it.")),
        Group(
            [
                _count("reserve", _("Held in reserve"), 0),
                Field("rule", _("Unused tags"), "choice", rule, rules),
                Field(
                    "block",
                    _("Years in a block"),
                    "count",
                    int(block or 3),
                    low=1,
                    high=MAX_BLOCK,
                    width=4,
                    when=("rule", ["block"]),
                ),
                Field("pays_back", _("An overrun comes off the next season"), "tick", last.pays_back if last else True),
            ]
        ),
        Field("objective", _("Objective"), "area", aim, high=MAX_WORDS),
        Field("reasons", _("Reasons"), "area", "", high=MAX_WORDS),
        Field("reply", _("The minister's answer"), "choice", AWAITED, replies),
    ]
    save = partial(_decide, result)
    return Form(
        inputs.key("decision"), _("Decision"), parts, save, {"save": _("Record the decision")}, subject=_(record.name)
    )


def _decide(result: HuntedResult[Any, Any], entered: Entered) -> str:
    values, shown = entered.values, open_record.shown()
    if None in (values[name] for name in ("limit", "first", "last", "date")):
        raise InputError("Give the limit, its first and last season, and the date.")
    limit = whole(values["limit"])
    decision = Decision(
        date=values["date"],
        first_season=values["first"],
        last_season=values["last"],
        limit=limit,
        tags=_tags(entered, limit),
        carry_over=f"block:{whole(values['block'] or 0)}" if values["rule"] == "block" else values["rule"],
        pays_back=values["pays_back"],
        objective=values["objective"],
        reasons=values["reasons"],
        advice=result.advice_now.replace(revision=None if shown.is_from_link else shown.revision_id),
        shares=result.fit.stock.shares,
    )
    book = shown.record.book
    if superseded := [year for year in decision.seasons if year in book.standing]:
        entered.confirm(
            [Message("This would take the place of the decision for {years}.", years=year_list(superseded))]
        )
    entered.confirm(_doubts_of_a_mixed_hunt(decision))
    answers = list(book.answers)
    if values["reply"] != AWAITED:
        answers.append(MinistersAnswer(decision=len(book.decisions), date=decision.date, reply=values["reply"]))
    open_record.edit(lambda record: record.with_book(decisions=[*book.decisions, decision], answers=answers))
    return _("The decision is recorded.")


def _doubts_of_a_mixed_hunt(decision: Decision) -> list[Message]:
    """Return what to ask before tags that take more from this stock than was advised are recorded for good."""
    counted, advised = float(round(decision.from_stock(decision.tags))), decision.advice.limit
    if not decision.shares or advised is None or counted <= advised:
        return []
    values = {"counted": counted, "advised": float(advised)}
    found = [
        Message("These tags would take about {counted} from this stock, where marmam's figure is {advised}.", **values)
    ]
    if RESERVE in decision.tags:
        found.append(Message("The reserve may go to any hunt, so it is counted at the highest share."))
    return found


def _tags(entered: Entered, limit: int) -> dict[str, int]:
    """Return the tags by holder. Where they do not add up to the limit, the board says what was meant."""
    rows = [row for row in entered.rows["tags"] if row.cells.get("tags") is not None]
    shares = {str(row.cells["name"]): float(row.cells["tags"] or 0) for row in rows}
    if RESERVE in shares or len({simplified(name) for name in shares}) < len(rows):
        raise InputError("Give each community one row, with its name.")
    if not any(shares.values()) and limit:
        raise InputError("Give the tags of at least one community.")
    reserve = whole(entered.values["reserve"] or 0)
    if (rest := limit - reserve) < 0:
        raise InputError("The reserve is larger than the limit.")
    tags, is_whole = [int(each) for each in shares.values()], all(each.is_integer() for each in shares.values())
    if sum(shares.values()) != rest or not is_whole:
        choices = {"share": _("Share {count} in these proportions", count=float(rest))}
        choices |= {"hold": _("Hold the rest in reserve")} if is_whole and sum(tags) < rest else {}
        question = Message(
            "The tags add up to {total}, and the limit less the reserve is {rest}, in whole tags.",
            total=round(sum(shares.values()), 6),
            rest=float(rest),
        )
        if entered.ask([question], choices) == "share":
            tags = share_out(rest, list(shares.values()))
    reserve = limit - sum(tags)
    return dict(zip(shares, tags, strict=True)) | ({RESERVE: reserve} if reserve else {})


def _answer_form() -> Form:
    replies = {"": "", "accepted": _("Accepted"), "rejected": _("Rejected")}
    parts: list[Part] = [
        FormNote(
            _(
                "This is the answer to the latest decision. If the minister varies the limit, record that as a new decision."
            )
        ),
        Group(
            [
                Field("reply", _("Answer"), "choice", "", replies),
                Field("date", _("Answered on"), "date", today().isoformat()),
            ]
        ),
        Field("words", _("The minister's words"), "area", "", high=MAX_WORDS),
    ]

    def save(entered: Entered) -> str:
        book, values = open_record.shown().record.book, entered.values
        if not (values["reply"] and values["date"]):
            raise InputError("Give the answer and its date.")
        answer = MinistersAnswer(
            decision=len(book.decisions) - 1,
            date=date.fromisoformat(values["date"]),
            reply=values["reply"],
            words=values["words"],
        )
        open_record.edit(lambda record: record.with_book(answers=[*book.answers, answer]))
        return _("Saved.")

    return Form(
        inputs.key("minister"), _("The minister's answer"), parts, save, subject=_(open_record.shown().record.name)
    )


def _count(name: str, label: str, value: int | None) -> Field:
    return Field(name, label, "count", value, low=0, high=MAX_CATCH, width=5)
