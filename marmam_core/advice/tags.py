"""Whole animals: a limit as it is quoted, and a catch shared out in tags."""

import math
from collections.abc import Sequence
from fractions import Fraction

from marmam_core.messages import InputError

SMALL_LIMIT = 10


def whole(animals: float) -> int:
    """Return the nearest whole number of animals. A half is rounded up."""
    return math.floor(animals + 0.5)


def whole_limit(limit: float) -> int:
    """Return a limit in whole animals, as it is quoted.

    It is rounded to the nearest, as the assessments do; but down below 10, where one more animal is a large share.
    """
    return math.floor(limit + 1e-9) if limit < SMALL_LIMIT else whole(limit)


def share_out(catch: int, weights: Sequence[float]) -> list[int]:
    """Share a catch out in whole tags, in proportion to the weights, by largest remainders.

    Each gets its exact share rounded down or up, and the tags add up. Ties go to the earlier.
    """
    if min(weights, default=0) < 0 or not sum(weights) > 0:
        raise InputError("Give at least one community a share above zero.")
    exact = [catch * Fraction(weight) / sum(map(Fraction, weights)) for weight in weights]
    tags = [math.floor(share) for share in exact]
    for place in sorted(range(len(tags)), key=lambda each: tags[each] - exact[each])[: catch - sum(tags)]:
        tags[place] += 1
    return tags
