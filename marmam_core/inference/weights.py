"""Arithmetic on importance weights."""

import numpy as np
from numpy.typing import NDArray

from marmam_core.arrays import Floats


def normalised(log_weights: Floats) -> Floats:
    """Return the weights themselves, scaled to add up to 1."""
    weights = np.exp(log_weights - log_weights.max())
    return weights / weights.sum()


def log_total(log_weights: Floats) -> float:
    """Return the log of the sum of the weights, or minus infinity if all are zero."""
    peak = float(log_weights.max())
    return peak + float(np.log(np.exp(log_weights - peak).sum())) if np.isfinite(peak) else -np.inf


def effective_size(log_weights: Floats) -> float:
    """Return Kish's effective sample size, (sum w)^2 / sum w^2."""
    return float(1 / np.sum(normalised(log_weights) ** 2)) if np.isfinite(log_weights.max()) else 0.0


def highest_power(log_weights: Floats | float, log_likelihood: Floats, wanted: float, lowest: float = 1e-12) -> float:
    """Return the highest power on the likelihood, up to 1, that leaves the weights worth `wanted` draws."""
    if effective_size(log_weights + log_likelihood) >= wanted:
        return 1.0
    low, high = lowest, 1.0
    for _ in range(14):
        middle = np.sqrt(low * high)
        low, high = (middle, high) if effective_size(log_weights + middle * log_likelihood) >= wanted else (low, middle)
    return float(low)


def capped(log_weights: Floats, count: int) -> Floats:
    """Return the log weights, with the `count` largest lowered to the next."""
    finite = np.sort(log_weights[np.isfinite(log_weights)])
    return np.minimum(log_weights, finite[-count - 1]) if len(finite) > count else log_weights


def resample(rng: np.random.Generator, log_weights: Floats, count: int) -> NDArray[np.intp]:
    """Draw `count` indices by systematic resampling, each in proportion to its weight."""
    positions = (rng.random() + np.arange(count)) / max(count, 1)
    cumulative = np.cumsum(normalised(log_weights))
    return np.searchsorted(cumulative, positions * cumulative[-1], side="right")


def relative_squares(values: Floats, counts: Floats | None = None) -> Floats:
    """Return (value - mean)^2 / variance for each value, weighted by `counts`. A constant gives all ones."""
    if values.min() == values.max():
        return np.ones_like(values)
    squares = (values - np.average(values, weights=counts)) ** 2
    return squares / np.average(squares, weights=counts)


def kept_ess(values: Floats, weights: Floats) -> float:
    """Return the effective sample size for one quantity's mean, with the errors of weighting and of resampling.

    `values` are the kept draws, and `weights` the normalised weights with which they were proposed.
    """
    return float(1 / (max(np.mean(weights * relative_squares(values)), np.mean(weights)) + 1 / len(values)))


def pareto_k(log_weights: Floats) -> float:
    """Estimate the shape of the largest weights' tail. Above 0.7, weighted estimates cannot be trusted.

    This is the generalised Pareto estimator of Zhang and Stephens (2009), as Vehtari et al. (2024) apply it.
    """
    size = int(min(len(log_weights) / 5, 3 * np.sqrt(len(log_weights))))
    largest = np.exp(np.sort(np.partition(log_weights, -size - 1)[-size - 1 :]) - log_weights.max())
    excess = largest[1:] - largest[0]
    quartile = excess[size // 4]
    if quartile <= 1e-100:  # all the weights are equal, or a handful hold everything
        return 0.0 if largest[0] > 0.5 else 10.0
    points = 30 + int(np.sqrt(size))
    rates = 1 / excess[-1] + (1 - np.sqrt(points / (np.arange(points) + 0.5))) / (3 * quartile)
    shapes = np.log1p(-rates[:, None] * excess).mean(axis=1)
    rate = normalised(size * (np.log(-rates / shapes) - shapes - 1)) @ rates
    return float(np.log1p(-rate * excess).mean())
