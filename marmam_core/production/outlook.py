"""An assessment carried to a season through the catches landed since. Catches alone need no refit.

TALC(season) = Nmin(draws at the start of the season) x Rmax/2 x Fr / loss factor
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from marmam_core.advice.objective import DEFAULT_HORIZON, Objective
from marmam_core.advice.reference import Levels
from marmam_core.advice.risk import RiskCurve
from marmam_core.advice.season import require_season
from marmam_core.advice.tags import whole, whole_limit
from marmam_core.arrays import Floats
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.consistency import require_catches
from marmam_core.production.data import recent_mean
from marmam_core.production.projection import Projector, Setting
from marmam_core.stocks.assessment import RecentCatch


@dataclass(frozen=True, eq=False)
class Outlook(ProductionAssessment):
    """An assessment carried to a season, through the landed catches that were `entered` by year or are assumed.

    Its `limit`, `status` and `advice` are those of the season. In the last fitted year they are the assessment's.
    """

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
        """Return a fit carried to a season.

        Args:
            fitted: The assessment.
            season: The year that the advice is for. None is the fit's own last year.
            entered: The catches landed since the fit, by year. A year that is left out is assumed.
            follows_catches: Whether the entered catches count towards the recent catch, and so towards those assumed.
        """
        season = require_season(season, fitted.stock.final_year)
        return cls(
            fitted.stock, fitted.posterior, fitted.origin, season, require_catches(entered or {}), follows_catches
        )

    @property
    def year(self) -> int:
        """The season, which the limit and the status are for."""
        return self.season

    @property
    def carried_by(self) -> dict[str, Any]:
        """The season and the entered catches, as the choices of a request that leads here from the fit."""
        return {"season": self.season, "catches": self.entered, "follows_catches": self.follows_catches}

    @cached_property
    def catches_since(self) -> dict[int, float]:
        """The landed catches, entered or assumed, from the last fitted year to the year before the season."""
        if self.follows_catches:
            later = {year: catch for year, catch in self.entered.items() if year >= self.stock.final_year}
            return self.stock.catches_until(self.season, later)
        return {year: self.entered.get(year, usual) for year, usual in self.stock.catches_until(self.season).items()}

    @property
    def landed_by_year(self) -> dict[int, float]:
        """The stock's own catches and those since the fit, whether reported or assumed."""
        return self.stock.landed_by_year | self.catches_since

    @cached_property
    def reported_catches(self) -> dict[int, float]:
        """The stock's own reported catches and those entered since the fit, by year."""
        return self.stock.reported_catches | {y: catch for y, catch in self.catches_since.items() if y in self.entered}

    @property
    def assumed_years(self) -> list[int]:
        """The years whose catch is assumed and not reported, within the fit or since."""
        return [year for year in self.landed_by_year if year not in self.reported_catches]

    @property
    def recent_catch(self) -> RecentCatch:
        """The mean landed catch of the last five reported years. Entered years count only if `follows_catches`."""
        if not self.follows_catches:
            return self.stock.recent_catch
        return recent_mean(self.stock.as_landed(self.reported_catches or self.landed_by_year))

    @property
    def recent_landed(self) -> float:
        """The recent catch in whole animals, so that its risk and its removals are the same wherever it is named."""
        return float(whole(self.recent_catch.landed))

    @property
    def whole_talc(self) -> float:
        """The modelled part's TALC in whole animals, as it is quoted."""
        return float(whole_limit(self.modelled_talc))

    def abundance_in(self, year: int) -> Floats:
        """Return each draw's abundance at the start of a year up to the season.

        Before the fit's last year, only the first draws have one.
        """
        return self._carried.abundance_in(year)

    @cached_property
    def _carried(self) -> Projector:
        return self.projector(self.setting())

    @property
    def losses(self) -> Floats:
        """From the season on, the animals that the stock loses beyond each one counted as landed, as [draw]."""
        return self._carried.losses

    @property
    def last_assessed(self) -> tuple[int, float]:
        """The year and the median abundance just after the last survey. Later years rest on catches alone."""
        return self.stock.baseline_year, self.history.at(self.stock.baseline_year)[0]

    @property
    def fall_since_assessed(self) -> float:
        """The share by which the median abundance has fallen from `last_assessed` to the season. A rise is negative."""
        return 1 - float(np.median(self.abundance)) / self.last_assessed[1]

    def dated(self, objective: Objective) -> Objective:
        """Return the objective with its baseline year, its target year, and the years from the season to that."""
        return objective.dated(self.season, self.stock.baseline_year)

    def setting(
        self, years: int = DEFAULT_HORIZON, struck_and_lost: float | None = None, variation: float | None = None
    ) -> Setting:
        """Return the setting of a scenario that starts in the season. The arguments are those of `Setting`."""
        return Setting(years, struck_and_lost, tuple(self.catches_since.values()), variation)

    def setting_for(
        self, objective: Objective, struck_and_lost: float | None = None, variation: float | None = None
    ) -> Setting:
        """Return the setting that runs from the season to the objective's target year, with its baseline."""
        dated = self.dated(objective)
        return replace(self.setting(dated.years, struck_and_lost, variation), baseline_year=dated.baseline_year)

    def start_of(self, objective: Objective) -> Floats:
        """Return what the objective's target is worked out from, draw by draw."""
        return self.projector(self.setting_for(objective)).start_of(objective)

    def target(self, objective: Objective, framework: Levels = "productivity") -> Floats:
        """Return the least abundance that each draw may have in the target year."""
        return objective.target(self.start_of(objective), self.reference_levels(framework))

    def curve(
        self,
        objective: Objective,
        framework: Levels = "productivity",
        struck_and_lost: float | None = None,
        variation: float | None = None,
    ) -> RiskCurve:
        """Return the chance of missing the objective, against a constant landed catch.

        Args:
            objective: The test, its baseline and its horizon. Its chance is not used.
            framework: How the reference levels are found, as for `reference_levels`.
            struck_and_lost: The animals lost for each one landed from the season on. By default the fit's.
            variation: The yearly variation from the season on (0.05 is 5% a year). By default the fit's.
        """
        projector = self.projector(self.setting_for(objective, struck_and_lost, variation))
        return projector.risk_curve(self.target(objective, framework))

    def largest_catch(
        self,
        objective: Objective,
        framework: Levels = "productivity",
        struck_and_lost: float | None = None,
        variation: float | None = None,
    ) -> float | None:
        """Return the largest constant landed catch that meets the objective.

        Args:
            objective: The test, its horizon, and the chance with which it must hold.
            framework: How the reference levels are found, as for `reference_levels`.
            struck_and_lost: The animals lost for each one landed from the season on. By default the fit's.
            variation: The yearly variation from the season on (0.05 is 5% a year). By default the fit's.

        Returns:
            Animals a year from the modelled part, not rounded. None if the objective is missed even with no hunt.
        """
        projector = self.projector(self.setting_for(objective, struck_and_lost, variation))
        return projector.catch_at(objective.accepted_risk, self.target(objective, framework))
