"""A quantity's median and intervals, year by year."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from marmam_core.arrays import Floats
from marmam_core.inference.posterior import QUANTILES


@dataclass(frozen=True, eq=False)
class Fan:
    """A quantity's 2.5th, 25th, 50th, 75th and 97.5th percentiles in each year from `first_year` on."""

    first_year: int
    quantiles: Floats  # [QUANTILES, year]

    @classmethod
    def from_paths(cls, first_year: int, paths: Floats) -> Self:
        """Return the fan of draws that are given as [year, draw]."""
        return cls(first_year, quantiles_of(paths))

    @property
    def years(self) -> list[int]:
        """The calendar years that the fan covers."""
        return list(range(self.first_year, self.first_year + self.quantiles.shape[1]))

    @property
    def median(self) -> Floats:
        """The median, as [year]."""
        return np.asarray(self.quantiles[2])

    def at(self, year: int) -> tuple[float, float, float]:
        """Return a year's median, then the low and the high end of its 95% interval."""
        low, _, median, _, high = self.quantiles[:, year - self.first_year].tolist()
        return median, low, high

    def joined(self, later: "Fan") -> "Fan":
        """Return this fan up to the first year of a later one, and then that."""
        earlier = self.quantiles[:, : later.first_year - self.first_year]
        return Fan(self.first_year, np.hstack([earlier, later.quantiles]))

    def between(self, first_year: int, last_year: int) -> "Fan":
        """Return the part of the fan from one of its years to another, both included."""
        return Fan(first_year, self.quantiles[:, first_year - self.first_year : last_year - self.first_year + 1])


def quantiles_of(draws: Floats) -> Floats:
    """Return each row's quantiles, as [QUANTILES, row], from draws as [row, draw].

    Sorting first is several times quicker than letting NumPy select five.
    """
    ordered = np.sort(draws, axis=1)
    position = np.array(list(QUANTILES.values())) * (draws.shape[1] - 1)
    below, above = ordered[:, np.floor(position).astype(int)], ordered[:, np.ceil(position).astype(int)]
    return np.asarray((below + (position % 1) * (above - below)).T)
