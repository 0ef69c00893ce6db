"""An estimate's uncertainty as a CV, however the table gives it: in columns of its own, or in the estimate's cell."""

import math
import re
from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from marmam_core.advice.uncertainty import MAX_CV, cv_from_interval, cv_from_se, normal_quantile, require_cv
from marmam_core.messages import InputError, Message, require_between
from marmam_core.tables import cells, roles
from marmam_core.tables.grid import Cell
from marmam_core.tables.layout import TableLayout

# Below this, a CV with no percent sign is a fraction. From here to MAX_CV it could be either.
SURELY_A_FRACTION = 2.0
DISAGREEMENT = 1.3
# No survey is this precise, so a standard error that says so is something else.
LEAST_CV, LEAST_CV_IF_SMALL = 0.005, 0.02
_LEVEL = re.compile(r"(?<![\d.,])(\d{1,2}(?:[.,]\d)?)(?![\d])")
_LEVEL_IN_TEXT = re.compile(
    r"\b\d\d\s?%\s?(?:C[IL]|CrI|confidence|credib|interval|limit)|\b(?:IC|confiance|crédibilité)\s(?:à\s|de\s)?\d\d\s?%",
    re.I,
)
USUAL_LEVEL = 0.95
_LABEL = re.compile(r"(?:\d\d ?% ?)?(?:[^\W\d_][^\d=:]*?)(?:\d\d ?%)?\s*[=:]?\s*(?=[\d.])")


class Measure(NamedTuple):
    """An estimate, and how its numbers are written."""

    estimate: float
    kind: cells.NumberKind
    scale: float


