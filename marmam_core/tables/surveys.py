"""Reading surveys: estimates of the number of animals, relative indices of it, and minimum counts."""

import math
from collections import defaultdict
from dataclasses import dataclass, field, replace
from itertools import product
from pathlib import Path
from typing import NoReturn

from marmam_core.advice.pbr import MAX_ABUNDANCE
from marmam_core.messages import InputError, Message, require_between, require_positive, year_list
from marmam_core.tables import cells, evidence, leftovers, rows, selection, survey_columns, survey_rows
from marmam_core.tables.account import Account, account_of
from marmam_core.tables.finding import find_table
from marmam_core.tables.layout import TableLayout
from marmam_core.tables.questions import AUTOMATIC, ReadOptions
from marmam_core.tables.source import Source
from marmam_core.tables.uncertainty import Measure, Uncertainty

MAX_SURVEYS = 500
FAR = 10


@dataclass(frozen=True)
class SurveyEntry:
    """One survey: an estimate of the number of animals, or one value of an index."""

    year: int
    estimate: float
    # Zero for an index that states none.
    cv: float
    is_index: bool
    # Where its year stands in the file.
    place: Message
    # Which index it belongs to, where the table names one.
    series: str | None = None
    # Whether it shares the estimated error. None where the table has no such column.
    shares_error: bool | None = None


@dataclass(frozen=True)
class Surveys:
    """A table's surveys in order of year, with the notes on how they were read."""

    entries: tuple[SurveyEntry, ...]
    notes: tuple[Message, ...] = ()
    # Year and count: at least so many animals were there.
    minimum_counts: tuple[tuple[int, float], ...] = ()
    account: Account | None = field(default=None, compare=False, repr=False)


def survey_layout(source: Source, options: ReadOptions = AUTOMATIC) -> TableLayout:
    """Return the table of surveys in a file, with its rows and columns not yet read."""

    def rank(table: TableLayout) -> int:
        return bool(table.columns("estimate", "index", "cv", "se")) + bool(table.columns("estimate", "index"))

    return find_table(source, options, "surveys", rank)


def read_surveys(source: Source | Path | str, options: ReadOptions = AUTOMATIC) -> Surveys:
    """Read a table of surveys.

    Args:
        source: A file or its path: text, a workbook or a web export.
        options: Answers to what the file leaves open.

    Returns:
        Each estimate or index value, with its uncertainty as a coefficient of variation, and any minimum counts.

    Raises:
        Question: If the table has several sensible readings. Each of its `choices` is an answer for `options`.
        InputError: If the table cannot be read. The message names the place.
    """
    return surveys_in(survey_layout(Source.of(source), options))


def surveys_in(layout: TableLayout) -> Surveys:
    """Return the surveys in a table that has been found, and record in it the role of each row and column."""
    years = selection.selected(layout, rows.dated_rows(layout))
    if not years:
        rows.account_for_undated(layout, years, list(layout.header))
    survey_columns.find_series_ids(layout, years)
    values = survey_columns.value_columns(layout, years)
    layout.column_roles |= values | dict.fromkeys(layout.columns("shares_error"), "shares_error")
    others = survey_columns.possible_owners(layout, years)
    errors = {c: {} if role == "minimum" else survey_columns.errors_of(layout, c, others) for c, role in values.items()}
    layout.column_roles |= {column: role for own in errors.values() for role, column in own.items()}
    rows.account_for_undated(layout, years, list(values))
    rows.require_visible(layout, years, [*values, *{column for own in errors.values() for column in own.values()}])
    survey_columns.account_for_rest(layout, years, errors)
    years = survey_rows.whole_surveys(layout, years, min(values, key=lambda column: values[column] != "estimate"))
    for column, role in layout.roles.items():
        layout.column_roles.setdefault(column, str(role) if role in leftovers.LEFT_OUT else "note")
    _require_own_errors(layout, [errors[column] for column in layout.columns("part_estimate")])
    if len(years) > 20 * MAX_SURVEYS:
        raise _wrong_count(layout, len(years))
    reader = _SurveyReader(layout, values, errors)
    for row, year in years.items():
        reader.read(row, year)
    reader.check_indices_without_error()
    entries = sorted(reader.entries(), key=lambda each: (each.year, each.estimate, each.is_index))
    minimum = tuple(sorted(reader.minimum_counts))
    if minimum and not entries:
        raise InputError(
            "{file} holds only minimum counts. At least one estimate or index is needed.", file=layout.grid.name
        )
    if not 1 <= len(entries) <= MAX_SURVEYS:
        raise _wrong_count(layout, len(entries))
    _add_notes(layout, entries, minimum)
    return Surveys(tuple(entries), tuple(dict.fromkeys(layout.notes)), minimum, account_of(layout))


