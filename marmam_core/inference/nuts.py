"""NumPyro's NUTS, run in short stretches so that it can report progress and stop when it has enough."""

import math
import os
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import jax
import numpy as np
from jax import lax
from numpyro.infer import NUTS
from numpyro.infer.util import constrain_fn, potential_energy, unconstrain_fn

from marmam_core.arrays import Floats
from marmam_core.inference.convergence import judge_chains
from marmam_core.inference.posterior import Diagnostics, Progress
from marmam_core.inference.target import Model
from marmam_core.messages import Message

STRETCH = 25


@dataclass(frozen=True)
class NutsSettings:
    """How long and how carefully NUTS runs.

    Counts are for each chain. Sampling goes on by `draws` at a time, until reliable or `max_draws`.
    """

    warmup: int = 1000
    draws: int = 1000
    max_draws: int = 6000
    target_accept: float = 0.9
    max_tree_depth: int = 8
    # True, or groups of sites that each share a dense block of the mass matrix.
    dense_mass: bool | tuple[tuple[str, ...], ...] = False


def sample_nuts(
    model: Model,
    data: Any,
    starts: Sequence[Mapping[str, Any]],
    *,
    settings: NutsSettings,
    keep: int,
    seed: int,
    progress: Progress,
) -> tuple[dict[str, Floats], Diagnostics]:
    """Run NUTS until the draws are reliable, or until more of them would not help or are not allowed.

    Chains run in threads, in double precision.

    Args:
        model: A NumPyro model that takes `data`.
        data: A tree of arrays.
        starts: Each chain's first values, by site.
        settings: The lengths of the chains, and their tuning.
        keep: The most draws to keep, over all chains.
        seed: The seed of all random numbers.
        progress: Called after each stretch.

    Returns:
        The shuffled draws of every latent and deterministic site, and the diagnostics of the scalar sites.
    """
    begin, advance = _compiled(model, settings)

    def in_double(function: Any, *arguments: Any) -> Any:
        with jax.enable_x64():  # the setting belongs to the thread
            return jax.block_until_ready(function(*arguments))

    data = in_double(jax.device_put, data)
    progress(0.0, Message("Preparing the chains"))
    keys = np.random.default_rng(seed).integers(2**31, size=len(starts))
    states = [
        in_double(begin, key, {name: np.asarray(value, dtype=float) for name, value in start.items()}, data)
        for key, start in zip(keys, starts, strict=True)
    ]
    in_double(advance, states[0], data)  # compile once, not in every thread
    stretches: list[Any] = []
    warmup, goal = math.ceil(settings.warmup / STRETCH), settings.draws
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        done = 0
        while True:
            results = list(pool.map(lambda state: in_double(advance, state, data), states))
            states = [state for state, _ in results]
            done += 1
            if done > warmup:
                stretches.append(jax.tree.map(lambda *chains: np.stack(chains), *(drawn for _, drawn in results)))
            step = Message("Drawing from the posterior") if stretches else Message("Warming up the chains")
            progress(min(done / (warmup + goal / STRETCH), 1), step)
            if len(stretches) * STRETCH < goal:
                continue
            sites, diagnostics = _assess(stretches, keep)
            standard = diagnostics.standard
            reachable = diagnostics.min_ess * settings.max_draws / goal >= standard.min_ess / 2
            diverging = (diagnostics.divergent_share or 0) > 2 * standard.max_divergent_share  # no length cures that
            if diagnostics.reliable or goal >= settings.max_draws or diverging or not reachable:
                break
            goal += settings.draws
    pooled = {name: values.reshape(-1, *values.shape[2:]) for name, values in sites.items()}
    order = np.random.default_rng(seed).permutation(len(next(iter(pooled.values()))))
    return {name: values[order] for name, values in pooled.items()}, diagnostics


def _assess(stretches: list[Any], keep: int) -> tuple[dict[str, Floats], Diagnostics]:
    """Return the sites as [chain, draw, ...], thinned to `keep` in all, and the diagnostics of what is left."""
    sites, diverging = jax.tree.map(lambda *parts: np.concatenate(parts, axis=1), *stretches)
    chains, length = diverging.shape
    kept = np.linspace(0, length - 1, min(length, keep // chains)).astype(int)
    sites = {name: values[:, kept] for name, values in sites.items()}
    return sites, judge_chains({name: each for name, each in sites.items() if each.ndim == 2}, float(diverging.mean()))


@cache
def _compiled(model: Model, settings: NutsSettings) -> tuple[Any, Any]:
    def start_kernel(key: Any, position: Any, data: Any) -> tuple[NUTS, Any]:
        kernel = NUTS(
            potential_fn=partial(potential_energy, model, (data,), {}),
            target_accept_prob=settings.target_accept,
            max_tree_depth=settings.max_tree_depth,
            dense_mass=settings.dense_mass if isinstance(settings.dense_mass, bool) else list(settings.dense_mass),
        )
        return kernel, kernel.init(key, settings.warmup, position)

    def begin(seed: Any, start: Any, data: Any) -> Any:
        state = start_kernel(jax.random.PRNGKey(seed), unconstrain_fn(model, (data,), {}, start), data)[1]
        # Weakly typed scalars would change type after one stretch, and so compile a second time.
        return jax.tree.map(lambda leaf: jax.numpy.array(leaf, dtype=jax.numpy.result_type(leaf)), state)

    def advance(state: Any, data: Any) -> Any:
        kernel = start_kernel(state.rng_key, state.z, data)[0]

        def step(current: Any, _: None) -> tuple[Any, Any]:
            current = kernel.sample(current, (), {})
            sites = constrain_fn(model, (data,), {}, current.z, return_deterministic=True)
            return current, (sites, current.diverging)

        return lax.scan(step, state, length=STRETCH)

    return jax.jit(begin), jax.jit(advance)
