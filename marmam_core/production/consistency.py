"""What must hold between the parts of a surplus-production stock."""

from collections.abc import Mapping
from itertools import pairwise

from marmam_core.advice.pbr import MAX_ABUNDANCE
from marmam_core.advice.risk import require_catch
from marmam_core.inference.priors import Prior
from marmam_core.messages import InputError, Message, about, require_between
from marmam_core.production.data import ProductionData
from marmam_core.production.hunts import require_hunts
from marmam_core.production.parameters import MAX_LOSS_PERIODS, MAX_SERIES, NO_INDEX
from marmam_core.seasons import require_calendar_year
from marmam_core.tables.catches import MAX_YEARS
from marmam_core.tables.surveys import MAX_SURVEYS


def require_consistent(stock: ProductionData) -> None:
    """Refuse a stock whose catches, surveys, indices, minimum counts, losses or hunts do not fit together."""
    for check in (_catches, _surveys, _indices, _history, _hunts):
        check(stock)


def require_year(year: int, first: int, last: int, what: Message) -> None:
    """Refuse a year outside `first` to `last`, both included. The refusal names `what`."""
    if not first <= year <= last:
        raise InputError(
            "{what} must lie from {first} to {last}, not in {year}.", what=what, first=first, last=last, year=year
        )


def require_catches(catches: Mapping[int, float]) -> dict[int, float]:
    """Return the catches by year. The refusal names the year of one that cannot be used."""
    for year, catch in catches.items():
        require_calendar_year(year, Message("The year of a catch"))
        try:
            require_catch(catch)
        except InputError as problem:
            raise InputError.of(about(str(year), problem.message)) from None
    return dict(catches)


def require_minimum_count(count: float) -> float:
    """Return a minimum number of animals, or refuse one that is negative or above `MAX_ABUNDANCE`."""
    return require_between(count, 0, MAX_ABUNDANCE, Message("A minimum count"))


def _catches(stock: ProductionData) -> None:
    steps, landed = stock.final_year - stock.first_year, stock.landed_by_year
    require_between(steps, 1, MAX_YEARS, Message("The number of years of catches"))
    if len(landed) < steps:
        raise InputError("The catch of {year} is missing.", year=stock.first_year + len(landed))
    for catch in stock.landed_catches:
        require_catch(catch)
    for year, low, high in stock.catch_ranges:
        if not require_catch(low) <= landed.get(year, -1) <= require_catch(high):
            raise InputError("The catch of {year} must lie between its low and its high figure.", year=year)


def _surveys(stock: ProductionData) -> None:
    require_between(len(stock.surveys), 1, MAX_SURVEYS, Message("The number of surveys"))
    for survey in stock.surveys:
        if not stock.first_year <= survey.year <= stock.final_year:
            raise InputError(
                "The {year} survey lies outside the years that the catches cover ({first} to {last}).",
                year=survey.year,
                first=stock.first_year,
                last=stock.final_year,
            )


def _indices(stock: ProductionData) -> None:
    series = require_between(len(stock.catchabilities), 0, MAX_SERIES, Message("The number of index series"))
    if series and not stock.free_catchability and stock.priors.catchability == NO_INDEX:
        raise InputError("An index is not a number of animals: it needs a prior for its catchability.")
    if series > 1 and not stock.free_catchability:
        raise InputError("Each index series has its own catchability, so they cannot share one prior.")
    bare = [each for each, shared in zip(stock.surveys, stock.shares_error, strict=True) if not (each.cv or shared)]
    if bare and stock.priors.extra_survey_sd in (None, Prior.of("fixed", 0)):
        raise InputError("The {year} index has no CV, so it needs the extra survey error.", year=bare[0].year)


def _history(stock: ProductionData) -> None:
    span = stock.first_year, stock.final_year
    if stock.recent_year is not None:
        require_year(stock.recent_year, *span, Message("The year of the recent abundance"))
    for year, count in stock.minimum_counts:
        require_minimum_count(count)
        require_year(year, *span, Message("The year of a minimum count"))
    require_minimum_count(stock.least_abundance)
    require_between(len(stock.loss_periods), 0, MAX_LOSS_PERIODS, Message("The number of periods of losses"))
    for earlier, later in pairwise(sorted(stock.loss_periods, key=lambda each: each.first_year)):
        if later.first_year <= earlier.last_year:
            raise InputError("Two periods of losses both hold {year}.", year=later.first_year)


def _hunts(stock: ProductionData) -> None:
    require_hunts(stock.hunts, (each.part for each in stock.landed_by_hunt))
    if stock.hunts and not any(each.year < stock.final_year for each in stock.landed_by_hunt):
        raise InputError("The hunts have shares, so the catches must be given hunt by hunt.")
    if stock.hunts and stock.other_parts:
        raise InputError("A stock that is modelled only in part cannot also have mixed hunts.")
