"""The coordinates in which the weighted sampler adapts its proposal. All others come from the prior."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Self

import jax
import jax.numpy as jnp
import numpy as np

from marmam_core.arrays import Floats
from marmam_core.inference.priors import SCORE_LIMIT
from marmam_core.inference.solving import solve_rising
from marmam_core.inference.target import Layout, Model, Target, evaluate

# From the model's deterministic sites and its data to one number.
Anchor = Callable[[dict[str, Any], Any], Any]

SOLVER_STEPS = 24
# A draw whose anchor cannot be brought this close to the proposed one is discarded.
ANCHOR_TOLERANCE = 0.003


@dataclass(frozen=True, eq=False)
class Coordinates:
    """Orthonormal directions in the space of scores, as [coordinate, score].

    With an `anchor`, a quantity that never falls along the first direction, the proposal gives that
    quantity in place of the first coordinate. Where the data fix the anchor closely, this turns a thin
    curved ridge into a flat slab, which a mixture covers easily.
    """

    directions: Floats
    anchor: Anchor | None = None

    @classmethod
    def of_scores(cls, target: Target, positions: Sequence[int]) -> Self:
        return cls(np.eye(target.dimension, dtype=np.float32)[list(positions)])

    def __len__(self) -> int:
        return len(self.directions)

    def read(self, target: Target, scores: Floats) -> tuple[Floats, Floats]:
        """Each draw's coordinates, and the log density of the prior there (infinite where the anchor is flat)."""
        points = (scores @ self.directions.T).astype(float)
        log_prior = -0.5 * (np.einsum("nd,nd->n", points, points) + len(self) * math.log(2 * math.pi))
        if self.anchor:
            measure = _compiled(target.model, target.layout, self.anchor)[0]
            value, slope = target.in_batches(measure, scores, shared=(self.directions[0],))
            points[:, 0] = np.nan_to_num(value, posinf=0, neginf=0)
            with np.errstate(divide="ignore"):
                log_prior -= np.log(np.maximum(np.nan_to_num(slope), 0))
        return points, log_prior

    def place(self, target: Target, scores: Floats, points: Floats) -> Any:
        """Move the first rows of `scores` to `points`, in place. Returns which of those rows got there."""
        moved, wanted = scores[: len(points)], points.astype(np.float32)
        if self.anchor:
            wanted[:, 0] = 0
        moved += (wanted - moved @ self.directions.T) @ self.directions
        if not self.anchor:
            return np.ones(len(points), bool)
        solve = _compiled(target.model, target.layout, self.anchor)[1]
        distance, miss = target.in_batches(solve, moved, points[:, 0], shared=(self.directions[0],))
        moved += np.nan_to_num(distance)[:, None] * self.directions[0]
        return np.abs(miss) < ANCHOR_TOLERANCE


@cache
def _compiled(model: Model, layout: Layout, anchor: Anchor) -> tuple[Any, Any]:
    def along(scores: Any, direction: Any, data: Any) -> Callable[[Any], Any]:
        return lambda distance: anchor(evaluate(model, layout, scores + distance * direction, data)[1], data)

    def measure(scores: Any, direction: Any, data: Any) -> Any:
        return jax.jvp(along(scores, direction, data), (jnp.float32(0),), (jnp.float32(1),))

    def solve(scores: Any, wanted: Any, direction: Any, data: Any) -> Any:
        value_at, limit = along(scores, direction, data), jnp.float32(SCORE_LIMIT)
        distance = solve_rising(
            lambda trial: value_at(trial) - wanted, -limit, jnp.float32(0), limit, ANCHOR_TOLERANCE / 3, SOLVER_STEPS
        )
        return distance, value_at(distance) - wanted

    return jax.jit(jax.vmap(measure, (0, None, None))), jax.jit(jax.vmap(solve, (0, 0, None, None)))
