"""Reading and fitting at the usual size (50 years, 8 surveys) and at ten times that."""

from dataclasses import replace

import numpy as np

from benchmarks import simulation
from benchmarks.measure import empty_compilation_cache, finish, report, seconds
from marmam_core import fit, new_stock, read_catches, saving
from marmam_core.jobs.pool import WorkerPool
from marmam_core.tables.source import Source
from marmam_core.tables.surveys import Surveys

LAST_YEAR = 2020


def measure(years: int, surveys: int) -> None:
    rng, size, first = np.random.default_rng(0), f"{years} years, {surveys} surveys", LAST_YEAR - years
    by_community = rng.poisson(5 + 2 * np.sin(np.arange(years) / 9)[:, None], (years, 25))
    lines = [f"{first + year},Community {c},{catch}" for (year, c), catch in np.ndenumerate(by_community)]
    source = Source("catches.csv", "\n".join(["year,community,catch", *lines]).encode())
    report(f"Read 25 communities: {size}", seconds(lambda: read_catches(source), 3), "s")

    path = simulation.history(rng, simulation.TYPICAL, by_community.sum(axis=1).tolist())
    seen = simulation.observe(rng, path, np.linspace(0, years, surveys).astype(int).tolist(), 0.25).entries
    moved = Surveys(tuple(replace(entry, year=entry.year - simulation.FIRST_YEAR + first) for entry in seen))
    stock, pool = new_stock("Simulated", "cetacean", read_catches(source), moved), WorkerPool()
    with empty_compilation_cache():
        report(f"Fit, cold: {size}", seconds(lambda: finish(pool.submit(fit, stock))), "s")
        report(f"Fit, warm: {size}", seconds(lambda: finish(pool.submit(fit, stock))), "s")
        fitted, peak = finish(pool.submit(fit, stock))
    pool.close()
    report(f"Worker's peak memory (reliable: {fitted.diagnostics.reliable})", peak, "MB")
    report("Saved file", len(saving.to_bytes(fitted)) / 1e6, "MB")


if __name__ == "__main__":
    measure(50, 8)
    measure(500, 80)
