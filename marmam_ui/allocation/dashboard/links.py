"""Shared stocks' part of an address: `goal-greenland=increase:0.8`, `landed-etah-spring=2015:4_2016:6` and `pbr=none`."""

import re
from dataclasses import replace
from functools import partial

from marmam_core.advice.fair_quotas import require_quota
from marmam_core.allocation.goals import Goal, subjects
from marmam_core.allocation.stock import AllocationStock
from marmam_core.records.record import Quotas, Record
from marmam_core.results.allocation import Request
from marmam_ui.dashboard import view

CAME_LATE_TO_SEASONS = True
OF_A_PART = re.compile(r"(goal|landed)-.*")
NONE = "none"
TRIALS: tuple[str, ...] = ("option", "scale", "basis", "count", "chance")


def is_of_record(name: str) -> bool:
    """Return whether this parameter spells out part of a record: a goal, catches, quotas or the stocks on a PBR."""
    return name in ("pbr", "quotas") or bool(OF_A_PART.fullmatch(name))


def laid_over(record: Record, group: AllocationStock) -> Record:
    """Return the record with the goals, catches, quotas and stocks on a PBR that the address spells out."""
    goals = {f"goal-{subject}": partial(Goal.parse, subject) for subject in subjects(group.stocks)}
    hunts = {f"landed-{hunt.id}": hunt.id for hunt in group.hunts}
    for name in set(filter(OF_A_PART.fullmatch, view.choices())) - goals.keys() - hunts.keys():
        view.ignore(name)
    parse_catches, none = partial(group.parse_catches, separator="_"), dict[int, float]()
    catches = {hunt: view.read(name, parse_catches, none) for name, hunt in hunts.items()}
    chosen = [view.read(name, parse, None) for name, parse in goals.items()]

    def parse_stocks(text: str) -> tuple[str, ...] | None:
        return () if text == NONE else tuple(view.several_of([stock.id for stock in group.stocks])(text))

    def parse_quotas(text: str) -> Quotas | None:
        removals = zip(hunts.values(), text.split("_"), strict=True)
        return Quotas(removals={hunt: require_quota(hunt, float(each)) for hunt, each in removals})

    record = record.replace(
        quotas=view.read("quotas", parse_quotas, record.quotas),
        pbr_stocks=view.read("pbr", parse_stocks, record.pbr_stocks),
    )
    return record.with_hunt_catches(catches).with_goals(*filter(None, chosen))


def spell(record: Record, group: AllocationStock) -> None:
    """Write the record's goals, catches, quotas and stocks on a PBR into the address."""
    for goal in record.goals:
        view.keep(f"goal-{goal.subject}", goal.text)
    for hunt, landed in record.hunt_catches.items():
        view.keep(f"landed-{hunt}", "_".join(f"{year}:{catch:.12g}" for year, catch in landed.items()))
    if record.quotas:
        view.keep("quotas", "_".join(f"{record.quotas.removals.get(hunt.id, 0):.12g}" for hunt in group.hunts))
    view.keep("pbr", None if record.pbr_stocks is None else ",".join(record.pbr_stocks) or NONE)


def read(request: Request, group: AllocationStock) -> Request:
    """Return the request with the summer stock that the address names for a die-off."""
    return replace(request, die_off_stock=view.read("die_off_stock", view.one_of(list(group.modelled_parts)), None))


def unnamed_season() -> int | None:
    """Return None, since no address of shared stocks implies a season without naming it."""
    return None
