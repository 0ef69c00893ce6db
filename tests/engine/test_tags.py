"""The ledger of tags, other deaths and open seasons."""

from collections import Counter
from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from marmam_core import InputError, Objective, advise, fit, load_assessment, read_other_deaths, tags
from marmam_core.management.book import AdviceThen, Book, Decision, Landing, MinistersAnswer
from marmam_core.management.files import read_landings
from marmam_core.management.ledger import Move, Season, beyond_what_is_safe, carry_under, ledger
from marmam_core.records import closing
from marmam_core.records.catches import recent_shares
from marmam_core.records.library import empty_record
from marmam_core.results.models import request_of
from tests.support import BAFFIN, text_table

NAMES = ("A", "B", "")
USUAL = dict.fromkeys(range(2019, 2027), 89)


def decided(tags, first=2027, last=2027, **more):
    terms = {"first_season": first, "last_season": last, "limit": sum(tags.values()), "tags": tags}
    return Decision(date=date(first - 1, 12, 1), advice=AdviceThen(season=first), **terms, **more)


def one_community(landed, rule):
    years = range(2027, 2027 + len(landed))
    return tags({year: {"A": 100} for year in years}, {y: {"A": n} for y, n in zip(years, landed, strict=True)}, rule)


def test_the_worked_example_of_one_years_carry_over():
    found = [
        (each.carried, each.payback, each.available, each.left) for each in one_community([70, 20, 212, 80], "one-year")
    ]
    assert found == [(0, 0, 100, 30), (30, 0, 130, 110), (100, 0, 200, -12), (0, 12, 88, 8)]


def test_a_blocks_tags_lapse_with_its_last_season_and_a_debt_goes_on():
    assert [each.available for each in one_community([10, 20, 30, 0], "block:3")] == [100, 190, 270, 100]
    assert [each.available for each in one_community([350, 0, 0, 0], "none")] == [100, -150, -50, 50]


def test_the_warning_comes_when_five_years_would_pass_their_limits():
    saved_up = one_community([0, 0, 100, 100, 100, 100, 0], "block:10")
    assert [beyond_what_is_safe(saved_up, year) for year in (2031, 2032, 2033)] == [0, 100, 200]
    assert beyond_what_is_safe(one_community([70, 20, 0], "one-year"), 2029) == 0


counts = st.fixed_dictionaries({name: st.integers(0, 120) for name in NAMES})
moves = st.lists(st.builds(Move, st.sampled_from(NAMES), st.sampled_from(NAMES), st.integers(0, 150)), max_size=3)
histories = st.lists(st.tuples(counts, counts, moves), min_size=1, max_size=8)
rules = st.sampled_from(["none", "one-year", "block:2", "block:3", "block:20"])


def played(history, rule):
    return ledger(Season(2027 + at, *each, carry_under(rule, at)) for at, each in enumerate(history))


@given(histories, rules)
def test_no_tag_is_made_and_a_move_changes_no_total(history, rule):
    entries, issued, used = played(history, rule), 0, 0
    for year, (base, landed, _moves) in enumerate(history, 2027):
        season = [each for each in entries if each.season == year]
        issued += sum(base.values())
        assert sum(each.moved for each in season) == 0
        assert sum(each.available for each in season) <= issued - used
        used += sum(landed.values())


@given(histories)
def test_within_a_block_no_tag_is_lost(history):
    balance = Counter()
    for base, landed, moved in history:
        balance.update(base)
        balance.subtract(landed)
        for giver, taker, count in moved:
            balance[giver] -= count
            balance[taker] += count
    assert {each.community: each.left for each in played(history, "block:20")[-3:]} == balance


@given(histories)
def test_under_one_year_no_more_is_carried_than_was_issued_the_year_before(history):
    entries = played(history, "one-year")
    for year, (base, _landed, _moves) in enumerate(history[:-1], 2028):
        assert sum(each.carried for each in entries if each.season == year) <= sum(base.values())


