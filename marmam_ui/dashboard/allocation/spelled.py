"""The record of shared stocks spelled out in an address: `goal-greenland=increase:0.8`, `landed-etah-spring=2015:4_2016:6`."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from marmam_core.allocation.goals import Goal, subjects
from marmam_core.allocation.stock import AllocationStock, require_landed
from marmam_core.messages import InputError
from marmam_core.records.record import Record
from marmam_core.stocks.definition import Stock
from marmam_ui.dashboard import view

T = TypeVar("T")


def names() -> list[str]:
    return [name for name in view.choices() if name.startswith(("goal-", "landed-"))]


def forget() -> None:
    for name in names():
        view.keep(name, None)


def spell(record: Record) -> None:
    forget()
    for goal in record.goals:
        view.keep(f"goal-{goal.subject}", goal.text)
    for hunt, landed in record.hunt_catches.items():
        view.keep(f"landed-{hunt}", "_".join(f"{year}:{catch:.12g}" for year, catch in landed.items()))


def laid_over(record: Record, group: Stock) -> Record:
    if not isinstance(group, AllocationStock):
        return record
    goals = {f"goal-{subject}": partial(Goal.parse, subject) for subject in subjects(group.stocks)}
    hunts = {f"landed-{hunt.id}": hunt.id for hunt in group.hunts}
    for name in set(names()) - goals.keys() - hunts.keys():
        view.ignore(name)
    catches = {hunt: _read(name, partial(_parse_catches, group)) or {} for name, hunt in hunts.items()}
    return record.with_hunt_catches(catches).with_goals(*filter(None, (_read(*each) for each in goals.items())))


def _read(name: str, parse: Callable[[str], T]) -> T | None:
    try:
        return view.read(name, parse, None)
    except InputError:
        view.ignore(name)
        return None


def _parse_catches(group: AllocationStock, text: str) -> dict[int, float]:
    landed = {int(year): require_landed(float(catch)) for year, catch in (part.split(":") for part in text.split("_"))}
    if not set(landed) <= set(group.open_years(9999)):
        raise ValueError(text)
    return landed
