"""Results for every catch on a slider, computed once so that a browser can follow a drag."""

from dataclasses import dataclass

import numpy as np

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
    start, end = projector.start_year, projector.start_year + projector.years
    fans = [
        projector.project(catch).fan.between(start, end).quantiles for catch in np.linspace(0, top, FAN_INTERVALS + 1)
    ]
    return CatchGrid(catches, curve.probabilities(catches), np.array(fans))
