"""Quantiles of weighted draws, for one set of weights or for many at once."""

import numpy as np

from marmam_core.advice.risk import Indices
from marmam_core.arrays import Floats


def weighted_quantile(values: Floats, weights: Floats | None, probability: float) -> Floats:
    """Return the smallest value at which the draws' cumulative weight reaches `probability`.

    `values` and `weights` are each [draw], or [case, draw] for many cases at once. The result is one number, or
    [case]. Without weights, the draws count alike.
    """
    weights = np.ones(values.shape) if weights is None else weights
    shape = np.broadcast_shapes(values.shape, weights.shape)
    weights = np.atleast_2d(np.broadcast_to(weights, shape))
    cases = np.arange(len(weights))
    if values.ndim == 1:
        order = np.argsort(values)
        return values[order[_reached(weights.take(order, axis=1), probability)]].astype(float).reshape(shape[:-1])
    order = np.argsort(values, axis=1)
    places = _reached(weights.take(order + shape[1] * cases[:, None]), probability)
    return values[cases, order[cases, places]].astype(float)


def _reached(ordered_weights: Floats, probability: float) -> Indices:
    cumulative = np.cumsum(ordered_weights, axis=1)
    return np.asarray(np.argmax(cumulative >= probability * cumulative[:, -1:], axis=1))


def reached_with(values: Floats, probability: float) -> Floats:
    """Return the largest number that at least a share `probability` of the draws (last axis) reach."""
    count = values.shape[-1]
    position = count - max(int(np.ceil(probability * count - 1e-9)), 1)
    return np.asarray(np.partition(values, position)[..., position])


def each_reached_with(values: Floats, probabilities: Floats) -> Floats:
    """Return `reached_with` for each stock, from values as [stock, draw] and a probability for each stock."""
    return np.array([reached_with(own, chance) for own, chance in zip(values, probabilities, strict=True)])
