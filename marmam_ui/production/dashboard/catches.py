"""The catches of a surplus-production stock, in total or by community. This is the one place where they are edited."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from marmam_core.advice.risk import MAX_CATCH
from marmam_core.messages import InputError, Message, year_list
from marmam_core.production.additions import bare_list, of_modelled_area, places_in_the_model
from marmam_core.production.comparison import MAX_NAME_LENGTH
from marmam_core.production.hunt_files import hunt_columns
from marmam_core.production.hunts import from_this_stock
from marmam_core.records.catch_history import CatchHistory
from marmam_core.records.record import MAX_COMMUNITIES, Record
from marmam_core.seasons import today
from marmam_core.tables.catches import Catches
from marmam_core.tables.questions import ReadOptions
from marmam_core.tables.review import Fill
from marmam_ui.dashboard import controls, elements, form, inputs, open_record, uploads, widgets
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.dashboard.entered import Entered, EnteredRow
from marmam_ui.dashboard.fields import Field, FormNote, FormRow, FormTable, Group, Part
from marmam_ui.dashboard.form import Form
from marmam_ui.dashboard.reading import review
from marmam_ui.i18n import _, say
from marmam_ui.wording import tables
from marmam_ui.wording.record import catch_changes

YEARS_AT_ONCE = 10
Parts = Mapping[int, Mapping[str, float]]


def history() -> CatchHistory:
    """Return the stock's catches with the record's laid over them."""
    return CatchHistory.of(open_record.shown().record, inputs.start())


def edit() -> None:
    """Draw the choice of years, the form of their landed catches, and the ways to bring catches from a file."""
    periods = _periods()
    names = {str(each.start): year_list(each) for each in periods}
    first = int(controls.choice("period", _("Years"), names, width=200))
    form.show(partial(_typing, next(each for each in periods if each.start == first)))
    draft = Draft(inputs.key("catches/"))
    with widgets.expander(_("Bring catches from a file or a spreadsheet")):
        _from_table(draft, periods[0])


def _periods() -> list[range]:
    """Return the years since the assessment, and then the earlier ones by tens, to ten before the first."""
    known, season = history(), open_record.shown().request.season
    last = max(today().year, season - 1, *known.landed)
    since = min(max(known.start.reported_catches, default=last) + 1, last - 1)
    since = max(since, last - 2 * YEARS_AT_ONCE)
    ends = range(since, max(known.first_year - YEARS_AT_ONCE, 1000), -YEARS_AT_ONCE)
    return [range(since, last + 1), *(range(end - YEARS_AT_ONCE, end) for end in ends)]


def communities(record: Record, known: CatchHistory, years: Sequence[int]) -> list[str]:
    """Return those that are listed, and any others with a catch in these years."""
    listed = record.communities.get(known.start.modelled_part, known.communities)
    return list(dict.fromkeys([*listed, *(name for year in years for name in known.by_community.get(year, {}))]))


def _typing(years: range) -> Form:
    known, start = history(), inputs.start()
    names = communities(open_record.shown().record, known, years)
    totals = {str(year): None if year in known.by_community else known.landed.get(year) for year in years}
    hints = {str(year): _("assumed") for year in years if year >= known.first_year}
    total = FormRow(totals, _("Total landed"), hints)
    if known.hunts:  # what they land in all is not this stock's catch, so the first row is no sum of theirs
        own = {str(year): each for year in years if (each := totals[str(year)]) is not None}
        total = FormRow(own, _("From this stock, where no hunt is known"))
    rows = [
        FormRow({"name": name} | {str(year): known.by_community.get(year, {}).get(name) for year in years})
        for name in names
    ]
    columns = [Field(str(year), str(year), "count", low=0, high=MAX_CATCH, width=4.6) for year in years]
    table = FormTable(
        "catches",
        _("Landed catches"),
        [
            Field("name", _("Hunt") if known.hunts else _("Community"), "text", "", high=MAX_NAME_LENGTH, width=11),
            *columns,
        ],
        [total, *rows] if total.cells else rows,
        "" if known.hunts else _("Add a community"),
        has_total=not known.hunts,
    )
    ranges = FormTable(
        "ranges",
        _("Uncertain catches"),
        [
            Field("year", _("Year"), "year", width=4),
            *(
                Field(end, label, "count", low=0, high=MAX_CATCH)
                for end, label in (("low", _("Low")), ("high", _("High")))
            ),
        ],
        [FormRow({"year": year, "low": low, "high": high}) for year, (low, high) in known.ranges.items()],
        _("Add a year"),
    )
    notes = [
        _("Type all that each hunt landed, from any stock. Hunts are added under “Mixed hunts”.")
        if known.hunts
        else _("Type each year's total, or add communities and the total adds itself up."),
        _("A year that you leave empty is assumed to equal the mean of the five reported years before it."),
        _("Count those of {area} only.", area=_(start.modelled_part)) if start.modelled_part else "",
    ]
    parts: list[Part] = [FormNote(" ".join(notes)), table]
    if gaps := [year for year in years if 0 < len(known.by_community.get(year, {})) < len(names)]:
        text = _("Some communities have no entry in {years}, and count as landing none.", years=year_list(gaps))
        parts.append(FormNote(text, is_warning=True))
    parts.append(Group([ranges], _("Uncertain catches"), is_folded=True))
    title = _("Catches of {years}", years=year_list(years))
    return Form(
        inputs.key(f"catches-{years.start}"), title, parts, partial(_save_typed, years), subject=_(start.info.name)
    )


def _save_typed(years: range, entered: Entered) -> str:
    before, rows = history(), [row for row in entered.rows["catches"] if "name" in row.cells]
    first = [row for row in entered.rows["catches"] if "name" not in row.cells]
    total, retyped = (first[0].cells, first[0].changed) if first else ({}, {})
    rows = _in_the_model([row for row in rows if any(each not in (None, "") for each in row.cells.values())], entered)
    before = before.renamed({str(row.was["name"]): str(row.cells["name"]) for row in rows if row.was})
    parts = before.by_community
    cells = {year: {str(row.cells["name"]): row.cells.get(str(year)) for row in rows} for year in years}
    typed = {year: {name: float(each) for name, each in own.items() if each is not None} for year, own in cells.items()}
    changed = [year for year in years if typed[year] != parts.get(year, {}) or str(year) in retyped]
    totals = {year: total.get(str(year)) for year in changed}
    after = before.with_years(totals, {year: typed[year] for year in changed})  # type: ignore[arg-type]
    after = replace(after, ranges=_ranges(entered.rows["ranges"]))
    return _keep(before, after, entered, [str(row.cells["name"]) for row in rows])


def _in_the_model(rows: list[EnteredRow], entered: Entered) -> list[EnteredRow]:
    """Return the rows with the stock's own spelling of each name, and without those of places outside the model."""
    if any(not row.cells["name"] for row in rows):
        raise InputError("Give each community a name.")
    spelled = places_in_the_model(inputs.start(), [str(row.cells["name"]) for row in rows])
    if outside := [name for name, ours in spelled.items() if ours is None]:
        question = Message(
            "These lie outside the modelled area, so their catches do not count: {places}.", places=tuple(outside)
        )
        entered.ask([question], {"leave": _("Leave them out, and save the rest")})
    kept = [replace(row, cells=row.cells | {"name": name}) for row in rows if (name := spelled[str(row.cells["name"])])]
    names = [str(row.cells["name"]).casefold() for row in kept]
    if twice := [row.cells["name"] for row, name in zip(kept, names, strict=True) if names.count(name) > 1]:
        raise InputError("{name} has two rows. Keep one of them.", name=twice[0])
    if len(kept) > MAX_COMMUNITIES:
        raise InputError("There can be at most {limit} communities.", limit=MAX_COMMUNITIES)
    return kept


