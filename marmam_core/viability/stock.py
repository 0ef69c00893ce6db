"""A stock whose extinction risk is simulated from life-history ranges and a record of bycatch."""

import math
from dataclasses import replace
from typing import ClassVar, Self

import numpy as np
from pydantic import Field, NonNegativeFloat, model_validator

from marmam_core.messages import InputError, Message, require_between
from marmam_core.stocks.definition import Definition, Stock, unless_unset
from marmam_core.viability.life_history import LifeHistory
from marmam_core.viability.ranges import LIMITS, Ranges
from marmam_core.viability.scenario import DESCRIBED, Reading, Scenario

# A simulation takes memory for every year, and the grid takes one simulation for each of its cells.
MAX_YEARS, MAX_GRID_CELLS = 300, 500


class Estimate(Definition):
    """A named estimate of abundance, in animals."""

    name: str
    abundance: float = Field(gt=0)


class LifeTable(Definition):
    """The best single value of each trait."""

    age_at_maturity: int
    gestation: int
    resting_period: int
    female_young: float
    max_age: int
    natural_mortality: float
    first_year_ratio: float


class ScenarioGrid(Definition):
    """The values that are crossed with each other and with the bycatch periods."""

    sigma: tuple[float, ...] = Field(min_length=1)
    extra_mortality: tuple[float, ...] = Field(min_length=1)
    threshold: tuple[float, ...] = Field(min_length=1)


class ViabilityStock(Stock):
    """A species' life-history ranges and record of bycatch. `final_year` is the year of its abundance estimate."""

    has_pbr: ClassVar[bool] = False
    is_fitted: ClassVar[bool] = False

    # Animals killed each year, ending in the year before `final_year`.
    bycatch: tuple[NonNegativeFloat, ...] = Field(min_length=1, max_length=MAX_YEARS)
    bycatch_without_outliers: tuple[NonNegativeFloat, ...] = unless_unset(())
    ranges: Ranges
    age_at_selectivity: int = Field(ge=0)
    sigma: float
    threshold: float
    # The first year of each period on offer. The first is the default.
    bycatch_periods: tuple[int, ...] = Field(min_length=1)
    # Criterion E looks 100 years ahead. A report may count them from the year after its estimate.
    projection_years: int = Field(100, ge=100, le=101)
    published_reading: Reading = DESCRIBED
    life_table: LifeTable | None = None
    grid: ScenarioGrid | None = None
    estimates: tuple[Estimate, ...] = ()

    @property
    def earliest_format(self) -> int:
        """The oldest format that can hold the stock. A series without outliers needs a later one."""
        return 3 if self.bycatch_without_outliers else 1

    @property
    def first_year(self) -> int:
        """The first year of recorded bycatch."""
        return self.final_year - len(self.bycatch)

    @property
    def end_year(self) -> int:
        """The last year of a projection."""
        return self.final_year + self.projection_years

    @property
    def base(self) -> Scenario:
        """The base case: the stock's own settings and first bycatch period, by the method as described."""
        return Scenario(self.ranges, self.sigma, self.threshold, self.bycatch_periods[0])

    @property
    def readings(self) -> tuple[Reading, ...]:
        """The readings that every result shows: as published, where that differs, and as described."""
        return tuple(dict.fromkeys([self.published_reading, DESCRIBED]))

    def mean_bycatch(self, from_year: int) -> float:
        """Return the mean recorded bycatch from this year on, in animals a year."""
        return float(np.mean(self.bycatch[self.period_index(from_year) :]))

    def period_index(self, from_year: int) -> int:
        """Return a year's place in `bycatch`, or raise `InputError` if it has none."""
        if not self.first_year <= from_year < self.final_year:
            raise InputError(
                "The bycatch period must start in a year from {first} to {last}, not {year}.",
                first=self.first_year,
                last=self.final_year - 1,
                year=from_year,
            )
        return from_year - self.first_year

    def best_life_history(self) -> LifeHistory:
        """Return the life table as a life history of one draw, or raise `InputError` if the stock has none."""
        if self.life_table is None:
            raise InputError("{stock} has no life table.", stock=self.info.name)
        traits = {name: np.array([float(value)]) for name, value in self.life_table}
        return LifeHistory(**traits, age_at_selectivity=self.age_at_selectivity)

    def grid_scenarios(self, base: Scenario) -> list[Scenario]:
        """Return `base` with each combination of bycatch period and the grid's values, or none if there is no grid."""
        if self.grid is None:
            return []
        return [
            replace(base, bycatch_from=start, threshold=threshold, sigma=sigma, extra_mortality=mortality)
            for start in self.bycatch_periods
            for threshold in self.grid.threshold
            for sigma in self.grid.sigma
            for mortality in self.grid.extra_mortality
        ]

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len(self.bycatch_without_outliers) not in (0, len(self.bycatch)):
            raise InputError("The bycatch without outliers must cover the same years as the bycatch.")
        for start in self.bycatch_periods:
            self.period_index(start)
        cells = len(self.bycatch_periods) * math.prod(len(values) for _name, values in self.grid or ())
        require_between(cells, 1, MAX_GRID_CELLS, Message("The number of scenarios in the grid"))
        self.grid_scenarios(self.base)  # a scenario checks its own values
        if table := self.life_table:
            for name, value in table:
                require_between(value, LIMITS[name].low, LIMITS[name].high, LIMITS[name].name)
            if not self.age_at_selectivity < table.age_at_maturity + table.gestation <= table.max_age:
                raise InputError(
                    "In the life table, the first birth must come after the age at selectivity, and no later than the maximum age."
                )
        return self

    def fingerprint(self) -> None:
        """Return None, since there is no fit to go stale."""
        return None

    def posterior_layout(self) -> None:
        """Return None, since there is no fit to store."""
        return None
