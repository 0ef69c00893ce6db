import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpyro import handlers
from pytest import approx

from marmam_core import InputError, Survey, project, risk
from marmam_core.advice.fan import Fan
from marmam_core.advice.risk import risk_curve
from marmam_core.inference.posterior import Posterior
from marmam_core.production.dynamics import Growth, max_net_productivity_level, next_abundance
from marmam_core.production.model import model, model_data
from marmam_core.production.projection import Projector, Setting


def by_hand(start, catches, capacity, rmax, theta, lost, shocks):
    path = [start]
    for catch, shock in zip(catches, shocks, strict=False):
        n = path[-1]
        path.append(max(n * (1 + rmax * (1 - (n / capacity) ** theta)) * np.exp(shock) - catch * (1 + lost), 1))
    return path


def test_the_fitted_model_follows_the_equation(narwhal):
    trace = handlers.trace(handlers.seed(model, 3)).get_trace(model_data(narwhal.stock))
    value = {name: np.asarray(site["value"], dtype=float) for name, site in trace.items()}
    parameters = [value[name] for name in ("carrying_capacity", "rmax", "theta", "struck_and_lost")]
    shocks = value["shocks"] / np.sqrt(value["process_precision"])
    expected = by_hand(value["initial_abundance"], narwhal.stock.landed_catches, *parameters, shocks)
    assert value["abundance"][:69] == approx(np.array(expected), rel=1e-4)
    assert value["final_abundance"] == approx(expected[-1], rel=1e-4)


def test_a_projection_follows_the_equation_and_keeps_fitted_losses_for_the_past(narwhal):
    values = {"final_abundance": 900, "carrying_capacity": 1000, "rmax": 0.05, "theta": 2, "struck_and_lost": 0.2}
    draws = {name: np.array([float(value)]) for name, value in (values | {"process_precision": 1e30}).items()}
    projection = Projector(narwhal.stock, Posterior(draws, narwhal.diagnostics, 0), Setting(3, 0.5, (10, 20))).project(
        [5, 0, 40]
    )
    past = by_hand(900, [10, 20], 1000, 0.05, 2, 0.2, [0, 0])
    assert projection.abundance[:, 0] == approx(past + by_hand(past[-1], [5, 0, 40], 1000, 0.05, 2, 0.5, [0] * 3)[1:])
    assert (projection.start_year, projection.end_year, list(projection.removals)) == (2021, 2024, [7.5, 0, 60])


@given(st.floats(1, 5))
def test_the_surplus_peaks_at_the_max_net_productivity_level(theta):
    growth, sizes = Growth(1000, 0.04, theta), np.linspace(1, 1000, 10_000)
    surplus = next_abundance(sizes, growth, 0, 1) - sizes
    assert sizes[surplus.argmax()] == approx(max_net_productivity_level(growth), abs=0.2)


@given(catch=st.floats(0, 1500), years=st.integers(1, 20), since=st.lists(st.floats(0, 600), max_size=4))
def test_the_curve_agrees_with_direct_projection(walrus, catch, years, since):
    direct = project(walrus, catch, years=years, catches_since=since).probability_of_decline
    assert risk(walrus, years=years, catches_since=since).probability(catch) == approx(direct, abs=2e-4)


@pytest.mark.parametrize(
    "shape",
    [lambda gap: gap, lambda gap: gap**9, np.sign, lambda gap: np.maximum(gap, -1e-3)],
    ids=["line", "flat", "step", "floor"],
)
def test_break_even_catches_are_found_whatever_the_shape_of_the_gain(shape):
    roots = np.array([-3, 0, 0.7, 41.5, 99.999])
    found = risk_curve(lambda catches, draws: shape(roots[draws] - catches), np.full(5, 100.0)).break_even
    assert found[0] == -np.inf and np.all(found <= roots) and found[1:] == approx(roots[1:], abs=1e-6)


@pytest.mark.parametrize("wanted", [0.01, 0.1, 0.29, 0.5, 0.76, 0.99])
def test_the_inverse_returns_the_risk_asked_for(narwhal, wanted):
    found = project(narwhal, risk(narwhal).catch_at(wanted)).probability_of_decline
    assert wanted - 2e-4 <= found <= wanted


@given(st.floats(0, 1000), st.floats(0, 1000))
def test_a_larger_catch_never_leaves_more_animals(narwhal, catch, extra):
    assert np.all(project(narwhal, catch + extra).abundance <= project(narwhal, catch).abundance + 1e-6)


def test_a_longer_horizon_extends_the_same_paths(narwhal):
    assert np.array_equal(project(narwhal, 100, years=30).abundance[:11], project(narwhal, 100).abundance)


def test_extreme_catches(narwhal):
    assert project(narwhal, 0).probability_of_decline < 0.01
    wiped_out = project(narwhal, 50_000)
    assert (wiped_out.probability_of_decline, wiped_out.probability_of_collapse) == (1, 1)
    assert wiped_out.abundance.min() == 1


def test_a_stock_already_wiped_out_does_not_read_as_safe(narwhal):
    assert project(narwhal, 0, catches_since=[1e6]).probability_of_decline == 1
    assert risk(narwhal, catches_since=[1e6]).catch_at(0.9) is None


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"catch": -1}, "negative"),
        ({"catch": np.nan}, "landed catch"),
        ({"catch": np.inf}, "landed catch"),
        ({"catch": [1, 2], "years": 3}, "each of the 3 years"),
        ({"catch": 1, "years": 0}, "years"),
        ({"catch": 1, "years": 2.5}, "whole number"),
        ({"catch": 1, "struck_and_lost": -0.1}, "struck-and-lost"),
        ({"catch": 1, "catches_since": [np.nan]}, "landed catch"),
    ],
)
def test_bad_scenarios_are_refused_by_name(narwhal, arguments, cause):
    with pytest.raises(InputError, match=cause):
        project(narwhal, **arguments)


def test_the_fan_holds_numpy_quantiles():
    paths = np.random.default_rng(0).gamma(2, size=(4, 333))
    assert Fan.from_paths(2000, paths).quantiles == approx(np.quantile(paths, [0.025, 0.25, 0.5, 0.75, 0.975], axis=1))


def test_reference_levels(walrus):
    capacity = np.median(walrus.posterior["carrying_capacity"])
    assert walrus.reference_levels().medians == approx((0.48 * capacity, 0.24 * capacity), rel=1e-3)
    largest = walrus.history.median.max()
    assert walrus.reference_levels("largest").medians == approx((0.7 * largest, 0.3 * largest))
    levels = walrus.reference_levels("largest")
    zones = [levels.status(np.full(3, share * largest)).zone for share in (0.8, 0.5, 0.2)]
    assert zones == ["healthy", "cautious", "critical"]


def test_extending_a_stock_marks_the_catches_it_assumes(walrus):
    extended = walrus.stock.extended_to(2021, {2019: 50})
    assert [extended.landed_by_year[year] for year in range(2017, 2021)] == [
        walrus.stock.landed_by_year[2017],
        76,
        50,
        76,
    ]
    assert (extended.assumed_catch_years, extended.data_end_year) == ((2018, 2020), 2019)
    with pytest.raises(InputError, match="2030 survey lies outside"):
        extended.replace(surveys=[Survey(year=2030, estimate=9000, cv=0.3)])
