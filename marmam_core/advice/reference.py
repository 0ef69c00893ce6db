"""Reference levels of the precautionary approach, and a stock's standing against them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from marmam_core.arrays import Floats
from marmam_core.messages import InputError

Framework = Literal["productivity", "largest"]
Zone = Literal["healthy", "cautious", "critical"]
# The chance that a zone needs before it is named.
SETTLED = 0.8


@dataclass(frozen=True)
class AdoptedLevels:
    """Reference levels that an authority has set, in animals."""

    precautionary: float
    critical: float

    def __post_init__(self) -> None:
        if not 0 < self.critical < self.precautionary < float("inf"):
            raise InputError("The critical level must lie above zero, and below the precautionary level.")


# How the levels are found, or the levels themselves.
Levels = Framework | AdoptedLevels


@dataclass(frozen=True)
class Status:
    """A stock's chances of being above its precautionary level, and above its critical (limit) level."""

    above_precautionary: float
    above_limit: float
    # False where the data cannot tell the zone, which must then not be shown.
    is_settled: bool = True

    @property
    def zone(self) -> Zone:
        """Where the stock lies with at least even odds."""
        if self.above_precautionary >= 0.5:
            return "healthy"
        return "cautious" if self.above_limit >= 0.5 else "critical"

    @property
    def settled_zone(self) -> Zone | None:
        """The zone to show. None where the data cannot tell it."""
        return self.zone if self.is_settled else None

    @property
    def chance(self) -> float:
        """The chance that the stock lies in `zone`."""
        above = {"healthy": 0.0, "cautious": self.above_precautionary, "critical": self.above_limit}
        return self.chance_of_at_least(self.zone) - above[self.zone]

    def since(self, assessed: "Status", after_reported_catches: "Status") -> "Status":
        """Return the status of a year that lies beyond the surveys.

        Projected stocks all drift towards their carrying capacity, and come to look alike. That is no evidence, so a
        zone that could not be told when the stock was last `assessed` stays untold. Reported catches are evidence,
        and can show that the stock has become critical.
        """
        is_hunted_down = self.zone == after_reported_catches.settled_zone == "critical"
        return replace(self, is_settled=self.is_settled and (assessed.is_settled or is_hunted_down))

    def chance_of_at_least(self, zone: Zone) -> float:
        """Return the chance that the stock lies in this zone or a better one."""
        return {"healthy": self.above_precautionary, "cautious": self.above_limit, "critical": 1.0}[zone]


@dataclass(frozen=True, eq=False)
class ReferenceLevels:
    """The two levels, in animals: one value for each draw where they rest on estimated parameters."""

    framework: Levels
    precautionary: Floats | float
    limit: Floats | float

    @classmethod
    def from_productivity(cls, max_net_productivity_level: Floats | float) -> "ReferenceLevels":
        """Return the levels at 80% and 40% of the abundance of maximum net productivity."""
        return cls("productivity", 0.8 * max_net_productivity_level, 0.4 * max_net_productivity_level)

    @classmethod
    def from_largest(cls, largest_abundance: float) -> "ReferenceLevels":
        """Return N70 and N30: the levels at 70% and 30% of the largest estimated abundance."""
        return cls("largest", 0.7 * largest_abundance, 0.3 * largest_abundance)

    @cached_property
    def medians(self) -> tuple[float, float]:
        """The median precautionary level and the median critical level, in animals."""
        return float(np.median(self.precautionary)), float(np.median(self.limit))

    def of_draws(self, chosen: NDArray[np.intp] | slice) -> "ReferenceLevels":
        """Return the levels of some of the draws. A level that is one number for all stays so."""
        own = (each[chosen] if isinstance(each, np.ndarray) else each for each in (self.precautionary, self.limit))
        return ReferenceLevels(self.framework, *own)

    def status(self, abundance: Floats) -> Status:
        """Return the standing of an abundance, given as [draw]. Each draw is compared with its own levels.

        A zone is settled if it is likely, or if the stock is placed closely and only happens to lie at its edge:
        nine draws in ten then fit in a band as wide as the cautious zone.
        """
        found = Status(float(np.mean(abundance > self.precautionary)), float(np.mean(abundance > self.limit)))
        if found.chance >= SETTLED:
            return found
        low, high = np.quantile((abundance - self.limit) / (self.precautionary - self.limit), [0.05, 0.95])
        return replace(found, is_settled=bool(high - low < 1))

    def holds(self, zone: Zone, abundance: Floats) -> NDArray[np.bool_]:
        """Return whether each draw's abundance lies in a zone, as [draw]."""
        passed = (abundance > self.limit).astype(int) + (abundance > self.precautionary)
        return np.equal(passed, ("critical", "cautious", "healthy").index(zone))