class Uncertainty:
    """Reads the estimates of one column, and their uncertainty."""

    def __init__(self, layout: TableLayout, value: int | None, columns: Mapping[str, int]) -> None:
        """`columns` are those that belong to the column `value`, by role."""
        self.layout, self.value, self.columns = layout, value, columns

    def measure(self, row: int, kind: cells.NumberKind, scale: float) -> float | None:
        """Return a row's estimate, without what else its cell holds, or None if it is blank."""
        if self.value is not None and (split := cells.split_estimate(self.layout.rows[row][self.value])):
            with self.layout.at(row, self.value):
                return self.layout.scaled(split[0], kind, scale)
        return self.layout.number(row, self.value, kind, scale)

    def is_given(self, row: int) -> bool:
        """Return whether any of the row's columns of uncertainty is filled."""
        return any(not self.layout.is_blank(row, column) for column in self.columns.values())

    def cv(self, row: int, measure: Measure, notes: list[Message]) -> float | None:
        """Return a row's CV, from the first that it gives of a CV, a standard error and an interval."""
        layout, found = self.layout, []
        for role in ("cv", "se", "log_se", "variance", "margin", "interval"):
            if (column := self.columns.get(role)) is not None and not layout.is_blank(row, column):
                with layout.at(row, column):
                    found.append(
                        self._read(role, layout.rows[row][column], layout.heading(column), row, column, measure, notes)
                    )
        found += self._from_ends(row, measure) + self._from_cell(row, measure, notes)
        if found and max(found) > DISAGREEMENT * min(found):
            values = {"row": layout.row_label(row), "cv": round(found[0], 3)}
            notes.append(
                Message("Row {row} gives its uncertainty in ways that disagree. A CV of {cv} was used.", **values)
            )
        return next(iter(found), None)

    def _read(
        self, role: str, cell: Cell, label: str, row: int, column: int, measure: Measure, notes: list[Message]
    ) -> float:
        layout, (estimate, kind, scale) = self.layout, measure
        is_signed = isinstance(cell, str) and cell.startswith(("±", "+/-"))
        cell = re.sub(r"^(±|\+/-)\s*", "", cell) if is_signed and isinstance(cell, str) else cell
        if isinstance(cell, str) and role != "interval" and cell.startswith("(") and cell.endswith(")"):
            cell = cell[1:-1]
        role = "margin" if is_signed and role == "interval" else role
        is_relative = cells.is_percentage(cell) or (role == "se" and roles.is_in_percent(label))
        if role == "cv" or (role == "se" and is_relative):
            return self._stated(cell, label, row, notes)
        if role == "log_se" or (role == "variance" and re.search(r"\b(log|ln)\b", roles.simplified(label))):
            sd = require_between(
                layout.parse(cell, "ratio"), 0, SURELY_A_FRACTION, Message("An error on the log scale")
            )
            if re.search(r"log ?10", label, re.I):
                sd *= math.log(10)
            return require_cv(math.sqrt(math.expm1(sd**2 if role == "log_se" else sd)))
        if role == "interval":
            low, high = (layout.scaled(end, kind, scale) for end in cells.split_interval(cell))
            return cv_from_interval(estimate, low, high, self._level(row, label))
        value = layout.parse(cell, "ratio") * estimate / 100 if is_relative else layout.scaled(cell, kind, scale)
        require_between(value, 0, math.inf, Message("The standard error"))
        se = math.sqrt(value * scale) if role == "variance" else value
        if role == "margin":
            se /= normal_quantile(self._level(row, label))
        is_small = value < SURELY_A_FRACTION * scale and kind == "count"
        if 0 < se < estimate * (LEAST_CV_IF_SMALL if is_small else LEAST_CV) and not layout.is_chosen(column):
            raise self._too_precise(role, column, value / scale, se / estimate)
        is_only_a_sign = ("±" in label or is_signed) and not roles.says("se", label)
        if role == "se" and is_only_a_sign and not layout.is_chosen(column):
            text = Message(
                "What follows ± was read as a standard error. If it is half of an interval, say so in the header: “± 95% CI”."
            )
            notes.append(text)
        return cv_from_se(estimate, se)

    def _level(self, row: int, *labels: str) -> float:
        """Return an interval's level, as its heading, its row or the sheet's title and notes say, or else 95%."""
        layout = self.layout
        stated = [layout.text(row, c) for c in layout.columns("note") if roles.is_level(layout.heading(c))]
        stated += [
            each[0] for c in layout.columns("note", None) for each in _LEVEL_IN_TEXT.finditer(layout.text(row, c))
        ]
        if level := _level_in(*labels) or _level_in(*map(_as_percent, stated)):
            return level
        if len(levels := self._levels_around) > 1:
            raise InputError("The sheet names several confidence levels. Put the right one in this column's header.")
        if levels - {USUAL_LEVEL}:
            layout.note(
                Message("The intervals were read at {level}%, as the sheet says.", level=round(100 * min(levels)))
            )
        return min(levels, default=USUAL_LEVEL)

    @cached_property
    def _levels_around(self) -> set[float]:
        layout = self.layout
        lines = [
            row for at, row in layout.sheet.cells.items() if len(row) == 1 and layout.frame.get(at) != "other_table"
        ]
        texts = (cell for row in lines for cell in row.values() if isinstance(cell, str))
        return {level for text in texts for each in _LEVEL_IN_TEXT.finditer(text) if (level := _level_in(each[0]))}

    def _too_precise(self, role: str, column: int, value: float, cv: float) -> InputError:
        layout = self.layout
        text = Message(
            "{value} is too small for a standard error: it would mean a CV of {cv}. Choose what the column holds.",
            value=value,
            cv=float(f"{cv:.2g}"),
        )
        meanings = {
            "cv": Message("A CV"),
            "log_se": Message("A standard error on the log scale"),
            role: Message("It is as its header says"),
        }
        return layout.ask(text, [layout.choice(each, column, label=label) for each, label in meanings.items()])

    def _stated(self, cell: Cell, label: str, row: int, notes: list[Message]) -> float:
        value = self.layout.parse(cell, "ratio")
        if cells.is_percentage(cell):
            return require_cv(min(value / 100, 1e9))
        in_percent = roles.is_in_percent(label)
        if (in_percent and 0 < value < 1) or (not in_percent and SURELY_A_FRACTION < value <= MAX_CV):
            raise InputError(
                "{value} could be a fraction or a percentage. Write it with a % sign, such as 28%.", value=value
            )
        if value > MAX_CV and not in_percent:
            values = {"row": self.layout.row_label(row), "value": value}
            notes.append(Message("In row {row}, the CV of {value} was read as a percentage.", **values))
        return require_cv(value / 100 if in_percent or value > MAX_CV else value)

    def _from_ends(self, row: int, measure: Measure) -> list[float]:
        layout, columns = self.layout, [self.columns.get(end) for end in ("low", "high")]
        low, high = (layout.number(row, column, measure.kind, measure.scale) for column in columns)
        column = columns[0] if low is not None else columns[1]
        if column is None or (low is None and high is None):
            return []
        with layout.at(row, column):
            if low is None or high is None:
                raise InputError("An interval needs both its ends.")
            headings = [layout.heading(each) for each in columns if each is not None]
            return [cv_from_interval(measure.estimate, low, high, self._level(row, *headings))]

    def _from_cell(self, row: int, measure: Measure, notes: list[Message]) -> list[float]:
        layout, column = self.layout, self.value
        if column is None or not (split := cells.split_estimate(layout.rows[row][column])):
            return []
        found = []
        with layout.at(row, column):
            for piece in re.split(r"\s*;\s*(?=[^\W\d_]|\d\d ?%)|,\s+(?=[^\W\d_]|\d\d ?%)", split[1]):
                label, cell = _labelled(piece)
                if not _role_in(label):  # the heading's own bracket may say, as in "Abundance (CV)"
                    label += " " + re.sub(r"^[^(±[]*", "", layout.heading(column))
                if (role := self._role_of(label, cell, measure)) is not None:
                    found.append(self._read(role, cell, label, row, column, measure, notes))
        return found

    def _role_of(self, label: str, cell: str, measure: Measure) -> str | None:
        """Return what the number in brackets or after ± is: by the user's word, the label's, or what makes sense."""
        layout, column = self.layout, self.value
        assert column is not None
        if chosen := [role for role in roles.UNCERTAINTIES if column in layout.chosen.get(role, ())]:
            return chosen[0]
        if re.match(r"n\b", label):
            return None
        if not cells.looks_numeric(cell.removeprefix("±").strip()):
            return "interval"
        if role := _role_in(label):
            return role
        if cell.startswith("±"):
            return "margin" if re.search(r"\d\d ?%", label) else "se"
        is_fraction = measure.kind == "count" and layout.parse(cell, "ratio") < min(
            SURELY_A_FRACTION, LEAST_CV_IF_SMALL * measure.estimate
        )
        if cells.is_percentage(cell) or (is_fraction and measure.scale == 1):
            return "cv"
        if self.columns:
            return None
        meanings = {
            "se": Message("A standard error"),
            "cv": Message("A CV"),
            "margin": Message("Half of a 95% interval"),
        }
        text = Message("Nothing says what the {value} in brackets is. Choose what the column holds.", value=cell)
        raise layout.ask(text, [layout.choice(each, column, label=words) for each, words in meanings.items()])


