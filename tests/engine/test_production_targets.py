"""The narwhal's and the walrus's published results, from the cached posteriors and from fresh fits.

The figures are written out here, so that they do not depend on the files that `marmam validate` reads.
"""

from functools import cache

import numpy as np
import pytest
from pytest import approx

from marmam_core import catalogue, fit, load_assessment, load_stock, risk
from tests.support import NARWHAL, WALRUS, every_variant

RISKS = np.arange(1, 10) / 10


@cache
def fresh(stock_id, variant=None):
    return fit(load_stock(stock_id, variant), seed=1)


@pytest.fixture(params=[load_assessment, fresh], ids=["cached", "fresh"])
def assess(request):
    return request.param


def quantiles(assessment, name):
    return np.quantile(assessment.posterior[name], [0.025, 0.5, 0.975])


def test_narwhal_posterior(assess):
    narwhal = assess(NARWHAL, None)
    assert quantiles(narwhal, "final_abundance") == approx([10_265, 14_377, 20_370], rel=0.025)
    assert quantiles(narwhal, "carrying_capacity")[1] == approx(16_779, rel=0.025)
    assert quantiles(narwhal, "initial_abundance")[1] == approx(7_164, rel=0.05)


def test_narwhal_limits(assess):
    limit = assess(NARWHAL, None).limit
    assert (limit.pbr, limit.talc) == approx((188, 151), abs=3)


def test_narwhal_risk_table_read_as_the_paper_did(assess):
    curve, catches = risk(assess(NARWHAL, None)), np.arange(0, 451, 50)
    read = np.interp(RISKS, curve.probabilities(catches), catches)
    assert read == approx([54, 63, 73, 83, 93, 108, 135, 173, 243], rel=0.04)


def test_narwhal_exact_risk_curve(assess):
    curve = risk(assess(NARWHAL, None))
    independent_implementation = [57, 69, 77, 84, 92, 104, 126, 167, 237]
    assert [curve.catch_at(each) for each in RISKS] == approx(independent_implementation, rel=0.04)
    assert curve.probability(151) == approx(0.76, abs=0.02)


@pytest.mark.parametrize(
    ("variant", "published"), [("base", (5_790, 8_227, 19_706)), ("haulout-80", (5_532, 7_105, 11_429))]
)
def test_walrus_abundance(assess, variant, published):
    low, median, high = quantiles(assess(WALRUS, variant), "final_abundance")
    assert median == approx(published[1], rel=0.04)
    assert (low, high) == approx(published[::2], rel=0.08)


@pytest.mark.parametrize(
    ("variant", "published", "tolerance"),
    [("foxe-mixing", (25_355, 27_867), 0.13), ("foxe-mixing-haulout-60", (21_230, 23_771), 0.17)],
)
def test_walrus_with_foxe_basin(assess, variant, published, tolerance):
    medians = [quantiles(assess(WALRUS, variant), name)[1] for name in ("final_abundance", "carrying_capacity")]
    assert medians == approx(published, rel=tolerance)


def test_walrus_pbr(assess):
    limit = assess(WALRUS, "base").limit
    assert limit.of_part(0).pbr == approx(239, rel=0.04)
    assert limit.of_part(1).pbr == approx(121, abs=1)
    assert limit.pbr == approx(360, rel=0.03)


@pytest.mark.parametrize(("stock_id", "variant"), every_variant("surplus-production"))
def test_fits_are_reliable_and_pass_validation(assess, stock_id, variant):
    assessment = assess(stock_id, variant)
    assert assessment.diagnostics.reliable and assessment.diagnostics.min_ess >= 4000
    checks = [check for check in assessment.checks(catalogue.stock_folder(stock_id)) if check.is_checked]
    assert checks and all(check.passed for check in checks)


def test_a_fresh_fit_is_not_the_cached_one_and_repeats_with_its_seed(narwhal):
    draws = fresh(NARWHAL, None).posterior["rmax"]
    assert not np.array_equal(draws, narwhal.posterior["rmax"])
    assert np.array_equal(draws, fit(load_stock(NARWHAL), seed=1).posterior["rmax"])


def test_walrus_recent_catches_match_the_paper(walrus):
    assert walrus.stock.recent_catch.landed == approx(76, abs=1)
    assert walrus.advice()[0].recent_catch.landed == approx(95, abs=1)
