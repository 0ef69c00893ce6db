"""Keeping some of a table's rows by what a column says of them, and asking which."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from marmam_core.messages import InputError, Message
from marmam_core.tables import names, roles
from marmam_core.tables.layout import HEADING, TableLayout
from marmam_core.tables.questions import Choice, ReadOptions, Unmatched, listed
from marmam_core.tables.rows import Years, year_column

AREA_ROLES = ("area", "stratum", "stock", "community")
# A column with more kinds of text than this, or a new one in most rows, holds remarks.
MOST_GROUPS = 12


def selected(layout: TableLayout, years: Years) -> Years:
    """Return the rows that the user's `where`, `where_not` and `areas` keep, less those marked as not used."""
    kept, options = set(layout.rows), layout.options
    for is_kept, conditions in ((True, options.where), (False, options.where_not)):
        for name, wanted in conditions.items():
            if not _selects_columns(layout, name, wanted, is_kept):
                column = _column(layout, name)
                layout.column_roles.setdefault(column, "selects")
                matching = _matching(layout, [column], wanted)
                kept = kept & matching if is_kept else kept - matching
    if options.areas and not _selects_columns(layout, None, options.areas, True):
        try:
            kept &= _matching(layout, layout.columns("area") or layout.columns(*AREA_ROLES), options.areas)
        except Unmatched as error:
            error.absent = None if layout.columns("area") else ReadOptions(areas=options.areas)
            raise
        layout.column_roles |= dict.fromkeys(layout.columns("area", "stratum", "stock"), "selects")
    for row in layout.rows.keys() - kept:
        if row in years or len(layout.rows[row].keys() - {HEADING}) > 1:
            layout.row_roles.setdefault(row, "unselected")
    if years and not kept & years.keys():
        raise Unmatched("No row of {file} meets all the choices together.", file=layout.grid.name)
    return _marked_as_used(layout, {row: year for row, year in years.items() if row in kept})


def values_of(layout: TableLayout, column: int, rows: Iterable[int]) -> list[str]:
    """Return the different things that a column says in these rows, each in its first spelling."""
    found: dict[str, str] = {}
    for row in rows:
        if text := layout.text(row, column):
            found.setdefault(_key(text), text)
    return list(found.values())


def is_decided(layout: TableLayout, column: int) -> bool:
    """Return whether the user has given a column a role, or selected rows by it."""
    return layout.is_chosen(column) or layout.column_roles.get(column) == "selects"


def shares_years(layout: TableLayout, column: int, years: Years, others: Sequence[int] = ()) -> bool:
    """Return whether a column says several things of one year, among rows that agree in the `others`."""
    said = defaultdict(set)
    for row, year in years.items():
        said[year, *(_key(layout.text(row, each)) for each in others)].add(_key(layout.text(row, column)))
    return any(len(each) > 1 for each in said.values())


def divides(layout: TableLayout, column: int, years: Years, others: Sequence[int]) -> bool:
    """Return whether a column of unknown meaning may set apart rows that must not be mixed."""
    values = values_of(layout, column, years)
    words = [each for each in values if not names.is_part(each)]
    if names.mixes_species(words):
        return True
    if sum(bool(re.search(r"\b(stock|population|herd|troupeau)\b", roles.simplified(each))) for each in values) > 1:
        return True
    if column == HEADING:
        is_other = any(roles.role_of(each) == "not_catch" and not roles.says("catch", each) for each in values)
        return is_other or shares_years(layout, column, years, others)
    is_complete = all(layout.text(row, column) for row in years)
    is_remark = len(values) > MOST_GROUPS or len(values) > max(len(years) / 2, 3)
    is_remark |= roles.are_flags(values) or (layout.kind == "catches" and layout.roles[column] == "replicate")
    if is_complete and not is_remark and 0 < sum(roles.role_of(each) == "not_catch" for each in words) < len(values):
        return layout.kind == "catches" or shares_years(layout, column, years)
    return shares_years(layout, column, years, () if is_complete and not is_remark else others)


