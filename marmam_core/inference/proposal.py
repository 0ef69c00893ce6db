"""The proposal of the weighted sampler: Student-t components fitted to weighted draws, plus the prior.

    q(z) = s Normal(z | 0, I) + (1 - s) sum_k w_k StudentT(z | mean_k, scale_k)

The prior's share s bounds every weight, and keeps visiting regions that the components have missed.
"""

import math
from dataclasses import dataclass

import numpy as np

from marmam_core.arrays import Floats

PRIOR_SHARE = 0.08
DEGREES_OF_FREEDOM = 9
EM_STEPS = 12
# Each component has a wider twin, which follows a ridge beyond the draws that were seen.
TWIN_SHARE = 0.25
TWIN_WIDTH = 2.5


@dataclass(frozen=True)
class Mixture:
    """The Student-t components of a proposal."""

    shares: Floats  # [component]
    means: Floats  # [component, dimension]
    scales: Floats  # [component, dimension, dimension], lower Cholesky factors

    def with_wide_twins(self) -> "Mixture":
        """Return the mixture with a wider twin beside each component.

        No axis is widened beyond the prior's own width, which is 1.
        """
        axes, widths, _ = np.linalg.svd(self.scales)
        wide = axes * np.clip(1, widths, TWIN_WIDTH * widths)[:, None, :]
        return Mixture(
            np.concatenate([(1 - TWIN_SHARE) * self.shares, TWIN_SHARE * self.shares]),
            np.concatenate([self.means, self.means]),
            np.concatenate([self.scales, np.linalg.cholesky(wide @ wide.mT)]),
        )

    def sample(self, rng: np.random.Generator, count: int) -> Floats:
        """Draw those of `count` proposals that come from the components, not the prior, as [draw, dimension]."""
        counts = rng.multinomial(count, np.append((1 - PRIOR_SHARE) * self.shares, PRIOR_SHARE))[:-1]
        points = rng.standard_normal((counts.sum(), self.means.shape[1]))
        stretch = np.sqrt(DEGREES_OF_FREEDOM / rng.chisquare(DEGREES_OF_FREEDOM, (len(points), 1)))
        for mean, scale, stop, size in zip(self.means, self.scales, np.cumsum(counts), counts, strict=True):
            own = slice(stop - size, stop)
            points[own] = mean + stretch[own] * (points[own] @ scale.T)
        return points

    def log_prior_ratio(self, points: Floats) -> Floats:
        """Return log(prior / proposal) at each of some points, which are [draw, dimension]."""
        dimension, freedom = points.shape[1], DEGREES_OF_FREEDOM
        constant = (
            math.lgamma((freedom + dimension) / 2)
            - math.lgamma(freedom / 2)
            - dimension / 2 * math.log(freedom * math.pi)
        )
        distances = np.log1p(self.squared_distances(points) / freedom)
        terms = self.log_heights()[:, None] - (freedom + dimension) / 2 * distances
        peak = terms.max(axis=0)
        components = constant + peak.astype(float) + np.log(_exp(terms - peak).sum(axis=0))
        log_prior = -0.5 * (np.einsum("nd,nd->n", points, points) + dimension * math.log(2 * math.pi))
        return -np.logaddexp(math.log(PRIOR_SHARE), math.log1p(-PRIOR_SHARE) + components - log_prior)

    def log_heights(self) -> Floats:
        """Return the log of each component's share times its peak density, up to a common constant."""
        log_volumes = np.log(np.diagonal(self.scales, axis1=1, axis2=2)).sum(axis=1)
        return (np.log(self.shares) - log_volumes).astype(np.float32)

    def squared_distances(self, points: Floats) -> Floats:
        """Return the squared Mahalanobis distances as [component, draw], in single precision like the scores."""
        columns = np.ascontiguousarray(points.T, dtype=np.float32)
        distances = np.empty((len(self.shares), len(points)), np.float32)
        means, inverses = self.means.astype(np.float32), np.linalg.inv(self.scales).astype(np.float32)
        for row, mean, inverse in zip(distances, means, inverses, strict=True):
            whitened = inverse @ (columns - mean[:, None])
            np.einsum("dn,dn->n", whitened, whitened, out=row)
        return distances


def _exp(exponents: Floats) -> Floats:
    """Return exp(exponents) with a floor, because arithmetic on subnormal numbers is slow."""
    return np.exp(np.maximum(exponents, -60))


def fit_mixture(
    rng: np.random.Generator, points: Floats, weights: Floats, components: int, start: Mixture | None = None
) -> Mixture:
    """Fit a mixture to weighted points, [draw, dimension], by expectation-maximisation.

    The fit begins from `start` if that has the right number of components.
    """
    weights = weights / weights.sum()
    effective = 1 / np.sum(weights**2)
    dimension = points.shape[1]
    centred = points - weights @ points
    overall = (weights * centred.T) @ centred + 1e-12 * np.eye(dimension)
    mixture = start
    if mixture is None or len(mixture.shares) != components:
        mixture = Mixture(
            np.full(components, 1 / components),
            points[rng.choice(len(points), components, p=weights)],
            np.repeat(np.linalg.cholesky(overall)[None], components, axis=0),
        )
    products = np.einsum("ni,nj->nij", points, points).reshape(len(points), -1)
    for _ in range(EM_STEPS):
        closeness = mixture.log_heights()[:, None] - 0.5 * mixture.squared_distances(points)
        membership = _exp(closeness - closeness.max(axis=0)).astype(float)
        membership *= weights / membership.sum(axis=0)
        mass = membership.sum(axis=1) + 1e-12
        means = membership @ points / mass[:, None]
        spreads = (membership @ products / mass[:, None]).reshape(-1, dimension, dimension)
        spreads -= np.einsum("ki,kj->kij", means, means)
        # One pseudo-draw of the overall spread stops a component from collapsing on a few points.
        support = (effective * mass)[:, None, None]
        scales = np.linalg.cholesky((support * spreads + overall) / (support + 1))
        shares = mass + 0.1 / components
        mixture = Mixture(shares / shares.sum(), means, scales)
    return mixture
