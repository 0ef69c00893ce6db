"""How a rule fared over many futures."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from marmam_core.advice.fan import Fan
from marmam_core.advice.objective import Objective
from marmam_core.advice.recovery import Level, Recovery
from marmam_core.advice.reference import ReferenceLevels
from marmam_core.advice.risk import Indices
from marmam_core.arrays import Floats
from marmam_core.production.ahead.loop import SimulatedFutures
from marmam_core.production.ahead.rules import Rule, Schedule
from marmam_core.production.dynamics import FLOOR
from marmam_core.production.outlook import Outlook
from marmam_core.production.projection import least_abundance

# An update is thin with fewer effective draws than this, and a result is unsafe if more futures than this share have one.
THIN_DRAWS, UNSAFE_SHARE = 50, 0.1


class Safety(NamedTuple):
    """What a stress trial is judged by: two chances, and whether thin weights make them unsafe."""

    ever_below_limit: float
    above_precautionary: float
    is_unsafe: bool


class Found(NamedTuple):
    """The largest recovery factor that meets an objective in each trial, and the trials in which that is unsafe."""

    factors: dict[str, float | None]
    unsafe: tuple[str, ...]

    @property
    def factor(self) -> float | None:
        """The largest factor that meets the objective in all the trials at once. None if one trial has none."""
        return min(each or 0 for each in self.factors.values()) or None


@dataclass(frozen=True, eq=False)
class RuleOutcome:
    """How one harvest rule fared in every future. Abundances and catches are the modelled part's."""

    rule: Rule
    schedule: Schedule
    outlook: Outlook
    # [future]: the draw that is its truth.
    truths: Indices
    paths: SimulatedFutures
    # Each [year + 1, future], or one for all futures. They fall with the carrying capacity.
    levels: ReferenceLevels
    # [future]: the fewest at any survey. None for a rule with no model.
    effective_draws: Floats | None

    @property
    def season(self) -> int:
        """The year in which the futures start."""
        return self.outlook.season

    @property
    def end_year(self) -> int:
        """The year after the last catch. The futures end at its start."""
        return self.season + self.schedule.years

    @cached_property
    def probability_above_precautionary(self) -> float:
        """The share of futures that end above the precautionary level."""
        return float(np.mean((self.paths.abundance > self.levels.precautionary)[-1]))

    @cached_property
    def probability_ever_below_limit(self) -> float:
        """The share of futures that are below the critical level in any year after the start."""
        return float(np.mean((self.paths.abundance < self.levels.limit)[1:].any(axis=0)))

    @property
    def probability_below_limit_now(self) -> float:
        """The share of futures that start below the critical level."""
        return float(np.mean((self.paths.abundance < self.levels.limit)[0]))

    def recovery(self, level: Level) -> Recovery:
        """Return the chance of being above that level in each year."""
        chances = np.mean(self.paths.abundance > getattr(self.levels, level), axis=1)
        return Recovery(level, self.season, tuple(chances.tolist()))

    @property
    def probability_of_collapse(self) -> float:
        """The share of futures in which the stock runs out."""
        return float(np.mean(self.paths.abundance.min(axis=0) <= FLOOR * (1 + 1e-6)))

    @property
    def median_final_abundance(self) -> float:
        """The median number of animals in `end_year`."""
        return float(np.median(self.paths.abundance[-1]))

    @property
    def median_mean_catch(self) -> float:
        """The median future's mean landed catch a year, unreported catches included."""
        return float(np.median(self.paths.landed.mean(axis=0)))

    @property
    def median_change(self) -> float:
        """How much the limit moves in the median future: its summed changes, over the summed earlier limits."""
        return self._share_of_limits(np.abs(np.diff(self.paths.limits, axis=0)))

    @property
    def median_downstep(self) -> float:
        """How much the limit falls in the median future: its summed falls, over the summed earlier limits."""
        return self._share_of_limits(np.maximum(-np.diff(self.paths.limits, axis=0), 0))

    def _share_of_limits(self, moves: Floats) -> float:
        # A limit of less than one animal counts as one, so that a reopened hunt is not an endless change.
        earlier = np.maximum(self.paths.limits[:-1], 1).sum(axis=0)
        return float(np.median(moves.sum(axis=0) / np.maximum(earlier, 1)))

    def need_met(self, need: float) -> float:
        """Return the share of a yearly `need`, in animals landed, that the median future meets on average.

        A year above the need does not make up for one below it.
        """
        return float(np.median(np.minimum(self.paths.landed / need, 1).mean(axis=0))) if need else 1.0

    def risk(self, objective: Objective) -> float:
        """Return the share of futures that miss the objective, whose horizon must lie within the schedule's."""
        year = self.outlook.dated(objective).years
        baseline = self.outlook.start_of(objective)
        has_baseline = self.truths < len(baseline)
        start, end = self.paths.abundance[[0, year]][:, has_baseline]
        levels = (
            np.broadcast_to(np.asarray(each)[year], has_baseline.shape)[has_baseline]
            for each in (self.levels.precautionary, self.levels.limit)
        )
        target = objective.target(baseline[self.truths[has_baseline]], ReferenceLevels(self.levels.framework, *levels))
        return float(np.mean(end < least_abundance(target, start)))

    @property
    def thin_share(self) -> float:
        """The share of futures in which an update left fewer than `THIN_DRAWS` effective draws."""
        return 0.0 if self.effective_draws is None else float(np.mean(self.effective_draws < THIN_DRAWS))

    @property
    def is_unsafe(self) -> bool:
        """Whether the surveys too often led where the fit has few draws, so that a refit would set other limits."""
        return self.thin_share > UNSAFE_SHARE

    @property
    def safety(self) -> Safety:
        """The figures that a stress trial is judged by."""
        return Safety(self.probability_ever_below_limit, self.probability_above_precautionary, self.is_unsafe)

    @property
    def yearly_limits(self) -> Floats:
        """The limit on landings that is in force, as [year, future]."""
        return np.repeat(self.paths.limits, np.diff([*self.schedule.limit_years, self.schedule.years]), axis=0)

    @cached_property
    def abundance_fan(self) -> Fan:
        """The median and the intervals of the true abundance, from the season to `end_year`."""
        return Fan.from_paths(self.season, self.paths.abundance)
