"""What would it take? The smallest cut in hazard that reaches a chosen chance."""

from dataclasses import dataclass, replace
from typing import Literal, get_args

from marmam_core.beluga.assessment import BelugaAssessment
from marmam_core.beluga.projection import Projection, project
from marmam_core.beluga.scenario import Scenario
from marmam_core.messages import UNKNOWN_OPTION, InputError, require_known, require_probability

# Ending above one of the three levels; or the paper's two targets: being above the critical level in every year, and
# growing by more than -1% a year over a generation.
Aim = Literal["limit", "always-limit", "growth", "precautionary", "productive"]
Lever = Literal["baseline", "dystocia", "both"]

MEASURES: dict[Aim, str] = {
    "limit": "probability_above_limit",
    "always-limit": "probability_always_above_limit",
    "growth": "probability_no_clear_decline",
    "precautionary": "probability_above_precautionary",
    "productive": "probability_above_productive",
}


@dataclass(frozen=True)
class RecoveryGoal:
    """An aim, the chance that it must have, and the hazard (the lever) that is cut to reach it."""

    probability: float = 0.8
    aim: Aim = "limit"
    lever: Lever = "baseline"

    def __post_init__(self) -> None:
        require_probability(self.probability)
        require_known(self.aim, MEASURES, UNKNOWN_OPTION)
        require_known(self.lever, get_args(Lever), UNKNOWN_OPTION)

    def chance(self, projection: Projection) -> float:
        """Return a projection's chance of reaching the aim."""
        return float(getattr(projection.outcome, MEASURES[self.aim]))

    def require_open(self, scenario: Scenario) -> None:
        """Raise `InputError` if the scenario already changes a hazard whose cut is to be worked out."""
        if self.applied(scenario, 0) != scenario:
            raise InputError(
                "With a probability, the cut in that hazard is worked out, so do not also give its factor."
            )

    def applied(self, scenario: Scenario, cut: float) -> Scenario:
        """Return the scenario with the lever's hazard cut by a share from 0 to 1.

        The cut is from today's hazard, so it replaces the scenario's own factor for the lever.
        """
        hazards = ("baseline", "dystocia") if self.lever == "both" else (self.lever,)
        return replace(scenario, **{f"{name}_hazard": round(1 - cut, 10) for name in hazards})  # type: ignore[arg-type]


@dataclass(frozen=True, eq=False)
class SolvedCut:
    """The smallest cut in a hazard that reaches a goal.

    Attributes:
        goal: The aim, its chance and the hazard that is cut.
        cut: A share of today's hazard, in whole hundredths. None if even removing it all falls short.
        projection: The future with that cut, or with the hazard removed if no cut is enough.
        without_cut: The future with today's hazard.
    """

    goal: RecoveryGoal
    # In whole hundredths of today's hazard; None if even removing it all falls short.
    cut: float | None
    # With that cut, or with the hazard removed.
    projection: Projection
    without_cut: Projection


def solve(assessment: BelugaAssessment, scenario: Scenario, goal: RecoveryGoal) -> SolvedCut:
    """Find the smallest cut that reaches the goal, in whole percent.

    The search bisects on shared random numbers: the cut reaches the goal, and one point less does not.
    """

    def run(percent: int) -> Projection:
        return project(assessment, goal.applied(scenario, percent / 100))

    def reaches(percent: int) -> bool:
        return goal.chance(run(percent)) >= goal.probability

    if reaches(0):
        return SolvedCut(goal, 0.0, run(0), run(0))
    too_little, enough = 0, 101
    while enough - too_little > 1:
        middle = (too_little + enough) // 2
        too_little, enough = (too_little, middle) if reaches(middle) else (middle, enough)
    return SolvedCut(goal, enough / 100 if enough <= 100 else None, run(min(enough, 100)), run(0))
