"""Stocks that importance sampling cannot fit, against brute force; and the Monte Carlo error of the TALC."""

import numpy as np
import pytest
from pytest import approx

from benchmarks import depleted
from benchmarks.hard_fits import low_walrus, rising_index
from benchmarks.trials import WRONG, against_reference
from marmam_core import Prior, checklist, fit, load_stock
from marmam_core.inference import sampling
from marmam_core.inference.hamiltonian import Stage
from marmam_core.inference.ridge import slide
from marmam_core.production.fitting import ridge_of, target_of
from tests.support import NARWHAL, made_up

PROBABILITIES = [0.2, 0.5]


def by_brute_force(stock, batches):
    """Prior draws weighted by the likelihood. Returns the last abundances, their weights, and what those are worth."""
    target, rng, kept = target_of(stock), np.random.default_rng(0), []
    for _ in range(batches):
        scores = rng.standard_normal((2**17, target.dimension), np.float32)
        log_weights = target.log_likelihood(scores)
        heaviest = np.argsort(log_weights)[-4096:]
        kept.append((target.quantities(scores[heaviest])["final_abundance"], log_weights[heaviest]))
    abundance, log_weights = map(np.concatenate, zip(*kept, strict=True))
    weights = np.exp(log_weights - log_weights.max())
    return abundance, weights, weights.sum() ** 2 / (weights @ weights)


@pytest.mark.slow
@pytest.mark.parametrize(("make", "batches"), [(rising_index, 40), (low_walrus, 60)])
def test_a_hard_stock_is_fitted_and_agrees_with_brute_force(make, batches):
    fitted, (abundance, weights, worth) = fit(make()), by_brute_force(make(), batches)
    assert (fitted.diagnostics.sampler, fitted.diagnostics.reliable) == ("smc", True) and worth > 100
    for probability in PROBABILITIES:
        below = np.average(abundance < np.quantile(fitted.abundance, probability), weights=weights)
        assert below == approx(probability, abs=4 * np.sqrt(probability * (1 - probability) * (1 / worth + 1 / 4000)))


def seal_hunted_at_its_surplus():
    """Over its 73 years, a rounding error in K grows about a hundred thousand times."""
    return depleted.simulate(np.random.default_rng([247, 2]), depleted.PLANS["6 counts, 5% a year"])


@pytest.mark.slow
@pytest.mark.parametrize("sampler", ["weighted", "smc"])
def test_histories_too_unstable_for_single_precision_keep_their_weight(sampler, monkeypatch):
    if sampler == "smc":
        monkeypatch.setattr(sampling, "sample_weighted", lambda *_, **__: None)
    fitted = fit((made := seal_hunted_at_its_surplus()).stock)
    worth, gaps = against_reference(np.random.default_rng(0), made, fitted, 500_000)
    assert (fitted.diagnostics.sampler, fitted.diagnostics.reliable) == (sampler, True) and worth > 2000
    assert max(map(abs, gaps)) < WRONG


@pytest.mark.slow
def test_a_move_along_the_ridge_works_in_double_precision():
    stock, rng = rising_index().replace(recent_year=2005), np.random.default_rng(0)
    target = target_of(stock, is_double=True)
    scores = rng.standard_normal((1, 64, target.dimension), np.float32)
    moved = slide(target, ridge_of(stock, target), scores, Stage(np.ones_like(scores[0, 0]), 0.0), rng)
    assert moved.dtype == np.float32 and (moved != scores).any(axis=-1).mean() > 0.25


def test_a_prior_on_abundance_leaves_a_ridge_only_before_the_last_survey():
    stock, earlier = rising_index(), rising_index().replace(recent_year=2005)
    assert ridge_of(stock, target_of(stock)) is None
    assert ridge_of(earlier, target_of(earlier)).direction.sum() == 1


@pytest.mark.slow
def test_a_prior_that_lets_an_index_be_exact_is_named():
    def is_warned(stock):
        return any("almost exact" in str(each.message) for each in checklist(fit(stock)))

    earlier = {"extra_survey_sd": Prior.of("normal", 0, 0.2), "process_precision": Prior.of("gamma", 1.5, 0.0005)}
    assert is_warned(rising_index().with_priors(**earlier)) and not is_warned(rising_index())


def test_a_new_stock_may_vary_by_5_percent_a_year():
    precision = made_up("slow-growth").priors.process_precision
    assert precision.quantile([0.975, 0.5, 0.025]) ** -0.5 == approx([0.008, 0.02, 0.05], rel=0.02)


def test_the_stated_error_of_the_talc_is_its_spread_between_seeds():
    fits = [fit(load_stock(NARWHAL), seed=seed) for seed in range(16)]
    ratio = np.std([each.limit.talc for each in fits], ddof=1) / np.mean([each.talc_error for each in fits])
    assert 0.5 < ratio < 1.55  # the 99.5% bounds of a standard deviation from 16 values
