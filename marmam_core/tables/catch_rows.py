"""What the names in a catch table's rows mean: parts that add up, totals, or rows that must not be mixed."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import accumulate
from math import isclose

from marmam_core.messages import Message
from marmam_core.tables import evidence, names, roles, selection
from marmam_core.tables.layout import HEADING, TableLayout, holds_shares
from marmam_core.tables.questions import Choice, ReadOptions, listed
from marmam_core.tables.rows import Years, text_columns, year_column
from marmam_core.tables.years import is_within_year

ADDING = ("area", "community", "season", "series")


def find_false_labels(layout: TableLayout, years: Years) -> None:
    """Take back the role of names from a column that may hold catches.

    With one row a year, varying numbers under a heading such as "Village hunt" name nothing.
    """
    for column in layout.columns("community", "area", "stratum") if len(set(years.values())) == len(years) else ():
        if not selection.is_decided(layout, column) and len(set(layout.numbers(column, years).values())) > 1:
            layout.roles[column] = None


def adding_columns(layout: TableLayout, years: Years) -> list[int]:
    """Return the columns whose names divide a year's catch, areas first. Ask about any that may select rows instead."""
    words = [c for c in text_columns(layout, years) if layout.roles[c] not in ("catch", "unselected")]
    adding = [c for c in words if layout.roles[c] in ADDING or selection.is_decided(layout, c)]
    adding += [c for c in words if c not in adding and layout.roles[c] != "stock" and _lists_parts(layout, c, years)]
    for column in words:
        role, values = layout.roles[column], selection.values_of(layout, column, years)
        if role in ("note", "assumed", "used", "shares_error", "year") and not selection.is_decided(layout, column):
            layout.column_roles[column] = str(role) if role in ("assumed", "used") else "note"
            continue
        if len(values) > 1 and not selection.is_decided(layout, column):
            if column in adding:
                must_ask = _mixes_kinds(values)
            else:
                must_ask = role in ("stock", "stratum", "estimate") or selection.divides(layout, column, years, adding)
            if must_ask:
                together = layout.choice("community", column, label=Message("Add them all up"))
                raise selection.which_rows(layout, column, years, [together])
        is_same = len(values) == 1 and all(layout.text(row, column) for row in years)
        layout.column_roles.setdefault(column, "community" if column in adding else "same" if is_same else "note")
    return sorted(adding, key=lambda column: layout.roles[column] != "area")


def is_tag_log(layout: TableLayout, years: Years, adding: Sequence[int]) -> bool:
    """Return whether the rows are single animals or single hunts, of which a year may have any number."""
    days = defaultdict(set)
    for row, year in years.items():
        for column in {year_column(layout), *layout.columns("year")}:
            if is_within_year(cell := layout.rows[row][column]):
                days[year].add(cell)
    if any(len(each) > 1 for each in days.values()):
        return True
    repeats = Counter((year, *(layout.text(row, column) for column in adding)) for row, year in years.items())
    quantities = [c for c in layout.columns(None, "count", "catch", "total") if c != year_column(layout)]
    is_one_each = all(set(layout.numbers(column, years).values()) <= {1} for column in quantities)
    has_sexes = any(roles.simplified(layout.heading(column)) in ("sex", "sexe") for column in layout.header)
    return is_one_each and bool(repeats) and (max(repeats.values()) > 1 or (has_sexes and not quantities))


def doubt_shares(layout: TableLayout, years: Years, adding: Sequence[int], values: Sequence[int]) -> None:
    """Ask about a name whose rows hold fractions or percentages, where other names' rows hold counts of animals."""
    in_animals = [column for column in values if layout.scale(column) == 1]
    for column in adding:
        rows_of = defaultdict[str, list[int]](list)
        for row in years:
            rows_of[layout.text(row, column)].append(row)
        doubted = [
            name
            for name, rows in rows_of.items()
            if holds_shares("", (layout.rows[row][each] for row in rows for each in in_animals))
        ]
        unconfirmed = [row for name in doubted for row in rows_of[name] if row not in layout.confirmed]
        if unconfirmed and len(doubted) < len(rows_of):
            text = Message(
                "{file}: the rows of {name} look like shares or percentages, and not animals. If they are left out, every animal in the table counts as this stock's. Choose whether they count.",
                file=layout.grid.name,
                name=listed(name or "–" for name in doubted),
            )
            leave, add = Message("Leave them out"), Message("Add them to the rest")
            raise layout.ask(text, layout.row_choices(unconfirmed, leave, add))


def total_rows(layout: TableLayout, years: Years, adding: Sequence[int], values: Sequence[int]) -> set[int]:
    """Return the rows that hold a year's total, by their name or their numbers. Means and subtotals leave `years`."""
    totals = set()
    for row in list(years):
        said = [text for column in adding if not names.is_part(text := layout.text(row, column))]
        if any(map(roles.is_mean, said)):
            _leave_out(layout, years, [row])
        elif any(roles.is_total(layout.text(row, column)) for column in adding if column != HEADING):
            totals.add(row)
    amounts = evidence.added(layout.numbers(column, years) for column in values)
    if separate := _totals_of_other_places(layout, years, totals, amounts):
        # Their years' other totals have been found to add up, and no longer cover the whole year.
        their_years = {years[row] for row in separate}
        _leave_out(layout, years, sorted(row for row in totals - separate if years[row] in their_years))
        totals = (totals - separate) & years.keys()
    if not _totals_agree(years, totals, amounts):
        for column in adding:
            totals |= _derived_rows(layout, years, column, totals, amounts)
    layout.row_roles |= dict.fromkeys(totals, "total")
    return totals


