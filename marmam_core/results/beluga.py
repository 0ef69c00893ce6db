"""The request, the result and the warnings of the beluga."""

from dataclasses import dataclass, field, replace
from typing import get_args

import numpy as np

from marmam_core import catalogue, phrases
from marmam_core.beluga import published
from marmam_core.beluga.assessment import BelugaAssessment
from marmam_core.beluga.goal import RecoveryGoal, SolvedCut, solve
from marmam_core.beluga.projection import Comparison, Projection, compare, paper_scenarios, project
from marmam_core.beluga.scenario import Regime, Scenario
from marmam_core.messages import Message
from marmam_core.results import cautions, request, result
from marmam_core.results.cautions import Caution
from marmam_core.results.result import figure


@dataclass(frozen=True, kw_only=True)
class Request(request.Request):
    """All that a viewer can choose about the beluga: a scenario, and perhaps a goal for its recovery."""

    scenario: Scenario = field(default_factory=Scenario)
    # With a goal, the answer is the smallest cut in a hazard that reaches it.
    goal: RecoveryGoal | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.goal:
            self.goal.require_open(self.scenario)


class Result(result.Result[BelugaAssessment, Request]):
    """Every figure and warning for the beluga.

    The projections are of the fit itself, since the terms of a PBR do not move them.
    """

    fit: BelugaAssessment

    @property
    @figure("scenario", "goal", kept=4)
    def assessment(self) -> BelugaAssessment:
        """The fit, with the chosen recovery factor and Rmax in its PBR."""
        chosen: BelugaAssessment = self.fit.with_choices(self.request.recovery_factor, self.request.rmax)
        return chosen

    @property
    @figure("recovery_factor", "rmax")
    def solution(self) -> SolvedCut | None:
        """The smallest cut in a hazard that reaches the request's goal. None if it has no goal."""
        return solve(self.fit, self.request.scenario, self.request.goal) if self.request.goal else None

    @property
    def scenario(self) -> Scenario:
        """The chosen scenario, with the goal's cut in it."""
        return self.solution.projection.scenario if self.solution else self.request.scenario

    @property
    def comparison(self) -> Comparison:
        """The scenario against no change."""
        return compare(self.fit, self.scenario)

    @property
    def regimes(self) -> list[Projection]:
        """The scenario under each past that the future may resemble."""
        return [project(self.fit, replace(self.scenario, regime=each)) for each in get_args(Regime)]

    @property
    def paper_scenarios(self) -> list[Comparison]:
        """The paper's seven scenarios as we compute them, in the chosen regime, each against no change."""
        return paper_scenarios(self.fit, self.scenario)

    @property
    def published_scenarios(self) -> tuple[published.PublishedScenario, ...]:
        """The paper's own figures for its scenarios."""
        return published.scenarios(catalogue.stock_folder(self.fit.stock.info.id))

    @property
    def other_warnings(self) -> list[Caution]:
        """The warnings on a capped chance, on a scenario or a capacity beyond the paper's, and on an old survey."""
        return [*self._ceiling(), *self._extrapolation(), *self._capacity(), *cautions.old_survey(self.fit)]

    def _ceiling(self) -> list[Caution]:
        if self.request.goal is None or self.request.goal.aim != "always-limit":
            return []
        text = Message(
            "The population may already be below the critical level: the chance that it was above it in {year} is {chance}. No measure can raise the chance for every year beyond that.",
            year=self.fit.stock.final_year,
            chance=phrases.chance(self.fit.status.above_limit),
        )
        return [Caution("already-below", text)]

    def _extrapolation(self) -> list[Caution]:
        warming, *factors = self.scenario.changes
        if 0 <= warming <= 1 and all(0.75 <= factor <= 1.25 for factor in factors):
            return []
        text = Message(
            "This goes beyond what the paper tried (up to 1 °C of warming, and mortality changed by up to 25%), so read it as a rough guide."
        )
        return [Caution("extrapolation", text)]

    def _capacity(self) -> list[Caution]:
        capacity = float(np.median(self.fit.posterior["carrying_capacity"]))
        _estimate, low, high = self.fit.stock.published.capacity
        if low <= capacity <= high:
            return []
        text = Message(
            "This fit's carrying capacity ({capacity}) is outside the paper's interval ({span}). The levels and the outlook rest on it.",
            capacity=phrases.abundance(capacity),
            span=phrases.span(float(round(low)), float(round(high))),
        )
        return [Caution("capacity", text)]


def advise(fit: BelugaAssessment, request: Request) -> Result:
    """Return the result of a request."""
    return Result(fit, request)