class _SurveyReader:
    def __init__(self, layout: TableLayout, values: dict[int, str], errors: dict[int, dict[str, int]]) -> None:
        self.layout, self.values = layout, values
        self.errors = {column: Uncertainty(layout, column, own) for column, own in errors.items()}
        self.scales = {column: 1.0 if role == "index" else layout.scale(column) for column, role in values.items()}
        # Each survey with its row, and the part of the stock that it covers if parts are to be added up.
        self.found: dict[tuple[object, ...], tuple[int, tuple[str, ...], SurveyEntry]] = {}
        self.minimum_counts: list[tuple[int, float]] = []
        self._without_error: list[tuple[int, int, str | None]] = []

    def read(self, row: int, year: int) -> None:
        layout = self.layout
        given = [column for column in self.values if not layout.is_blank(row, column)]
        layout.row_roles[row] = "data" if given else "empty"
        if not given:
            self._pass_over(row)
        self._require_own_error_for_index(row, given)
        kind = survey_rows.kind_of(layout, row)
        for column in given:
            cell, kinds = layout.rows[row][column], (kind, self.values[column])
            if (least := survey_rows.at_least(cell)) or "minimum" in kinds:
                with layout.at(row, column):
                    count = layout.scaled(least or cell, "count", self.scales[column])
                    require_between(count, 0, MAX_ABUNDANCE, Message("A minimum count"))
                self.minimum_counts.append((year, count))
            else:
                self._add(row, year, column, is_index="index" in kinds or "series" in layout.chosen)

    def _require_own_error_for_index(self, row: int, given: list[int]) -> None:
        layout = self.layout
        estimates, indices = ([c for c in given if self.values[c] == role] for role in ("estimate", "index"))
        for estimate, index in product(estimates, indices):
            if self.errors[index].columns and self.errors[index].columns == self.errors[estimate].columns:
                text = Message(
                    "This row has both an estimate and an index, but one uncertainty. Choose the one to use, or give each its own row."
                )
                use_estimate = layout.choice("ignore", index, label=layout.title(estimate))
                use_index = layout.choice("ignore", estimate, label=layout.title(index))
                with layout.at(row, index):
                    raise layout.ask(text, [use_estimate, use_index])

    def entries(self) -> list[SurveyEntry]:
        """Return the surveys. Parts that the user has asked to add up are taken to err independently."""
        layout, wholes = self.layout, []
        groups = defaultdict[tuple[object, ...], dict[tuple[str, ...], SurveyEntry]](dict)
        for row, part, entry in self.found.values():
            if not part:
                wholes.append(entry)
            elif groups[entry.year, entry.is_index, entry.series].setdefault(part, entry) is not entry:
                with layout.at(row, layout.chosen.get("part", list(self.values))[0]):
                    raise InputError("This part has two rows in {year}.", year=entry.year)
        every = {part for parts in groups.values() for part in parts}
        for parts in groups.values():
            first, total = next(iter(parts.values())), sum(each.estimate for each in parts.values())
            if missing := every - parts.keys():
                values = {"file": layout.grid.name, "year": first.year, "part": ", ".join(min(missing))}
                raise InputError(
                    "{file}: the {year} survey lacks {part}, so its parts do not add up to the stock.", **values
                )
            standard_error = math.hypot(*(each.estimate * each.cv for each in parts.values()))
            wholes.append(replace(first, estimate=total, cv=standard_error / total))
            layout.note(Message("The parts of each year were added up, with their errors taken as independent."))
        return wholes

    def _pass_over(self, row: int) -> None:
        """Leave out a year with no survey, but ask about one that has an uncertainty and no estimate."""
        layout, column = self.layout, next(iter(self.values))
        if self.errors[column].is_given(row) and not layout.is_struck(row, column):
            with layout.at(row, column):
                raise layout.ask(
                    Message("The estimate is missing."), layout.row_choices([row], Message("Leave this row out"))
                )
        layout.note(Message("Row {row} has no estimate, and was left out.", row=layout.row_label(row)))

    def _add(self, row: int, year: int, column: int, is_index: bool) -> None:
        layout = self.layout
        estimate, cv = self._estimate_and_cv(row, column, is_index)
        named = [layout.text(row, each) for each in layout.columns("series")]
        if list(self.values.values()).count("index") > 1:
            named.append(layout.title(column))
        series = (", ".join(filter(None, named)) or None) if is_index else None
        part = tuple(layout.text(row, each) for each in layout.chosen.get("part", ()))
        if self.values[column] == "part_estimate":
            part += (layout.name(column),)
        key = year, estimate, is_index, series, part
        if key in self.found:
            first = self.found[key][0]
            with layout.at(row, column):
                text = Message("This survey is already in row {first}.", first=layout.row_label(first))
                raise selection.repeated(layout, row, first, text)
        place = layout.place(row, rows.year_column(layout))
        entry = SurveyEntry(year, estimate, cv, is_index, place, series, survey_rows.shares_error(layout, row))
        self.found[key] = row, part, entry
        if not cv:
            self._without_error.append((row, column, series))

    def _estimate_and_cv(self, row: int, column: int, is_index: bool) -> tuple[float, float]:
        layout, errors = self.layout, self.errors[column]
        kind: cells.NumberKind = "index" if is_index else "count"
        estimate = errors.measure(row, kind, self.scales[column]) or 0.0
        with layout.at(row, column):
            require_positive(estimate, Message("A survey's estimate"))
            require_between(estimate, 0, MAX_ABUNDANCE, Message("A survey's estimate"))
            if not is_index and estimate < 1:
                text = Message(
                    "{value} is less than one animal. If it is an index, name the column so.", value=estimate
                )
                raise layout.ask(text, [layout.choice("index", column, label=Message("It is an index"))])
        if not is_index and estimate < 100 and estimate % 1:
            values = {"row": layout.row_label(row), "value": estimate}
            layout.note(
                Message(
                    "Row {row} was read as {value} animals. Check that it is not an index, or in thousands.", **values
                )
            )
        cv = errors.cv(row, Measure(estimate, kind, self.scales[column]), layout.notes)
        # A column of other numbers may be the missing uncertainty, so that is asked about.
        if cv is None and is_index and (errors.columns or "unused" not in layout.column_roles.values()):
            return estimate, 0.0
        if not cv:
            self._refuse_without_uncertainty(row, column)
        return estimate, cv

    def check_indices_without_error(self) -> None:
        """Refuse one blank uncertainty among others, which is a slip. A whole series may go without."""
        stated = {entry.series for _row, _part, entry in self.found.values() if entry.is_index and entry.cv}
        for row, column, series in self._without_error:
            if series in stated:
                self._refuse_without_uncertainty(row, column)
            self.layout.note(Message("An index gives no uncertainty, so the fit estimates it from the scatter."))

    def _refuse_without_uncertainty(self, row: int, column: int) -> NoReturn:
        layout, errors = self.layout, self.errors[column].columns
        text = Message("This survey has no uncertainty. Give a CV or a standard error above zero, or a 95% interval.")
        choices = []
        if not errors:
            unused = [other for other, role in layout.column_roles.items() if role == "unused"]
            for other in unused:
                choices += survey_columns.error_meanings(layout, other)
            if self.values[column] == "estimate":
                text = Message("{problem} Counts with none can be read as an index of the trend.", problem=text)
                choices.append(layout.choice("index", column, label=Message("It is an index")))
            elif unused and self.values[column] == "index":
                choices.append(layout.choice("ignore", *unused, label=Message("The index has no uncertainty")))
            if len(self.values) > 1:
                choices.append(layout.choice("ignore", column, label=Message("Leave this column out")))
        with layout.at(row, next(iter(errors.values()), column)):
            raise layout.ask(text, choices + layout.row_choices([row], Message("Leave this row out")))


