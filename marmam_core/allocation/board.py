"""What a set of quotas would do to each stock. Nothing here needs a refit."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal, Self, get_args

import numpy as np

from marmam_core.advice.fair_quotas import require_quota
from marmam_core.advice.pbr import RECOVERY_FACTOR_RANGE
from marmam_core.advice.quantiles import each_reached_with, reached_with
from marmam_core.allocation.assessment import AllocationAssessment, Weighting
from marmam_core.allocation.goals import PAPER, Aim, Goal, resolve
from marmam_core.allocation.parts import CatchOption, SummerStock
from marmam_core.allocation.stock import AllocationStock, require_z
from marmam_core.arrays import Floats
from marmam_core.messages import (
    UNKNOWN_OPTION,
    InputError,
    Message,
    require_between,
    require_known,
    require_probability,
)

# What a quota counts when it is shown or rounded. The engine itself always holds removals.
Count = Literal["removals", "landed"]
# "depends": on a recovery factor that nobody has chosen yet.
Standing = Literal["meets", "depends", "short"]

DEFAULT_PROBABILITY = 0.7
RECENT_ID = "recent"
RECENT = Message("Recent catches, with those entered")


def starting_options(assessment: AllocationAssessment) -> tuple[CatchOption, ...]:
    """Return the published sets of quotas. Once catches have been entered, the hunts' recent means come first."""
    hunting = assessment.hunting
    recent = CatchOption(id=RECENT_ID, name=RECENT.template, removals=hunting.recent_removals.round().tolist())
    return (recent, *hunting.options) if hunting.entered else hunting.options


@dataclass(frozen=True)
class Plan:
    """A board's choices: each hunt's quota, and how the stocks are judged."""

    removals: tuple[float, ...]  # [hunt], a year, losses included
    probability: float = DEFAULT_PROBABILITY
    count: Count = "removals"
    weighting: Weighting = "survey"
    z: float | None = None
    # The stocks whose limit is a PBR from their latest survey, in place of the model's.
    pbr_stocks: tuple[str, ...] = ()
    recovery_factor: float | None = None
    # Countries and stocks with another objective than the source's, or another chance than `probability`.
    goals: tuple[Goal, ...] = ()
    # [hunt]: the removals against which a search measures fairness and its bounds, where they are not `removals`.
    # Found quotas keep theirs, so a second search changes nothing; entered catches never set it, so they earn nothing.
    basis: tuple[float, ...] = ()
    # A what-if: a stock's id, and its mean yearly deaths outside the hunt. They use up that much of its limit.
    die_off: tuple[str, float] | None = None

    def __post_init__(self) -> None:
        require_probability(self.probability)
        require_known(self.count, get_args(Count), UNKNOWN_OPTION)
        require_known(self.weighting, get_args(Weighting), UNKNOWN_OPTION)
        require_z(self.z)
        if self.recovery_factor is not None:
            require_between(self.recovery_factor, *RECOVERY_FACTOR_RANGE, Message("The recovery factor"))

    @classmethod
    def of(cls, group: AllocationStock, removals: Mapping[str, float] | None = None, option: str | None = None) -> Self:
        """Return the plan of a published option (by default the first), with the removals of some hunts replaced."""
        quotas = list(group.option(option).removals)
        for hunt_id, quota in (removals or {}).items():
            quotas[group.hunt_index(hunt_id)] = require_quota(hunt_id, quota)
        return cls(tuple(quotas), z=group.z)

    @classmethod
    def starting(
        cls, assessment: AllocationAssessment, option: str | None = None, removals: Mapping[str, float] | None = None
    ) -> Self:
        """Return the plan of one of `starting_options` (by default the first), with some hunts' removals replaced."""
        group, options = assessment.stock, {each.id: each for each in starting_options(assessment)}
        option = option or next(iter(options))
        require_known(option, options, UNKNOWN_OPTION)
        published = cls.of(group, removals, None if option == RECENT_ID else option)
        if option != RECENT_ID:
            return published
        recent = dict(zip((hunt.id for hunt in group.hunts), options[option].removals, strict=True))
        return replace(cls.of(group, recent | dict(removals or {})), basis=published.removals)

    @classmethod
    def usual(cls, assessment: AllocationAssessment, goals: tuple[Goal, ...] = ()) -> Self:
        """Return the plan from which advice starts: the recent catches, and each stock's usual kind of limit."""
        return replace(cls.starting(assessment), pbr_stocks=assessment.stock.pbr_stocks or (), goals=goals)

    def aims(self, group: AllocationStock) -> list[Aim]:
        """Return each stock's objective, in the order of `group.stocks`."""
        return [aim for aim, _chance in resolve(group.stocks, self.goals, self.probability)]

    def chances(self, group: AllocationStock) -> Floats:
        """Return the chance with which each stock must meet its objective, as [stock]."""
        return np.array([chance for _aim, chance in resolve(group.stocks, self.goals, self.probability)])

    def assumed_factor(self, group: AllocationStock) -> float | None:
        """Return the recovery factor if it sets a limit and is ours rather than the user's, and otherwise None."""
        is_chosen = self.recovery_factor or group.advice.is_factor_chosen
        return group.advice.recovery_factor if self.pbr_stocks and not is_chosen else None

    def with_removals(self, removals: Floats) -> Self:
        """Return the plan with other quotas, given as yearly removals [hunt]."""
        return replace(self, removals=tuple(removals.tolist()))

    def removals_per_count(self, group: AllocationStock) -> Floats:
        """Return the removals behind each animal that a quota counts, as [hunt]."""
        return group.loss_factors if self.count == "landed" else np.ones(len(group.hunts))


