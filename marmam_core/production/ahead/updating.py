"""Bayes's rule without a refit: draws weighted by a survey.

Weights and abundances are [case, draw]. A case is one future, or one count that a survey might give.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from marmam_core.advice.risk import Indices
from marmam_core.advice.uncertainty import log_sd
from marmam_core.arrays import Floats
from marmam_core.production.dynamics import Growth
from marmam_core.production.outlook import Outlook
from marmam_core.production.projection import process_sd

# Arithmetic on subnormal numbers is slow.
LEAST_LOG_WEIGHT = -40


@dataclass(frozen=True, eq=False)
class FilterParticles:
    """Some of an outlook's draws at the start of its season, each [draw]."""

    abundance: Floats
    growth: Growth
    struck_and_lost: Floats
    process_sd: Floats
    extra_survey_sd: Floats

    @classmethod
    def of(cls, outlook: Outlook, chosen: Indices, kind: type = np.float32, variation: float | None = None) -> Self:
        """Return some of an outlook's draws as particles.

        Args:
            outlook: The fit, carried to its season.
            chosen: The indices of the draws.
            kind: The arrays' floating-point type.
            variation: A yearly variation (0.05 is 5% a year) in place of each draw's own.
        """

        def some(values: Floats) -> Floats:
            return np.broadcast_to(values, outlook.abundance.shape)[chosen].astype(kind)

        posterior = outlook.posterior
        extra = posterior["extra_survey_sd"] if "extra_survey_sd" in posterior.draws else np.zeros(1)
        others = outlook.losses, process_sd(posterior, variation), extra
        return cls(some(outlook.abundance), Growth(*map(some, outlook.growth)), *map(some, others))

    def survey_sd(self, cv: float) -> Floats:
        """Return the standard deviation of a coming survey's logarithm, as [draw].

        A stock whose surveys have an extra error has it in the coming ones too.
        """
        return np.hypot(log_sd(cv), self.extra_survey_sd)

    def log_likelihood(self, estimates: Floats, abundance: Floats, cv: float) -> Floats:
        """Return the log-likelihood of each case's estimate, up to a constant, as [case, draw].

        `estimates` is [case], and `abundance` is [draw] or [case, draw].
        """
        sd = self.survey_sd(cv)
        gaps = (np.log(estimates).astype(sd.dtype)[:, None] - np.log(abundance)) / sd
        return -0.5 * gaps * gaps - np.log(sd)


def weights_of(log_weights: Floats) -> Floats:
    """Return the weights as [case, draw], scaled so that each case's largest is 1. None is quite zero."""
    return np.exp(np.maximum(log_weights - log_weights.max(axis=1, keepdims=True), LEAST_LOG_WEIGHT))


def effective_draws(weights: Floats) -> Floats:
    """Return each case's effective sample size: (sum of weights)^2 / sum of squared weights."""
    return weights.sum(axis=1) ** 2 / np.einsum("cd,cd->c", weights, weights)
