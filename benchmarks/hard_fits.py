"""Fits that need sequential Monte Carlo: their time and memory, and plain NumPyro NUTS beside them.

python -m benchmarks.hard_fits [--seeds 5] [--outside FOLDER] [--nuts DRAWS]
"""

import argparse
from pathlib import Path

import numpy as np

from benchmarks.jags import time_nuts
from benchmarks.measure import empty_compilation_cache, finish, report
from benchmarks.production import WALRUS
from benchmarks.timing import Cost, Stopwatch
from marmam_core import Survey, fit, load_stock, new_stock, read_catches, read_surveys
from marmam_core.inference.posterior import Standard
from marmam_core.jobs.pool import WorkerPool
from marmam_core.production.stock import ProductionStock

RISING_INDEX = Path(__file__).parents[1] / "tests/fixtures/rising-index"
WARM_SECONDS, MEGABYTES, TIMES_FASTER = 15, 1000, 10
# At NumPyro's default of 0.8, its chains diverge too often on these stocks to be a fair baseline.
NUTS_ACCEPTANCE = 0.99


def seals(folder: Path, surveys: str) -> ProductionStock:
    return new_stock(folder.name, "seal", read_catches(folder / "catches.csv"), read_surveys(folder / surveys))


def rising_index() -> ProductionStock:
    """Return a made-up seal stock whose only survey is a long, smooth index with no CV."""
    return seals(RISING_INDEX, "index.csv")


def low_walrus() -> ProductionStock:
    """Return the shipped walrus after a made-up survey, precise and far below all others."""
    stock = load_stock(WALRUS)
    assert isinstance(stock, ProductionStock)
    return stock.extended_to(2026).replace(surveys=[*stock.surveys, Survey(year=2026, estimate=3000, cv=0.1)])


def measure(stock: ProductionStock, seeds: int) -> tuple[Cost, float]:
    """Fit in a new worker, and again with each further seed. Returns the median warm cost and effective draws."""
    pool, costs, fits, peaks = WorkerPool(), [], [], []
    with empty_compilation_cache():
        for seed in range(1 + seeds):
            watch = Stopwatch()
            fitted, peak = finish(pool.submit(fit, stock, seed=seed))
            costs.append(watch.read())
            fits.append(fitted)
            peaks.append(peak)
    pool.close()
    warm, talcs = Cost(*np.median(costs[1:], axis=0)), [each.limit.talc for each in fits]
    print(f"By {', '.join(each.diagnostics.sampler for each in fits)}; cold {costs[0]}; warm {warm}")
    print(f"Last abundance, 20% and 50%: {np.quantile([each.abundance for each in fits], [0.2, 0.5]).round()}")
    error = np.mean([each.talc_error for each in fits])
    print(f"TALC {np.mean(talcs):.1f}; stated error {error:.2f}; spread between seeds {np.std(talcs, ddof=1):.2f}")
    report("Failed fits", sum(not each.diagnostics.reliable for each in fits), "", under=1)
    report("Slowest warm fit, wall", max(each.wall for each in costs[1:]), "s", under=WARM_SECONDS)
    report("Slowest warm fit, CPU", max(each.cpu for each in costs[1:]), "s")
    report("Peak memory", max(peaks), "MB", under=MEGABYTES)
    return warm, float(np.median([each.diagnostics.min_ess for each in fits]))


def beside_nuts(stock: ProductionStock, draws: int, ours: Cost, our_ess: float) -> None:
    """Scale NUTS's sampling to our effective draws. Its compiling and warm-up are not counted."""
    _setup, sampling, ess, r_hat = time_nuts(stock, draws, NUTS_ACCEPTANCE)
    print(f"NUTS: {ess:,.0f} effective draws in {sampling}; R-hat {r_hat:.3f}; ours {our_ess:,.0f}")
    name = "Times faster than NUTS, by CPU" + " (it has not mixed)" * (r_hat > Standard().max_r_hat)
    report(name, sampling.cpu * our_ess / max(ess, 1) / ours.cpu, "", over=TIMES_FASTER)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=5, help="warm fits of each stock")
    parser.add_argument("--outside", type=Path, help="a folder that holds baltic-grey-seal")
    parser.add_argument("--nuts", type=int, metavar="DRAWS", help="also run NUTS, with so many draws a chain")
    options = parser.parse_args()
    stocks = {"Rising index": rising_index(), "Low walrus": low_walrus()}
    for surveys in ("index.csv", "surveys.csv") if options.outside else ():
        stocks[f"Grey seal, {surveys}"] = seals(options.outside / "baltic-grey-seal", surveys)
    for name, stock in stocks.items():
        print(f"\n{name}")
        ours = measure(stock, options.seeds)
        if options.nuts:
            beside_nuts(stock, options.nuts, *ours)


if __name__ == "__main__":
    main()
