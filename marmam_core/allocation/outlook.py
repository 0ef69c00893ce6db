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
    """A fitted group of shared stocks, carried to a season through the catches since the fit.

    Its limits, status and histories are those of the season. In the last fitted year they are the assessment's.
    """

    season: int
    # The fitted stock, extended to the season with the entered catches.
    carried: AllocationStock

    @classmethod
    def of(cls, fitted: AllocationAssessment, season: int | None = None, entered: HuntCatches | None = None) -> Self:
        """Return the outlook of a fit for a season.

        Args:
            fitted: The assessment to carry forward.
            season: The year to carry it to. None is the last fitted year.
            entered: Landed animals, by hunt and then year. Those of the fitted years need a refit, and are not used.
        """
        group, first = fitted.stock, fitted.stock.final_year
        season = require_season(season, first)
        later = {hunt: {y: n for y, n in landed.items() if y >= first} for hunt, landed in (entered or {}).items()}
        return cls(group, fitted.posterior, fitted.origin, season, group.with_catches(later, season))

    @property
    def year(self) -> int:
        """The season."""
        return self.season

    @property
    def carried_by(self) -> dict[str, Any]:
        """The season and the entered catches, as the choices of a request."""
        return {"season": self.season, "catches": self.carried.entered}

    @property
    def hunting(self) -> AllocationStock:
        """The stocks with the hunts' catches up to the season."""
        return self.carried

    def abundance(self, index: int) -> Floats:
        """Return a stock's abundance at the start of the season, without calves, as [draw]."""
        return np.asarray(total(self.ages(index))) if self.is_carried else super().abundance(index)

    def ages(self, index: int) -> Ages:
        """Return a stock's animals of each age at the start of the season, each as [draw]."""
        return self._since.ages[index] if self.is_carried else super().ages(index)

    def history(self, index: int) -> Fan:
        """Return the quantiles of a stock's abundance, through the fitted years and on to the season."""
        fitted = super().history(index)
        return _joined(fitted, self._since.abundance[index]) if self.is_carried else fitted

    def removal_history(self, index: int) -> Fan:
        """Return the quantiles of a stock's removals, through the fitted years and those since."""
        fitted = super().removal_history(index)
        return _joined(fitted, self._since.removals[index]) if self.is_carried else fitted

    def past_removals(self, index: int) -> dict[int, float]:
        """Return a stock's median removals by year, through the fitted years and those since."""
        later = Fan(0, self._since.removals[index]).median.tolist() if self.is_carried else []
        return super().past_removals(index) | dict(enumerate(later, self.stock.final_year))

    def falls(self) -> dict[int, float]:
        """Return the share by which the median abundance has fallen since the fit, by the stock's index.

        Only notable falls are listed. The source's objective does not ask for one to be made good.
        """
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
