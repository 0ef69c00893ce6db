"""The Baffin Bay model against the paper's tables, and against independent calculations."""

import numpy as np
import pytest
from scipy import optimize

from marmam_core import InputError, Prior, catalogue, fit, load_assessment, load_stock
from marmam_core.allocation import dynamics, objective, sharing
from marmam_core.allocation.dynamics import Biology
from marmam_core.allocation.parts import SummerSurvey
from tests.support import BAFFIN

BIOLOGY = Biology(*(np.array([value]) for value in (10_000.0, 0.98, 0.7, 0.3, 9.6, 3.0)))


def checks_of(assessment):
    return [check for check in assessment.checks(catalogue.stock_folder(BAFFIN)) if check.is_checked]


def misses(checks):
    return [(str(check.quantity), check.published, check.computed) for check in checks if not check.passed]


def with_changes(group, stock_id, **changes):
    return [stock.replace(**changes) if stock.id == stock_id else stock for stock in group.stocks]


def run(ages, removals, years):
    for _ in range(years):
        ages = dynamics.next_ages(BIOLOGY, ages, dynamics.calves(BIOLOGY, ages), removals(dynamics.total(ages)))
    return dynamics.total(ages).item()


@pytest.mark.parametrize(("table", "count"), [("Table 5", 300), ("Table 6", 81), ("Table 8", 96)])
def test_the_shipped_fit_reproduces_the_paper(table, count):
    checks = [check for check in checks_of(load_assessment(BAFFIN)) if str(check.quantity).startswith(table)]
    assert len(checks) == count and misses(checks) == []
    assert all(check.calibrated for check in checks)


def test_a_fresh_fit_with_another_seed_reproduces_it_too():
    shares = []
    fresh = fit(load_stock(BAFFIN), seed=1, progress=lambda share, step: shares.append(share))
    assert fresh.diagnostics.reliable and misses(checks_of(fresh)) == []
    assert fresh.posterior.extras["movements"][-1] < 0.02 and shares == sorted(shares)
    correlations = np.corrcoef(fresh.posterior["adult_survival"].T) - np.eye(8)
    assert np.abs(correlations).max() < 0.06


def test_a_refit_follows_a_later_survey_a_wider_cv_and_z():
    shipped = load_assessment(BAFFIN)
    group = shipped.stock
    melville, inglefield, smith = map(group.stock_index, ("melville-bay", "inglefield-bredning", "smith-sound"))
    later = (*group.stocks[melville].surveys, SummerSurvey(year=2019, estimate=6000, cv=0.1))
    group = group.replace(stocks=with_changes(group, "melville-bay", surveys=later), final_year=2019, z=100)
    wider = [s.replace(cv=0.25) if s.year == 1985 else s for s in group.stocks[inglefield].surveys]
    own = fit(group.replace(stocks=with_changes(group, "inglefield-bredning", surveys=wider)))
    assert own.diagnostics.reliable and list(own.stock.assumed_years) == [2015, 2016, 2017, 2018]
    assert 4700 < own.history(melville).at(2019)[0] < 6000
    assert own.removals_at(inglefield, 0.7) > 1.1 * shipped.removals_at(inglefield, 0.7)
    assert own.past_removals(smith)[2011] > shipped.past_removals(smith)[2011] + 1
    assert own.advice()[melville].year == 2019


def test_an_unhunted_stock_stays_at_its_carrying_capacity():
    ages = dynamics.stable_ages(BIOLOGY, BIOLOGY.carrying_capacity)
    assert run(ages, lambda total: 0, 100) == pytest.approx(10_000, rel=1e-8)


@pytest.mark.parametrize(("births", "age"), [(0.0001, 15), (0.1, 8), (0.3, 9.6), (1, 2), (1, 15)])
def test_the_growth_factor_is_the_leslie_matrix_eigenvalue(births, age):
    leslie = np.diag([0.84] + [0.98] * 13, -1)
    leslie[-1, -1], leslie[0, int(age) - 1 :] = 0.98, 0.5 * births * 0.7
    biology = BIOLOGY._replace(maturity_age=np.array([float(age)]))
    assert dynamics.growth_factor(biology, births).item() == pytest.approx(np.abs(np.linalg.eigvals(leslie)).max())


