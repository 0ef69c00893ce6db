"""Each kind of harvest rule as a management procedure: what it makes of the surveys and the reported catches."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from marmam_core.advice.objective import Objective
from marmam_core.advice.pbr import CatchLimit, lognormal_nmin
from marmam_core.advice.quantiles import weighted_quantile
from marmam_core.advice.risk import break_even
from marmam_core.arrays import Floats
from marmam_core.production.ahead.rules import Schedule
from marmam_core.production.ahead.updating import FilterParticles, effective_draws, weights_of
from marmam_core.production.dynamics import FLOOR, Growth, next_abundance, total_removals
from marmam_core.production.projection import harvest_problem

# From the particles' abundances and weights, each [future, draw], to the limits.
ControlRule = Callable[[Floats, Floats], Floats]

TABLE_SIZES = 64
# The table of catches reaches this far above a draw's carrying capacity, or above its start.
TABLE_HEADROOM = 1.2


@dataclass(frozen=True)
class ConstantCatch:
    """The same landed catch every year, whatever the surveys say."""

    catch: float

    def limit(self, estimates: Floats | None) -> float:
        """Return the constant catch, for every future."""
        return float(self.catch)

    def hear(self, reported: Floats, other_deaths: Floats) -> None:
        """Ignore the year's catch and deaths, which cannot change a constant."""


@dataclass(frozen=True)
class SurveyPbr:
    """The TALC from the latest survey alone. Until one is reported, it is the season's own."""

    terms: CatchLimit
    cv: float

    def limit(self, estimates: Floats | None) -> Floats | float:
        """Return the TALC from each estimate's log-normal Nmin, or the season's own while there is no estimate."""
        nmin = self.terms.parts[0].nmin if estimates is None else lognormal_nmin(estimates, self.cv)
        return self.terms.talc_of(nmin)

    def hear(self, reported: Floats, other_deaths: Floats) -> None:
        """Ignore the year's catch and deaths, since only the latest survey counts."""


class ParticleFilter:
    """Keeps posterior draws for each future, steps them under its catches, and weights them by its surveys.

    `noise` is the draws' own process error, as [year, draw]; it is not the truth's. `is_truth` is [future, draw], and marks any
    draw that a future must not be shown because it is that future's own truth.
    """

    def __init__(
        self,
        draws: FilterParticles,
        noise: Floats,
        schedule: Schedule,
        decide: ControlRule,
        is_truth: NDArray[np.bool_],
    ) -> None:
        self._draws, self._noise, self._schedule, self._decide = draws, noise, schedule, decide
        # In the year of the last survey that was reported.
        self._year, self._abundance = 0, draws.abundance
        self._log_weights: Floats = np.where(is_truth, -np.inf, 0).astype(np.float32)
        self._reported: list[Floats] = []
        self._other_deaths: list[Floats] = []
        # [future], at each limit.
        self.effective_draws: list[Floats] = []

    def hear(self, reported: Floats, other_deaths: Floats) -> None:
        """Keep the year's reported catch and other deaths, to step the draws by at the next limit."""
        self._reported.append(reported.astype(np.float32))
        self._other_deaths.append(other_deaths.astype(np.float32))

    def limit(self, estimates: Floats | None) -> Floats:
        """Weight the draws by the survey, and return the limit that the control rule sets in each future.

        A late survey weights the draws as they were in its own year. The catches since then carry them to this one.
        """
        now = len(self._reported)
        if estimates is not None:
            surveyed = now - self._schedule.lag
            self._year, self._abundance = surveyed, self._abundance_in(surveyed)
            cv = self._schedule.survey_cv
            self._log_weights = self._log_weights + self._draws.log_likelihood(estimates, self._abundance, cv)
        weights = weights_of(self._log_weights)
        self.effective_draws.append(effective_draws(weights))
        return self._decide(self._abundance_in(now), weights)

    def _abundance_in(self, year: int) -> Floats:
        abundance, draws = self._abundance, self._draws
        for each in range(self._year, year):
            removals = total_removals(self._reported[each][:, None], draws.struck_and_lost)
            removals += self._other_deaths[each][:, None]
            abundance = next_abundance(abundance, draws.growth, removals, self._noise[each])
        return abundance


class LargestCatch:
    """The decision to take the largest catch that meets an objective, or none if no catch does.

    Each draw's `target` stays that of the baseline year, and the horizon starts afresh at each survey.
    A draw's break-even catch then depends only on its abundance at the time. So it is solved for once, at a range of
    abundances that are closer together for a small stock, and every future reads it from that table.
    `noise` and `die_offs` are what each draw expects of the years ahead, as [year, draw].
    """

    def __init__(
        self, draws: FilterParticles, noise: Floats, die_offs: Floats, objective: Objective, target: Floats
    ) -> None:
        self._risk = objective.accepted_risk
        self._top = TABLE_HEADROOM * np.maximum(draws.growth.carrying_capacity, draws.abundance)
        growth, lost = Growth(*(each.astype(float) for each in draws.growth)), draws.struck_and_lost.astype(float)
        rows = []
        for share in np.linspace(0, 1, TABLE_SIZES) ** 2:
            start = np.maximum(share * self._top, FLOOR)
            problem = harvest_problem(start, target, growth, lost, noise[: objective.years], die_offs)
            rows.append(np.maximum(break_even(*problem, precision=1e-5), 0))
        self._table = np.array(rows, np.float32).T.ravel()  # [draw * size]
        self._firsts = TABLE_SIZES * np.arange(len(self._top), dtype=np.int32)

    def __call__(self, abundance: Floats, weights: Floats) -> Floats:
        """Return each future's limit on landings, from the draws' abundances and weights, each [future, draw]."""
        place = np.minimum(np.sqrt(abundance / self._top), 1 - 1e-6) * (TABLE_SIZES - 1)
        below = self._firsts + place.astype(np.int32)
        low, high = self._table.take(below), self._table.take(below + 1)
        return weighted_quantile(low + (place - np.floor(place)) * (high - low), weights, self._risk)