def _labelled(piece: str) -> tuple[str, str]:
    """Return the words and the numbers of "95% CI 7,500-20,700", "CV = 0.26" or "± 3,246 SE"."""
    sign, piece = "±" * piece.startswith("±"), piece.removeprefix("±").strip()
    if before := _LABEL.match(piece):
        return before[0], sign + piece[before.end() :]
    after = re.search(r"\s*\(?(?:\b\d\d ?% ?)?[^\W\d_]{2,}[^\d]*\)?$", piece)
    return (after[0], sign + piece[: after.start()]) if after else ("", sign + piece)


def _role_in(label: str) -> str | None:
    return next(
        (role for role in ("log_se", "cv", "se", "variance", "margin", "interval") if roles.says(role, label)), None
    )


def _as_percent(text: str) -> str:
    return f"{100 * share:.0f}" if 0 < (share := cells.likely_number(text) or 0) < 1 else text


def _level_in(*labels: str) -> float | None:
    """Return the level in a label such as "90% CI", or that of an interval's own percentiles."""
    numbers = [
        float(each.replace(",", "."))
        for label in labels
        for each in _LEVEL.findall(label.replace("_", ".") if re.search(r"\d_\d", label) else label)
    ]
    if tails := [each for each in numbers if each in (0.5, 2.5, 5, 10, 25) and 100 - each in numbers]:
        return 1 - tails[0] / 50
    return next((each / 100 for each in numbers if each in (50, 68, 75, 80, 85, 89, 90, 95, 99)), None)
