"""Plans for a mixed hunt: what each hunt lands, what that takes from this stock, and the largest plan within a limit."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from marmam_core.advice.fair_quotas import SLACK, Search, Shares, Start, Stop, fair_quotas, require_quota
from marmam_core.advice.risk import require_catch
from marmam_core.advice.tags import whole
from marmam_core.arrays import Floats
from marmam_core.inference.posterior import summarise
from marmam_core.messages import InputError, Message, require_between
from marmam_core.production.comparison import Option
from marmam_core.production.hunts import Hunt, counted, in_order
from marmam_core.production.outlook import Outlook


@dataclass(frozen=True, eq=False)
class HuntPlan:
    """What each hunt lands in a year, from all stocks together."""

    outlook: Outlook
    landed: Mapping[str, float]

    @classmethod
    def of(cls, outlook: Outlook, landed: Mapping[str, float] | None = None) -> "HuntPlan":
        """Return the plan with these landings. A hunt that is not named lands its mean of the last five years."""
        stock = outlook.stock
        if not stock.hunts:
            raise InputError(
                "{stock} has no hunts with shares, so there is nothing to plan.", stock=Message(stock.info.name)
            )
        for name, catch in (landed or {}).items():
            stock.hunt_index(name)
            require_quota(name, catch)
        recent = {
            name: float(whole(each)) for name, each in zip(stock.shares, stock.mix_before(outlook.season), strict=True)
        }
        return cls(outlook, recent | {name: float(catch) for name, catch in (landed or {}).items()})

    @property
    def hunts(self) -> tuple[Hunt, ...]:
        """The stock's hunts, in the order of every [hunt] axis."""
        return self.outlook.stock.hunts

    @property
    def in_all(self) -> float:
        """The animals that all the hunts land in a year, from all stocks together."""
        return sum(self.landed.values())

    @property
    def counted(self) -> float:
        """The animals from this stock, at each hunt's mean share. This is what a limit is held against."""
        return counted(self.hunts, self.landed)

    @cached_property
    def shares(self) -> Floats:
        """The share of each hunt's catch that comes from this stock, as [hunt, draw]."""
        posterior = self.outlook.posterior
        drawn = {hunt.name: posterior[name] for name, hunt in self.outlook.stock.uncertain_hunts.items()}
        return np.array([drawn.get(hunt.name, np.full(posterior.size, hunt.share)) for hunt in self.hunts], float)

    @cached_property
    def from_stock(self) -> Floats:
        """The landed animals that really come from this stock in a year, as [draw]."""
        return np.asarray(np.array(in_order(self.hunts, self.landed)) @ self.shares)

    @property
    def span(self) -> tuple[float, float]:
        """The 95% interval of `from_stock`."""
        found = summarise(self.from_stock)
        return found["q2.5"], found["q97.5"]

    def is_within(self, limit: float) -> bool:
        """Return whether the animals that are `counted` as from this stock are within a limit on landings."""
        return self.counted <= limit + SLACK

    def chance_above(self, limit: float) -> float:
        """Return the chance that more than `limit` really come from this stock."""
        return float(np.mean(self.from_stock > limit + SLACK))

    @property
    def option(self) -> Option:
        """The plan as an unnamed harvest option, to project or to compare with others."""
        return Option("", (self.counted,), plan=tuple(self.landed.items()))

    def moved(self, source: str, target: str) -> "HuntPlan":
        """Return the plan with all of one hunt's animals landed in another."""
        emptied = {**self.landed, source: 0.0}
        return HuntPlan.of(self.outlook, emptied | {target: emptied[target] + self.landed[source]})

    def worth_in(self, source: str, target: str) -> float | None:
        """Return how many could be landed in `target` at the cost of all in `source`. None if they would cost nothing."""
        shares = self.outlook.stock.shares
        return (
            float(np.floor(self.landed[source] * shares[source] / shares[target] + SLACK)) if shares[target] else None
        )


@dataclass(frozen=True, eq=False)
class FoundPlan:
    """The plan that a search found, and why each hunt lands no more.

    If no plan is `feasible`, `plan` is the smallest that the locks and bounds allow.
    """

    plan: HuntPlan
    feasible: bool
    stops: tuple[Stop, ...]  # [hunt]


def largest_plan(
    start: HuntPlan, limit: float, search: Search, chance: float | None = None, basis: Mapping[str, float] | None = None
) -> FoundPlan:
    """Return the largest fair plan whose count from this stock is within a limit.

    Args:
        start: The plan whose locked hunts are kept.
        limit: The most animals a year from this stock.
        search: How far each hunt may move.
        chance: If given, the true number must be within the limit too, with at least this chance.
        basis: What each hunt's change is measured against. By default the starting plan.
    """
    require_catch(limit)
    if chance is not None:
        require_between(chance, 0.01, 0.99, Message("The chance of staying within the limit"))
    stock, current = start.outlook.stock, np.array(in_order(start.hunts, start.landed))
    means = np.array(list(stock.shares.values()))[:, None]
    # The search takes the count, and the true number, for two stocks that must each stay within the limit.
    draws, required = means[:, :, None], [1.0]
    if chance is not None:
        draws, required = np.stack([np.broadcast_to(means, start.shares.shape), start.shares], axis=1), [1.0, chance]
    base = np.array(in_order(start.hunts, basis)) if basis else current
    found = fair_quotas(
        stock,
        Shares(draws, draws.mean(axis=2)),
        np.full(draws.shape[1:], limit + SLACK),
        np.array(required),
        Start(base, current, np.ones(len(base))),
        search,
    )
    plan = HuntPlan.of(start.outlook, dict(zip(stock.shares, found.quotas.tolist(), strict=True)))
    is_likely = chance is None or 1 - plan.chance_above(limit) >= chance - 1e-9
    return FoundPlan(plan, plan.is_within(limit) and is_likely, found.stops)
