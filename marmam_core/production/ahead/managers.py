"""Each kind of rule as a manager: what it makes of the surveys and the reported catches."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from marmam_core.advice.objective import Objective
from marmam_core.advice.pbr import CatchLimit, lognormal_nmin
from marmam_core.advice.quantiles import weighted_quantile
from marmam_core.advice.risk import break_even
from marmam_core.arrays import Floats
from marmam_core.production.ahead.updating import Draws, effective_draws, weights_of
from marmam_core.production.dynamics import FLOOR, Growth, next_abundance, total_removals
from marmam_core.production.projection import harvest_problem

# From a belief's abundances and weights, each [future, draw], to the limits.
Decision = Callable[[Floats, Floats], Floats]

TABLE_SIZES = 64
# The table of catches reaches this far above a draw's carrying capacity, or above its start.
TABLE_HEADROOM = 1.2


@dataclass(frozen=True)
class Constant:
    catch: float

    def limit(self, estimates: Floats) -> Floats:
        return np.full_like(estimates, self.catch)

    def hear(self, reported: Floats) -> None:
        pass


@dataclass(frozen=True)
class SurveyPbr:
    """The TALC from the latest survey alone."""

    terms: CatchLimit
    cv: float

    def limit(self, estimates: Floats) -> Floats:
        return self.terms.talc_of(lognormal_nmin(estimates, self.cv))

    def hear(self, reported: Floats) -> None:
        pass


class Believer:
    """Keeps posterior draws for each future, steps them under its catches, and weights them by its surveys.

    `noise` is the draws' own luck, as [year, draw]; it is not the truth's. `is_truth` is [future, draw], and marks any
    draw that a future must not be shown because it is that future's own truth.
    """

    def __init__(self, draws: Draws, noise: Floats, cv: float, decide: Decision, is_truth: NDArray[np.bool_]) -> None:
        self._draws, self._years, self._cv, self._decide = draws, iter(noise), cv, decide
        self._abundance = draws.abundance
        self._log_weights: Floats = np.where(is_truth, -np.inf, 0).astype(np.float32)
        self._reported: list[Floats] = []
        # [future], after each survey.
        self.effective_draws: list[Floats] = []

    def hear(self, reported: Floats) -> None:
        self._reported.append(reported.astype(np.float32))

    def limit(self, estimates: Floats) -> Floats:
        draws = self._draws
        for landed in self._reported:
            removals = total_removals(landed[:, None], draws.struck_and_lost)
            self._abundance = next_abundance(self._abundance, draws.growth, removals, next(self._years))
        self._reported.clear()
        self._log_weights = self._log_weights + draws.log_likelihood(estimates, self._abundance, self._cv)
        weights = weights_of(self._log_weights)
        self.effective_draws.append(effective_draws(weights))
        return self._decide(self._abundance, weights)


class LargestCatch:
    """The decision to take the largest catch that meets an objective, or none if no catch does.

    Each draw's `target` stays that of the baseline year, and the horizon starts afresh at each survey.
    A draw's break-even catch then depends only on its abundance at the time. So it is solved for once, at a range of
    abundances that are closer together for a small stock, and every future reads it from that table.
    """

    def __init__(self, draws: Draws, noise: Floats, objective: Objective, target: Floats) -> None:
        self._risk = objective.accepted_risk
        self._top = TABLE_HEADROOM * np.maximum(draws.growth.carrying_capacity, draws.abundance)
        growth, lost = Growth(*(each.astype(float) for each in draws.growth)), draws.struck_and_lost.astype(float)
        rows = []
        for share in np.linspace(0, 1, TABLE_SIZES) ** 2:
            start = np.maximum(share * self._top, FLOOR)
            problem = harvest_problem(start, target, growth, lost, noise[: objective.years])
            rows.append(np.maximum(break_even(*problem, precision=1e-5), 0))
        self._table = np.array(rows, np.float32).T.ravel()  # [draw * size]
        self._firsts = TABLE_SIZES * np.arange(len(self._top), dtype=np.int32)

    def __call__(self, abundance: Floats, weights: Floats) -> Floats:
        place = np.minimum(np.sqrt(abundance / self._top), 1 - 1e-6) * (TABLE_SIZES - 1)
        below = self._firsts + place.astype(np.int32)
        low, high = self._table.take(below), self._table.take(below + 1)
        return weighted_quantile(low + (place - np.floor(place)) * (high - low), weights, self._risk)
