"""The laws of advice, as seeded properties of shipped and simulated stocks.

Laws 4 and 10, which compare routes and outputs, are in `tests/interface/test_laws_of_routes.py`.
"""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from benchmarks.simulation import TYPICAL, as_catches, history, observe
from marmam_core import (
    Objective,
    Prior,
    Survey,
    advise,
    extinction_risk,
    find_cut,
    fit,
    load_assessment,
    new_stock,
    next_survey,
    outlook,
    risk,
)
from marmam_core.advice.fair_quotas import Search
from marmam_core.allocation.goals import Goal
from marmam_core.messages import Message
from marmam_core.production.own_data import catches_of, surveys_of
from marmam_core.tables.surveys import SurveyEntry, Surveys
from tests.support import BAFFIN, BELUGA, NARWHAL, SHARK, WALRUS, declining

STOCKS = [NARWHAL, WALRUS, "depleted", 1, 2]
# Two fits of the same data differ by up to this much, by sampling alone.
MONTE_CARLO = 0.015
AIMS = ["no-decline", "lose-at-most:10", "at-least:6000", "above-precautionary", "above-limit"]
few = settings(max_examples=6)


@cache
def fitted(name):
    """A shipped stock, the made-up depleted one, or one simulated from this seed and last surveyed in 2018."""
    if name == "depleted":
        return fit(declining("catches-full.csv", "at-capacity"))
    if isinstance(name, str):
        return load_assessment(name)
    rng = np.random.default_rng(name)
    landed = rng.uniform(30, 60 * name, 54).round().tolist()
    surveys = observe(rng, history(rng, TYPICAL, landed), [10, 25, 38, 48], 0.25)
    return fit(new_stock(f"Simulated {name}", "cetacean", as_catches(landed), surveys))


@cache
def refitted(name, estimate=None, cv=None):
    """The stock fitted up to 2026, with any survey in that year."""
    stock = fitted(name).stock.extended_to(2026)
    return fit(stock.replace(surveys=[*stock.surveys, *([Survey(year=2026, estimate=estimate, cv=cv)] if cv else [])]))


def none_is_least(catch):
    return -1 if catch is None else catch


# 1. With the fit unchanged, more deaths never raise a limit, a solved catch or a fair quota.


@pytest.mark.parametrize("name", STOCKS)
@settings(max_examples=15)
@given(
    st.lists(st.tuples(st.floats(0, 3), st.floats(0, 2)), min_size=1, max_size=10),
    st.integers(0, 3),
    st.sampled_from(AIMS),
    st.sampled_from([None, 0.05]),
)
def test_1_more_deaths_never_raise_a_limit_or_a_solved_catch(name, years, assumed, aim, variation):
    stock = fitted(name)
    first, unit = stock.year, stock.modelled_talc
    less, more = (
        advise(
            stock,
            season=first + len(years) + assumed,
            catches={first + at: unit * (catch + share * extra) for at, (catch, extra) in enumerate(years)},
            objective=Objective.named(aim),
            variation=variation,
        )
        for share in (0, 1)
    )
    assert more.limit.talc <= less.limit.talc
    assert none_is_least(more.largest.catch) <= none_is_least(less.largest.catch) + 1e-3
    assert none_is_least(more.largest_with_bad_years) <= none_is_least(less.largest_with_bad_years) + 1e-3


def test_1_holds_for_a_risk_curve_with_catches_since(narwhal):
    catches = [risk(narwhal, catches_since=[landed] * 8).catch_at(0.3) for landed in (0, 89, 150, 250)]
    assert catches == sorted(catches, reverse=True)


@cache
def baffin_after(multiple, hunts=None):
    """Each hunt, or each of these, has landed a multiple of its usual catch since the assessment."""
    group = fitted(BAFFIN).stock
    usual = dict(zip((hunt.id for hunt in group.hunts), group.recent_removals / group.loss_factors, strict=True))
    catches = {
        hunt: dict.fromkeys(range(2015, 2027), each * (multiple if hunt in (hunts or usual) else 1))
        for hunt, each in usual.items()
    }
    return advise(fitted(BAFFIN), catches=catches, search=Search(lowest=0))


