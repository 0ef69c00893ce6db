"""What every model's request has. A request holds all that the viewer chose, and is never changed."""

from collections.abc import Callable
from dataclasses import MISSING, dataclass, field, fields, replace
from numbers import Real
from typing import Any, Self

from marmam_core.advice.pbr import require_recovery_factor, require_rmax
from marmam_core.messages import InputError, Message
from marmam_core.records.record import Record
from marmam_core.seasons import require_calendar_year
from marmam_core.stocks.assessment import Assessment
from marmam_core.stocks.definition import Stock


def number(check: Callable[[float], float], describe: Callable[[float], Message] | None = None) -> Any:
    """Declare a field of a request that is one number, or None for the assessment's own.

    `check` refuses a value that cannot be used. `describe` words a chosen one for every page and document. The field's
    name is then a setting of `marmam report`, and a briefing's command repeats it.
    """
    return field(default=None, metadata={"check": check, "describe": describe})


@dataclass(frozen=True, kw_only=True)
class Request:
    """All that the viewer chose.

    The address, the record and the command line are three spellings of it. With the fit, it is the only cache key.
    """

    # The year that the advice is for. None is the fit's own last year.
    season: int | None = None
    recovery_factor: float | None = number(require_recovery_factor)
    rmax: float | None = number(require_rmax)
    # False for a question about the stock alone, whose answer then has no warning about any catch or quota.
    asks_for_catch: bool = True
    # The record's other fits: the one that the present fit replaced, and its own fits of the other variants.
    replaced_fit: Assessment | None = None
    variant_fits: tuple[Assessment, ...] = ()

    def __post_init__(self) -> None:
        if self.season is not None:
            require_calendar_year(self.season, Message("The season"))
        for each in fields(self):
            if each.metadata and (value := getattr(self, each.name)) is not None:
                if not isinstance(value, Real):
                    raise InputError(
                        "{name} must be a number, such as 12 or 0.5, not {text}.", name=each.name, text=str(value)
                    )
                each.metadata["check"](value)

    @classmethod
    def of(cls, stock: Stock, record: Record) -> Self:
        """Return the request that a record spells, for the fit's last year."""
        return cls(recovery_factor=record.recovery_factor, rmax=record.rmax)

    @property
    def numbers(self) -> dict[str, float | None]:
        """The fields that are declared with `number`."""
        return {each.name: getattr(self, each.name) for each in fields(self) if each.metadata}

    def describe(self) -> list[Message]:
        """Return a sentence for each assumption that the viewer has changed."""
        chosen = ((each.metadata.get("describe"), getattr(self, each.name)) for each in fields(self))
        return [describe(value) for describe, value in chosen if describe and value is not None]

    def without(self, *names: str) -> Self:
        """Return the request with these choices at their defaults. "objective.chance" names a field of a field."""
        reset: dict[str, Any] = {}
        for name, _dot, inner in (each.partition(".") for each in names):
            value = getattr(self, name)
            if not inner:
                reset[name] = _default(self, name)
            elif value:
                reset[name] = replace(value, **{inner: _default(value, inner)})
            else:
                reset[name] = value
        changed = {name: value for name, value in reset.items() if value != getattr(self, name)}
        return replace(self, **changed) if changed else self

    def unfitted_years(self, fitted: Any, start: Any) -> list[int]:
        """Return the years for which the stock `fitted` has other catches than the request. `start` is its starting point."""
        return []

    def unfitted_deaths(self, fitted: Any, start: Any) -> list[int]:
        """Return the years for which the stock `fitted` has other deaths outside the hunt than the request has."""
        return []


def _default(instance: Any, name: str) -> Any:
    declared = instance.__dataclass_fields__[name]
    return declared.default_factory() if declared.default is MISSING else declared.default
