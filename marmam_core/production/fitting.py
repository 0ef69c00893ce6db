"""Fitting a surplus-production stock, and reducing the draws to what is worth keeping."""

import jax.numpy as jnp
import numpy as np

from marmam_core.advice.uncertainty import log_sd
from marmam_core.arrays import AnyArray, Floats
from marmam_core.inference.coordinates import Coordinates
from marmam_core.inference.posterior import QUANTILES, Diagnostics, Posterior, Progress, no_progress
from marmam_core.inference.sampler import SamplerChoice, sample
from marmam_core.inference.target import Target
from marmam_core.production.model import PARAMETERS, ModelData, model, model_data
from marmam_core.production.stock import DRAWS, HISTORIES, ProductionStock

# The careful proposal adapts to slow waves in the yearly shocks, which trade off against the parameters,
# and to the patterns that would move the surveys by this many standard errors.
SLOW_WAVES = 4
VISIBLE_EFFECT = 0.5
MAX_PATTERNS = 20
SIZES = ("carrying_capacity", "initial_abundance")


def sample_stock(
    stock: ProductionStock, seed: int, progress: Progress = no_progress, sampler: SamplerChoice = "auto"
) -> tuple[dict[str, Floats], Diagnostics]:
    data = model_data(stock)
    target = Target(model, data, [("scores", (len(PARAMETERS),)), ("shocks", data.landed_catches.shape)])
    free = [name for name, prior in stock.active_priors.items() if not prior.is_fixed]
    adapted, fallbacks = [PARAMETERS.index(name) for name in free], [_careful_coordinates(stock, target, free)]
    return sample(target, adapted, keep=DRAWS, seed=seed, fallbacks=fallbacks, progress=progress, sampler=sampler)


def _careful_coordinates(stock: ProductionStock, target: Target, free: list[str]) -> Coordinates:
    """For a depleted stock or precise surveys, where the parameters must match the shocks closely."""
    unit = dict(zip(PARAMETERS, np.eye(target.dimension), strict=False))
    sizes = [unit[name] for name in SIZES if name in free]
    if len(sizes) == 2:
        sizes = [(sizes[0] + sizes[1]) / np.sqrt(2), (sizes[0] - sizes[1]) / np.sqrt(2)]
    patterns = _visible_shocks(stock)
    waves = np.zeros((len(patterns), target.dimension))
    waves[:, len(PARAMETERS) : len(PARAMETERS) + patterns.shape[1]] = patterns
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
    precision = np.array([log_sd(survey.cv) ** -2 for survey in stock.surveys])
    reach = years < surveyed[:, None]
    effects = np.sqrt(precision)[:, None] * (reach - precision @ reach / precision.sum())
    _, strengths, patterns = np.linalg.svd(effects, full_matrices=False)
    large_shock = stock.priors.process_precision.quantile(0.02) ** -0.5
    visible = patterns[strengths * large_shock > VISIBLE_EFFECT][:MAX_PATTERNS]
    return np.linalg.qr(np.concatenate([slow, visible]).T)[0].T


def _surveyed_size(sites: dict[str, AnyArray], data: ModelData) -> AnyArray:
    """The mean log abundance in the survey years, which the surveys fix best."""
    weights = data.survey_is_real / data.survey_log_sds**2
    return jnp.sum(weights * jnp.log(sites["abundance"][data.survey_steps])) / jnp.sum(weights)


def fit_production(stock: ProductionStock, seed: int, progress: Progress) -> Posterior:
    sites, diagnostics = sample_stock(stock, seed, progress)
    draws = {name: sites[name].astype(np.float32) for name in stock.posterior_layout().draws}
    abundance = sites["abundance"][:, : stock.modelled_years].astype(np.float32)
    extras = {
        "abundance": abundance[:HISTORIES].copy(),
        "abundance_quantiles": np.quantile(abundance, list(QUANTILES.values()), axis=0),
    }
    return Posterior(draws, diagnostics, seed, stock.fingerprint(), extras)