def test_an_open_season_hands_on_its_overrun_and_no_tags():
    landings = [Landing(2027, None, "A", 112), Landing(2027, None, "B", 10)]
    book = Book(decisions=[decided({"A": 105, "B": 50}, last=2028, carry_over="one-year")], landings=landings)
    assert [each.available for each in book.ledger({})[2:]] == [98, 50]
    assert [each.available for each in book.ledger({2027: {"A": 112, "B": 10}})[2:]] == [98, 90]


def test_a_later_decision_supersedes_only_its_own_seasons_and_a_rejected_one_none():
    first, second = decided({"A": 157}, last=2029), decided({"A": 120}, 2028, 2028)
    book = Book(decisions=[first, second])
    assert [each.limit for each in book.standing.values()] == [157, 120, 157]
    rejected = book.replace(answers=[MinistersAnswer(decision=1, date=date(2028, 1, 5), reply="rejected")])
    assert rejected.standing[2028] == first and rejected.decisions == book.decisions


def test_an_overrun_earns_no_larger_share(narwhal):
    def shares(landed):
        landings = [Landing(2027, None, "A", landed), Landing(2027, None, "B", 52)]
        record = empty_record(narwhal.stock.info).with_book(decisions=[decided({"A": 105, "B": 52})], landings=landings)
        return recent_shares(closing.closed(narwhal.stock, record, 2027), narwhal.stock)

    assert shares(112) == shares(105) != shares(100)


def test_one_communitys_catch_for_one_year_does_not_take_all_the_walruss_tags(walrus):
    record = empty_record(walrus.stock.info).with_community_catches(walrus.stock, {2018: {"Salluit": 20}})
    shares, years = recent_shares(record, walrus.stock)
    assert len(years) == 5 and dict(shares)["Salluit"] < 0.5 * sum(dict(shares).values())


@pytest.mark.parametrize(("so_far", "assumed"), [(12, 89), (142, 142)])
def test_an_open_season_counts_for_at_least_the_usual_catch(narwhal, so_far, assumed):
    book = {"decisions": [decided({"A": 157}, 2026, 2026)], "landings": [Landing(2026, None, "A", so_far)]}
    request = request_of(narwhal.stock, empty_record(narwhal.stock.info).with_book(**book))
    result = advise(narwhal, landed_so_far=request.landed_so_far)
    assert result.limit.talc == advise(narwhal, catches={2026: assumed}).limit.talc
    assert (
        result.warns_of("open-season") and 2026 in result.outlook.assumed_years and result.outlook.recent_landed == 89
    )


def test_a_season_of_the_walruss_closes_with_only_the_modelled_parts_landings(walrus):
    landings = [Landing(2027, None, "Salluit", 20), Landing(2027, None, "Iqaluit", 30)]
    record = empty_record(walrus.stock.info).with_book(
        decisions=[decided({"Salluit": 25, "Iqaluit": 40})], landings=landings
    )
    closed = closing.closed(walrus.stock, record, 2027)
    assert closed.catches_of(walrus.stock) == {2027: 20} and closing.reopened(walrus.stock, closed, 2027) == record
    assert [each.left for each in closing.ledger_of(walrus.stock, closed)] == [5, 10]


def test_other_deaths_meet_the_independent_check_values(narwhal):
    """250 deaths in 2026, after 89 landed a year."""
    result = advise(narwhal, catches=USUAL, other_deaths={2026: 250})
    catches = [result.given(objective=Objective(chance=chance)).largest.catch for chance in (0.5, 0.7)]
    assert [result.limit.parts[0].estimate, result.limit.talc] == pytest.approx([14_380, 147], rel=0.01)
    assert catches == pytest.approx([82, 61], abs=1.5) and result.outlook.recent_landed == 89


def test_other_deaths_take_no_losses_and_come_off_in_their_year(narwhal):
    usual, struck = (advise(narwhal, other_deaths=each).outcomes[0].projection.abundance for each in ({}, {2029: 250}))
    gap = usual - struck
    assert not gap[:11].any() and gap[11] == pytest.approx(250)


