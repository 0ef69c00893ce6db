"""A fingerprint covers a fit's data and priors. These tests notice when a model's code no longer gives what is shipped."""

from dataclasses import replace

import jax
import numpy as np
import pytest
from numpyro.infer.util import potential_energy, unconstrain_fn
from pytest import approx

from marmam_core import fit, load_assessment, load_stock
from marmam_core.beluga import model as beluga_model
from marmam_core.beluga.fitting import SETTINGS, fit_beluga, starting_point
from marmam_core.beluga.history import biology
from marmam_core.beluga.inputs import model_inputs
from marmam_core.beluga.stock import EFFECTS
from marmam_core.inference.compilation import use_compilation_cache
from marmam_core.inference.posterior import Standard, no_progress
from tests.support import BAFFIN, BELUGA, every_variant

# In standard errors. Among some hundreds of comparisons, chance passes this in about 1 run of 5,000.
DISAGREES = 5


@pytest.mark.slow
@pytest.mark.parametrize(("stock_id", "variant"), [*every_variant("surplus-production"), (BAFFIN, None)])
def test_a_refit_gives_the_shipped_posterior(stock_id, variant):
    shipped = load_assessment(stock_id, variant).posterior
    fresh = fit(load_stock(stock_id, variant), seed=shipped.seed + 1).posterior
    variance = 1 / shipped.diagnostics.min_ess + 1 / fresh.diagnostics.min_ess
    # That one is a place between the extremes of a seed's own split of the catches, so it has no meaning across seeds.
    for name in shipped.draws.keys() - {"catch_level"}:
        for value in np.quantile(shipped[name], [0.2, 0.5, 0.8], axis=0):
            before, now = (np.mean(each[name] <= value, axis=0) for each in (shipped, fresh))
            assert (np.abs(now - before) <= DISAGREES * np.sqrt(before * (1 - before) * variance)).all(), name


def sampled_sites(beluga):
    """The shipped draws, as the quantities that NUTS moved."""
    draws = beluga.draws
    hazards = biology(draws).log_hazard
    derived = {f"log_hazard_{stage}": hazards[stage] for stage in beluga_model.ANCHOR_STAGES}
    derived |= {f"{name}_scores": draws[f"{name}_effects"] / draws[f"{name}_sd"][:, None] for name in EFFECTS}
    derived["rise_units"] = draws["crowding_rise"] / beluga_model.RISE_UNIT
    return {name: (draws | derived)[name] for name in starting_point(beluga.stock, np.random.default_rng(0))}


def worst_mean_slope(beluga, stock):
    """The slope of a log density averages zero over its own draws. Returns the worst mean, in standard errors."""
    arguments = beluga_model.model, (model_inputs(stock),), {}

    def slope(sites):
        return jax.grad(lambda free: potential_energy(*arguments, free))(unconstrain_fn(*arguments, sites))

    use_compilation_cache()
    with jax.enable_x64():
        slopes = np.column_stack(jax.tree.leaves(jax.lax.map(slope, sampled_sites(beluga))))
    return np.max(np.abs(slopes.mean(axis=0)) / slopes.std(axis=0)) * np.sqrt(beluga.diagnostics.min_ess)


@pytest.mark.slow
def test_the_belugas_shipped_draws_come_from_the_model_as_it_is_coded(monkeypatch):
    beluga = load_assessment(BELUGA)
    assert worst_mean_slope(beluga, beluga.stock) < DISAGREES
    monkeypatch.setattr(beluga_model, "MEAN_RATIO", 1.1 * beluga_model.MEAN_RATIO)
    assert worst_mean_slope(beluga, beluga.stock) > DISAGREES


@pytest.mark.slow
def test_a_short_beluga_fit_lands_near_the_shipped_one_and_is_called_too_short():
    shipped = load_assessment(BELUGA)
    short = fit_beluga(shipped.stock, 0, no_progress, replace(SETTINGS, warmup=100, draws=50, max_draws=50))
    assert short.draws.keys() == shipped.posterior.draws.keys() and not short.diagnostics.reliable
    spread = shipped.posterior["final_abundance"].std()
    assert short["final_abundance"].mean() == approx(shipped.posterior["final_abundance"].mean(), abs=spread)


def test_the_shipped_beluga_meets_the_one_standard():
    found = load_assessment(BELUGA).diagnostics
    assert found.standard == Standard() and found.reliable
