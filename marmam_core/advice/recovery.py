"""For a stock that is already below a reference level: whether, and when, it gets back above it."""

from dataclasses import dataclass
from typing import Any, Literal

from marmam_core.advice.reference import SETTLED, Status
from marmam_core.messages import Message

Level = Literal["limit", "precautionary"]
LEVEL_NAMES: dict[Level, Message] = {
    "limit": Message("the critical level"),
    "precautionary": Message("the precautionary level"),
}


def level_to_regain(status: Status) -> Level | None:
    """Return the level that the stock has to get back above, if there is one.

    That is the critical level unless the stock is likely to be above it, since a chance of falling below it would then
    mostly count draws that are there already. Otherwise it is the precautionary level, for a stock in the cautious zone.
    """
    if status.above_limit < SETTLED:
        return "limit"
    return "precautionary" if status.zone == "cautious" else None


@dataclass(frozen=True)
class Recovery:
    """The chance of being above a level, year by year under one catch. Every draw counts, so worse news never raises it."""

    level: Level
    first_year: int
    chances: tuple[float, ...]

    @property
    def last_year(self) -> int:
        """The year of the last of `chances`."""
        return self.first_year + len(self.chances) - 1

    @property
    def chance(self) -> float:
        """The chance of being above the level in the last year."""
        return self.chances[-1]

    @property
    def likely_year(self) -> int | None:
        """The year from which the chance stays at 80 in 100 or more; None if it does not end so."""
        if self.chance < SETTLED:
            return None
        unlikely = [year for year, chance in enumerate(self.chances, self.first_year) if chance < SETTLED]
        return max(unlikely, default=self.first_year - 1) + 1

    def summary(self) -> dict[str, Any]:
        """Return it as the commands print it with `--json`."""
        return {
            "level": self.level,
            "probability_now": self.chances[0],
            "probability": self.chance,
            "last_year": self.last_year,
            "likely_year": self.likely_year,
        }
