"""A season's landings, typed or from a tag log, and the moves of its tags."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from difflib import get_close_matches
from functools import partial

from marmam_core.advice.risk import MAX_CATCH
from marmam_core.management.book import MAX_NAME, Landing, Transfer
from marmam_core.management.files import read_landings
from marmam_core.management.ledger import RESERVE, Entry
from marmam_core.messages import InputError, Message
from marmam_core.records import closing
from marmam_core.seasons import today
from marmam_core.tables.roles import simplified
from marmam_ui.dashboard import elements, form, inputs, open_record, uploads, widgets
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.dashboard.entered import Entered, EnteredRow, whole
from marmam_ui.dashboard.fields import Field, FormRow, FormTable, Group
from marmam_ui.dashboard.form import Form
from marmam_ui.i18n import _, say
from marmam_ui.wording import blocks
from marmam_ui.wording.tags import holder_name

MOST_NAMED = 8
# The reserve's own name is empty, like that of no choice.
NO_CHOICE = " "


def entries(year: int) -> list[Entry]:
    """Return each holder's entry in the ledger of tags for one season, from the record on show."""
    return [each for each in closing.ledger_of(inputs.start(), open_record.shown().record) if each.season == year]


def edit(year: int) -> None:
    """Draw the three ways to enter a season's landings: add one, correct the log, or bring a file."""
    form.show(partial(_adding, year))
    if box := widgets.folded(_("Correct the landings"), key="log"):
        with box:
            form.show(partial(_correcting, year))
    with widgets.expander(_("Bring a tag log from a file or a spreadsheet")):
        _from_file(year, Draft(inputs.key("landings/")))


def move_tags(year: int) -> None:
    """Draw the form that moves tags between holders, and a table of the season's moves so far."""
    form.show(partial(_moving, year))
    if moves := [each for each in open_record.shown().record.book.transfers if each.season == year]:
        rows = [[*(holder_name(inputs.start(), name) for name in each[1:3]), each.tags] for each in moves]
        elements.table(blocks.Table([_("From"), _("To"), _("Tags")], rows, text_columns=(1,)))


def _holders(year: int) -> dict[str, str]:
    stock = inputs.start()
    return {each.community: holder_name(stock, each.community) for each in entries(year)}


def _logged(year: int) -> list[Landing]:
    return [each for each in open_record.shown().record.book.landings if each.season == year]


def _columns() -> list[Field]:
    return [
        Field("date", _("Date"), "date", today().isoformat()),
        Field("landed", _("Landed"), "count", 1, low=0, high=MAX_CATCH, width=4),
        Field("tag", _("Tag number"), "text", "", high=MAX_NAME, width=7),
    ]


def _landing(year: int, cells: dict[str, object]) -> Landing:
    if not (name := str(cells["community"]).strip()):
        raise InputError("Give each landing its community.")
    day = date.fromisoformat(str(cells["date"])) if cells["date"] else None
    return Landing(year, day, name, whole(cells["landed"]), str(cells["tag"]))


def _adding(year: int) -> Form:
    names = {NO_CHOICE: ""} | {name: words for name, words in _holders(year).items() if name != RESERVE}

    def save(entered: Entered) -> str:
        return _keep(year, _logged(year), [_landing(year, entered.values)], entered)

    parts = [Group([Field("community", _holder_label(), "choice", NO_CHOICE, names), *_columns()])]
    return Form(
        inputs.key(f"landing-{year}"), _("A landing"), parts, save, {"save": _("Add the landing")}, subject=_subject()
    )


def _correcting(year: int) -> Form:
    logged, names = _logged(year), _holders(year)
    rows = [
        FormRow(
            {
                "community": names.get(each.community, each.community),
                "date": each.date.isoformat() if each.date else None,
                "landed": each.landed,
                "tag": each.tag,
                "place": at,
            }
        )
        for at, each in enumerate(logged)
    ]

    def save(entered: Entered) -> str:
        typed: list[EnteredRow] = entered.rows["landings"]
        kept = [logged[whole(row.cells["place"])] for row in typed if not row.changed]
        return _keep(year, kept, [_landing(year, dict(row.cells)) for row in typed if row.changed], entered)

    columns = [Field("community", _holder_label(), "text", "", high=MAX_NAME, width=11), *_columns()]
    table = FormTable("landings", _("Landings"), columns, rows, _("Add a row"), [each.name for each in columns])
    return Form(inputs.key(f"landings-{year}"), _("Landings of {year}", year=year), [table], save, subject=_subject())


def _from_file(year: int, draft: Draft) -> None:
    template = blocks.Table(["date", "community", "landed", "tag"], [])
    elements.download(template, "template-landings", None, _("Download a template (CSV)"))
    if (
        source := uploads.upload_or_paste(draft, _("Tag log"), _("Cells copied from a spreadsheet, with their header"))
    ) is None:
        return
    try:
        read = [each._replace(season=year) if each.date else each for each in read_landings(source, year)]
    except InputError as problem:
        elements.error(say(problem.message))
        return
    of_season = [each for each in read if each.season == year]

    def save(entered: Entered) -> str:
        said = _keep(year, [] if uploads.replaces(entered) else _logged(year), of_season, entered)
        uploads.forget(draft)
        return said

    added = _(
        "Rows: {rows}. Landed in them: {landed}.",
        rows=len(of_season),
        landed=float(sum(each.landed for each in of_season)),
    )
    if len(of_season) < len(read):
        added += " " + _("Rows of other years, which are left out: {rows}.", rows=len(read) - len(of_season))
    lost = _("The {landed} logged so far would go.", landed=float(sum(each.landed for each in _logged(year))))
    form.show(lambda: uploads.taking_in(inputs.key(f"landings-file-{year}"), _("Tag log"), added, lost, save))


