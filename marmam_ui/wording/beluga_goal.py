"""What it would take, in words."""

from marmam_core.beluga.assessment import BelugaAssessment
from marmam_core.beluga.goal import Aim, Lever, Solution
from marmam_ui.i18n import _, numbers


def aim_names() -> dict[Aim, str]:
    return {
        "limit": _("ending above the limit level"),
        "always-limit": _("staying above the limit level in every year"),
        "precautionary": _("ending above the precautionary level"),
        "productive": _("ending above the most productive level"),
    }


def lever_names() -> dict[Lever, str]:
    return {
        "baseline": _("general mortality"),
        "dystocia": _("deaths from birth complications"),
        "both": _("both kinds of mortality"),
    }


def solution_sentence(solution: Solution) -> str:
    goal = solution.goal
    values = {
        "aim": aim_names()[goal.aim],
        "lever": lever_names()[goal.lever],
        "year": solution.projection.end_year,
        "wanted": numbers.chance(goal.probability),
        "today": numbers.chance(goal.chance(solution.without_cut)),
    }
    if solution.cut is None:
        best = numbers.chance(goal.chance(solution.projection))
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


def solution_ceiling(assessment: BelugaAssessment, solution: Solution) -> str:
    """Why staying above the limit in every year has a ceiling; empty for other aims."""
    if solution.goal.aim != "always-limit":
        return ""
    return _(
        "The population may already be below the limit level: the chance that it was above it in {year} is {chance}. No measure can raise the chance for every year beyond that.",
        year=assessment.stock.final_year,
        chance=numbers.chance(assessment.status.above_limit),
    )
