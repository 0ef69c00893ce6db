"""A NumPyro model with its data, evaluated for a whole batch of scores at once."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from numpyro import handlers

from marmam_core.arrays import Floats

Model = Callable[[Any], None]
Layout = tuple[tuple[str, tuple[int, ...]], ...]

BATCH = 4096
# Draws that are run side by side all wait for the slowest one's solver, so there are few of them.
SIDE_BY_SIDE = 32
# XLA runs a loop over years on one core.
THREADS = 2


class Target:
    """The posterior of `model(data)`, whose latent sites must all be standard normal scores.

    A draw is one row of scores. `layout` gives the name and shape of each site in that row, in order.
    `data` is a tree of arrays: the model is compiled again only when their shapes change.
    With `is_double`, the model works in double precision, which takes about twice as long. The samplers do not.
    """

    def __init__(
        self, model: Model, data: Any, layout: Sequence[tuple[str, tuple[int, ...]]], is_double: bool = False
    ) -> None:
        self.model = model
        self.data = data
        self.layout: Layout = tuple(layout)
        self.dimension = sum(math.prod(shape) for _, shape in layout)
        self.is_double = is_double
        with jax.enable_x64(is_double):
            self.device_data = jax.device_put(data)

    def log_likelihood(self, scores: Floats) -> Floats:
        """Return the log likelihood of each row of scores, or minus infinity where the model gives no number."""
        values = self._in_batches(scores, part=0).astype(float)
        return np.where(np.isfinite(values), values, -np.inf)

    def quantities(self, scores: Floats) -> dict[str, Floats]:
        """Return the model's deterministic sites for rows of scores, each as [draw, ...]."""
        return dict(self._in_batches(scores, part=1))

    def sites(self, scores: Any) -> dict[str, Any]:
        """Split rows of scores into the model's latent sites, by name."""
        return _split(scores, self.layout)

    def in_threads(self, function: Callable[[int], Any], parts: range) -> list[Any]:
        """Return what a compiled function gives for each part. JAX compiles it once, however many threads ask."""

        def run(part: int) -> Any:
            with jax.enable_x64(self.is_double):  # the setting belongs to the thread
                return jax.tree.map(np.asarray, function(part))

        with ThreadPoolExecutor(THREADS) as threads:
            return list(threads.map(run, parts))

    def _in_batches(self, scores: Floats, part: int) -> Any:
        """Return one part of what `evaluate` gives, working in batches of the one compiled size."""
        function, count, rows = _compiled(self.model, self.layout), len(scores), np.asarray(scores, dtype=np.float32)
        if count % BATCH:
            rows = np.pad(rows, ((0, -count % BATCH), (0, 0)))

        def run(start: int) -> Any:
            return function(rows[start : start + BATCH], self.device_data)[part]

        results = self.in_threads(run, range(0, count, BATCH))
        return jax.tree.map(lambda *batches: np.concatenate(batches)[:count], *results)


def _split(scores: Any, layout: Layout) -> dict[str, Any]:
    sites, start = {}, 0
    for name, shape in layout:
        stop = start + math.prod(shape)
        sites[name] = scores[..., start:stop].reshape(scores.shape[:-1] + shape)
        start = stop
    return sites


def evaluate(model: Model, layout: Layout, scores: Any, data: Any) -> tuple[Any, dict[str, Any]]:
    """Return one draw's log likelihood and deterministic sites, in the precision of its scores."""
    trace = handlers.trace(handlers.substitute(model, _split(scores, layout))).get_trace(data)
    observed = [site for site in trace.values() if site["type"] == "sample" and site["is_observed"]]
    log_likelihood = sum(jnp.sum(site["fn"].log_prob(site["value"])) for site in observed)
    sites = {name: site["value"] for name, site in trace.items() if site["type"] == "deterministic"}
    found: tuple[Any, dict[str, Any]] = jax.tree.map(lambda each: each.astype(scores.dtype), (log_likelihood, sites))
    return found


@cache
def _compiled(model: Model, layout: Layout) -> Any:
    def each(scores: Any, data: Any) -> Any:
        return jax.lax.map(partial(evaluate, model, layout, data=data), scores, batch_size=SIDE_BY_SIDE)

    return jax.jit(each)
