"""What it would take, in words."""

from marmam_core.beluga.goal import Aim, Lever, RecoveryGoal, SolvedCut
from marmam_core.beluga.projection import Projection
from marmam_core.beluga.scenario import Scenario
from marmam_core.results.beluga import Result
from marmam_ui.beluga.wording.scenario import answer as scenario_answer
from marmam_ui.beluga.wording.scenario import assumed
from marmam_ui.i18n import _, numbers
from marmam_ui.wording.plain import joined


def aim_names() -> dict[Aim, str]:
    """Return each aim as a translated phrase that can follow "the chance of"."""
    return {
        "limit": _("ending above the critical level"),
        "always-limit": _("staying above the critical level in every year"),
        "growth": _("not shrinking by over 1% a year for a generation"),
        "precautionary": _("ending above the precautionary level"),
        "productive": _("ending above the most productive level"),
    }


def lever_names() -> dict[Lever, str]:
    """Return each hazard that can be cut, as a translated phrase that can follow "a cut in"."""
    return {
        "baseline": _("general mortality"),
        "dystocia": _("deaths from birth complications"),
        "both": _("both kinds of mortality"),
    }


def solution_sentence(solution: SolvedCut) -> str:
    """Give the cut in mortality that meets the goal, or say that none is needed or that none is enough."""
    goal = solution.goal
    values = {
        "aim": aim_names()[goal.aim],
        "lever": lever_names()[goal.lever],
        "year": solution.projection.generation_year if goal.aim == "growth" else solution.projection.end_year,
        "wanted": _("{number} in 100", number=round(100.0 * goal.probability, 6)),
        "today": _chance(goal, solution.without_cut),
    }
    if solution.cut is None:
        best = _chance(goal, solution.projection)
        return _(
            "No cut in {lever} is enough. Even at 100%, the chance of {aim} (horizon {year}) is {best}, short of {wanted}.",
            **values,
            best=best,
        )
    if solution.cut == 0:
        return _("No cut in {lever} is needed. The chance of {aim} (horizon {year}) is already {today}.", **values)
    return _(
        "It would take a cut of {cut} in {lever} to raise the chance of {aim} (horizon {year}) from {today} to at least {wanted}.",
        **values,
        cut=numbers.percent(solution.cut),
    )


def _chance(goal: RecoveryGoal, projection: Projection) -> str:
    """Write the chance of the goal's aim. One just short of the goal is not rounded up to it."""
    found = goal.chance(projection)
    if 0 < goal.probability - found < 0.0051 and found >= 0.01:
        return _("{number} in 100", number=int(1000 * found) / 10)
    return numbers.chance(found)


def answer(result: Result) -> str:
    """Give the smallest cut if the request has a goal, and else what its scenario leads to."""
    if (solution := result.solution) is None:
        return scenario_answer(result.assessment, result.comparison)
    sentence, scenario = solution_sentence(solution), result.request.scenario
    if scenario.is_baseline and scenario.regime == Scenario().regime:
        return sentence
    unchanged = _("With no change at all, it is {chance}.", chance=_chance(solution.goal, result.comparison.baseline))
    opening = _("Assumed: {scenario}.", scenario=assumed(result.assessment, scenario))
    return joined(opening, sentence, "" if scenario.is_baseline else unchanged)
