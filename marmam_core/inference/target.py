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
    """

    def __init__(self, model: Model, data: Any, layout: Sequence[tuple[str, tuple[int, ...]]]) -> None:
        self.model = model
        self.data = data
        self.layout: Layout = tuple(layout)
        self.dimension = sum(math.prod(shape) for _, shape in layout)
        self._device_data = jax.device_put(data)
        self._compiled: set[Any] = set()

    def log_likelihood(self, scores: Floats) -> Floats:
        """[draw]; minus infinity where the model gives no number."""
        values = self.in_batches(_compiled(self.model, self.layout), scores, part=0).astype(float)
        return np.where(np.isfinite(values), values, -np.inf)

    def quantities(self, scores: Floats) -> dict[str, Floats]:
        """The model's deterministic sites, each [draw, ...]."""
        return dict(self.in_batches(_compiled(self.model, self.layout), scores, part=1))

    def sites(self, scores: Any) -> dict[str, Any]:
        """Rows of scores, split into the model's sites."""
        return _split(scores, self.layout)

    def in_batches(self, function: Any, *by_draw: Floats, shared: Sequence[Any] = (), part: int | None = None) -> Any:
        """`function(*by_draw, *shared, data)`, or one part of its result, in batches of the one compiled size."""
        count = len(by_draw[0])
        arrays = [np.asarray(each, dtype=np.float32) for each in by_draw]
        if count % BATCH:
            arrays = [
                np.concatenate([each, np.zeros_like(each, shape=(-count % BATCH, *each.shape[1:]))]) for each in arrays
            ]

        def run(start: int) -> Any:
            result = function(*(each[start : start + BATCH] for each in arrays), *shared, self._device_data)
            return jax.block_until_ready(result if part is None else result[part])

        starts = range(0, count, BATCH)
        results = [] if function in self._compiled else [run(0)]  # compile once, not in every thread
        self._compiled.add(function)
        with ThreadPoolExecutor(THREADS) as threads:
            results += threads.map(run, starts[len(results) :])
        return jax.tree.map(lambda *batches: np.concatenate(batches)[:count], *results)


def _split(scores: Any, layout: Layout) -> dict[str, Any]:
    sites, start = {}, 0
    for name, shape in layout:
        stop = start + math.prod(shape)
        sites[name] = scores[..., start:stop].reshape(scores.shape[:-1] + shape)
        start = stop
    return sites


def evaluate(model: Model, layout: Layout, scores: Any, data: Any) -> tuple[Any, dict[str, Any]]:
    """One draw's log likelihood and deterministic sites."""
    trace = handlers.trace(handlers.substitute(model, _split(scores, layout))).get_trace(data)
    observed = [site for site in trace.values() if site["type"] == "sample" and site["is_observed"]]
    log_likelihood = sum(jnp.sum(site["fn"].log_prob(site["value"])) for site in observed)
    return log_likelihood, {name: site["value"] for name, site in trace.items() if site["type"] == "deterministic"}


@cache
def _compiled(model: Model, layout: Layout) -> Any:
    def each(scores: Any, data: Any) -> Any:
        return jax.lax.map(partial(evaluate, model, layout, data=data), scores, batch_size=SIDE_BY_SIDE)

    return jax.jit(each)
