"""Shared stocks carried to a season through the hunts' catches since the fit. Catches alone need no refit."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from marmam_core.advice.fan import Fan, quantiles_of
from marmam_core.advice.season import NOTABLE_FALL, require_season
from marmam_core.allocation import carrying
from marmam_core.allocation.assessment import AllocationAssessment
from marmam_core.allocation.dynamics import Ages, total
from marmam_core.allocation.stock import AllocationStock, HuntCatches
from marmam_core.arrays import Floats


class _Since(NamedTuple):
    ages: list[Ages]  # [stock]
    abundance: list[Floats]  # [stock][QUANTILES, year]
    removals: list[Floats]  # likewise


@dataclass(frozen=True, eq=False)
class AllocationOutlook(AllocationAssessment):
    """Its limits, status and histories are those of the season. In the last fitted year they are the assessment's."""

    season: int
    # The fitted stock, extended to the season with the entered catches.
    carried: AllocationStock

    @classmethod
    def of(cls, fitted: AllocationAssessment, season: int | None = None, entered: HuntCatches | None = None) -> Self:
        """Without a season, the last fitted year. Catches for the fitted years need a refit, and are not used."""
        group, first = fitted.stock, fitted.stock.final_year
        season = require_season(season, first)
        later = {hunt: {y: n for y, n in landed.items() if y >= first} for hunt, landed in (entered or {}).items()}
        return cls(group, fitted.posterior, fitted.origin, season, group.with_catches(later, season))

    @property
    def year(self) -> int:
        return self.season

    @property
    def carried_by(self) -> dict[str, Any]:
        return {"season": self.season, "catches": self.carried.entered}

    @property
    def hunting(self) -> AllocationStock:
        return self.carried

    def abundance(self, index: int) -> Floats:
        return np.asarray(total(self.ages(index))) if self.is_carried else super().abundance(index)

    def ages(self, index: int) -> Ages:
        return self._since.ages[index] if self.is_carried else super().ages(index)

    def history(self, index: int) -> Fan:
        fitted = super().history(index)
        return _joined(fitted, self._since.abundance[index]) if self.is_carried else fitted

    def removal_history(self, index: int) -> Fan:
        fitted = super().removal_history(index)
        return _joined(fitted, self._since.removals[index]) if self.is_carried else fitted

    def past_removals(self, index: int) -> dict[int, float]:
        later = Fan(0, self._since.removals[index]).median.tolist() if self.is_carried else []
        return super().past_removals(index) | dict(enumerate(later, self.stock.final_year))

    def falls(self) -> dict[int, float]:
        """By stock, a notable fall of the median since the fit. The source's objective does not ask for it to be made good."""
        histories = map(self.history, range(len(self.stock.stocks)))
        fallen = (1 - each.at(self.season)[0] / each.at(self.stock.final_year)[0] for each in histories)
        return {index: share for index, share in enumerate(fallen) if share > NOTABLE_FALL}

    @cached_property
    def _since(self) -> _Since:
        hunted = self.carried.hunted[self.stock.final_year - self.stock.first_year :]
        ages, abundance, removals = carrying.carry(self.stock, self.posterior, hunted)
        return _Since(ages, list(map(quantiles_of, abundance)), list(map(quantiles_of, removals)))


def _joined(fan: Fan, later: Floats) -> Fan:
    return Fan(fan.first_year, np.hstack([fan.quantiles, later]))
