"""Fitting a beluga stock with NUTS, and reducing the draws to what a replay needs."""

from dataclasses import replace
from typing import Any

import numpy as np

from marmam_core.advice.fan import Fan
from marmam_core.beluga import history, hunt
from marmam_core.beluga.dynamics import LOG_HAZARD_FLOOR
from marmam_core.beluga.inputs import model_inputs
from marmam_core.beluga.model import ANCHOR_STAGES, RISE_UNIT, model
from marmam_core.beluga.stock import DRAWS, EFFECTS, BelugaStock
from marmam_core.inference.compilation import use_compilation_cache
from marmam_core.inference.nuts import NutsSettings, sample_nuts
from marmam_core.inference.posterior import Posterior, Progress

CHAINS = 2
SETTINGS = NutsSettings(warmup=400, draws=1000, max_draws=5000, target_accept=0.95, max_tree_depth=8)


def starting_point(stock: BelugaStock, rng: np.random.Generator) -> dict[str, Any]:
    """Return a chain's first values, near the published means. The yearly effects differ between chains."""
    beliefs = stock.stand_ins
    centred = ("dystocia_hazard", "dystocia_sd", "grey_detection", "whitening_age")
    onset = {"initial_abundance": beliefs.initial_abundance.centre, "initial_growth": 0.99}
    onset |= {"crowding": 0.069, "added_hazard_ratio": 1.5, "rise_units": beliefs.crowding_rise.centre / RISE_UNIT}
    return (
        {f"log_hazard_{stage}": value for stage, value in zip(ANCHOR_STAGES, (-0.7, -5.4, -2.0), strict=True)}
        | {name: getattr(beliefs, name).centre for name in centred}
        | ({"temperature_effect": beliefs.temperature_effect.centre} if stock.temperatures else {})
        | {"early_shape": 0.27, "late_shape": 0.17, "male_hazard": 0.06}
        | (_start_of_hunt(stock) if stock.catches else onset)
        | {"pregnancy_hazard": -1.7, "crowding_on_mothers": 0.5}
        | {"young_sd": 0.47, "all_ages_sd": 1.0, "calf_detection": 0.08, "grey_precision": 75.0}
        | {f"{name}_scores": rng.normal(0, 0.3, len(stock.step_years)) for name in EFFECTS}
    )


def _start_of_hunt(stock: BelugaStock) -> dict[str, Any]:
    removals = np.array(list(stock.removals.values()))
    sizes = hunt.rough_path(removals.tolist(), stock.stand_ins.initial_abundance.centre)
    hazards = np.log((removals + 0.5) / sizes)
    spread = {"hunting_hazard": hazards.mean() - LOG_HAZARD_FLOOR, "hunting_sd": max(hazards.std(), 0.1)}
    spread["crowding_rise"] = stock.stand_ins.crowding_rise.centre
    return spread | {"log_hunting_hazards": hazards, "historical_capacity": sizes[0], "nominal_ratio": 1.5}


def fit_beluga(stock: BelugaStock, seed: int, progress: Progress, settings: NutsSettings = SETTINGS) -> Posterior:
    """Fit a beluga stock with NUTS, and return the draws that a replay needs, with the quantiles of abundance."""
    use_compilation_cache()
    rng = np.random.default_rng(seed)
    starts = [starting_point(stock, rng) for _ in range(CHAINS)]
    scalars = tuple(sorted(name for name, value in starts[0].items() if np.ndim(value) == 0))
    sites, diagnostics = sample_nuts(
        model,
        model_inputs(stock),
        starts,
        settings=replace(settings, dense_mass=(scalars,)),
        keep=DRAWS,
        seed=seed,
        progress=progress,
    )
    draws = sites | {f"{name}_effects": sites[f"{name}_sd"][:, None] * sites[f"{name}_scores"] for name in EFFECTS}
    if not stock.temperatures:
        # The fit held it fixed, but its uncertainty belongs in anything said about another temperature.
        belief = stock.stand_ins.temperature_effect
        draws["temperature_effect"] = rng.normal(belief.centre, belief.spread, len(draws["crowding"]))
    draws["carrying_capacity"] = history.current_capacity(stock, draws, stock.recent_from)
    abundance = Fan.from_paths(stock.first_year, history.history(stock, draws).abundance)
    stored = {name: draws[name].astype(np.float32) for name in stock.posterior_layout().draws}
    return Posterior(stored, diagnostics, seed, stock.fingerprint(), {"abundance_quantiles": abundance.quantiles})
