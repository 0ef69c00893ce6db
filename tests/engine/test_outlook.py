"""The season and the objectives. The check values are from an independent NumPy calculation on the narwhal.

It had 89 landed in each of 2019-2026. It carries Monte Carlo error: 3% on a limit or an abundance, 5% on a solved catch.
"""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from marmam_core import InputError, Objective, ReadOptions, checklist, outlook, project, risk
from marmam_core.advice.tags import share_out, whole_limit
from marmam_core.messages import Message
from marmam_core.production.additions import read_additions
from marmam_core.production.comparison import Option, long_runs
from marmam_core.records.catch_history import CatchHistory
from marmam_core.records.library import empty_record
from marmam_core.seasons import coming_season
from marmam_core.tables.source import Source
from marmam_core.tables.surveys import SurveyEntry, Surveys

LANDED = dict(enumerate([95, 110, 130, 88, 140, 120, 101, 99], 2019))
YEARS = range(2019, 2027)


@pytest.mark.parametrize(("day", "season"), [("2026-09-30", 2026), ("2026-10-01", 2027), ("2027-01-01", 2027)])
def test_the_coming_season_is_next_year_from_october(monkeypatch, day, season):
    monkeypatch.setenv("MARMAM_TODAY", day)
    assert coming_season() == season


def test_the_narwhal_carried_to_2027(narwhal):
    carried = outlook(narwhal)
    assert (carried.season, carried.assumed_years, set(carried.catches_since.values())) == (2027, list(YEARS), {89})
    assert np.quantile(carried.abundance, [0.025, 0.2, 0.5, 0.975]) == approx(
        [10_210, 12_430, 14_630, 22_000], rel=0.03
    )
    assert carried.limit.talc == approx(150, rel=0.03)


def test_in_the_last_fitted_year_it_is_the_assessment(narwhal, walrus):
    for fitted in (narwhal, walrus):
        assert outlook(fitted, fitted.stock.final_year, {2020: 999}).advice() == fitted.advice()


def test_a_part_with_only_a_survey_keeps_its_limit_and_its_age(walrus):
    carried = outlook(walrus, 2027, dict.fromkeys(range(2018, 2027), 300))
    assert carried.limit.parts[1] == walrus.limit.parts[1]
    fall = np.quantile(carried.abundance, 0.2) / np.quantile(walrus.abundance, 0.2)
    assert carried.modelled_talc == approx(fall * walrus.modelled_talc, rel=0.001) and fall < 0.8
    assert set(carried.last_surveys().values()) == {2017}


def test_everything_follows_from_the_entered_catches(narwhal):
    carried = outlook(narwhal, 2027, LANDED)
    start = project(narwhal, 0, catches_since=list(LANDED.values())).abundance[8]
    assert carried.limit.talc == approx(
        np.quantile(start, 0.2, method="inverted_cdf") * 0.02 * 0.75 / narwhal.limit.loss_factor
    )
    assert (carried.assumed_years, carried.recent_catch.first_year, carried.recent_landed) == ([], 2022, 110)
    assert carried.last_surveys() == {"": 2018}
    assert outlook(narwhal, 2027, dict.fromkeys(YEARS, 1100)).status().zone == "cautious"


def test_a_missing_year_is_assumed_like_the_years_before_it(narwhal):
    carried = outlook(narwhal, 2027, dict.fromkeys(range(2020, 2025), 400))
    assert [carried.catches_since[year] for year in carried.assumed_years] == [89, 400, 400]


@pytest.mark.parametrize(
    ("name", "chance", "years", "catch"),
    [
        ("at-least:12000", 0.7, 10, 216),
        ("above-precautionary", 0.8, 15, 399),
        ("above-precautionary", 0.9, 28, 225),
    ],
)
def test_the_catch_for_an_objective(narwhal, name, chance, years, catch):
    assert outlook(narwhal).largest_catch(Objective.named(name, chance, years)) == approx(catch, rel=0.05)


NAMES = [
    "no-decline",
    "lose-at-most:5",
    "lose-at-most:60",
    "at-least:7000",
    "at-least:15000",
    "above-precautionary",
    "above-limit",
]


@given(st.booleans(), st.sampled_from(NAMES), st.integers(1, 99), st.integers(1, 60), st.integers(0, 900))
def test_a_solved_catch_fed_back_meets_its_chance_and_no_larger_one_does(
    narwhal, walrus, is_walrus, name, percent, years, past
):
    carried, aim = (
        outlook(walrus if is_walrus else narwhal, 2027, dict.fromkeys(YEARS, past)),
        Objective.named(name, percent / 100, years),
    )

    def chance_at(catch):
        """From the paths themselves, and not through the solver's targets."""
        paths = project(carried, catch, years=years, catches_since=list(carried.catches_since.values())).abundance
        baseline, start, end, levels = paths[0], paths[-years - 1], paths[-1], carried.reference_levels()
        least = {"no": baseline, "lose": baseline * (1 - (aim.amount or 0) / 100), "at": aim.amount}.get(
            name.split("-")[0]
        )
        least = getattr(levels, name.removeprefix("above-")) if least is None else least
        return np.mean((end >= least) & (end > 1) & (start > 1))

    catch = carried.largest_catch(aim)
    assert catch == approx(carried.curve(aim).catch_at(aim.accepted_risk), abs=1e-3)
    if catch is None:
        assert chance_at(0) < aim.chance
    else:
        assert min(chance_at(catch), chance_at(math.floor(catch))) >= aim.chance > chance_at(catch + 0.01)