@pytest.mark.parametrize("aim", ["paper", "grow-below-80", "increase"])
def test_1_more_deaths_never_raise_a_summer_stocks_limit(aim):
    chances = (0.5, 0.7, 0.9)
    limits = [
        [[none_is_least(outlook.removals_at(index, chance, aim)) for chance in chances] for index in range(8)]
        for outlook in (baffin_after(multiple).outlook for multiple in (0, 1, 1.5, 3))
    ]
    assert np.diff(limits, axis=0).max() <= 1e-3


def test_1_landing_more_raises_no_summer_stocks_talc():
    talcs = [[unit.limit.talc for unit in baffin_after(*each).units] for each in ((1,), (1.5, ("upernavik-summer",)))]
    assert talcs[1] == talcs[0]


@pytest.mark.parametrize("hunts", [None, ("upernavik-summer",), ("pond-inlet-summer", "grise-fiord-summer")])
def test_1_more_deaths_never_raise_the_fair_quotas_of_the_hunts_that_caused_them(hunts):
    """Where one hunt is cut for a stock, another may take up what it leaves of a second stock. The total cannot rise."""
    before, after = (
        np.array(each.solution.outcome.plan.removals) for each in (baffin_after(1), baffin_after(1.5, hunts))
    )
    assert after.sum() <= before.sum()
    for hunt in hunts or ():
        assert after[fitted(BAFFIN).stock.hunt_index(hunt)] <= before[fitted(BAFFIN).stock.hunt_index(hunt)]


@few
@given(st.floats(0, 3), st.floats(0, 2))
def test_1_more_bycatch_never_lowers_the_chance_of_extinction(bycatch, more):
    less, most = (
        extinction_risk(fitted(SHARK), future_bycatch=each, draws=1000).risks for each in (bycatch, bycatch + more)
    )
    assert all(b.probability_of_extinction >= a.probability_of_extinction for a, b in zip(less, most, strict=True))


# 2. A lower survey never raises the TALC, and a higher one never lowers it.


@pytest.mark.parametrize("name", STOCKS)
@given(st.floats(0.4, 2.5), st.floats(1, 2), st.floats(0.05, 1))
@settings(max_examples=15)
def test_2_a_lower_tried_survey_never_gives_a_higher_talc(name, share, ratio, cv):
    survey = next_survey(carried := outlook(fitted(name), 2027), cv)
    low = share * carried.limit.parts[0].estimate
    assert survey.if_counted(low).talc <= survey.if_counted(ratio * low).talc


@pytest.mark.slow
@pytest.mark.parametrize("name", STOCKS)
@settings(max_examples=4)
@given(st.floats(0.7, 1.3), st.floats(1, 1.6), st.floats(0.15, 0.6))
def test_2_a_lower_survey_never_gives_a_higher_talc_in_a_refit(name, share, ratio, cv):
    low = share * refitted(name).limit.parts[0].estimate
    assert refitted(name, low, cv).limit.talc <= (1 + MONTE_CARLO) * refitted(name, ratio * low, cv).limit.talc


@pytest.mark.slow
@pytest.mark.parametrize("name", STOCKS)
@settings(max_examples=4)
@given(st.floats(0.8, 0.97), st.floats(0.15, 0.6))
def test_2_a_survey_below_the_present_minimum_never_raises_the_talc(name, share, cv):
    before = refitted(name)
    assert refitted(name, share * before.limit.parts[0].nmin, cv).limit.talc <= (1 + MONTE_CARLO) * before.limit.talc


@few
@given(st.integers(0, 7), st.floats(0.3, 0.99))
def test_2_a_lower_survey_never_raises_a_summer_stocks_talc(index, share):
    baffin = fitted(BAFFIN)
    stock = baffin.stock.stocks[index]
    lower = stock.replace(
        surveys=[
            each.replace(estimate=share * each.estimate) if each == stock.latest_count else each
            for each in stock.surveys
        ]
    )
    changed = baffin.stock.replace(stocks=[lower if each == stock else each for each in baffin.stock.stocks])
    assert replace(baffin, stock=changed).advice()[index].limit.pbr < baffin.advice()[index].limit.pbr


