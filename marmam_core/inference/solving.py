"""Solving for one unknown inside a compiled model."""

from collections.abc import Callable
from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import lax

from marmam_core.arrays import AnyArray

# A smaller step than this, in rounding errors of the unknown, is lost in those of the function.
RESOLUTION = 8


class _Search(NamedTuple):
    low: AnyArray
    high: AnyArray
    trial: AnyArray
    longest_step: AnyArray
    is_done: AnyArray
    count: AnyArray


def solve_rising(
    miss: Callable[[AnyArray], AnyArray], low: AnyArray, start: AnyArray, high: AnyArray, tolerance: float, steps: int
) -> AnyArray:
    """Find where a rising function crosses zero, by Newton's method.

    The bracket is halved whenever a step strays or stalls. There may be no crossing, so the caller must look at the
    miss of the result.

    Args:
        miss: The function, of one scalar.
        low: The lower end of the bracket.
        start: The first trial.
        high: The upper end of the bracket.
        tolerance: The search ends once the miss is smaller than this.
        steps: The most steps to take.
    """

    def search(function: Callable[[AnyArray], AnyArray], first: AnyArray) -> AnyArray:
        def improve(now: _Search) -> _Search:
            value, slope = jax.jvp(function, (now.trial,), (jnp.ones_like(now.trial),))
            is_above = value > 0  # an overflow counts as below
            below, above = jnp.where(is_above, now.low, now.trial), jnp.where(is_above, now.trial, now.high)
            newton = now.trial - value / slope
            least = RESOLUTION * jnp.finfo(first.dtype).eps * jnp.maximum(jnp.abs(now.trial), 1)
            step = jnp.abs(newton - now.trial)
            is_sound = (below <= newton) & (newton <= above) & (step < now.longest_step) & jnp.isfinite(slope)
            is_close = jnp.abs(value) < tolerance
            return _Search(
                below,
                above,
                jnp.where(is_sound, newton, jnp.where(is_close, now.trial, (below + above) / 2)),
                jnp.where(is_sound, step, jnp.inf),
                is_close | (is_sound & (step < least)) | (above - below < least),
                now.count + 1,
            )

        begun = _Search(low, high, first, jnp.full_like(first, jnp.inf), jnp.array(False), jnp.array(0))
        return lax.while_loop(lambda now: ~now.is_done & (now.count < steps), improve, begun).trial

    low, start, high = lax.stop_gradient((low, start, high))
    return lax.custom_root(miss, start, search, lambda linear, value: value / linear(jnp.ones_like(value)))
