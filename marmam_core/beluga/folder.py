"""Reading a beluga stock's folder. docs/methods/beluga.md gives the layout."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal

from pydantic import Field

from marmam_core.advice.uncertainty import Z_95
from marmam_core.beluga import records
from marmam_core.beluga.published import headlines
from marmam_core.beluga.series import SERIES, fields_of
from marmam_core.beluga.stages import CLASS_AGES
from marmam_core.messages import InputError
from marmam_core.tables.folder import CsvRow, read_filled, read_rows

Basis = Literal["fully_corrected", "surface", "index_1_15", "previous_photo", "previous_visual"]
# The corrections that bring each kind of figure to the paper's scale: 1 multiplies and -1 divides.
CORRECTIONS: dict[Basis, dict[str, int]] = {
    "fully_corrected": {},
    "surface": {"photo_availability": -1},
    "index_1_15": {"index_dive_factor": -1, "photo_availability": -1},
    "previous_photo": {"photo_revision": 1},
    "previous_visual": {"visual_revision": 1},
}


class PrintedSurvey(CsvRow):
    """A row of `surveys.csv`: a survey as its source prints it, on the scale that `basis` names."""

    year: int
    method: records.Method
    basis: Basis
    estimate: float = Field(gt=0)
    se: float | None = Field(None, gt=0)
    cv: float | None = Field(None, gt=0)
    ci95_low: float | None = Field(None, gt=0)
    ci95_high: float | None = Field(None, gt=0)

    @property
    def printed_cv(self) -> float | None:
        """The CV as printed, or else from the standard error or the 95% interval. None if there is none of them."""
        if self.ci95_low and self.ci95_high and not (self.cv or self.se):
            return math.log(self.ci95_high / self.ci95_low) / (2 * Z_95)
        return self.cv or (self.se and self.se / self.estimate)


class Correction(CsvRow):
    """A row of `survey_corrections.csv`: the range of a factor that rescales surveys."""

    quantity: str
    low: float = Field(gt=0)
    high: float = Field(gt=0)


class CarcassRow(CsvRow):
    """A row of `carcasses.csv`: a year's carcasses of one sex and age class. Classes count from 1."""

    year: int
    sex: Literal["female", "male"]
    age_class: int = Field(ge=1, le=len(CLASS_AGES))
    carcasses: records.Count


class YoungRow(CsvRow):
    """A row of `photo_young_proportions.csv`: the range of the share of young over some surveys."""

    survey_years: str = Field(pattern=r"^\d{4}(;\d{4})*$")
    proportion_low: float = Field(gt=0, lt=1)
    proportion_high: float = Field(gt=0, lt=1)
    example_animals_counted: records.Count = Field(gt=0)


class TemperatureRow(CsvRow):
    """A row of `gulf_temperature.csv`: the mean temperature of a period, in °C."""

    period: str
    mean_temperature_c: float = Field(ge=-2, le=15)


def stock_fields(folder: Path, settings: dict[str, Any]) -> dict[str, Any]:
    """Read the fields of a `BelugaStock` from its folder and settings, but for those that every stock has."""
    expected = [kind.file for kind in SERIES.values()]
    # A misspelt name would otherwise leave a stand-in in place without a word.
    if unknown := sorted(path.name for path in folder.glob("[Yy]early*") if path.name not in expected):
        raise InputError(
            "{file} is not a yearly series. The names are: {known}.", file=unknown[0], known=", ".join(expected)
        )
    yearly: dict[str, Any] = {}
    for name, kind in SERIES.items():
        if (folder / kind.file).exists():
            yearly |= fields_of(name, read_filled(folder / kind.file, kind.row))
    if "surveys" not in yearly:
        yearly["surveys"] = rescaled_surveys(read_rows(folder / "surveys.csv", PrintedSurvey), folder)
    return (
        yearly
        | {
            "published": headlines(folder),
            "carcasses": _carcasses(folder / "carcasses.csv"),
            "grey": read_rows(folder / "grey_proportions.csv", records.GreyShare),
            "young_summaries": [
                records.YoungSummary(
                    years=tuple(map(int, row.survey_years.split(";"))),
                    low=row.proportion_low,
                    high=row.proportion_high,
                    counted=row.example_animals_counted,
                )
                for row in read_rows(folder / "photo_young_proportions.csv", YoungRow)
            ],
            "necropsy_summaries": read_rows(folder / "dystocia_necropsies.csv", records.NecropsySummary),
            "temperature_summary": _temperature_summary(folder / "gulf_temperature.csv"),
        }
        | settings
    )


def _carcasses(path: Path) -> list[records.Carcasses]:
    years: dict[int, dict[int, int]] = {}
    for row in read_filled(path, CarcassRow):
        cells, cell = years.setdefault(row.year, {}), row.age_class - 1 + len(CLASS_AGES) * (row.sex == "male")
        if cell in cells:
            raise InputError("{file} gives a sex and age class of {year} twice.", file=path.name, year=row.year)
        cells[cell] = row.carcasses
    return [
        records.Carcasses(year=year, counts=tuple(cells.get(cell, 0) for cell in range(records.CELLS)))
        for year, cells in sorted(years.items())
    ]


def rescaled_surveys(printed: Sequence[PrintedSurvey], folder: Path) -> list[records.BelugaSurvey]:
    """Return the printed surveys on the paper's scale.

    A correction known only as a range is log-uniform: its centre rescales, and its spread widens the CV. A survey with
    no printed error takes the widest CV of the photographic ones.
    """
    ranges = {row.quantity: row for row in read_rows(folder / "survey_corrections.csv", Correction)}
    widest_photo_cv = max((row.printed_cv or 0 for row in printed if row.method == "photo"), default=0)
    surveys = []
    for row in printed:
        estimate, variance = row.estimate, (row.printed_cv or widest_photo_cv) ** 2
        for name, power in CORRECTIONS[row.basis].items():
            if name not in ranges:
                raise InputError("{file} has no row for {name}.", file="survey_corrections.csv", name=name)
            estimate *= (ranges[name].low * ranges[name].high) ** (power / 2)
            variance += math.log(ranges[name].high / ranges[name].low) ** 2 / 12
        surveys.append(
            records.BelugaSurvey(
                year=row.year,
                method=row.method,
                estimate=estimate,
                se=estimate * math.sqrt(variance),
                approximate=row.basis != "fully_corrected",
            )
        )
    return surveys


def _temperature_summary(path: Path) -> records.TemperatureSummary:
    means = {row.period.split("_")[0]: row.mean_temperature_c for row in read_rows(path, TemperatureRow)}
    for period, name in (("long", "long_term"), ("before", "before_2010"), ("recent", "recent")):
        if period not in means:
            raise InputError("{file} has no row for {name}.", file=path.name, name=name)
    return records.TemperatureSummary(long_term=means["long"], before=means["before"], recent=means["recent"])
