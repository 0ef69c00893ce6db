"""The optimiser's quotas in words."""

from marmam_core.advice.fair_quotas import Stop
from marmam_core.allocation.optimiser import Solution
from marmam_ui.allocation.wording.goals import in_100
from marmam_ui.allocation.wording.quotas import count_names, quota
from marmam_ui.i18n import _, numbers, say
from marmam_ui.wording.blocks import Table
from marmam_ui.wording.plain import listed


def solution_sentence(solution: Solution) -> str:
    """Give the total of the largest fair quotas or, if the search found none, the stocks that still fall short."""
    outcome = solution.outcome
    common, short = outcome.common_chance, listed(_(each.stock.name) for each in outcome.short)
    if not solution.feasible and common is None:
        return _(
            "No quotas within these locks and bounds give every stock the chance required. Even at the lowest allowed, the chance is too low for {stocks}.",
            stocks=short,
        )
    totals = {
        "removals": numbers.animals(sum(outcome.plan.removals)),
        "landed": numbers.animals(outcome.landed.sum()),
        "before": numbers.animals(sum(solution.start.plan.removals)),
    }
    if common is None:
        return _(
            "The largest fair quotas that give every stock the chance required remove {removals} a year ({landed} landed), against {before} removed by the starting quotas.",
            **totals,
        )
    if not solution.feasible:
        return _(
            "No quotas within these locks and bounds give every stock a chance of {threshold}. Even at the lowest allowed, the chance is too low for {stocks}.",
            threshold=in_100(common),
            stocks=short,
        )
    return _(
        "The largest fair quotas that give every stock a chance of at least {threshold} remove {removals} a year ({landed} landed), against {before} removed by the starting quotas.",
        threshold=in_100(common),
        **totals,
    )


def remedy_sentence(solution: Solution) -> str:
    """Say what to change when the search found no quotas. The text is empty if it found some."""
    if solution.feasible:
        return ""
    if any(stock.limit is None for stock in solution.outcome.short):
        return _("No change of quotas can help: choose a lower chance.")
    return _("Unlock these hunts, lower their bounds, or choose a lower chance.")


def basis_note(solution: Solution) -> str:
    """Say which quotas the shares and bounds are measured from.

    The text is empty where the search measured each hunt against the quota on the board.
    """
    if not solution.start.plan.basis or solution.start.plan.basis == solution.start.plan.removals:
        return ""
    return _(
        "Shares and bounds are measured from the quotas that the board started with, {removals} removed in all. So landing more earns no larger quota, and a second search changes nothing. Edit a quota to start from it.",
        removals=numbers.animals(sum(solution.start.plan.basis)),
    )


def fairness_note() -> str:
    """Explain what the search means by fair."""
    return _(
        "“Fair” means three things. Several small cuts are preferred to one deep cut. No hunt is cut so that another can rise. And while a hunt is cut for a stock, no hunt that takes 5% or more of that stock's removals may rise. Changes are not equal: a hunt that leans more on a weak stock is cut more. The search knows nothing of rights or needs, and is not part of the paper."
    )


def solution_table(solution: Solution) -> Table:
    """Return each hunt's starting and found quota, in what the quotas count, and what keeps it from rising."""
    group, unit = solution.outcome.group, count_names()[solution.outcome.plan.count]
    stops = {"locked": _("Locked"), "closed": _("No starting quota"), "highest": _("Its upper bound")}

    def reason(stop: Stop, blocking: tuple[int, ...]) -> str:
        stocks = listed(_(group.stocks[index].name) for index in blocking)
        return (
            _("Fairness to the cut hunts that share {stocks}", stocks=stocks)
            if stop == "fair"
            else stops.get(stop, stocks)
        )

    rows = [
        [
            say(hunt.name),
            quota(before),
            quota(after),
            numbers.signed_percent(after / before - 1) if before else "",
            reason(stop, blocking),
        ]
        for hunt, before, after, stop, blocking in zip(
            group.hunts,
            solution.start.counted,
            solution.outcome.counted,
            solution.stops,
            solution.blocking,
            strict=True,
        )
    ]
    header = [_("Hunt"), _("{unit}, start", unit=unit), _("{unit}, found", unit=unit), _("Change"), _("Held back by")]
    return Table(header, rows, text_columns=(4,))
