"""The basking shark against COSEWIC's printed results, and against a separate implementation of its method."""

from dataclasses import replace

import numpy as np
import pytest

from marmam_core import catalogue, load_stock
from marmam_core.papers.viability import printed_scenarios, recompute
from marmam_core.viability import dynamics
from marmam_core.viability.scenario import DESCRIBED, Reading
from marmam_core.viability.simulation import Simulation
from tests.support import SHARK

STOCK = load_stock(SHARK)
PRINTED = printed_scenarios(catalogue.stock_folder(SHARK))
BASE = replace(STOCK.base, draws=20_000)
LEVELS = ("median", "p10", "p90")


@pytest.fixture(scope="module")
def ours():
    published = replace(BASE, reading=STOCK.published_reading)
    return {cell: recompute(STOCK, replace(published, **cell._asdict())) for cell in PRINTED}


def test_the_life_table():
    life = STOCK.best_life_history()
    assert (sum(STOCK.bycatch), STOCK.mean_bycatch(1986)) == (3444, 164)
    assert life.natural_growth.item() == pytest.approx(0.04026, abs=5e-6)
    assert life.critical_mortality.item() == pytest.approx(0.04342, abs=5e-6)
    assert life.critical_abundance(164).item() == pytest.approx(4798, abs=0.5)


@pytest.mark.parametrize(("first", "share", "growth"), [(1986, 0.028142, 0.013791), (1995, 0.014770, 0.026463)])
def test_the_exact_history_and_exploitation(first, share, growth):
    life, bycatch = STOCK.best_life_history(), np.array(STOCK.bycatch)
    history = dynamics.back_calculate(np.array([10_000.0]), life.natural_growth, bycatch)
    mean = dynamics.exploitation(life, history, bycatch, 0, 1986)[first - 1986 :].mean()
    assert history[0].item() == pytest.approx(6884.2, abs=0.05)
    assert mean == pytest.approx(share, abs=5e-7)
    assert life.growth(dynamics.instantaneous(mean)).item() == pytest.approx(growth, abs=5e-7)


def test_the_summary_figures():
    run = Simulation(STOCK, BASE)
    doubled = Simulation(STOCK, replace(BASE, bycatch_multiplier=2))
    assert run.draws.accepted_share == pytest.approx(0.86, abs=0.01)
    assert np.median(run.critical_abundance()) == pytest.approx(5900, rel=0.04)
    assert dynamics.is_declining(run.history()).mean() == pytest.approx(0.23, abs=0.035)
    assert dynamics.is_declining(doubled.history()).mean() == pytest.approx(0.64, abs=0.035)


def test_the_grid_is_the_reports():
    grid = [(s.bycatch_from, s.threshold, s.sigma, s.extra_mortality) for s in STOCK.grid_scenarios(BASE)]
    assert grid == list(PRINTED) and len(grid) == 48


@pytest.mark.parametrize("cell", PRINTED, ids=lambda cell: "-".join(f"{value:g}" for value in cell))
def test_a_printed_row(ours, cell):
    printed = PRINTED[cell]
    gaps = {"declining": 0.035, "extinct": 0.055 if printed["extinct"] >= 0.15 else 0.03}
    for level in LEVELS:
        gaps |= {f"growth_{level}": 0.002, f"future_growth_{level}": 0.004}
        for name, share in {"first": 0.06, "next": 0.06, "last": 0.25 if level == "p10" else 0.3}.items():
            gaps[f"{name}_{level}"] = share * printed[f"{name}_{level}"]
    assert gaps.keys() == printed.keys()
    if printed["last_p10"] <= 700:
        del gaps["last_p10"]
        assert ours[cell]["last_p10"] < 700
    assert {name: ours[cell][name] for name, gap in gaps.items() if abs(ours[cell][name] - printed[name]) > gap} == {}


def test_the_number_of_threatened_scenarios(ours):
    threatened = [cell.bycatch_from for cell, row in ours.items() if row["extinct"] >= 0.1]
    assert 7 <= threatened.count(1986) <= 9 and 1 <= threatened.count(1995) <= 2


@pytest.mark.parametrize(
    ("reading", "expected"),
    [
        (DESCRIBED, [(21_800, 0.025), (5160, 0.119), (11_900, 0.052)]),
        (Reading(cap=True), [(2980, 0.129), (1070, 0.326), (1970, 0.190)]),
        (Reading(redraw=True), [(32_800, 0.052), (7600, 0.140), (16_800, 0.063)]),
    ],
)
def test_the_other_readings(reading, expected):
    for (first, mortality), (median, risk) in zip([(1986, 0), (1986, 0.02), (1995, 0.02)], expected, strict=True):
        row = recompute(STOCK, replace(BASE, reading=reading, bycatch_from=first, extra_mortality=mortality))
        assert row["last_median"] == pytest.approx(median, rel=0.1)
        assert row["extinct"] == pytest.approx(risk, abs=0.01)


def test_as_described_variability_leaves_the_median_and_bycatch_always_costs_growth():
    calm, *variable = (recompute(STOCK, replace(BASE, sigma=sigma))["last_median"] for sigma in (0, 0.05, 0.1))
    assert variable == pytest.approx([calm, calm], rel=0.05)
    run = Simulation(STOCK, BASE)
    assert (run.future()[1] < run.draws.life.natural_growth).all()
