"""The backwards method written out again, apart from the engine's on purpose: bisection, in double precision."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from marmam_core.arrays import Floats
from marmam_core.production.stock import ProductionStock

HALVINGS = 34


def histories(
    rng: np.random.Generator, stock: ProductionStock, draws: Mapping[str, Floats]
) -> tuple[Floats, Floats, NDArray[np.bool_]]:
    """Each draw's K, its abundance as [year, draw], and whether it is possible."""
    assert stock.recent_year
    years, recent = range(stock.first_year, stock.final_year), stock.recent_year - stock.first_year
    removed = [_removed(stock, draws, year) for year in years]
    noise = np.exp(rng.standard_normal((len(years), len(draws["rmax"]))) / np.sqrt(draws["process_precision"]))

    def run(capacity: Floats, steps: int) -> list[Floats]:
        path: list[Floats] = [draws["start_share"] * capacity]
        for step in range(steps):
            surplus = draws["rmax"] * (1 - np.exp(draws["theta"] * np.log(path[-1] / capacity)))
            path.append(np.maximum(path[-1] * (1 + surplus) * noise[step] - removed[step], 1))
        return path

    wanted = draws["recent_abundance"]
    low, high = wanted / 30, 30 * (wanted + sum(removed)) / draws["start_share"]
    for _ in range(HALVINGS):
        middle = np.sqrt(low * high)
        is_short = run(middle, recent)[-1] < wanted
        low, high = np.where(is_short, middle, low), np.where(is_short, high, middle)
    paths = np.array(run(high, len(years)))
    is_possible = (np.abs(paths[recent] / wanted - 1) < 0.01) & (paths[:recent] >= 2).all(axis=0)
    is_possible &= paths.min(axis=0) >= stock.least_abundance
    for year, count in stock.minimum_counts:
        is_possible &= paths[year - stock.first_year] >= count
    return high, paths, is_possible


def _removed(stock: ProductionStock, draws: Mapping[str, Floats], year: int) -> Floats:
    landed: Floats | float = stock.landed_catches[year - stock.first_year]
    for _, low, high in (each for each in stock.catch_ranges if each[0] == year):
        landed = low + draws["catch_share"] * (high - low)
    own = [at for at, each in enumerate(stock.loss_periods, 1) if each.first_year <= year <= each.last_year]
    return landed * (1 + draws[f"losses_{own[0]}" if own else "struck_and_lost"])
