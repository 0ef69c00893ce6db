"""The rule for columns of numbers that a reading does not use: each is explained, or else asked about.

A heading explains a column by naming something else, such as a quota. The numbers explain it if it counts the rows, or
is a sum of other columns or a part of one that is used. Nothing explains a column of shares, because it may say that
only a part of the animals belongs to the stock.
"""

from collections.abc import Callable, Iterable, Sequence

from marmam_core.messages import Message
from marmam_core.tables import evidence, roles
from marmam_core.tables.layout import TableLayout
from marmam_core.tables.questions import Choice, Question
from marmam_core.tables.rows import Years, about_shares, year_column

# Roles that the user, or the sheet's own marks, have given.
LEFT_OUT = ("ignore", "struck", "unselected")
# Headings that name a figure which is a fraction by nature.
_RATIOS = (*roles.UNCERTAINTIES, "index", "rmax", "recovery_factor", "loss_factor")


def account_for(
    layout: TableLayout,
    years: Years,
    used: Sequence[int],
    left: Sequence[int],
    is_explained: Callable[[int], bool],
    meanings: Callable[[list[int]], Iterable[Choice]],
) -> None:
    """Give each unused column of numbers the role that explains it, or ask what it holds.

    Args:
        layout: The table. Its `column_roles` and `notes` are added to.
        years: The year of each row that is read.
        used: The columns that hold the catches or the estimates.
        left: The columns of numbers that the reading does not use.
        is_explained: Tells whether a column needs no question, whatever its numbers are.
        meanings: Gives the answers to offer about some columns, besides leaving them out.

    Raises:
        Question: If a column holds shares, or nothing explains it.
    """
    shares = [column for column in layout.header if _is_unused_share(layout, column, left)]
    doubted = [c for c in left if not (layout.roles[c] in LEFT_OUT or c in shares or is_explained(c))]
    if doubted:
        explained = _explained_by_numbers(layout, years, used, doubted, left)
        layout.column_roles |= explained
        doubted = [column for column in doubted if column not in explained]
    layout.column_roles |= dict.fromkeys([*doubted, *shares], "undecided")
    if doubted:
        text = Message(
            "{file}: only {used} would be read, and nothing explains the numbers in {columns}. Choose what they are.",
            file=layout.grid.name,
            used=layout.titles(used or [year_column(layout)]),
            columns=layout.titles(doubted),
        )
        raise layout.ask(text, [_leave_out(layout, doubted), *meanings(doubted)])
    if shares:
        raise which_shares(layout, shares, meanings(shares))
    if unchosen := [column for column in left if layout.roles[column] != "ignore"]:
        layout.note(Message("These columns were left out: {columns}.", columns=layout.titles(unchosen)))


def which_shares(layout: TableLayout, shares: Sequence[int], more: Iterable[Choice] = ()) -> Question:
    """Return the question of whether columns of shares may be left out. `more` are further answers."""
    return layout.ask(about_shares(layout, layout.titles(shares)), [_leave_out(layout, shares), *more])


def _leave_out(layout: TableLayout, columns: Sequence[int]) -> Choice:
    return layout.choice("ignore", *columns, label=Message("Leave out {columns}", columns=layout.titles(columns)))


def _is_unused_share(layout: TableLayout, column: int, left: Sequence[int]) -> bool:
    is_unused = column in left or layout.column_roles.get(column, "note") in ("note", "same")
    if not is_unused or layout.roles[column] in LEFT_OUT or layout.is_chosen(column):
        return False
    is_ratio = layout.roles[column] in _RATIOS or roles.is_level(layout.heading(column))
    return not is_ratio and layout.holds_shares(column)


def _explained_by_numbers(
    layout: TableLayout, years: Years, used: Sequence[int], doubted: list[int], left: Sequence[int]
) -> dict[int, str]:
    series = {column: layout.numbers(column, years) for column in (*used, *left)}
    found = {column: "row_number" for column in doubted if _numbers_the_rows(layout, column)}
    # Twice, because a quota may stand between the parts of a sum, and animals that were lost may be one of them.
    for group in (sorted([*used, *doubted]), sorted(series)):
        for column, relation in evidence.relations({each: series[each] for each in group}, group).items():
            if not (relation.is_sure or relation.kind == "copy"):
                continue
            if column in doubted:
                found[column] = "running" if relation.kind == "running" else "total"
            elif column in used and relation.kind != "running" and set(relation.of) <= set(doubted):
                found |= dict.fromkeys(relation.of, "stratum")
    return found


def _numbers_the_rows(layout: TableLayout, column: int) -> bool:
    return evidence.counts_rows(list(layout.numbers(column, layout.rows).values()), 2)
