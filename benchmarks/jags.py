"""marmam beside JAGS and plain NumPyro NUTS, on the narwhal and the walrus. Needs the `jags` command.

The measure is the time to 4,000 effective draws of the worst parameter. marmam's whole fit is counted, though it
gives more. The others run for a fixed length, and their sampling time is scaled to 4,000. Only JAGS's narwhal run
reaches that; its walrus run stops after about five minutes.
"""

import os
import statistics
import sys
from collections.abc import Mapping

import numpy as np
from numpyro.diagnostics import effective_sample_size, split_gelman_rubin

from benchmarks.jags_runner import CHAINS, run_jags
from benchmarks.measure import empty_compilation_cache, finish
from benchmarks.production import NARWHAL, WALRUS
from benchmarks.timing import Cost, Stopwatch
from marmam_core import fit, load_stock
from marmam_core.arrays import Floats
from marmam_core.inference.nuts import STRETCH, NutsSettings, sample_nuts
from marmam_core.inference.posterior import Posterior
from marmam_core.jobs.pool import WorkerPool
from marmam_core.production.model import model, model_data
from marmam_core.production.stock import ProductionStock

GOAL = 4000
# Each chain's draws in JAGS and in NUTS, then the targets for a first-ever fit and a warm one.
PLANS = {NARWHAL: (25_000, 5_000, 5, 100), WALRUS: (120_000, 15_000, 100, 1000)}
WARMUP = 1000  # JAGS's default length of adaptation
WARM_FITS = 5
# Between two right answers, about 1 comparison in 16,000 is further apart than this many standard errors.
AGREEMENT = 4.0

Chains = Mapping[str, Floats]


def time_marmam(stock: ProductionStock) -> tuple[Cost, Cost, Posterior]:
    """A new process with nothing compiled, then the median of further fits in it."""
    pool, costs = WorkerPool(), []
    with empty_compilation_cache():
        for seed in range(1 + WARM_FITS):
            watch = Stopwatch()
            fitted = finish(pool.submit(fit, stock, seed=seed))[0]
            costs.append(watch.read())
            if not fitted.diagnostics.reliable:
                sys.exit(f"marmam's fit with seed {seed} is unreliable.")
    pool.close()
    return costs[0], Cost(*map(statistics.median, zip(*costs[1:], strict=True))), fitted.posterior


def time_jags(stock: ProductionStock, starts: Chains, iterations: int) -> tuple[Cost, Cost, Chains]:
    """The cost of starting and warming up, that of sampling, and the draws."""
    watch = Stopwatch()
    run_jags(stock, starts, WARMUP, 2)
    setup, watch = watch.read(), Stopwatch()
    chains = run_jags(stock, starts, WARMUP, iterations)
    return setup, watch.read().plus(setup, -1), chains


def time_nuts(stock: ProductionStock, draws: int, target_accept: float = 0.8) -> tuple[Cost, Cost, float, float]:
    """The same for NumPyro's NUTS, by default with its own settings, and with a chain on each core; then ESS and R-hat."""
    settings = NutsSettings(WARMUP, draws, max_draws=draws, target_accept=target_accept, max_tree_depth=10)
    data, watch, marks = model_data(stock), Stopwatch(), []
    start = {"scores": np.zeros(len(data.scored)), "shocks": np.zeros(len(data.low_catches))}
    found = sample_nuts(
        model,
        data,
        [start] * CHAINS,
        settings=settings,
        keep=CHAINS * draws,
        seed=0,
        progress=lambda share, step: marks.append(watch.read()),
    )[1]
    print(f"NUTS: {found.divergent_share:.1%} of the steps diverged")
    setup = marks[WARMUP // STRETCH]
    return setup, marks[-1].plus(setup, -1), found.min_ess, found.r_hat or np.nan


def scaled(name: str, setup: Cost, sampling: Cost, ess: float, r_hat: float) -> Cost:
    print(f"{name}: set-up {setup}; {ess:,.0f} effective draws in {sampling}; R-hat {r_hat:.2f}")
    factor = GOAL / max(ess, 1)
    total = setup.plus(sampling, factor)
    print(f"{name}: {total}, sampling scaled by {factor:.1f}", flush=True)
    return total


def print_agreement(posterior: Posterior, chains: Chains) -> None:
    """Means, and JAGS's share of draws below our quantiles. Each side brings its own Monte Carlo error."""
    print(
        "| Quantity | marmam mean | JAGS mean | JAGS effective draws | Gap in mean, 10%, 50%, 90% (standard errors) |\n|---|---:|---:|---:|---|"
    )
    worst = 0.0
    for name, theirs in chains.items():
        ours = posterior[name]
        pairs = [(ours, theirs)] + [(1.0 * (ours < q), 1.0 * (theirs < q)) for q in np.quantile(ours, [0.1, 0.5, 0.9])]
        gaps = [
            (a.mean() - b.mean())
            / np.sqrt(a.var() / posterior.diagnostics.min_ess + a.var() / effective_sample_size(b))
            for a, b in pairs
        ]
        worst = float(np.max(np.abs([worst, *gaps])))
        means = f"{ours.mean():.5g} | {theirs.mean():.5g} | {effective_sample_size(theirs):,.0f}"
        print(f"| {name} | {means} | {', '.join(f'{gap:+.1f}' for gap in gaps)} |")
    print(f"Largest gap {worst:.1f}; target under {AGREEMENT:g}: {'met' if worst < AGREEMENT else 'MISSED'}")


def compare(stock_id: str) -> None:
    stock, (iterations, nuts_draws, *targets) = load_stock(stock_id), PLANS[stock_id]
    assert isinstance(stock, ProductionStock)
    print(f"\n{stock_id} (load average {os.getloadavg()[0]:.1f})")
    cold, warm, posterior = time_marmam(stock)
    print(f"marmam: cold {cold}; warm {warm}; {posterior.diagnostics.min_ess:,.0f} effective draws", flush=True)
    # Starting from our posterior spares JAGS a long burn-in.
    starts = {name: posterior[name][:CHAINS] for name in posterior.draws if np.ptp(posterior[name])}
    setup, sampling, chains = time_jags(stock, starts, iterations)
    ess = min(float(effective_sample_size(values)) for values in chains.values())
    jags = scaled("JAGS", setup, sampling, ess, max(float(split_gelman_rubin(values)) for values in chains.values()))
    for name, cost, target in zip(("first-ever", "warm"), (cold, warm), targets, strict=True):
        by_wall, by_cpu = jags.wall / cost.wall, jags.cpu / cost.cpu
        verdict = "met" if by_wall >= target else "MISSED"
        print(f"Times faster, {name}: {by_wall:,.1f} by wall, {by_cpu:,.1f} by CPU; target {target} by wall: {verdict}")
    print_agreement(posterior, chains)
    scaled("NUTS", *time_nuts(stock, nuts_draws))


if __name__ == "__main__":
    for each in sys.argv[1:] or PLANS:
        compare(each)
