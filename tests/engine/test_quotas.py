"""Judging and finding quotas."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from marmam_core import InputError, load_assessment, pbr
from marmam_core.advice.fair_quotas import Bound, Search
from marmam_core.allocation.board import Plan, evaluate
from marmam_core.allocation.optimiser import find_quotas

BAFFIN = load_assessment("baffin-bay-narwhal")
GROUP = BAFFIN.stock
RECENT = Plan.of(GROUP)
MELVILLE, UPERNAVIK = GROUP.stock_index("melville-bay"), GROUP.hunt_index("upernavik-summer")

plans = st.builds(
    Plan,
    removals=st.tuples(*[st.just(0.0) | st.floats(0.01, 400)] * 24),
    probability=st.floats(0.5, 0.97),
    count=st.sampled_from(["removals", "landed"]),
    weighting=st.sampled_from(["survey", "model"]),
    z=st.sampled_from([None, 100.0]),
    pbr_stocks=st.sampled_from([(), ("smith-sound", "eclipse-sound")]),
)


def chances(plan):
    return np.array([stock.probability for stock in evaluate(BAFFIN, plan).stocks])


def raised(plan, hunt, extra):
    return plan.with_removals(np.array(plan.removals) + extra * (np.arange(24) == hunt))


@given(plans)
def test_allocated_removals_sum_to_hunted_removals(plan):
    draws = BAFFIN.shares(plan.weighting, plan.z).removals(np.array(plan.removals))
    assert np.allclose(draws.sum(axis=0), sum(plan.removals))
    assert sum(stock.removals for stock in evaluate(BAFFIN, plan).stocks) == pytest.approx(sum(plan.removals))


@given(plans)
def test_a_stock_depends_on_the_factor_only_if_a_factor_up_to_one_would_do_and_the_least_is_given(plan):
    plan = replace(plan, pbr_stocks=GROUP.data_poor_ids)

    def at(factor, index):
        return evaluate(BAFFIN, replace(plan, recovery_factor=factor)).stocks[index]

    for index, stock in enumerate(evaluate(BAFFIN, plan).stocks):
        if stock.standing == "depends":
            assert at(stock.needed_factor, index).meets
            assert at(stock.needed_factor - 0.01, index).standing == "short"
        elif stock.standing == "short":
            assert not at(1.0, index).meets


@given(plans, st.integers(0, 23), st.floats(0, 500))
def test_a_larger_hunt_never_raises_a_chance(plan, hunt, extra):
    assert (chances(raised(plan, hunt, extra)) <= chances(plan)).all()


def test_a_stock_with_one_hunt_has_the_chance_of_its_table():
    index = GROUP.stock_index("inglefield-bredning")
    limits = [BAFFIN.removals_at(index, chance) for chance in (0.5, 0.7, 0.9)]
    assert limits[0] > limits[1] > limits[2]
    assert chances(Plan.of(GROUP, {"qaanaaq-summer": limits[1]}))[index] == pytest.approx(0.7, abs=0.001)


def test_the_weighting_and_z_move_the_split():
    def removals(stock_id, **choices):
        return evaluate(BAFFIN, replace(RECENT, **choices)).stocks[GROUP.stock_index(stock_id)].removals

    # Admiralty Inlet's last survey lies far above its modelled abundance.
    assert removals("admiralty-inlet", weighting="model") < removals("admiralty-inlet") - 15
    assert removals("smith-sound") == pytest.approx(4) and removals("smith-sound", z=100) > 6


def test_a_pbr_replaces_one_stocks_limit_only():
    expected = pbr(3090, cv=0.5, rmax=0.04, recovery_factor=1).pbr
    plan = replace(RECENT, pbr_stocks=("melville-bay",), recovery_factor=1.0)
    melville = evaluate(BAFFIN, plan).stocks[MELVILLE]
    assert (melville.limit, melville.probability) == (pytest.approx(expected), 0)
    assert (np.delete(chances(plan), MELVILLE) == np.delete(chances(RECENT), MELVILLE)).all()
    assert find_quotas(BAFFIN, plan).outcome.stocks[MELVILLE].removals < expected


def test_each_stocks_loss_factor_comes_from_its_hunts():
    factors = {unit.id: unit.limit.loss_factor for unit in BAFFIN.advice()}
    assert (factors["inglefield-bredning"], factors["jones-sound"]) == (1.15, 1.28)
    assert 1.15 < factors["melville-bay"] < 1.2
    landed = sum(unit.recent_catch.landed for unit in BAFFIN.advice())
    assert landed == pytest.approx((GROUP.recent_removals / GROUP.loss_factors).sum())


@settings(max_examples=25)
@given(plans)
def test_found_quotas_meet_their_chance_and_none_can_grow(plan):
    solution = find_quotas(BAFFIN, plan, Search(lowest=0))
    found = solution.outcome.plan
    assert solution.feasible and (chances(found) >= plan.probability).all()
    assert (np.array(found.removals) <= 2 * np.array(plan.removals) + 1e-5).all()
    assert np.allclose(solution.outcome.counted, solution.outcome.counted.round())
    for hunt, stop in enumerate(solution.stops):
        if stop == "stock":
            assert chances(raised(found, hunt, plan.removals_per_count(GROUP)[hunt])).min() < plan.probability


def test_hunts_on_one_stock_alone_share_its_limit_in_proportion():
    start = Plan((0.0,) * 24).with_removals(np.bincount([2, 3], [100.0, 300.0], 24))
    spring, summer = find_quotas(BAFFIN, start).outcome.plan.removals[2:4]
    assert spring + summer == int(BAFFIN.removals_at(GROUP.stock_index("jones-sound"), 0.7))
    assert summer == pytest.approx(3 * spring, abs=3)


def test_locks_and_bounds_hold():
    bounds = (Bound("arctic-bay-summer", lowest=200), Bound("etah-spring", highest=2), Bound("arctic-bay-fall", 5, 9))
    solution = find_quotas(
        BAFFIN, Plan.of(GROUP, {"qaanaaq-summer": 80.5}), Search(locked=("qaanaaq-summer",), bounds=bounds)
    )
    quotas = {hunt.id: quota for hunt, quota in zip(GROUP.hunts, solution.outcome.plan.removals, strict=True)}
    assert solution.feasible and quotas["arctic-bay-summer"] >= 200
    assert [quotas[h] for h in ("qaanaaq-summer", "etah-spring", "arctic-bay-fall", "grise-fiord-fall")] == [
        80.5,
        2,
        5,
        0,
    ]
    assert solution.blocking[UPERNAVIK] == (MELVILLE,)


def test_a_range_with_no_whole_number_is_not_cut_to_its_bottom():
    hunt = GROUP.hunt_index("grise-fiord-spring")
    plan = replace(Plan.of(GROUP, {"grise-fiord-spring": 1}), count="landed")
    solution = find_quotas(BAFFIN, plan, Search(highest=1))
    assert solution.feasible and (solution.outcome.plan.removals[hunt], solution.stops[hunt]) == (1, "highest")


def test_status_sets_each_draw_against_its_own_productive_level():
    fitted = BAFFIN.parameters_of(MELVILLE)
    relative, status = fitted["depletion"] / fitted["msy_level"], BAFFIN.status(MELVILLE)
    expected = (np.mean(relative > 0.8), np.mean(relative > 0.4))
    assert (status.above_precautionary, status.above_limit) == pytest.approx(expected, abs=1e-3)
    assert (status.zone, BAFFIN.status(GROUP.stock_index("smith-sound")).zone) == ("cautious", "healthy")


def test_when_there_are_no_quotas_the_stock_and_hunt_are_known():
    solution = find_quotas(BAFFIN, RECENT, Search(locked=("upernavik-summer",)))
    assert not solution.feasible and [each.stock.id for each in solution.outcome.short] == ["melville-bay"]
    assert solution.outcome.heaviest_hunts("melville-bay") == [(UPERNAVIK, 100)]


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: Plan.of(GROUP, {"thule": 3}), "no hunt named thule"),
        (lambda: Plan.of(GROUP, {"etah-spring": -3}), "quota of etah-spring cannot be negative"),
        (lambda: evaluate(BAFFIN, raised(RECENT, 0, np.nan)), "quota of etah-spring must be a number"),
        (lambda: evaluate(BAFFIN, Plan((1.0,))), "each of the 24 hunts"),
        (lambda: evaluate(BAFFIN, replace(RECENT, pbr_stocks=("x",))), "no stock named x"),
        (lambda: replace(RECENT, probability=70), "between 0 and 1"),
        (
            lambda: find_quotas(BAFFIN, RECENT, Search(bounds=(Bound("etah-spring", 9, 2),))),
            "Etah .* above its highest",
        ),
    ],
)
def test_bad_input_is_refused_by_name(attempt, cause):
    with pytest.raises(InputError, match=cause):
        attempt()


@pytest.mark.parametrize("probability", [0.6, 0.7, 0.8, 0.9])
@pytest.mark.parametrize("on_pbr", [False, True])
def test_no_notable_hunt_rises_while_another_is_cut_for_its_stock(probability, on_pbr):
    plan = replace(Plan.of(BAFFIN.stock), probability=probability, pbr_stocks=BAFFIN.stock.data_poor_ids * on_pbr)
    found = find_quotas(BAFFIN, plan)
    change, flows = np.subtract(found.outcome.plan.removals, plan.removals), found.outcome.flows
    cut_for = {stock for hunt in np.flatnonzero(change < 0) for stock in found.blocking[hunt]}
    assert found.feasible and cut_for and change.max() > 0
    for stock in cut_for:
        assert change[flows[:, stock] >= 0.05 * flows[:, stock].sum()].max() <= 0


def test_a_whole_community_can_be_locked():
    found = find_quotas(BAFFIN, Plan.of(BAFFIN.stock), Search(locked=("pond-inlet",)))
    locked = [hunt.id for hunt, stop in zip(BAFFIN.stock.hunts, found.stops, strict=True) if stop == "locked"]
    assert locked == [hunt.id for hunt in BAFFIN.stock.hunts if hunt.id.startswith("pond-inlet")] and len(locked) > 1
