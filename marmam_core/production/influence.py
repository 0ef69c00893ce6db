"""How far each prior moves the conclusions. The draws are reweighted, so nothing is fitted again.

Every prior is a standard normal on its own score z. Weights of exp(z) or exp(-z) move it by one standard
deviation, which takes its median to its 84th or its 16th percentile. Raising it to a power (Kallioinen and others
2023) moves the mean of z by Cov(z, z^2 / 2) for each unit of power, which is large where the data pull against it.
"""

from dataclasses import dataclass, replace

import numpy as np

from marmam_core.advice.quantiles import weighted_quantile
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
    """What moving one prior down, and up, by one standard deviation does to the conclusions."""

    lower: Moved
    higher: Moved
    # How far up the estimate goes as the prior is weakened, in its own standard deviations. Zero for a flat prior.
    pull: float

    @property
    def on_talc(self) -> float:
        """The size of the larger of the two changes in the TALC, as a share of it."""
        return max(abs(self.lower.talc), abs(self.higher.talc))

    @property
    def least_zone_chance(self) -> float:
        """The lower of the two chances that the stock is in its present zone."""
        return min(self.lower.zone_chance, self.higher.zone_chance)


def influences(assessment: ProductionAssessment) -> dict[str, Influence]:
    """Return what each prior that is not fixed does to the conclusions."""
    stock, posterior, levels = assessment.stock, assessment.posterior, assessment.reference_levels()
    abundance, capacity, terms = assessment.abundance, posterior["carrying_capacity"], stock.limit_terms
    is_in_zone = levels.holds(assessment.status().zone, abundance)
    talc, size = terms.talc(abundance), weighted_quantile(capacity, None, 0.5)

    def moved(name: str, scores: Floats, step: int) -> Moved:
        weights, own = np.exp(step * scores), terms
        if name == "struck_and_lost" and stock.advice.loss_factor is None:  # the loss factor is that prior's median
            own = replace(terms, loss_factor=1 + float(np.interp(step, SCORES, stock.priors.struck_and_lost.table())))
        return Moved(
            float(own.talc(abundance, weights) / talc - 1),
            float(weighted_quantile(capacity, weights, 0.5) / size - 1),
            float(np.average(is_in_zone, weights=weights)),
        )

    found = {}
    for name, prior in stock.active_priors.items():
        if prior.is_fixed or np.ptp(posterior[name]) == 0:
            continue
        scores = np.clip(np.interp(posterior[name], prior.table(), SCORES), -LARGEST_SCORE, LARGEST_SCORE)
        is_shaped = not prior.has_bounds and np.ptp(scores) > 0
        pull = float(np.mean((scores - scores.mean()) * scores**2 / 2) / scores.std()) if is_shaped else 0.0
        found[name] = Influence(moved(name, scores, -1), moved(name, scores, 1), pull)
    return found
