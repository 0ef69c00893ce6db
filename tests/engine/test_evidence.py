"""Every check can fail."""

from dataclasses import replace

import numpy as np
import pytest

from marmam_core import catalogue, validate
from marmam_core.beluga import projection
from marmam_core.papers import viability as published
from marmam_core.stocks.check import Check
from marmam_core.viability.scenario import cell_of
from tests.support import BELUGA, SHARK


@pytest.mark.parametrize(
    ("computed", "passed", "known_gap"),
    [(0, False, False), (0.9, False, False), (2.5, True, False), (9, True, True), (13, False, True)],
)
def test_a_gap_as_wide_as_its_figure_is_narrowed(computed, passed, known_gap):
    check = Check("x", "x", 2, computed, 10).able_to_fail()
    assert (check.passed, check.known_gap) == (passed, known_gap)


@pytest.mark.slow
@pytest.mark.parametrize("stock_id", sorted(set(catalogue.stock_ids()) - {SHARK}))
def test_no_agreeing_figure_would_also_agree_at_zero(stock_id):
    lenient = [each for each in validate(stock_id) if each.published and replace(each, computed=0).passed]
    assert [str(each.quantity) for each in lenient if replace(each, computed=0).able_to_fail().passed] == []
    assert all(each.known_gap for each in lenient)


def test_no_extinction_fails_every_row_that_prints_some(monkeypatch):
    printed = published.printed_scenarios(catalogue.stock_folder(SHARK))
    monkeypatch.setattr(published, "recompute", lambda stock, scenario: printed[cell_of(scenario)] | {"extinct": 0})
    checks = [each for each in validate(SHARK) if str(each.quantity).startswith("Chance of extinction")]
    assert len(checks) == 48 and [each.passed for each in checks] == [each.published == 0 for each in checks]


@pytest.mark.slow
@pytest.mark.parametrize(
    "lever",
    [{"sigma": 0.0}, {"extra_mortality": 0.0}, {"threshold": 500}, {"bycatch_from": 1986}, {"future_bycatch": 0.0}],
    ids=str,
)
def test_switching_off_a_lever_of_the_shark_fails_its_checks(lever, monkeypatch):
    recompute = published.recompute
    monkeypatch.setattr(published, "recompute", lambda stock, scenario: recompute(stock, replace(scenario, **lever)))
    assert sum(not each.passed for each in validate(SHARK) if "extinction" in str(each.quantity)) >= 5


@pytest.mark.slow
@pytest.mark.parametrize(
    ("lever", "scenarios"), [(0, "12"), (1, "34"), (2, "56")], ids=["warming", "baseline", "dystocia"]
)
def test_all_but_switching_off_a_lever_of_the_beluga_fails_both_checks_of_its_effect(lever, scenarios, monkeypatch):
    presets = np.array(projection.PRESETS)
    presets[:, lever] = presets[0, lever] + 0.1 * (presets[:, lever] - presets[0, lever])
    monkeypatch.setattr(projection, "PRESETS", presets.tolist())
    missed = {str(each.quantity) for each in validate(BELUGA) if not each.passed}
    assert {f"Scenario {number}: change from the baseline (%)" for number in scenarios} <= missed
