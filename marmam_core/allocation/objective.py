"""The management objective, and the largest yearly removal with which each draw meets it.

A stock below its level of maximum sustainable yield (MSY) must be larger five years on. Any other may give up
90% of that yield. That is the source's example; other objectives move the level below which a stock must grow.
"""

from functools import partial

import numpy as np
from numpy.typing import NDArray

from marmam_core.allocation.dynamics import Ages, Biology, balancing_birth_rate, calves, next_ages, total
from marmam_core.arrays import Floats
from marmam_core.roots import largest_where

HORIZON = 5
SHARE_OF_YIELD = 0.9
BISECTIONS = 22
# No plausible stock can bear a larger harvest rate.
MAX_RATE = 0.5


def held_level(biology: Biology, rate: Floats) -> Floats:
    """The share of carrying capacity at which a constant harvest rate F holds the stock.

    d(F) = ((b_max - g(p (1 - F))) / (b_max - b*))^(1 / gamma)
    """
    spare = biology.max_birth_rate - balancing_birth_rate(biology, biology.adult_survival * (1 - rate))
    most = biology.max_birth_rate - balancing_birth_rate(biology, biology.adult_survival)
    return np.asarray(np.maximum(spare / most, 0) ** (1 / biology.density_shape))


def maximum_yield(biology: Biology) -> tuple[Floats, Floats]:
    """The rate F that maximises F d(F), and its level d.

    The slope has the sign of gamma (b_max - g) - F dg/dF, which falls as F rises.
    """

    def is_rising(rate: Floats) -> NDArray[np.bool_]:
        survival = biology.adult_survival * (1 - rate)
        needed = balancing_birth_rate(biology, survival)
        slope = needed * biology.adult_survival * (1 / (1 - survival) + (biology.first_breeding_age - 1) / survival)
        return np.asarray(biology.density_shape * (biology.max_birth_rate - needed) > rate * slope)

    best = largest_where(is_rising, np.zeros_like(biology.adult_survival), MAX_RATE, BISECTIONS)
    return best, held_level(biology, best)


def grows(biology: Biology, ages: Ages, removals: Floats) -> NDArray[np.bool_]:
    later = ages
    for _ in range(HORIZON):
        later = next_ages(biology, later, calves(biology, later), removals)
    return np.asarray(total(later) > total(ages))


def removal_limits(biology: Biology, ages: Ages, growth_level: float | None = None) -> Floats:
    """[draw]; minus infinity for a draw that misses the objective even with no hunt.

    `growth_level` is a share of carrying capacity, in place of each draw's MSY level.
    """
    rate, level = maximum_yield(biology)
    limits = SHARE_OF_YIELD * rate * level * biology.carrying_capacity
    depleted = total(ages) < (growth_level or level) * biology.carrying_capacity
    biology, ages = Biology(*(values[depleted] for values in biology)), tuple(values[depleted] for values in ages)
    unhunted, growing = np.zeros_like(ages[0]), partial(grows, biology, ages)
    largest = largest_where(growing, unhunted, MAX_RATE * total(ages), BISECTIONS)
    limits[depleted] = np.where(growing(unhunted), largest, -np.inf)
    return np.asarray(limits)


def reached_with(values: Floats, probability: float) -> Floats:
    """The largest number that at least a share `probability` of the draws (last axis) reach."""
    count = values.shape[-1]
    position = count - max(int(np.ceil(probability * count - 1e-9)), 1)
    return np.asarray(np.partition(values, position)[..., position])


def each_reached_with(values: Floats, probabilities: Floats) -> Floats:
    """[stock], from values [stock, draw] and a probability for each stock."""
    return np.array([reached_with(own, chance) for own, chance in zip(values, probabilities, strict=True)])
