"""A quota edit, the optimiser, a later season and the coupled refit of the Baffin Bay stocks."""

import time
from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks.measure import empty_compilation_cache, finish, report, seconds
from marmam_core import fit, load_assessment, load_stock
from marmam_core.allocation.assessment import AllocationAssessment
from marmam_core.allocation.board import Plan, evaluate
from marmam_core.allocation.optimiser import find_quotas
from marmam_core.allocation.outlook import AllocationOutlook
from marmam_core.allocation.parts import SummerSurvey
from marmam_core.jobs.pool import WorkerPool

BAFFIN = "baffin-bay-narwhal"
SEASON = 2027


def board() -> None:
    assessment = load_assessment(BAFFIN)
    assert isinstance(assessment, AllocationAssessment)
    plan = Plan.of(assessment.stock, {"upernavik-summer": 80})
    report("Quotas, first time for a weighting and Z", 1000 * seconds(lambda: evaluate(assessment, plan)), "ms")
    report("Quota edit, 24 hunts on 8 stocks", 1000 * seconds(lambda: evaluate(assessment, plan), 101), "ms", under=50)
    report("Find quotas, first time (imports SciPy)", seconds(lambda: find_quotas(assessment, plan)), "s", under=1)
    for probability in (0.7, 0.9):
        search = partial(find_quotas, assessment, replace(plan, probability=probability))
        report(f"Find quotas at a probability of {probability}", seconds(search, 5), "s", under=1)


def season() -> None:
    """A survey too vague to teach anything makes the fit itself run to the season, which checks the carrying."""
    fitted = load_assessment(BAFFIN)
    assert isinstance(fitted, AllocationAssessment)
    outlook = AllocationOutlook.of(fitted, SEASON)
    report(f"Quotas, first time in {SEASON}", seconds(lambda: evaluate(outlook, Plan.usual(outlook))), "s", under=1.5)
    first, *others = fitted.stock.stocks
    vague = first.replace(
        surveys=[*first.surveys, SummerSurvey(year=SEASON, estimate=first.latest_count.estimate, cv=2)]
    )
    refit = fit(outlook.hunting.replace(stocks=[vague, *others]))
    assert isinstance(refit, AllocationAssessment)
    for index, stock in enumerate(others, 1):
        carried, refitted = (
            np.array([each.history(index).median[-1], each.removals_at(index, 0.7)]) for each in (outlook, refit)
        )
        for name, gap in zip(("abundance", "limit at 0.7"), carried / refitted - 1, strict=True):
            report(f"{stock.name}, {name}: carried against refitted", 100 * gap, "%")


def refits() -> None:
    pool = WorkerPool()
    with empty_compilation_cache():
        for state in ("cold", "warm"):
            start = time.perf_counter()
            _, peak = finish(pool.submit(fit, load_stock(BAFFIN)))
            report(f"Coupled refit, {state}", time.perf_counter() - start, "s", under=40)
            report(f"Coupled refit, {state}: peak memory", peak, "MB", under=2000)
    pool.close()


if __name__ == "__main__":
    board()
    season()
    refits()
