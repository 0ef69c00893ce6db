"""Bisection of many cases at once."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from marmam_core.arrays import Floats


def largest_where(
    holds: Callable[[Floats], NDArray[np.bool_]], low: Floats, high: Floats | float, halvings: int
) -> Floats:
    """For each case, the largest value found at which a condition holds. It must hold up to a point, and not beyond."""
    for _ in range(halvings):
        middle = (low + high) / 2
        below = holds(middle)
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    return low
