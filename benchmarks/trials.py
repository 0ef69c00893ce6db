"""One simulated stock: its fit against its truth, and against a reference."""

import time
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from benchmarks import depleted
from benchmarks.reference import Reference, brute_force
from benchmarks.simulation import DESIGNS, Simulated, history, simulate
from marmam_core import fit, project
from marmam_core.advice.objective import DEFAULT_HORIZON
from marmam_core.stocks.assessment import Assessment

ROTAS = {
    "defaults": tuple(depleted.PLANS),
    "capacity": (
        "sparse",
        "usual",
        "unknown error",
        "index",
        "usual",
        "sparse",
        "noisy",
        "usual",
        "unknown error",
        "rich",
    ),
}
COMPARED_QUANTILES = (0.025, 0.1, 0.5, 0.9, 0.975)
# A reference is run until it is worth this many draws, and is of no use below the second figure.
REFERENCE_ESS, USABLE_ESS = 2000, 200
# For a reliable fit that is still unchecked, or that looks wrong: a longer, tilted reference.
TILTED_ESS = 10_000
# Of 10,000 comparisons between two right answers, one passes this many standard errors in 1 run of 170.
WRONG = 5.0


@dataclass(frozen=True)
class Trial:
    """One simulated stock and its fit. A rank is the share of the posterior below the truth."""

    number: int
    design: str
    depletion: float
    variation: float
    sampler: str
    reliable: bool
    seconds: float  # of CPU time
    ranks: dict[str, float]
    stated_risk: float
    declined: bool
    reference_ess: float
    # The fit less the reference at each compared quantile of each quantity, in standard errors.
    gaps: list[float]

    @property
    def is_checked(self) -> bool:
        return self.reference_ess >= USABLE_ESS

    @property
    def is_wrong(self) -> bool:
        return self.is_checked and max(map(abs, self.gaps)) > WRONG


def run_trial(number: int, designs: Sequence[str], reference_draws: int = 1_000_000, tilted: bool = False) -> Trial:
    rng, design = np.random.default_rng([number, 2]), designs[number % len(designs)]
    made = simulate(rng, DESIGNS[design]) if design in DESIGNS else depleted.simulate(rng, depleted.PLANS[design])
    start = time.process_time()
    fitted = fit(made.stock, seed=number)
    seconds = time.process_time() - start
    assert fitted.posterior and fitted.diagnostics
    catch, last = float(rng.uniform(0, 200)), made.path[-1]
    future = history(rng, made.truth | {"initial_abundance": last}, [catch] * DEFAULT_HORIZON)
    ranks = {}
    for name in (name for name in fitted.posterior.draws if np.ptp(fitted.posterior[name])):
        draws, truth = fitted.posterior[name], made.truth[name]
        ranks[name] = float(np.mean(draws < truth) + rng.random() * np.mean(draws == truth))  # ties: a stock is gone
    return Trial(
        number,
        design,
        last / made.truth["carrying_capacity"],
        made.truth["process_precision"] ** -0.5,
        fitted.diagnostics.sampler,
        fitted.diagnostics.reliable,
        seconds,
        ranks,
        project(fitted, catch).probability_of_decline,
        bool(future[-1] < last or last <= 1),
        *against_reference(rng, made, fitted, reference_draws, tilted),
    )


def against_reference(
    rng: np.random.Generator, made: Simulated, fitted: Assessment, max_draws: int, tilted: bool = False
) -> tuple[float, list[float]]:
    wanted = TILTED_ESS if tilted else REFERENCE_ESS
    return gaps_to(brute_force(rng, made.stock, wanted, max_draws, tilted), fitted)


def gaps_to(reference: Reference, fitted: Assessment) -> tuple[float, list[float]]:
    assert fitted.posterior and fitted.diagnostics
    gaps = []
    for name in fitted.posterior.draws:
        draws = fitted.posterior[name]
        for value in np.quantile(draws, COMPARED_QUANTILES):
            share, (expected, variance) = float(np.mean(draws <= value)), reference.share_below(name, value)
            spread = max(share * (1 - share), 1e-4)
            error = np.sqrt(max(variance, spread / reference.ess) + spread / max(fitted.diagnostics.min_ess, 1))
            gaps.append(round(float((share - expected) / error), 2))
    return reference.ess, gaps
