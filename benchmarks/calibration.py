"""Simulation-based calibration of the sampler, with a brute-force reference for every fit.

python -m benchmarks.calibration [--priors defaults|capacity] [--stocks 210] [--first 0] [--long-draws N ...] [--results FILE]
"""

import argparse
import json
from collections.abc import Sequence
from dataclasses import asdict
from itertools import pairwise
from pathlib import Path

import numpy as np

from benchmarks.trials import ROTAS, Trial, run_trial

LEVELS = (0.5, 0.8, 0.95)
RISK_BANDS = (0, 0.1, 0.3, 0.7, 0.9, 1.001)


def coverage(trials: Sequence[Trial], name: str, level: float) -> tuple[float, float]:
    """The share of central intervals that hold the truth, and its binomial error if they are calibrated."""
    ranks = np.array([trial.ranks[name] for trial in trials if name in trial.ranks])
    return float(np.mean(np.abs(ranks - 0.5) < level / 2)), float(np.sqrt(level * (1 - level) / len(ranks)))


def declines(trials: Sequence[Trial]) -> tuple[float, int, float]:
    """The number of declines stated, the number that came, and the standard error of the gap."""
    risks = np.array([trial.stated_risk for trial in trials])
    return float(risks.sum()), sum(trial.declined for trial in trials), float(np.sqrt(risks @ (1 - risks)))


def print_tables(trials: Sequence[Trial]) -> None:
    print("| Quantity | Stocks | 50% interval | 80% interval | 95% interval |\n|---|---:|---:|---:|---:|")
    for name in dict.fromkeys(name for trial in trials for name in trial.ranks):
        cells = ["{:.1%} ± {:.1%}".format(*coverage(trials, name, level)) for level in LEVELS]
        print(f"| {name} | {sum(name in trial.ranks for trial in trials)} | {' | '.join(cells)} |")
    print("\n| Stated risk of decline | Stocks | Declines stated | Declines seen |\n|---|---:|---:|---:|")
    for low, high in [*pairwise(RISK_BANDS), (0, RISK_BANDS[-1])]:
        band = [trial for trial in trials if low <= trial.stated_risk < high]
        stated, seen, error = declines(band)
        print(f"| {low:.0%} to {high:.0%} | {len(band)} | {stated:.1f} ± {error:.1f} | {seen} |")
    print("\n| Design | Stocks | By SMC | Unreliable | With a reference | Reliable but wrong | CPU s: median, worst |")
    print("|---|---:|---:|---:|---:|---:|---:|")
    designs = dict.fromkeys(trial.design for trial in trials)
    groups = {design: [trial for trial in trials if trial.design == design] for design in designs}
    groups |= {"now below 30% of K": [trial for trial in trials if trial.depletion < 0.3]}
    groups |= {"varies by 5% or more": [trial for trial in trials if trial.variation >= 0.05], "all": list(trials)}
    for name, group in groups.items():
        if group:
            flags = [(t.sampler == "smc", not t.reliable, t.is_checked, t.reliable and t.is_wrong) for t in group]
            counts, times = " | ".join(map(str, np.sum(flags, axis=0))), [trial.seconds for trial in group]
            print(f"| {name} | {len(group)} | {counts} | {np.median(times):.1f}, {max(times):.1f} |")
    gaps = np.concatenate([trial.gaps for trial in trials if trial.is_checked and trial.reliable])
    print(
        f"\n{len(gaps):,} gaps to the reference, in standard errors: sd {gaps.std():.2f}, worst {abs(gaps).max():.1f}"
    )
    print("Reliable but unchecked:", [trial.number for trial in trials if trial.reliable and not trial.is_checked])
    print("Reliable but wrong:", [trial.number for trial in trials if trial.reliable and trial.is_wrong])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stocks", type=int, default=210)
    parser.add_argument("--priors", choices=ROTAS, default="defaults", help="a new stock's, or fixed ones on K")
    parser.add_argument("--results", type=Path, help="keep each trial here as it ends, and resume from it")
    parser.add_argument("--first", type=int, default=0, help="the first stock's number, which is also its seed")
    parser.add_argument(
        "--long-draws", type=int, nargs="*", default=[10**7], help="further tries for a reliable fit's reference"
    )
    options = parser.parse_args()
    rota = ROTAS[options.priors]
    saved = options.results.read_text().splitlines() if options.results and options.results.exists() else []
    trials = {trial.number: trial for trial in (Trial(**json.loads(line)) for line in saved)}

    def keep(trial: Trial) -> None:
        trials[trial.number] = trial
        if options.results:
            with options.results.open("a") as file:
                print(json.dumps(asdict(trial)), file=file)

    for number in range(options.first, options.first + options.stocks):
        if number not in trials:
            keep(run_trial(number, rota))
    for draws in options.long_draws:
        for number in [number for number, trial in trials.items() if trial.reliable and not trial.is_checked]:
            keep(run_trial(number, rota, draws))
    doubtful = [trial for trial in trials.values() if trial.reliable and (trial.is_wrong or not trial.is_checked)]
    for trial in doubtful if options.long_draws else ():
        keep(again := run_trial(trial.number, rota, options.long_draws[-1], tilted=True))
        for name, each in (("plain", trial), ("tilted", again)):
            worst = max(map(abs, each.gaps))
            print(f"Stock {each.number}, {name} reference: worth {each.reference_ess:,.0f} draws, worst gap {worst}")
    print_tables(list(trials.values()))


if __name__ == "__main__":
    main()
