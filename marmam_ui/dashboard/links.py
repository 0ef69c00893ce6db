"""A record spelled out in an address: `landed2021`, `recovery_factor`, `option1_catch`, `fit=own` and so on.

Links from before there was a store are written in this way, and so is work that the store does not keep.
"""

import re
from dataclasses import replace

from marmam_core.advice.objective import MAX_HORIZON, Objective
from marmam_core.advice.pbr import RECOVERY_FACTOR_RANGE
from marmam_core.advice.risk import MAX_CATCH
from marmam_core.messages import InputError
from marmam_core.production.comparison import MAX_OPTIONS, Option
from marmam_core.production.projection import MAX_STRUCK_AND_LOST
from marmam_core.production.stock import ProductionStock
from marmam_core.records.record import Record
from marmam_core.stocks.definition import Stock
from marmam_ui.dashboard import view
from marmam_ui.wording.comparison import option_name, tidy_name

SLOTS = [f"option{number}" for number in range(1, MAX_OPTIONS + 1)]
LANDED = re.compile(r"landed([0-9]{4})")
SPELLED = re.compile(rf"{LANDED.pattern}|recovery_factor|fit|option[0-9](_catch|_losses)?")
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
    if not isinstance(stock, ProductionStock):
        return record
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


def _objective(usual: Objective) -> Objective:
    def parse(name: str) -> Objective:
        try:
            return Objective.named(name)
        except InputError:
            raise ValueError(name) from None

    risk = view.read_number("risk", 0, 1, 99)
    return replace(
        view.read("objective", parse, usual),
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
