"""What else a year brings: deaths outside the hunt, and what hunters have seen."""

from datetime import date

from marmam_core.advice.risk import MAX_CATCH
from marmam_core.management.book import MAX_NAME, MAX_WORDS, Observation, OtherDeaths
from marmam_core.messages import InputError, Message
from marmam_core.seasons import today
from marmam_ui.dashboard import inputs, open_record
from marmam_ui.dashboard.entered import Entered, whole
from marmam_ui.dashboard.fields import Field, FormNote, FormRow, FormTable, Group, Part
from marmam_ui.dashboard.form import Form
from marmam_ui.i18n import _, say

# More than this share of a stock in one year is asked about.
GREAT_SHARE = 0.2


def deaths_form() -> Form:
    """Return the form of deaths outside the hunt, by year: entrapments, strandings and bycatch."""
    stock, record = inputs.start(), open_record.shown().record
    places = {part: say(name) for part, name in stock.modelled_parts.items()}
    columns = [
        Field("year", _("Year"), "year", today().year, low=stock.first_year, high=today().year, width=4.5),
        Field("animals", _("Animals"), "count", low=0, high=MAX_CATCH, width=5),
        *([Field("part", _("Stock"), "choice", " ", {" ": ""} | places)] if len(places) > 1 else []),
        Field("cause", _("Cause"), "text", "", high=MAX_NAME, width=12),
    ]
    rows = [FormRow(each._asdict()) for each in record.book.other_deaths]
    note = _("Entrapments, strandings and bycatch come off the stock. They use no tags, and count in nobody's catch.")
    if stock.scope:
        note += " " + _("Count those of {area} only.", area=_(stock.scope))

    def save(entered: Entered) -> str:
        typed = entered.rows["deaths"]
        if any(
            None in (row.cells["year"], row.cells["animals"]) or row.cells.get("part", "") not in places
            for row in typed
        ):
            raise InputError("Fill in each row's year, animals and stock.")
        deaths = [
            OtherDeaths(
                str(row.cells.get("part", "")),
                whole(row.cells["year"]),
                whole(row.cells["animals"]),
                str(row.cells["cause"]),
            )
            for row in typed
        ]
        sizes = {unit.id: unit.limit.parts[0].estimate for unit in open_record.shown().fit.advice()}
        entered.confirm(
            Message("{animals} is over a fifth of the whole stock.", animals=float(each.animals))
            for each, row in zip(deaths, typed, strict=True)
            if row.changed and each.animals > GREAT_SHARE * sizes[each.part or stock.info.id]
        )
        open_record.edit(lambda kept: kept.with_book(other_deaths=sorted(deaths, key=lambda each: each.year)))
        return _("Saved.")

    table = FormTable(
        "deaths", _("Other deaths"), columns, rows, _("Add other deaths"), [each.name for each in columns]
    )
    return Form(inputs.key("deaths"), _("Other deaths"), [FormNote(note), table], save, subject=_(record.name))


def _fields() -> list[Field]:
    return [
        Field("words", _("In their own words"), "area", "", high=MAX_WORDS),
        Field("given_by", _("Given by"), "text", "", high=MAX_NAME, width=12),
        Field("date", _("Date"), "date", today().isoformat()),
        Field("may_be_published", _("May be published"), "tick", False),
    ]


def _observation(cells: dict[str, object]) -> Observation:
    if not all(cells[name] for name in ("words", "given_by", "date")):
        raise InputError("Give the words, who gave them, and the date.")
    return Observation.model_validate(cells | {"date": date.fromisoformat(str(cells["date"]))})


def new_observation_form() -> Form:
    """Return the form that adds one observation, in a hunter's own words."""
    words, *others = _fields()
    note = _("Only what may be published goes into the papers. Anyone who can open this record can read the rest.")

    def save(entered: Entered) -> str:
        new = _observation(entered.values)
        open_record.edit(lambda record: record.with_book(observations=[*record.book.observations, new]))
        return _("Saved.")

    parts: list[Part] = [words, Group(others), FormNote(note)]
    actions = {"save": _("Add the observation")}
    return Form(
        inputs.key("observation"), _("An observation"), parts, save, actions, subject=_(open_record.shown().record.name)
    )


def observations_form() -> Form:
    """Return the form that corrects or withdraws the record's observations."""
    record = open_record.shown().record
    rows = [FormRow(each.model_dump(mode="json")) for each in record.book.observations]

    def save(entered: Entered) -> str:
        kept = [_observation(dict(row.cells)) for row in entered.rows["observations"]]
        open_record.edit(lambda own: own.with_book(observations=kept))
        return _("Saved.")

    table = FormTable("observations", _("Observations"), _fields(), rows, _("Add a row"), ("words", "given_by", "date"))
    return Form(inputs.key("observations"), _("Observations"), [table], save, subject=_(record.name))
