"""The years of the hunt, from a population at its capacity to the model's first year. For JAX and NumPy alike."""

from collections.abc import Sequence

import numpy as np

from marmam_core.arrays import AnyArray, Floats
from marmam_core.beluga.dynamics import Conditions
from marmam_core.roots import largest_where

# Of the first recorded catch. The year before it, the population is taken to be at its capacity.
FIRST_CATCH_YEAR = 1866
USUAL_TIMING = 0.5  # xi
ROUGH_GROWTH, LARGEST_START = 0.04, 1e6


def risen_share(steps: int, timing: float) -> Floats:
    """Return how much of the lasting rise in mortality had come by each step of the hunt (eq. 10).

    chi = logistic(6 - (1 + xi) sqrt(years to go)), and 1 in the last year
    """
    to_go = np.arange(steps - 1, 0, -1)
    return np.append(1 / (1 + np.exp((1 + timing) * np.sqrt(to_go) - 6)), 1.0)


def conditions(risen: AnyArray, crowding_rise: AnyArray, added_hazard: AnyArray, hunting: AnyArray) -> Conditions:
    """Return the conditions of a year of the hunt (eqs 11-13), which has no yearly effects and no temperature.

    `risen` is from `risen_share`, and `hunting` is an adult's hazard of being hunted.
    """
    return Conditions(risen * crowding_rise, risen * added_hazard, hunting=hunting)


def rough_path(removals: Sequence[float], final: float) -> Floats:
    """Return the abundance at the start of each step, by one growth curve for all ages, that leaves `final` animals.

    It only tells the sampler where to start.
    """

    def path(capacity: Floats) -> list[Floats]:
        sizes = [capacity]
        for removed in removals:
            size = sizes[-1]
            sizes.append(np.maximum(size * (1 + ROUGH_GROWTH * (1 - size / capacity)) - removed, 1e-6))
        return sizes

    capacity = largest_where(lambda start: path(start)[-1] < final, np.array(final), LARGEST_START, 50)
    return np.array(path(capacity)[:-1])
