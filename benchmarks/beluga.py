"""The beluga's projections and refit, and a full fit of simulated data: `python -m benchmarks.beluga [PART ...]`."""

import itertools
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np

from benchmarks.beluga_truth import simulate
from benchmarks.measure import empty_compilation_cache, finish, report, seconds
from marmam_core import catalogue, fit, load_assessment, load_stock
from marmam_core.beluga.assessment import BelugaAssessment
from marmam_core.beluga.goal import RecoveryGoal, solve
from marmam_core.beluga.projection import compare
from marmam_core.beluga.scenario import FULL_TRAJECTORIES, Scenario
from marmam_core.beluga.stock import BelugaStock
from marmam_core.jobs.pool import WorkerPool

BELUGA = "st-lawrence-beluga"


def projections() -> None:
    assessment = load_assessment(BELUGA)
    assert isinstance(assessment, BelugaAssessment)
    warmings = (step / 100 for step in itertools.count(1))  # never the same twice, so never cached
    moved = seconds(lambda: compare(assessment, Scenario(next(warmings))), 11)
    report("Beluga: a moved control, 2,000 trajectories of 100 years", moved, "s", under=0.5)
    precise = seconds(lambda: compare(assessment, Scenario(next(warmings), trajectories=FULL_TRAJECTORIES)), 3)
    report("Beluga: a moved control, 10,000 trajectories", precise, "s")
    report(
        "Beluga: solving for a cut",
        seconds(lambda: solve(assessment, Scenario(next(warmings)), RecoveryGoal()), 3),
        "s",
    )


def refit() -> None:
    pool = WorkerPool()
    with empty_compilation_cache():
        start = time.perf_counter()
        fitted, peak = finish(pool.submit(fit, load_stock(BELUGA), seed=1))
        report("Beluga: refit, cold", time.perf_counter() - start, "s", under=180)
    pool.close()
    report("Beluga: the refit's peak memory", peak, "MB", under=2000)
    print(fitted.diagnostics, f"mean final abundance {fitted.posterior['final_abundance'].mean():.0f}")


def recovery(is_hunted: bool = False) -> None:
    """Every yearly series is present, so each likelihood is the paper's own."""
    shipped = load_stock(BELUGA)
    assert isinstance(shipped, BelugaStock)
    with tempfile.TemporaryDirectory() as data:
        folder = shutil.copytree(catalogue.stock_folder(BELUGA), Path(data) / BELUGA)
        truth = simulate(shipped, folder, is_hunted=is_hunted)
        with patch.dict(os.environ, MARMAM_DATA=data):
            fitted = fit(load_stock(BELUGA))
    assert fitted.posterior
    covered = 0
    for name, value in truth.items():
        low, median, high = np.quantile(fitted.posterior[name], [0.025, 0.5, 0.975])
        covered += low <= value <= high
        print(f"{name:<22} truth {value:>9.4g}   fitted {median:>9.4g} ({low:.4g} to {high:.4g})")
    print(f"The 95% interval holds the truth for {covered} of {len(truth)} quantities.", fitted.diagnostics)


if __name__ == "__main__":
    parts: dict[str, Callable[[], None]] = {
        "projections": projections,
        "refit": refit,
        "recovery": recovery,
        "hunt": partial(recovery, True),
    }
    for part in sys.argv[1:] or parts:
        parts[part]()
