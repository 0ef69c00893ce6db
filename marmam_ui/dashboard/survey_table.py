"""A stock's surveys as a table to edit, for any model. Rows that are typed and rows from a file pass the same checks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar

from marmam_core import formats
from marmam_core.advice.pbr import MAX_ABUNDANCE
from marmam_core.messages import InputError, Message, year_list
from marmam_core.records.record import Value, rows_in
from marmam_core.seasons import today
from marmam_core.stocks import doubts
from marmam_core.stocks.survey import require_survey_year
from marmam_ui.dashboard import inputs, uploads
from marmam_ui.dashboard.entered import Entered
from marmam_ui.dashboard.fields import Field, FormNote, FormRow, FormTable, Part
from marmam_ui.dashboard.form import Form
from marmam_ui.i18n import _

T = TypeVar("T")
Survey = dict[str, Any]
NAME = "surveys"
# A survey may be imagined this far ahead, to see what it would change.
YEARS_AHEAD = 20


def allowed_years(first_year: int, final_year: int, ahead: int = YEARS_AHEAD) -> range:
    """Return the years that a survey may have: up to `ahead` years from now, or to `final_year` if that is later."""
    return range(first_year, max(today().year + ahead, final_year) + 1)


@dataclass(frozen=True)
class SurveyTable(Generic[T]):
    """A stock's surveys, with the forms that edit them and the checks that they must pass.

    A row has a year, an estimate, its `spread`, whether it is "used", and whatever else the model gives it. `build`
    takes the rows in use and returns what the model makes of them, or raises an InputError.
    """

    given: Sequence[Survey]
    years: range
    build: Callable[[list[Survey]], T]
    # The model's own columns. Rows that agree in the first of them, and in any "series", are of one kind.
    columns: Sequence[Field]
    spread: Literal["cv", "se"] = "cv"
    notes: Sequence[str] = ()
    row_note: Callable[[Survey], str] = lambda row: ""
    prefix: str = ""

    @property
    def blank(self) -> Survey:
        """A row as it is when it has just been added, with each column's starting value."""
        return {each.name: each.value for each in self._columns()}

    @property
    def rows(self) -> list[Survey]:
        """The surveys as the record now has them, used or not. Without edits, they are those that were `given`."""
        edits = inputs.edits(self.prefix)
        saved = rows_in(edits[NAME]) if NAME in edits else formats.edited_surveys(edits, self.given, self.spread)
        return [self.blank | row for row in saved]

    def built(self, rows: Sequence[Survey] | None = None) -> T:
        """Check the rows in use, by default the record's, and return what the model makes of them."""
        used = [row for row in (self.rows if rows is None else rows) if row["used"]]
        for row in used:
            if type(row["year"]) is not int or not isinstance(row["estimate"], int | float):
                raise InputError("Fill in each survey's year and estimate, or untick it.")
            if not isinstance(row[self.spread], int | float | None):
                raise InputError("“{value}” is not a number.", value=str(row[self.spread])[:40])
            require_survey_year(row["year"], self.years[0], self.years[-1])
        if not used:
            raise InputError("The model needs at least one survey.")
        return self.build(used)

    def form(self, of: str = "") -> Form:
        """Return the form that edits the surveys. `of` adds whose they are to its title."""

        def save(entered: Entered) -> str:
            return self.save([row.cells for row in entered.rows[NAME]], entered)

        rows = [FormRow(row, note=self.row_note(row)) for row in self.rows]
        table = FormTable(NAME, _("Surveys"), self._columns(), rows, _("Add a survey"), ("year", "estimate"))
        notes = [*self.notes, _("Untick “Use” to leave a survey out of the fit and keep its figures.")]
        if self.spread == "cv":
            notes.insert(
                0, _("The coefficient of variation (CV) is the standard error divided by the estimate, such as 0.25.")
            )
        parts: list[Part] = [table, FormNote(" ".join(notes))]
        title = _("{name}: {value}", name=_("Surveys"), value=of) if of else _("Surveys")
        return Form(inputs.key(self.prefix + NAME), title, parts, save, subject=_(inputs.start().info.name))

    def file_form(self, read: Sequence[Survey], done: Callable[[], None]) -> Form:
        """Return the form that takes a file's surveys in. A row that the table has already is not added again."""
        now, brought = self.rows, [self.blank | row for row in read]
        new = [row for row in brought if not any(self._is_same(row, other) for other in now)]
        kept = [row for row in now if any(self._is_same(row, other) for other in brought)]

        def save(entered: Entered) -> str:
            said = self.save([*(kept if uploads.replaces(entered) else now), *new], entered)
            done()
            return said

        added = _("New surveys: {surveys}.", surveys=_listed(new)) if new else _("The table has all of these already.")
        going = [row for row in now if row not in kept]
        lost = _("These would go: {surveys}.", surveys=_listed(going)) if going else ""
        return uploads.taking_in(inputs.key(f"{self.prefix}{NAME}-file"), _("Surveys"), added, lost, save)

    def save(self, rows: Sequence[Survey], entered: Entered) -> str:
        """Check the table, ask about what is doubtful, and make it a revision. Return what changed."""
        before = self.rows
        rows = [row for row in rows if row != self.blank]
        new = [row for row in rows if row not in before and row["used"]]
        self.built(rows)
        for row in new:
            if twins := [each for each in rows if each is not row and self._is_second(row, each, before)]:
                rows = self._settle(row, twins, rows, entered)
        old = [row for row in before if row["used"]]
        entered.confirm(
            doubt
            for row in new
            if not any(self._is_same(row, each) for each in old)
            for doubt in doubts.of_survey(
                row["year"],
                row["estimate"],
                row[self.spread] and row[self.spread] / (row["estimate"] if self.spread == "se" else 1),
                [(each["year"], each["estimate"]) for each in old if self._kind(each) == self._kind(row)],
            )
        )
        dropped = [name for name in inputs.edits(self.prefix) if name == NAME or formats.is_survey_edit(name)]
        is_given = rows == [self.blank | row for row in self.given]
        inputs.keep({} if is_given else {NAME: tuple(sorted(rows, key=_year))}, dropped, self.prefix)
        return _changes(old, [row for row in rows if row["used"]])

    def _settle(self, row: Survey, twins: list[Survey], rows: Sequence[Survey], entered: Entered) -> list[Survey]:
        question = Message(
            "There is already a survey in {year}, of {other}. Does this one, of {estimate}, take its place?",
            year=row["year"],
            other=tuple(float(each["estimate"]) for each in twins),
            estimate=float(row["estimate"]),
        )
        choice = entered.ask([question], {"replace": _("It takes its place"), "both": _("They are two surveys")})
        return [each for each in rows if choice == "both" or not any(each is twin for twin in twins)]

    def _is_second(self, row: Survey, other: Survey, before: Sequence[Survey]) -> bool:
        """Return whether `row` gives its year more surveys of its kind than it had, with `other` the earlier."""

        def is_alike(each: Survey) -> bool:
            return bool(each["used"]) and (each["year"], self._kind(each)) == (row["year"], self._kind(row))

        return is_alike(other) and sum(map(is_alike, before)) < 2

    def _is_same(self, one: Survey, other: Survey) -> bool:
        figures = [[f"{each[name] or 0:.4g}" for name in ("estimate", self.spread)] for each in (one, other)]
        return (one["year"], self._kind(one), figures[0]) == (other["year"], self._kind(other), figures[1])

    def _kind(self, row: Survey) -> tuple[Value, Value]:
        return row[self.columns[0].name], row.get("series") or ""

    def _columns(self) -> list[Field]:
        spread = Field("cv", _("CV"), "number", low=0, high=MAX_ABUNDANCE, width=5)
        if self.spread == "se":
            spread = Field("se", _("Standard error"), "count", low=0, high=MAX_ABUNDANCE)
        return [
            Field("year", _("Year"), "year", width=4),
            Field("estimate", _("Estimate"), "count", low=0, high=MAX_ABUNDANCE),
            spread,
            *self.columns,
            Field("used", _("Use"), "tick", True),
        ]


def require_spread(row: Survey, name: str = "cv") -> float:
    """Return a survey's CV, or with "se" its standard error, refusing an empty one."""
    if row[name] is None:
        raise InputError("Fill in the uncertainty of the {year} survey, or untick it.", year=row["year"])
    return float(row[name])


def _year(row: Survey) -> int:
    return row["year"] if type(row["year"]) is int else 0


def _listed(rows: Sequence[Survey]) -> tuple[str, ...]:
    return tuple(_("{name} ({details})", name=row["year"], details=row["estimate"]) for row in rows)


def _changes(before: Sequence[Survey], after: Sequence[Survey]) -> str:
    gone, come = ({row["year"] for row in one if row not in other} for one, other in ((before, after), (after, before)))
    said = [
        _("Surveys added: {years}.", years=year_list(come - gone)) if come - gone else "",
        _("Surveys changed: {years}.", years=year_list(come & gone)) if come & gone else "",
        _("Surveys left out: {years}.", years=year_list(gone - come)) if gone - come else "",
    ]
    return " ".join(filter(None, [_("Saved."), *said]))
