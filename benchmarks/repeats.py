"""The effective draws that a fit reports, against those implied by the spread of repeated fits."""

import sys

import numpy as np
from scipy import stats

from benchmarks.production import NARWHAL, WALRUS
from marmam_core import fit, load_stock


def compare(stock_id: str, runs: int) -> None:
    stock, reported, means, variances = load_stock(stock_id), [], [], []
    for seed in range(runs):
        posterior = fit(stock, seed=seed).posterior
        assert posterior
        names = [name for name in posterior.draws if np.ptp(posterior[name])]
        reported.append(posterior.diagnostics.min_ess)
        means.append([posterior[name].mean() for name in names])
        variances.append([posterior[name].var() for name in names])
    print(
        f"{stock_id}, {runs} fits: reported {np.median(reported):,.0f} ({min(reported):,.0f} to {max(reported):,.0f})"
    )
    low, high = stats.chi2.ppf([0.025, 0.975], runs - 1) / (runs - 1)
    for name, seen in zip(names, np.mean(variances, axis=0) / np.var(means, axis=0, ddof=1), strict=True):
        print(f"  {name:<20} {seen:>8,.0f} (95% interval {low * seen:,.0f} to {high * seen:,.0f})", flush=True)


if __name__ == "__main__":
    for each in (NARWHAL, WALRUS):
        compare(each, int(sys.argv[1]) if sys.argv[1:] else 100)
