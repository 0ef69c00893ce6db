"""Stable stage structure, growth rate and carrying capacity, from Lotka's equation instead of an eigenvalue."""

from collections.abc import Callable
from typing import Any

import numpy as np

from marmam_core.arrays import AnyArray, Floats
from marmam_core.beluga import stages as s
from marmam_core.beluga.dynamics import Biology, Conditions, Rates, vital_rates
from marmam_core.roots import largest_where

MAX_CAPACITY = 200_000.0
MAX_GROWTH = 1.5
LOW_DENSITY = 100.0  # where eq. 23 takes the fastest growth
# Lotka's function is nearly straight, so a fit locates each root by two points about it.
GROWTH_BRACKET = (1.035, 1.045)
# Far beyond capacity the function plunges, and a line through two points there would put a false root next to them,
# which traps a chain. Keeping their crowding (c, near 0.9 at capacity) in this range prevents that.
TRIAL_CROWDING = (0.5, 1.5)


def _loop(function: Callable[..., Any], carried: Any, rows: tuple[Floats, ...]) -> tuple[Any, Floats]:
    """NumPy's stand-in for `lax.scan`."""
    results = []
    for row in zip(*rows, strict=True):
        carried, result = function(carried, row)
        results.append(result)
    return carried, np.stack(results)


def stable_stages(rates: Rates, growth: AnyArray, scan: Callable[..., Any] = _loop) -> tuple[AnyArray, AnyArray]:
    """Return the animals per calf in a population that grows steadily at `growth`, and log(calves born / growth).

    The first is [stage, case]. The second is zero where `growth` is the true rate, and positive where the population
    would grow faster. Under JAX, pass `lax.scan` as `scan`.
    """
    xp, born = rates.survival.__array_namespace__(), rates.newborn_survival
    moving = rates.survival * rates.graduation / growth
    staying = rates.survival / growth - moving
    last, none = s.JUVENILES.stop - 1, xp.zeros_like(born)
    juveniles = xp.cumprod(xp.concat([none[None] + 1, moving[:last] / (1 - staying[1 : last + 1])]), axis=0)

    def adult_class(arriving: Any, row: Any) -> tuple[Any, AnyArray]:
        to_available, to_pregnant, to_mothers, to_males = arriving
        stay, move, conceiving = row  # the first two by state: available, pregnant, with calf, male
        # The three female states of a class feed one another: substitute the other two into the first.
        returning = stay[1] * (1 - born + born * stay[2])
        available = (to_available + returning * to_pregnant + stay[2] * to_mothers) / (
            1 - stay[0] * (1 - conceiving + conceiving * returning)
        )
        pregnant = to_pregnant + stay[0] * conceiving * available
        numbers = xp.stack([available, pregnant, to_mothers + stay[1] * born * pregnant, to_males / (1 - stay[3])])
        leaving = move * numbers
        conceived, mothers = leaving[0] * conceiving, leaving[1] * born
        return (leaving[0] + leaving[1] + leaving[2] - conceived - mothers, conceived, mothers, leaving[3]), numbers

    recruits = juveniles[last] * moving[last] / 2
    by_class = (xp.swapaxes(part[last + 1 :].reshape(4, len(s.FERTILITY), -1), 0, 1) for part in (staying, moving))
    adults = scan(adult_class, (recruits, none, none, recruits), (*by_class, rates.pregnancy))[1]
    stages = xp.concat([juveniles, xp.swapaxes(adults, 0, 1).reshape(-1, len(born))])
    calves = (stages[s.PREGNANT] * rates.survival[s.PREGNANT]).sum(axis=0) * born
    return stages, xp.log(calves / growth)


def root_between(low: AnyArray, high: AnyArray, values: AnyArray) -> AnyArray:
    """Return where the line through a function's two `values`, at `low` and `high`, is zero."""
    return low + (high - low) * values[0] / (values[0] - values[1])


def growth_rate(biology: Biology, now: Conditions, abundance: float) -> Floats:
    """Return the steady yearly growth (lambda) of each case, if crowding stayed as it is at `abundance`."""
    survival = vital_rates(biology, now, abundance, 1.0).survival
    # No population shrinks faster than its oldest females die.
    slowest = survival[s.AVAILABLE.stop - 1]
    return largest_where(lambda growth: _surplus(biology, now, abundance, growth) > 0, slowest, MAX_GROWTH, 40)


def carrying_capacity(biology: Biology, now: Conditions) -> Floats:
    """Return the abundance at which each case stops growing, or zero for one that shrinks at any size."""
    return largest_where(
        lambda size: _surplus(biology, now, size, 1.0) > 0, np.zeros_like(biology.youth[0]), MAX_CAPACITY, 26
    )


def _surplus(biology: Biology, now: Conditions, abundance: Floats | float, growth: Floats | float) -> AnyArray:
    with np.errstate(divide="ignore", invalid="ignore"):  # far above capacity, no calf is born
        return stable_stages(vital_rates(biology, now, abundance, growth), growth)[1]