def test_a_fit_with_other_deaths_equals_one_with_the_same_removals_as_catch(narwhal):
    stock = narwhal.stock.replace(
        priors=narwhal.stock.priors.replace(struck_and_lost={"family": "fixed", "arguments": [0.25]})
    )
    as_catch = stock.replace(
        landed_catches=[each + 800 * (year == 2012) for year, each in stock.landed_by_year.items()]
    )
    medians = [
        np.median(fit(each).posterior["final_abundance"])
        for each in (stock.with_other_deaths({2012: 1000}), as_catch, stock)
    ]
    assert medians[0] == pytest.approx(medians[1], rel=1e-3) and medians[0] < 0.99 * medians[2]


def test_a_die_off_every_year_is_a_catch_and_a_rarer_one_costs_about_its_mean(narwhal):
    def largest(**choices):
        return advise(
            narwhal, objective=Objective("at-least", 12_000, 0.5), struck_and_lost=0.0, **choices
        ).largest.catch

    assert largest(die_off=60, die_off_every=1) == pytest.approx(largest() - 60, abs=0.5)
    assert largest(die_off=600) == pytest.approx(largest() - 60, abs=6)


def test_baffin_bays_other_deaths_open_season_and_die_off_come_off_their_own_stock():
    baffin = load_assessment(BAFFIN)
    usual, struck = advise(baffin, season=2017), advise(baffin, season=2017, other_deaths={"melville-bay": {2016: 300}})
    gaps = [np.median(usual.outlook.abundance(at) - struck.outlook.abundance(at)) for at in range(8)]
    assert gaps == pytest.approx([0, 0, 0, 300, 0, 0, 0, 0], abs=15)
    assert struck.outcome.stocks[3].limit < usual.outcome.stocks[3].limit
    assert usual.given(die_off=200, die_off_stock="melville-bay").outcome.stocks[3].limit == pytest.approx(
        usual.outcome.stocks[3].limit - 20
    )
    hunted = usual.given(
        landed_so_far={"upernavik-summer": {2016: 300}, "etah-spring": {2016: 1}}
    ).outlook.hunting.hunted
    assert np.flatnonzero(hunted - usual.outlook.hunting.hunted).size == 1
    with pytest.raises(InputError, match="Say which stock"):
        advise(baffin, other_deaths={2016: 300})


@pytest.mark.slow
def test_baffin_bays_fit_takes_other_deaths_off_their_stock():
    baffin = load_assessment(BAFFIN)
    refit = fit(baffin.stock.with_other_deaths({"eclipse-sound": {2008: 629}}))
    assert refit.past_removals(6)[2008] - baffin.past_removals(6)[2008] == pytest.approx(629, abs=15)


def test_a_tag_log_has_one_animal_a_row_and_french_headings_are_read():
    log = read_landings(text_table("Date;Collectivité;Étiquette / 2027-08-14;Naujaat;17 / 2027/8/15;Naujaat;N-18"))
    assert log == [(2027, date(2027, 8, 14), "Naujaat", 1, "17"), (2027, date(2027, 8, 15), "Naujaat", 1, "N-18")]
    assert read_other_deaths(text_table("year,deaths / 2026,200 / 2026,50 / Total,250")) == (("", 2026, 250),)


@pytest.mark.parametrize(
    ("landings", "rule", "cause"),
    [
        ("year,community,landed / 2027,B,5", "none", "No tags were issued for the landing of B in 2027"),
        ("year,community,landed / 2031,A,5", "none", "landing of A in 2031"),
        ("year,community,landed / 2027,A,-5", "none", "row 2: The column landed takes whole numbers"),
        ("year,community,landed / 2027,A,2.5", "none", "whole numbers"),
        ("year,community,landed / 2027,A,", "none", "The column landed is empty"),
        ("date,community,landed / 03/04/2027,A,1", "none", "not a date, such as 2027-08-14"),
        ("year,place,landed / 2027,A,5", "none", "no column named community"),
        ("year,community,landed / 2027,A,5", "block:0", "carry-over must be"),
    ],
)
def test_bad_tables_of_tags_are_refused_by_their_cause(landings, rule, cause):
    with pytest.raises(InputError, match=cause):
        tags(text_table("year,community,tags / 2027,A,100"), text_table(landings), rule)
