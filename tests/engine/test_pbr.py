import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from marmam_core import InputError, load_assessment, pbr
from tests.support import every_variant

FACTORS = {"rmax": 0.08, "recovery_factor": 1}


@pytest.mark.parametrize(("estimate", "cv", "nmin", "published"), [(3900, 0.31, 3000, 121), (8227, 0.39, 6000, 239)])
def test_the_walrus_papers_table(estimate, cv, nmin, published):
    limit = pbr(estimate, cv=cv, **FACTORS)
    assert round(limit.nmin, -2) == nmin
    assert limit.pbr == approx(published, abs=1)


@given(st.floats(10, 1e7), st.floats(0.01, 3))
def test_nmin_is_the_20th_percentile_however_the_uncertainty_is_given(estimate, cv):
    distribution = stats.lognorm(np.sqrt(np.log(1 + cv**2)), scale=estimate)
    for uncertainty in ({"cv": cv}, {"se": cv * estimate}, {"interval": distribution.interval(0.95)}):
        assert pbr(estimate, **uncertainty, **FACTORS).nmin == approx(distribution.ppf(0.2), rel=1e-3)


def test_each_step():
    limit = pbr(10_000, cv=0, rmax=0.04, recovery_factor=0.5, loss_factor=1.25)
    assert (limit.nmin, limit.pbr, limit.talc, limit.removals(80)) == approx((10_000, 100, 80, 100))


@pytest.mark.parametrize(("stock_id", "variant"), every_variant("surplus-production")[1:])
def test_the_walruss_margin_is_what_its_papers_formula_gives(stock_id, variant):
    fitted = load_assessment(stock_id, variant)
    draws = fitted.posterior["final_abundance"]
    lognormal = np.median(draws) / np.exp(0.842 * np.sqrt(np.log1p((draws.std() / draws.mean()) ** 2)))
    assert fitted.stock.advice.nmin_margin == round(lognormal / np.quantile(draws, 0.2), 2)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"abundance": 0}, "abundance"),
        ({"abundance": np.nan}, "abundance"),
        ({"cv": -0.1}, "coefficient of variation"),
        ({"cv": 31}, "looks like a percentage"),
        ({"cv": None}, "exactly one"),
        ({"se": 5}, "exactly one"),
        ({"cv": None, "interval": (200, 300)}, "from below the estimate"),
        ({"cv": None, "interval": (1e-300, 1e300)}, "too wide"),
        ({"rmax": 4}, "growth rate"),
        ({"recovery_factor": 0}, "recovery factor"),
        ({"loss_factor": 0.28}, "loss factor"),
    ],
)
def test_bad_input_is_refused_by_name(change, cause):
    with pytest.raises(InputError, match=cause):
        pbr(**{"abundance": 100, "cv": 0.3} | FACTORS | change)
