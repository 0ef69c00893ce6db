"""The closed loop against independent calculations, against refits, and against a rule that could cheat."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

from benchmarks.ahead import as_surveyed
from marmam_core import (
    InputError,
    Objective,
    Option,
    Rule,
    Schedule,
    Stress,
    advise,
    fit,
    futures,
    load_assessment,
    outlook,
)
from marmam_core.advice.quantiles import weighted_quantile
from marmam_core.production.ahead import wade
from marmam_core.production.ahead.futures import Futures
from marmam_core.production.ahead.loop import SimulatedFutures
from marmam_core.production.ahead.outcome import THIN_DRAWS
from marmam_core.production.ahead.rules import TRIALS, RuleComparison
from tests.support import NARWHAL, WALRUS, declining

MODEL_RULES = (Rule("model-pbr"), Rule("objective"))


@cache
def season_of(name):
    return outlook(fit(declining("catches-full.csv", "at-capacity")) if name == "depleted" else load_assessment(name))


@pytest.mark.parametrize(
    ("rule", "bias", "healthy", "ever_below", "abundance", "catch", "change"),
    [
        ("constant:150", 1, 0.94, 0.006, 13_530, 150, 0),
        ("constant:250", 1, 0.68, 0.15, 10_680, 250, 0),
        ("survey-pbr", 1, 0.98, 0, 13_730, 142, 0.28),
        ("survey-pbr:1", 2, 0.56, 0.11, 8_720, 292, 0.29),
        ("model-pbr", 1, 0.975, 0, 13_510, 153, 0.046),
    ],
)
def test_the_narwhals_rules_match_an_independent_calculation(rule, bias, healthy, ever_below, abundance, catch, change):
    found = futures(season_of(NARWHAL)).try_rule(Rule.named(rule), stress=Stress(survey_bias=bias))
    assert [found.probability_above_precautionary, found.probability_ever_below_limit] == approx(
        [healthy, ever_below], abs=0.025
    )
    assert [found.median_final_abundance, found.median_mean_catch] == approx([abundance, catch], rel=0.03)
    assert found.median_change == approx(change, rel=0.05) and not found.is_unsafe


@pytest.mark.parametrize("trial", wade.TRIALS, ids=lambda trial: str(trial.name))
def test_wades_trials(trial):
    assert [wade.fifth_percentile(trial, cv) for cv in wade.CVS] == approx(trial.expected, abs=0.015)


def refitted(now, outcome, future, surveys):
    """The outlook that a board would have after that future's first surveys, by a full fit."""
    fitted = fit(as_surveyed(now, outcome, future, surveys))
    assert fitted.diagnostics.reliable
    return outlook(fitted, fitted.year)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "count", "surveys", "extra_error"),
    [(NARWHAL, 12, 10, False), ("depleted", 8, 10, False), ("depleted", 3, 4, True), (WALRUS, 3, 2, False)],
)
def test_the_update_in_the_loop_agrees_with_a_refit(name, count, surveys, extra_error):
    now = outlook(fit(season_of(name).stock.with_extra_error())) if extra_error else season_of(name)
    outcome = futures(now).try_rule(Rule("model-pbr"))
    gaps = [
        outcome.paths.limits[surveys - 1, each] / refitted(now, outcome, each, surveys).modelled_talc - 1
        for each in range(count)
    ]
    sound = np.array(gaps)[outcome.effective_draws[:count] >= THIN_DRAWS]
    assert abs(sound).max() < 0.05 and np.sum(np.abs(gaps) >= 0.05) <= 1 and abs(np.mean(gaps)) < 0.02


def test_the_objective_rule_agrees_with_a_refit():
    now, aim = season_of(NARWHAL), Objective("lose-at-most", 10, 0.8, baseline_year=2019)
    outcome = futures(now, aim, count=100).try_rule(Rule("objective"), Schedule(6))
    expected = [refitted(now, outcome, each, 2).largest_catch(aim) for each in range(4)]
    assert outcome.paths.limits[1, :4] == approx(expected, rel=0.05) and np.ptp(expected) > 20


