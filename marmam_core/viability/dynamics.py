"""From bycatch to past abundance, the share caught, and the years ahead. Arrays are [year, draw] or [draw]."""

from collections.abc import Iterator

import numpy as np

from marmam_core.arrays import Floats
from marmam_core.messages import InputError
from marmam_core.viability.life_history import LifeHistory, newton


def instantaneous(share: Floats | float) -> Floats:
    """Return the instantaneous mortality that kills a share u in a year: F = -ln(1 - u)."""
    return np.asarray(-np.log1p(-share))


def back_calculate(final_abundance: Floats, growth: Floats, bycatch: Floats) -> Floats:
    """Work abundance back from its last value, by N_t = N_{t+1} exp(-r) + C_t.

    The result is [year, draw], from the first year of bycatch to the year after the last.
    """
    history, shrink = np.empty((len(bycatch) + 1, len(growth))), np.exp(-growth)
    history[-1] = final_abundance
    for year in reversed(range(len(bycatch))):
        history[year] = history[year + 1] * shrink + bycatch[year]
    return history


def is_declining(history: Floats) -> np.ndarray:
    """Return whether the least-squares slope of ln N is negative in each draw."""
    years = np.arange(len(history))
    return np.asarray((years - years.mean()) @ np.log(history / history[-1]) < 0)


def exploitation(
    life: LifeHistory, history: Floats, bycatch: Floats, extra_mortality: float, first_year: int
) -> Floats:
    """Return the share caught of the animals old enough to be caught, as [year, draw].

    It solves u_t = C_t / (N_t v(F_mu - ln(1 - u_t))). A bycatch that no share can give raises `InputError`.

    Args:
        life: Each draw's life history.
        history: N, as [year, draw].
        bycatch: C, the animals killed in each year.
        extra_mortality: The share of vulnerable animals killed unobserved each year.
        first_year: The year of the first bycatch, for messages.
    """
    escaping = 1 - extra_mortality
    # Bycatch can only make the stock younger, so its age structure without any gives a lower bound for u.
    fewest_spared = life.spared_ratio(escaping)[0]

    def solve(year: int) -> Floats:
        caught = bycatch[year] / history[year]

        def step(share: Floats) -> Floats:
            ratio, slope = life.spared_ratio(escaping * (1 - share))
            descent = 1 + caught * slope * escaping
            change = (caught * (1 + ratio) - share) / descent
            # The steps climb towards the smallest root without passing it, so either sign proves that there is none.
            if descent.min() <= 0 or (share + change).max() >= 1:
                raise InputError(
                    "The bycatch of {year} ({bycatch} animals) is more than all the animals old enough to be caught, in some or all simulations. Lower the bycatch, or raise the abundance.",
                    year=first_year + year,
                    bycatch=round(float(bycatch[year]), 1),
                )
            return np.asarray(change)

        return newton(step, np.minimum(caught * (1 + fewest_spared), 1 - 1e-12))

    # Year by year, the arrays fit the processor's cache and light years stop early.
    return np.array([solve(year) for year in range(len(bycatch))])


def project(abundance: Floats, growth: Floats, noise: Floats, sigma: float, cap: float | None) -> Iterator[Floats]:
    """Yield ln N in each year, from the starting one on: N_{t+1} = N_t exp(min(r_u + sigma z_t, cap)).

    `growth` is r_u, and `noise` is z as [year, draw]. With a `cap` of None, growth has no ceiling.
    """
    size, ceiling = np.log(abundance), np.full_like(growth, cap)
    yield size
    for shock in noise:
        rate = growth + sigma * shock
        size = size + (rate if cap is None else np.minimum(rate, ceiling))
        yield size


def is_extinct(log_paths: Floats, threshold: float) -> np.ndarray:
    """Return whether each path of ln N has been below `threshold` animals by each year, as [year, draw]."""
    extinct = log_paths < np.log(threshold)
    for year in range(1, len(extinct)):
        extinct[year] |= extinct[year - 1]
    return np.asarray(extinct)
