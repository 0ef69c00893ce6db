"""The calls for stocks that share their hunts."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from marmam_core.advice.fair_quotas import Search
from marmam_core.advice.season import usual_season
from marmam_core.allocation import optimiser
from marmam_core.allocation.assessment import AllocationAssessment, Weighting
from marmam_core.allocation.board import DEFAULT_PROBABILITY, Count, Outcome, Plan, evaluate
from marmam_core.allocation.goals import Goal
from marmam_core.allocation.optimiser import Solution
from marmam_core.allocation.outlook import AllocationOutlook
from marmam_core.allocation.stock import HuntCatches
from marmam_core.messages import InputError
from marmam_core.stocks.assessment import Assessment


def shared_outlook(
    assessment: Assessment, season: int | None = None, catches: HuntCatches | None = None
) -> AllocationOutlook:
    """Return stocks that share their hunts, carried to a season with no refit.

    Args:
        assessment: A fit of the catch-allocation model.
        season: The year that the advice is for. By default the coming one.
        catches: The animals landed since the fit, by hunt's id and then year. Those that are left out are assumed.
    """
    fitted = require_allocation(assessment)
    return AllocationOutlook.of(fitted, usual_season(fitted.stock.final_year) if season is None else season, catches)


def allocate(
    assessment: Assessment,
    removals: Mapping[str, float] | None = None,
    *,
    option: str | None = None,
    probability: float = DEFAULT_PROBABILITY,
    goals: Mapping[str, str] | None = None,
    pbr_stocks: Sequence[str] = (),
    recovery_factor: float | None = None,
    count: Count = "removals",
    weighting: Weighting = "survey",
    z: float | None = None,
) -> Outcome:
    """Return what yearly removals, by hunt, do to each stock.

    Args:
        assessment: A fit of the catch-allocation model, or its `shared_outlook`.
        removals: The animals removed a year, losses included, by hunt's id. A hunt that is left out keeps the option's,
            or its recent mean.
        option: The id of the set of quotas to start from. By default the recent catches if any have been entered, and
            otherwise the first published set.
        probability: The chance with which each stock must meet its objective.
        goals: A country's or a stock's own objective or chance, as in {"greenland": "increase:0.8"}.
        pbr_stocks: The ids of the stocks whose limit is a PBR from their latest survey, in place of the model's.
        recovery_factor: That of those PBRs. By default the assessment's.
        count: What a quota counts when it is shown or rounded: "removals" or "landed".
        weighting: Whose abundance splits a hunt among the stocks: the latest "survey" of each, or the "model".
        z: How certain it is that a stock is, or is not, in a hunt where that is only probable. Larger is more certain.
            By default the assessment's.

    Returns:
        The outcome, with `.stocks`, those of them that are `.short`, and `.probability_of_all`.
    """
    shared = require_allocation(assessment)
    group = shared.stock
    plan = replace(
        Plan.starting(shared, option, removals),
        goals=tuple(Goal.parse(subject, text) for subject, text in (goals or {}).items()),
        probability=probability,
        count=count,
        weighting=weighting,
        z=group.z if z is None else z,
        pbr_stocks=tuple(dict.fromkeys(pbr_stocks)),
        recovery_factor=recovery_factor,
    )
    return evaluate(shared, plan)


def find_quotas(
    assessment: Assessment,
    start: Outcome | None = None,
    *,
    lowest: float = Search.lowest,
    highest: float = Search.highest,
    locked: Sequence[str] = (),
) -> Solution:
    """Return the largest fair quotas with which every stock has its chance. Check `.feasible`.

    Args:
        assessment: A fit of the catch-allocation model, or its `shared_outlook`.
        start: What `allocate` returned. The search starts from its quotas, and is on its terms. By default, those of
            `allocate` with no arguments but the assessment.
        lowest: The least that a hunt may remove, as a multiple of its start.
        highest: The most, likewise.
        locked: The ids of the hunts, or whole communities, that must stay as they start.

    Returns:
        The solution, whose `.outcome` is like that of `allocate`.
    """
    plan = (start or allocate(assessment)).plan
    return optimiser.find_quotas(require_allocation(assessment), plan, Search(lowest, highest, tuple(locked)))


def require_allocation(assessment: Assessment) -> AllocationAssessment:
    """Return the assessment if it is of the catch-allocation model, and refuse any other."""
    if not isinstance(assessment, AllocationAssessment):
        raise InputError("{stock} has no hunts to allocate.", stock=assessment.stock.info.name)
    return assessment
