"""Tempered adaptive importance sampling.

The proposal is moved from the prior to the posterior in steps, each raising the power on the likelihood
as far as the weights allow. It is then frozen, and only fresh draws from it make up the result.
"""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from statistics import harmonic_mean

import numpy as np

from marmam_core.arrays import Floats
from marmam_core.inference.posterior import Diagnostics, Progress, Sampled
from marmam_core.inference.proposal import Mixture, fit_mixture
from marmam_core.inference.target import BATCH, Target
from marmam_core.inference.weights import (
    capped,
    effective_size,
    highest_power,
    kept_ess,
    log_total,
    pareto_k,
    relative_squares,
    resample,
)
from marmam_core.messages import Message

ROUND = 4 * BATCH
MAX_ROUNDS = 40
# For each attempt.
MAX_PROPOSALS = 40 * ROUND
ATTEMPTS = 3
# Effective draws per proposal: below the first it pays to use another sampler, below the second to pool
# rounds, and above the third to stop adapting.
WORKABLE_EFFICIENCY, POOR_EFFICIENCY, AMPLE_EFFICIENCY = 0.02, 0.1, 0.45
# Effective draws that a tempering step must leave for fitting the next proposal.
STEP_ESS = 400
# A step that multiplies the power by less than this has stalled.
MIN_STEP = 1.2
CAPPED_WEIGHTS = 30
POOLED_ROUNDS = 4
# Effective weighted draws sought for each draw kept, so that few are kept twice.
SURPLUS = 3


@dataclass(frozen=True)
class _Round:
    scores: Floats  # [draw, score]
    log_likelihood: Floats
    log_prior_ratio: Floats

    def log_weights(self, power: float = 1.0) -> Floats:
        return self.log_prior_ratio + power * self.log_likelihood


def _prior_rounds(rng: np.random.Generator, dimension: int) -> Iterator[Floats]:
    """Scores from the prior. They cost as much as the model, so another thread draws one round ahead."""

    def draw() -> Floats:
        return rng.standard_normal((ROUND, dimension), dtype=np.float32)

    with ThreadPoolExecutor(1) as thread:
        coming = thread.submit(draw)
        while True:
            ready, coming = coming, thread.submit(draw)
            yield ready.result()


