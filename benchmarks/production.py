"""Projection, risk curve and refit of the surplus-production stocks."""

from dataclasses import replace

from benchmarks.measure import empty_compilation_cache, finish, report, seconds
from marmam_core import Objective, fit, load_assessment, load_stock, outlook, project, risk
from marmam_core.jobs.pool import WorkerPool

NARWHAL, WALRUS = "northern-hudson-bay-narwhal", "hudson-bay-davis-strait-walrus"


def projections() -> None:
    whole = load_assessment(NARWHAL)
    assert whole.posterior
    draws = {name: values[:4000] for name, values in whole.posterior.draws.items()}
    fewer = replace(whole, posterior=replace(whole.posterior, draws=draws))
    report("Project 4,000 draws for 10 years", 1000 * seconds(lambda: project(fewer, 120), 101), "ms", under=10)
    report("Project all 10,000 draws for 10 years", 1000 * seconds(lambda: project(whole, 120), 101), "ms")
    report("Whole risk curve, 10,000 draws", seconds(lambda: risk(whole), 11), "s", under=0.3)


def objectives() -> None:
    """From the cached fit to the catch, the season's lead-in included."""
    names = ("no-decline", "lose-at-most:10", "at-least:12000", "at-least:30000", "above-precautionary", "above-limit")
    for years in (10, 50, 100):
        aims = [Objective.named(name, chance, years) for name in names for chance in (0.1, 0.5, 0.8, 0.99)]
        times = [
            seconds(lambda: outlook(fitted, 2027).largest_catch(aim), 5)  # noqa: B023
            for fitted in map(load_assessment, (NARWHAL, WALRUS))
            for aim in aims
        ]
        report(f"Slowest of {len(times)} objectives over {years} years", max(times), "s", under=0.15)


def refits(stock_id: str) -> None:
    stock, pool = load_stock(stock_id), WorkerPool()
    with empty_compilation_cache():
        report(f"Refit, cold: {stock_id}", seconds(lambda: finish(pool.submit(fit, stock))), "s", under=20)
        report(f"Refit, warm: {stock_id}", seconds(lambda: finish(pool.submit(fit, stock)), 5), "s", under=5)
    pool.close()


if __name__ == "__main__":
    projections()
    objectives()
    refits(NARWHAL)
    refits(WALRUS)