# 3. A survey with no information changes nothing.


@pytest.mark.parametrize(
    "name", [WALRUS, *(pytest.param(each, marks=pytest.mark.slow) for each in STOCKS if each != WALRUS)]
)
@settings(max_examples=3)
@given(st.floats(0.8, 1.25), st.floats(2, 5))
def test_3_a_survey_with_no_information_changes_nothing(name, share, cv):
    before = refitted(name)
    after = refitted(name, share * before.limit.parts[0].estimate, cv)
    assert after.limit.talc == approx(before.limit.talc, rel=MONTE_CARLO)
    assert after.limit.loss_factor == before.limit.loss_factor


@few
@given(st.integers(0, 7), st.floats(0.2, 5), st.floats(2, 5))
def test_3_nor_does_it_change_a_summer_stocks_talc(index, share, cv):
    baffin = fitted(BAFFIN)
    stock, latest = baffin.stock.stocks[index], baffin.stock.stocks[index].latest_count
    vague = stock.replace(surveys=[*stock.surveys, latest.replace(year=2015, estimate=share * latest.estimate, cv=cv)])
    changed = baffin.stock.replace(stocks=[vague if each == stock else each for each in baffin.stock.stocks])
    assert replace(baffin, stock=changed).advice()[index].limit == baffin.advice()[index].limit


# 5. Removals, and the same history as landed catch plus losses, give the same stock.


@pytest.mark.parametrize("name", [NARWHAL, *(pytest.param(each, marks=pytest.mark.slow) for each in (WALRUS, 1, 2))])
@settings(max_examples=2)
@given(st.floats(0.2, 1))
def test_5_removals_and_landed_catch_plus_losses_give_the_same_stock(name, lost):
    landed = fitted(name).stock.with_priors(struck_and_lost=Prior.of("fixed", lost))
    removed = landed.replace(landed_catches=[(1 + lost) * catch for catch in landed.landed_catches])
    removed, first = removed.with_losses(landed.first_year, max(landed.landed_by_year)), fit(landed)
    draws = replace(first.posterior, draws={**first.posterior.draws, "losses_1": np.zeros(first.posterior.size)})
    one, same_draws, refit = (outlook(each, 2035) for each in (first, removed.assess(draws, "own"), fit(removed)))
    assert refit.recent_landed == one.recent_landed
    assert same_draws.abundance == approx(one.abundance, rel=1e-6)
    assert [np.median(refit.abundance), refit.limit.talc] == approx(
        [np.median(one.abundance), one.limit.talc], rel=MONTE_CARLO
    )


# 6. A stricter chance or target never raises a catch.


@pytest.mark.parametrize("name", STOCKS)
@settings(max_examples=12)
@given(st.floats(0.05, 0.9), st.floats(0, 0.09), st.floats(0, 40), st.floats(0, 1), st.integers(1, 30))
def test_6_a_stricter_chance_or_target_never_raises_a_catch(name, chance, surer, loss, share, years):
    carried = outlook(fitted(name), 2027)
    size = max(carried.limit.parts[0].estimate * share, 2)
    for loose, strict in [
        (Objective("lose-at-most", loss, chance), Objective("lose-at-most", loss, chance + surer)),
        (Objective("lose-at-most", loss, chance), Objective("lose-at-most", share * loss, chance)),
        (Objective("lose-at-most", loss, chance), Objective("no-decline", None, chance)),
        (Objective("at-least", size, chance), Objective("at-least", size + loss, chance)),
        (Objective("above-limit", None, chance), Objective("above-precautionary", None, chance)),
    ]:
        more, less = (none_is_least(carried.largest_catch(replace(each, years=years))) for each in (loose, strict))
        assert less <= more + 1e-3


@few
@given(st.floats(0.5, 0.85), st.floats(0, 0.1))
def test_6_a_stricter_chance_or_objective_never_raises_a_summer_stocks_limit(chance, surer):
    def limits(probability, aim):
        goals = tuple(Goal.parse(country, aim) for country in ("canada", "greenland"))
        outcome = baffin_after(1).given(probability=probability, goals=goals).outcome
        return [none_is_least(each.model_limit) for each in outcome.stocks]

    asked = [
        (chance, "paper"),
        (chance + surer, "paper"),
        (chance + surer, "grow-below-80"),
        (chance + surer, "increase"),
    ]
    assert np.diff([limits(*each) for each in asked], axis=0).max() <= 0