def test_the_maximum_yield_is_where_simulated_harvests_peak():
    def level(rate):
        return run(dynamics.stable_ages(BIOLOGY, np.array([7000.0])), lambda total: rate * total, 300) / 10_000

    best = optimize.minimize_scalar(lambda r: -r * level(r), bounds=(0.01, 0.045), options={"xatol": 1e-5}).x
    assert [value.item() for value in objective.maximum_yield(BIOLOGY)] == pytest.approx([best, level(best)], rel=2e-3)


def test_the_limit_follows_the_objective_on_each_side_of_the_productive_level():
    rate, level = objective.maximum_yield(BIOLOGY)
    healthy, depleted = (dynamics.stable_ages(BIOLOGY, np.array([size])) for size in (9000.0, 4000.0))
    assert objective.removal_limits(BIOLOGY, healthy) == pytest.approx(0.9 * rate * level * 10_000)
    limit = objective.removal_limits(BIOLOGY, depleted)
    assert run(depleted, lambda total: limit - 0.1, 5) > 4000 > run(depleted, lambda total: limit + 0.1, 5)
    only_yearlings = (np.array([4000.0]), *[np.zeros(1)] * 14)
    assert objective.removal_limits(BIOLOGY, only_yearlings) == -np.inf


def test_availability_has_the_means_of_its_distributions():
    group = load_stock(BAFFIN)
    fixed, loose = (sharing.draw_availability(group.hunts, z, 20_000, np.random.default_rng(0)) for z in (None, 9))
    cells = {
        ("uummannaq-fall", "melville-bay"): (2 / 11, 2 / 11),
        ("etah-spring", "jones-sound"): (0, 0.1),
        ("south-baffin-fall", "east-baffin-island"): (1, 0.9),
        ("etah-spring", "smith-sound"): (1, 1),
        ("etah-spring", "melville-bay"): (0, 0),
    }
    for (hunt, stock), means in cells.items():
        place = (slice(None), group.hunt_index(hunt), group.stock_index(stock))
        assert (fixed[place].mean(), loose[place].mean()) == pytest.approx(means, abs=0.003)


def test_past_removals_add_up_and_match_the_shares():
    group, rng = load_stock(BAFFIN), np.random.default_rng(0)
    available, abundance = sharing.draw_availability(group.hunts, 50, 20, rng), rng.uniform(1e3, 5e4, (20, 45, 8))
    removals = sharing.allocate_history(group.hunted, available, abundance)
    assert np.allclose(removals.sum(axis=2), group.hunted.sum(axis=1))
    assert np.allclose(removals[:, 7], group.hunted[7] @ sharing.shares(available, abundance[:, 7]))


def test_the_definition_survives_saving_and_only_inputs_change_its_fingerprint():
    group = load_stock(BAFFIN)
    assert type(group).model_validate_json(group.model_dump_json()) == group
    assert group.replace(stocks=with_changes(group, "jones-sound", name="X")).fingerprint() == group.fingerprint()
    hunt, jones = group.hunts[0], group.stocks[1]
    for changes in (
        {"z": 100},
        {"hunts": [hunt.replace(removals=(1, *hunt.removals[1:])), *group.hunts[1:]]},
        {"stocks": with_changes(group, jones.id, surveys=[jones.surveys[0].replace(cv=0.5)])},
        {"stocks": with_changes(group, jones.id, priors=jones.priors.replace(maturity_age=Prior.of("fixed", 9)))},
    ):
        assert group.replace(**changes).fingerprint() != group.fingerprint()


def test_a_stock_too_small_for_its_catches_is_named():
    group = load_stock(BAFFIN)
    tiny = group.stocks[0].priors.replace(carrying_capacity=Prior.of("uniform", 10, 20))
    with pytest.raises(InputError, match="Smith Sound: No values allowed by the priors"):
        fit(group.replace(stocks=with_changes(group, "smith-sound", priors=tiny)))
