"""The viability engine against age-by-age calculations, and on inputs that it must refuse."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as some

from marmam_core import InputError, load_assessment
from marmam_core.viability import dynamics
from marmam_core.viability.criterion import Verdict, endangered_horizon
from marmam_core.viability.life_history import LifeHistory
from marmam_core.viability.ranges import LIMITS
from marmam_core.viability.simulation import Simulation

SHARK = load_assessment("atlantic-basking-shark")
STOCK, BASE = SHARK.stock, SHARK.stock.base


@some.composite
def life_histories(pick):
    maturity, gestation = pick(some.integers(1, 30)), pick(some.integers(1, 4))
    traits = [maturity, gestation, pick(some.integers(0, 3)), pick(some.floats(0.2, 50))]
    traits += [maturity + gestation + pick(some.integers(0, 50)), pick(some.floats(0.01, 0.4)), pick(some.floats(0, 5))]
    return LifeHistory(*(np.array([float(each)]) for each in traits), pick(some.integers(0, min(maturity, 5))))


def by_age(life, mortality):
    """Survivorship and births, one age at a time."""
    maturity, gestation, rest, young, oldest, natural, ratio = (value.item() for value in life.traits.values())
    alive, births = [1.0], np.zeros(int(oldest) + 1)
    for age in range(int(oldest)):
        deaths = natural * (ratio if age == 0 else 1) + mortality * (age >= life.age_at_selectivity)
        alive.append(alive[-1] * math.exp(-deaths))
    births[int(maturity + gestation) :: int(gestation + rest)] = young
    return np.array(alive), births


def vulnerable(life, mortality):
    alive = by_age(life, mortality)[0]
    return alive[life.age_at_selectivity :].sum() / alive.sum()


@given(life_histories(), some.floats(0, 0.3))
def test_growth_is_that_of_the_leslie_matrix(life, mortality):
    alive, births = by_age(life, mortality)
    survival = alive[1:] / alive[:-1]
    leslie = np.diag(survival[:-1], -1)
    leslie[0] = survival * births[1:]
    assert life.growth(mortality).item() == pytest.approx(np.log(abs(np.linalg.eigvals(leslie)).max()), abs=1e-7)
    assert life.vulnerable_share(mortality).item() == pytest.approx(vulnerable(life, mortality))


@given(life_histories())
def test_at_the_critical_mortality_a_female_just_replaces_herself(life):
    alive, births = by_age(life, life.critical_mortality.item())
    assert alive @ births == pytest.approx(1, abs=1e-6)


@given(life_histories(), some.floats(0, 0.6), some.floats(0, 0.1))
def test_the_share_caught_is_recovered_from_its_catch(life, share, extra):
    catch = 1000 * share * vulnerable(life, -math.log((1 - share) * (1 - extra)))
    found = dynamics.exploitation(life, np.full((2, 1), 1000.0), np.array([catch]), extra, 2000)
    assert found.item() == pytest.approx(share, abs=1e-6)


def test_a_stock_at_the_critical_abundance_neither_grows_nor_shrinks():
    life, other = STOCK.best_life_history(), -math.log(0.99)
    needed = life.critical_abundance(164, other)
    share = dynamics.exploitation(life, np.array([needed, needed]), np.array([164.0]), 0.01, 2000)[0]
    assert life.growth(other + dynamics.instantaneous(share)).item() == pytest.approx(0, abs=1e-8)
    assert life.critical_abundance(164, 0.05).item() == math.inf


def test_the_past_runs_forward_to_the_estimate_and_its_trend_is_a_regression():
    run = Simulation(STOCK, replace(BASE, draws=200, extra_mortality=0.01))
    history, size = run.history(), run.history()[0]
    for catch in STOCK.bycatch:
        size = (size - catch) * np.exp(run.draws.life.growth(-math.log(0.99)))
    assert size == pytest.approx(run.draws.abundance)
    assert np.array_equal(dynamics.is_declining(history), np.polyfit(range(22), np.log(history), 1)[0] < 0)


def test_extinction_is_for_good_and_the_cap_trims_only_good_years():
    start, noise = np.array([100.0]), np.array([[-1.0], [2.0]])
    paths = np.array([*dynamics.project(start, np.zeros(1), noise, 1, None)])
    assert dynamics.is_extinct(paths, 50).ravel().tolist() == [False, True, True]
    assert np.ravel([*dynamics.project(start, np.zeros(1), noise, 1, 0.5)]) - math.log(100) == pytest.approx(
        [0, -1, -0.5]
    )


def test_draws_are_whole_where_they_must_be_and_split_at_the_middle_abundance():
    draws = SHARK.outcome().run.draws
    assert set(draws.life.age_at_maturity) == {16, 17, 18, 19, 20} and set(draws.life.female_young) == {2, 3, 4}
    assert draws.life.natural_growth.min() >= 0 > draws.unscreened.natural_growth.min()
    assert np.quantile(draws.abundance, [0.25, 0.5, 0.75]) == pytest.approx([7500, 10_000, 15_000], rel=0.03)
    assert 22 <= np.median(draws.life.generation_time) <= 33


@pytest.mark.parametrize("change", [{"sigma": 0.05}, {"bycatch_from": 1995}, {"bycatch_multiplier": 0, "sigma": 0}])
def test_the_threatening_mortality_is_where_the_risk_crosses_the_line(change):
    for risk in SHARK.outcome(replace(BASE, **change)).risks:
        under, over = (
            Simulation(STOCK, replace(risk.run.scenario, extra_mortality=risk.threatening_mortality + step))
            for step in (-1e-4, 1e-4)
        )
        assert under.probability_of_extinction() < 0.1 <= over.probability_of_extinction()


def test_the_line_may_be_reached_with_no_extra_mortality_or_never():
    assert SHARK.outcome().risks[0].threatening_mortality == 0
    prolific = BASE.ranges.replace(age_at_maturity=(2, 2), female_young=(50, 50), growth_rate=(0, 1))
    untouched = replace(BASE, ranges=prolific, bycatch_multiplier=0, draws=200)
    assert SHARK.outcome(untouched).chosen.threatening_mortality == math.inf
    # Heavy unobserved deaths imply a past large enough for a bycatch that is impossible without them.
    small = replace(BASE, ranges=BASE.ranges.replace(abundance=(400, 500, 600)), extra_mortality=0.1, draws=200)
    assert SHARK.outcome(small).chosen.threatening_mortality is None


def test_criterion_e():
    assert [endangered_horizon(generation, 101) for generation in (3, 8, 22)] == [20, 40, 101]
    rising = np.linspace(0, 0.3, 101)
    assert Verdict.of(rising, 100, 5000) == Verdict("endangered", False)
    assert Verdict.of(rising, 40, 5000) == Verdict("threatened", False)
    assert Verdict.of(rising * 0.32, 100, 5000) == Verdict("not_met", True)
    assert Verdict.of(rising / 10, 100, 5000) == Verdict("not_met", False)


@pytest.mark.parametrize(
    ("ranges", "cause"),
    [
        ({"natural_mortality": (0.3, 0.4)}, "admit almost no life history"),
        ({"growth_rate": (0.03, 0.03)}, "admit almost no life history"),
        ({"max_age": (10, 15)}, "almost no animal lives long enough"),
        ({"max_age": (60, 40)}, r"lowest value \(60\) is above"),
        ({"gestation": (2.5, 3)}, "give whole numbers"),
        ({"age_at_maturity": (1, 2), "gestation": (1, 1)}, "before they first give birth"),
        ({"abundance": (9000, 5000, 20_000)}, "in that order"),
        ({"abundance": (100, 600, 900)}, "not below the lowest abundance"),
        ({"abundance": (400, 500, 600)}, r"bycatch of 1990 \(741 animals\) is more than all"),
    ],
)
def test_impossible_ranges_are_refused(ranges, cause):
    with pytest.raises(InputError, match=cause):
        SHARK.outcome(replace(BASE, ranges=BASE.ranges.replace(**ranges)))


@given(some.floats(0, 1), some.floats(0, 0.5), some.floats(0, 12), some.floats(1, 20_000))
def test_any_allowed_scenario_gives_finite_figures_or_names_the_bycatch(sigma, extra, multiplier, threshold):
    choices = {"sigma": sigma, "extra_mortality": extra, "bycatch_multiplier": multiplier, "threshold": threshold}
    try:
        outcome = SHARK.outcome(replace(BASE, draws=100, **choices))
    except InputError as refusal:
        assert "Lower the bycatch" in str(refusal)
        return
    for risk in outcome.risks:
        assert np.isfinite(risk.paths.percentiles).all() and (np.diff(risk.extinct_by_year) >= 0).all()
        assert risk.probability_of_extinction == risk.run.probability_of_extinction()


@pytest.mark.filterwarnings("error")
def test_extreme_ranges_give_finite_figures_or_a_refusal():
    random, answered = np.random.default_rng(0), 0
    for _ in range(120):
        ranges = {}
        for name, limit in LIMITS.items():
            ends = np.sort(random.choice([limit.low, limit.high, *getattr(BASE.ranges, name)], 2))
            ranges[name] = np.ceil(ends).tolist() if BASE.ranges.is_whole(name) else ends.tolist()
        ranges["growth_rate"] = [-0.5, 1]
        scenario = replace(BASE, ranges=BASE.ranges.replace(**ranges), bycatch_multiplier=random.choice([0, 1]))
        with suppress(InputError):
            outcome = SHARK.outcome(replace(scenario, draws=100))
            assert all(np.isfinite(draws).all() for draws in outcome.parameters().values())
            assert all(np.isfinite(risk.paths.percentiles).all() for risk in outcome.risks)
            assert not math.isnan(outcome.chosen.threatening_mortality or 0)
            answered += 1
    assert answered > 20


def test_the_stock_survives_being_saved():
    assert type(STOCK).model_validate_json(STOCK.model_dump_json()) == STOCK


def test_future_bycatch_leaves_the_past_alone():
    stock = SHARK.stock
    base, doubled, none = (Simulation(stock, replace(stock.base, future_bycatch=factor)) for factor in (1, 2, 0))
    assert (doubled.history() == base.history()).all()
    assert 1 - doubled.future()[0] == pytest.approx((1 - base.future()[0]) ** 2)
    assert none.future()[1] == pytest.approx(none.draws.life.natural_growth)
    assert none.probability_of_extinction() < base.probability_of_extinction() < doubled.probability_of_extinction()


def test_the_series_without_outliers_drops_two_newfoundland_years():
    stock = SHARK.stock
    dropped = np.array(stock.bycatch) - Simulation(stock, replace(stock.base, without_outliers=True)).bycatch
    assert {1986 + at: each for at, each in enumerate(dropped) if each} == {1995: 137 - 23, 2002: 189 - 8}
