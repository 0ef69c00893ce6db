"""How survival falls as the population grows, in a year that is neither good nor bad."""

import numpy as np

from marmam_core.arrays import Floats
from marmam_core.beluga import history
from marmam_core.beluga.dynamics import Conditions, vital_rates
from marmam_core.beluga.equilibrium import LOW_DENSITY
from marmam_core.beluga.stock import BelugaStock


def survival_today(stock: BelugaStock, draws: history.Draws, sizes: Floats) -> Floats:
    """Return today's yearly survival at each of some population sizes, as [size, stage, draw].

    Today's conditions are the lasting rise in mortality and the mean temperature of the recent years.
    """
    warmth = history.heat(stock, draws)[stock.steps_since(stock.recent_from)].mean(axis=0)
    fitted, now = history.biology(draws), Conditions(draws["crowding_rise"], draws["added_hazard"], warmth)
    return np.array([vital_rates(fitted, now, size, 1.0).survival for size in sizes])


def survival_before_the_hunt(draws: history.Draws) -> tuple[Floats, Floats]:
    """Return the yearly survival before the hunt, in a sparse population and in one at its capacity.

    Each is [stage, draw]. They are what the paper's Figure 4 shows.
    """
    fitted = history.biology(draws)
    sparse, crowded = (
        vital_rates(fitted, Conditions(), size, 1.0).survival for size in (LOW_DENSITY, draws["historical_capacity"])
    )
    return sparse, crowded
