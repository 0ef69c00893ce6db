"""The one answer for a surplus-production stock: its figures, with the warnings that go wherever they do."""

from dataclasses import replace

from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.planning import HuntPlan
from marmam_core.results.cautions import Caution
from marmam_core.results.production import warnings
from marmam_core.results.production.prospects import Prospects
from marmam_core.results.production.request import Request


class Result(Prospects):
    """Every figure and warning for a surplus-production stock.

    The figures are defined in `HarvestFigures`, `AheadFigures` and `Prospects`.
    """

    @property
    def leading_warnings(self) -> list[Caution]:
        """The warnings of a catch that cannot be right, and of a stock that is already below a level."""
        return warnings.of_state(self)

    @property
    def other_warnings(self) -> list[Caution]:
        """The warnings on the catches, rules or survey that the request asks about, and then those on the limit."""
        request = self.request
        return [
            *(warnings.of_catches(self) if request.asks_for_catch else ()),
            *(warnings.of_largest(self) if request.asks_for_catch and request.asks_for_largest else ()),
            *(warnings.of_rules(self) if request.asks_for_rules else ()),
            *(warnings.already_below(self) if request.asks_for_catch or request.asks_for_rules else ()),
            *(warnings.of_survey(self) if request.survey_cv is not None else ()),
            *warnings.of_limit(self),
        ]


def advise(fit: ProductionAssessment, request: Request) -> Result:
    """Return the result of a request. A season, a baseline, a target year or a plan that cannot be used is refused here."""
    # Options that all have the same losses set those of the solved catch too, so that the two can be compared.
    losses = {each.struck_and_lost for each in request.options}
    if request.struck_and_lost is None and len(losses) == 1:
        request = replace(request, struck_and_lost=losses.pop())
    result = Result(fit, request)
    if request.plan is not None:
        HuntPlan.of(result.outlook, dict(request.plan))
    if request.asks_for_catch or request.asks_for_rules:
        result.outlook.abundance_in(result.objective.baseline_year or 0)
    return result
