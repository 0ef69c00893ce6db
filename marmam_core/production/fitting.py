"""Fitting a surplus-production stock, and reducing the draws to what is worth keeping."""

import jax.numpy as jnp
import numpy as np

from marmam_core.advice.reference import ReferenceLevels
from marmam_core.advice.uncertainty import log_sd
from marmam_core.arrays import AnyArray, Floats
from marmam_core.inference.coordinates import Coordinates
from marmam_core.inference.posterior import QUANTILES, Posterior, Progress, no_progress
from marmam_core.inference.target import BATCH, Target
from marmam_core.inference.weighted import Sampled, sample_weighted
from marmam_core.inference.weights import normalised
from marmam_core.messages import InputError
from marmam_core.production.conflicts import conflicts
from marmam_core.production.dynamics import Growth, max_net_productivity_level
from marmam_core.production.model import ModelData, model, model_data
from marmam_core.production.stock import DRAWS, HISTORIES, ProductionStock

# The careful proposal adapts to slow waves in the yearly shocks, which trade off against the parameters,
# and to the patterns that would move the surveys most.
SLOW_WAVES = 4
MAX_PATTERNS = 20
# Rough errors for surveys that state none, and for those that share an estimated one. They only steer the proposal.
UNSTATED_CV, SHARED_ERROR = 0.1, 1.0
SIZES = ("carrying_capacity", "initial_abundance")


def fit_production(stock: ProductionStock, seed: int, progress: Progress) -> Posterior:
    target = target_of(stock)
    scores, sites, diagnostics = sample_scores(stock, target, seed, progress)
    draws = {name: sites[name].astype(np.float32) for name in stock.posterior_layout().draws}
    abundance = sites["abundance"][:, : stock.modelled_years].astype(np.float32)
    extras = {
        "abundance": abundance[:HISTORIES].copy(),
        "abundance_quantiles": np.quantile(abundance, list(QUANTILES.values()), axis=0),
    }
    if stock.has_stated_start:
        extras["chances_from_unknown_start"] = _chances_from_unknown_start(stock, target, scores[:BATCH])
    return Posterior(draws, diagnostics, seed, stock.fingerprint(), extras)


def sample_scores(stock: ProductionStock, target: Target, seed: int, progress: Progress = no_progress) -> Sampled:
    free = [name for name, prior in stock.active_priors.items() if not prior.is_fixed]
    plain = Coordinates.of_scores(target, [target.data.scored.index(name) for name in free])
    plans = [plain, _careful_coordinates(stock, target, free)]
    try:
        return sample_weighted(target, plans, keep=DRAWS, seed=seed, progress=progress)
    except InputError as error:
        raise InputError.of(next(iter(conflicts(stock)), error.message)) from None


def _chances_from_unknown_start(stock: ProductionStock, target: Target, scores: Floats) -> Floats:
    """Of being above the precautionary and the critical level. A stated start leaves its score free to stand for any other."""
    other = target_of(stock.with_start("unknown"))
    sites, log_weights = other.quantities(scores), other.log_likelihood(scores) - target.log_likelihood(scores)
    if not np.isfinite(log_weights.max()):
        return np.zeros(2)
    levels = ReferenceLevels.from_productivity(max_net_productivity_level(Growth(*map(sites.get, Growth._fields))))
    return np.array([sites["final_abundance"] > each for each in (levels.precautionary, levels.limit)]) @ normalised(
        log_weights
    )


def target_of(stock: ProductionStock) -> Target:
    data = model_data(stock)
    return Target(model, data, [("scores", (len(data.scored),)), ("shocks", data.low_catches.shape)])


def _careful_coordinates(stock: ProductionStock, target: Target, free: list[str]) -> Coordinates:
    """For precise surveys, or a depleted stock with a prior on K, where the parameters must match the shocks closely."""
    scored = target.data.scored
    unit = dict(zip(scored, np.eye(target.dimension), strict=False))
    sizes = [unit[name] for name in SIZES if name in free]
    if len(sizes) == 2:
        sizes = [(sizes[0] + sizes[1]) / np.sqrt(2), (sizes[0] - sizes[1]) / np.sqrt(2)]
    patterns = _visible_shocks(stock)
    waves = np.zeros((len(patterns), target.dimension))
    waves[:, len(scored) : len(scored) + patterns.shape[1]] = patterns
    directions = np.array([*sizes, *(unit[name] for name in free if name not in SIZES), *waves], dtype=np.float32)
    # A larger K and first N give a larger stock in every year, unless it can overshoot K and crash.
    overshoots = stock.priors.rmax.quantile(0.9999) * stock.priors.theta.quantile(0.9999) >= 1
    anchored = sizes and stock.cap_initial_abundance and not overshoots
    return Coordinates(directions.reshape(-1, target.dimension), _surveyed_size if anchored else None)


def _visible_shocks(stock: ProductionStock) -> Floats:
    """Orthonormal patterns of yearly shocks that the surveys can detect, as [pattern, year]."""
    surveyed = np.array([survey.year - stock.first_year for survey in stock.surveys])
    years = np.arange(surveyed.max())
    if not years.size:
        return np.zeros((0, 0))
    slow = np.cos(np.pi * np.arange(SLOW_WAVES)[:, None] * (years + 0.5) / len(years))
    # If shocks simply added up, this is how far each would move each survey from the rest, in standard errors.
    precision = np.array([log_sd(survey.cv or UNSTATED_CV) ** -2 for survey in stock.surveys])
    reach = years < surveyed[:, None]
    effects = np.sqrt(precision)[:, None] * (reach - precision @ reach / precision.sum())
    _, strengths, patterns = np.linalg.svd(effects, full_matrices=False)
    visible = patterns[strengths > 1e-6 * strengths[0]][:MAX_PATTERNS]
    return np.linalg.qr(np.concatenate([slow, visible]).T)[0].T


def _surveyed_size(sites: dict[str, AnyArray], data: ModelData) -> AnyArray:
    """The mean log abundance in the survey years, weighted so that it is what the surveys fix best."""
    stated = jnp.where(data.survey_log_sds > 0, data.survey_log_sds, UNSTATED_CV)
    weights = data.survey_is_real / jnp.where(data.survey_shares_error, SHARED_ERROR, stated) ** 2
    return jnp.sum(weights * jnp.log(sites["abundance"][data.survey_steps])) / jnp.sum(weights)
