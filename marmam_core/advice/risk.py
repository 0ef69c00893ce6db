"""The probability of decline against the landed catch, and its inverse."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from marmam_core.arrays import Floats
from marmam_core.messages import InputError, Message, require_between, require_probability

MAX_CATCH = 1e10
TABLE_RISKS = tuple(tenths / 10 for tenths in range(1, 10))
BISECTIONS = 30


def require_catch(catch: float) -> float:
    if catch < 0:
        raise InputError("The landed catch cannot be negative: {value}.", value=float(catch))
    return require_between(catch, 0, MAX_CATCH, Message("The landed catch"))


@dataclass(frozen=True, eq=False)
class RiskCurve:
    """Each draw's break-even catch, sorted: the largest constant landed catch that it bears without decline.

    The curve is their cumulative distribution, so it is monotone and its inverse is exact. A draw that
    declines even with no hunt has minus infinity.
    """

    break_even: Floats

    def probability(self, catch: float) -> float:
        return float(self.probabilities(np.array([require_catch(catch)]))[0])

    def probabilities(self, catches: Floats) -> Floats:
        return np.searchsorted(self.break_even, catches, side="left") / len(self.break_even)

    def catch_at(self, probability: float) -> float | None:
        """The largest catch whose risk does not exceed `probability`; None if no hunt at all does."""
        require_probability(probability)
        count = len(self.break_even)
        catch = float(self.break_even[min(int(probability * count + 1e-9), count - 1)])
        return catch if catch >= 0 else None


def risk_curve(declines: Callable[[Floats], NDArray[np.bool_]], ceiling: Floats) -> RiskCurve:
    """Bisect every draw at once. `declines` takes one catch per draw, and must be true at `ceiling`."""
    low, high = np.zeros_like(ceiling), ceiling
    hopeless = declines(low)
    for _ in range(BISECTIONS):
        middle = (low + high) / 2
        declining = declines(middle)
        low, high = np.where(declining, low, middle), np.where(declining, middle, high)
    return RiskCurve(np.sort(np.where(hopeless, -np.inf, low)))
