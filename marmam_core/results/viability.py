"""The request, the result and the warnings of a viability analysis."""

from dataclasses import dataclass, replace

from marmam_core import catalogue, phrases
from marmam_core.messages import Message
from marmam_core.papers.viability import printed_scenarios
from marmam_core.results import request, result
from marmam_core.results.cautions import Caution
from marmam_core.viability.assessment import ViabilityAssessment
from marmam_core.viability.outcome import Outcome
from marmam_core.viability.scenario import Cell, Scenario

FEW_ACCEPTED = 0.5


@dataclass(frozen=True, kw_only=True)
class Request(request.Request):
    """What a viewer can choose about a viability analysis: its scenario."""

    # None is the stock's base case.
    scenario: Scenario | None = None


class Result(result.Result[ViabilityAssessment, Request]):
    """Every figure and warning of a viability analysis."""

    fit: ViabilityAssessment

    @property
    def assessment(self) -> ViabilityAssessment:
        """The fit as it is, since this model has neither a season nor a PBR."""
        return self.fit

    @property
    def outcome(self) -> Outcome:
        """What the scenario leads to, under each reading of the report."""
        return self.fit.outcome(self.request.scenario)

    @property
    def unchanged(self) -> Outcome:
        """The base case, on the same random numbers."""
        tried = self.outcome.scenario
        return self.fit.outcome(replace(self.fit.stock.base, draws=tried.draws, seed=tried.seed, reading=tried.reading))

    @property
    def published_risks(self) -> dict[Cell, float]:
        """The report's chance of extinction in each scenario that it ran."""
        printed = printed_scenarios(catalogue.stock_folder(self.fit.stock.info.id))
        return {cell: row["extinct"] for cell, row in printed.items()}

    @property
    def other_warnings(self) -> list[Caution]:
        """The warnings that some simulations start extinct, and that few life histories were accepted."""
        found, outcome = [], self.outcome
        if already := outcome.chosen.extinct_by_year[0]:
            text = Message(
                "The threshold lies within the range of the abundance: {share} of the simulations count as extinct from the start.",
                share=phrases.share(already),
            )
            found.append(Caution("threshold", text))
        if (accepted := outcome.run.draws.accepted_share) < FEW_ACCEPTED:
            text = Message(
                "Only {share} of the life histories in these ranges give an accepted growth rate. The result rests on those alone: check the range of the growth rate.",
                share=phrases.share(accepted),
            )
            found.append(Caution("screening", text))
        return found


def advise(fit: ViabilityAssessment, request: Request) -> Result:
    """Return the result of a request. Inputs that allow no life history are refused here."""
    fit.outcome(request.scenario)
    return Result(fit, request)