@dataclass(frozen=True)
class StockOutcome:
    """What a plan does to one summer stock. Removals and limits are animals a year, struck and lost included."""

    stock: SummerStock
    # The mean over draws, so that the stocks' removals add up to the hunts'.
    removals: float
    # The 5th, 50th and 95th percentiles.
    removals_range: tuple[float, float, float]
    # The chance of meeting the objective (or of staying within the PBR), over all the uncertainty at once.
    probability: float
    # The source's way: the chance at the 95th, 50th and 5th percentile of removals.
    probability_range: tuple[float, float, float]
    # The PBR, or the exactly known removal that has the chosen chance. None if not even zero has.
    limit: float | None
    uses_pbr: bool
    # Both limits, whichever is in use.
    model_limit: float | None
    pbr: float
    meets: bool
    aim: Aim = PAPER
    required: float = DEFAULT_PROBABILITY
    # Only for a stock that misses a PBR by our assumed recovery factor alone: the least with which it would meet it.
    needed_factor: float | None = None

    @property
    def standing(self) -> Standing:
        """Whether the stock "meets" its objective, falls "short", or "depends" on a recovery factor not yet chosen."""
        if self.meets:
            return "meets"
        return "short" if self.needed_factor is None else "depends"


@dataclass(frozen=True, eq=False)
class Outcome:
    """What a plan's quotas do to every stock.

    Attributes:
        group: The stocks and their hunts.
        plan: The quotas, and how they were judged.
        stocks: The result for each summer stock.
        flows: The mean yearly removals that each hunt takes from each stock, as [hunt, stock].
        probability_of_all: The chance that every stock meets its objective at once.
        year: The year from which the objective is judged.
    """

    group: AllocationStock
    plan: Plan
    stocks: tuple[StockOutcome, ...]
    flows: Floats  # [hunt, stock], mean removals
    # The chance that every stock meets its objective at once.
    probability_of_all: float
    # From which the objective is judged.
    year: int

    @property
    def short(self) -> list[StockOutcome]:
        """The stocks that miss the chosen chance, the worst first."""
        return sorted((each for each in self.stocks if not each.meets), key=lambda each: each.probability)

    def standing(self, standing: Standing) -> list[StockOutcome]:
        """Return the stocks that have this standing, the worst first.

        Args:
            standing: "meets", "short", or "depends" on a recovery factor that nobody has chosen yet.
        """
        return sorted((each for each in self.stocks if each.standing == standing), key=lambda each: each.probability)

    @property
    def common_chance(self) -> float | None:
        """The chance that every stock must have; None where they differ."""
        required = {each.required for each in self.stocks}
        return required.pop() if len(required) == 1 else None

    @property
    def landed(self) -> Floats:
        """The quotas as animals landed a year, [hunt]."""
        return np.array(self.plan.removals) / self.group.loss_factors

    @property
    def landed_by_community(self) -> dict[str, float]:
        """The animals landed a year over all of a community's seasons, by the community's id."""
        found = dict.fromkeys((place.id for place in self.group.communities), 0.0)
        for hunt, landed in zip(self.group.hunts, self.landed.tolist(), strict=True):
            found[hunt.community.id] += landed
        return found

    @property
    def counted(self) -> Floats:
        """The quotas in what the plan counts, removals or landed animals, as [hunt]."""
        return np.array(self.plan.removals) / self.plan.removals_per_count(self.group)

    def heaviest_hunts(self, stock_id: str, share: float = 0.9, most: int = 3) -> list[tuple[int, float]]:
        """Return the fewest hunts that make up most of a stock's removals, the heaviest first.

        Args:
            stock_id: The summer stock.
            share: The part of its removals that the hunts must make up.
            most: The most hunts to return, even if they make up less.

        Returns:
            Each hunt's index, and its mean yearly removals from the stock.
        """
        borne = self.flows[:, self.group.stock_index(stock_id)]
        order = np.argsort(-borne, kind="stable")
        needed = 1 + int(np.searchsorted(np.cumsum(borne[order]), share * borne.sum()))
        return [(int(hunt), float(borne[hunt])) for hunt in order[: min(needed, most)] if borne[hunt] > 0]


