"""Published assessments of depleted stocks: their figures, their speed, and the right whale beside JAGS.

python -m benchmarks.real_stocks FOLDER [--jags ITERATIONS | --reference]
"""

import argparse
from pathlib import Path

import numpy as np
from numpyro.diagnostics import effective_sample_size, split_gelman_rubin

from benchmarks.jags import print_agreement, scaled, time_marmam
from benchmarks.jags_runner import CHAINS, run_chains, survey_data
from benchmarks.measure import report
from benchmarks.published_stocks import CASES, Case, right_whale, with_defaults
from benchmarks.reference import brute_force
from benchmarks.timing import Stopwatch
from benchmarks.trials import WRONG, gaps_to
from marmam_core import checklist, fit
from marmam_core.inference.posterior import Posterior
from marmam_core.production.fitting import sample_scores, target_of
from marmam_core.production.stock import ProductionStock

COLD_SECONDS, WARM_SECONDS = 15, 5
JAGS_WARMUP = 100
# From this R-hat on, chains give neither a time to scale nor a posterior to compare.
UNMIXED = 1.5


def measure(title: str, stock: ProductionStock, case: Case, has_targets: bool) -> None:
    """`time_marmam` stops the run if any of its six fits is unreliable."""
    cold, warm, posterior = time_marmam(stock)
    fitted = stock.assess(posterior, "own")
    low, capacity, high = np.quantile(posterior["carrying_capacity"], [0.025, 0.5, 0.975])
    abundance = fitted.history.at(case.year)
    print(f"\n{title}: {posterior.diagnostics.min_ess:,.0f} effective draws; {fitted.summary()['status']}")
    print(f"K {capacity:,.0f} ({low:,.0f} to {high:,.0f}); in {case.year}: {np.round(abundance)}")
    report("Cold", cold.wall, "s", under=COLD_SECONDS)
    report("Warm", warm.wall, "s", under=WARM_SECONDS)
    for name, ours, published, tolerance in (
        ("Abundance", abundance[0], case.abundance, case.abundance_tolerance),
        ("K", capacity, case.capacity, case.capacity_tolerance),
    ):
        if published:
            limit = 100 * tolerance if tolerance and has_targets else None
            report(f"{name}: gap to the published {published:,}", abs(100 * (ours / published - 1)), "%", under=limit)
    if has_targets and case.capacity and not case.capacity_tolerance:
        print(f"Published K inside the 95% interval: {'met' if low < case.capacity < high else 'MISSED'}")
    for finding in checklist(fitted):
        if finding.level == "warning":
            print(f"Warning: {finding.message}")


def beside_jags(stock: ProductionStock, iterations: int) -> None:
    """JAGS starts from our posterior, shocks included, which spares it a burn-in."""
    target, steps = target_of(stock), stock.modelled_years - 1
    scores, sites, diagnostics = sample_scores(stock, target, seed=0)
    shared = ("carrying_capacity", "rmax", "catch_share", "losses_1", "losses_2", "extra_survey_sd")
    rows = np.random.default_rng(0).choice(len(scores), CHAINS, replace=False)
    starts = [
        {name: [sites[name][row]] for name in shared}
        | {
            "process_variance": [1 / sites["process_precision"][row]],
            "log_catchability": [np.log(sites["catchability"][row])],
            "shock": target.sites(scores[row])["shocks"][:steps].tolist(),
        }
        for row in rows
    ]
    low, high, periods, *_rest = stock.removal_terms
    data = survey_data(stock) | {"low": low.tolist(), "high": high.tolist(), "zero": [0], "one": [1]}
    data |= {f"in_{at}": (1 * is_within).tolist() for at, is_within in enumerate(periods.values(), 1)}
    data["is_index"] = [int(survey.is_index) for survey in stock.surveys]
    text, watched = Path(__file__).with_name("right_whale.jags").read_text(), [*shared, "final_abundance"]
    watch = Stopwatch()
    run_chains(text, data, starts, watched, JAGS_WARMUP, 2)
    setup, watch = watch.read(), Stopwatch()
    chains = run_chains(text, data, starts, watched, JAGS_WARMUP, iterations)
    ess = min(float(effective_sample_size(values)) for values in chains.values())
    r_hat = max(float(split_gelman_rubin(values)) for values in chains.values())
    sampling = watch.read().plus(setup, -1)
    if r_hat < UNMIXED:
        scaled("JAGS", setup, sampling, ess, r_hat)
        print_agreement(Posterior({name: sites[name] for name in watched}, diagnostics, 0), chains)
    else:
        print(f"JAGS has not mixed after {sampling}: R-hat {r_hat:.1f}, {ess:,.0f} effective draws")


def beside_brute_force(name: str, stock: ProductionStock) -> None:
    worth, gaps = gaps_to(brute_force(np.random.default_rng(0), stock, 500, 200_000), fit(stock))
    report(
        f"{name}: worst of {len(gaps)} gaps, to a reference worth {worth:,.0f}", max(map(abs, gaps)), "", under=WRONG
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--jags", type=int, metavar="ITERATIONS", help="run only the right whale, beside JAGS")
    parser.add_argument("--reference", action="store_true", help="check each fit with defaults by brute force")
    options = parser.parse_args()
    if options.jags:
        beside_jags(right_whale(with_defaults(options.folder, "right-whale")), options.jags)
        return
    for name, case in CASES.items():
        stock = with_defaults(options.folder, name)
        if options.reference:
            beside_brute_force(name, stock)
            continue
        if case.set_up:
            measure(f"{name}, the authors' settings", case.set_up(stock), case, has_targets=True)
        measure(f"{name}, defaults", stock, case, has_targets=False)


if __name__ == "__main__":
    main()
