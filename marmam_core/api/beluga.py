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
    """The future under warming (°C in 100 years) and changed mortality (as factors), against no change."""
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
    """The smallest cut in a hazard that reaches the aim with this chance, in a future that `scenario` gave."""
    chosen, goal = start.chosen.scenario if start else Scenario(), RecoveryGoal(probability, aim, lever)
    goal.require_open(chosen)
    return solve(require_beluga(assessment), chosen, goal)


def require_beluga(assessment: Assessment) -> BelugaAssessment:
    if not isinstance(assessment, BelugaAssessment):
        raise InputError("{stock} has no beluga model, so it has no such scenarios.", stock=assessment.stock.info.name)
    return assessment
