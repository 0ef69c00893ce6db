"""The probability of decline against the landed catch, and its inverse."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from marmam_core.arrays import Floats
from marmam_core.messages import InputError, Message, require_between, require_probability

MAX_CATCH = 1e10
TABLE_RISKS = tuple(tenths / 10 for tenths in range(1, 10))
# Of a break-even catch, as a share of the largest that it could be.
PRECISION = 1e-9
# Where the stock collapses, secants can crawl. After this many, the bracket is halved instead.
SECANT_STEPS = 20
MIN_SHRINK = 0.01

Indices = NDArray[np.intp]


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


def risk_curve(gain: Callable[[Floats, Indices], Floats], ceiling: Floats) -> RiskCurve:
    """Find every draw's break-even catch at once, by false position (Anderson and Bjorck's method).

    `gain(catches, draws)` is negative where those draws decline under those catches, as all must at `ceiling`.
    Each root stays bracketed, and the end that does not decline is returned.
    """
    draws: Indices = np.arange(len(ceiling))
    break_even = np.full(len(ceiling), -np.inf)
    unhunted = gain(np.zeros_like(ceiling), draws)
    draws = draws[unhunted >= 0]
    # The latest trial, and the last one that fell on the other side of the root.
    latest, latest_gain = ceiling[draws], gain(ceiling[draws], draws)
    other, other_gain = np.zeros_like(latest), unhunted[draws]
    for step in itertools.count():
        low, high, tolerance = np.minimum(latest, other), np.maximum(latest, other), PRECISION * ceiling[draws]
        break_even[draws] = low
        if not (wide := high - low > tolerance).any():
            break
        secant = latest - latest_gain * (latest - other) / (latest_gain - other_gain)
        trial = np.clip(secant, low + tolerance / 2, high - tolerance / 2) if step < SECANT_STEPS else (low + high) / 2
        draws, trial, latest, other = draws[wide], trial[wide], latest[wide], other[wide]
        latest_gain, other_gain = latest_gain[wide], other_gain[wide]
        found = gain(trial, draws)
        crossed = (found < 0) != (latest_gain < 0)
        shrink = 1 - found / np.where(latest_gain == 0, np.inf, latest_gain)
        other = np.where(crossed, latest, other)
        other_gain = np.where(crossed, latest_gain, other_gain * np.where(shrink > MIN_SHRINK, shrink, 0.5))
        latest, latest_gain = trial, found
    return RiskCurve(np.sort(break_even))