def _require_own_errors(layout: TableLayout, errors: list[dict[str, int]]) -> None:
    """Refuse parts that share one uncertainty. It is probably their total's, and adding up would shrink it."""
    columns = [column for own in errors for column in own.values()]
    if len(set(columns)) < len(columns):
        raise InputError(
            "{file}: parts can be added up only if each has its own uncertainty. Otherwise give their total a column.",
            file=layout.grid.name,
        )


def _wrong_count(layout: TableLayout, count: int) -> InputError:
    values = {"file": layout.grid.name, "limit": MAX_SURVEYS, "count": count}
    return InputError("{file} must hold from 1 to {limit} surveys, not {count}.", **values)


def _add_notes(layout: TableLayout, entries: list[SurveyEntry], minimum: tuple[tuple[int, float], ...]) -> None:
    if any(each.is_index for each in entries):
        layout.note(Message("Index values show the trend only. They are not read as numbers of animals."))
    if minimum:
        shown = year_list(year for year, _count in minimum)
        layout.note(
            Message(
                "The minimum counts of {years} are not estimates. The fit keeps the stock at or above them.",
                years=shown,
            )
        )
    if far := evidence.far_from_neighbours({each.year: each.estimate for each in entries if not each.is_index}, FAR):
        layout.note(Message("The estimate of {years} is many times those around it. Check it.", years=year_list(far)))
