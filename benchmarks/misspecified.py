"""How often a stock below its critical level is called healthy, when its data break the model's assumptions.

python -m benchmarks.misspecified [STOCKS]
"""

import sys
from collections import Counter, defaultdict

import numpy as np

from benchmarks.depleted import simulate_broken
from marmam_core import checklist, fit
from marmam_core.api.production import require_production
from marmam_core.production.stock import ProductionStock

FAULTS = {"early catches missing": (True, False), "CVs understated": (False, True), "both": (True, True)}
COLUMNS = (
    "stocks",
    "failed its checks",
    "no zone",
    "critical",
    "cautious",
    "healthy",
    "healthy, no warning on the zone",
)


def verdicts(stock: ProductionStock, seed: int) -> list[str]:
    """Which of the `COLUMNS` its fit counts in."""
    fitted = require_production(fit(stock, seed=seed))
    zone = fitted.status().settled_zone
    is_warned = any(each.topic == "zone" and each.level == "warning" for each in checklist(fitted))
    found = ["stocks", zone or ("no zone" if fitted.posterior.diagnostics.reliable else "failed its checks")]
    return found + ["healthy, no warning on the zone"] * (zone == "healthy" and not is_warned)


def main(stocks: int) -> None:
    counts = defaultdict[str, Counter[str]](Counter)
    for number in range(stocks):
        name, fault = list(FAULTS.items())[number % len(FAULTS)]
        stock = simulate_broken(np.random.default_rng([number, 3]), *fault)
        counts[f"{name}; defaults"].update(verdicts(stock, number))
        if fault[0]:
            counts[f"{name}; wrongly said to be unhunted"].update(verdicts(stock.with_start("at-capacity"), number))
    print(f"| Fault | {' | '.join(COLUMNS)} |\n|---|{'---:|' * len(COLUMNS)}")
    for name, own in counts.items():
        print(f"| {name} | {' | '.join(str(own[column]) for column in COLUMNS)} |")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 100)
