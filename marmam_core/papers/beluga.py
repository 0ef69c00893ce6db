"""Ours against the paper's figures, with the accepted gap of each."""

from itertools import combinations
from pathlib import Path

import numpy as np

from marmam_core.beluga import published
from marmam_core.beluga.assessment import PARAMETER_NAMES, BelugaAssessment
from marmam_core.beluga.dynamics import Conditions, biology_of, vital_rates
from marmam_core.beluga.equilibrium import LOW_DENSITY, carrying_capacity, growth_rate
from marmam_core.beluga.projection import Comparison, paper_scenarios
from marmam_core.beluga.scenario import FULL_TRAJECTORIES, Scenario
from marmam_core.messages import Message
from marmam_core.stocks.check import Check

# The accepted gap in published standard deviations, and whether a stand-in or a choice of ours steers the parameter.
PARAMETER_GAPS = {
    "crowding": (1, True),
    "calf_detection": (1, True),
    "young_sd": (1, False),
    "all_ages_sd": (1.25, False),
    "base_hazard": (1.6, False),
    "early_hazard": (1.6, False),
    "late_hazard": (1.6, False),
}


def compare(assessment: BelugaAssessment, folder: Path) -> list[Check]:
    """Return our equations, fit and scenarios against the paper's figures.

    A fit that ends in another year than the paper's has only its equations checked.
    """
    if assessment.stock.final_year != published.YEAR:  # the paper's results are for that year
        return _equations(folder)
    return [*_equations(folder), *_fit(assessment, folder), *_scenarios(assessment, folder)]


def _equations(folder: Path) -> list[Check]:
    """Our equations at the paper's parameters. The unprinted class ages were chosen to meet these."""
    biology, before_hunt = biology_of(published.mean_parameters(folder)), Conditions()
    historical = published.parameters(folder)["historical_capacity"].mean

    def check(name: Message, printed: float, computed: np.ndarray, gap: float, known_gap: bool = False) -> Check:
        quantity = Message("{quantity}, at the published parameters", quantity=name)
        return Check(folder.name, quantity, printed, float(computed[0]), gap, True, known_gap)

    sparse, crowded = (vital_rates(biology, before_hunt, size, 1.0).survival[0] for size in (LOW_DENSITY, historical))
    rmax, at_rmax, at_capacity = (
        published.figure(folder, name).value for name in ("r_max", "calf_survival_at_rmax", "calf_survival_at_k")
    )
    return [
        check(PARAMETER_NAMES["max_growth"], 1 + rmax, growth_rate(biology, before_hunt, LOW_DENSITY), 0.0025),
        check(PARAMETER_NAMES["historical_capacity"], historical, carrying_capacity(biology, before_hunt), 10),
        check(Message("Calf survival in a sparse population"), at_rmax, sparse, 0.01),
        check(Message("Calf survival at capacity"), at_capacity, crowded, 0.025, known_gap=True),
    ]


def _fit(assessment: BelugaAssessment, folder: Path) -> list[Check]:
    printed, draws = assessment.stock.published, assessment.posterior
    headlines = [
        (
            Message("Mean abundance in {year}", year=printed.year),
            printed.abundance[0],
            draws["final_abundance"].mean(),
            0.1,
        ),
        (Message("Minimum abundance (Nmin)"), printed.nmin, assessment.limit.nmin, 0.12),
        (
            Message("Potential biological removal (PBR)"),
            published.figure(folder, "pbr").value,
            assessment.limit.pbr,
            0.12,
        ),
        (PARAMETER_NAMES["carrying_capacity"], printed.capacity[0], np.median(draws["carrying_capacity"]), 0.2),
    ]
    checks = [
        Check(folder.name, name, theirs, float(ours), share * theirs, True) for name, theirs, ours, share in headlines
    ]
    table = published.parameters(folder)
    for name, (deviations, calibrated) in PARAMETER_GAPS.items():
        row, ours = table[name], float(draws[name].mean())
        known_gap = abs(ours - row.mean) > row.sd
        checks.append(
            Check(folder.name, PARAMETER_NAMES[name], row.mean, ours, deviations * row.sd, calibrated, known_gap)
        )
    return checks


def _scenarios(assessment: BelugaAssessment, folder: Path) -> list[Check]:
    """Check our projections against the paper's scenarios.

    All are marked as calibrated, because the default regime is the one that matches this table.
    """
    pairs = list(
        zip(
            published.scenarios(folder),
            paper_scenarios(assessment, Scenario(trajectories=FULL_TRAJECTORIES)),
            strict=False,
        )
    )
    swapped = sum(
        (a.mean_final_n > b.mean_final_n) != (ours_a.change > ours_b.change)
        for (a, ours_a), (b, ours_b) in combinations(pairs, 2)
    )
    ranking = Check(folder.name, Message("Pairs of scenarios ranked in another order"), 0, swapped, 0, True)
    return [*(check for row, ours in pairs for check in _scenario(folder.name, row, ours)), ranking]


def _scenario(stock: str, row: published.PublishedScenario, comparison: Comparison) -> list[Check]:
    ours, scenario = comparison.chosen.outcome, comparison.chosen.scenario

    def check(name: Message, printed: float, computed: float, gap: float, known_gap: bool = False) -> Check:
        quantity = Message("Scenario {number}: {quantity}", number=row.scenario, quantity=name)
        return Check(stock, quantity, printed, computed, gap, True, known_gap).able_to_fail()

    final_gap = (0.25 if scenario.warming else 0.15) * row.mean_final_n
    checks = [
        check(
            Message("mean final abundance"),
            row.mean_final_n,
            ours.mean_final_abundance,
            final_gap,
            bool(scenario.warming),
        ),
        check(Message("mean lowest abundance"), row.mean_min_n, ours.mean_minimum_abundance, 0.1 * row.mean_min_n),
        check(
            Message("chance above the most productive level"), row.p_above_mnpl, ours.probability_above_productive, 0.1
        ),
        check(
            Message("chance above the precautionary level"), row.p_above_prl, ours.probability_above_precautionary, 0.1
        ),
        check(Message("chance above the critical level"), row.p_above_lrl, ours.probability_above_limit, 0.1),
        check(Message("chance of quasi-extinction"), row.p_quasi_extinction, ours.probability_quasi_extinction, 0.01),
        check(Message("mean growth (% a year)"), row.mean_r_pct, 100 * ours.mean_growth_rate, 0.15),
        check(
            Message("chance of growth above 1% a year"),
            row.p_r_above_1pct,
            ours.probability_growth_above_1_percent,
            0.05,
        ),
    ]
    if not scenario.is_baseline:
        name = Message("change from the baseline (%)")
        checks.append(
            check(name, row.pct_change_vs_baseline, 100 * comparison.change, 10, scenario.dystocia_hazard != 1)
        )
    return checks
