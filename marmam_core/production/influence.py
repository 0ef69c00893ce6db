"""How far each prior moves the conclusions. The draws are reweighted, so nothing is fitted again.

Every prior is a standard normal on its own score z. Weights of exp(z) or exp(-z) move it by one standard
deviation, which takes its median to its 84th or its 16th percentile. Raising it to a power (Kallioinen and others
2023) moves the mean of z by Cov(z, z^2 / 2) for each unit of power, which is large where the data pull against it.
"""

from dataclasses import dataclass

import numpy as np

from marmam_core.arrays import Floats
from marmam_core.inference.priors import SCORES
from marmam_core.production.assessment import ProductionAssessment

# The few draws beyond this score would otherwise take all the weight.
LARGEST_SCORE = 3.5


@dataclass(frozen=True)
class Moved:
    """The conclusions with one prior moved. The TALC and K are relative changes."""

    talc: float
    carrying_capacity: float
    zone_chance: float


@dataclass(frozen=True)
class Influence:
    lower: Moved
    higher: Moved
    # How far up the estimate goes as the prior is weakened, in its own standard deviations. Zero for a flat prior.
    pull: float

    @property
    def on_talc(self) -> float:
        return max(abs(self.lower.talc), abs(self.higher.talc))

    @property
    def least_zone_chance(self) -> float:
        return min(self.lower.zone_chance, self.higher.zone_chance)


def influences(assessment: ProductionAssessment) -> dict[str, Influence]:
    """For each prior that is not fixed. The TALC is taken to follow the 20th percentile of abundance."""
    stock, posterior, levels = assessment.stock, assessment.posterior, assessment.reference_levels()
    abundance, lost, capacity = map(
        _Sorted, (assessment.abundance, posterior["struck_and_lost"], posterior["carrying_capacity"])
    )
    is_in_zone = levels.holds(assessment.status().zone, assessment.abundance)

    def figures(weights: Floats) -> Floats:
        loss_factor = stock.advice.loss_factor or 1 + lost.quantile(0.5, weights)
        return np.array([abundance.quantile(0.2, weights) / loss_factor, capacity.quantile(0.5, weights)])

    def moved(weights: Floats) -> Moved:
        talc, size = (figures(weights) / unmoved - 1).tolist()
        return Moved(talc, size, float(np.average(is_in_zone, weights=weights)))

    unmoved, found = figures(np.ones(posterior.size)), {}
    for name, prior in stock.active_priors.items():
        if prior.is_fixed or np.ptp(posterior[name]) == 0:
            continue
        scores = np.clip(np.interp(posterior[name], prior.table(), SCORES), -LARGEST_SCORE, LARGEST_SCORE)
        is_shaped = not prior.has_bounds and np.ptp(scores) > 0
        pull = float(np.mean((scores - scores.mean()) * scores**2 / 2) / scores.std()) if is_shaped else 0.0
        found[name] = Influence(moved(np.exp(-scores)), moved(np.exp(scores)), pull)
    return found


class _Sorted:
    def __init__(self, draws: Floats) -> None:
        self.order = np.argsort(draws)
        self.values = draws[self.order]

    def quantile(self, probability: float, weights: Floats) -> float:
        cumulative = np.cumsum(weights[self.order])
        return float(self.values[np.searchsorted(cumulative, probability * cumulative[-1])])
