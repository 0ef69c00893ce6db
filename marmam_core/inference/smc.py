"""Tempered sequential Monte Carlo (SMC), for the posteriors that importance sampling cannot cover.

Particles from a widened prior are carried to the posterior in stages. Each stage raises the power on the likelihood,
resamples, and moves the particles until they have partly forgotten where they were. They form separate runs, which
share their tuning and never a particle, so the spread between the runs measures the Monte Carlo error.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from marmam_core.arrays import Floats
from marmam_core.inference import hamiltonian
from marmam_core.inference.convergence import judge_runs, normal_scores
from marmam_core.inference.hamiltonian import Approximation, Particles, Stage, particles_at
from marmam_core.inference.posterior import MIN_LIMIT_ESS, Progress, Sampled
from marmam_core.inference.ridge import Ridge, slide
from marmam_core.inference.target import Target
from marmam_core.inference.weights import highest_power, resample
from marmam_core.messages import InputError, Message

RUNS = 25
# The first particles spread this many times wider than the priors, since surprising data may favour a far tail.
WIDTH = 1.7
# Each stage leaves the particles this share of their worth.
STAGE_WORTH = 0.5
MAX_STAGES = 30
# Moves end once no score is correlated more than this with its value before them.
FORGOTTEN = 0.6
# Further rounds of moves at the posterior, which part the copies that resampling made.
LAST_MIXES = 2
ACCEPTANCE = 0.7
FIRST_STEP, LARGEST_STEP = 0.7, 1.5
SLIDES = 3
# Work is counted in gradients for each particle, and never by the clock, so that a seed always gives the same fit.
STAGE_WORK = 48
# No more runs are begun once the work, times the number of scores, has passed this.
BUDGET = 100_000
# Nor are they if the whole budget would bring less than this share of the effective draws that are needed.
HOPELESS = 0.5
# Batches of prior draws in which to find enough that are possible.
MAX_BATCHES = 50


def sample_smc(
    target: Target, adapted: Sequence[int], ridge: Ridge | None, *, keep: int, seed: int, progress: Progress
) -> Sampled:
    """Return `keep` equally weighted draws. Runs are added until the draws are reliable, or the budget is spent."""
    rng, size, work = np.random.default_rng(seed), math.ceil(keep / RUNS), 0
    widths = np.ones(target.dimension, np.float32)
    widths[list(adapted)] = WIDTH

    def count(gradients: int) -> None:
        nonlocal work
        work += gradients
        progress(
            1 - 0.7 * 0.5 ** (work / (3 * STAGE_WORK)), Message("These data need the slower, more general sampler")
        )

    runs = np.zeros((0, size, target.dimension), np.float32)
    while True:
        count(0)
        runs = np.concatenate([runs, _Population(target, ridge, widths, size, rng, count).temper()])
        scores = runs[:, rng.permutation(size)[: math.ceil(keep / len(runs))]].reshape(-1, target.dimension)
        quantities = target.quantities(scores)
        diagnostics = judge_runs(
            {name: each.reshape(len(runs), -1) for name, each in quantities.items() if each.ndim == 1}
        )
        reached = min(
            diagnostics.min_ess / diagnostics.standard.min_ess, (diagnostics.limit_ess or np.inf) / MIN_LIMIT_ESS
        )
        spent = work * target.dimension / BUDGET
        if diagnostics.reliable or spent > 1 or reached / spent < HOPELESS:
            order = rng.permutation(len(scores))[:keep]
            return scores[order], {name: each[order] for name, each in quantities.items()}, diagnostics


class _Population:
    """`RUNS` runs of `size` particles. `count` is told of all work as it is done."""

    def __init__(
        self,
        target: Target,
        ridge: Ridge | None,
        widths: Floats,
        size: int,
        rng: np.random.Generator,
        count: Callable[[int], None],
    ) -> None:
        self.target, self.ridge, self.rng, self.count = target, ridge, rng, count
        self.stage, self.step = Stage(widths**-2, 0.0), FIRST_STEP
        self.particles = particles_at(target, _possible_draws(target, widths, size, rng))

    def temper(self) -> Floats:
        """Return the particles' scores once they have reached the posterior, as [run, particle, score]."""
        posterior = Stage(np.ones_like(self.stage.precision), 1.0)
        for stages_left in reversed(range(MAX_STAGES)):
            self.advance(posterior, STAGE_WORTH if stages_left else 0)
            self.mix()
            if self.stage is posterior:
                break
        for _ in range(LAST_MIXES):
            self.mix()
        return self.particles.scores

    def advance(self, goal: Stage, worth: float) -> None:
        """Go as far towards `goal` as leaves the particles this share of their worth, and resample each run."""
        change = Stage(goal.precision - self.stage.precision, goal.power - self.stage.power)
        log_weights = change.log_density(self.particles).astype(float)
        share = highest_power(0.0, log_weights.ravel(), worth * np.isfinite(log_weights).sum())
        part_way = Stage(self.stage.precision + share * change.precision, self.stage.power + share * change.power)
        self.stage = goal if share == 1 else part_way
        chosen = np.array([resample(self.rng, share * run, len(run)) for run in log_weights])
        self.particles = Particles(*(each[np.arange(RUNS)[:, None], chosen] for each in self.particles))

    def mix(self) -> None:
        """Move the particles until they have forgotten where they were, or a stage's work is spent."""
        before, work = self._places(), 0
        if self.ridge:
            scores = self.particles.scores
            for _ in range(SLIDES):
                scores = slide(self.target, self.ridge, scores, self.stage, self.rng)
            self.particles = particles_at(self.target, scores)
        normal = Approximation.of(self.particles, self.stage)
        while work < STAGE_WORK:
            self.particles, accepted, steps = hamiltonian.move(
                self.target, self.particles, self.stage, normal, self.step, self.rng
            )
            self.step = min(self.step * math.exp(1.5 * (accepted - ACCEPTANCE)), LARGEST_STEP)
            work += steps
            self.count(steps)
            if np.mean(before * self._places(), axis=0).max() < FORGOTTEN:
                break

    def _places(self) -> Floats:
        """Return each particle's scores and log likelihood, standardised, as [particle, quantity]."""
        scores = self.particles.scores.reshape(-1, self.target.dimension)
        places = np.column_stack([scores, normal_scores(self.particles.log_likelihood.ravel()).astype(np.float32)])
        return (places - places.mean(axis=0)) / np.maximum(places.std(axis=0), 1e-9)


def _possible_draws(target: Target, widths: Floats, size: int, rng: np.random.Generator) -> Floats:
    """Return draws that the data do not rule out, as [run, particle, score]. If they are rare, each run repeats its own."""
    found = np.zeros((0, target.dimension), np.float32)
    for _ in range(MAX_BATCHES):
        scores = widths * rng.standard_normal((RUNS * size, target.dimension), np.float32)
        found = np.concatenate([found, scores[np.isfinite(target.log_likelihood(scores))]])
        if len(found) >= RUNS * size:
            break
    if len(found) < RUNS:
        raise InputError("No values allowed by the priors can produce these data. Widen the priors.")
    return np.stack([np.resize(found[run::RUNS], (size, target.dimension)) for run in range(RUNS)])
