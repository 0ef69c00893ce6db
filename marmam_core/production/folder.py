"""Reading a surplus-production stock's folder: `catches.csv`, `surveys.csv` and its settings."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from pydantic import Field, TypeAdapter

from marmam_core.advice.uncertainty import cv_from_se
from marmam_core.messages import InputError
from marmam_core.production.data import RECENT_YEARS, AdviceRules, SurveyOnlyPart
from marmam_core.production.defaults import default_priors
from marmam_core.production.parameters import extra_error_prior
from marmam_core.stocks.definition import Definition
from marmam_core.stocks.survey import Survey
from marmam_core.tables.folder import CsvRow, read_rows, require_catches_once, yearly_catches


class CatchRow(CsvRow):
    """A row of `catches.csv`: a year's landed catch in one area or community, with its range if it is uncertain."""

    year: int
    landed_catch: float = Field(ge=0)
    low: float | None = Field(None, ge=0)
    high: float | None = Field(None, ge=0)
    area: str = ""
    community: str = ""


class SurveyRow(CsvRow):
    """A row of `surveys.csv`: a count, an index or a minimum count."""

    year: int
    estimate: float | None = Field(None, gt=0)
    cv: float | None = Field(None, gt=0)
    se: float | None = Field(None, gt=0)
    area: str = ""
    is_index: bool = False
    series: str = ""
    is_minimum: bool = False
    shares_error: bool = False
    used_in_fit: bool = True


class Selection(Definition):
    """The `[data]` table: which rows of the two files a variant uses, and how it rescales them."""

    catch_areas: tuple[str, ...] | None = None
    survey_area: str | None = None
    survey_factors: dict[int, float] = {}


class PartSettings(Definition):
    """An `[[other_parts]]` table: a part with one survey and no model, and its area in `catches.csv`."""

    name: str
    survey: Survey
    catch_area: str | None = None


def stock_fields(folder: Path, settings: dict[str, Any]) -> dict[str, Any]:
    """Return the fields of a `ProductionStock`, from a folder's two tables and the settings of its `stock.toml`."""
    fields = dict(settings)
    selection = Selection.model_validate(fields.pop("data", {}))
    rows = read_rows(folder / "catches.csv", CatchRow)
    require_catches_once("catches.csv", ((row.year, (row.area, row.community)) for row in rows))
    if selection.catch_areas:
        _require_areas("catches.csv", rows)
    landed = _yearly_totals(rows, selection.catch_areas)
    parts = [PartSettings.model_validate(part) for part in fields.pop("other_parts", ())]
    seen = read_rows(folder / "surveys.csv", SurveyRow)
    surveys, minimum_counts = _surveys([row for row in seen if row.used_in_fit], selection)
    if (start := fields.pop("start", None)) is not None:
        fields = _as_new_stock(fields, start, list(landed.values()), surveys)
    recent = sorted(landed)[-RECENT_YEARS:]
    return {
        "catch_ranges": _ranges(rows, selection.catch_areas),
        "minimum_counts": minimum_counts,
        "first_year": min(landed),
        "final_year": max(landed) + 1,
        "landed_catches": tuple(landed.values()),
        "surveys": surveys,
        **_communities(rows, selection.catch_areas, recent),
        "other_parts": [
            SurveyOnlyPart(
                name=part.name,
                survey=part.survey,
                landed_by_year=tuple(_yearly_totals(rows, (part.catch_area,)).items()) if part.catch_area else (),
                recent_by_community=_communities(rows, (part.catch_area or "",), recent)["recent_by_community"],
            )
            for part in parts
        ],
    } | fields


def _as_new_stock(fields: dict[str, Any], start: Any, landed: list[float], surveys: list[Survey]) -> dict[str, Any]:
    """Return the fields of a stock that states its start, with a new stock's defaults for whatever it leaves out."""
    given, species = dict(fields.get("priors", {})), AdviceRules.model_validate(fields.get("advice")).species
    if "initial_abundance" in given or {"carrying_capacity", "recent_abundance"} <= given.keys():
        raise InputError("With a start, give no prior for initial_abundance, and only one on the stock's size.")
    priors = default_priors(species, landed, surveys, start)
    if (is_on := fields.pop("extra_error", None)) is not None:
        extra = extra_error_prior(surveys) if TypeAdapter(bool).validate_python(is_on) else None
        priors = priors.replace(extra_survey_sd=extra)
    usual = {"free_catchability": "catchability" not in given, "cap_initial_abundance": True}
    return usual | fields | {"priors": priors.replace(**given)}


def _ranges(rows: list[CatchRow], areas: tuple[str, ...] | None) -> list[tuple[int, float, float]]:
    ends: dict[int, tuple[float, float]] = {}
    for row in rows:
        if areas is None or row.area in areas:
            low, high = (row.landed_catch if end is None else end for end in (row.low, row.high))
            before = ends.get(row.year, (0, 0))
            ends[row.year] = before[0] + low, before[1] + high
    return [(year, low, high) for year, (low, high) in sorted(ends.items()) if low != high]


def _communities(rows: list[CatchRow], areas: tuple[str, ...] | None, years: list[int]) -> dict[str, Any]:
    recent: dict[str, list[tuple[int, float]]] = {}
    for row in rows:
        if row.community and row.year in years and (areas is None or row.area in areas):
            recent.setdefault(row.community, []).append((row.year, row.landed_catch))
    outside = [name for row in rows if areas and row.area not in areas for name in (row.area, row.community) if name]
    return {"recent_by_community": tuple(recent.items()), "places_elsewhere": tuple(dict.fromkeys(outside))}


def _yearly_totals(rows: list[CatchRow], areas: tuple[str, ...] | None) -> dict[int, float]:
    if unknown := set(areas or ()) - {row.area for row in rows}:
        raise InputError("{file} has no rows for the area {area}.", file="catches.csv", area=min(unknown))
    chosen = (row for row in rows if areas is None or row.area in areas)
    return yearly_catches("catches.csv", ((row.year, row.landed_catch) for row in chosen))


def _surveys(rows: list[SurveyRow], selection: Selection) -> tuple[list[Survey], list[tuple[int, float]]]:
    """Return the selected surveys in order of year, and the minimum counts as (year, count)."""
    surveys, minimum_counts = [], []
    for row in rows:
        if selection.survey_area:
            _require_areas("surveys.csv", [row])
        if selection.survey_area not in (None, row.area):
            continue
        cv = row.estimate and (row.cv or (row.se and cv_from_se(row.estimate, row.se)))
        if not row.estimate or not (cv or row.is_index or row.is_minimum):
            raise InputError(
                "{file}: the {year} survey needs an estimate, and a cv or an se.", file="surveys.csv", year=row.year
            )
        estimate = row.estimate * selection.survey_factors.get(row.year, 1.0)
        if row.is_minimum:
            minimum_counts.append((row.year, estimate))
        else:
            series = row.series if row.is_index else ""
            surveys.append(
                Survey(
                    year=row.year,
                    estimate=estimate,
                    cv=cv or 0,
                    is_index=row.is_index,
                    series=series,
                    shares_error=row.shares_error,
                )
            )
    return sorted(surveys, key=lambda survey: survey.year), minimum_counts


def _require_areas(file: str, rows: Sequence[CatchRow | SurveyRow]) -> None:
    """Refuse a row with no area, which a stock that is chosen by area would leave out in silence."""
    if blank := [row.year for row in rows if not row.area]:
        raise InputError("{file}: a row of {year} names no area.", file=file, year=blank[0])
