"""From each community's catches to one figure for each year: totals are checked, and gaps are refused or filled."""

from dataclasses import dataclass
from typing import NoReturn

from marmam_core.messages import InputError, Message, year_list
from marmam_core.tables import cells, evidence
from marmam_core.tables.layout import TableLayout
from marmam_core.tables.questions import Choice
from marmam_core.tables.rows import year_column

NEAREST_YEARS = 5


class GapError(InputError):
    """A catch is blank or absent, and the user may choose to fill it."""


@dataclass(frozen=True)
class CatchCell:
    """One catch, and where it stands in the table. Its value is None if the cell is blank."""

    row: int
    column: int
    value: float | None


# Community, then year. The communities of a wide table are its columns.
CatchParts = dict[tuple[str, ...], dict[int, CatchCell]]


def yearly_sums(
    layout: TableLayout, span: range, parts: CatchParts, totals: dict[int, list[CatchCell]]
) -> tuple[dict[int, float], set[int]]:
    """Return the landed catch of each year in `span`, and the years in which a gap was filled."""
    landed, filled, uneven = {}, set(), []
    for year in span:
        present = [series for series in parts.values() if year in series]
        blank = [series for series in present if series[year].value is None]
        if not present and year not in totals:
            continue
        known = sum(series[year].value or 0 for series in present)
        if year in totals:
            landed[year] = reconcile(layout, year, known, bool(blank or not present), totals[year])
            continue
        if blank and layout.options.fill is None:
            _refuse_blank(layout, year, blank[0][year])
        reported = [{y: e.value for y, e in series.items() if e.value is not None} for series in blank]
        landed[year] = known + sum(fill_value(each, year, layout.options.fill) for each in reported)
        if blank:
            filled.add(year)
        if len(present) < len(parts):
            uneven.append(year)
    if absent := [year for year in span if year not in landed]:
        if layout.options.fill is None:
            _refuse_absent(layout, absent, parts)
        landed |= {year: fill_value(landed, year, layout.options.fill) for year in absent}
    if uneven:
        layout.note(
            Message("Some communities have no row in {years}, and add nothing in those years.", years=year_list(uneven))
        )
    if filled := filled | set(absent):
        layout.note(fill_note(filled, layout.options.fill))
    return dict(sorted(landed.items())), filled


def _refuse_absent(layout: TableLayout, absent: list[int], parts: CatchParts) -> NoReturn:
    later = [cell.row for series in parts.values() for year, cell in series.items() if year > absent[0]]
    with layout.at(min(later, default=next(reversed(layout.rows))), year_column(layout)):
        raise GapError(
            "There is no catch for {years}, which is not the same as zero. Add it, or choose how to fill gaps.",
            years=year_list(absent),
        )


def _refuse_blank(layout: TableLayout, year: int, entry: CatchCell) -> NoReturn:
    with layout.at(entry.row, entry.column):
        if cells.is_error(cell := layout.rows[entry.row][entry.column]):
            raise GapError(
                "The catch of {year} is the error {error}, which is not the same as zero. Enter it, or choose how to fill gaps.",
                year=year,
                error=cell,
            )
        raise GapError(
            "The catch of {year} is blank, which is not the same as zero. Enter it, or choose how to fill gaps.",
            year=year,
        )


def reconcile(layout: TableLayout, year: int, known: float, incomplete: bool, totals: list[CatchCell]) -> float:
    """Return one figure from the `known` sum of a year's parts and its stated totals, or ask if they disagree."""
    stated = [entry.value or 0 for entry in totals]
    largest = max(stated)
    if any(abs(each - known) < 1e-6 for each in (largest, sum(stated))):
        return known
    if incomplete and largest > known and len(stated) == 1:
        layout.note(Message("In {year}, the total was used, because some of its parts are blank.", year=year))
        return largest
    problem = Message(
        "The total of {year} is {total}, but its parts add up to {parts}.", year=year, total=largest, parts=float(known)
    )
    if abs(largest - known) > max(1, evidence.TOTAL_TOLERANCE * known):
        with layout.at(totals[0].row, totals[0].column):
            text = Message("{problem} Correct it, or choose the columns to use.", problem=problem)
            raise layout.ask(text, _ways_to_reconcile(layout, totals[0]))
    layout.note(
        Message(
            "In {year}, the parts ({parts}) were used, not the total ({total}).",
            year=year,
            total=largest,
            parts=float(known),
        )
    )
    return known


def _ways_to_reconcile(layout: TableLayout, total: CatchCell) -> list[Choice]:
    if layout.column_roles[total.column] != "total":
        rows = [row for row, role in layout.row_roles.items() if role == "total"]
        return layout.row_choices(rows, Message("Use the parts"))
    parts = [column for column, role in layout.column_roles.items() if role == "catch"]
    only_total = layout.choice("catch", total.column).answer.answered(layout.choice("ignore", *parts).answer)
    return [
        Choice(Message("Use the totals"), only_total),
        layout.choice("ignore", total.column, label=Message("Use the parts")),
    ]


def fill_value(reported: dict[int, float], year: int, method: str | None) -> float:
    """Return the catch to assume for a gap: zero, or the mean of the five nearest reported years."""
    if method == "zero":
        return 0.0
    if not reported:
        raise InputError("A mean cannot fill {year}: that series has no reported catch at all.", year=year)
    nearest = sorted(reported, key=lambda other: (abs(other - year), other))[:NEAREST_YEARS]
    return sum(reported[other] for other in nearest) / len(nearest)


def fill_note(years: set[int], method: str | None) -> Message:
    """Return the warning that says how these years were filled."""
    shown = year_list(years)
    if method == "zero":
        text = Message("Gaps in the catches of {years} were filled with zero.", years=shown)
    else:
        text = Message(
            "Gaps in the catches of {years} were filled with the mean of the five nearest reported years.", years=shown
        )
    return text.of_kind("gaps-filled")
