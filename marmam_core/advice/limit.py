"""The catch limit of a modelled stock.

    Nmin = margin x the 20th percentile of the (weighted) draws
    TALC = (Nmin + the Nmin of parts with only a survey) x Rmax/2 x recovery factor / loss factor

A fit, a season, a tried survey, a closed loop and a prior check differ only in the draws and weights that they bring.
Nothing here knows how or when a survey was entered.
"""

from dataclasses import dataclass

import numpy as np

from marmam_core.advice.pbr import Abundance, CatchLimit
from marmam_core.advice.quantiles import weighted_quantile
from marmam_core.arrays import Floats
from marmam_core.inference.posterior import NMIN_PROBABILITY

MARGIN_RANGE = (0.1, 1.0)
# The slope of the quantiles is measured over this much probability.
SLOPE_SPAN = 0.1


@dataclass(frozen=True)
class LimitTerms:
    """All that a limit depends on, besides the abundance of the modelled part. No survey moves any of it."""

    rmax: float
    recovery_factor: float
    # None for a stock that is not hunted.
    loss_factor: float | None
    margin: float = 1.0
    # The parts of the stock that have a survey and no model.
    other_parts: tuple[Abundance, ...] = ()

    def nmin(self, abundance: Floats, weights: Floats | None = None) -> Floats:
        """Return the modelled part's minimum abundance. The arguments and the result are shaped as for `talc`."""
        return self.margin * weighted_quantile(abundance, weights, NMIN_PROBABILITY)

    def talc(self, abundance: Floats, weights: Floats | None = None) -> Floats:
        """Return the total allowable landed catch, in animals a year.

        `abundance` and `weights` are each [draw], or [case, draw] for many cases at once. The result is one number,
        or [case]. Without weights, the draws count alike.
        """
        others = self._limit(*self.other_parts)
        return np.asarray(others.talc_of(self.nmin(abundance, weights) + others.nmin))

    def talc_error(self, abundance: Floats, effective_draws: float) -> float:
        """Return the TALC's Monte Carlo standard error, in animals a year: how far another seed would move it.

        The share of draws below Nmin has a binomial error, which the slope of the quantiles turns into animals.
        """
        low, high = np.quantile(abundance, [NMIN_PROBABILITY - SLOPE_SPAN / 2, NMIN_PROBABILITY + SLOPE_SPAN / 2])
        share_error = np.sqrt(NMIN_PROBABILITY * (1 - NMIN_PROBABILITY) / max(effective_draws, 1))
        return float(self._limit().talc_of(self.margin * share_error * (high - low) / SLOPE_SPAN))

    def step_by_step(self, abundance: Floats, label: str = "", year: int | None = None) -> CatchLimit:
        """Return the same limit for equally weighted draws, with each figure on the way to it."""
        low, median, high = np.quantile(abundance, [0.025, 0.5, 0.975]).tolist()
        cv, nmin = float(np.std(abundance) / np.mean(abundance)), float(self.nmin(abundance))
        modelled = Abundance(median, low, high, cv, nmin, "percentile", label, year, self.margin)
        return self._limit(modelled, *self.other_parts)

    def _limit(self, *parts: Abundance) -> CatchLimit:
        return CatchLimit(parts, self.rmax, self.recovery_factor, self.loss_factor)
