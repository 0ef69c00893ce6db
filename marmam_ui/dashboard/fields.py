"""What a form is made of. A page describes its form with these, and `form.py` draws and reads it."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from marmam_core.inference.store import fingerprint
from marmam_core.records.record import Value
from marmam_ui.i18n import numbers

# A "count" is a number of animals, in which 12,485 is never taken for a fraction.
Kind = Literal["number", "count", "year", "text", "area", "date", "choice", "radio", "tick"]
NUMERIC = ("number", "count", "year")
# A part is shown only while the field of this name has one of these values.
When = tuple[str, Sequence[Value]] | None
Cells = Mapping[str, Value]


@dataclass(frozen=True)
class Field:
    """One box, or one column of a table. A column's `value` is what an added row starts with."""

    name: str
    label: str
    kind: Kind
    value: Value = None
    options: Mapping[Any, str] = field(default_factory=dict)
    # The range of a number, or the greatest length of a text.
    low: float = -math.inf
    high: float = math.inf
    placeholder: str = ""
    # In letters.
    width: float = 0
    when: When = None

    def written(self, value: Value) -> str | bool:
        """Return a value as its box shows it."""
        if self.kind == "tick":
            return bool(value)
        if value is None:
            return ""
        return (
            numbers.editable(value) if self.kind in ("number", "count") and not isinstance(value, str) else str(value)
        )


@dataclass(frozen=True)
class FormRow:
    """One row of a table, with its values by column.

    A column that `cells` lacks has no box. A row with a `title` has that for its first cell, and cannot be removed.
    """

    cells: Cells
    title: str = ""
    # What an empty cell stands for.
    hints: Mapping[str, str] = field(default_factory=dict)
    note: str = ""


@dataclass(frozen=True)
class FormTable:
    """A table of boxes to edit, with a `Field` for each column."""

    name: str
    label: str
    columns: Sequence[Field]
    rows: Sequence[FormRow]
    # The words on the button that adds a row. With none, rows can be neither added nor removed.
    adding: str = ""
    # The columns that tell rows apart, where that is not the first alone.
    key: Sequence[str] = ()
    # Whether the first row is a total, which shows the sum of any column that has other entries.
    has_total: bool = False
    when: When = None

    def ids(self, rows: Sequence[Cells]) -> list[str]:
        """Name rows by what they hold and not by their place, so that an entry never lands in another row."""
        seen, found = Counter[str](), []
        for cells in rows:
            name = fingerprint([cells.get(column) for column in self.key or [self.columns[0].name]])[:10]
            seen[name] += 1
            found.append(f"{name}-{seen[name]}")
        return found


@dataclass(frozen=True)
class FormNote:
    """Words among a form's boxes: a remark, or a warning."""

    text: str
    is_warning: bool = False
    when: When = None


@dataclass(frozen=True)
class Group:
    """Parts side by side, or else folded away under the label."""

    parts: Sequence["Part"]
    label: str = ""
    is_folded: bool = False
    when: When = None


Part = Field | FormTable | FormNote | Group


def flattened(parts: Sequence[Part]) -> list[Field | FormTable]:
    """Return the fields and tables, in whatever groups they stand."""
    found: list[Field | FormTable] = []
    for part in parts:
        if isinstance(part, Group):
            found += flattened(part.parts)
        elif not isinstance(part, FormNote):
            found.append(part)
    return found
