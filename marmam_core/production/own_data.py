"""Making a stock from a user's tables: a new one with default priors, or an existing one brought up to date."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from marmam_core.advice.pbr import Species
from marmam_core.messages import InputError, Message, year_list
from marmam_core.production.data import AdviceRules
from marmam_core.production.defaults import default_priors
from marmam_core.production.hunts import Hunt, counted, from_this_stock, require_hunts
from marmam_core.production.parameters import NO_INDEX, UNKNOWN_START, UNSTATED_SURVEY_SD
from marmam_core.production.stock import ProductionStock
from marmam_core.stocks.definition import SavedMessage, StockInfo
from marmam_core.stocks.survey import Survey
from marmam_core.tables.catch_sums import GapError, fill_note, fill_value
from marmam_core.tables.catches import Catches
from marmam_core.tables.surveys import SurveyEntry, Surveys

OWN = "own-"
MAX_NAME_LENGTH = 120
DEFAULT_RECOVERY_FACTOR = 0.5
FEW_SURVEYS = Message(
    "With surveys from only one or two years, a model mostly returns its priors. The PBR of the latest survey is the safer basis for advice."
)


def new_stock(
    name: str,
    species: Species,
    catches: Catches,
    surveys: Surveys,
    recovery_factor: float | None = None,
    fill: str | None = None,
    start: str | float = "unknown",
    hunts: Sequence[Hunt] = (),
) -> ProductionStock:
    """Return a stock with its species group's default priors, ready to fit.

    Args:
        name: What the stock is called.
        species: "cetacean", "walrus" or "seal".
        catches: The landed catches, from `read_catches`.
        surveys: The surveys, from `read_surveys`.
        recovery_factor: That of its PBR, from 0.1 to 1. By default 0.5.
        fill: "zero" or "mean", for the years between the catches and a survey that lies outside them.
        start: The first year's stock: "at-capacity" if it was not hunted before, "unknown", or a share of capacity.
        hunts: For a stock that is hunted among others, each hunt's share. The catches are then by hunt.
    """
    name = " ".join(name.split())
    if not 0 < len(name) <= MAX_NAME_LENGTH:
        raise InputError("Give the stock a name of at most {limit} characters.", limit=MAX_NAME_LENGTH)
    catches, by_hunt = from_this_stock(catches, hunts)
    catches = covering(catches, surveys, fill)
    fitted = _fitted_surveys(surveys.entries)
    source = Message("The recovery factor of 0.5 is a default, not an assessment's choice.")
    advice = AdviceRules(
        species=species, recovery_factor=DEFAULT_RECOVERY_FACTOR, recovery_factor_source=source.template
    )
    return ProductionStock(
        info=StockInfo(id=own_stock_id(name), name=name, model="surplus-production"),
        final_year=max(catches.landed) + 1,
        surveys=fitted,
        priors=default_priors(species, list(catches.landed.values()), fitted, start),
        free_catchability=True,
        cap_initial_abundance=True,
        hunts=tuple(hunts),
        landed_by_hunt=by_hunt,
        advice=advice if recovery_factor is None else advice.with_recovery_factor(recovery_factor),
        **_table_fields(catches, surveys),
    )


def with_tables(
    stock: ProductionStock,
    catches: Catches | None = None,
    surveys: Surveys | None = None,
    fill: str | None = None,
    hunts: Sequence[Hunt] | None = None,
) -> ProductionStock:
    """Return the stock with some of its tables replaced. Its priors stay.

    Args:
        stock: A surplus-production stock.
        catches: Its whole history of landed catches; by hunt, if it has hunts.
        surveys: All its surveys.
        fill: "zero" or "mean", for the years between the catches and a survey that lies outside them.
        hunts: Each hunt's share, in place of the stock's own.
    """
    hunts, by_hunt = stock.hunts if hunts is None else tuple(hunts), stock.landed_by_hunt
    if catches:
        catches, by_hunt = from_this_stock(catches, hunts)
    elif hunts != stock.hunts:
        require_hunts(hunts, (each.part for each in by_hunt))
        recounted = {year: counted(hunts, own) for year, own in stock.hunt_catches.items()}
        catches = replace(catches_of(stock), landed=stock.landed_by_year | recounted)
        if not hunts:
            by_hunt = ()
    return with_counted_tables(stock, catches, surveys, fill, hunts=hunts, landed_by_hunt=by_hunt)


def with_counted_tables(
    stock: ProductionStock, catches: Catches | None, surveys: Surveys | None, fill: str | None = None, **mixed: Any
) -> ProductionStock:
    """Return the stock with some tables replaced, as `with_tables` does, from catches that are all from this stock.

    `mixed` may give its `hunts` and `landed_by_hunt`.
    """
    earlier_notes = () if catches and surveys else stock.data_notes
    surveys = _with_marks_of(stock, surveys) if surveys else surveys_of(stock)
    catches = covering(catches or catches_of(stock), surveys, fill)
    fitted, priors = _fitted_surveys(surveys.entries), stock.priors
    series = {survey.series for survey in fitted if survey.is_index}
    is_free = stock.free_catchability or len(series) > (priors.catchability != NO_INDEX)
    if not all(survey.cv for survey in fitted):
        priors = priors.replace(extra_survey_sd=priors.extra_survey_sd or UNSTATED_SURVEY_SD)
    last_catch = max(catches.landed)
    # The walrus assessment stops in the year of its last catch; keep that unless there is more to fit.
    same_end = last_catch == max(stock.landed_by_year) and fitted[-1].year <= stock.final_year
    fields = _table_fields(catches, surveys)
    fields["data_notes"] = tuple(dict.fromkeys((*earlier_notes, *fields["data_notes"])))
    fields["final_year"] = stock.final_year if same_end else last_catch + 1
    if not fields["first_year"] <= (stock.recent_year or 0) <= fields["final_year"]:
        fields["recent_year"] = None
    if fields["first_year"] != stock.first_year and stock.has_stated_start:  # it was stated for another year
        priors = priors.replace(start_share=UNKNOWN_START)
    return stock.replace(surveys=fitted, priors=priors, free_catchability=is_free, **fields, **mixed)


def catches_of(stock: ProductionStock) -> Catches:
    """Return a stock's catches as if they had been read from a table, with its assumed years as filled ones."""
    ranges = {year: (low, high) for year, low, high in stock.catch_ranges}
    return Catches(stock.landed_by_year, stock.assumed_catch_years, ranges=ranges)