@pytest.mark.parametrize("lag", [2, 7])
def test_a_late_survey_sets_the_same_limit_later_and_until_then_the_seasons_talc_holds(lag):
    now = season_of(NARWHAL)
    late = futures(now, count=50).try_rule(Rule("survey-pbr"), Schedule(16, 5, 0.25, lag))
    per_animal = 0.02 * now.limit.recovery_factor / now.limit.loss_factor
    from_surveys = late.paths.estimates * np.exp(-0.842 * np.log1p(0.25**2) ** 0.5) * per_animal
    expected = [np.full(50, now.limit.talc) if year < lag else from_surveys[(year - lag) // 5] for year in range(16)]
    assert late.paths.landed == approx(np.array(expected), rel=1e-3)
    assert late.yearly_limits == approx(late.paths.landed)


def test_a_late_model_rule_agrees_with_a_refit_carried_through_the_catches_since():
    """The catches are large, so a limit that left out those since the survey would be a tenth too high."""
    now, lag = outlook(season_of(NARWHAL).with_choices(1.0, 0.1)), 6
    outcome = futures(now, count=100).try_rule(Rule("model-pbr"), Schedule(12, 5, 0.25, lag))
    for future in range(3):
        landed = dict(enumerate(outcome.paths.landed[:11, future].tolist(), now.season))
        carried = outlook(fit(as_surveyed(now, outcome, future, 2)), now.season + 11, landed)
        assert outcome.yearly_limits[11, future] == approx(carried.modelled_talc, rel=0.05)
    assert outcome.yearly_limits[:lag] == approx(now.modelled_talc, rel=0.01)


@pytest.mark.parametrize("rule", [Rule("survey-pbr"), *MODEL_RULES], ids=lambda rule: rule.kind)
def test_a_rule_never_sees_the_truth(rule, monkeypatch):
    """Another truth that happens to give the same surveys must be given the same limits."""
    tested, schedule = futures(season_of(NARWHAL), count=100), Schedule(21)
    world, first = tested.world(schedule), tested.try_rule(rule, schedule)
    growth = world.growth._replace(carrying_capacity=3 * world.growth.carrying_capacity, rmax=world.growth.rmax / 2)
    other = world._replace(start=2 * world.start, growth=growth, struck_and_lost=0 * world.start, noise=world.noise**-1)
    path = [other.start]
    for landed, noise in zip(first.paths.landed, other.noise, strict=True):
        path.append(path[-1] * (1 + growth.rmax * (1 - (path[-1] / growth[0]) ** growth.theta)) * noise - landed)
    errors = world.survey_errors * first.paths.abundance[:-1] / np.array(path[:-1])
    monkeypatch.setattr(tested, "world", lambda schedule: other._replace(survey_errors=errors))
    second = tested.try_rule(rule, schedule)
    assert (second.paths.abundance > 1.3 * first.paths.abundance).all()
    assert second.paths.limits == approx(first.paths.limits, rel=1e-4)


def test_what_a_rule_believes_holds_none_of_the_true_draws():
    tested = futures(season_of(NARWHAL))
    truths = tested.try_rule(rule := Rule("model-pbr"), Schedule(5)).truths
    assert not np.isin(truths, np.concatenate(tested._particle_sets(rule))).any()


def test_each_trial_changes_the_truth_as_it_says():
    tested, rule = futures(season_of(NARWHAL)), Rule("constant", 100)
    found = {name: tested.try_rule(rule, stress=stress) for name, stress in TRIALS.items()}
    base, paths = found["base"].paths, {name: each.paths for name, each in found.items()}
    assert paths["surveys-too-high"].estimates == approx(2 * base.estimates)
    assert paths["catches-under-reported"].abundance == approx(tested.try_rule(Rule("constant", 200)).paths.abundance)
    assert np.median(paths["die-off"].abundance / base.abundance, axis=1)[5:7] == approx([1, 0.8], abs=0.005)
    assert found["falling-capacity"].levels.limit[[0, 25, 50], 0] / found["base"].levels.limit[0, 0] == approx(
        [1, 0.75, 0.5]
    )
    assert found["falling-capacity"].median_final_abundance < 0.65 * found["base"].median_final_abundance
    assert found["lower-growth"].median_final_abundance < 0.95 * found["base"].median_final_abundance


def test_a_rule_is_not_told_of_unreported_catches_and_biased_surveys_are_flagged():
    tested = futures(season_of(NARWHAL), count=100)
    hidden = tested.try_rule(Rule("model-pbr"), Schedule(10, 9, 1.0), Stress(catch_factor=4))
    honest = tested.try_rule(Rule("model-pbr"), Schedule(10, 9, 1.0))
    assert hidden.median_final_abundance < 0.75 * honest.median_final_abundance
    assert np.median(hidden.paths.limits[1] / honest.paths.limits[1]) > 0.95
    assert tested.try_rule(Rule("model-pbr"), stress=Stress(survey_bias=2)).is_unsafe and not honest.is_unsafe


def test_thin_futures_are_run_again_with_more_draws(monkeypatch):
    tested, schedule = futures(season_of(NARWHAL), count=200), Schedule(survey_cv=0.1)
    twice = tested.try_rule(Rule("model-pbr"), schedule)
    monkeypatch.setattr("marmam_core.production.ahead.futures.PARTICLE_COUNTS", (1_000,))
    assert twice.thin_share < tested.try_rule(Rule("model-pbr"), schedule).thin_share / 3


def test_a_cap_holds_both_ways_and_lets_a_closed_hunt_reopen():
    limits = futures(season_of(NARWHAL)).try_rule(Rule("survey-pbr", max_change=0.1)).paths.limits
    ratios = limits[1:] / limits[:-1]
    assert [ratios.min(), ratios.max()] == approx([0.9, 1.1])
    recovering = futures(season_of("depleted"), Objective("above-precautionary", None, 0.7, 10), count=100)
    limits = recovering.try_rule(Rule("objective", max_change=0.1)).paths.limits
    assert np.median(limits[0]) == 0 and np.median(limits[-1]) > 2


def test_weighted_quantiles_are_numpys():
    values, weights = np.random.default_rng(0).lognormal(3, 2, (2, 30, 4_000)).astype(np.float32)
    expected = np.quantile(values, [0.2, 0.5], axis=1, weights=weights, method="inverted_cdf")
    assert np.array([weighted_quantile(values, weights, at) for at in (0.2, 0.5)]) == approx(expected, rel=1e-3)
    assert (
        weighted_quantile(values[0], weights[0], 0.2) == weighted_quantile(values[0], weights, 0.2)[0] == expected[0, 0]
    )


def test_the_measures_of_catch_by_hand():
    limits = np.array([[100.0], [50], [150]])
    paths = SimulatedFutures(np.full((7, 1), 1e4), np.repeat(limits, 2, axis=0), limits, limits)
    found = replace(futures(season_of(NARWHAL), count=20).try_rule(Rule(), Schedule(6, 2)), paths=paths)
    assert [found.median_mean_catch, found.median_change, found.median_downstep] == approx([100, 1, 1 / 3])
    assert found.need_met(100) == approx(5 / 6)


def test_a_catch_is_not_landed_from_a_stock_that_is_gone():
    found = futures(season_of(NARWHAL)).try_rule(Rule("constant", 5_000))
    assert found.probability_of_collapse == 1 and found.median_mean_catch < 300 and found.need_met(100) < 0.1


@pytest.mark.parametrize("framework", ["productivity", "largest"])
@pytest.mark.parametrize(
    "aim", [Objective(), Objective("above-precautionary", None, 0.8, 30)], ids=["decline", "level"]
)
def test_a_constant_rule_has_the_risk_of_the_other_pages(aim, framework):
    now = season_of(NARWHAL)
    found = Futures(now, aim, framework, 4_000).against_objective(Rule("constant", 200))
    assert found.risk(aim) == approx(now.curve(aim, framework).probability(200), abs=0.025)


def test_die_offs_and_other_deaths_reach_the_rules(narwhal):
    rules = RuleComparison((Rule("constant", 100), Rule("model-pbr")), Schedule(20))
    asked = {"rules": rules, "options": [Option("", (100,))], "objective": Objective(years=20)}
    calm, hit = (
        advise(narwhal, **asked),
        advise(narwhal, die_off=1500, die_off_every=5, other_deaths={2027: 900}, **asked),
    )
    constant, model = hit.rule_outcomes()
    assert constant.median_final_abundance == approx(hit.outcomes[0].projection.fan.median[-1], rel=0.03)
    assert model.median_mean_catch < 0.9 * calm.rule_outcomes()[1].median_mean_catch


@pytest.mark.parametrize("in_every_trial", [False, True])
def test_the_factor_found_is_the_largest_that_meets_the_objective(in_every_trial):
    aim = Objective("above-precautionary", None, 0.9, 50)
    tested = futures(season_of(NARWHAL), aim)
    found = tested.find_factor(Rule(), in_every_trial=in_every_trial)

    def meets(factor):
        outcomes = (tested.try_rule(Rule(amount=factor), stress=TRIALS[name]) for name in found.factors)
        return all(each.probability_above_precautionary >= 0.9 for each in outcomes)

    assert len(found.factors) == (6 if in_every_trial else 1) and meets(found.factor)
    assert not meets(round(found.factor + 0.05, 2)) if in_every_trial else found.factor == 1
    assert futures(season_of(NARWHAL), Objective("at-least", 1e5)).find_factor(Rule()).factor is None


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Rule.named("pbr"), "no rule named pbr"),
        (lambda: Rule.named("constant"), "needs its number"),
        (lambda: Rule.named("constant:many"), "must be a number"),
        (lambda: Rule.named("constant:nan"), "landed catch"),
        (lambda: Rule.named("objective:3"), "takes no number"),
        (lambda: Rule.named("survey-pbr:2"), "recovery factor"),
        (lambda: Rule(max_change=20), "may change"),
        (lambda: Schedule(survey_every=0), "between surveys"),
        (lambda: Schedule(survey_every=2.5), "whole number"),
        (lambda: Schedule(survey_cv=25), "looks like a percentage"),
        (lambda: Schedule(lag=-1), "from a survey to its limit"),
        (lambda: Schedule(lag=1.5), "whole number, not 1.5"),
        (lambda: Stress(survey_bias=0), "bias"),
        (lambda: futures(season_of(NARWHAL)).find_factor(Rule("objective")), "recovery factor to find"),
    ],
)
def test_bad_settings_are_refused(make, cause):
    with pytest.raises(InputError, match=cause):
        make()
