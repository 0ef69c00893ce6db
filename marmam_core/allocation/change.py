"""Why each summer stock's limit differs between two outlooks."""

from dataclasses import replace

from marmam_core.advice.change import LimitChange, news_between
from marmam_core.advice.quantiles import each_reached_with
from marmam_core.allocation.board import Plan, stock_limits
from marmam_core.allocation.outlook import AllocationOutlook
from marmam_core.arrays import Floats
from marmam_core.messages import Message


def limit_changes(
    before: AllocationOutlook, after: AllocationOutlook, plan: Plan, earlier_plan: Plan | None = None
) -> list[LimitChange]:
    """Return the steps of each stock's limit, in removals. It is the limit that the plan judges the stock by."""
    earlier_plan = earlier_plan or plan
    # The earlier fit, had it been told of the later season and its catches and of nothing else.
    told = before.since_the_fit(after.stock.other_deaths, after.stock.landed_so_far)
    carried = AllocationOutlook.of(told, max(after.season, before.stock.final_year), after.hunting.entered)
    if carried.hunting == before.hunting:  # carrying takes a second
        carried = before
    earlier_choices = after
    if before.stock.advice != after.stock.advice:
        earlier_choices = replace(after, stock=after.stock.replace(advice=before.stock.advice))
    start = _limits(before, earlier_plan)
    steps = start, start, _limits(carried, earlier_plan), _limits(earlier_choices, earlier_plan), _limits(after, plan)
    changes = []
    for index, (old, new) in enumerate(zip(before.stock.stocks, after.stock.stocks, strict=True)):
        news = news_between(old.surveys, new.surveys, old.priors != new.priors or before.stock.z != after.stock.z)
        if old == new and before.stock.stocks != after.stock.stocks:
            news = Message("the refit of the stocks that share its hunts")
        limits = [float(each[index]) for each in steps]
        has_deaths = any(after.stock.deaths_in(range(before.stock.final_year, after.season), new.id))
        changes.append(LimitChange.through(before.season, after.season, limits, news, has_deaths))
    return changes


def _limits(outlook: AllocationOutlook, plan: Plan) -> Floats:
    """Return each stock's limit at its chosen chance, or zero if it misses its objective even with no hunt."""
    return each_reached_with(stock_limits(outlook, plan), plan.chances(outlook.stock)).clip(min=0)
