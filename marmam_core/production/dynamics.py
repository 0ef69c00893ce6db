"""The population's yearly step, shared by fitting (JAX) and projecting (NumPy)."""

from typing import NamedTuple

from marmam_core.arrays import AnyArray

FLOOR = 1.0


class Growth(NamedTuple):
    """Scalars in the model, [draw] in a projection."""

    carrying_capacity: AnyArray  # K
    rmax: AnyArray
    theta: AnyArray


def next_abundance(abundance: AnyArray, growth: Growth, removals: AnyArray, noise: AnyArray) -> AnyArray:
    """N' = max(N (1 + Rmax (1 - (N/K)^theta)) noise - removals, 1), with noise = exp(e)."""
    xp = abundance.__array_namespace__()
    crowding = xp.exp(growth.theta * xp.log(abundance / growth.carrying_capacity))  # faster than a power
    return xp.maximum(abundance * (1 + growth.rmax * (1 - crowding)) * noise - removals, FLOOR)


def total_removals(landed_catch: AnyArray, struck_and_lost: AnyArray) -> AnyArray:
    """C (1 + SL)."""
    return landed_catch * (1 + struck_and_lost)


def max_net_productivity_level(growth: Growth) -> AnyArray:
    """The abundance at which the yearly surplus is largest: K (1 + theta)^(-1/theta)."""
    return growth.carrying_capacity * (1 + growth.theta) ** (-1 / growth.theta)
