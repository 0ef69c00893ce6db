"""Text for people, kept as a template and its values so that an interface can translate it."""

import math
from collections.abc import Iterable
from itertools import groupby
from typing import Any, Self

from pydantic import ValidationError


class Message:
    """An English template with `{named}` values, which may be messages themselves, or tuples to list."""

    # Lets code pick a message out without reading its words.
    kind = ""

    def __init__(self, template: str, /, **values: Any) -> None:
        self.template = template
        self.values = values

    def of_kind(self, kind: str) -> Self:
        """Set this message's `kind` in place, and return the message."""
        self.kind = kind
        return self

    def __str__(self) -> str:
        if not self.values:
            return self.template
        return self.template.format(**{name: _in_english(value) for name, value in self.values.items()})

    def __repr__(self) -> str:
        return f"Message({str(self)!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and str(self) == str(other)

    def __hash__(self) -> int:
        return hash(str(self))


def _in_english(value: Any) -> Any:
    if isinstance(value, tuple):
        *others, last = (str(_in_english(each)) for each in value)
        return f"{', '.join(others)} and {last}" if others else last
    return f"{value:,.10g}" if isinstance(value, float) else value


class InputError(Exception):
    """Input that cannot be used. The message names the cause.

    Not a ValueError, so that it passes through pydantic's validators untouched.

    Attributes:
        message: The cause, as a `Message` that an interface can translate. `str(error)` gives it in English.
    """

    def __init__(self, template: str, /, **values: Any) -> None:
        super().__init__(template)
        self.message = Message(template, **values)

    @classmethod
    def of(cls, message: Message) -> Self:
        """Return the error that carries this message's template and values."""
        return cls(message.template, **message.values)

    def __str__(self) -> str:
        return str(self.message)


UNKNOWN_STOCK = Message("There is no stock named {name}. Choose from: {known}.")
UNKNOWN_OPTION = Message("There is no option named {name}. Choose from: {known}.")


def about(subject: Message | str, problem: Message) -> Message:
    """Return a problem, headed by the parameter, stock or file that has it."""
    return Message("{parameter}: {problem}", parameter=subject, problem=problem)


def require_between(value: float, low: float, high: float, quantity: Message) -> float:
    """Return `value` if it lies in [low, high]; NaN never does."""
    if not low <= value <= high:
        raise InputError(
            "{quantity} must be a number from {low} to {high}, not {value}.",
            quantity=quantity,
            low=float(low),
            high=float(high),
            value=float(value),
        )
    return value


def require_positive(value: float, quantity: Message) -> float:
    """Return `value` if it is finite and above zero. The refusal names `quantity`."""
    if not (value > 0 and math.isfinite(value)):
        raise InputError("{quantity} must be a number above zero, not {value}.", quantity=quantity, value=float(value))
    return value


def require_probability(value: float) -> float:
    """Return `value` if it lies strictly between 0 and 1, and refuse it otherwise."""
    if not 0 < value < 1:
        raise InputError("The probability must lie between 0 and 1 (0.3 for 30%), not {value}.", value=float(value))
    return value


def require_known(name: str, known: Iterable[str], refusal: Message) -> int:
    """Return the position of `name` in `known`, or raise `refusal`, whose template takes `{name}` and `{known}`."""
    if name not in (names := list(known)):
        raise InputError(refusal.template, name=name, known=", ".join(names))
    return names.index(name)


def year_list(years: Iterable[int]) -> str:
    """Return years as text, in order and with runs joined: "2001, 2005–2008"."""
    ordered = enumerate(sorted(set(years)))
    runs = [[year for _, year in run] for _, run in groupby(ordered, lambda pair: pair[1] - pair[0])]
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def first_problem(error: ValidationError) -> tuple[str, str]:
    """Return the field and the reason of a validation error's first problem."""
    problem = error.errors()[0]
    return ".".join(str(part) for part in problem["loc"]), problem["msg"]