class _Sampler:
    def __init__(self, target: Target, adapted: Sequence[int], seed: int) -> None:
        self.target = target
        self.adapted = list(adapted)
        self.rng = np.random.default_rng(seed)
        self.prior_rounds = _prior_rounds(self.rng.spawn(1)[0], target.dimension)
        self.fitted: Mixture | None = None
        self.proposal: Mixture | None = None

    def draw(self) -> _Round:
        scores = next(self.prior_rounds)
        ratio: Floats = np.zeros(ROUND)
        if self.proposal is not None:
            points = self.proposal.sample(self.rng, ROUND)
            scores[: len(points), self.adapted] = points
            ratio = self.proposal.log_prior_ratio(scores[:, self.adapted].astype(float))
        return _Round(scores, self.target.log_likelihood(scores), ratio)

    def refit(self, scores: Floats, log_weights: Floats) -> None:
        if effective_size(log_weights) < STEP_ESS / 2:  # a few lucky draws must not drag the mixture to themselves
            log_weights = capped(log_weights, CAPPED_WEIGHTS)
        components = int(np.clip(effective_size(log_weights) // (12 * len(self.adapted)), 1, 14))
        chosen, counts = np.unique(resample(self.rng, log_weights, BATCH), return_counts=True)
        weights = counts.astype(float)
        # The best proposal for a mean is the posterior times the distance from that mean, so lean to the tails.
        quantities = _scalars(self.target.quantities(scores[chosen]))
        distance = np.sqrt(1 + np.max([relative_squares(values, weights) for values in quantities], axis=0))
        points = scores[chosen][:, self.adapted].astype(float)
        self.fitted = fit_mixture(self.rng, points, weights * distance, components, self.fitted)
        self.proposal = self.fitted.with_wide_twins()

    def adapt(self, progress: Progress) -> float:
        """Temper until the full likelihood is reached, and return the efficiency there. It is 0 after a stall."""
        power, settled, previous, efficiency = 0.0, 0, 0.0, 0.0
        pooled: list[_Round] = []
        for done in range(MAX_ROUNDS):
            progress(0.3 * done / (done + 3), Message("Finding the plausible values"))
            drawn = self.draw()
            previous, efficiency = efficiency, effective_size(drawn.log_weights()) / ROUND
            raised = highest_power(drawn.log_prior_ratio, drawn.log_likelihood, STEP_ESS, max(power, 1e-12))
            if efficiency == 0 or raised < min(MIN_STEP * power, 1):
                return 0.0
            power = raised
            settled += power == 1
            if not self.adapted or (settled >= 2 and efficiency > AMPLE_EFFICIENCY):
                break
            # Rounds at the full likelihood have the same target, so a poor one is pooled with those before it.
            pooled = [*pooled[1 - POOLED_ROUNDS :], drawn] if settled > 1 and efficiency < POOR_EFFICIENCY else [drawn]
            self.refit(
                np.concatenate([each.scores for each in pooled]),
                np.concatenate([each.log_weights(power) for each in pooled]),
            )
            if (settled >= 3 and efficiency < 1.15 * previous) or settled == 6:
                break
        # One heavy draw can spoil a round, so it is judged together with a better one before it.
        return max(efficiency, harmonic_mean([efficiency, previous])) if settled > 1 else efficiency

    def collect(self, keep: int, surplus: int, progress: Progress) -> tuple[Floats, Floats, Floats]:
        """Draw until the weights suffice, holding only `keep` draws, resampled as they arrive.

        Returns the kept scores, their normalised weights, and every log weight.
        """
        kept, kept_weights = np.zeros((keep, self.target.dimension), np.float32), np.zeros(keep)
        history, total, total_squares = [], -np.inf, -np.inf
        for done in range(1, MAX_PROPOSALS // ROUND + 1):
            drawn = self.draw()
            log_weights = drawn.log_weights()
            history.append(log_weights)
            arrived = log_total(log_weights)
            if not np.isfinite(arrived):
                continue
            total = np.logaddexp(total, arrived)
            total_squares = np.logaddexp(total_squares, log_total(2 * log_weights))
            replaced = min(keep, int(keep * np.exp(arrived - total) + self.rng.random()))
            slots = self.rng.permutation(keep)[:replaced]
            chosen = resample(self.rng, log_weights, replaced)
            kept[slots], kept_weights[slots] = drawn.scores[chosen], log_weights[chosen]
            share = max(np.exp(2 * total - total_squares) / (surplus * keep), done * ROUND / MAX_PROPOSALS)
            progress(0.3 + 0.7 * min(share, 1), Message("Drawing from the posterior"))
            if share >= 1:
                break
        return kept, np.exp(kept_weights - total), np.concatenate(history)


def _scalars(quantities: dict[str, Floats]) -> list[Floats]:
    return [values.astype(float) for values in quantities.values() if values.ndim == 1]


def sample_weighted(
    target: Target, adapted: Sequence[int], *, keep: int, seed: int, progress: Progress
) -> Sampled | None:
    """Return `keep` equally weighted draws, or None if they would be slow to get or fail their checks.

    The proposal adapts to the scores at the positions `adapted`. All others come from the prior.
    """
    sampler = _Sampler(target, adapted, seed)
    if sampler.adapt(progress) < WORKABLE_EFFICIENCY:
        return None
    for attempt in range(1, ATTEMPTS + 1):
        scores, weights, log_weights = sampler.collect(keep, SURPLUS * attempt, progress)
        quantities = target.quantities(scores)
        # Weights can hide what the proposal missed, so every quantity is held to the standard of the catch limit.
        ess = min(kept_ess(values, weights) for values in _scalars(quantities))
        diagnostics = Diagnostics(sampler="weighted", min_ess=ess, limit_ess=ess, pareto_k=pareto_k(log_weights))
        if diagnostics.reliable:
            return scores, quantities, diagnostics
        if not adapted:
            break
        # Large weights mark what the proposal covers too thinly: give those draws more say, and start again.
        sampler.refit(scores, 0.5 * np.log(weights + np.median(weights)))
    return None
