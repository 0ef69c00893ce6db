"""Fitting a surplus-production stock, and reducing the draws to what is worth keeping."""

import jax.numpy as jnp
import numpy as np

from marmam_core.advice.reference import ReferenceLevels
from marmam_core.arrays import AnyArray, Floats
from marmam_core.inference.posterior import QUANTILES, Posterior, Progress, Sampled, no_progress
from marmam_core.inference.ridge import Ridge
from marmam_core.inference.sampling import sample
from marmam_core.inference.target import BATCH, Target
from marmam_core.inference.weights import normalised
from marmam_core.messages import InputError
from marmam_core.production.conflicts import conflicts
from marmam_core.production.dynamics import Growth, max_net_productivity_level
from marmam_core.production.model import SOUGHT_MISS, ModelData, model, model_data
from marmam_core.production.stock import DRAWS, HISTORIES, ProductionStock

SIZES = ("carrying_capacity", "initial_abundance", "recent_abundance")
# With a larger share of its draws at the end of what single precision can solve, a fit is made again in double.
# Below it, the histories that were lost held under 0.3% of the posterior in every stock that we measured.
MOST_UNSOLVED = 0.05


def fit_production(stock: ProductionStock, seed: int, progress: Progress) -> Posterior:
    """Sample a stock's posterior, which keeps the whole histories of its first draws only."""
    return fit_with_histories(stock, seed, progress)[0]


def fit_with_histories(stock: ProductionStock, seed: int, progress: Progress) -> tuple[Posterior, Floats]:
    """Return the posterior, which keeps only some draws' histories, and those of all draws as [draw, year]."""
    target = target_of(stock)
    scores, sites, diagnostics = sample_scores(stock, target, seed, progress)
    if _share_unsolved(stock, sites) > MOST_UNSOLVED:
        target = target_of(stock, is_double=True)
        scores, sites, diagnostics = sample_scores(stock, target, seed, progress)
    draws = {name: sites[name].astype(np.float32) for name in stock.posterior_layout().draws}
    abundance = sites["abundance"][:, : stock.modelled_years].astype(np.float32)
    extras = {
        "abundance": abundance[:HISTORIES].copy(),
        "abundance_quantiles": np.quantile(abundance, list(QUANTILES.values()), axis=0),
    }
    if stock.has_stated_start:
        extras["chances_from_unknown_start"] = _chances_from_unknown_start(stock, target, scores[:BATCH])
    return Posterior(draws, diagnostics, seed, stock.fingerprint(), extras), abundance


def sample_scores(stock: ProductionStock, target: Target, seed: int, progress: Progress = no_progress) -> Sampled:
    """Run the sampler, and return the draws' normal scores, the model's quantities and the diagnostics.

    If the sampler refuses the stock, the first conflict in its data, if there is one, is given as the cause.
    """
    # The hunts' shares are many, and the surveys say little of them, so they are proposed from their priors.
    names = [
        name for name, prior in stock.active_priors.items() if not (prior.is_fixed or name in stock.uncertain_hunts)
    ]
    free = [target.data.scored.index(name) for name in names]
    try:
        return sample(target, free, keep=DRAWS, seed=seed, progress=progress, ridge=ridge_of(stock, target))
    except InputError as error:
        raise InputError.of(next(iter(conflicts(stock)), error.message)) from None


def _share_unsolved(stock: ProductionStock, sites: dict[str, Floats]) -> float:
    """Return the share of draws whose K could not be found as closely as it was sought.

    In a stock hunted at about its surplus, an error in K grows by nearly Rmax a year. After long enough, rounding K
    moves the recent abundance so far that such histories are taken for impossible, and the fit would leave them out.
    """
    if not stock.recent_year:
        return 0.0
    misses = sites["abundance"][:, stock.recent_year - stock.first_year] / sites["recent_abundance"] - 1
    return float(np.mean(np.abs(misses) > SOUGHT_MISS))


def _chances_from_unknown_start(stock: ProductionStock, target: Target, scores: Floats) -> Floats:
    """Return the chances of being above the precautionary and the critical level, had the start been unknown.

    A stated start leaves its score free to stand for any other.
    """
    other = target_of(stock.with_start("unknown"), target.is_double)
    sites, log_weights = other.quantities(scores), other.log_likelihood(scores) - target.log_likelihood(scores)
    if not np.isfinite(log_weights.max()):
        return np.zeros(2)
    levels = ReferenceLevels.from_productivity(max_net_productivity_level(Growth(*map(sites.get, Growth._fields))))
    return np.array([sites["final_abundance"] > each for each in (levels.precautionary, levels.limit)]) @ normalised(
        log_weights
    )


def target_of(stock: ProductionStock, is_double: bool = False) -> Target:
    """Return the sampler's target: the model with this stock's data, over its scores and its yearly shocks."""
    data = model_data(stock)
    return Target(model, data, [("scores", (len(data.scored),)), ("shocks", data.low_catches.shape)], is_double)


def ridge_of(stock: ProductionStock, target: Target) -> Ridge | None:
    """Return the ridge that a depleted stock's posterior lies on, or None if there is none to follow.

    After decades of hunting at about the surplus, a slightly larger start ends in a recovery and a slightly smaller one
    in a collapse. The stock's size must then match the other parameters almost exactly, to pass near a later survey.
    A prior on recent abundance leaves no ridge if it is for the last survey's year, since K is then solved for.
    """
    if stock.recent_year and stock.recent_year >= stock.survey_years[-1]:
        return None
    free = [name for name, prior in stock.active_priors.items() if not prior.is_fixed]
    sizes = [target.data.scored.index(name) for name in free if name in SIZES]
    # A larger K and first abundance give a larger stock in every year, unless it can overshoot K and crash.
    overshoots = stock.priors.rmax.quantile(0.9999) * stock.priors.theta.quantile(0.9999) >= 1
    if not sizes or overshoots or not stock.cap_initial_abundance:
        return None
    direction = np.zeros(target.dimension, np.float32)
    direction[sizes] = len(sizes) ** -0.5
    return Ridge(direction, _last_surveyed)


def _last_surveyed(sites: dict[str, AnyArray], data: ModelData) -> AnyArray:
    return jnp.log(sites["abundance"][data.survey_steps.max()])
