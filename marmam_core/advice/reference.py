"""Reference levels of the precautionary approach, and a stock's standing against them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from marmam_core.arrays import Floats

Framework = Literal["productivity", "largest"]
Zone = Literal["healthy", "cautious", "critical"]


@dataclass(frozen=True)
class Status:
    above_precautionary: float
    above_limit: float

    @property
    def zone(self) -> Zone:
        """Where the stock lies with at least even odds."""
        if self.above_precautionary >= 0.5:
            return "healthy"
        return "cautious" if self.above_limit >= 0.5 else "critical"


@dataclass(frozen=True, eq=False)
class ReferenceLevels:
    """The two levels, in animals: one value for each draw where they rest on estimated parameters."""

    framework: Framework
    precautionary: Floats | float
    limit: Floats | float

    @classmethod
    def from_productivity(cls, max_net_productivity_level: Floats | float) -> "ReferenceLevels":
        """80% and 40% of the abundance of maximum net productivity."""
        return cls("productivity", 0.8 * max_net_productivity_level, 0.4 * max_net_productivity_level)

    @classmethod
    def from_largest(cls, largest_abundance: float) -> "ReferenceLevels":
        """N70 and N30: 70% and 30% of the largest estimated abundance."""
        return cls("largest", 0.7 * largest_abundance, 0.3 * largest_abundance)

    @cached_property
    def medians(self) -> tuple[float, float]:
        return float(np.median(self.precautionary)), float(np.median(self.limit))

    def status(self, abundance: Floats) -> Status:
        """Each draw is compared with its own levels."""
        return Status(float(np.mean(abundance > self.precautionary)), float(np.mean(abundance > self.limit)))
