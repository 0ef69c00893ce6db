"""Results for every catch on a slider, computed once so that a browser can follow a drag."""

from dataclasses import dataclass

import numpy as np

from marmam_core.advice.fan import quantiles_of
from marmam_core.advice.risk import RiskCurve
from marmam_core.arrays import Floats
from marmam_core.production.projection import Projector, change_from

FAN_INTERVALS = 25


@dataclass(frozen=True, eq=False)
class CatchGrid:
    """The risk, the change and the fan of abundance, against a constant landed catch.

    The risk is exact at every catch. Fans are slower, and are computed at evenly spaced catches to draw between.
    """

    catches: Floats
    risks: Floats
    # The median change from the baseline year, drawn between those at the fans' catches.
    changes: Floats
    fans: Floats  # [FAN_INTERVALS + 1 catches from zero to the last, quantile, year of the scenario]


def catch_grid(projector: Projector, curve: RiskCurve, top: float, step: float) -> CatchGrid:
    """Return the grid for constant landed catches from zero to `top`, `step` apart, with risks from `curve`."""
    catches = step * np.arange(round(top / step) + 1)
    spaced = np.repeat(np.linspace(0, top, FAN_INTERVALS + 1)[:, None], projector.years, axis=1)
    fans = []
    for abundance in projector.side_by_side(spaced):
        fans.append(quantiles_of(abundance).T)
    medians = quantiles_of(change_from(projector.baseline, abundance))[2]
    changes = np.interp(catches, spaced[:, 0], medians)
    return CatchGrid(catches, curve.probabilities(catches), changes, np.stack(fans, axis=-1))
