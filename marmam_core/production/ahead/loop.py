"""The closed loop: survey, set the limit, land it, and let the stock grow.

The truth lives in an `OperatingModel`. A `ManagementProcedure` is told the surveys, the reported catches and the other deaths, and nothing else.
"""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from marmam_core.advice.risk import Indices
from marmam_core.arrays import Floats
from marmam_core.production.ahead.rules import AS_BELIEVED, CAPACITY_YEARS, DIE_OFF_YEAR, Schedule, Stress
from marmam_core.production.dynamics import FLOOR, Growth, next_abundance, total_removals


class OperatingModel(NamedTuple):
    """The truth of each future, and all of its process and observation error."""

    start: Floats  # [future]
    growth: Growth  # each [future]
    struck_and_lost: Floats  # [future]
    noise: Floats  # [year, future]
    survey_errors: Floats  # [year, future]: what a survey would count, over the truth
    taken: Floats  # [year, future]: the reported catch, over the limit
    other_deaths: Floats  # [year, future]

    def some(self, futures: Indices) -> "OperatingModel":
        """Return the operating model of the futures with these indices."""
        growth = Growth(*(each[futures] for each in self.growth))
        by_year = (each[:, futures] for each in (self.noise, self.survey_errors, self.taken, self.other_deaths))
        return OperatingModel(self.start[futures], growth, self.struck_and_lost[futures], *by_year)


class SimulatedFutures(NamedTuple):
    """What happened in each future of a closed loop, in animals, from the season on."""

    abundance: Floats  # [year + 1, future]
    landed: Floats  # [year, future], unreported catches included
    limits: Floats  # [limit, future], for each of the schedule's `limit_years`
    estimates: Floats  # [survey, future]


class ManagementProcedure(Protocol):
    """A way to set each future's limit on landings, from what a manager could know."""

    def limit(self, estimates: Floats | None) -> Floats | float:
        """Return each future's limit, from the survey just reported. There is none while the first is awaited."""

    def hear(self, reported: Floats, other_deaths: Floats) -> None:
        """Take note of one year's reported landed catch, and of its deaths outside the hunt."""


@dataclass(frozen=True)
class CappedProcedure:
    """Another procedure, whose limit moves by at most a share, or by one animal, at once. The first limit is free."""

    procedure: ManagementProcedure
    max_change: float
    earlier: list[Floats | float]

    def limit(self, estimates: Floats | None) -> Floats | float:
        """Return the other procedure's limit, held within the allowed step from the last one, and remember it."""
        wanted = self.procedure.limit(estimates)
        if self.earlier:
            before = self.earlier[-1]
            step = np.maximum(self.max_change * before, 1)
            wanted = np.clip(wanted, before - step, before + step)
        self.earlier.append(wanted)
        return wanted

    def hear(self, reported: Floats, other_deaths: Floats) -> None:
        """Pass the year's reported catch and other deaths on to the other procedure."""
        self.procedure.hear(reported, other_deaths)


def capacity_share(stress: Stress, year: Floats | int) -> Floats:
    """Return the share of the carrying capacity that a stress leaves, so many years after the season."""
    return 1 - (1 - stress.capacity_left) * np.minimum(year / CAPACITY_YEARS, 1)


def run(
    operating_model: OperatingModel, procedure: ManagementProcedure, schedule: Schedule, stress: Stress = AS_BELIEVED
) -> SimulatedFutures:
    """Run the closed loop over the schedule's years, in all futures at once.

    In each year, any survey is flown and any limit is set. The stock then grows, and loses its other deaths and the
    hunt's removals. The procedure hears only of the reported part of the catch.
    """
    abundance, landed, limits, estimates = [operating_model.start], [], [], {}
    growth = operating_model.growth._replace(rmax=stress.growth_factor * operating_model.growth.rmax)
    for year in range(schedule.years):
        if year in schedule.survey_years:
            estimates[year] = stress.survey_bias * abundance[-1] * operating_model.survey_errors[year]
        if year in schedule.limit_years:
            limits.append(
                np.broadcast_to(procedure.limit(estimates.get(year - schedule.lag)), operating_model.start.shape)
            )
        now = growth._replace(carrying_capacity=growth.carrying_capacity * capacity_share(stress, year))
        shock = operating_model.noise[year] * (1 - stress.die_off * (year == DIE_OFF_YEAR))
        unhunted = next_abundance(abundance[-1], now, operating_model.other_deaths[year], shock)
        cost = total_removals(1, operating_model.struck_and_lost)
        # Animals that are not there cannot be landed.
        landed.append(
            np.minimum(stress.catch_factor * limits[-1] * operating_model.taken[year], (unhunted - FLOOR) / cost)
        )
        abundance.append(unhunted - landed[-1] * cost)
        procedure.hear(landed[-1] / stress.catch_factor, operating_model.other_deaths[year])
    return SimulatedFutures(*map(np.array, (abundance, landed, limits, list(estimates.values()))))
