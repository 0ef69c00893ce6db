"""Reading a surplus-production stock's folder: `catches.csv`, `surveys.csv` and its settings."""

from pathlib import Path
from typing import Any

from pydantic import Field

from marmam_core.advice.uncertainty import cv_from_se
from marmam_core.messages import InputError
from marmam_core.production.stock import RECENT_YEARS, Survey, SurveyOnlyPart
from marmam_core.stocks.definition import Definition
from marmam_core.tables.folder import Row, read_rows, require_catches_once, yearly_catches


class CatchRow(Row):
    year: int
    landed_catch: float = Field(ge=0)
    area: str = ""
    community: str = ""


class SurveyRow(Row):
    year: int
    estimate: float | None = Field(None, gt=0)
    cv: float | None = Field(None, gt=0)
    se: float | None = Field(None, gt=0)
    area: str = ""
    is_index: bool = False
    used_in_fit: bool = True


class Selection(Definition):
    """The `[data]` table: which rows of the two files a variant uses, and how it rescales them."""

    catch_areas: tuple[str, ...] | None = None
    survey_area: str | None = None
    survey_factors: dict[int, float] = {}


class PartSettings(Definition):
    name: str
    survey: Survey
    catch_area: str | None = None


def stock_fields(folder: Path, settings: dict[str, Any]) -> dict[str, Any]:
    """The fields of a `ProductionStock`."""
    fields = dict(settings)
    selection = Selection.model_validate(fields.pop("data", {}))
    rows = read_rows(folder / "catches.csv", CatchRow)
    require_catches_once("catches.csv", ((row.year, (row.area, row.community)) for row in rows))
    landed = _yearly_totals(rows, selection.catch_areas)
    parts = [PartSettings.model_validate(part) for part in fields.pop("other_parts", ())]
    return {
        "first_year": min(landed),
        "final_year": max(landed) + 1,
        "landed_catches": tuple(landed.values()),
        "surveys": _surveys(read_rows(folder / "surveys.csv", SurveyRow), selection),
        **_communities(rows, selection.catch_areas, sorted(landed)[-RECENT_YEARS:]),
        "other_parts": [
            SurveyOnlyPart(
                name=part.name,
                survey=part.survey,
                landed_by_year=tuple(_yearly_totals(rows, (part.catch_area,)).items()) if part.catch_area else (),
            )
            for part in parts
        ],
    } | fields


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


def _surveys(rows: list[SurveyRow], selection: Selection) -> list[Survey]:
    surveys = []
    for row in rows:
        if not row.used_in_fit or selection.survey_area not in (None, row.area):
            continue
        cv = row.estimate and (row.cv or (row.se and cv_from_se(row.estimate, row.se)))
        if not row.estimate or not cv:
            raise InputError(
                "{file}: the {year} survey needs an estimate, and a cv or an se.", file="surveys.csv", year=row.year
            )
        estimate = row.estimate * selection.survey_factors.get(row.year, 1.0)
        surveys.append(Survey(year=row.year, estimate=estimate, cv=cv, is_index=row.is_index))
    return sorted(surveys, key=lambda survey: survey.year)
