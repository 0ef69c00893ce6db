"""Fitting a surplus-production stock, and reducing the draws to what is worth keeping."""

import numpy as np

from marmam_core.inference.posterior import QUANTILES, Posterior, Progress
from marmam_core.inference.sampler import sample
from marmam_core.inference.target import Target
from marmam_core.production.model import PARAMETERS, model, model_data
from marmam_core.production.stock import ProductionStock

DRAWS = 10_000
# Whole histories are large, so only the first draws keep theirs; their quantiles come from all.
HISTORIES = 1_000


def production_target(stock: ProductionStock) -> tuple[Target, list[int]]:
    """The stock's posterior, and the positions of the scores that the data can move."""
    data = model_data(stock)
    target = Target(model, data, [("scores", (len(PARAMETERS),)), ("shocks", data.landed_catches.shape)])
    return target, [PARAMETERS.index(name) for name, prior in stock.active_priors.items() if not prior.is_fixed]


def fit_production(stock: ProductionStock, seed: int, progress: Progress) -> Posterior:
    sites, diagnostics = sample(*production_target(stock), keep=DRAWS, seed=seed, progress=progress)
    draws = {name: sites[name].astype(np.float32) for name in ("final_abundance", *stock.active_priors)}
    abundance = sites["abundance"][:, : stock.final_year - stock.first_year + 1].astype(np.float32)
    extras = {
        "abundance": abundance[:HISTORIES].copy(),
        "abundance_quantiles": np.quantile(abundance, list(QUANTILES.values()), axis=0),
    }
    return Posterior(draws, diagnostics, seed, stock.fingerprint(), extras)