def _ranges(rows: Sequence[EnteredRow]) -> dict[int, tuple[float, float]]:
    found = {}
    for year, low, high in ([row.cells.get(name) for name in ("year", "low", "high")] for row in rows):
        if year is None or low is None or high is None or year in found:
            raise InputError("Give each uncertain catch its year, once, with a low and a high figure.")
        found[int(year)] = float(low), float(high)
    return found


def _keep(
    before: CatchHistory, after: CatchHistory, entered: Entered, names: Sequence[str], **readings: ReadOptions
) -> str:
    """Check a history, make it a revision, and return what changed. Catches by any route end here."""
    record = after.kept_in(open_record.shown().record)
    entered.confirm(after.doubts_since(before))
    area = after.start.modelled_part
    listed = {each: own for each, own in record.communities.items() if each != area}
    listed |= {} if list(names) == after.communities else {area: tuple(names)}
    open_record.edit(lambda kept: after.kept_in(kept).replace(communities=listed).with_readings(readings))
    open_record.leave_past_season()
    said = ". ".join([_("Saved"), *catch_changes(before.landed, after.landed, most=12)]) + "."
    return f"{said} {_('These count only the animals from this stock.')}" if after.hunts else said


def _from_table(draft: Draft, years: range) -> None:
    label = _("Cells copied from a spreadsheet, or just the catches of {years} in order", years=year_list(years))
    source = uploads.upload_or_paste(draft, _("Catch file"), label)
    elements.download(tables.catch_template(), "template-catches", None, _("Download a template (CSV)"))
    if source is None:
        return
    try:
        readings, fill = dict[str, ReadOptions](), None
        hunts = history().hunts
        if (read := bare_list(source, years)) is None:
            fill = review.choose_fill(draft, _("Leave them as they are"))
            # A gap is filled in any case, so that the other years can be read.
            found, readings = review.show(
                "catches",
                draft,
                source,
                open_record.shown().record.readings,
                fill or "zero",
                bool(fill),
                partial(hunt_columns, source, hunts),
            )
            if not isinstance(found, Catches):
                return
            read = found
        notes = [note for note in read.notes if fill or note.kind != "gaps-filled"]
        landed, parts = of_modelled_area(inputs.start(), read, notes, hunts)
        read = from_this_stock(read, hunts)[0]
    except InputError as problem:
        elements.error(say(problem.message))
        return
    elements.info(" ".join(map(say, notes)))
    form.show(partial(_taking_in, draft, replace(read, landed=landed), parts, fill, readings))


