"""Bisection of many cases at once."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from marmam_core.arrays import Floats


def largest_where(
    holds: Callable[[Floats], NDArray[np.bool_]], low: Floats, high: Floats | float, halvings: int
) -> Floats:
    """Return, for each case, the largest value at which a condition is found to hold.

    Args:
        holds: The condition, for a value of each case. It must hold up to a point, and not beyond.
        low: The lower end of each case's search, which is returned if the condition holds nowhere.
        high: The upper end.
        halvings: How many times the interval is halved.
    """
    for _ in range(halvings):
        middle = (low + high) / 2
        below = holds(middle)
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    return low
