"""A quantity's median and intervals, year by year."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from marmam_core.arrays import Floats
from marmam_core.inference.posterior import QUANTILES


@dataclass(frozen=True, eq=False)
class Fan:
    first_year: int
    quantiles: Floats  # [QUANTILES, year]

    @classmethod
    def from_paths(cls, first_year: int, paths: Floats) -> Self:
        """`paths` is [year, draw]."""
        return cls(first_year, quantiles_of(paths))

    @property
    def years(self) -> list[int]:
        return list(range(self.first_year, self.first_year + self.quantiles.shape[1]))

    @property
    def median(self) -> Floats:
        return np.asarray(self.quantiles[2])

    def at(self, year: int) -> tuple[float, float, float]:
        """The median and the ends of the 95% interval."""
        low, _, median, _, high = self.quantiles[:, year - self.first_year].tolist()
        return median, low, high

    def joined(self, later: "Fan") -> "Fan":
        """Return this fan up to the first year of a later one, and then that."""
        earlier = self.quantiles[:, : later.first_year - self.first_year]
        return Fan(self.first_year, np.hstack([earlier, later.quantiles]))

    def between(self, first_year: int, last_year: int) -> "Fan":
        return Fan(first_year, self.quantiles[:, first_year - self.first_year : last_year - self.first_year + 1])


def quantiles_of(draws: Floats) -> Floats:
    """From [row, draw] to [QUANTILES, row]. Sorting first is several times quicker than letting NumPy select five."""
    ordered = np.sort(draws, axis=1)
    position = np.array(list(QUANTILES.values())) * (draws.shape[1] - 1)
    below, above = ordered[:, np.floor(position).astype(int)], ordered[:, np.ceil(position).astype(int)]
    return np.asarray((below + (position % 1) * (above - below)).T)
