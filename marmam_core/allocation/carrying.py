"""Running the fitted draws through the years, in NumPy: again through the fitted ones, and on through later catches."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from marmam_core.advice.fan import Fan
from marmam_core.allocation import sharing
from marmam_core.allocation.dynamics import Ages, Biology, calves, next_ages, stable_ages, total
from marmam_core.allocation.stock import AllocationStock
from marmam_core.arrays import Floats
from marmam_core.inference.posterior import Posterior

# Enough for the bands of a chart.
CHART_DRAWS = 2000
# No fitted draw died out, so none may when it is run again under catches a little unlike its own.
MOST_REMOVED = 0.5


class Replay(NamedTuple):
    """One stock's draws, run again through the fitted years."""

    ages: Ages  # in the last year
    abundance: Floats  # [year, CHART_DRAWS]


class Carried(NamedTuple):
    """Every stock's draws, run on through the catches since the fit."""

    ages: list[Ages]  # [stock], at the end
    abundance: Floats  # [stock, year, draw], at the start of each later year
    removals: Floats  # [stock, year, draw]


def biology_of(posterior: Posterior, index: int) -> Biology:
    """Return the fitted biology of the stock at `index`, with one value a draw."""
    return Biology(*(posterior.draws[name][:, index].astype(float) for name in Biology._fields))


@lru_cache(maxsize=24)  # 1 MB each
def replay(posterior: Posterior, index: int) -> Replay:
    """Run one stock's draws through the fitted years again, to recover their ages and yearly abundance.

    A fit keeps no ages, so each draw is run under the stock's median catches, and scaled to its own end. The hunt takes
    all ages alike, so a draw's own catches would give nearly the same shares of each age.
    """
    single = {name: np.ascontiguousarray(draws[:, index], np.float32) for name, draws in posterior.draws.items()}
    biology = Biology(*(single[name] for name in Biology._fields))
    ages = stable_ages(biology, np.minimum(single["initial_abundance"], biology.carrying_capacity))
    path = [total(ages)]
    for removals in posterior.extras["removals"][index].tolist():
        ages = next_ages(biology, ages, calves(biology, ages), np.minimum(removals, MOST_REMOVED * path[-1]))
        path.append(total(ages))
    scale = single["final_abundance"] / path[-1]
    drift = scale[:CHART_DRAWS] ** np.linspace(0, 1, len(path))[:, None]  # the gap builds up year by year
    return Replay(tuple(scale * animals for animals in ages), drift * [each[:CHART_DRAWS] for each in path])


@lru_cache(maxsize=4)
def allocated_history(group: AllocationStock, posterior: Posterior) -> list[Fan]:
    """Return each stock's removals in the fitted years, over the uncertainty of availability and abundance."""
    paths = np.stack([replay(posterior, index).abundance[:-1].T for index in range(len(group.stocks))], axis=2)
    removals = sharing.allocate_history(group.hunted, _availability(group, posterior, len(paths)), paths)
    return [Fan.from_paths(group.first_year, own) for own in removals.T]


def carry(group: AllocationStock, posterior: Posterior, hunted: Floats) -> Carried:
    """Run every stock on from the last fitted year, through the removals `hunted` [year, hunt] and the other deaths.

    As in the fit, each draw's own abundance splits the hunts.
    """
    stocks = range(len(group.stocks))
    biologies = [biology_of(posterior, index) for index in stocks]
    ages = [tuple(each.astype(float) for each in replay(posterior, index).ages) for index in stocks]
    available = _availability(group, posterior, posterior.size)
    abundance, removals = [np.array([total(own) for own in ages])], []
    deaths = group.deaths_by_stock(range(group.final_year, group.final_year + len(hunted)))
    for by_hunt, others in zip(hunted, deaths, strict=True):
        taken = sharing.allocate_history(by_hunt[None], available, abundance[-1].T[:, None])[:, 0].T + others[:, None]
        removals.append(np.minimum(taken, abundance[-1]))
        ages = [
            next_ages(biology, own, calves(biology, own), removed)
            for biology, own, removed in zip(biologies, ages, taken, strict=True)
        ]
        abundance.append(np.array([total(own) for own in ages]))
    return Carried(ages, np.stack(abundance[1:], axis=1), np.stack(removals, axis=1))


def _availability(group: AllocationStock, posterior: Posterior, draws: int) -> Floats:
    for_tags, _for_surveys = sharing.streams(posterior.seed)
    return sharing.draw_availability(group.hunts, group.z, draws, for_tags)
