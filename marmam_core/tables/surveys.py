"""Reading surveys: estimates of the number of animals, or a relative index of it."""

import re
from dataclasses import dataclass
from pathlib import Path

from marmam_core.advice.pbr import MAX_ABUNDANCE
from marmam_core.messages import InputError, Message, require_between, require_positive
from marmam_core.tables import cells, roles
from marmam_core.tables.grid import Source
from marmam_core.tables.layout import AUTOMATIC, Layout, ReadOptions
from marmam_core.tables.uncertainty import UNCERTAINTY_ROLES, Uncertainty
from marmam_core.tables.yearly import areas_of, data_rows, year_column, yearly_layout

SURVEY_ROLES = ("year", "estimate", "index", *UNCERTAINTY_ROLES)
MAX_SURVEYS = 500


@dataclass(frozen=True)
class SurveyEntry:
    year: int
    estimate: float
    cv: float
    is_index: bool
    # Where its year stands in the file.
    place: Message


@dataclass(frozen=True)
class Surveys:
    """In order of year."""

    entries: tuple[SurveyEntry, ...]
    notes: tuple[Message, ...] = ()


def survey_layout(source: Source, options: ReadOptions = AUTOMATIC) -> Layout:
    return yearly_layout(source, options, lambda found: bool(found.columns("estimate", "index", "cv", "se")))


def read_surveys(source: Source | Path | str, options: ReadOptions = AUTOMATIC) -> Surveys:
    layout = survey_layout(source if isinstance(source, Source) else Source.from_path(source), options)
    notes: list[Message] = []
    index, counted = layout.only("index"), _estimate_column(layout, notes)
    values = [column for column in (counted, index) if column is not None]
    if not values:
        raise InputError("{file}: choose the column that holds the estimates.", file=layout.grid.name)
    scales = {column: 1.0 if column == index else layout.scale(column, notes) for column in values}
    uncertainties = {column: Uncertainty(layout, column if len(values) > 1 else None) for column in values}
    entries: dict[tuple[int, float, bool], tuple[int, SurveyEntry]] = {}
    for row, year in _used_rows(layout, values, notes).items():
        given = [column for column in values if not cells.is_blank(layout.rows[row][column])]
        if len(given) == 2 and uncertainties[given[0]].column == uncertainties[given[1]].column:
            with layout.at(row, given[1]):
                raise InputError(
                    "This row has both an estimate and an index, but one uncertainty. Give each its own row."
                )
        if not given:
            _pass_over_empty_row(layout, row, values[0], uncertainties[values[0]], notes)
        for column in given:
            is_index = column == index or _is_marked_as_index(layout, row)
            estimate, cv = _estimate_and_cv(layout, row, column, is_index, scales[column], uncertainties[column], notes)
            if (key := (year, estimate, is_index)) in entries:
                with layout.at(row, column):
                    raise InputError("This survey is already in row {first}.", first=layout.row_label(entries[key][0]))
            entries[key] = row, SurveyEntry(year, estimate, cv, is_index, layout.place(row, year_column(layout)))
    if not 1 <= len(entries) <= MAX_SURVEYS:
        raise InputError(
            "{file} must hold from 1 to {limit} surveys, not {count}.",
            file=layout.grid.name,
            limit=MAX_SURVEYS,
            count=len(entries),
        )
    if any(is_index for *_, is_index in entries):
        notes.append(Message("Index values show the trend only. They are not read as numbers of animals."))
    return Surveys(tuple(entry for _, (_, entry) in sorted(entries.items())), tuple(notes))


def _estimate_column(layout: Layout, notes: list[Message]) -> int | None:
    named = layout.columns("estimate")
    corrected = [
        c for c in named if re.search(r"\b(corrected|adjusted|corrige|ajuste)", roles.simplified(layout.header[c]))
    ]
    if len(named) > 1:
        column = corrected[0] if len(corrected) == 1 else layout.only("estimate")
    elif named or layout.columns("index"):
        return next(iter(named), None)
    else:
        others = layout.columns("count", "total")
        column = others[0] if len(others) == 1 else None
    if column is not None:
        notes.append(Message("Column {column} was read as the number of animals.", column=layout.title(column)))
    return column


def _used_rows(layout: Layout, values: list[int], notes: list[Message]) -> dict[int, int]:
    years = data_rows(layout, values, notes)
    if (used := layout.only("used")) is not None:
        unused = [row for row in years if roles.is_no(layout.text(row, used))]
        notes += [
            Message("Row {row} is marked as not used, and was left out.", row=layout.row_label(row)) for row in unused
        ]
        years = {row: year for row, year in years.items() if row not in unused}
    for names in areas_of(layout, list(years)):
        if len(set(map(roles.simplified, names))) > 1 and not layout.options.areas:
            raise InputError(
                "{file} has surveys of several areas: {areas}. Each survey must cover the whole stock, so choose the areas that do.",
                file=layout.grid.name,
                areas=", ".join(names[:30]),
            )
    return years


def _pass_over_empty_row(layout: Layout, row: int, column: int, uncertainty: Uncertainty, notes: list[Message]) -> None:
    """A year with no survey is fine, but not one that has an uncertainty and has lost its estimate."""
    if any(c is not None and not cells.is_blank(layout.rows[row][c]) for c in uncertainty.column.values()):
        with layout.at(row, column):
            raise InputError("The estimate is missing.")
    notes.append(Message("Row {row} has no estimate, and was left out.", row=layout.row_label(row)))


def _is_marked_as_index(layout: Layout, row: int) -> bool:
    for column in layout.columns("kind"):
        text = layout.text(row, column)
        if roles.role_of(text) == "index" or ("index" in layout.header[column].casefold() and roles.is_yes(text)):
            return True
    return False


def _estimate_and_cv(
    layout: Layout, row: int, column: int, is_index: bool, scale: float, uncertainty: Uncertainty, notes: list[Message]
) -> tuple[float, float]:
    kind: cells.Kind = "index" if is_index else "count"
    estimate = layout.number(row, column, kind, scale) or 0.0
    with layout.at(row, column):
        require_positive(estimate, Message("A survey's estimate"))
        require_between(estimate, 0, MAX_ABUNDANCE, Message("A survey's estimate"))
        if not is_index and estimate < 1:
            raise InputError("{value} is less than one animal. If it is an index, name the column so.", value=estimate)
    if not is_index and estimate < 100 and estimate % 1:
        notes.append(
            Message(
                "Row {row} was read as {value} animals. Check that it is not an index, or in thousands.",
                row=layout.row_label(row),
                value=estimate,
            )
        )
    cv = uncertainty.cv(row, estimate, kind, scale, notes)
    if not cv:
        with layout.at(row, column if uncertainty.first_column is None else uncertainty.first_column):
            raise InputError(
                "This survey has no uncertainty. Give a CV or a standard error above zero, or a 95% interval."
            )
    return estimate, cv
