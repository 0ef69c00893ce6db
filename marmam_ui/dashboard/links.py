"""A record spelled out in an address: `landed2021`, `recovery_factor`, `option1_catch`, `fit=own` and so on.
Shared stocks have `goal-greenland=increase:0.8` and `landed-etah-spring=2015:4_2016:6`.

Links from before there was a store are written in this way, and so is work that the store does not keep.
"""

import re
from dataclasses import replace
from functools import partial

from marmam_core.advice.objective import MAX_HORIZON, Objective
from marmam_core.advice.pbr import RECOVERY_FACTOR_RANGE
from marmam_core.advice.risk import MAX_CATCH
from marmam_core.allocation.goals import Goal, subjects
from marmam_core.allocation.stock import AllocationStock
from marmam_core.production.comparison import MAX_OPTIONS, Option
from marmam_core.production.projection import MAX_STRUCK_AND_LOST
from marmam_core.production.stock import ProductionStock
from marmam_core.records.record import Record
from marmam_core.stocks.definition import Stock
from marmam_ui.dashboard import view
from marmam_ui.production.wording.comparison import option_name, tidy_name

SLOTS = [f"option{number}" for number in range(1, MAX_OPTIONS + 1)]
LANDED = re.compile(r"landed([0-9]{4})")
OF_SHARED_STOCKS = re.compile(r"(goal|landed)-.*")
SPELLED = re.compile(rf"{LANDED.pattern}|{OF_SHARED_STOCKS.pattern}|recovery_factor|fit|option[0-9](_catch|_losses)?")
# The other models have a horizon too, which is not part of their record.
OBJECTIVE = ("objective", "risk", "years")


def spelled(record: Record) -> list[str]:
    of_objective = OBJECTIVE if record.model == "surplus-production" else ()
    return [name for name in view.choices() if SPELLED.fullmatch(name) or name in of_objective]


def forget(record: Record) -> None:
    for name in spelled(record):
        view.keep(name, None)


def laid_over(record: Record, stock: Stock) -> Record:
    if stock.has_pbr and (factor := view.read_number("recovery_factor", 0.0, *RECOVERY_FACTOR_RANGE)):
        record = record.replace(recovery_factor=factor)
    if isinstance(stock, ProductionStock):
        return _over_one_stock(record, stock)
    return _over_shared_stocks(record, stock) if isinstance(stock, AllocationStock) else record


def _over_shared_stocks(record: Record, group: AllocationStock) -> Record:
    goals = {f"goal-{subject}": partial(Goal.parse, subject) for subject in subjects(group.stocks)}
    hunts = {f"landed-{hunt.id}": hunt.id for hunt in group.hunts}
    for name in set(filter(OF_SHARED_STOCKS.fullmatch, view.choices())) - goals.keys() - hunts.keys():
        view.ignore(name)
    parse_catches, none = partial(group.parse_catches, separator="_"), dict[int, float]()
    catches = {hunt: view.read(name, parse_catches, none) for name, hunt in hunts.items()}
    chosen = [view.read(name, parse, None) for name, parse in goals.items()]
    return record.with_hunt_catches(catches).with_goals(*filter(None, chosen))


def _over_one_stock(record: Record, stock: ProductionStock) -> Record:
    years = [int(found[1]) for found in map(LANDED.fullmatch, view.choices()) if found]
    usable = [year for year in years if stock.first_year <= year < stock.final_year + MAX_HORIZON]
    landed = {year: view.read_number(f"landed{year}", -1.0, 0.0, MAX_CATCH) for year in usable}
    record = record.with_catches(stock, {year: catch for year, catch in landed.items() if catch >= 0})
    return record.with_options(_options() or record.options).with_objective(_objective(record.objective or Objective()))


def spell(record: Record, stock: Stock) -> None:
    forget(record)
    if aim := record.objective:
        for name, value in zip(OBJECTIVE, (aim.name, round(100 * aim.accepted_risk), aim.years), strict=True):
            view.keep(name, value)
    view.keep("recovery_factor", record.recovery_factor)
    view.keep("fit", "own" if record.fitting(stock).fit else None)
    if isinstance(stock, ProductionStock):
        for year, catch in record.catches_of(stock).items():
            view.keep(f"landed{year}", catch)
    for slot, option in zip(SLOTS, record.options, strict=False):
        view.keep(slot, option.name)
        view.keep(f"{slot}_catch", "_".join(f"{catch:.12g}" for catch in option.catches))
        view.keep(f"{slot}_losses", None if option.struck_and_lost is None else 100.0 * option.struck_and_lost)
    for goal in record.goals:
        view.keep(f"goal-{goal.subject}", goal.text)
    for hunt, landed in record.hunt_catches.items():
        view.keep(f"landed-{hunt}", "_".join(f"{year}:{catch:.12g}" for year, catch in landed.items()))


def _objective(usual: Objective) -> Objective:
    risk = view.read_number("risk", 0, 1, 99)
    return replace(
        view.read("objective", Objective.named, usual),
        chance=(100 - risk) / 100 if risk else usual.chance,
        years=view.read_number("years", usual.years, 1, MAX_HORIZON),
    )


def _options() -> list[Option]:
    options = []
    for slot in SLOTS:
        if catches := view.read(f"{slot}_catch", _parse_catches, tuple[float, ...]()):
            losses = view.read_number(f"{slot}_losses", -1.0, 0.0, 100 * MAX_STRUCK_AND_LOST)
            name = tidy_name(view.read(slot, str, "")) or option_name(catches)
            options.append(Option(name, catches, None if losses < 0 else losses / 100))
    return options


def _parse_catches(text: str) -> tuple[float, ...]:
    catches = tuple(float(part) for part in text.split("_"))
    if len(catches) > MAX_HORIZON or not all(0 <= catch <= MAX_CATCH for catch in catches):
        raise ValueError(text)
    return catches
