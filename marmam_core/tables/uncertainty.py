"""A row's uncertainty as a CV, whether the table gives a CV, a percentage, a standard error or an interval."""

import re

from marmam_core.advice.uncertainty import MAX_CV, cv_from_interval, cv_from_se, require_cv
from marmam_core.messages import InputError, Message
from marmam_core.tables import cells, roles
from marmam_core.tables.layout import Layout

UNCERTAINTY_ROLES = ("cv", "se", "low", "high", "interval")
# Below this, a CV with no percent sign is a fraction. From here to MAX_CV it could be either.
SURELY_A_FRACTION = 2.0
DISAGREEMENT = 1.3


class Uncertainty:
    def __init__(self, layout: Layout, beside: int | None = None) -> None:
        """Among several columns of one role, `beside` picks the one that directly follows that column."""
        self.layout = layout
        self.column = {
            role: beside + 1 if beside is not None and beside + 1 in layout.columns(role) else layout.only(role)
            for role in UNCERTAINTY_ROLES
        }

    @property
    def first_column(self) -> int | None:
        return next((column for column in self.column.values() if column is not None), None)

    def cv(self, row: int, estimate: float, kind: cells.Kind, scale: float, notes: list[Message]) -> float | None:
        """The first that the row gives of a CV, a standard error and an interval."""
        given = (
            self._stated(row, notes),
            self._from_se(row, estimate, kind, scale),
            self._from_interval(row, estimate, kind, scale),
        )
        found = [cv for cv in given if cv is not None]
        if found and max(found) > DISAGREEMENT * min(found):
            notes.append(
                Message(
                    "Row {row} gives its uncertainty in ways that disagree. A CV of {cv} was used.",
                    row=self.layout.row_label(row),
                    cv=round(found[0], 3),
                )
            )
        return next(iter(found), None)

    def _stated(self, row: int, notes: list[Message]) -> float | None:
        layout, column = self.layout, self.column["cv"]
        if column is None or (value := layout.number(row, column, "ratio")) is None:
            return None
        with layout.at(row, column):
            if cells.is_percentage(layout.rows[row][column]):
                return require_cv(min(value / 100, 1e9))
            in_percent = roles.is_in_percent(layout.header[column])
            if (in_percent and 0 < value < 1) or (not in_percent and SURELY_A_FRACTION < value <= MAX_CV):
                raise InputError(
                    "{value} could be a fraction or a percentage. Write it with a % sign, such as 28%.", value=value
                )
            if value > MAX_CV and not in_percent:
                notes.append(
                    Message(
                        "In row {row}, the CV of {value} was read as a percentage.",
                        row=layout.row_label(row),
                        value=value,
                    )
                )
            return require_cv(value / 100 if in_percent or value > MAX_CV else value)

    def _from_se(self, row: int, estimate: float, kind: cells.Kind, scale: float) -> float | None:
        layout, column = self.layout, self.column["se"]
        if column is None or (se := layout.number(row, column, kind, scale)) is None:
            return None
        with layout.at(row, column):
            if roles.is_in_percent(layout.header[column]) or "log" in roles.simplified(layout.header[column]):
                raise InputError("A standard error must be in the estimate's own unit. Give a relative one as a CV.")
            if kind == "count" and 0 < se < min(2, estimate / 1000):
                raise InputError(
                    "{value} is too small for a standard error in animals. If it is a CV, name the column so.", value=se
                )
            return cv_from_se(estimate, se)

    def _from_interval(self, row: int, estimate: float, kind: cells.Kind, scale: float) -> float | None:
        layout, both = self.layout, self.column["interval"]
        low, high = (layout.number(row, self.column[end], kind, scale) for end in ("low", "high"))
        column = self.column["low"] if low is not None else self.column["high"]
        if low is None and high is None and both is not None and not cells.is_blank(layout.rows[row][both]):
            column = both
            with layout.at(row, both):
                low, high = (scale * layout.parse(end, kind) for end in cells.split_interval(layout.rows[row][both]))
        if column is None or (low is None and high is None):
            return None
        with layout.at(row, column):
            if low is None or high is None:
                raise InputError("An interval needs both its ends.")
            if re.search(r"(?<!\d)(50|68|75|80|90|99)(?!\d)", layout.header[column]):
                raise InputError("Only 95% intervals can be read. Give a CV or a standard error.")
            return cv_from_interval(estimate, low, high)
