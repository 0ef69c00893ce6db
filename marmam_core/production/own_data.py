"""Making a stock from a user's tables: a new one with default priors, or an existing one brought up to date."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import replace
from statistics import median
from typing import Any

from marmam_core.advice.pbr import DEFAULT_RMAX, MAX_ABUNDANCE, Species
from marmam_core.inference.priors import Prior
from marmam_core.messages import InputError, Message
from marmam_core.production.stock import NO_INDEX, AdviceRules, Priors, ProductionStock, Survey
from marmam_core.stocks.definition import CHOSEN_FACTOR, Note, StockInfo
from marmam_core.tables.catch_sums import GapError, fill_note, fill_value
from marmam_core.tables.catches import Catches
from marmam_core.tables.questions import listed
from marmam_core.tables.surveys import SurveyEntry, Surveys

MAX_NAME_LENGTH = 120
DEFAULT_RECOVERY_FACTOR = 0.5
FEW_SURVEYS = Message(
    "With surveys from only one or two years, a model mostly returns its priors. The PBR of the latest survey is the safer basis for advice."
)

# Whales and walruses take the narwhal's and the walrus's published priors. The seals' are our assumption.
STRUCK_AND_LOST = {"cetacean": (3.5, 10), "walrus": (3, 4), "seal": (3.5, 10)}
PROCESS_PRECISION = {"cetacean": (1.5, 0.00001), "walrus": (1.5, 0.00005), "seal": (1.5, 0.0005)}


def new_stock(
    name: str,
    species: Species,
    catches: Catches,
    surveys: Surveys,
    recovery_factor: float | None = None,
    fill: str | None = None,
) -> ProductionStock:
    name = " ".join(name.split())
    if not 0 < len(name) <= MAX_NAME_LENGTH:
        raise InputError("Give the stock a name of at most {limit} characters.", limit=MAX_NAME_LENGTH)
    catches = covering(catches, surveys, fill)
    fitted = _fitted_surveys(surveys.entries)
    source = CHOSEN_FACTOR
    if recovery_factor is None:
        source = Message("The recovery factor of 0.5 is a default, not an assessment's choice.")
    return ProductionStock(
        info=StockInfo(id=own_stock_id(name), name=name, model="surplus-production"),
        final_year=max(catches.landed) + 1,
        surveys=fitted,
        priors=default_priors(species, list(catches.landed.values()), fitted),
        cap_initial_abundance=True,
        advice=AdviceRules(
            species=species,
            recovery_factor=DEFAULT_RECOVERY_FACTOR if recovery_factor is None else recovery_factor,
            recovery_factor_source=source.template,
        ),
        **_table_fields(catches, surveys),
    )


def with_tables(
    stock: ProductionStock, catches: Catches | None = None, surveys: Surveys | None = None, fill: str | None = None
) -> ProductionStock:
    """The stock with one or both of its tables replaced. Its priors stay."""
    earlier_notes = () if catches and surveys else stock.data_notes
    surveys = surveys or surveys_of(stock)
    catches = covering(catches or catches_of(stock), surveys, fill)
    fitted, priors = _fitted_surveys(surveys.entries), stock.priors
    if priors.catchability == NO_INDEX and any(survey.is_index for survey in fitted):
        low, high = priors.carrying_capacity.quantile([0.001, 0.999])
        priors = priors.replace(catchability=_catchability(fitted, low, high))
    last_catch = max(catches.landed)
    # The walrus assessment stops in the year of its last catch; keep that unless there is more to fit.
    same_end = last_catch == max(stock.landed_by_year) and fitted[-1].year <= stock.final_year
    fields = _table_fields(catches, surveys)
    fields["data_notes"] = tuple(dict.fromkeys((*earlier_notes, *fields["data_notes"])))
    return stock.replace(
        final_year=stock.final_year if same_end else last_catch + 1, surveys=fitted, priors=priors, **fields
    )


def catches_of(stock: ProductionStock) -> Catches:
    return Catches(stock.landed_by_year, stock.assumed_catch_years)


def surveys_of(stock: ProductionStock) -> Surveys:
    place = Message("The stock's surveys")
    return Surveys(tuple(SurveyEntry(s.year, s.estimate, s.cv, s.is_index, place) for s in stock.surveys))


def covering(catches: Catches, surveys: Surveys, fill: str | None = None) -> Catches:
    """Catches that reach every survey: the model runs from the first catch to the year after the last."""
    first, last = min(catches.landed), max(catches.landed)
    outside = [survey for survey in surveys.entries if not first <= survey.year <= last + 1]
    if not outside:
        return catches
    if fill is None:
        raise GapError(
            "{place}: the {year} survey lies outside the years of the catches ({first} to {last}). Add the catches up to it, or choose how to fill gaps.",
            place=outside[0].place,
            year=outside[0].year,
            first=first,
            last=last,
        )
    years = [survey.year for survey in outside]
    added = {*range(min(years), first), *range(last + 1, max(years))}
    landed = catches.landed | {year: fill_value(catches.landed, year, fill) for year in added}
    return replace(
        catches,
        landed=dict(sorted(landed.items())),
        filled_years=tuple(sorted({*catches.filled_years, *added})),
        notes=(*catches.notes, fill_note(added, fill)),
    )


def default_priors(species: Species, landed: Sequence[float], surveys: Sequence[Survey]) -> Priors:
    """Wide priors that scale with the data, so that the unit of counting cannot change a stock's status."""
    rmax, counts = DEFAULT_RMAX[species], [survey.estimate for survey in surveys if not survey.is_index]
    if counts:
        # K may lie somewhat below the surveys, or far enough above them to have supplied every catch.
        low, high, smallest = 0.5 * median(counts), 5 * (max(counts) + sum(landed)), 0.1 * min(counts)
    elif max(landed) > 0:
        # With only an index, the catches set the scale: from a stock that they would empty to one they barely touch.
        low, high, smallest = 2 * max(landed), 20 * max(landed) / rmax + 5 * sum(landed), max(landed)
    else:
        raise InputError("An index with no catches cannot tell how many animals there are. Add a survey of abundance.")
    high = min(high, MAX_ABUNDANCE)
    return Priors(
        carrying_capacity=_log_uniform(max(low, 1), high),
        initial_abundance=_log_uniform(max(smallest, 1), high),
        rmax=Prior.of("log_normal", rmax, 0.3),
        theta=Prior.of("fixed", 2.39),
        struck_and_lost=Prior.of("beta", *STRUCK_AND_LOST[species]),
        process_precision=Prior.of("gamma", *PROCESS_PRECISION[species]),
        catchability=_catchability(surveys, low, high),
    )


