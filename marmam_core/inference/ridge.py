"""A Metropolis move along a thin, curved ridge, where moves that follow the gradient can only creep.

The data fix one quantity, the ridge's height, which rises steeply along one direction among the scores. The move
shakes all other directions, and then solves for the place along that one where the height is nearly as it was.
"""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np

from marmam_core.arrays import AnyArray, Floats
from marmam_core.inference.hamiltonian import Stage
from marmam_core.inference.solving import solve_rising
from marmam_core.inference.target import SIDE_BY_SIDE, Layout, Model, Target, evaluate

# From the model's deterministic sites and its data to the logarithm of a quantity.
Height = Callable[[dict[str, Any], Any], Any]

# Each particle draws the size of its shake, from this up to 1, which draws afresh from the prior.
SMALLEST_SHAKE = 0.2
HEIGHT_STEP = 0.2
# The place is sought this far to either side, in standard deviations of the prior.
REACH = 1.5
SOLVER_STEPS, TOLERANCE = 14, 0.003


class Ridge(NamedTuple):
    """A quantity that the data fix, and the direction among the scores in which it rises.

    `height` must never fall along `direction`, a unit vector among scores that have equally wide priors.
    """

    direction: Floats
    height: Height


def slide(target: Target, ridge: Ridge, scores: Floats, stage: Stage, rng: np.random.Generator) -> Floats:
    """Return the scores, [run, particle, score], after one move each that leaves the stage's distribution as it is."""
    transition, streams = _compiled(target.model, target.layout, ridge.height), rng.spawn(len(scores))

    def one(run: int) -> Any:
        noise = streams[run].standard_normal(scores[run].shape, np.float32)
        chances = streams[run].random((len(noise), 2), np.float32)
        return transition((scores[run], noise, chances), ridge.direction, stage, target.device_data)

    return np.stack(target.in_threads(one, range(len(scores))))


@cache
def _compiled(model: Model, layout: Layout, height: Height) -> Any:
    def each(particles: Any, *shared: Any) -> Any:
        transition = partial(_transition, partial(evaluate, model, layout), height, *shared)
        return jax.lax.map(lambda own: transition(*own), particles, batch_size=SIDE_BY_SIDE)

    return jax.jit(each)


def _transition(
    run_model: Any,
    height: Height,
    direction: AnyArray,
    stage: Stage,
    data: Any,
    scores: AnyArray,
    noise: AnyArray,
    chances: AnyArray,
) -> AnyArray:
    def measure(across: AnyArray, along: AnyArray) -> tuple[AnyArray, AnyArray]:
        log_likelihood, sites = run_model(across + along * direction, data)
        return height(sites, data), log_likelihood

    def weigh(across: AnyArray, along: AnyArray) -> tuple[AnyArray, AnyArray]:
        """Return the height, and the log density in terms of it, less the prior across, which a shake preserves."""
        level, slope, log_likelihood = jax.jvp(
            partial(measure, across), (along,), (jnp.ones_like(along),), has_aux=True
        )
        density = stage.power * log_likelihood - 0.5 * along**2 * (stage.precision @ direction**2) - jnp.log(slope)
        return level, jnp.where(slope > 0, density, jnp.nan)

    along, size = scores @ direction, SMALLEST_SHAKE ** chances[0]
    level, before = weigh(scores - along * direction, along)
    wanted = level + size * HEIGHT_STEP * (noise @ direction)
    shaken = jnp.sqrt(1 - size**2) * scores + size * noise * stage.precision**-0.5
    across = shaken - (shaken @ direction) * direction
    found = solve_rising(
        lambda trial: measure(across, trial)[0] - wanted, along - REACH, along, along + REACH, TOLERANCE, SOLVER_STEPS
    )
    reached, after = weigh(across, found)
    is_accepted = (jnp.abs(reached - wanted) < TOLERANCE) & (jnp.log(chances[1]) < after - before)
    return jnp.where(is_accepted, across + found * direction, scores)
