"""The population's yearly step, shared by fitting (JAX) and projecting (NumPy)."""

from collections.abc import Mapping
from typing import NamedTuple

from marmam_core.arrays import AnyArray

FLOOR = 1.0


class Growth(NamedTuple):
    """The parameters of Pella-Tomlinson growth: scalars in the model, and [draw] in a projection."""

    carrying_capacity: AnyArray  # K
    rmax: AnyArray
    theta: AnyArray


def grown(abundance: AnyArray, growth: Growth) -> AnyArray:
    """Return what a year's growth multiplies the stock by: 1 + Rmax (1 - (N/K)^theta)."""
    xp = abundance.__array_namespace__()
    crowding = xp.exp(growth.theta * xp.log(abundance / growth.carrying_capacity))  # faster than a power
    return 1 + growth.rmax * (1 - crowding)


def next_abundance(abundance: AnyArray, growth: Growth, removals: AnyArray, noise: AnyArray) -> AnyArray:
    """Return next year's abundance: N' = max(N (1 + Rmax (1 - (N/K)^theta)) noise - removals, 1).

    `noise` is exp(e), for a process error e. `removals` are all the animals that die of the hunt or as other deaths.
    """
    xp = abundance.__array_namespace__()
    return xp.maximum(abundance * grown(abundance, growth) * noise - removals, FLOOR)


def total_removals(landed_catch: AnyArray, struck_and_lost: AnyArray) -> AnyArray:
    """Return the animals that a landed catch removes: C (1 + SL), where SL are lost for each one landed."""
    return landed_catch * (1 + struck_and_lost)


class Exposure(NamedTuple):
    """How much a catch leans on one hunt whose share is uncertain."""

    # The share by which that hunt is counted.
    mean: AnyArray
    # The animals landed in it, for each one that is counted as from this stock.
    weight: AnyArray


def true_per_counted(value: Mapping[str, AnyArray], exposures: Mapping[str, Exposure]) -> AnyArray:
    """Return the animals that really come from this stock, for each one counted: sum(landed share) / sum(landed mean)."""
    return 1 + sum(each.weight * (value[name] - each.mean) for name, each in exposures.items())


def yearly_removals(
    value: Mapping[str, AnyArray],
    low: AnyArray,
    high: AnyArray,
    loss_periods: Mapping[str, AnyArray],
    deaths: AnyArray,
    exposures: Mapping[str, Exposure],
) -> AnyArray:
    """Return catch (1 + SL) + other deaths, as [..., year]. Each period marks the years whose SL has its name."""
    lost = value["struck_and_lost"]
    for name, is_within in loss_periods.items():
        lost = is_within * value[name] + ~is_within * lost
    counted = low + value.get("catch_share", 0) * (high - low)
    return total_removals(counted * true_per_counted(value, exposures), lost) + deaths


def maximum_sustainable_yield(growth: Growth) -> AnyArray:
    """Return the largest yearly surplus, in animals: Rmax theta / (1 + theta) of the most productive abundance."""
    return growth.rmax * growth.theta / (1 + growth.theta) * max_net_productivity_level(growth)


def max_net_productivity_level(growth: Growth) -> AnyArray:
    """Return the abundance at which the yearly surplus is largest: K (1 + theta)^(-1/theta)."""
    return growth.carrying_capacity * (1 + growth.theta) ** (-1 / growth.theta)
