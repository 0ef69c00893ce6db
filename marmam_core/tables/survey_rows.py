"""What the names in a survey table's rows mean. Each survey must cover the whole stock, and be counted once."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import product

from marmam_core.messages import InputError, Message
from marmam_core.tables import cells, evidence, names, roles, selection
from marmam_core.tables.layout import HEADING, TableLayout
from marmam_core.tables.questions import Choice
from marmam_core.tables.rows import Years, text_columns
from marmam_core.tables.survey_columns import counts_only_some, mixes_corrections

_MINIMUM = re.compile(r"\b(min|minimum|minimal|minimale)\b")
_COUNT = re.compile(r"\b(count|compte|decompte|denombrement)\b")
_AT_LEAST = re.compile(r"(>=?|≥|at least|au moins)\s*(.+)|(.+)\+", re.I)
_WITHDRAWN = re.compile(
    r"\b(superseded|obsolete|withdrawn|rejected|excluded|not used|do not use|replaced by|remplacee? par|perimee?|rejetee?|"
    r"exclue?|non (utilise|retenu)e?)\b"
)
_REDONE = re.compile(r"\b(re ?analy\w+|recalcul\w+|revised|revisee?|updated)\b")
_PARTIAL = re.compile(r"\b(partial|partiel(le)?|incomplete?|minimum|minimale?|lower bound|at least|au moins)\b")
_DOUBTING_FLAG = re.compile(
    r"\b(exclu\w*|omit\w*|reject\w*|rejet\w*|valid\w*|reliable|fiable|complete?|correct\w*|corrig\w*)\b"
)
# A sum of rounded estimates may be this far out.
ROUNDING = 0.005


def kind_of(layout: TableLayout, row: int) -> str | None:
    """Return "index" or "minimum" if the row says that it is one, and otherwise None."""
    for column in layout.columns("kind"):
        text = layout.text(row, column)
        if _MINIMUM.search(roles.simplified(text)):
            return "minimum"
        if roles.says("index", text.replace("_", " ")) or (
            roles.says("index", layout.heading(column)) and roles.is_yes(text)
        ):
            return "index"
    remarks = [layout.text(row, column) for column in layout.columns("note", "replicate", "name", None)]
    return "minimum" if any(map(_names_minimum_count, remarks)) else None


def shares_error(layout: TableLayout, row: int) -> bool | None:
    """Return whether the row is marked as sharing the estimated error; None if the table has no such column."""
    for column in layout.columns("shares_error"):
        if (text := layout.text(row, column)) and not roles.are_flags([text]):
            with layout.at(row, column):
                raise InputError("Write yes or no for whether a survey shares the error, not “{text}”.", text=text[:40])
        return roles.is_yes(text)
    return None


def _names_minimum_count(text: str) -> bool:
    words = roles.simplified(text)
    is_count = roles.role_of(text) == "minimum" or (_MINIMUM.search(words) and _COUNT.search(words))
    return bool(is_count) and len(text.split()) < 4


def at_least(cell: cells.Cell) -> str | None:
    """Return the number in a cell such as "> 3,100", or None."""
    found = _AT_LEAST.fullmatch(cell) if isinstance(cell, str) and len(cell) < cells.MAX_NUMBER_LENGTH else None
    return (found[2] or found[3]) if found else None


def whole_surveys(layout: TableLayout, years: Years, value: int) -> Years:
    """Return the rows less the strata of a total and the means of surveys. Ask about others that may be parts."""
    labels = [
        c
        for c in text_columns(layout, years)
        if layout.roles[c] not in ("used", "year", "assumed", "index", "shares_error")
    ]
    amounts = {row: number for row in years if (number := cells.likely_estimate(layout.rows[row][value])) is not None}
    named = {row: years[row] for row in amounts if any(roles.is_total(layout.text(row, c)) for c in labels)}
    # A column in which one year's totals differ names their stocks, whatever its heading.
    stocks = [c for c in labels if layout.roles[c] in ("stock", "series")]
    unknown = [c for c in labels if layout.roles[c] is None and not _names_totals(layout, c, named)]
    stocks += [c for c in unknown if selection.shares_years(layout, c, named)]
    by_year = defaultdict(list)
    for row in amounts:
        if kind_of(layout, row) is None:
            by_year[years[row], *(layout.text(row, c) for c in stocks)].append(row)
    totals = {total for rows in by_year.values() for total in _settle(layout, rows, amounts, labels)}
    years = {row: year for row, year in years.items() if row not in layout.row_roles}
    filled = {row: year for row, year in years.items() if row in amounts and kind_of(layout, row) != "minimum"}
    loose = [row for row in filled if row not in totals]
    for column in labels:
        role = layout.roles[column]
        are_all_totals = bool(totals) and all(roles.is_total(layout.text(row, column)) for row in loose)
        is_whole = are_all_totals and column not in stocks
        if not (selection.is_decided(layout, column) or is_whole) and _may_divide(layout, column, filled, labels):
            more = [layout.choice("ignore", column, label=Message("Each row is a survey of the whole stock"))]
            if selection.shares_years(layout, column, filled):
                more.append(layout.choice("part", column, label=Message("They are parts of the stock: add them up")))
            more.append(layout.choice("series", column, label=Message("Each is an index of the trend")))
            raise selection.which_rows(layout, column, filled, more)
        if role in ("kind", "series", "part"):
            layout.column_roles.setdefault(column, str(role))
        is_same = len({layout.text(row, column) for row in amounts}) == 1
        layout.column_roles.setdefault(column, "same" if is_same else "note")
    _heed_remarks(layout, filled, [column for column in labels if layout.column_roles[column] == "note"])
    return years


def _names_totals(layout: TableLayout, column: int, rows: Iterable[int]) -> bool:
    return any(roles.is_total(layout.text(row, column)) for row in rows)


def _heed_remarks(layout: TableLayout, years: Years, columns: list[int]) -> None:
    """Ask about a remark that calls its survey withdrawn, a repeat of another row's, or partial."""
    for row, column in product([row for row in years if row not in layout.confirmed], columns):
        said = {"row": layout.row_label(row), "remark": layout.text(row, column)}
        words = roles.simplified(said["remark"])
        if _WITHDRAWN.search(words):
            text = Message(
                "{file}, row {row} says “{remark}”. Choose whether it counts.", file=layout.grid.name, **said
            )
            raise layout.ask(text, layout.row_choices([row], Message("Leave this row out"), Message("It counts")))
        if _REDONE.search(words) and (same := [each for each in years if years[each] == years[row] and each != row]):
            text = Message(
                "{file}, row {row} says “{remark}”. One survey must not count twice.", file=layout.grid.name, **said
            )
            raise layout.ask(text, _one_or_the_others(layout, row, same))
        if _PARTIAL.search(words):
            layout.note(Message("Row {row} says “{remark}”. Leave it out if it missed part of the stock.", **said))


