"""Bayes's rule without a refit: draws weighted by a survey, and the TALC that they then give.

Weights and abundances are [case, draw]. A case is one future, or one count that a survey might give.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from marmam_core.advice.pbr import CatchLimit, nmin_after_survey
from marmam_core.advice.risk import Indices
from marmam_core.advice.uncertainty import log_sd
from marmam_core.arrays import Floats
from marmam_core.production.dynamics import Growth
from marmam_core.production.outlook import Outlook

# Arithmetic on subnormal numbers is slow.
LEAST_LOG_WEIGHT = -40


@dataclass(frozen=True, eq=False)
class Draws:
    """Some of an outlook's draws at the start of its season, each [draw]."""

    abundance: Floats
    growth: Growth
    struck_and_lost: Floats
    process_sd: Floats
    extra_survey_sd: Floats

    @classmethod
    def of(cls, outlook: Outlook, chosen: Indices, kind: type = np.float32) -> Self:
        def some(values: Floats) -> Floats:
            return np.broadcast_to(values, outlook.abundance.shape)[chosen].astype(kind)

        posterior = outlook.posterior
        extra = posterior["extra_survey_sd"] if "extra_survey_sd" in posterior.draws else np.zeros(1)
        others = posterior["struck_and_lost"], posterior["process_precision"] ** -0.5, extra
        return cls(some(outlook.abundance), Growth(*map(some, outlook.growth)), *map(some, others))

    def survey_sd(self, cv: float) -> Floats:
        """A stock whose surveys have an extra error has it in the coming ones too."""
        return np.hypot(log_sd(cv), self.extra_survey_sd)

    def log_likelihood(self, estimates: Floats, abundance: Floats, cv: float) -> Floats:
        sd = self.survey_sd(cv)
        gaps = (np.log(estimates).astype(sd.dtype)[:, None] - np.log(abundance)) / sd
        return -0.5 * gaps * gaps - np.log(sd)


def weights_of(log_weights: Floats) -> Floats:
    return np.exp(np.maximum(log_weights - log_weights.max(axis=1, keepdims=True), LEAST_LOG_WEIGHT))


def effective_draws(weights: Floats) -> Floats:
    return weights.sum(axis=1) ** 2 / np.einsum("cd,cd->c", weights, weights)


def quantiles(values: Floats, weights: Floats, *probabilities: float) -> list[Floats]:
    """Each [case]. `values` may be [draw], the same in every case."""
    order, cases = np.argsort(values) if values.ndim == 1 else _order(values), np.arange(len(weights))
    ordered = weights[:, order] if order.ndim == 1 else weights.take(order + weights.shape[1] * cases[:, None])
    cumulative, order = np.cumsum(ordered, axis=1), np.broadcast_to(order, weights.shape)
    places = (np.argmax(cumulative >= each * cumulative[:, -1:], axis=1) for each in probabilities)
    return [np.broadcast_to(values, weights.shape)[cases, order[cases, at]].astype(float) for at in places]


def _order(values: Floats) -> Indices:
    """Of each row, three times as fast as `argsort`. Values within 0.05% of each other may swap, and none may be negative.

    Such floats sort as their bits do, so each one's last bits can carry its position through a plain sort.
    """
    positions = np.arange(values.shape[1], dtype=np.int32)
    last_bits = (1 << (len(positions) - 1).bit_length()) - 1
    return np.sort(np.asarray(values, np.float32).view(np.int32) & ~last_bits | positions, axis=1) & last_bits


@dataclass(frozen=True)
class Advisor:
    """Gives the TALC as a refit with one more survey would: see `ProductionAssessment.limit`."""

    limit: CatchLimit
    is_lognormal: bool
    fixed_loss_factor: float | None
    least_losses: float

    @classmethod
    def of(cls, outlook: Outlook, recovery_factor: float | None = None) -> Self:
        rules, limit = outlook.stock.advice, outlook.limit.with_recovery_factor(recovery_factor)
        return cls(limit, rules.nmin_method == "lognormal", rules.loss_factor, outlook.stock.least_losses)

    def talc(
        self, draws: Draws, abundance: Floats, weights: Floats, estimates: Floats, cv: float, other_nmin: float = 0.0
    ) -> Floats:
        if self.is_lognormal:
            percentile, median = quantiles(abundance, weights, 0.2, 0.5)
            nmin = nmin_after_survey(percentile, median, estimates, cv)
        else:
            (nmin,) = quantiles(abundance, weights, 0.2)
        losses = np.maximum(quantiles(draws.struck_and_lost, weights, 0.5)[0], self.least_losses)
        return self.limit.pbr_of(nmin + other_nmin) / (self.fixed_loss_factor or 1 + losses)
