"""Which rows hold data, and for which year."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from marmam_core.messages import InputError, Message
from marmam_core.tables import cells, roles
from marmam_core.tables.layout import BESIDE, HEADING, TableLayout, TableRow, holds_shares
from marmam_core.tables.questions import Choice, ReadOptions, listed
from marmam_core.tables.years import has_short_year, is_season, is_within_year, may_be_span, parse_year

# Each row's year.
Years = dict[int, int]
YEARS_NEEDED = 0.7
FIRST_LIKELY_YEAR = 1600


def year_column(layout: TableLayout) -> int:
    """Return the column that holds the years, or ask which it is."""
    if known := [column for column, role in layout.column_roles.items() if role == "year"]:
        return known[0]

    def years_in(column: int) -> list[int]:
        return [year for cell in layout.filled[column].values() if (year := parse_year(cell, True))]

    named = layout.columns("year")
    if (column := layout.one_of([each for each in named if years_in(each)] or named, "year")) is None:
        dated = sum(len(row) > 1 for row in layout.rows.values())
        found = [c for c in layout.header if c != HEADING and years_in(c)]
        unnamed = [
            c for c in found if layout.roles[c] in (None, "replicate") and len(years_in(c)) > YEARS_NEEDED * dated
        ]
        likely = [c for c in found if layout.roles[c] == "season"] or unnamed
        if len(likely) > 1:  # numbers of animals may look like years, but seldom like recent ones in order
            likely = [c for c in likely if min(years_in(c)) >= FIRST_LIKELY_YEAR]
        if len(likely) != 1:
            text = Message("{file}: choose the column that holds the years.", file=layout.grid.name)
            raise layout.ask(text, [layout.choice("year", each) for each in found])
        column = likely[0]
    elif not layout.is_chosen(column) and (seasons := _other_seasons(layout, column)):
        raise layout.ambiguous([*seasons, column], "year")
    layout.column_roles[column] = "year"
    return column


def dated_rows(layout: TableLayout) -> Years:
    """Return each row's year, less the rows that are struck out or that the user leaves out."""
    column, years, confirmed = year_column(layout), Years(), layout.confirmed
    for number, row in layout.rows.items():
        if number in layout.skipped:
            layout.row_roles[number] = "skipped"
        elif layout.is_struck(number, column) and number not in confirmed:
            layout.row_roles[number] = "struck"
            layout.note(Message("Row {row} is struck out, and was left out.", row=layout.row_label(number)))
        elif (year := parse_year(row[column], with_fraction=True)) is not None:
            layout.require_regular(number)
            years[number] = year
    _doubt_spans(layout, years, column)
    if seasons := [number for number in years if is_season(layout.rows[number][column])]:
        values = {"season": layout.text(seasons[0], column), "year": years[seasons[0]]}
        layout.note(Message("A season counts as its first year: {season} is {year}.", **values))
    if short := [number for number in years if has_short_year(layout.rows[number][column])]:
        values = {"date": layout.text(short[0], column), "year": years[short[0]]}
        layout.note(Message("A date's last two digits were read as its year: {date} is in {year}.", **values))
    years = _with_years_carried_down(layout, years)
    for label in text_columns(layout, years):
        _carry_down(layout, label, years)
    return years


def text_columns(layout: TableLayout, years: Years) -> list[int]:
    """Return the columns that hold names or codes, and not quantities."""
    found = []
    for column, role in layout.roles.items():
        own = [cell for row, cell in layout.filled[column].items() if row in years and not cells.is_blank(cell)]
        if own and column != year_column(layout) and role not in ("struck", "ignore"):
            is_words = not any(map(cells.is_figure, own))
            is_mostly_words = 2 * sum(map(cells.is_figure, own)) < len(own) and role in (None, "name", "replicate")
            if role in (*roles.LABELS, "part") or column == HEADING or is_words or is_mostly_words:
                found.append(column)
    return found


def require_visible(layout: TableLayout, years: Years, columns: Iterable[int]) -> None:
    """Ask about hidden rows, and about any of these columns that are hidden. They may be out of date."""
    grid = layout.grid
    if hidden := [row for row in years if row % BESIDE in grid.hidden_rows and row not in layout.confirmed]:
        text = Message(
            "{file} has hidden rows: {rows}. Choose whether they count.",
            file=grid.name,
            rows=listed(map(layout.row_label, hidden)),
        )
        raise layout.ask(text, layout.row_choices(hidden, Message("Leave them out"), Message("Read them too")))
    if hidden := [column for column in columns if column in grid.hidden_columns and not layout.is_chosen(column)]:
        text = Message(
            "{file} has hidden columns: {columns}. Choose whether they count.",
            file=grid.name,
            columns=layout.titles(hidden),
        )
        used = defaultdict(list)
        for column in columns:
            used[layout.column_roles[column]].append(layout.name(column))
        reading = ReadOptions(columns={role: tuple(names) for role, names in used.items()})
        leaving = layout.choice("ignore", *hidden, label=Message("Leave them out"))
        raise layout.ask(text, [leaving, Choice(Message("Read them too"), reading)])


