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
    """The stocks carried to a season, by default the coming one. `catches` are those landed since, by hunt and year."""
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
    """What yearly removals, by hunt, do to each stock. A hunt that is left out keeps the option's, or its recent mean.

    `goals` gives a country or a stock its own objective or chance, as in {"greenland": "increase:0.8"}.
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
    """The largest fair quotas, as multiples of those that `allocate` was given, and on its terms. Check `.feasible`."""
    plan = (start or allocate(assessment)).plan
    return optimiser.find_quotas(require_allocation(assessment), plan, Search(lowest, highest, tuple(locked)))


def require_allocation(assessment: Assessment) -> AllocationAssessment:
    if not isinstance(assessment, AllocationAssessment):
        raise InputError("{stock} has no hunts to allocate.", stock=assessment.stock.info.name)
    return assessment
