"""The observations of a beluga stock, each checked as it is made. The yearly ones are also rows of its CSV files."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from marmam_core.advice.uncertainty import interval_from_cv, require_cv
from marmam_core.beluga.stages import CLASS_AGES
from marmam_core.messages import InputError, Message, require_between
from marmam_core.tables.folder import CsvRow

Count = Annotated[int, Field(ge=0, le=1_000_000)]
Method = Literal["photo", "visual"]
CELLS = 2 * len(CLASS_AGES)
SURVEY_RANGE = (10, 100_000)
MAX_REMOVALS = 10_000


class BelugaSurvey(CsvRow):
    """An aerial survey's estimate of abundance and its standard error, in animals, on the paper's scale."""

    year: int
    method: Method
    estimate: float
    se: float
    # Whether we converted it from an older scale.
    approximate: bool = False

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_between(self.estimate, *SURVEY_RANGE, Message("The estimate of the {year} survey", year=self.year))
        name = Message("The standard error of the {year} survey", year=self.year)
        # Below the lower end, it is almost surely a CV in the wrong column.
        require_between(self.se, self.estimate / 200, 5 * self.estimate, name)
        return self

    @property
    def interval(self) -> tuple[float, float]:
        """The estimate's log-normal 95% interval."""
        return interval_from_cv(self.estimate, require_cv(self.se / self.estimate))


class Carcasses(CsvRow):
    """A year's aged carcasses: the 13 classes of females, then those of males."""

    year: int
    counts: tuple[Count, ...] = Field(min_length=CELLS, max_length=CELLS)


class GreyShare(CsvRow):
    """The share of grey animals among those seen from a boat in a year."""

    year: int
    proportion_grey: float = Field(gt=0, lt=1)


class YoungCount(CsvRow):
    """Calves and yearlings among the animals on a survey's photographs."""

    year: int
    young: Count
    total: Count = Field(gt=0)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.young > self.total:
            raise InputError("In {year}, there are more young than animals counted.", year=self.year)
        return self


class YoungSummary(CsvRow):
    """The range of the share of young over several surveys, and the size of one of their samples."""

    years: tuple[int, ...] = Field(min_length=1)
    low: float = Field(gt=0, lt=1)
    high: float = Field(gt=0, lt=1)
    counted: Count = Field(gt=0)

    @property
    def share(self) -> float:
        """The middle of the range."""
        return (self.low + self.high) / 2

    @property
    def sd(self) -> float:
        """The standard deviation of `share`, from the spread of the range and that of sampling."""
        sampling = self.share * (1 - self.share) / (len(self.years) * self.counted)
        return float(((self.high - self.low) ** 2 / 12 + sampling) ** 0.5)


class Necropsies(CsvRow):
    """The mature females that were examined in a year, and those of them that died of dystocia."""

    year: int
    dystocia_deaths: Count
    mature_females_examined: Count

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.dystocia_deaths > self.mature_females_examined:
            raise InputError("In {year}, there are more dystocia deaths than females examined.", year=self.year)
        return self


class NecropsySummary(CsvRow):
    """The mature females that were examined over a span of years, and those of them that died of dystocia."""

    first_year: int
    last_year: int
    dystocia_deaths: Count
    mature_females_examined: Count = Field(gt=0)


class Temperature(CsvRow):
    """The Gulf's mean temperature at 200 m in a year, in °C."""

    year: int
    temperature_c: float = Field(ge=-2, le=15)


class Catch(CsvRow):
    """A year's kill, struck and lost included; and, if any were examined, how many were grey, calves aside."""

    year: int
    removals: float = Field(ge=0, le=MAX_REMOVALS)
    grey: Count | None = None
    examined: Count | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.grey is None) != (self.examined is None):
            raise InputError("In {year}, give both the grey animals and those examined, or neither.", year=self.year)
        if (self.grey or 0) > (self.examined or 0):
            raise InputError("In {year}, there are more grey animals than animals examined.", year=self.year)
        return self


class TemperatureSummary(CsvRow):
    """The Gulf's mean temperature in °C: over the long term, before the recent years, and in them."""

    long_term: float
    before: float
    recent: float
