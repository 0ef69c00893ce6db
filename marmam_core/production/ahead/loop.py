"""The closed loop: survey, set the limit, land it, and let the stock grow.

The truth lives in a `World`. A `Manager` is told the surveys, the reported catches and the other deaths, and nothing else.
"""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from marmam_core.advice.risk import Indices
from marmam_core.arrays import Floats
from marmam_core.production.ahead.rules import AS_BELIEVED, CAPACITY_YEARS, DIE_OFF_YEAR, Schedule, Stress
from marmam_core.production.dynamics import FLOOR, Growth, next_abundance, total_removals


class World(NamedTuple):
    """The truth of each future, and all of its luck."""

    start: Floats  # [future]
    growth: Growth  # each [future]
    struck_and_lost: Floats  # [future]
    noise: Floats  # [year, future]
    survey_errors: Floats  # [year, future]: what a survey would count, over the truth
    taken: Floats  # [year, future]: the reported catch, over the limit
    other_deaths: Floats  # [year, future]

    def some(self, futures: Indices) -> "World":
        growth = Growth(*(each[futures] for each in self.growth))
        by_year = (each[:, futures] for each in (self.noise, self.survey_errors, self.taken, self.other_deaths))
        return World(self.start[futures], growth, self.struck_and_lost[futures], *by_year)


class Paths(NamedTuple):
    abundance: Floats  # [year + 1, future]
    landed: Floats  # [year, future], unreported catches included
    limits: Floats  # [limit, future], for each of the schedule's `limit_years`
    estimates: Floats  # [survey, future]


class Manager(Protocol):
    def limit(self, estimates: Floats | None) -> Floats | float:
        """Return each future's limit, from the survey just reported. There is none while the first is awaited."""

    def hear(self, reported: Floats, other_deaths: Floats) -> None:
        """Take note of one year's reported landed catch, and of its deaths outside the hunt."""


@dataclass(frozen=True)
class Steadied:
    """Another manager, whose limit moves by at most a share, or by one animal, at once. The first limit is free."""

    manager: Manager
    max_change: float
    earlier: list[Floats | float]

    def limit(self, estimates: Floats | None) -> Floats | float:
        wanted = self.manager.limit(estimates)
        for before in self.earlier[-1:]:
            step = np.maximum(self.max_change * before, 1)
            wanted = np.clip(wanted, before - step, before + step)
        self.earlier.append(wanted)
        return wanted

    def hear(self, reported: Floats, other_deaths: Floats) -> None:
        self.manager.hear(reported, other_deaths)


def capacity_share(stress: Stress, year: Floats | int) -> Floats:
    return 1 - (1 - stress.capacity_left) * np.minimum(year / CAPACITY_YEARS, 1)


def run(world: World, manager: Manager, schedule: Schedule, stress: Stress = AS_BELIEVED) -> Paths:
    abundance, landed, limits, estimates = [world.start], [], [], {}
    growth = world.growth._replace(rmax=stress.growth_factor * world.growth.rmax)
    for year in range(schedule.years):
        if year in schedule.survey_years:
            estimates[year] = stress.survey_bias * abundance[-1] * world.survey_errors[year]
        if year in schedule.limit_years:
            limits.append(np.broadcast_to(manager.limit(estimates.get(year - schedule.lag)), world.start.shape))
        now = growth._replace(carrying_capacity=growth.carrying_capacity * capacity_share(stress, year))
        luck = world.noise[year] * (1 - stress.die_off * (year == DIE_OFF_YEAR))
        unhunted = next_abundance(abundance[-1], now, world.other_deaths[year], luck)
        cost = total_removals(1, world.struck_and_lost)
        # Animals that are not there cannot be landed.
        landed.append(np.minimum(stress.catch_factor * limits[-1] * world.taken[year], (unhunted - FLOOR) / cost))
        abundance.append(unhunted - landed[-1] * cost)
        manager.hear(landed[-1] / stress.catch_factor, world.other_deaths[year])
    return Paths(*map(np.array, (abundance, landed, limits, list(estimates.values()))))