def _keep(year: int, kept: Sequence[Landing], new: Sequence[Landing], entered: Entered) -> str:
    """Check new landings, and make a revision with them beside those that are kept. Landings by any route end here."""
    if year in closing.closed_catches(inputs.start(), open_record.shown().record):
        raise InputError("The season of {year} is closed. Reopen it first.", year=year)
    new = _without_repeats(kept, _in_season(year, _of_holders(year, new, entered), entered), entered)
    before = sum(each.landed for each in _logged(year))
    others = [each for each in open_record.shown().record.book.landings if each.season != year]
    open_record.edit(lambda record: record.with_book(landings=[*others, *kept, *new]))
    now = sum(each.landed for each in (*kept, *new))
    return _("Saved. Landed in {year}: {now}, where it was {before}.", year=year, now=float(now), before=float(before))


def _of_holders(year: int, new: Sequence[Landing], entered: Entered) -> list[Landing]:
    """Return the landings under their holders' own names. One that holds no tags is asked about."""
    names = {name: words for name, words in _holders(year).items() if name != RESERVE}
    known = {simplified(each): name for name, words in names.items() for each in (name, words)}
    for typed in dict.fromkeys(each.community for each in new if simplified(each.community) not in known):
        near = dict.fromkeys(known[each] for each in get_close_matches(simplified(typed), known, 3, 0.5))
        choices = {f"={name}": _("It is {name}", name=names[name]) for name in near}
        if not inputs.start().part_names:  # a model with hunts of its own can count no other
            choices[f"={typed}"] = _("Count it, with no tags")
        question = Message("“{name}” holds no tags in {year}.", name=typed, year=year)
        known[simplified(typed)] = entered.ask([question], choices | {"=": _("Leave it out")})[1:]
    return [each._replace(community=name) for each in new if (name := known[simplified(each.community)])]


def _in_season(year: int, new: Sequence[Landing], entered: Entered) -> list[Landing]:
    odd = sorted({each.date for each in new if each.date and (each.date.year != year or each.date > today())})
    if not odd:
        return list(new)
    dates = tuple(each.isoformat() for each in odd[:MOST_NAMED])
    question = Message("These dates are outside {year}, or still to come: {dates}.", year=year, dates=dates)
    choices = {"count": _("Count them in {year}", year=year), "leave": _("Leave them out, and save the rest")}
    return list(new) if entered.ask([question], choices) == "count" else [each for each in new if each.date not in odd]


def _without_repeats(kept: Sequence[Landing], new: Sequence[Landing], entered: Entered) -> list[Landing]:
    """Return the new landings, less any repeats that the viewer says to count only once.

    A repeat has a tag number that is already used, or has none and equals a landing that was there before.
    """
    tags, earlier, repeats = {simplified(each.tag) for each in kept}, Counter(kept), []
    for at, each in enumerate(new):
        if (simplified(each.tag) in tags) if each.tag else earlier[each] > 0:
            repeats.append(at)
        tags.add(simplified(each.tag))
        earlier[each] -= 1
    if not repeats:
        return list(new)
    stock = inputs.start()
    named = tuple(
        new[at].tag or f"{holder_name(stock, new[at].community)} {new[at].date or ''}".strip()
        for at in repeats[:MOST_NAMED]
    )
    question = Message("Already in the log ({count}): {landings}.", count=len(repeats), landings=named)
    if (
        entered.ask([question], {"skip": _("Count each only once"), "both": _("They are other animals: count them")})
        == "both"
    ):
        return list(new)
    return [each for at, each in enumerate(new) if at not in set(repeats)]


def _moving(year: int) -> Form:
    names = {NO_CHOICE: "", RESERVE: _("The reserve")} | _holders(year)
    fields = [
        Field("giver", _("From"), "choice", NO_CHOICE, names),
        Field("taker", _("To"), "choice", NO_CHOICE, names),
    ]

    def save(entered: Entered) -> str:
        giver, taker, tags = (entered.values[name] for name in ("giver", "taker", "tags"))
        if NO_CHOICE in (giver, taker) or giver == taker or not tags:
            raise InputError("Choose who gives the tags, who takes them, and how many.")
        left = max(next((each.left for each in entries(year) if each.community == giver), 0), 0)
        if whole(tags) > left:
            raise InputError("{name} has only {left} tags left.", name=names[giver], left=float(left))
        open_record.edit(
            lambda record: record.with_book(
                transfers=[*record.book.transfers, Transfer(year, giver, taker, whole(tags))]
            )
        )
        return _("Saved.")

    parts = [Group([*fields, Field("tags", _("Tags"), "count", low=0, high=MAX_CATCH, width=4)])]
    return Form(
        inputs.key(f"move-{year}"), _("Move tags"), parts, save, {"save": _("Move the tags")}, subject=_subject()
    )


def _subject() -> str:
    return _(open_record.shown().record.name)


def _holder_label() -> str:
    return _("Hunt") if inputs.start().shares else _("Community")