def _totals_of_other_places(layout: TableLayout, years: Years, totals: set[int], amounts: dict[int, float]) -> set[int]:
    """Return the totals whose parts are not in the table, once the user has said that they count.

    A year's only total is checked against its parts later. Among several, each must be the sum of some rows.
    """
    by_year = defaultdict[int, list[int]](list)
    for row, year in years.items():
        by_year[year].append(row)
    alone = []
    for rows in by_year.values():
        stated = [row for row in rows if row in totals]
        running = [0, *accumulate(amounts[row] for row in rows if row not in totals)]
        stated_sum, steps = sum(amounts[row] for row in stated), {round(each, 6) for each in running}
        # Subtotals add up to the parts, and with a grand total to twice that, in whatever order the rows stand.
        if len(stated) < 2 or any(isclose(stated_sum, times * running[-1]) for times in (1, 2)):
            continue
        for row in stated:
            is_run_of_parts = any(round(start + amounts[row], 6) in steps for start in steps)
            is_grand_total = len(stated) > 2 and isclose(2 * amounts[row], stated_sum)
            if not (is_run_of_parts or is_grand_total):
                alone.append(row)
    if doubted := [row for row in alone if row not in layout.confirmed]:
        text = Message(
            "{file}: these rows are totals, but not of the rows beside them: {rows}. Choose whether they count.",
            file=layout.grid.name,
            rows=listed(map(layout.row_label, doubted)),
        )
        raise layout.ask(text, layout.row_choices(doubted, Message("Leave them out"), Message("Add them to the rest")))
    return set(alone)


def _totals_agree(years: Years, totals: set[int], amounts: dict[int, float]) -> bool:
    gaps = defaultdict[int, float](float)
    for row, year in years.items():
        gaps[year] += amounts[row] * (-1 if row in totals else 1)
    return bool(totals) and all(abs(gaps[years[row]]) < 1e-6 for row in totals)


def _derived_rows(
    layout: TableLayout, years: Years, column: int, totals: set[int], amounts: dict[int, float]
) -> set[int]:
    series, rows = defaultdict[str, dict[int, float]](dict), defaultdict[str, list[int]](list)
    for row, year in years.items():
        if row not in totals:
            name = layout.text(row, column)
            series[name][year] = series[name].get(year, 0) + amounts[row]
            rows[name].append(row)
    suspects = [name for name in series if roles.simplified(name) in names.REGIONS or not name]
    found, whole = evidence.relations(series, suspects), set()
    for name, relation in found.items():
        if relation.kind == "copy" or (not relation.is_sure and layout.is_chosen(column)):
            continue
        shown = {"name": name or "–", "file": layout.grid.name}
        if not relation.is_sure:
            text = Message(
                "{file}: the rows of {name} look like a sum or a mean of other rows. Choose whether they count.",
                **shown,
            )
            leave = Choice(Message("Leave them out"), ReadOptions(where_not={layout.name(column): (name,)}))
            raise layout.ask(text, [leave, layout.choice("community", column, label=Message("Add them all up"))])
        layout.note(Message("The rows of {name} follow from other rows, and were not added to them.", name=name or "–"))
        if relation.kind == "sum" and set(relation.of) == series.keys() - found.keys():
            whole |= set(rows[name])
        else:
            covered = {year for part in relation.of for year in series[part]}
            _leave_out(layout, years, [row for row in rows[name] if years[row] in covered], is_noted=False)
    return whole


def _leave_out(layout: TableLayout, years: Years, rows: Sequence[int], is_noted: bool = True) -> None:
    for row in rows:
        del years[row]
        layout.row_roles[row] = "summary"
        if is_noted:
            layout.note(Message("Row {row} is a summary, and was left out.", row=layout.row_label(row)))


def _lists_parts(layout: TableLayout, column: int, years: Years) -> bool:
    """Under an unknown heading, North and South may be stocks. Sexes, seasons and known communities are not."""
    values = [each for each in selection.values_of(layout, column, years) if not roles.is_summary(each)]
    if len(values) < 2 or layout.roles[column] in ("note", "year", "stratum", "assumed", "used"):
        return False
    if not layout.heading(column):
        return names.are_parts(values)
    if all(names.is_known_place(each) and roles.simplified(each) not in names.REGIONS for each in values):
        return True
    is_sure = all(names.is_part(each) and not names.is_place(each) for each in values)
    return (is_sure and names.are_parts(values)) or set(values) == {"M", "F"}


def _mixes_kinds(values: Sequence[str]) -> bool:
    """Among the communities may stand a row of quotas, or a species."""
    words = [each for each in values if not names.is_part(each) and not roles.is_summary(each)]
    has_others = any(roles.role_of(each) == "not_catch" or roles.is_share(each) for each in words)
    return has_others or names.mixes_species(words)
