"""The probability of decline, or of missing another target, against the landed catch, and its inverse."""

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
FEW_DRAWS = 20

Indices = NDArray[np.intp]
# Given a catch for each of some draws: negative where the draw then fails.
Gain = Callable[[Floats, Indices], Floats]


def require_catch(catch: float) -> float:
    """Return a landed catch, or refuse one that is negative or above `MAX_CATCH`."""
    if catch < 0:
        raise InputError("The landed catch cannot be negative: {value}.", value=float(catch))
    return require_between(catch, 0, MAX_CATCH, Message("The landed catch"))


@dataclass(frozen=True, eq=False)
class RiskCurve:
    """Each draw's break-even catch, sorted: the largest constant landed catch that it bears without failing.

    The curve is their cumulative distribution, so it is monotone and its inverse is exact. A draw that
    fails even with no hunt has minus infinity.
    """

    break_even: Floats

    def probability(self, catch: float) -> float:
        """Return the risk of a catch: the share of draws that fail under it.

        Args:
            catch: The animals landed in every year.
        """
        return float(self.probabilities(np.array([require_catch(catch)]))[0])

    def probabilities(self, catches: Floats) -> Floats:
        """Return the risk of each of several constant landed catches."""
        return np.searchsorted(self.break_even, catches, side="left") / len(self.break_even)

    def catch_at(self, probability: float) -> float | None:
        """Return the largest constant landed catch whose risk does not exceed a probability.

        Args:
            probability: The accepted risk, between 0 and 1.

        Returns:
            Animals a year, not rounded. None if the risk is greater even with no hunt.
        """
        return self.ranked(_rank(probability, len(self.break_even)))

    def ranked(self, rank: int) -> float | None:
        """Return the break-even catch at a rank, from 0 for the lowest. None if that draw fails with no hunt."""
        catch = float(self.break_even[rank])
        return catch if catch >= 0 else None


def _rank(probability: float, count: int) -> int:
    return min(int(require_probability(probability) * count + 1e-9), count - 1)


def catch_at(probability: float, gain: Gain, ceiling: Floats, guess: float) -> float | None:
    """Return what `RiskCurve.catch_at` would, without solving for the whole curve.

    That is quicker, because each trial of one catch sets aside the draws that lie beyond it.

    Args:
        probability: The accepted risk.
        gain: Given a catch for each of some draws, and their indices: negative where the draw then fails.
        ceiling: For each draw, a catch under which it must fail.
        guess: The first catch to try.
    """
    rank, draws = _rank(probability, len(ceiling)), np.arange(len(ceiling))
    low, high, trial = 0.0, np.inf, max(guess, 0.0)
    for step in range(SECANT_STEPS):
        if len(draws) <= FEW_DRAWS or high == 0:
            break
        fails = gain(np.full(len(draws), trial), draws) < 0
        if fails.sum() > rank:
            high, draws = trial, draws[fails]
        else:
            low, draws, rank = trial, draws[~fails], rank - int(fails.sum())
        if high == np.inf:  # no trial has been too large yet
            trial = 1.5 * low + 1
        elif low == 0 and step == 2:  # three have been too large, so see whether even no hunt is
            trial = 0.0
        else:
            trial = (low + high) / 2
    return risk_curve(lambda catches, some: gain(catches, draws[some]), ceiling[draws]).ranked(rank)


def risk_curve(gain: Gain, ceiling: Floats) -> RiskCurve:
    """Return the curve of every draw's break-even catch. The arguments are those of `break_even`."""
    return RiskCurve(np.sort(break_even(gain, ceiling)))


def break_even(gain: Gain, ceiling: Floats, precision: float = PRECISION) -> Floats:
    """Find every draw's break-even catch at once, by false position (Anderson and Bjorck's method).

    `gain(catches, draws)` is negative where those draws decline under those catches, as all must at `ceiling`.
    Each root stays bracketed, and the end that does not decline is returned.
    """
    draws: Indices = np.arange(len(ceiling))
    catches = np.full(len(ceiling), -np.inf)
    unhunted = gain(np.zeros_like(ceiling), draws)
    draws = draws[unhunted >= 0]
    # The latest trial, and the last one that fell on the other side of the root.
    latest, latest_gain = ceiling[draws], gain(ceiling[draws], draws)
    other, other_gain = np.zeros_like(latest), unhunted[draws]
    for step in itertools.count():
        low, high, tolerance = np.minimum(latest, other), np.maximum(latest, other), precision * ceiling[draws]
        catches[draws] = low
        wide = high - low > tolerance
        if not wide.any():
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
    return catches