def account_for_undated(layout: TableLayout, years: Years, values: Sequence[int]) -> None:
    """Pass over notes and summaries, and ask about any other row that has a number in `values` and no year."""
    column, above = year_column(layout), Counter[int]()
    count = 0
    for number, row in layout.rows.items():
        if number in years:
            above.update({each: cells.likely_number(cell) or 0 for each, cell in row.items()})
            count += 1
        if number in years or number in layout.row_roles:
            continue
        layout.row_roles[number] = "note"
        if not (own := [each for each in values if cells.looks_numeric(row[each]) or cells.split_estimate(row[each])]):
            continue
        title = layout.text(number, column)
        is_share = layout.turned and holds_shares(title, (row[each] for each in own))
        if not is_share and _is_summary(row, column, {each: above[each] for each in own}, count):
            layout.row_roles[number] = "summary"
            layout.note(Message("Row {row} is a summary, and was left out.", row=layout.row_label(number)))
            continue
        layout.row_roles[number] = "undecided"
        if is_share:
            title = title or layout.row_label(number)
            leave = Message("Leave out {columns}", columns=title)
            raise layout.ask(about_shares(layout, title), layout.row_choices([number], leave))
        with layout.at(number, column):
            cells.require_saved(row[column])
            text = Message("“{value}” is not a year, such as 2018.", value=title)
            choices = layout.row_choices([number], Message("Leave this row out"))
            raise layout.ask(text if title else Message("The year is missing."), choices)
    if not years:
        raise InputError("{file} has no rows with a year and a number.", file=layout.grid.name)


def about_shares(layout: TableLayout, columns: str) -> Message:
    """Return the question about columns of shares that the reading does not use."""
    return Message(
        "{file}: these columns look like shares or percentages: {columns}. If they are left out, every animal in the table counts as this stock's. Choose what they hold.",
        file=layout.grid.name,
        columns=columns,
    )


def _is_summary(row: TableRow, year_column: int, sums: dict[int, float], count: int) -> bool:
    """Return whether a row is called a total or a mean, or holds the `sums` or the means of the `count` rows above."""
    if any(isinstance(cell, str) and roles.is_summary(cell) for column, cell in row.items() if column != HEADING):
        return True
    pairs = [(cells.likely_number(row[column]) or 0, total) for column, total in sums.items()]
    if count < 2 or any(value <= 0 for value, _total in pairs):
        return False
    is_sum = all(abs(value - total) <= 0.5 for value, total in pairs)
    is_mean = all(abs(value - total / count) <= 0.5 for value, total in pairs)
    # With no label at all, a row near the mean may as well be a year that has lost its date.
    return is_sum or (is_mean and row[year_column] != "")


def _other_seasons(layout: TableLayout, column: int) -> list[int]:
    """Return the columns of seasons that put a row in another year than its date does: a winter's hunt spans two."""
    dates = {row: parse_year(cell) for row, cell in layout.filled[column].items() if is_within_year(cell)}
    return [
        other
        for other in layout.columns("season")
        if any(parse_year(layout.rows[row][other]) not in (None, year) for row, year in dates.items())
    ]


def _doubt_spans(layout: TableLayout, years: Years, column: int) -> None:
    """Ask about a year such as 2010-12, unless the column also holds dates that can be nothing else."""
    dates = [row for row in years if isinstance(cell := layout.rows[row][column], str) and is_within_year(cell)]
    spans = [row for row in dates if may_be_span(layout.rows[row][column])]
    if len(spans) == len(dates) and (doubted := [row for row in spans if row not in layout.confirmed]):
        with layout.at(doubted[0], column):
            text = Message("“{value}” could be a month, or several years.", value=layout.text(doubted[0], column))
            leave, use = Message("Several years: leave such rows out"), Message("A month of that year")
            raise layout.ask(text, layout.row_choices(doubted, leave, use))


def _with_years_carried_down(layout: TableLayout, years: Years) -> Years:
    """Return each row's year, where a year is written only beside its first community."""
    column, labels = year_column(layout), [c for c in text_columns(layout, years) if layout.roles[c] != "note"]
    labels = [c for c in labels or layout.columns("community", "area", "stratum", "stock") if c != HEADING]
    carried, year, seen = Years(), None, set()
    for (number, row), following in zip(layout.rows.items(), [*list(layout.rows.values())[1:], None], strict=True):
        name = tuple(row[each] for each in labels)
        if number in years:
            year, seen = years[number], {name}
            if labels and len(row) == 1 and following and following[column] == "" and len(following) > 1:
                layout.row_roles[number] = "header"
                continue
        elif year is None or row[column] != "" or not any(name) or name in seen or len(row) < 2:
            year = None
            continue
        seen.add(name)
        if number not in layout.row_roles and year:
            carried[number] = year
    # A total at the foot of the table is no part of its last year.
    counts = Counter(roles.simplified(layout.text(row, c)) for row in carried for c in labels)

    def is_lone_summary(text: str) -> bool:
        return roles.is_summary(text) and counts[roles.simplified(text)] == 1

    added = [row for row in carried if row not in years]
    feet = {row for row in added if any(is_lone_summary(layout.text(row, c)) for c in labels)}
    return {row: year for row, year in carried.items() if row not in feet}


def _carry_down(layout: TableLayout, column: int, years: Years) -> None:
    """Fill in a column's names, where a name is written only beside its first year."""
    written = [layout.rows[row][column] for row in years]
    named = [cell for cell in written if cell != ""]
    is_label = layout.roles[column] in ("community", "area", "stratum", "stock") or (
        layout.roles[column] in (None, "name", "kind") and len(set(years.values())) < len(years)
    )
    is_once = len(set(named)) == len(named) or layout.roles[column] == "stock"
    if is_label and written[0] != "" and is_once and 2 * len(named) <= len(written):
        for above, row in pairwise(years):
            if layout.rows[row][column] == "":
                layout.rows[row][column] = layout.rows[above][column]
