"""Choices as the `--set NAME=VALUE` of `marmam report`: read from a command, and written into the PDF."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar

from marmam_core.messages import UNKNOWN_OPTION, InputError, Message, require_known
from marmam_core.stocks.hunted import Tally

T = TypeVar("T")
# Not a comma, which is the decimal mark in French.
SEPARATOR = "/"
# The fields of a hunted stock's request that are set as tallies.
TALLIES = ("other_deaths", "landed_so_far")


class Settings:
    """The settings that a command was given, for a model's writer to read.

    Ask for every setting that applies, then call `finish`, which refuses any other.
    """

    def __init__(
        self,
        pairs: Iterable[str] = (),
        usual: Mapping[str, str] | None = None,
        lists: Mapping[str, Sequence[str]] | None = None,
    ) -> None:
        """Read the pairs, refusing one that is malformed or given twice.

        Args:
            pairs: Each is NAME=VALUE, as given to --set.
            usual: The text of a setting, by its name, for where `pairs` does not give it.
            lists: The command's options that can be repeated, such as --catch, by their names.
        """
        self._lists = {name: values for name, values in (lists or {}).items() if values}
        self._given: dict[str, str] = {}
        self._known: list[str] = []
        for pair in pairs:
            name, _equals, value = pair.partition("=")
            if not (name and value):
                raise InputError("Give a setting as NAME=VALUE, not {text}.", text=pair)
            if name in self._given:
                raise InputError("The setting {name} is given twice.", name=name)
            self._given[name] = value
        self._given = dict(usual or {}) | self._given

    def listed(self, option: str) -> Sequence[str]:
        """Take the values of a repeatable option, such as "--catch". Asking again gives none."""
        return self._lists.pop(option, ())

    def text(self, name: str) -> str | None:
        """Return a setting's text, or None if it was not given, and note that the setting applies."""
        self._known.append(name)
        return self._given.get(name)

    def number(self, name: str, default: T) -> float | T:
        """Return a setting as a finite number, or the default if it was not given."""
        return default if (text := self.text(name)) is None else read_number(name, text)

    def whole(self, name: str, default: T) -> int | T:
        """Return a setting as a whole number, or the default if it was not given."""
        if (value := self.number(name, None)) is None:
            return default
        if not value.is_integer():
            raise InputError("{name} must be a whole number, not {text}.", name=name, text=self._given[name])
        return int(value)

    def numbers(self, name: str, default: Sequence[float]) -> Sequence[float]:
        """Return a setting's numbers, written as 1/2/3, or the default. There must be as many as the default has."""
        if (text := self.text(name)) is None:
            return default
        if len(values := read_numbers(name, text)) != len(default):
            raise InputError("{name} takes {count} numbers with / between them.", name=name, count=len(default))
        return values

    def choice(self, name: str, known: Sequence[str], default: str | None = None) -> Any:
        """Return a setting that must be one of `known`, or the default if it was not given."""
        if (text := self.text(name)) is not None:
            require_known(text, known, UNKNOWN_OPTION)
        return text or default

    def tallies(self, name: str) -> list[Tally]:
        """Return animals by year, from 2026:250/2027:12, with a summer stock or a hunt before each year where there is one."""
        try:
            parts = [["", *each.split(":")][-3:] for each in filter(None, (self.text(name) or "").split(SEPARATOR))]
            return [Tally(part, int(year), float(animals)) for part, year, animals in parts]
        except ValueError:
            raise InputError("Give {name} as YEAR:ANIMALS/YEAR:ANIMALS.", name=name) from None

    def finish(self) -> None:
        """Raise an InputError if any option or setting was given that nothing has asked for."""
        for option in self._lists:
            raise InputError("{option} does not apply: this stock has no surplus-production model.", option=option)
        for name in self._given:
            require_known(name, self._known, Message("The setting {name} does not apply here. Choose from: {known}."))


def read_number(name: str, text: str) -> float:
    """Return the finite number that a text spells. `name` is the setting's, for the error."""
    try:
        if math.isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    raise InputError("{name} must be a number, such as 12 or 0.5, not {text}.", name=name, text=text)


def read_numbers(name: str, text: str) -> tuple[float, ...]:
    """Return the numbers of a text such as 120/110/100. `name` is the setting's, for the error."""
    return tuple(read_number(name, part) for part in text.split(SEPARATOR))


def written(value: Any) -> str:
    """Return a number, a tally, or a list of either, as the VALUE of `--set NAME=VALUE`."""
    if isinstance(value, Tally):
        return f"{value.part}:{value.year}:{written(value.animals)}".lstrip(":")
    if isinstance(value, tuple | list):
        return SEPARATOR.join(map(written, value))
    # Every digit: a quota on the edge of rounding must fall on the same side again.
    return repr(float(value)).removesuffix(".0") if isinstance(value, float) else str(value)


def set_arguments(chosen: Mapping[str, Any], defaults: Mapping[str, Any]) -> list[str]:
    """Return the words `--set NAME=VALUE` for each choice that differs from its default, or from None."""
    changed = {name: written(value) for name, value in chosen.items() if value != defaults.get(name)}
    return [word for name, value in changed.items() for word in ("--set", f"{name}={value}")]
