"""Reading landed catches: by year, or by community in a long or a wide table."""

from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from marmam_core.advice.risk import require_catch
from marmam_core.messages import InputError, Message, year_list
from marmam_core.tables import cells, roles
from marmam_core.tables.grid import Source
from marmam_core.tables.layout import AUTOMATIC, Layout, ReadOptions
from marmam_core.tables.yearly import areas_of, data_rows, year_column, yearly_layout

CATCH_ROLES = ("year", "catch", "community")
MAX_YEARS = 1000
NEAREST_YEARS = 5
# A printed total may differ this much from its parts, by rounding or a slip, before the table is refused.
TOTAL_TOLERANCE = 0.02


class GapError(InputError):
    """A catch is blank or absent, and the user may choose to fill it."""


@dataclass(frozen=True)
class Catches:
    """Every year from the first to the last, in order."""

    landed: dict[int, float]
    filled_years: tuple[int, ...] = ()
    notes: tuple[Message, ...] = ()
    # Year, then place: the names that a row or column gives, the community's last. Empty if the table gives none.
    by_community: dict[int, dict[tuple[str, ...], float]] = field(default_factory=dict, compare=False)


@dataclass(frozen=True)
class _Entry:
    row: int
    column: int
    value: float | None


# Community, then year. The communities of a wide table are its columns.
_Series = dict[tuple[str, ...], dict[int, _Entry]]


def catch_layout(source: Source, options: ReadOptions = AUTOMATIC) -> Layout:
    return yearly_layout(source, options, lambda found: not found.columns("estimate", "index", "cv", "se"))


def read_catches(source: Source | Path | str, options: ReadOptions = AUTOMATIC) -> Catches:
    layout = catch_layout(source if isinstance(source, Source) else Source.from_path(source), options)
    notes: list[Message] = []
    values, total = _value_columns(layout, notes)
    years = data_rows(layout, values, notes)
    span = range(min(years.values()), max(years.values()) + 1)
    if len(span) > MAX_YEARS:
        raise InputError("{file} spans more than the limit of {limit} years.", file=layout.grid.name, limit=MAX_YEARS)
    parts, totals = _entries(layout, years, values, total, notes)
    for names in areas_of(layout, list(years)):
        if len(names) > 1:
            notes.append(Message("The catches of all these areas were added: {areas}.", areas=", ".join(names[:30])))
    landed, filled = _yearly_sums(layout, span, parts, totals, notes)
    if (marks := layout.only("assumed")) is not None:
        filled |= {year for row, year in years.items() if roles.is_yes(layout.text(row, marks))}
    return Catches(
        landed,
        tuple(sorted(filled)),
        tuple(notes),
        _by_community(layout, parts, len(values) > 1 or not layout.columns("catch", "total", "area")),
    )


def _by_community(layout: Layout, parts: _Series, is_wide: bool) -> dict[int, dict[tuple[str, ...], float]]:
    keys, found = [*layout.columns("area"), *layout.columns("community")], defaultdict(dict)  # type: ignore[var-annotated]
    for series in parts.values():
        for year, entry in series.items():
            names = [layout.text(entry.row, column) for column in keys]
            # Columns beside a community's name divide its catch; with no such name, they are the communities.
            place = tuple(
                filter(None, names + [layout.header[entry.column]] * (is_wide and not layout.columns("community")))
            )
            if place and entry.value is not None:
                found[year][place] = found[year].get(place, 0) + entry.value
    return dict(found)


def _value_columns(layout: Layout, notes: list[Message]) -> tuple[list[int], int | None]:
    """The columns to add up, and the column of their total, if there is one."""
    if chosen := layout.chosen("catch"):
        return chosen, None
    year = year_column(layout)
    rows = [row for row in layout.rows.values() if cells.parse_year(row[year])]
    named, totals = layout.columns("catch"), layout.columns("total")
    if len(named) > 1:
        landed = [c for c in named if any(w in roles.simplified(layout.header[c]) for w in ("land", "debarqu"))]
        if len(landed) != 1 or totals:
            raise layout.ambiguous(named + totals)
        named = landed
    taken = {year, *layout.columns("community")}
    numeric = [c for c in range(len(layout.header)) if c not in taken and any(cells.looks_numeric(r[c]) for r in rows)]
    unnamed = [c for c in numeric if layout.detected_roles[c] in (None, "count")]
    if len(totals) > 1 and not named:
        raise layout.ambiguous(totals)
    total = totals[0] if totals and unnamed and not named else None
    if total is None and not named and len(unnamed) > 2:
        total = next((c for c in (unnamed[-1], unnamed[0]) if _is_sum_of_others(layout, rows, c, unnamed)), None)
    if not (values := named or [c for c in unnamed if c != total] or totals):
        raise InputError("{file}: choose the column that holds the landed catches.", file=layout.grid.name)
    if len(values) > 1:
        notes.append(Message("These columns were added up: {columns}.", columns=layout.titles(values)))
    elif not named:
        notes.append(Message("Column {column} was read as the landed catch.", column=layout.titles(values)))
    elif any(word in roles.simplified(layout.header[values[0]]) for word in ("removal", "prelevement", "kill")):
        notes.append(
            Message(
                "Column {column} was read as landed catch. If it already includes losses, fix the struck-and-lost prior at 0.",
                column=layout.titles(values),
            )
        )
    if ignored := [
        c for c in numeric if c not in (*values, total) and layout.detected_roles[c] not in ("note", "assumed")
    ]:
        notes.append(Message("These columns were left out: {columns}.", columns=layout.titles(ignored)))
    return values, total