def surveys_of(stock: ProductionStock) -> Surveys:
    """Return a stock's surveys and minimum counts as if they had been read from a table."""
    place = Message("The stock's surveys")
    entries = (
        SurveyEntry(s.year, s.estimate, s.cv, s.is_index, place, s.series or None, s.shares_error)
        for s in stock.surveys
    )
    return Surveys(tuple(entries), minimum_counts=stock.minimum_counts)


def covering(catches: Catches, surveys: Surveys, fill: str | None = None) -> Catches:
    """Return the catches, extended to reach every survey and minimum count.

    The model runs from the first catch to the year after the last. `fill` is "zero" or "mean"; with None, a survey
    outside those years raises `GapError`.
    """
    first, last = min(catches.landed), max(catches.landed)
    places = {year: Message("A minimum count") for year, _count in surveys.minimum_counts}
    places |= {survey.year: survey.place for survey in reversed(surveys.entries)}
    outside = sorted(year for year in places if not first <= year <= last + 1)
    if not outside:
        return catches
    if fill is None:
        raise GapError(
            "{place}: the {year} survey lies outside the years of the catches ({first} to {last}). Add the catches up to it, or choose how to fill gaps.",
            place=places[outside[0]],
            year=outside[0],
            first=first,
            last=last,
        )
    added = {*range(outside[0], first), *range(last + 1, outside[-1])}
    landed = catches.landed | {year: fill_value(catches.landed, year, fill) for year in added}
    return replace(
        catches,
        landed=dict(sorted(landed.items())),
        filled_years=tuple(sorted({*catches.filled_years, *added})),
        notes=(*catches.notes, fill_note(added, fill)),
    )


def too_few(survey_years: Iterable[int]) -> bool:
    """Return whether the surveys come from two years or fewer, so that a model would mostly return its priors."""
    return len(set(survey_years)) <= 2


def own_stock_id(name: str) -> str:
    """Return the id of a user's stock: never a shipped stock's, and telling nothing of the name in a shared link."""
    return OWN + hashlib.sha256(name.encode(errors="replace")).hexdigest()[:8]


def is_own(stock_id: str) -> bool:
    """Return whether an id is that of a user's own stock."""
    return stock_id.startswith(OWN)


def _with_marks_of(stock: ProductionStock, surveys: Surveys) -> Surveys:
    """Return the surveys, with each of the stock's `shares_error` marks passed to that survey's own row.

    A table with no column `shares_error` therefore does not change which surveys share the error.
    """
    entries, kept = list(surveys.entries), []
    for marked in (each for each in stock.surveys if each.shares_error):
        gaps = {
            at: abs(entry.estimate - marked.estimate)
            for at, entry in enumerate(entries)
            if entry.shares_error is None and (entry.year, entry.is_index) == (marked.year, marked.is_index)
        }
        if gaps:
            nearest = min(gaps, key=gaps.__getitem__)
            entries[nearest] = replace(entries[nearest], shares_error=True)
            kept.append(marked.year)
    note = Message(
        "The surveys of {years} still share one estimated error, and the others count at their own. A column named shares_error can change that.",
        years=year_list(kept),
    )
    return replace(surveys, entries=tuple(entries), notes=(*surveys.notes, note)) if kept else surveys


def _fitted_surveys(entries: Sequence[SurveyEntry]) -> tuple[Survey, ...]:
    """Return a table's entries as a stock's surveys. A lone index series needs no name, and loses it."""
    is_named = len({each.series for each in entries if each.is_index}) > 1
    return tuple(
        Survey(
            year=e.year,
            estimate=e.estimate,
            cv=e.cv,
            is_index=e.is_index,
            series=(is_named and e.series) or "",
            shares_error=bool(e.shares_error),
        )
        for e in entries
    )


def _table_fields(catches: Catches, surveys: Surveys) -> dict[str, Any]:
    return {
        "first_year": min(catches.landed),
        "landed_catches": tuple(catches.landed.values()),
        "assumed_catch_years": catches.filled_years,
        "catch_ranges": tuple((year, low, high) for year, (low, high) in catches.ranges.items() if low < high),
        "minimum_counts": surveys.minimum_counts,
        "data_notes": tuple(SavedMessage.of(note) for note in (*catches.notes, *surveys.notes)),
    }
