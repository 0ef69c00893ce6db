"""Tempered adaptive importance sampling.

The proposal is moved from the prior to the posterior in steps, each raising the power on the likelihood
as far as the weights allow. It is then frozen, and only fresh draws from it make up the result.
"""

import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from statistics import harmonic_mean

import numpy as np

from marmam_core.arrays import Floats
from marmam_core.inference.compilation import use_compilation_cache
from marmam_core.inference.coordinates import Coordinates
from marmam_core.inference.posterior import Diagnostics, Progress, Standard, no_progress
from marmam_core.inference.proposal import Mixture, fit_mixture
from marmam_core.inference.target import BATCH, Target
from marmam_core.inference.weights import (
    capped,
    effective_size,
    kept_ess,
    log_total,
    pareto_k,
    relative_squares,
    resample,
)
from marmam_core.messages import InputError, Message

ROUND = 4 * BATCH
MAX_ROUNDS = 40
# A fit that has not succeeded by then returns what it has, which leaves time to start and to finish within a minute.
SECONDS = 45
# Proposals for a first attempt, and for all attempts together.
FIRST_PROPOSALS = 40 * ROUND
MAX_PROPOSALS = 240 * ROUND
ATTEMPTS = 3
# Effective draws per proposal: below the first it pays to try other coordinates, below the second to pool
# rounds, and above the third to stop adapting.
WORKABLE_EFFICIENCY, POOR_EFFICIENCY, AMPLE_EFFICIENCY = 0.05, 0.1, 0.45
# Effective draws that a tempering step must leave for fitting the next proposal.
STEP_ESS = 400
# A step that multiplies the power by less than this has stalled.
MIN_STEP = 1.2
# Stalled steps before the last plan is given up. Earlier ones get one.
PATIENCE = 5
CAPPED_WEIGHTS = 30
POOLED_ROUNDS = 4
# Effective weighted draws sought for each draw kept, so that few are kept twice.
SURPLUS = 3

