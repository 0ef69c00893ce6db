"""Results for every catch on a slider, computed once so that a browser can follow a drag."""

from dataclasses import dataclass

import numpy as np

from marmam_core.advice.fan import quantiles_of
from marmam_core.advice.risk import RiskCurve
from marmam_core.arrays import Floats
from marmam_core.production.projection import Projector

FAN_INTERVALS = 25


@dataclass(frozen=True, eq=False)
class CatchGrid:
    """The risk is exact at every catch. Fans are slower, and are computed at evenly spaced catches to draw between."""

    catches: Floats
    risks: Floats
    fans: Floats  # [FAN_INTERVALS + 1 catches from zero to the last, quantile, year of the scenario]


def catch_grid(projector: Projector, curve: RiskCurve, top: float, step: float) -> CatchGrid:
    catches = step * np.arange(round(top / step) + 1)
    spaced = np.repeat(np.linspace(0, top, FAN_INTERVALS + 1)[:, None], projector.years, axis=1)
    fans = np.stack([quantiles_of(year).T for year in projector.side_by_side(spaced)], axis=-1)
    return CatchGrid(catches, curve.probabilities(catches), fans)
