"""All that a viewer can choose about a surplus-production stock."""

from dataclasses import dataclass, replace
from typing import Any, Self, get_args

from marmam_core.advice.objective import Objective
from marmam_core.advice.reference import AdoptedLevels, Framework, Levels
from marmam_core.messages import UNKNOWN_OPTION, Message, require_known
from marmam_core.production.ahead.futures import FUTURES
from marmam_core.production.ahead.rules import AS_BELIEVED, RuleComparison, Stress
from marmam_core.production.comparison import Option
from marmam_core.production.consistency import require_catches
from marmam_core.production.projection import require_struck_and_lost, require_variation
from marmam_core.production.stock import ProductionStock
from marmam_core.records.catches import chosen_sharing, unfitted_years
from marmam_core.records.record import Record
from marmam_core.results.hunted import HuntedRequest
from marmam_core.results.request import number
from marmam_core.stocks.hunted import Tally, tallies

# A catch, and each community's share of it.
Sharing = tuple[int, tuple[tuple[str, float], ...]]


def _describe_losses(rate: float) -> Message:
    return Message("You set the losses at {rate} for every 100 landed.", rate=round(100.0 * rate, 6))


def _describe_variation(share: float) -> Message:
    return Message(
        "You set good and bad years to move the stock by about {percent}% a year.", percent=round(100.0 * share, 6)
    )


@dataclass(frozen=True, kw_only=True)
class Request(HuntedRequest):
    """All that a viewer can choose about a surplus-production stock."""

    # The landed catches that have been entered, as (year, catch). A mapping will do.
    catches: tuple[tuple[int, float], ...] = ()
    # In a mixed hunt, what each hunt landed in those years. {hunt: {year: landed}} will do.
    landed_by_hunt: tuple[Tally, ...] = ()
    # False where a link or command starts later without naming a season: the recent catch is then the assessment's.
    follows_catches: bool = True

    # None where nobody has chosen one. No decline is then shown, as in the papers.
    objective: Objective | None = None
    # Whether that objective is only being tried. No catch is then said to meet it or to miss it.
    is_trial: bool = False
    # False where the largest catch that meets the objective is not shown, so that no warning speaks of it.
    asks_for_largest: bool = True
    levels: Levels = "productivity"
    # From the season on, in place of the fit's own. An option may have losses of its own.
    struck_and_lost: float | None = number(require_struck_and_lost, _describe_losses)
    variation: float | None = number(require_variation, _describe_variation)

    # With none, the recent catch and the TALC.
    options: tuple[Option, ...] = ()
    sharing: Sharing | None = None
    # In a mixed hunt, the plan that is being weighed, as (hunt, landed). A mapping will do. It stands for the options.
    plan: tuple[tuple[str, float], ...] | None = None

    rules: RuleComparison | None = None
    # The rules take seconds to try, so their warnings come only where they are shown.
    asks_for_rules: bool = False
    stress: Stress = AS_BELIEVED
    futures: int = FUTURES
    # A survey in the season that is being weighed, and what it might count.
    survey_cv: float | None = None
    survey_count: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if isinstance(self.objective, str):
            object.__setattr__(self, "objective", Objective.named(self.objective))
        if not isinstance(self.levels, AdoptedLevels):
            require_known(self.levels, get_args(Framework), UNKNOWN_OPTION)
        object.__setattr__(self, "catches", tuple(sorted(require_catches(dict(self.catches)).items())))
        object.__setattr__(self, "options", tuple(self.options))
        object.__setattr__(self, "landed_by_hunt", tallies(self.landed_by_hunt))
        if self.plan is not None:
            object.__setattr__(self, "plan", tuple(dict(self.plan).items()))

    @classmethod
    def of(cls, stock: Any, record: Record) -> Self:
        """Return the request that a record spells, with its catches, objective, options, sharing and rules."""
        by_hunt = record.community_catches(stock) if stock.hunts else {}
        return replace(
            super().of(stock, record),
            catches=tuple(record.catches_of(stock).items()),
            landed_by_hunt=tallies((name, year, each) for year, own in by_hunt.items() for name, each in own.items()),
            objective=record.objective,
            options=tuple(record.options),
            sharing=chosen_sharing(record, stock),
            rules=record.rules,
        )

    @property
    def has_objective(self) -> bool:
        """Whether a board has adopted one, or a command or a program has named one."""
        return self.objective is not None and not self.is_trial

    def unfitted_years(self, fitted: ProductionStock, start: ProductionStock) -> list[int]:
        """Return the years for which the fit used another landed catch than the request now gives."""
        return unfitted_years(fitted, dict(self.catches), start)
