"""Each kind of rule as a manager: what it makes of the surveys and the reported catches."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from marmam_core.advice.objective import Objective
from marmam_core.advice.pbr import CatchLimit, lognormal_nmin
from marmam_core.advice.reference import ReferenceLevels
from marmam_core.advice.risk import break_even
from marmam_core.arrays import Floats
from marmam_core.production.ahead.updating import Draws, effective_draws, quantiles, weights_of
from marmam_core.production.dynamics import FLOOR, Growth, next_abundance, total_removals
from marmam_core.production.projection import harvest_problem

# From a belief's abundances and weights, each [future, draw], and the latest estimates, to the limits.
Decision = Callable[[Floats, Floats, Floats], Floats]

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
        return self.terms.pbr_of(lognormal_nmin(estimates, self.cv)) / (self.terms.loss_factor or 1)

    def hear(self, reported: Floats) -> None:
        pass


class Believer:
    """Keeps posterior draws for each future, steps them under its catches, and weights them by its surveys.

    `noise` is the draws' own luck, as [year, draw]; it is not the truth's.
    """

    def __init__(self, draws: Draws, noise: Floats, cv: float, decide: Decision) -> None:
        self._draws, self._years, self._cv, self._decide = draws, iter(noise), cv, decide
        self._abundance, self._log_weights = draws.abundance, np.zeros_like(draws.abundance)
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
        return self._decide(self._abundance, weights, estimates)


class LargestCatch:
    """The decision to take the largest catch that meets an objective, or none if no catch does.

    A draw's break-even catch depends only on its abundance at the time. So it is solved for once, at a range of
    abundances that are closer together for a small stock, and every future reads it from that table.
    """

    def __init__(self, draws: Draws, noise: Floats, objective: Objective, levels: ReferenceLevels) -> None:
        self._risk = objective.accepted_risk
        self._top = TABLE_HEADROOM * np.maximum(draws.growth.carrying_capacity, draws.abundance)
        growth, lost = Growth(*(each.astype(float) for each in draws.growth)), draws.struck_and_lost.astype(float)
        rows = []
        for share in np.linspace(0, 1, TABLE_SIZES) ** 2:
            start = np.maximum(share * self._top, FLOOR)
            problem = harvest_problem(start, objective.target(start, levels), growth, lost, noise[: objective.years])
            rows.append(np.maximum(break_even(*problem, precision=1e-5), 0))
        self._table = np.array(rows, np.float32).T.ravel()  # [draw * size]
        self._firsts = TABLE_SIZES * np.arange(len(self._top), dtype=np.int32)

    def __call__(self, abundance: Floats, weights: Floats, _estimates: Floats) -> Floats:
        place = np.minimum(np.sqrt(abundance / self._top), 1 - 1e-6) * (TABLE_SIZES - 1)
        below = self._firsts + place.astype(np.int32)
        low, high = self._table.take(below), self._table.take(below + 1)
        return quantiles(low + (place - np.floor(place)) * (high - low), weights, self._risk)[0]
