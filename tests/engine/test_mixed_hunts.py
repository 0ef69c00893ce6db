"""A stock that is hunted among others: against an independent calculation, and under the laws of advice."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from marmam_core import (
    Hunt,
    InputError,
    Objective,
    Rule,
    Survey,
    advise,
    find_plan,
    fit,
    futures,
    hunt_columns,
    open_assessment,
    read_catches,
    read_hunts,
    save,
    with_tables,
)
from marmam_core.production.hunts import MayBePercentage
from marmam_core.tables.source import Source
from tests.support import MIXED, mixed_fit, mixed_stock

HUNTS = read_hunts(MIXED / "shares.csv")
NAMES = [hunt.name for hunt in HUNTS]
WIDE = pd.read_csv(MIXED / "catches.csv")
plans = st.lists(st.integers(0, 200), min_size=4, max_size=4)


def planned(landed, **choices):
    return advise(mixed_fit(), plan=dict(zip(NAMES, landed, strict=True)), **choices)


def source(table):
    return Source("t.csv", (table if isinstance(table, str) else table.to_csv(index=False)).encode())


def test_the_stock_and_its_limit_match_an_independent_calculation():
    result = advise(mixed_fit(), season=2027)
    part = result.limit.parts[0]
    assert result.failure is None
    assert (part.estimate, part.low, part.high, result.limit.talc) == approx((2380, 1540, 3520, 15), rel=0.04)


@pytest.mark.parametrize(
    ("landed", "from_stock", "no_decline", "at_least_3000"),
    [
        ((35, 130, 150, 30), (99, 122, 145), 0.01, 0.04),
        ((35, 130, 30, 150), (67, 79, 96), 0.13, 0.12),
        ((0, 130, 150, 30), (64, 87, 110), 0.08, 0.10),
    ],
)
def test_plans_match_an_independent_calculation(landed, from_stock, no_decline, at_least_3000):
    assert np.quantile(planned(landed).plan.from_stock, [0.025, 0.5, 0.975]) == approx(from_stock, rel=0.04)
    for aim, chance in ((Objective(baseline_year=2027), no_decline), (Objective.named("at-least:3000"), at_least_3000)):
        assert 1 - planned(landed, objective=aim).outcomes[0].risk == approx(chance, abs=0.03)


def test_shares_of_one_give_the_plain_models_results():
    total = source(pd.DataFrame({"year": WIDE.year, "landed": WIDE[NAMES].sum(axis=1) / 4}))
    quarters = source(WIDE.assign(**{name: WIDE[name] / 4 for name in NAMES}))
    plain, ones = fit(mixed_stock((), total)), fit(mixed_stock([Hunt(name=name, share=1) for name in NAMES], quarters))
    assert (plain.posterior["final_abundance"] == ones.posterior["final_abundance"]).all()
    assert advise(ones).largest.catch == advise(plain).largest.catch


def test_each_draw_loses_what_its_own_shares_give():
    result = planned((0, 0, 200, 0), variation=0)
    draws, path = result.fit.posterior, result.outcomes[0].projection.abundance
    grown = path[0] * (1 + draws["rmax"] * (1 - (path[0] / draws["carrying_capacity"]) ** draws["theta"]))
    assert grown - path[1] == approx(200 * draws["share_3"] * 1.3, rel=1e-3)


def test_so_do_the_years_since_the_fit():
    spring, october = ({name: {2027: landed}} for name, landed in ((NAMES[1], 450), (NAMES[2], 120)))
    one, other = (advise(mixed_fit(), season=2028, landed_by_hunt=each).outlook for each in (spring, october))
    draws = one.posterior
    assert one.catches_since == other.catches_since == {2027: 54}
    assert other.abundance - one.abundance == approx(1.3 * (450 * draws["share_2"] - 120 * draws["share_3"]), abs=0.05)


def test_the_fit_learns_of_a_share_from_the_surveys():
    """With all else known, surveys that fall faster than the mean share explains must raise it."""
    vague = [hunt.replace(share=0.2, se=0.15) if hunt.name == NAMES[2] else hunt for hunt in HUNTS]
    stock = mixed_stock(vague)
    known = {"carrying_capacity": 11_000, "rmax": 0.035}
    stock = stock.with_priors(**{name: stock.priors.theta.of("fixed", value) for name, value in known.items()})
    assert np.median(fit(stock).posterior["share_3"]) > 0.3


def test_a_rule_bears_the_shares_uncertainty_too():
    world = futures(mixed_fit()).world(futures(mixed_fit()).try_rule(Rule("constant", 15)).schedule)
    assert 0.05 < world.struck_and_lost.std() < 0.2


@settings(max_examples=10)
@given(plans, plans)
def test_more_landed_in_any_hunt_never_helps(landed, more):
    larger = np.add(landed, more).tolist()
    assert planned(larger).outcomes[0].risk >= planned(landed).outcomes[0].risk
    before, after = (
        advise(
            mixed_fit(), season=2028, landed_by_hunt={name: {2027: own} for name, own in zip(NAMES, each, strict=True)}
        )
        for each in (landed, larger)
    )
    assert after.limit.talc <= before.limit.talc


def test_a_lower_survey_lowers_the_limit_and_a_vague_one_does_nothing():
    stock, before = mixed_stock(), advise(mixed_fit()).limit.talc
    low, vague = (stock.replace(surveys=[*stock.surveys, Survey(year=2026, estimate=1500, cv=cv)]) for cv in (0.2, 5))
    assert advise(fit(low)).limit.talc < 0.9 * before
    assert advise(fit(vague)).limit.talc == approx(before, rel=0.03)


@settings(max_examples=15)
@given(plans, st.integers(0, 250), st.sampled_from([None, 0.8]))
def test_the_plan_found_is_within_the_limit_and_no_hunt_is_cut_without_cause(landed, limit, chance):
    start = dict(zip(NAMES, landed, strict=True))
    found = find_plan(mixed_fit(), start, limit=limit, chance=chance, lowest=0)

    def holds(plan):
        return plan.is_within(limit) and plan.chance_above(limit) <= 1 - (chance or 0) + 1e-9

    assert found.feasible and holds(found.plan)
    for name, own in found.plan.landed.items():
        assert own >= start[name] or not holds(found.plan.of(found.plan.outlook, {**found.plan.landed, name: own + 1}))


def test_the_search_is_proportionally_fair_and_keeps_locks():
    """With the coast locked, only the dearest of the others needs a cut."""
    found = find_plan(mixed_fit(), dict(zip(NAMES, (35, 130, 150, 30), strict=True)), limit=80, locked=NAMES[:1])
    assert list(found.plan.landed.values())[:3] == [35, 130, (80 - 35 - 130 * 0.12 - 30 * 0.1) // 0.45]
    assert not find_plan(mixed_fit(), limit=20, locked=NAMES[:1]).feasible


def test_a_stricter_limit_or_chance_never_gives_more_from_this_stock():
    costs = [
        find_plan(mixed_fit(), limit=limit, chance=chance).plan.counted
        for limit, chance in ((80, None), (60, None), (60, 0.9))
    ]
    assert costs == sorted(costs, reverse=True)


def test_moving_a_hunt():
    plan = planned((35, 130, 150, 30)).plan
    assert plan.moved(NAMES[2], NAMES[3]).counted == approx(35 + 15.6 + 18)
    assert plan.worth_in(NAMES[2], NAMES[3]) == 675


def beside_long():
    long = WIDE.melt("year", var_name="hunt", value_name="landed")
    return long.merge(pd.read_csv(MIXED / "shares.csv"))


def beside_wide():
    return WIDE.assign(
        **{f"{each.name} {column}": getattr(each, column) for each in HUNTS for column in ("share", "se")}
    )


@pytest.mark.parametrize("table", [beside_long, beside_wide])
def test_shares_beside_the_catches_give_the_same_stock(table):
    file = source(table())
    assert mixed_stock(read_hunts(file), file).fingerprint() == mixed_stock().fingerprint()


@pytest.mark.parametrize("table", [beside_long, beside_wide])
def test_a_column_of_shares_is_never_left_out_unasked(table):
    with pytest.raises(InputError, match="share"):
        read_catches(source(table()))


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("hunt,share,se\nCoast,-0.1,0", "Coast must lie from 0 to 1"),
        ("hunt,share,se\nCoast,0.1,0.4", "Coast, 0.4, is too large.*below 0.3"),
        ("hunt,share,se\nCoast,1,0.01", "too large"),
        ("hunt,share,se\nCoast,0.5,0.1\nStrait,,", "no share: Strait"),
        ("hunt,share,se\nCoast,0.5,0.1\nCoast,0.6,0.1", "Coast has two different shares"),
        ("hunt,share,se\nCoast,0.5,", "row 2.*se is empty"),
        ("hunt,share\nCoast,0.5", "standard error"),
        ("year,landed\n2020,3", "needs the columns"),
    ],
)
def test_bad_shares_are_named(rows, cause):
    with pytest.raises(InputError, match=cause):
        read_hunts(source(rows))


def test_percentages_are_asked_about_unless_they_are_marked():
    with pytest.raises(MayBePercentage, match="Coast is 45"):
        read_hunts(plain := source("hunt,share,se\nCoast,45,8"))
    marked = read_hunts(source("chasse;part;erreur type\nCoast;45 %;0,08"))
    assert read_hunts(plain, in_percent=True) == marked == (Hunt(name="Coast", share=0.45, se=0.08),)


@pytest.mark.parametrize(
    "catches", [WIDE, WIDE.melt("year", var_name="hunt", value_name="landed")], ids=["wide", "long"]
)
def test_a_hunt_with_catches_and_no_share_is_named(catches):
    with pytest.raises(InputError, match=NAMES[3]):
        mixed_stock(HUNTS[:3], source(catches))


def test_a_misspelt_hunt_is_named_beside_its_column():
    misspelt = [*HUNTS[:3], HUNTS[3].replace(name="Straight late November")]
    with pytest.raises(InputError, match="“Straight late November”, and the catches “Strait late November”"):
        mixed_stock(misspelt)


def test_totals_are_never_taken_for_this_stocks_catch():
    totals = source(pd.DataFrame({"year": WIDE.year, "landed": WIDE[NAMES].sum(axis=1)}))
    with pytest.raises(InputError, match="hunt by hunt"):
        with_tables(mixed_stock(), read_catches(totals, hunt_columns(totals, HUNTS)))


def test_new_shares_count_the_catches_again():
    halved = [hunt.replace(share=hunt.share / 2) for hunt in HUNTS]
    assert with_tables(mixed_stock(), hunts=halved).fingerprint() == mixed_stock(halved).fingerprint()


def test_a_saved_fit_keeps_its_hunts(tmp_path):
    save(mixed_fit(), tmp_path / "mixed.marmam")
    assert advise(open_assessment(tmp_path / "mixed.marmam")).plan.span == advise(mixed_fit()).plan.span