def model_limits(assessment: AllocationAssessment, plan: Plan) -> Floats:
    """Return the largest yearly removal that meets each stock's own objective, as [stock, draw]."""
    return np.array([assessment.limits_for(index, aim) for index, aim in enumerate(plan.aims(assessment.stock))])


def stock_limits(assessment: AllocationAssessment, plan: Plan) -> Floats:
    """Return the limits on yearly removals by which a plan judges the stocks, as [stock, draw].

    Each is the model's limit, or the PBR where the plan chooses it, less the deaths of any die-off.
    """
    limits = model_limits(assessment, plan)
    for index in map(assessment.stock.stock_index, plan.pbr_stocks):
        limits[index] = assessment.advice()[index].limit.with_recovery_factor(plan.recovery_factor).pbr
    if plan.die_off:
        limits[assessment.stock.stock_index(plan.die_off[0])] -= plan.die_off[1]
    return limits


def evaluate(assessment: AllocationAssessment, plan: Plan) -> Outcome:
    """Work out each stock's removals under a plan, and its chance of meeting its objective."""
    group = assessment.stock
    if len(plan.removals) != len(group.hunts):
        raise InputError("Give one quota for each of the {count} hunts.", count=len(group.hunts))
    quotas = np.array([require_quota(hunt.id, quota) for hunt, quota in zip(group.hunts, plan.removals, strict=True)])
    shares, limits = assessment.shares(plan.weighting, plan.z), stock_limits(assessment, plan)
    removals, flows = shares.removals(quotas), quotas[:, None] * shares.mean
    within, aims, required = removals <= limits, plan.aims(group), plan.chances(group)
    ranges, allowed = np.quantile(removals, [0.05, 0.5, 0.95], axis=1).T, each_reached_with(limits, required)
    stocks, modelled = [], each_reached_with(model_limits(assessment, plan), required)
    for index, stock in enumerate(group.stocks):
        low, median, high = ranges[index].tolist()
        worst, middle, best = (float(np.mean(limits[index] >= removal)) for removal in (high, median, low))
        probability, by_survey = float(within[index].mean()), assessment.advice()[index].limit
        meets, largest_pbr = bool(probability >= required[index]), by_survey.with_recovery_factor(1.0).pbr
        is_open = not meets and stock.id in plan.pbr_stocks and plan.assumed_factor(group) is not None
        needed = removals[index] + (plan.die_off[1] if plan.die_off and plan.die_off[0] == stock.id else 0)
        stocks.append(
            StockOutcome(
                stock=stock,
                removals=float(flows[:, index].sum()),
                removals_range=(low, median, high),
                probability=probability,
                probability_range=(worst, middle, best),
                limit=float(allowed[index]) if allowed[index] >= 0 else None,
                uses_pbr=stock.id in plan.pbr_stocks,
                model_limit=float(modelled[index]) if modelled[index] >= 0 else None,
                pbr=by_survey.with_recovery_factor(plan.recovery_factor).pbr,
                meets=meets,
                aim=aims[index],
                required=float(required[index]),
                needed_factor=_needed_factor(needed, required[index], largest_pbr) if is_open else None,
            )
        )
    return Outcome(group, plan, tuple(stocks), flows, float(within.all(axis=0).mean()), assessment.year)


def _needed_factor(removals: Floats, chance: float, largest_pbr: float) -> float | None:
    """Return the least recovery factor whose PBR covers the removals with this chance, rounded up to hundredths.

    The result is None if even a factor of 1 is too small.
    """
    factor = math.ceil(-100 * float(reached_with(-removals, chance)) / largest_pbr) / 100
    return factor if factor <= RECOVERY_FACTOR_RANGE[1] else None
