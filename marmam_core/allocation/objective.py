"""The management objective, and the largest yearly removal with which each draw meets it.

A stock below its level of maximum sustainable yield (MSY) must be larger five years on. Any other may give up
90% of that yield. That is the source's example. Our other objectives also ask for growth from a fixed baseline.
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
    """Return the share of carrying capacity at which a constant harvest rate F holds the stock.

    d(F) = ((b_max - g(p (1 - F))) / (b_max - b*))^(1 / gamma)
    """
    spare = biology.max_birth_rate - balancing_birth_rate(biology, biology.adult_survival * (1 - rate))
    most = biology.max_birth_rate - balancing_birth_rate(biology, biology.adult_survival)
    return np.asarray(np.maximum(spare / most, 0) ** (1 / biology.density_shape))


def maximum_yield(biology: Biology) -> tuple[Floats, Floats]:
    """Return the harvest rate F that maximises F d(F), and its level d as a share of carrying capacity.

    The slope has the sign of gamma (b_max - g) - F dg/dF, which falls as F rises.
    """

    def is_rising(rate: Floats) -> NDArray[np.bool_]:
        survival = biology.adult_survival * (1 - rate)
        needed = balancing_birth_rate(biology, survival)
        slope = needed * biology.adult_survival * (1 / (1 - survival) + (biology.first_breeding_age - 1) / survival)
        return np.asarray(biology.density_shape * (biology.max_birth_rate - needed) > rate * slope)

    best = largest_where(is_rising, np.zeros_like(biology.adult_survival), MAX_RATE, BISECTIONS)
    return best, held_level(biology, best)


def ends_above(biology: Biology, ages: Ages, target: Floats, removals: Floats) -> NDArray[np.bool_]:
    """Return whether each draw is above `target` animals after `HORIZON` years of these yearly removals."""
    for _ in range(HORIZON):
        ages = next_ages(biology, ages, calves(biology, ages), removals)
    return np.asarray(total(ages) > target)


def removal_limits(biology: Biology, ages: Ages) -> Floats:
    """Return each draw's limit under the source's objective, as printed; minus infinity if even no hunt misses it."""
    yields, growing = _yield_and_growth(biology, ages)
    return np.where(growing == np.inf, yields, growing)


def later_limits(biology: Biology, ages: Ages) -> Floats:
    """Return each draw's limit for a season after the fit, where the share of the yield binds every draw.

    As printed, a stock just below its MSY level may give up all of that yield, and one just above it only 90%. Catches
    that took a stock across the level would then raise its limit.
    """
    return np.minimum(*_yield_and_growth(biology, ages))


def growth_limits(biology: Biology, ages: Ages, baseline: Floats, level: float) -> Floats:
    """Return each draw's largest removal with which it ends above its `baseline` abundance, or above `level`.

    `level` is a share of carrying capacity. A draw that has been above it throughout has no such limit.
    """
    enough = level * biology.carrying_capacity
    return _largest_removals(biology, ages, np.minimum(baseline, enough), np.minimum(baseline, total(ages)) < enough)


def _yield_and_growth(biology: Biology, ages: Ages) -> tuple[Floats, Floats]:
    rate, level = maximum_yield(biology)
    productive, abundance = level * biology.carrying_capacity, total(ages)
    return SHARE_OF_YIELD * rate * productive, _largest_removals(biology, ages, abundance, abundance < productive)


def _largest_removals(biology: Biology, ages: Ages, target: Floats, applies: NDArray[np.bool_]) -> Floats:
    """Return each draw's largest yearly removal with which it ends above `target`.

    It is infinite where the target does not apply, and minus infinity where that is missed even with no hunt.
    """
    biology, ages = Biology(*(values[applies] for values in biology)), tuple(values[applies] for values in ages)
    unhunted, is_enough = np.zeros_like(ages[0]), partial(ends_above, biology, ages, target[applies])
    limits = np.full(len(target), np.inf)
    largest = largest_where(is_enough, unhunted, MAX_RATE * total(ages), BISECTIONS)
    limits[applies] = np.where(is_enough(unhunted), largest, -np.inf)
    return limits
