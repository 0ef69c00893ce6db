"""What a file leaves open, and the user's answers."""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Literal, NamedTuple, Self

from pydantic import TypeAdapter, ValidationError

from marmam_core.messages import InputError, Message
from marmam_core.tables.grid import MAX_ROWS

TableKind = Literal["catches", "surveys", "stocks"]
MOST_CHOICES = 30


@dataclass(frozen=True)
class ReadOptions:
    """The user's answers to what a file leaves open. One that matches nothing in the file is an error."""

    sheet: str | None = None
    # Role -> the headers (or column letters) that hold it. A role that is absent is detected.
    columns: Mapping[str, Sequence[str]] = field(default_factory=dict)
    decimal_mark: Literal[".", ","] | None = None
    # Keep only the rows of these areas.
    areas: Sequence[str] = ()
    # For catches that are blank or absent: zero, or the mean of the five nearest reported years.
    fill: Literal["zero", "mean"] | None = None
    # Header (or column letter) -> the values whose rows are kept, or left out.
    where: Mapping[str, Sequence[str]] = field(default_factory=dict)
    where_not: Mapping[str, Sequence[str]] = field(default_factory=dict)
    # Rows to leave out, and doubted rows to read: by number, or by column letter where the years run across.
    skip: Sequence[str] = ()
    use: Sequence[str] = ()
    # Which of a sheet's tables, from 1.
    table: int | None = None
    # Where a year has several rows of catches: add their numbers, or count each row as one animal.
    repeats: Literal["add", "count"] | None = None
    # The headings of columns that are each one hunt's, whatever season or month they name.
    hunts: Sequence[str] = ()

    def answered(self, answer: "ReadOptions") -> Self:
        """Return these options with one more answer laid over them."""
        given = {name: value for name, value in vars(answer).items() if value}
        for name, value in given.items():
            if isinstance(value, Mapping):
                given[name] = {**getattr(self, name), **value}
        if answer.columns:  # a column has one role, and several may have the same
            named = {name for each in answer.columns.values() for name in each}
            kept = {role: [name for name in each if name not in named] for role, each in self.columns.items()}
            joined = kept | {role: [*kept.get(role, ()), *each] for role, each in answer.columns.items()}
            given["columns"] = {role: tuple(each) for role, each in joined.items() if each}
        given |= {name: (*getattr(self, name), *given[name]) for name in ("skip", "use") if name in given}
        return replace(self, **given)

    def to_json(self) -> str:
        """Return the options that are set, as JSON."""
        return json.dumps({name: value for name, value in vars(self).items() if value}, sort_keys=True)

    @classmethod
    def from_json(cls, text: str) -> "ReadOptions":
        """Read options from JSON. It may come from someone's file, so text that is not ours counts as no answers."""
        try:
            return _adapter().validate_json(text)
        except ValidationError:
            return AUTOMATIC

    @property
    def lasting(self) -> Self:
        """Return the options that also hold for a later file of the same shape, whose row 7 may be another row."""
        return replace(self, skip=(), use=())


AUTOMATIC = ReadOptions()


@cache
def _adapter() -> TypeAdapter[ReadOptions]:
    return TypeAdapter(ReadOptions)


class Choice(NamedTuple):
    """One answer to a question, and the words on its button."""

    label: Message | str
    answer: ReadOptions


class Question(InputError):
    """The table has more than one sensible reading. Read it again with `options.answered(choice.answer)`."""

    kind: TableKind
    choices: tuple[Choice, ...]
    # The table's columns, as `ReadOptions.columns` names them, for when no choice is right. Empty until it is found.
    columns: tuple[str, ...]

    @classmethod
    def about(cls, kind: TableKind, message: Message, choices: Iterable[Choice], columns: Iterable[str] = ()) -> Self:
        """Return a question about one kind of table."""
        question = cls.of(message)
        question.kind, question.choices, question.columns = kind, tuple(choices), tuple(columns)
        return question


class Unmatched(InputError):
    """An option names something that the file does not have. `absent` is set if it has no such column at all."""

    absent: ReadOptions | None = None


def listed(names: Iterable[str]) -> str:
    """Return names as a list for a message, cut short if they are many."""
    shown = list(names)
    return ", ".join(shown[:MOST_CHOICES] + ["…"] * (len(shown) > MOST_CHOICES))


def row_labels(text: str) -> tuple[str, ...]:
    """Return each row's label from a list such as "7, 12-14"."""
    labels = list[str]()
    for each in re.findall(r"\d{1,6}\s*[-–]\s*\d{1,6}|[^\s,;]+", text):
        ends = re.fullmatch(r"(\d{1,6})\s*[-–]\s*(\d{1,6})", each)
        numbers = range(int(ends[1]), int(ends[2]) + 1) if ends else range(0)
        labels += map(str, numbers) if 0 < len(numbers) <= MAX_ROWS - len(labels) else [each.upper()]
    return tuple(dict.fromkeys(labels))
