"""What a board is told first: where a steady catch leads, and what each of the usual objectives allows."""

from dataclasses import dataclass, replace

import numpy as np

from marmam_core.advice.fan import Fan
from marmam_core.advice.objective import DEFAULT_HORIZON, USUAL, Objective
from marmam_core.production.comparison import LongRun
from marmam_core.results.production.ahead import AheadFigures
from marmam_core.results.production.figures import AHEAD, BAD_YEARS, OPTIONS, rounded_down
from marmam_core.results.result import figure


@dataclass(frozen=True, eq=False)
class Prospect:
    """Where a constant landed catch leads the modelled part in `DEFAULT_HORIZON` years, and in the long run."""

    catch: float
    # From the fit's last year on.
    fan: Fan
    # The median change from the season, as a share.
    change: float
    # The chance of being above the precautionary level in every year.
    stays_healthy: float
    collapses: float
    long_run: LongRun


@dataclass(frozen=True, eq=False)
class Allowance:
    """The largest catch that meets an objective. None where not even no hunt does."""

    objective: Objective
    is_adopted: bool
    prospect: Prospect | None
    with_bad_years: float | None


class Prospects(AheadFigures):
    """The figures that a board is told first: where a steady catch leads, and what each objective allows."""

    @figure(*OPTIONS, *AHEAD, "objective", kept=48)
    def prospect(self, catch: float) -> Prospect:
        """Return where a catch leads, whatever the objective."""
        setting = replace(self.setting, years=DEFAULT_HORIZON)
        projection = self.outlook.projector(setting).project(catch)
        ahead = projection.abundance[-DEFAULT_HORIZON - 1 :]
        return Prospect(
            catch,
            projection.fan,
            float(projection.change[2]),
            float(np.mean((ahead > self.levels.precautionary).all(axis=0))),
            projection.probability_of_collapse,
            self.long_runs_at((catch,))[0],
        )

    @property
    def allowances(self) -> list[Allowance]:
        """What each objective allows: the adopted one, if its target year is still ahead, and then the usual ones."""
        found = [self.given(objective=each)._allowance for each in USUAL]
        adopted = self.request.objective if self.request.has_objective else None
        if adopted is None or (adopted.target_year or np.inf) <= self.outlook.season:
            return found
        own = replace(self._allowance, is_adopted=True)
        return [own, *(each for each in found if each.objective != own.objective)]

    @property
    @figure(*OPTIONS, *AHEAD, kept=32)
    def _allowance(self) -> Allowance:
        def largest_in(figures: Prospects) -> float | None:
            projector = figures.outlook.projector(figures.setting)
            return rounded_down(projector.catch_at(self.objective.accepted_risk, self.target))

        catch = largest_in(self)
        with_bad_years = largest_in(self.given(variation=max(BAD_YEARS, self.variation)))
        return Allowance(self.objective, False, None if catch is None else self.prospect(catch), with_bad_years)
