"""The objectives and chances of shared stocks, in words."""

from marmam_core.allocation.assessment import AllocationAssessment
from marmam_core.allocation.board import Plan
from marmam_core.allocation.goals import Aim, Goal, subjects
from marmam_core.allocation.objective import HORIZON
from marmam_core.allocation.stock import AllocationStock
from marmam_ui.i18n import _
from marmam_ui.wording.blocks import Table


def aim_names() -> dict[Aim, str]:
    """Return the translated name of each objective that a country or a stock can be given."""
    return {
        "paper": _("The paper's example"),
        "grow-below-80": _("Grow if below 80% of capacity"),
        "increase": _("Grow, whatever its size"),
    }


def in_100(chance: float) -> str:
    """Write a chosen chance, such as 0.7, as "70 in 100", without rounding it to a whole number."""
    return _("{number} in 100", number=round(100.0 * chance, 6))


def objective_sentence(assessment: AllocationAssessment) -> str:
    """State the paper's example of an objective, and how it is tightened for a season after the fit."""
    sentence = _(
        "The paper's example of an objective: a stock below its most productive level must grow from {start} to {end}. Any other may lose up to 90% of its maximum sustainable yield each year.",
        start=assessment.year,
        end=assessment.year + HORIZON,
    )
    if not assessment.is_carried:
        return sentence
    return f"{sentence} " + _(
        "After {year}, we hold every stock to that 90%, so that a fall cannot raise a limit.",
        year=assessment.stock.final_year,
    )


def objective_sentences(assessment: AllocationAssessment, plan: Plan) -> list[str]:
    """State the paper's objective, then each departure from it in this plan."""
    found, aims = [objective_sentence(assessment)], set(plan.aims(assessment.stock))
    if "grow-below-80" in aims:
        found.append(
            _(
                "“Grow if below 80% of capacity” is ours. A stock below that level must also end larger than it was in {baseline}, or above that level.",
                baseline=assessment.stock.final_year,
            )
        )
    if "increase" in aims:
        found.append(
            _(
                "“Grow, whatever its size” also asks for more animals than in {baseline} at the end of those years. A stock near its carrying capacity has little room to grow, so its limit is low.",
                baseline=assessment.stock.final_year,
            )
        )
    return [*found, goals_sentence(assessment.stock, plan)] if plan.goals else found


def goal_label(goal: Goal, name: str) -> str:
    """Return the `name` of a goal's country or stock, with the objective and the chance that it sets in brackets."""
    parts = [aim_names()[goal.aim] if goal.aim else "", in_100(goal.chance) if goal.chance else ""]
    return f"{name} ({'; '.join(filter(None, parts))})"


def goals_sentence(group: AllocationStock, plan: Plan) -> str:
    """List the objectives that the user chose. The text is empty if there are none."""
    if not plan.goals:
        return ""
    names = subjects(group.stocks)
    chosen = ", ".join(goal_label(goal, _(names[goal.subject])) for goal in plan.goals)
    return _("Objectives chosen by the user: {goals}.", goals=chosen)


def goal_table(group: AllocationStock, plan: Plan) -> Table:
    """Return each stock's country, and the objective and the chance that apply to it in this plan."""
    rows = [
        [
            _(stock.name),
            _(stock.country),
            _("Stay within its PBR") if stock.id in plan.pbr_stocks else aim_names()[aim],
            in_100(chance),
        ]
        for stock, aim, chance in zip(group.stocks, plan.aims(group), plan.chances(group).tolist(), strict=True)
    ]
    return Table([_("Stock"), _("Country"), _("Objective"), _("Chance required")], rows, text_columns=(1, 2))
