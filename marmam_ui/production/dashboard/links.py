"""A surplus-production stock's part of an address: `landed2021`, `option1_catch`, `objective`, `baseline` and so on."""

import re
from dataclasses import replace

from marmam_core.advice.objective import MAX_HORIZON, Objective
from marmam_core.advice.risk import MAX_CATCH
from marmam_core.production.comparison import MAX_OPTIONS, Option
from marmam_core.production.projection import MAX_STRUCK_AND_LOST
from marmam_core.production.stock import ProductionStock
from marmam_core.records.record import Record
from marmam_core.results.production.request import Request
from marmam_core.seasons import today
from marmam_ui.dashboard import view
from marmam_ui.production.wording.comparison import tidy_name

CAME_LATE_TO_SEASONS = False
SLOTS = [f"option{number}" for number in range(1, MAX_OPTIONS + 1)]
LANDED = re.compile(r"landed([0-9]{4})")
SPELLED = re.compile(rf"{LANDED.pattern}|option[0-9](_catch|_losses)?|adopted")
TRIALS: tuple[str, ...] = ("objective", "risk", "years", "baseline", "until")


def is_of_record(name: str) -> bool:
    """Return whether this parameter spells out part of a record: a catch, an option or the adopted objective."""
    return bool(SPELLED.fullmatch(name))


def laid_over(record: Record, stock: ProductionStock) -> Record:
    """Return the record with the catches, options and adopted objective that the address spells out."""
    years = [int(found[1]) for found in map(LANDED.fullmatch, view.choices()) if found]
    usable = [year for year in years if stock.first_year <= year < stock.final_year + MAX_HORIZON]
    landed = {year: view.read_number(f"landed{year}", -1.0, 0.0, MAX_CATCH) for year in usable}
    record = record.with_catches(stock, {year: catch for year, catch in landed.items() if catch >= 0})
    adopted = view.read("adopted", _parse_objective, record.objective)
    return record.with_options(_options() or record.options).replace(objective=adopted)


def spell(record: Record, stock: ProductionStock) -> None:
    """Write the record's adopted objective, catches and options into the address."""
    if objective := record.objective:
        parts = objective.name, objective.chance, objective.years, objective.baseline_year, objective.target_year
        view.keep("adopted", "_".join(str(each or "") for each in parts))
    for year, catch in record.catches_of(stock).items():
        view.keep(f"landed{year}", catch)
    for slot, option in zip(SLOTS, record.options, strict=False):
        view.keep(slot, option.name or None)
        view.keep(f"{slot}_catch", "_".join(f"{catch:.12g}" for catch in option.catches))
        view.keep(f"{slot}_losses", None if option.struck_and_lost is None else 100.0 * option.struck_and_lost)


def read(request: Request, stock: ProductionStock) -> Request:
    """Return the request with the address's reference levels, and any objective that it tries."""
    if any(map(view.has, TRIALS)):
        tried = _objective(request.objective or Objective(), stock)
        request = replace(request, objective=tried, is_trial=tried != request.objective)
    levels = view.read("levels", view.one_of(["productivity", "largest"]), "")
    return replace(
        request, levels="largest" if levels == "largest" else "productivity", follows_catches=not unnamed_season()
    )


def unnamed_season() -> int | None:
    """Return this year for an address with `now=1` and no season, and else None.

    Such an address assumes the assessment's recent catch for every year that is not given.
    """
    is_now = not view.has("season") and view.read("now", view.one_of(["0", "1"]), "0") == "1"
    return today().year if is_now else None


def _objective(usual: Objective, stock: ProductionStock) -> Objective:
    risk, last = view.read_number("risk", 0, 1, 99), stock.final_year + 2 * MAX_HORIZON
    years = view.read_number("years", 0, 1, MAX_HORIZON)
    return replace(
        view.read("objective", Objective.named, usual),
        chance=(100 - risk) / 100 if risk else usual.chance,
        years=years or usual.years,
        baseline_year=view.read_number("baseline", 0, stock.first_year, last) or usual.baseline_year,
        target_year=view.read_number("until", 0, stock.final_year, last) or (None if years else usual.target_year),
    )


def _parse_objective(text: str) -> Objective | None:
    name, chance, years, baseline, target = text.split("_")
    undated = Objective.named(name, float(chance), int(years))
    return replace(undated, baseline_year=int(baseline or 0) or None, target_year=int(target or 0) or None)


def _options() -> list[Option]:
    options = []
    for slot in SLOTS:
        if catches := view.read(f"{slot}_catch", _parse_catches, tuple[float, ...]()):
            losses = view.read_number(f"{slot}_losses", -1.0, 0.0, 100 * MAX_STRUCK_AND_LOST)
            options.append(Option(tidy_name(view.read(slot, str, "")), catches, None if losses < 0 else losses / 100))
    return options


def _parse_catches(text: str) -> tuple[float, ...]:
    catches = tuple(float(part) for part in text.split("_"))
    if len(catches) > MAX_HORIZON or not all(0 <= catch <= MAX_CATCH for catch in catches):
        raise ValueError(text)
    return catches
