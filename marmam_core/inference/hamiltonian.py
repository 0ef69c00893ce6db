"""Hamiltonian Monte Carlo moves for a population of particles, shaped to that population.

The integrator follows a normal approximation of the target exactly, and feels only the difference between the two
(split HMC: Shahbaba and others 2014). The many yearly shocks that no survey informs then cost no accuracy.
"""

import math
from functools import cache, partial
from typing import Any, NamedTuple, Self

import jax
import jax.numpy as jnp
import numpy as np
from jax import lax

from marmam_core.arrays import AnyArray, Floats
from marmam_core.inference.target import Layout, Model, Target, evaluate

# In the approximation's own time, in which a whole orbit takes 2 pi.
PATH_LENGTH = 2.5
MAX_STEPS = 16
# Each particle draws its own step size, down to this share of the largest, so that fewer stick in narrow places.
SMALLEST_STEP = 0.15
# Gradients beyond this quantile are shortened. Those beside the cliff where a stock collapses would dwarf the rest.
STEEP = 0.95


class Particles(NamedTuple):
    """The particles' scores, with the log likelihood and its gradient there. Each field is [run, particle, ...]."""

    scores: AnyArray
    log_likelihood: AnyArray
    gradient: AnyArray  # of the log likelihood


class Stage(NamedTuple):
    """A distribution on the way to the posterior: Normal(scores | 0, 1 / precision) x likelihood^power."""

    precision: AnyArray  # [score]
    power: float

    def log_density(self, at: Particles) -> AnyArray:
        """Return the stage's log density at each particle, up to a constant."""
        return self.power * at.log_likelihood - 0.5 * at.scores**2 @ self.precision

    def gradient(self, at: Particles) -> AnyArray:
        """Return the gradient of the stage's log density at each particle, as [..., score]."""
        return self.power * at.gradient - self.precision * at.scores


class Approximation(NamedTuple):
    """A normal distribution: scores = mean + scale @ standard normal."""

    mean: AnyArray
    scale: AnyArray
    inverse_scale: AnyArray

    @classmethod
    def of(cls, particles: Particles, stage: Stage) -> Self:
        """Return the normal that matches both the spread of the particles and that of their gradients.

        Its covariance is the geometric mean of the first and the inverse of the second (Seyboldt and others, nutpie).
        That is exact for a normal target, and narrows across a curved ridge, which the spread alone does not.
        """
        scores = particles.scores.reshape(-1, particles.scores.shape[-1]).astype(float)
        gradients = stage.gradient(particles).reshape(scores.shape).astype(float)
        lengths = np.linalg.norm(gradients, axis=1, keepdims=True)
        gradients *= np.minimum(1, np.quantile(lengths, STEEP) / lengths)
        spread, steepness = (np.atleast_2d(np.cov(each.T)) for each in (scores, gradients))
        root = _matrix_power(steepness, 0.5)
        scale = _matrix_power(steepness, -0.5) @ _matrix_power(root @ spread @ root, 0.25)
        return cls(*(each.astype(np.float32) for each in (scores.mean(axis=0), scale, np.linalg.inv(scale))))


def _matrix_power(symmetric: Floats, exponent: float) -> Floats:
    values, vectors = np.linalg.eigh(symmetric)
    return (vectors * np.maximum(values, 1e-12 * values[-1]) ** exponent) @ vectors.T


def particles_at(target: Target, scores: Floats) -> Particles:
    """Return particles at `scores`, which are [run, particle, score]."""
    unknown = Particles(scores, np.full(scores.shape[:2], -np.inf, np.float32), np.zeros_like(scores))
    identity = np.eye(target.dimension, dtype=np.float32)
    stage, normal = Stage(np.ones_like(identity[0]), 1.0), Approximation(0 * identity[0], identity, identity)
    # One step of no length evaluates them, and spares compiling the model's gradient twice.
    return _each_run(target, unknown, range(len(scores)), 0.0, 1, stage, normal)[0]


def move(
    target: Target, particles: Particles, stage: Stage, normal: Approximation, step: float, rng: np.random.Generator
) -> tuple[Particles, float, int]:
    """Move every particle once, leaving the stage's distribution as it is.

    Returns the particles, the share of the moves that were accepted, and the gradients that each particle took.
    """
    steps = min(math.ceil(PATH_LENGTH / step), MAX_STEPS)
    seeds = rng.integers(2**31, size=len(particles.scores))
    moved, is_accepted = _each_run(target, particles, seeds, step, steps, stage, normal)
    return moved, float(is_accepted.mean()), steps


def _each_run(target: Target, particles: Particles, seeds: Any, *settings: Any) -> tuple[Particles, AnyArray]:
    transition = _compiled(target.model, target.layout)

    def one(run: int) -> Any:
        own = Particles(*(each[run] for each in particles))
        rng = np.random.default_rng(seeds[run])
        momentum = rng.standard_normal(own.scores.shape, np.float32)
        chances = rng.random((2, len(own.scores)), np.float32)
        return transition(own, momentum, chances, *settings, target.device_data)

    return jax.tree.map(lambda *runs: np.stack(runs), *target.in_threads(one, range(len(seeds))))


@cache
def _compiled(model: Model, layout: Layout) -> Any:
    return jax.jit(partial(_transition, model, layout))


def _transition(
    model: Model,
    layout: Layout,
    start: Particles,
    momentum: AnyArray,
    chances: AnyArray,
    largest_step: AnyArray,
    steps: AnyArray,
    stage: Stage,
    normal: Approximation,
    data: Any,
) -> tuple[Particles, AnyArray]:
    """Follow one run's trajectories, and accept or refuse each. `chances` holds two uniform draws a particle."""
    log_likelihood = jax.vmap(jax.value_and_grad(lambda scores: evaluate(model, layout, scores, data)[0]))
    step = largest_step * SMALLEST_STEP ** chances[0, :, None]

    def force(at: Particles, position: AnyArray) -> AnyArray:
        return stage.gradient(at) @ normal.scale + position

    def energy(at: Particles, speed: AnyArray) -> AnyArray:
        return 0.5 * jnp.sum(speed**2, axis=1) - stage.log_density(at)

    def leapfrog(_: int, state: tuple[Any, ...]) -> tuple[Any, ...]:
        _at, position, speed, pull = state
        speed += step / 2 * pull
        position, speed = (
            jnp.cos(step) * position + jnp.sin(step) * speed,
            jnp.cos(step) * speed - jnp.sin(step) * position,
        )
        scores = normal.mean + position @ normal.scale.T
        at = Particles(scores, *log_likelihood(scores))
        pull = force(at, position)
        return at, position, speed + step / 2 * pull, pull

    position = (start.scores - normal.mean) @ normal.inverse_scale.T
    end, _, speed, _ = lax.fori_loop(0, steps, leapfrog, (start, position, momentum, force(start, position)))
    # False wherever the model gives no number.
    is_accepted = jnp.log(chances[1]) < energy(start, momentum) - energy(end, speed)
    return jax.tree.map(lambda new, old: jnp.where(is_accepted, new.T, old.T).T, end, start), is_accepted
