"""A board's objective: a test of each draw at the end of a horizon, and the chance with which it must hold."""

from dataclasses import dataclass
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
    aim: Aim = "no-decline"
    # The percentage for `lose-at-most`, and the number of animals for `at-least`.
    amount: float | None = None
    chance: float = DEFAULT_CHANCE
    years: int = DEFAULT_HORIZON

    def __post_init__(self) -> None:
        require_known(self.aim, get_args(Aim), Message("There is no objective named {name}. Choose from: {known}."))
        require_probability(self.chance)
        require_horizon(self.years)
        if (self.amount is None) == (self.aim in ("lose-at-most", "at-least")):
            raise InputError(
                "Only two objectives take a number, and they need one: lose-at-most:10 and at-least:12000."
            )
        if self.aim == "lose-at-most":
            require_between(self.amount or 0, *LOSS_RANGE, Message("The percentage that may be lost"))
        if self.aim == "at-least":
            require_between(self.amount or 0, 2, MAX_ABUNDANCE, Message("The number of animals to keep"))

    @classmethod
    def named(cls, name: str, chance: float = DEFAULT_CHANCE, years: int = DEFAULT_HORIZON) -> Self:
        """From a name such as `no-decline` or `at-least:12000`."""
        aim, _colon, amount = name.partition(":")
        try:
            return cls(aim, float(amount) if amount else None, chance, years)  # type: ignore[arg-type]
        except ValueError:
            raise InputError("{name} must be a number, such as 12 or 0.5, not {text}.", name=aim, text=amount) from None

    @property
    def name(self) -> str:
        return self.aim if self.amount is None else f"{self.aim}:{self.amount:.12g}"

    @property
    def accepted_risk(self) -> float:
        return round(1 - self.chance, 12)

    def accepts(self, risk: float) -> bool:
        """`risk` is the share of draws that fail the test."""
        return risk <= self.accepted_risk + 1e-12

    def target(self, start: Floats, levels: ReferenceLevels) -> Floats:
        """[draw]: the least abundance with which the horizon may end."""
        match self.aim:
            case "at-least":
                return np.full_like(start, self.amount)
            case "above-precautionary":
                return np.broadcast_to(levels.precautionary, start.shape)
            case "above-limit":
                return np.broadcast_to(levels.limit, start.shape)
        return start * (1 - (self.amount or 0) / 100)


def require_horizon(years: int) -> None:
    require_between(years, 1, MAX_HORIZON, Message("The number of years"))
    if not isinstance(years, int | np.integer):
        raise InputError("The number of years must be a whole number, not {value}.", value=years)
