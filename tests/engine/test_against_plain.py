"""The limit and the solved catch against `plain.py`: 3% on a TALC or an abundance, 6% or 5 animals on a catch."""

import numpy as np
import pytest
from pytest import approx

from marmam_core import Objective, Option, advise, next_survey, outlook
from tests.engine import plain
from tests.support import NARWHAL, WALRUS

YEARS = range(2019, 2027)
# Each objective, and the share of its baseline that the stock must keep.
OBJECTIVES = [(Objective(chance=0.5), 1), (Objective(), 1), (Objective("lose-at-most", 10, 0.8), 0.9)]


def as_catch(expected):
    return approx(expected, rel=0.06, abs=5)


@pytest.mark.parametrize(
    "survey", [None, (5000, 0.25), (6000, 0.2), (8450, 0.25), (8450, 2), (12_600, 1), (12_000, 0.25)]
)
def test_the_walruss_talc_after_a_survey(walrus, survey):
    reference, carried = plain.stock(WALRUS), outlook(walrus, 2027)
    size = reference.carried([reference.landed[2017]] + [76] * 9)
    ours = next_survey(carried, survey[1]).if_counted(survey[0]).talc if survey else carried.limit.talc
    assert ours == approx(reference.talc(size, survey), rel=0.03)


@pytest.mark.parametrize("landed", [0, 89, 150, 250])
def test_the_narwhals_advice_after_eight_years_of_catches(narwhal, landed):
    reference, result = plain.stock(NARWHAL), advise(narwhal, catches=dict.fromkeys(YEARS, landed))
    size = reference.carried(catches := [landed] * 8)
    assert [result.limit.parts[0].estimate, result.limit.talc] == approx(
        [np.median(size), reference.talc(size)], rel=0.03
    )
    for objective, kept in OBJECTIVES:
        expected = reference.largest_catch(catches, kept * reference.size, objective.chance)
        assert result.given(objective=objective).largest.catch == as_catch(expected)
    from_the_season = result.given(objective=Objective(baseline_year=2027))
    assert from_the_season.largest.catch == as_catch(reference.largest_catch(catches, size, 0.7))


@pytest.mark.parametrize("variation", [None, 0.02, 0.05])
def test_good_and_bad_years(narwhal, variation):
    reference, catches = plain.stock(NARWHAL), [89] * 8
    result = advise(narwhal, variation=variation, options=[Option("", (150,))])
    for objective, kept in OBJECTIVES:
        solved = result.given(objective=objective)
        for ours, used in ((solved.largest.catch, variation), (solved.largest_with_bad_years, 0.05)):
            assert ours == as_catch(reference.largest_catch(catches, kept * reference.size, objective.chance, used))
    start = reference.carried(catches)
    end, projection = reference.carried([150] * 10, start, 8, variation), result.outcomes[0].projection
    assert projection.change[::2] == approx(np.quantile(end / start - 1, [0.025, 0.5, 0.975]), abs=0.015)
    assert projection.probability_of_decline == approx(np.mean(end < reference.size), abs=0.03)