def _is_sum_of_others(layout: Layout, rows: list[list[cells.Cell]], column: int, columns: list[int]) -> bool:
    try:
        table = [{c: 0.0 if cells.is_blank(row[c]) else layout.parse(row[c], "count") for c in columns} for row in rows]
    except InputError:
        return False  # reading the cell again will name its place
    return len(table) > 2 and all(abs(2 * row[column] - sum(row.values())) < 1e-6 for row in table)


def _entries(
    layout: Layout, years: dict[int, int], values: list[int], total: int | None, notes: list[Message]
) -> tuple[_Series, dict[int, list[_Entry]]]:
    """Each community's catches, and the totals that the file gives for each year."""
    keys = layout.columns("community", "area")
    scales = {column: layout.scale(column, notes) for column in [*values, *([] if total is None else [total])]}
    parts: _Series = defaultdict(dict)
    totals: dict[int, list[_Entry]] = defaultdict(list)
    for row, year in years.items():
        names = tuple(layout.text(row, column) for column in keys)
        for column, scale in scales.items():
            entry = _Entry(row, column, layout.number(row, column, "count", scale))
            with layout.at(row, column):
                require_catch(entry.value or 0)
            if column == total or any(map(roles.is_summary, names)):
                if (
                    entry.value is not None
                    and column == (total if total is not None else values[0])
                    and (len(values) == 1 or total is not None)
                ):
                    totals[year].append(entry)
                continue
            series = parts[(*map(roles.simplified, names), str(column))]
            if year in series:
                with layout.at(row, year_column(layout)):
                    raise InputError(
                        "{year} is already in row {first}.", year=year, first=layout.row_label(series[year].row)
                    )
            series[year] = entry
    return parts, totals


def _yearly_sums(
    layout: Layout, span: range, parts: _Series, totals: dict[int, list[_Entry]], notes: list[Message]
) -> tuple[dict[int, float], set[int]]:
    landed, filled, uneven = {}, set(), []
    for year in span:
        present = [series for series in parts.values() if year in series]
        blank = [series for series in present if series[year].value is None]
        if not present and year not in totals:
            continue
        known = sum(series[year].value or 0 for series in present)
        if year in totals:
            landed[year] = _reconcile(layout, year, known, bool(blank or not present), totals[year], notes)
            continue
        if blank and layout.options.fill is None:
            with layout.at(blank[0][year].row, blank[0][year].column):
                raise GapError(
                    "The catch of {year} is blank, which is not the same as zero. Enter it, or choose how to fill gaps.",
                    year=year,
                )
        reported = [{y: e.value for y, e in series.items() if e.value is not None} for series in blank]
        landed[year] = known + sum(fill_value(each, year, layout.options.fill) for each in reported)
        filled |= {year} if blank else set()
        uneven += [year] * (len(present) < len(parts))
    if absent := [year for year in span if year not in landed]:
        if layout.options.fill is None:
            later = min(
                (e for series in parts.values() for y, e in series.items() if y > absent[0]),
                key=lambda e: e.row,
                default=None,
            )
            with layout.at(later.row if later else max(layout.rows), year_column(layout)):
                raise GapError(
                    "There is no catch for {years}, which is not the same as zero. Add it, or choose how to fill gaps.",
                    years=year_list(absent),
                )
        landed |= {year: fill_value(landed, year, layout.options.fill) for year in absent}
    if uneven:
        notes.append(
            Message("Some communities have no row in {years}, and add nothing in those years.", years=year_list(uneven))
        )
    if filled := filled | set(absent):
        notes.append(fill_note(filled, layout.options.fill))
    return dict(sorted(landed.items())), filled


def _reconcile(
    layout: Layout, year: int, known: float, incomplete: bool, totals: list[_Entry], notes: list[Message]
) -> float:
    """One figure from a year's parts and its total or subtotals."""
    stated = [entry.value or 0 for entry in totals]
    largest = max(stated)
    if any(abs(each - known) < 1e-6 for each in (largest, sum(stated))):
        return known
    if incomplete and largest > known and len(stated) == 1:
        notes.append(Message("In {year}, the total was used, because some of its parts are blank.", year=year))
        return largest
    problem = Message(
        "The total of {year} is {total}, but its parts add up to {parts}.", year=year, total=largest, parts=float(known)
    )
    if abs(largest - known) > max(1, TOTAL_TOLERANCE * known):
        with layout.at(totals[0].row, totals[0].column):
            raise InputError("{problem} Correct it, or choose the columns to use.", problem=problem)
    notes.append(
        Message(
            "In {year}, the parts ({parts}) were used, not the total ({total}).",
            year=year,
            total=largest,
            parts=float(known),
        )
    )
    return known


def fill_value(reported: dict[int, float], year: int, method: str | None) -> float:
    if method == "zero":
        return 0.0
    if not reported:
        raise InputError("A mean cannot fill {year}: that series has no reported catch at all.", year=year)
    nearest = sorted(reported, key=lambda other: (abs(other - year), other))[:NEAREST_YEARS]
    return sum(reported[other] for other in nearest) / len(nearest)


def fill_note(years: set[int], method: str | None) -> Message:
    if method == "zero":
        return Message("Gaps in the catches of {years} were filled with zero.", years=year_list(years))
    return Message(
        "Gaps in the catches of {years} were filled with the mean of the five nearest reported years.",
        years=year_list(years),
    )
