"""Bad news must never raise the TALC. Each case is a real refit, so the surveys compared lie well apart."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from benchmarks.simulation import TYPICAL, as_catches, history, observe
from marmam_core import Survey, checklist, fit, load_assessment, load_stock, new_stock, outlook, saving
from tests.support import NARWHAL, WALRUS, rewritten

STOCKS = [NARWHAL, WALRUS, 1, 2, 3]


@cache
def before_the_survey(name):
    """A shipped stock with its catches to 2025, or a simulated one from this seed."""
    if isinstance(name, str):
        return fit(load_stock(name).extended_to(2026))
    rng = np.random.default_rng(name)
    landed = rng.uniform(30, 60 * name, 56).round().tolist()
    surveys = observe(rng, history(rng, TYPICAL, landed), [10, 25, 38, 48], 0.25)
    return fit(new_stock(f"Simulated {name}", "cetacean", as_catches(landed), surveys))


def with_survey(fitted, estimate, cv):
    stock = fitted.stock
    return fit(stock.replace(surveys=(*stock.surveys, Survey(year=stock.final_year, estimate=estimate, cv=cv))))


def talcs(fitted):
    """In the survey's year, and two seasons on."""
    return np.array([fitted.limit.talc, outlook(fitted, fitted.stock.final_year + 2).limit.talc])


@pytest.mark.slow
def test_a_walrus_survey_of_3000_give_or_take_300_cuts_the_talc():
    before = before_the_survey(WALRUS)
    after = with_survey(before, 3000, 0.1)
    assert before.limit.talc == approx(235, rel=0.03)
    assert after.limit.parts[0].estimate == approx(3000, rel=0.15) and after.limit.talc < 0.75 * before.limit.talc


def test_an_added_survey_counts_at_its_stated_precision_and_a_low_one_is_flagged():
    before = before_the_survey(WALRUS)
    precise, vague = (with_survey(before, 5000, cv) for cv in (0.1, 0.6))
    assert precise.limit.parts[0].estimate < 6200 < 7200 < vague.limit.parts[0].estimate
    assert precise.limit.talc < before.limit.talc
    assert any(each.level == "warning" and "(5,000 in 2026) is below" in str(each.message) for each in checklist(vague))


def test_a_low_survey_from_before_the_papers_last_lowers_the_talc_too(walrus):
    after = fit(walrus.stock.replace(surveys=(*walrus.stock.surveys, Survey(year=2016, estimate=4500, cv=0.2))))
    assert all(outlook(after, year).limit.talc < outlook(walrus, year).limit.talc for year in (2017, 2027))


def test_a_survey_added_under_an_earlier_release_counts_at_its_precision_in_the_next_fit():
    stock = before_the_survey(WALRUS).stock
    as_opened = stock.replace(
        surveys=(*stock.surveys, Survey(year=2026, estimate=5000, cv=0.1)), original_survey_years=()
    )
    assert (
        all(as_opened.shares_error) and fit(as_opened).limit == with_survey(before_the_survey(WALRUS), 5000, 0.1).limit
    )


def test_catches_after_a_low_survey_still_lower_the_talc():
    after = with_survey(before_the_survey(WALRUS), 4000, 0.4)
    assert outlook(after, 2027, {2026: 300}).limit.talc < outlook(after, 2027, {2026: 100}).limit.talc - 3


def test_the_papers_surveys_keep_their_shared_error_even_in_a_file_from_before(walrus):
    def as_released(manifest):
        for name in ("original_survey_years", "recent_by_community", "places_elsewhere"):
            del manifest["stock"][name]
        del manifest["stock"]["advice"]["least_losses_quantile"]

    opened = saving.from_bytes(rewritten(saving.to_bytes(walrus), as_released), "x")
    assert opened.limit == walrus.limit and all(opened.stock.shares_error)
    more = [Survey(year=year, estimate=9000, cv=0.2) for year in (2000, 2017)]
    assert opened.stock.replace(surveys=(*opened.stock.surveys, *more)).shares_error == [True] * 10 + [False] * 2


@pytest.mark.slow
@pytest.mark.parametrize("name", STOCKS)
@settings(max_examples=5)
@given(st.floats(0.9, 1.6), st.floats(1.15, 1.6), st.floats(0.15, 0.6))
def test_a_lower_survey_never_gives_a_higher_talc(name, share_of_nmin, ratio, cv):
    before = before_the_survey(name)
    low = share_of_nmin * before.limit.parts[0].nmin
    assert all(talcs(with_survey(before, low, cv)) <= talcs(with_survey(before, ratio * low, cv)))


@pytest.mark.slow
@pytest.mark.parametrize("name", STOCKS)
@settings(max_examples=5)
@given(st.floats(0.8, 0.97), st.floats(0.15, 0.6))
def test_a_survey_below_the_present_minimum_never_raises_the_talc(name, share_of_nmin, cv):
    before = before_the_survey(name)
    assert all(talcs(with_survey(before, share_of_nmin * before.limit.parts[0].nmin, cv)) <= talcs(before))


@pytest.mark.parametrize("name", STOCKS)
@given(st.lists(st.tuples(st.floats(0, 1500), st.floats(0, 500)), min_size=1, max_size=12))
def test_more_catch_since_the_last_survey_never_raises_the_talc(name, years):
    fitted = load_assessment(name) if isinstance(name, str) else before_the_survey(name)
    first = fitted.stock.final_year
    less, more = (
        outlook(
            fitted, first + len(years), {first + at: catch + share * extra for at, (catch, extra) in enumerate(years)}
        )
        for share in (0, 1)
    )
    assert more.limit.talc <= less.limit.talc


@pytest.mark.slow
@pytest.mark.parametrize("name", STOCKS)
@pytest.mark.parametrize("has_new_survey", [False, True])
def test_more_catch_in_the_last_eight_years_never_raises_a_refits_talc(name, has_new_survey):
    before = before_the_survey(name)
    stock, found = before.stock, []
    if has_new_survey:
        stock = stock.replace(
            surveys=(*stock.surveys, Survey(year=stock.final_year, estimate=before.limit.parts[0].estimate, cv=0.3))
        )
    for extra in (0, 100, 200):
        landed = (*stock.landed_catches[:-8], *(catch + extra for catch in stock.landed_catches[-8:]))
        found.append(fit(stock.replace(landed_catches=landed)).limit.talc)
    assert found == sorted(found, reverse=True)
