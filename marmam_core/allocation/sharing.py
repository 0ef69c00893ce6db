"""Splitting each hunt's removals between the stocks within its reach.

    C[i] = sum over hunts j of H[j] P[j,i] N[i] / sum_k P[j,k] N[k]

H is a hunt's removals, N a stock's abundance, and P the share of the stock that is available to the hunt.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from marmam_core.allocation.parts import SharedHunt, SummerStock
from marmam_core.arrays import Floats
from marmam_core.inference.priors import SCORES

HISTORY_PERCENTILES = (0.01, 0.99)
# A spread of fewer animals than this is rounding error.
NO_SPREAD = 1e-6


def streams(seed: int) -> list[np.random.Generator]:
    """Return two random generators: one for availability, and one for surveys.

    A draw then has one availability, before the season and after it.
    """
    return np.random.default_rng(seed).spawn(2)


def draw_availability(hunts: Sequence[SharedHunt], z: float | None, draws: int, rng: np.random.Generator) -> Floats:
    """Draw P, the share of each stock that is available to each hunt, as [draw, hunt, stock].

    x of n tags give Beta(x + 1, n - x + 1). A probable zero or one is exact in the fixed version (no `z`), and
    Beta(1, Z) or Beta(Z, 1) otherwise. The tags are drawn first, so that Z does not change their draws.
    """
    kinds, visiting, tagged = (
        np.array([[getattr(cell, field) for cell in hunt.availability] for hunt in hunts])
        for field in ("kind", "tags_visiting", "tags_total")
    )
    available = np.tile(np.isin(kinds, ("defined_hunt", "probable_hunt")).astype(float), (draws, 1, 1))
    partial = kinds == "partial_hunt"
    available[:, partial] = rng.beta(visiting[partial] + 1, (tagged - visiting)[partial] + 1, (draws, partial.sum()))
    if z is not None:
        probable = np.isin(kinds, ("probable_zero", "probable_hunt"))
        available[:, probable] = np.abs(available[:, probable] - rng.beta(1, z, (draws, probable.sum())))
    return available


def draw_latest_counts(stocks: Sequence[SummerStock], draws: int, rng: np.random.Generator) -> Floats:
    """Draw each stock's abundance from its latest count, as [draw, stock]: estimate x exp(CV x Normal(0, 1))."""
    estimates, cvs = np.array([(stock.latest_count.estimate, stock.latest_count.cv) for stock in stocks]).T
    return np.asarray(estimates * np.exp(cvs * rng.standard_normal((draws, len(stocks)))))


def shares(available: Floats, abundance: Floats) -> Floats:
    """Return the share of each hunt that each stock bears, [draw, hunt, stock], from abundance [draw, stock]."""
    within_reach = available * abundance[:, None, :]
    return np.asarray(within_reach / within_reach.sum(axis=2, keepdims=True))


def allocate_history(hunted: Floats, available: Floats, abundance: Floats) -> Floats:
    """Return C, each stock's removals as [draw, year, stock].

    This is the same sum as over `shares`, ordered so that no array has all four axes.

    Args:
        hunted: H, the hunts' removals as [year, hunt].
        available: P, as [draw, hunt, stock].
        abundance: N, as [draw, year, stock].
    """
    rates = hunted / (abundance @ available.transpose(0, 2, 1))
    return np.asarray(abundance * (rates @ available))


class CatchPrior(NamedTuple):
    """The prior of a stock's past removals: lowest + level x (highest - lowest), with one level for all years."""

    lowest: Floats  # [year]
    highest: Floats  # [year]
    level_table: Floats  # [score]

    @classmethod
    def from_draws(cls, removals: Floats, shape_step: int) -> "CatchPrior":
        """Return the prior that spans some draws of a stock's removals, which are [draw, year].

        The level is spread like the removals of the year at index `shape_step`, rescaled to run from 0 to 1.
        """
        from scipy import special

        lowest, highest = np.quantile(removals, HISTORY_PERCENTILES, axis=0)
        table = np.quantile(removals[:, shape_step], special.ndtr(SCORES))
        spread = table[-1] - table[0]
        return cls(lowest, highest, (table - table[0]) / spread if spread > NO_SPREAD else np.full_like(table, 0.5))

    def at(self, level: float) -> Floats:
        """Return the removals at a level from 0 (the lowest history) to 1 (the highest), as [year]."""
        return np.asarray(self.lowest + level * (self.highest - self.lowest))

    @property
    def median(self) -> Floats:
        """The removals at the median level, as [year]."""
        return self.at(float(np.median(self.level_table)))

    def distance(self, other: "CatchPrior") -> float:
        """Return the most animals, summed over the years, by which the lowest, median or highest histories differ."""
        pairs = ((self.lowest, other.lowest), (self.median, other.median), (self.highest, other.highest))
        return max(float(np.abs(ours - theirs).sum()) for ours, theirs in pairs)
