"""An assessment carried to a season through the catches landed since. Catches alone need no refit.

TALC(season) = Nmin(draws at the start of the season) x Rmax/2 x Fr / loss factor
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from marmam_core.advice.objective import DEFAULT_HORIZON, Objective
from marmam_core.advice.reference import Framework
from marmam_core.advice.risk import RiskCurve
from marmam_core.advice.season import require_season
from marmam_core.advice.tags import whole, whole_limit
from marmam_core.arrays import Floats
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.data import recent_mean
from marmam_core.production.projection import Setting
from marmam_core.stocks.assessment import RecentCatch


@dataclass(frozen=True, eq=False)
class Outlook(ProductionAssessment):
    """Its `limit`, `status` and `advice` are those of the season. In the last fitted year they are the assessment's."""

    season: int
    entered: Mapping[int, float]
    # False where a link or command starts later without naming a season: the recent catch is then the assessment's.
    follows_catches: bool = True

    @classmethod
    def of(
        cls,
        fitted: ProductionAssessment,
        season: int | None = None,
        entered: Mapping[int, float] | None = None,
        follows_catches: bool = True,
    ) -> Self:
        season = require_season(season, fitted.stock.final_year)
        return cls(fitted.stock, fitted.posterior, fitted.origin, season, dict(entered or {}), follows_catches)

    @property
    def year(self) -> int:
        return self.season

    @property
    def is_carried(self) -> bool:
        return self.season > self.stock.final_year

    @cached_property
    def catches_since(self) -> dict[int, float]:
        """From the last fitted year to the year before the season."""
        if self.follows_catches:
            later = {year: catch for year, catch in self.entered.items() if year >= self.stock.final_year}
            return self.stock.catches_until(self.season, later)
        return {year: self.entered.get(year, usual) for year, usual in self.stock.catches_until(self.season).items()}

    @property
    def landed_by_year(self) -> dict[int, float]:
        return self.stock.landed_by_year | self.catches_since

    @cached_property
    def reported_catches(self) -> dict[int, float]:
        return self.stock.reported_catches | {y: catch for y, catch in self.catches_since.items() if y in self.entered}

    @property
    def assumed_years(self) -> list[int]:
        return [year for year in self.landed_by_year if year not in self.reported_catches]

    @property
    def recent_catch(self) -> RecentCatch:
        return (
            recent_mean(self.reported_catches or self.landed_by_year)
            if self.follows_catches
            else self.stock.recent_catch
        )

    @property
    def recent_landed(self) -> float:
        """In whole animals, so that its risk and its removals are the same wherever it is named."""
        return float(whole(self.recent_catch.landed))

    @property
    def whole_talc(self) -> float:
        """The modelled part's, likewise."""
        return float(whole_limit(self.modelled_talc))

    @cached_property
    def abundance(self) -> Floats:
        return self.projector(self.setting(1)).lead_in[-1]

    @property
    def last_assessed(self) -> tuple[int, float]:
        """The year and the median abundance just after the last survey. Later years rest on catches alone."""
        year = min(self.stock.final_year, max(survey.year for survey in self.stock.surveys) + 1)
        return year, self.history.at(year)[0]

    @property
    def fall_since_assessed(self) -> float:
        """A decline is measured from the season, so whatever was lost before it lowers the bar."""
        return 1 - float(np.median(self.abundance)) / self.last_assessed[1]

    def setting(self, years: int = DEFAULT_HORIZON, struck_and_lost: float | None = None) -> Setting:
        return Setting(years, struck_and_lost, tuple(self.catches_since.values()))

    def target(self, objective: Objective, framework: Framework = "productivity") -> Floats:
        return objective.target(self.abundance, self.reference_levels(framework))

    def curve(
        self, objective: Objective, framework: Framework = "productivity", struck_and_lost: float | None = None
    ) -> RiskCurve:
        """The chance of missing the objective, against a constant landed catch."""
        return self.projector(self.setting(objective.years, struck_and_lost)).risk_curve(
            self.target(objective, framework)
        )

    def largest_catch(
        self, objective: Objective, framework: Framework = "productivity", struck_and_lost: float | None = None
    ) -> float | None:
        """The largest constant landed catch that meets the objective; None if not even no hunt does."""
        projector = self.projector(self.setting(objective.years, struck_and_lost))
        return projector.catch_at(objective.accepted_risk, self.target(objective, framework))
