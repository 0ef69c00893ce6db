"""The largest fair quotas for stocks that share their hunts. `advice/fair_quotas.py` has the rule."""

from dataclasses import dataclass, replace

import numpy as np

from marmam_core.advice.fair_quotas import Search, Start, Stop, fair_quotas
from marmam_core.allocation.assessment import AllocationAssessment
from marmam_core.allocation.board import Outcome, Plan, evaluate, stock_limits


@dataclass(frozen=True, eq=False)
class Solution:
    """The result of a search for the largest fair quotas.

    Attributes:
        start: What the quotas before the search do to each stock.
        outcome: What the quotas that were found do. If none are `feasible`, it is for the lowest ones allowed.
        stops: For each hunt, why its quota goes no higher.
        blocking: For each hunt, the indices of the stocks that hold it back.
    """

    start: Outcome
    outcome: Outcome
    stops: tuple[Stop, ...]  # [hunt]
    # For each hunt, the stocks that one more animal would take below the chosen chance, or for which others are cut.
    blocking: tuple[tuple[int, ...], ...]

    @property
    def feasible(self) -> bool:
        """Whether every stock has its chosen chance under the quotas that were found."""
        return not self.outcome.short


def find_quotas(assessment: AllocationAssessment, plan: Plan, search: Search | None = None) -> Solution:
    """Return the quotas in whole numbers of what the plan counts, each measured against the plan's `basis`."""
    group, before = assessment.stock, evaluate(assessment, plan)
    plan = replace(plan, basis=plan.basis or plan.removals)
    start = Start(np.array(plan.basis, float), np.array(plan.removals, float), plan.removals_per_count(group))
    shares, limits = assessment.shares(plan.weighting, plan.z), stock_limits(assessment, plan)
    found = fair_quotas(group, shares, limits, plan.chances(group), start, search or Search())
    return Solution(before, evaluate(assessment, plan.with_removals(found.quotas)), found.stops, found.blocking)
