"""A board's objective: a test of each draw at the end of a horizon, and the chance with which it must hold."""

from dataclasses import dataclass, replace
from typing import Literal, Self, get_args

import numpy as np

from marmam_core.advice.pbr import MAX_ABUNDANCE
from marmam_core.advice.reference import ReferenceLevels
from marmam_core.arrays import Floats
from marmam_core.messages import InputError, Message, require_between, require_known, require_probability

DEFAULT_HORIZON, MAX_HORIZON = 10, 100
DEFAULT_CHANCE = 0.7
LOSS_RANGE = (0.0, 99.0)

Aim = Literal["no-decline", "lose-at-most", "at-least", "above-precautionary", "above-limit"]


@dataclass(frozen=True)
class Objective:
    """A test of each draw's abundance in a target year, and the chance with which it must hold.

    Attributes:
        aim: "no-decline", "lose-at-most", "at-least", "above-precautionary" or "above-limit" (the critical level).
        amount: The percentage for "lose-at-most", and the number of animals for "at-least". Otherwise None.
        chance: The least share of draws that must pass the test, between 0 and 1.
        years: The horizon, from the season. A target year takes its place.
        baseline_year: A decline is measured from each draw's own abundance in this year. None is the stock's
            `baseline_year`.
        target_year: The year in which the objective must hold, whatever the season.
    """

    aim: Aim = "no-decline"
    amount: float | None = None
    chance: float = DEFAULT_CHANCE
    years: int = DEFAULT_HORIZON
    baseline_year: int | None = None
    target_year: int | None = None

    def __post_init__(self) -> None:
        require_known(self.aim, get_args(Aim), Message("There is no objective named {name}. Choose from: {known}."))
        require_probability(self.chance)
        require_horizon(self.years)
        _require_whole_year(self.baseline_year, Message("The baseline year"))
        _require_whole_year(self.target_year, Message("The target year"))
        has_amount, needs_amount = self.amount is not None, self.aim in ("lose-at-most", "at-least")
        if has_amount != needs_amount:
            raise InputError(
                "Only two objectives take a number, and they need one: lose-at-most:10 and at-least:12000."
            )
        if self.aim == "lose-at-most":
            require_between(self.amount or 0, *LOSS_RANGE, Message("The percentage that may be lost"))
        if self.aim == "at-least":
            require_between(self.amount or 0, 2, MAX_ABUNDANCE, Message("The number of animals to keep"))

    @classmethod
    def named(cls, name: str, chance: float = DEFAULT_CHANCE, years: int = DEFAULT_HORIZON) -> Self:
        """Return the objective that a name spells, such as `no-decline` or `at-least:12000`."""
        aim, _colon, amount = name.partition(":")
        try:
            return cls(aim, float(amount) if amount else None, chance, years)  # type: ignore[arg-type]
        except ValueError:
            raise InputError("{name} must be a number, such as 12 or 0.5, not {text}.", name=aim, text=amount) from None

    @property
    def name(self) -> str:
        """The aim and its amount, as `named` reads them."""
        return self.aim if self.amount is None else f"{self.aim}:{self.amount:.12g}"

    @property
    def accepted_risk(self) -> float:
        """The largest share of draws that may fail the test: one minus `chance`."""
        return round(1 - self.chance, 12)

    def accepts(self, risk: float) -> bool:
        """Return whether the objective is met when a share `risk` of the draws fail its test."""
        return risk <= self.accepted_risk + 1e-12

    @property
    def uses_baseline(self) -> bool:
        """Whether the target is measured from the abundance in a baseline year."""
        return self.aim in ("no-decline", "lose-at-most")

    def dated(self, season: int, usual_baseline: int) -> Self:
        """Return the objective as it stands in a season: with its baseline year, its target year and the years left."""
        target_year = season + self.years if self.target_year is None else self.target_year
        if not season < target_year <= season + MAX_HORIZON:
            raise InputError(
                "The target year must come after the season, from {first} to {last}, not {year}.",
                first=season + 1,
                last=season + MAX_HORIZON,
                year=target_year,
            )
        baseline_year = usual_baseline if self.baseline_year is None else self.baseline_year
        return replace(self, years=target_year - season, baseline_year=baseline_year, target_year=target_year)

    def target(self, start: Floats, levels: ReferenceLevels) -> Floats:
        """Return the least abundance with which each draw may end. `start` is [draw], in the baseline year."""
        match self.aim:
            case "at-least":
                return np.full_like(start, self.amount)
            case "above-precautionary":
                return np.broadcast_to(levels.precautionary, start.shape)
            case "above-limit":
                return np.broadcast_to(levels.limit, start.shape)
        return start * (1 - (self.amount or 0) / 100)


def require_horizon(years: int) -> None:
    """Refuse a number of years that is not an integer from 1 to `MAX_HORIZON`."""
    require_between(years, 1, MAX_HORIZON, Message("The number of years"))
    if not isinstance(years, int | np.integer):
        raise InputError("The number of years must be a whole number, not {value}.", value=years)


def _require_whole_year(year: int | None, quantity: Message) -> None:
    if year is not None and not isinstance(year, int | np.integer):
        raise InputError("{quantity} must be a year, such as 2019, not {value}.", quantity=quantity, value=str(year))


# What boards usually weigh, with the chance and the horizon that go with each.
USUAL = (Objective(), Objective("lose-at-most", 10.0, 0.8), Objective("above-precautionary", None, 0.8, 50))