def test_a_short_horizon_lets_the_stock_be_mined(narwhal):
    """The independent closed loop gave 0.006 at 150 and 0.15 at 250, each within 0.025."""
    carried, options = outlook(narwhal), [Option("", (catch,)) for catch in (150, 250, 399)]
    within, above, mined = (
        each.ever_below_limit for each in long_runs(carried, options, carried.setting(), "productivity")
    )
    assert (within, above) == approx((0.006, 0.15), abs=0.025) and mined > 0.5


def test_the_shipped_fits_have_no_survey_below_their_minimum(narwhal, walrus):
    assert not any(
        "below the model" in str(each.message) for fit in (narwhal, walrus) for each in checklist(outlook(fit))
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["more-whales"], "no objective named"),
        (["at-least"], "take a number"),
        (["no-decline:5"], "take a number"),
        (["at-least:many"], "must be a number"),
        (["at-least:nan"], "must be a number"),
        (["lose-at-most:150"], "from 0 to 99"),
        (["no-decline", 80], "between 0 and 1"),
        (["no-decline", 0.5, 0], "number of years"),
    ],
)
def test_a_bad_objective_is_named(arguments, cause):
    with pytest.raises(InputError, match=cause):
        Objective.named(*arguments)


@given(st.integers(0, 5000), st.lists(st.floats(0, 1000), min_size=1, max_size=30).filter(any))
def test_tags_are_whole_add_up_and_stay_within_one_of_each_share(catch, weights):
    tags = share_out(catch, weights)
    assert sum(tags) == catch
    assert all(
        abs(each - catch * (weight / sum(weights))) < 1 + 1e-9 for each, weight in zip(tags, weights, strict=True)
    )
    assert not any(each for each, weight in zip(tags, weights, strict=True) if weight == 0)


def test_tags_and_limits_are_rounded_as_documented():
    assert share_out(10, [46, 37, 17]) == [4, 4, 2] and share_out(2, [1, 1, 1]) == [1, 1, 0]
    assert list(map(whole_limit, (0.9, 7.8, 10.4, 149.6))) == [0, 7, 10, 150]


def added(stock, text, years=YEARS, **options):
    return read_additions(stock, Source("x.csv", text.encode()), years, ReadOptions(**options))


@pytest.mark.parametrize("between", [",", ", ", "\n", "\t", ";", " "])
def test_just_the_numbers_are_the_years_in_order(narwhal, between):
    assert added(narwhal.stock, between.join(map(str, LANDED.values()))).landed == LANDED
    with pytest.raises(InputError, match="2 numbers, and 8 years"):
        added(narwhal.stock, f"95{between}110")


def test_years_that_cannot_be_added_are_named_and_a_gap_is_no_zero(narwhal):
    found = added(narwhal.stock, "year,catch\n2017,73\n2018,5\n2019,95\n2020,\n2022,88\n2027,1\n")
    assert found.landed == {2019: 95, 2022: 88}
    notes = " ".join(map(str, found.notes))
    assert (
        "in 2020–2021, 2023–2026, so those" in notes
        and "of 2018 differ from the assessment's" in notes
        and "of 2027 are not before" in notes
    )
    assert added(narwhal.stock, "year,catch\n2019,95\n2021,7\n", fill="zero").landed == {2019: 95, 2020: 0, 2021: 7}


@pytest.mark.parametrize(
    "text",
    [
        "year,community,catch\n2019,Coral Harbour,30\n2019,Repulse Bay,10\n2019,Iqaluit,9\n",
        "year,Coral Harbour,Naujaat,Iqaluit,Total\n2019,30,10,9,49\n",
        "year,area,community,catch\n2019,hudson_bay_strait,Coral Harbour,30\n2019,hudson_bay_strait,Naujaat,10\n2019,east_baffin,New place,9\n",
    ],
)
def test_communities_are_kept_and_those_of_another_area_are_left_out(walrus, text):
    found = added(walrus.stock, text)
    assert (found.landed, found.by_community) == (
        {2019: 40},
        {2019: {"Coral Harbour": 30, "Naujaat (Repulse Bay)": 10}},
    )
    assert "outside the modelled area" in str(found.notes[-1])


def test_a_place_outside_the_model_never_stands_for_the_modelled_area(walrus):
    assert added(walrus.stock, "year,Igloolik,Coral Harbour\n2019,100,20\n").landed == {2019: 20}
    assert added(walrus.stock, "year,community,catch\n2019,Iqaluit,9\n2020,Arviat,3\n").landed == {2020: 3}
    assert added(walrus.stock, "year,Walruses\n2019,9\n").by_community == {}
    with pytest.raises(InputError, match="no catch for a year that can be added"):
        added(walrus.stock, "year,Iqaluit\n2019,9\n")


def test_a_catch_that_the_fit_has_not_used_moves_no_figure(narwhal):
    assert outlook(narwhal, 2027, {2018: 0}).limit == outlook(narwhal, 2027).limit


def test_later_years_join_the_history_for_a_fit(narwhal):
    history = CatchHistory.of(empty_record(narwhal.stock.info), narwhal.stock).with_years({2021: 130, 2022: 88}, {})
    stock = history.stock_with(Surveys((SurveyEntry(2023, 15_000, 0.3, False, Message("")),)))
    assert stock.landed_by_year == narwhal.stock.landed_by_year | {2019: 89, 2020: 89, 2021: 130, 2022: 88}
    assert (stock.first_year, stock.final_year, stock.assumed_catch_years) == (1951, 2023, (2019, 2020))


def test_an_outlook_is_projected_from_its_season(narwhal):
    later = outlook(narwhal, 2027, {2020: 900})
    assert project(later, 100).start_year == 2027
    assert risk(later).probability(100) == later.curve(Objective()).probability(100)