def _settle(layout: TableLayout, rows: list[int], amounts: dict[int, float], labels: list[int]) -> list[int]:
    """Leave out the means and strata among one year's rows, and return the row that is their total, if any."""

    def says(row: int, test: Callable[[str], bool]) -> bool:
        return any(
            test(text) and len(text.split()) < 5 for c in labels if (text := layout.text(row, c)) and c != HEADING
        )

    rows = [row for row in rows if row not in layout.confirmed]
    means = [row for row in rows if says(row, roles.is_mean)]
    _leave_out(layout, means if len(rows) - len(means) > 1 else [], "summary")
    if len(rows := [row for row in rows if row not in layout.row_roles]) < 2:
        return []
    named = [row for row in rows if says(row, roles.is_total)]
    largest = max(rows, key=amounts.__getitem__)
    parts = [row for row in rows if row != largest and row not in named]
    tolerance = evidence.TOTAL_TOLERANCE if largest in named else ROUNDING
    is_sum = abs(sum(amounts[row] for row in parts) - amounts[largest]) <= tolerance * amounts[largest]
    if is_sum and (largest in named or len(parts) > 1):
        _leave_out(layout, [row for row in rows if row != largest], "stratum")
        return [largest]
    for row in rows:
        others = [amounts[other] for other in rows if other != row]
        are_spread = max(others) - min(others) > 0.5
        is_their_mean = are_spread and abs(sum(others) / len(others) - amounts[row]) <= 0.5
        if row in named or is_their_mean:
            text = Message("This row may be a total or a mean of the year's other rows, which would then count twice.")
            with layout.at(row, labels[0] if labels else min(layout.rows[row])):
                raise layout.ask(text, _one_or_the_others(layout, row, [other for other in rows if other != row]))
    return []


def _one_or_the_others(layout: TableLayout, row: int, others: list[int]) -> list[Choice]:
    return [
        *layout.row_choices(others, Message("Use only this row for that year")),
        *layout.row_choices([row], Message("Leave this row out"), Message("It is a survey of its own")),
    ]


def _leave_out(layout: TableLayout, rows: Iterable[int], role: str) -> None:
    for row in rows:
        layout.row_roles[row] = role
        if role == "summary":
            layout.note(Message("Row {row} is a summary, and was left out.", row=layout.row_label(row)))
        else:
            layout.note(Message("Where a year has its parts and their total, only the total was read."))


def _may_divide(layout: TableLayout, column: int, years: Years, labels: list[int]) -> bool:
    role, values = layout.roles[column], selection.values_of(layout, column, years)
    counts = {row: year for row, year in years.items() if kind_of(layout, row) is None}
    if role in ("series", "season"):
        return False
    if mixes_corrections(values) and (role != "note" or selection.shares_years(layout, column, counts)):
        return True
    if role == "note":
        return False
    if any(counts_only_some(each) and len(each.split()) < 4 for each in selection.values_of(layout, column, counts)):
        return True
    if len(values) < 2:
        return False
    if role in ("area", "stratum", "stock", "estimate", "community"):
        return True
    if roles.are_flags(values) and _DOUBTING_FLAG.search(roles.simplified(layout.heading(column))):
        return True
    places = sum(names.is_place(each) for each in values)
    if role == "replicate":
        return places > 0 and selection.shares_years(layout, column, counts)
    if places > 1:
        return True
    others = [c for c in labels if c != column and layout.roles[c] in ("replicate", "season", "series", "kind")]
    return selection.divides(layout, column, counts, others)
