"""The calls for the beluga."""

from marmam_core.beluga.assessment import BelugaAssessment
from marmam_core.beluga.goal import Aim, Lever, RecoveryGoal, SolvedCut, solve
from marmam_core.beluga.projection import Comparison, compare
from marmam_core.beluga.scenario import MAX_YEARS, QUICK_TRAJECTORIES, Regime, Scenario
from marmam_core.messages import InputError
from marmam_core.stocks.assessment import Assessment


def scenario(
    assessment: Assessment,
    *,
    warming: float = 0.0,
    baseline_hazard: float = 1.0,
    dystocia_hazard: float = 1.0,
    years: int = MAX_YEARS,
    start_year: int | None = None,
    regime: Regime = "matched",
    trajectories: int = QUICK_TRAJECTORIES,
) -> Comparison:
    """Return the beluga's future under warming and changed mortality, against no change.

    Args:
        assessment: A fit of the beluga model.
        warming: The °C that the water gains in 100 years, in a straight line.
        baseline_hazard: A factor on general mortality. 1 is no change.
        dystocia_hazard: A factor on deaths from birth complications.
        years: The horizon, up to 100.
        start_year: The first year in which the two factors apply. By default the first projected year.
        regime: Which yearly effects are resampled from the recent years: all three for "recent", only that on the young
            for "matched", and none for "long-run".
        trajectories: The number of simulated futures.

    Returns:
        The comparison, with the projections `.chosen` and `.baseline`, and the `.change` between them.
    """
    chosen = Scenario(warming, baseline_hazard, dystocia_hazard, years, start_year, regime, trajectories)
    return compare(require_beluga(assessment), chosen)


def find_cut(
    assessment: Assessment,
    probability: float,
    start: Comparison | None = None,
    *,
    aim: Aim = "limit",
    lever: Lever = "baseline",
) -> SolvedCut:
    """Return the smallest cut in a hazard with which the beluga reaches an aim.

    Args:
        assessment: A fit of the beluga model.
        probability: The chance with which the aim must be reached.
        start: The future to cut the hazard in, from `scenario`. It must leave that hazard's factor at 1. By default
            nothing else changes.
        aim: To end above a level: "limit", "precautionary" or "productive". Or "always-limit", to be above the critical
            level in every year; or "growth", to grow by more than -1% a year over a generation.
        lever: The hazard to cut: "baseline", "dystocia" or "both".

    Returns:
        The solution, whose `.cut` is a share of today's hazard, or None if even removing it all falls short.
    """
    chosen, goal = start.chosen.scenario if start else Scenario(), RecoveryGoal(probability, aim, lever)
    goal.require_open(chosen)
    return solve(require_beluga(assessment), chosen, goal)


def require_beluga(assessment: Assessment) -> BelugaAssessment:
    """Return the assessment if it is of the beluga model, and refuse any other."""
    if not isinstance(assessment, BelugaAssessment):
        raise InputError("{stock} has no beluga model, so it has no such scenarios.", stock=assessment.stock.info.name)
    return assessment
