"""A quick, seeded run of benchmarks/calibration.py, and proof that its checks can fail."""

import numpy as np
import pytest
from pytest import approx

from benchmarks import depleted
from benchmarks.calibration import LEVELS, coverage, declines
from benchmarks.simulation import DESIGNS, simulate
from benchmarks.trials import ROTAS, WRONG, against_reference, run_trial
from marmam_core import fit


def test_simulated_stocks_are_calibrated_and_match_brute_force():
    trials = [run_trial(number, ("sparse", "usual", "unknown error"), 200_000) for number in range(24)]
    trials += [run_trial(24, ("index",)), run_trial(25, ("noisy",))]
    trials += [run_trial(number, ROTAS["defaults"], 200_000) for number in (0, 1, 2)]
    assert all(trial.reliable for trial in trials)
    assert min(trial.depletion for trial in trials) < 0.3 and max(trial.depletion for trial in trials) > 0.7
    assert sum(trial.is_checked for trial in trials) >= 24
    assert [trial.number for trial in trials if trial.is_wrong] == []
    assert np.concatenate([trial.gaps for trial in trials if trial.is_checked]).std() < 1.3
    for name in ("final_abundance", "carrying_capacity", "rmax"):
        for level in LEVELS:
            covered, error = coverage(trials, name, level)
            assert covered == approx(level, abs=3 * error), (name, level)
    stated, seen, error = declines(trials)
    assert seen == approx(stated, abs=3 * error)


def test_the_reference_catches_a_fit_that_is_a_little_wrong():
    rng = np.random.default_rng(0)
    made = simulate(rng, DESIGNS["usual"])
    too_high = [survey.replace(estimate=1.05 * survey.estimate) for survey in made.stock.surveys]
    _, gaps = against_reference(rng, made, fit(made.stock.replace(surveys=too_high)), 500_000)
    assert max(map(abs, gaps)) > WRONG


@pytest.mark.parametrize("number", [44, 134])
def test_a_simulated_truth_is_one_that_the_prior_allows(number):
    """These stocks first draw an extra survey error so large that the truth lies over ten times above the count."""
    made = depleted.simulate(np.random.default_rng([number, 2]), depleted.PLANS["index with no CV"])
    lowest, highest = made.stock.priors.recent_abundance.arguments
    assert lowest <= made.truth["recent_abundance"] <= highest


def test_a_tilted_reference_is_still_the_posterior():
    rng = np.random.default_rng(0)
    made = simulate(rng, DESIGNS["sparse"])
    _, gaps = against_reference(rng, made, fit(made.stock), 500_000, tilted=True)
    assert max(map(abs, gaps)) < WRONG
