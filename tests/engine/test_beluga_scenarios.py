"""The shipped beluga fit against the paper, and its projections."""

from dataclasses import asdict, replace

import numpy as np
import pytest

from marmam_core import InputError, load_assessment, validate
from marmam_core.beluga.dynamics import Conditions
from marmam_core.beluga.equilibrium import growth_rate
from marmam_core.beluga.goal import RecoveryGoal, solve
from marmam_core.beluga.history import biology
from marmam_core.beluga.projection import compare, project, simulate
from marmam_core.beluga.scenario import Scenario
from tests.support import BELUGA

FEW = Scenario(trajectories=500)


@pytest.fixture(scope="module")
def beluga():
    return load_assessment(BELUGA)


def test_the_shipped_fit_meets_every_published_target(beluga):
    checks = validate(BELUGA)
    assert len(checks) == 78 and [check for check in checks if not check.passed] == []
    assert all(check.calibrated for check in checks if str(check.quantity).startswith("Scenario"))


def test_the_published_figures_lead_and_there_is_no_talc(beluga):
    printed, ours = beluga.advice()
    assert (printed.origin, printed.limit.parts[0].estimate, round(printed.limit.pbr, 1)) == ("published", 1850, 3.4)
    assert ours.origin == "recomputed" and ours.limit.talc is printed.limit.talc is None
    assert ours.limit.pbr == pytest.approx(
        0.002 * np.quantile(beluga.posterior["final_abundance"], 0.2, method="inverted_cdf")
    )


def test_the_numpy_replay_reaches_the_samplers_own_final_abundance(beluga):
    np.testing.assert_allclose(beluga.final_state.stages.sum(axis=0), beluga.posterior["final_abundance"], rtol=1e-4)
    np.testing.assert_allclose(sum(beluga.history.structure.values()), 1)
    np.testing.assert_allclose(beluga.history.carcasses.sum(axis=0), 503)


def test_each_draw_stops_growing_at_its_own_capacity(beluga):
    draws = beluga.draws
    today = Conditions(draws["crowding_rise"], heat=0.3421 * (5.2 - 4.6) / 0.61)
    np.testing.assert_allclose(growth_rate(biology(draws), today, draws["carrying_capacity"]), 1, atol=1e-5)


def test_the_cooler_period_of_the_papers_text_gives_a_larger_capacity(beluga):
    assert np.median(beluga.capacity_as_in_text) > 1.1 * np.median(beluga.posterior["carrying_capacity"])


@pytest.mark.parametrize(("regime", "trial"), [("matched", 2140), ("long-run", 2760), ("recent", 5370)])
def test_each_regime_agrees_with_a_separate_implementation(beluga, regime, trial):
    assert project(beluga, Scenario(regime=regime)).outcome.mean_final_abundance == pytest.approx(trial, rel=0.1)


def test_a_late_start_changes_nothing_before_its_year(beluga):
    baseline, late = (simulate(beluga, each)[0] for each in (FEW, replace(FEW, baseline_hazard=0.5, start_year=2040)))
    assert np.array_equal(late[:18], baseline[:18]) and (late[18] > baseline[18]).all()


def test_single_precision_projects_as_double_does(beluga, monkeypatch):
    single = simulate(beluga, replace(FEW, warming=1))[0]
    monkeypatch.setattr("marmam_core.beluga.projection._single", np.asarray)
    np.testing.assert_allclose(single, simulate(beluga, replace(FEW, warming=1))[0], rtol=1e-3)


def test_a_longer_run_begins_with_the_shorter_one(beluga):
    assert np.array_equal(simulate(beluga, Scenario(trajectories=1300))[0][:, :500], simulate(beluga, FEW)[0])


def test_the_outcome_is_read_at_the_horizon(beluga):
    scenario = replace(FEW, warming=2, baseline_hazard=2, years=60)
    (total, females), outcome = simulate(beluga, scenario), project(beluga, scenario).outcome
    assert outcome.mean_final_abundance == pytest.approx(total[60].mean())
    assert outcome.mean_minimum_abundance == pytest.approx(total[:61].min(axis=0).mean())
    assert 0 < outcome.probability_quasi_extinction == np.mean(total[60] <= 50)
    assert outcome.probability_quasi_extinction_females == np.mean(females[60] <= 50)
    assert outcome.probability_of_decline == np.mean(total[28] < total[0])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("warming", [-5, 10])
@pytest.mark.parametrize(("baseline", "dystocia"), [(0, 0), (0, 10), (10, 0), (10, 10)])
def test_extreme_controls_give_no_nan_or_negative_animals(beluga, warming, baseline, dystocia):
    scenario = Scenario(warming, baseline, dystocia, regime="long-run", trajectories=500)
    total, females = simulate(beluga, scenario)
    assert np.isfinite(total).all() and (females >= 0).all() and (total >= females).all()
    comparison = compare(beluga, scenario)
    assert np.isfinite([comparison.change, *asdict(comparison.chosen.outcome).values()]).all()


def test_the_cut_reaches_the_goal_and_one_point_less_does_not(beluga):
    scenario = replace(FEW, warming=0.5)
    cut = solve(beluga, scenario, RecoveryGoal(0.8)).cut
    less, enough = (
        np.mean(simulate(beluga, replace(scenario, baseline_hazard=1 - each))[0][-1] > beluga.refitted_levels.limit)
        for each in (cut - 0.01, cut)
    )
    assert less < 0.8 <= enough


def test_goals_already_met_or_out_of_reach(beluga):
    assert solve(beluga, FEW, RecoveryGoal(0.2)).cut == 0
    assert solve(beluga, replace(FEW, warming=1), RecoveryGoal(0.8, lever="dystocia")).cut is None


@pytest.mark.parametrize(
    ("choice", "cause"),
    [
        ({"warming": float("nan")}, "The warming"),
        ({"baseline_hazard": -0.25}, "baseline hazard factor"),
        ({"years": 101}, "number of years"),
        ({"regime": "soon"}, "no regime"),
        ({"start_year": 2022}, "from 2023 to 2122"),
    ],
)
def test_bad_choices_are_named(beluga, choice, cause):
    with pytest.raises(InputError, match=cause):
        project(beluga, Scenario(**choice))


def test_the_papers_two_targets_can_be_reached_on_the_fits_own_scale():
    beluga = load_assessment(BELUGA)
    limit = 0.24 * np.median(beluga.posterior["carrying_capacity"])
    assert beluga.status.above_limit == pytest.approx(np.mean(beluga.posterior["final_abundance"] > limit))
    assert (
        beluga.status.above_limit > 0.9 and 0 < solve(beluga, Scenario(), RecoveryGoal(0.8, "always-limit")).cut < 0.5
    )
    growing = solve(beluga, Scenario(), RecoveryGoal(0.9, "growth"))
    assert growing.projection.outcome.probability_decline_beyond_1_percent <= 0.1
    assert growing.without_cut.outcome.probability_decline_beyond_1_percent > 0.1