def _taking_in(draft: Draft, read: Catches, parts: Parts, fill: Fill, readings: Mapping[str, ReadOptions]) -> Form:
    before = history()
    reported = {year: catch for year, catch in read.landed.items() if year not in read.filled_years}
    added = before.with_years(
        {year: catch for year, catch in reported.items() if before.landed.get(year) != catch},
        {year: own for year, own in parts.items() if year in reported},
    )
    filled = {year: read.landed[year] for year in read.filled_years if fill and year not in added.landed}
    added = replace(added, ranges={**added.ranges, **read.ranges}, filled={**added.filled, **filled})

    def save(entered: Entered) -> str:
        if uploads.replaces(entered) and read.filled_years and not fill:
            raise InputError("The catch of {year} is missing.", year=read.filled_years[0])
        after = before.replaced_by(read, parts) if uploads.replaces(entered) else added
        names = [] if uploads.replaces(entered) else communities(open_record.shown().record, before, ())
        said = _keep(before, after, entered, list(dict.fromkeys([*names, *after.communities])), **readings)
        uploads.forget(draft)
        return said

    changes = catch_changes(before.landed, added.landed, most=12)
    said = ". ".join(changes) + "." if changes else _("No year's total would change.")
    going = before.landed.keys() - reported.keys()
    lost = _("These would go: the catches of {years}.", years=year_list(going)) if going else ""
    return uploads.taking_in(inputs.key("catches-file"), _("Landed catches"), said, lost, save)