def too_few(survey_years: Iterable[int]) -> bool:
    return len(set(survey_years)) <= 2


def own_stock_id(name: str) -> str:
    """Never that of a shipped stock, and telling nothing of the name in a shared link."""
    return "own-" + hashlib.sha256(name.encode(errors="replace")).hexdigest()[:8]


def _catchability(surveys: Sequence[Survey], low: float, high: float) -> Prior:
    indices = [survey.estimate for survey in surveys if survey.is_index]
    return _log_uniform(0.1 * min(indices) / high, 20 * max(indices) / low) if indices else NO_INDEX


def _log_uniform(low: float, high: float) -> Prior:
    return Prior.of("log_uniform", float(f"{low:.2g}"), float(f"{high:.2g}"))


def _fitted_surveys(entries: Sequence[SurveyEntry]) -> tuple[Survey, ...]:
    if len(series := dict.fromkeys(each.series or "–" for each in entries if each.is_index)) > 1:
        raise InputError(
            "The surveys hold several index series, each on its own scale: {series}. The model fits one, so leave the others out.",
            series=listed(series),
        )
    return tuple(Survey(year=e.year, estimate=e.estimate, cv=e.cv, is_index=e.is_index) for e in entries)


def _table_fields(catches: Catches, surveys: Surveys) -> dict[str, Any]:
    return {
        "first_year": min(catches.landed),
        "landed_catches": tuple(catches.landed.values()),
        "assumed_catch_years": catches.filled_years,
        "data_notes": tuple(Note.of(note) for note in (*catches.notes, *surveys.notes)),
    }