def which_rows(layout: TableLayout, column: int, years: Years, more: Iterable[Choice]) -> InputError:
    """Return the question of which of a column's values belong to this stock. `more` are further answers."""
    values, shown = values_of(layout, column, years), {"file": layout.grid.name, "column": layout.title(column)}
    layout.column_roles[column] = "undecided"
    if layout.roles[column] == "area":
        text = Message(
            "{file} has surveys of several areas: {areas}. Each survey must cover the whole stock, so choose the areas that do.",
            file=layout.grid.name,
            areas=listed(values),
        )
    else:
        text = Message(
            "{file}: the column {column} sets rows apart: {values}. Choose those that belong to this stock.",
            values=listed(values),
            **shown,
        )
    only = [
        Choice(Message("Only {value}", value=each), ReadOptions(where={layout.name(column): (each,)}))
        for each in values
    ]
    return layout.ask(text, [*only, *more])


def repeated(layout: TableLayout, row: int, first: int, problem: Message, more: Sequence[Choice] = ()) -> InputError:
    """Return the question about two rows that claim the same thing. Raise it inside `layout.at`."""
    choices = [
        choice
        for each in (first, row)
        for choice in layout.row_choices([each], Message("Leave out row {row}", row=layout.row_label(each)))
    ]
    for column in layout.header:
        texts = layout.text(first, column), layout.text(row, column)
        is_label = column != year_column(layout) and layout.column_roles.get(column) in ("note", "unused", "same")
        if is_label and all(texts) and texts[0] != texts[1]:
            choices += [
                Choice(
                    Message("Only {value}", value=f"{layout.title(column)}: {each}"),
                    ReadOptions(where={layout.name(column): (each,)}),
                )
                for each in texts
            ]
    return layout.ask(problem, [*choices, *more])


def _marked_as_used(layout: TableLayout, years: Years) -> Years:
    if (column := layout.only("used")) is not None:
        layout.column_roles[column] = "used"
        for row in [row for row in years if roles.is_no(layout.text(row, column)) and row not in layout.confirmed]:
            layout.row_roles[row] = "skipped"
            layout.note(Message("Row {row} is marked as not used, and was left out.", row=layout.row_label(row)))
    return {row: year for row, year in years.items() if row not in layout.row_roles}


def _key(text: str) -> str:
    return roles.simplified(text) or text


def _column(layout: TableLayout, name: str) -> int:
    try:
        return layout.column_named(name)
    except Unmatched as error:
        error.absent = ReadOptions(where={name: ()})
        raise


def _matching(layout: TableLayout, columns: Sequence[int], wanted: Sequence[str]) -> set[int]:
    said = {row: {_key(layout.text(row, column)) for column in columns} for row in layout.rows}
    _require_each(layout, wanted, said, [each for column in columns for each in values_of(layout, column, layout.rows)])
    keys = set(map(_key, wanted))
    return {row for row, own in said.items() if own & keys}


def _selects_columns(layout: TableLayout, name: str | None, wanted: Sequence[str], is_kept: bool) -> bool:
    """With years across, the user's columns of names have become lines of the headings."""
    lines = [
        at
        for at, title in enumerate(layout.label_titles)
        if (_key(title) == _key(name) if name else roles.role_of(title) in AREA_ROLES)
    ]
    if not lines:
        return False
    said = {column: {_key(own[at]) for at in lines} for column, own in layout.labels.items()}
    _require_each(layout, wanted, said, list(dict.fromkeys(own[at] for own in layout.labels.values() for at in lines)))
    for column, own in said.items():
        if bool(own & set(map(_key, wanted))) != is_kept:
            layout.roles[column] = "unselected"
    return True


def _require_each(
    layout: TableLayout, wanted: Sequence[str], said: Mapping[int, set[str]], known: Sequence[str]
) -> None:
    for each in wanted:
        if not any(_key(each) in own for own in said.values()):
            values = {"file": layout.grid.name, "value": each, "known": listed(known) or "–"}
            raise Unmatched("{file} has no rows for {value}. It has: {known}.", **values)