def test_6_a_stricter_chance_never_raises_the_total_of_the_fair_quotas():
    totals = [
        sum(baffin_after(1).given(probability=each).solution.outcome.plan.removals) for each in (0.5, 0.6, 0.7, 0.8)
    ]
    assert totals == sorted(totals, reverse=True)


def test_6_a_stricter_chance_never_asks_a_smaller_cut_of_the_belugas_mortality():
    cuts = [find_cut(fitted(BELUGA), chance).cut for chance in (0.6, 0.8, 0.9)]
    assert cuts == sorted(cuts) and cuts[-1] > 0


# 7. The kind of limit that judges a stock changes only when a user changes it.


@given(st.integers(0, 7), st.integers(0, 3), st.booleans())
@settings(max_examples=15)
def test_7_surveys_never_change_the_kind_of_limit(index, added, drops_the_earlier):
    baffin = fitted(BAFFIN)
    stock = baffin.stock.stocks[index]
    surveys = [stock.latest_count] if drops_the_earlier else list(stock.surveys)
    edited = stock.replace(surveys=surveys + [stock.latest_count.replace(year=2000 + at) for at in range(added)])
    changed = replace(
        baffin, stock=baffin.stock.replace(stocks=[edited if each == stock else each for each in baffin.stock.stocks])
    )
    assert advise(changed, season=None).plan.pbr_stocks == baffin.stock.data_poor_ids


# 8. Time alone never settles a zone that the data could not tell.


@cache
def surveyed_once(seed, scale=1, final_year=2021):
    """A made-up stock with one survey, in 2020, whose catches stop there."""
    landed = scale * np.random.default_rng(seed).uniform(60, 120, 51).round()
    catches = as_catches([*landed, *[0] * (final_year - 2021)])
    return fit(
        new_stock(
            "Surveyed once", "cetacean", catches, Surveys((SurveyEntry(2020, scale * 5000, 0.3, False, Message("")),))
        )
    )


@pytest.mark.parametrize("seed", [1, 2])
@given(st.integers(2021, 2120), st.sampled_from([None, 0]))
def test_8_time_alone_never_settles_a_zone(seed, season, landed):
    stock = surveyed_once(seed)
    catches = {} if landed is None else dict.fromkeys(range(2021, season), landed)
    assert stock.status().settled_zone is outlook(stock, season, catches).status().settled_zone is None


def test_8_nor_does_fitting_the_years_since_the_survey():
    assert surveyed_once(1, final_year=2048).status().settled_zone is None


def test_8_but_reported_catches_can_show_that_a_stock_is_critical():
    assert outlook(surveyed_once(1), 2030, dict.fromkeys(range(2021, 2030), 700)).status().settled_zone == "critical"


# 9. The unit of counting changes no status.


@pytest.mark.parametrize("name", ["depleted", *(pytest.param(each, marks=pytest.mark.slow) for each in (1, 2))])
@settings(max_examples=2)
@given(st.sampled_from([10, 1000]), st.integers(2027, 2040))
def test_9_the_unit_of_counting_changes_no_status(name, scale, season):
    stock = fitted(name).stock
    catches, surveys = catches_of(stock), surveys_of(stock)
    catches = replace(catches, landed={year: scale * catch for year, catch in catches.landed.items()})
    surveys = Surveys(tuple(replace(each, estimate=scale * each.estimate) for each in surveys.entries))
    scaled = fit(
        new_stock("Scaled", "cetacean", catches, surveys, start="at-capacity" if name == "depleted" else "unknown")
    )
    one, other = (advise(each, season=season) for each in (fitted(name), scaled))
    assert (other.status.settled_zone, other.level_to_regain) == (one.status.settled_zone, one.level_to_regain)
    assert other.status.above_precautionary == approx(one.status.above_precautionary, abs=0.03)
    assert other.limit.talc == approx(scale * one.limit.talc, rel=0.03)
