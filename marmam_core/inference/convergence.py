"""Judging draws by how well separate chains, or separate runs of particles, agree.

Both are judged on ranks, as Vehtari and others (2021) advise, so that a long tail cannot hide a disagreement.
"""

from collections.abc import Mapping

import numpy as np
from arviz_stats.base import array_stats
from scipy import special, stats

from marmam_core.arrays import Floats
from marmam_core.inference.posterior import NMIN_PROBABILITY, Diagnostics

TAILS = (0.05, 0.95)
# The quantity whose low percentile sets a catch limit, under the name that every model gives it.
LIMITING = "final_abundance"


def judge_chains(quantities: Mapping[str, Floats], divergent_share: float) -> Diagnostics:
    """Return the diagnostics of Markov chains. Each quantity is [chain, draw]."""
    varying = [values for values in quantities.values() if np.ptp(values) > 0]
    with np.errstate(all="ignore"):  # a stuck chain has no variance
        sizes = [array_stats.ess(values, method="bulk") for values in varying]
        sizes += [array_stats.ess(values, method="tail", prob=TAILS) for values in varying]
        r_hats = [array_stats.rhat(values, method="rank") for values in varying]
    return Diagnostics(
        sampler="nuts",
        min_ess=float(np.nan_to_num(sizes or [0.0]).min()),
        r_hat=float(np.nan_to_num(r_hats or [np.nan], nan=99, posinf=99).max()),
        divergent_share=divergent_share,
    )


def judge_runs(quantities: Mapping[str, Floats]) -> Diagnostics:
    """Return the diagnostics of independent runs. Each quantity is [run, particle]."""
    sizes = [_effective_draws(values, ()) for values in quantities.values()]
    limit_ess = _effective_draws(quantities[LIMITING], (NMIN_PROBABILITY,)) if LIMITING in quantities else None
    return Diagnostics(sampler="smc", min_ess=min(sizes), limit_ess=limit_ess)


def _effective_draws(values: Floats, probabilities: tuple[float, ...]) -> float:
    """Return how many independent draws would be as precise as the runs, in the bulk and at each of some quantiles.

    The variance of the mean of n independent draws is Var(x) / n, and here it is Var(a run's mean) / runs.
    """
    measures = [normal_scores(values), *(values <= np.quantile(values, each) for each in probabilities)]
    shares = [each.mean(axis=1).var(ddof=1) / each.var() for each in measures if each.min() != each.max()]
    return len(values) / float(max([1 / values.shape[1], *shares]))


def normal_scores(values: Floats) -> Floats:
    """Return the standard normal values that have the same ranks."""
    return special.ndtri((stats.rankdata(values).reshape(values.shape) - 0.5) / values.size)