# Rows of scores, the model's quantities for them, and diagnostics.
Sampled = tuple[Floats, dict[str, Floats], Diagnostics]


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
    def __init__(self, target: Target, adapted: Coordinates, seed: int, deadline: float) -> None:
        self.target = target
        self.deadline = deadline
        self.adapted = adapted
        self.rng = np.random.default_rng(seed)
        self.prior_rounds = _prior_rounds(self.rng.spawn(1)[0], target.dimension)
        self.fitted: Mixture | None = None
        self.proposal: Mixture | None = None

    @property
    def is_late(self) -> bool:
        return time.monotonic() > self.deadline

    def draw(self) -> _Round:
        scores = next(self.prior_rounds)
        ratio: Floats = np.zeros(ROUND)
        if self.proposal is not None:
            points = self.proposal.sample(self.rng, ROUND)
            arrived = self.adapted.place(self.target, scores, points)
            places, log_prior = self.adapted.read(self.target, scores)
            ratio = self.proposal.log_prior_ratio(places, log_prior)
            # Only rounding stops the solver where the anchor is flat, and a draw there would weigh as one from the prior.
            arrived &= np.isfinite(log_prior[: len(points)])
            ratio[: len(points)][~arrived] = -np.inf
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
        points = self.adapted.read(self.target, scores[chosen])[0]
        self.fitted = fit_mixture(self.rng, points, weights * distance, components, self.fitted)
        self.proposal = self.fitted.with_wide_twins()

    def adapt(self, progress: Progress, patience: int) -> float:
        """Temper until the full likelihood is reached, or `patience` rounds have stalled. Returns the efficiency."""
        power, stalls, settled, previous, efficiency = 0.0, 0, 0, 0.0, 0.0
        pooled: list[_Round] = []
        for done in range(MAX_ROUNDS):
            progress(0.3 * done / (done + 3), Message("Finding the plausible values"))
            drawn = self.draw()
            if not np.isfinite(drawn.log_weights().max()):
                raise InputError("No values allowed by the priors can produce these data. Widen the priors.")
            previous, efficiency = efficiency, effective_size(drawn.log_weights()) / ROUND
            raised = _highest_power(drawn, max(power, 1e-12))
            stalls += raised < min(MIN_STEP * power, 1)
            power = raised
            settled += power == 1
            if not self.adapted or stalls == patience or (settled >= 2 and efficiency > AMPLE_EFFICIENCY):
                break
            # Rounds at the full likelihood have the same target, so a poor one is pooled with those before it.
            pooled = [*pooled[1 - POOLED_ROUNDS :], drawn] if settled > 1 and efficiency < POOR_EFFICIENCY else [drawn]
            self.refit(
                np.concatenate([each.scores for each in pooled]),
                np.concatenate([each.log_weights(power) for each in pooled]),
            )
            levelled = efficiency < 1.15 * previous and (efficiency > WORKABLE_EFFICIENCY or patience == 1)
            if (settled >= 3 and levelled) or settled == 6 or self.is_late:
                break
        # One heavy draw can spoil a round, so it is judged together with a better one before it.
        return max(efficiency, harmonic_mean([efficiency, previous])) if settled > 1 else efficiency

    def collect(self, keep: int, surplus: int, proposals: int, progress: Progress) -> tuple[Floats, Floats, Floats]:
        """Draw until the weights suffice, holding only `keep` draws, resampled as they arrive.

        Returns the kept scores, their normalised weights, and every log weight.
        """
        kept, kept_weights = np.zeros((keep, self.target.dimension), np.float32), np.zeros(keep)
        history, total, total_squares = [], -np.inf, -np.inf
        for done in range(1, proposals // ROUND + 1):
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
            share = max(np.exp(2 * total - total_squares) / (surplus * keep), done * ROUND / proposals)
            progress(0.3 + 0.7 * min(share, 1), Message("Drawing from the posterior"))
            if share >= 1 or (self.is_late and np.isfinite(total)):
                break
        return kept, np.exp(kept_weights - total), np.concatenate(history)


def _highest_power(drawn: _Round, lowest: float) -> float:
    if effective_size(drawn.log_weights()) >= STEP_ESS:
        return 1.0
    low, high = lowest, 1.0
    for _ in range(14):
        middle = np.sqrt(low * high)
        low, high = (middle, high) if effective_size(drawn.log_weights(middle)) >= STEP_ESS else (low, middle)
    return float(low)


def _scalars(quantities: dict[str, Floats]) -> list[Floats]:
    return [values.astype(float) for values in quantities.values() if values.ndim == 1]


def sample_weighted(
    target: Target, plans: Sequence[Coordinates], *, keep: int, seed: int, progress: Progress = no_progress
) -> Sampled:
    """`keep` equally weighted draws. If no plan is reliable, the one with most effective draws is returned, and says so.

    `plans` are coordinates to adapt in, cheapest first. The next is tried when one is inefficient or fails.
    """
    use_compilation_cache()
    standard, deadline = Standard(), time.monotonic() + SECONDS
    results, passed_over = list[Sampled](), list[tuple[float, _Sampler]]()
    for plan in plans:
        if time.monotonic() > deadline and (results or passed_over):
            break
        sampler = _Sampler(target, plan, seed, deadline)
        efficiency = sampler.adapt(progress, patience=PATIENCE if plan is plans[-1] else 1)
        if efficiency < WORKABLE_EFFICIENCY:
            passed_over.append((efficiency, sampler))
            continue
        results.append(_finish(sampler, efficiency, keep, standard, progress))
        if results[-1][2].reliable:
            return results[-1]
    if passed_over:
        efficiency, sampler = max(passed_over, key=lambda tried: tried[0])
        results.append(_finish(sampler, efficiency, keep, standard, progress))
    return max(results, key=lambda result: (result[2].reliable, result[2].min_ess))


def _finish(sampler: _Sampler, efficiency: float, keep: int, standard: Standard, progress: Progress) -> Sampled:
    target, adapted = sampler.target, sampler.adapted
    left = MAX_PROPOSALS
    hopeful = efficiency * left >= 3 * standard.min_ess
    for attempt in range(ATTEMPTS):
        proposals = min(FIRST_PROPOSALS * (attempt + 1), left) if hopeful else 4 * ROUND
        scores, weights, log_weights = sampler.collect(keep, SURPLUS * (attempt + 1), proposals, progress)
        quantities = target.quantities(scores)
        ess = min(kept_ess(values, weights) for values in _scalars(quantities))
        diagnostics = Diagnostics(sampler="weighted", min_ess=ess, pareto_k=pareto_k(log_weights), standard=standard)
        left -= len(log_weights)
        within_reach = ess * left / len(log_weights) >= standard.min_ess / 2
        if diagnostics.reliable or sampler.is_late or not (hopeful and adapted and within_reach):
            break
        # Large weights mark what the proposal covers too thinly: give those draws more say, and start again.
        sampler.refit(scores, 0.5 * np.log(weights + np.median(weights)))
    return scores, quantities, diagnostics
