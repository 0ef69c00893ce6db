"""The largest fair quotas with which every stock has the chosen chance.

    maximise sum_j base[j] ln(quota[j] / base[j]),   with each stock's chance at least its own P

The logarithm makes it proportionally fair: a deep cut to one hunt costs more than shallow cuts to several.
That alone would cut one hunt to let another take more, so it is solved twice. First no hunt may rise, which finds the
cuts that the stocks need. Then no hunt may fall, and all may rise but those that take 5% or more of the removals of a
stock for which a hunt was cut.
A larger hunt never raises a stock's chance, so quotas exist exactly when the lowest allowed ones suffice.
Both Baffin Bay's shared quotas and a mixed hunt's plan are found here. The rule is marmam's, and not a paper's.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from marmam_core.advice.quantiles import each_reached_with
from marmam_core.arrays import Floats
from marmam_core.messages import InputError, Message, require_between

MAX_QUOTA = 1e6
ROUNDS = 6
BISECTIONS = 20
STRIDE_GROWTH = 1.2
MAX_FACTOR = 10.0
# Absorbs the rounding error of converting between landed animals and removals.
SLACK = 1e-6
NOTABLE_SHARE = 0.05

# Why a hunt's quota is no larger.
Stop = Literal["locked", "closed", "highest", "fair", "stock"]


def require_quota(hunt_id: str, quota: float) -> float:
    """Return a hunt's quota as a float, or refuse one that is negative or above `MAX_QUOTA`."""
    if quota < 0:
        raise InputError("The quota of {hunt} cannot be negative: {value}.", hunt=hunt_id, value=float(quota))
    return float(require_between(quota, 0, MAX_QUOTA, Message("The quota of {hunt}", hunt=hunt_id)))


@dataclass(frozen=True, eq=False)
class Shares:
    """The share of each hunt that each stock bears."""

    draws: Floats  # [hunt, stock, draw]
    mean: Floats  # [hunt, stock]

    def removals(self, quotas: Floats) -> Floats:
        """Return what each stock bears, as [stock, draw], from the removals of each hunt."""
        return np.tensordot(quotas, self.draws, axes=1)


class Hunts(Protocol):
    """A stock, or a group of stocks, with several hunts."""

    @property
    def part_names(self) -> Mapping[str, Message]:
        """What each hunt is called, by its id."""

    def hunt_index(self, hunt_id: str, /) -> int:
        """Return the place of the hunt with this id."""

    def hunts_named(self, name: str, /) -> Sequence[int]:
        """Return the place of the hunt with this id, or those of all the hunts of a community."""


@dataclass(frozen=True)
class Bound:
    """The least and the most that one hunt may remove. None leaves that side to the general rule."""

    hunt_id: str
    lowest: float | None = None
    highest: float | None = None


@dataclass(frozen=True)
class Search:
    """How far quotas may move. The general rule is in multiples of each hunt's base."""

    lowest: float = 0.1
    highest: float = 2.0
    # Hunts, or whole communities.
    locked: tuple[str, ...] = ()
    bounds: tuple[Bound, ...] = ()

    def __post_init__(self) -> None:
        require_between(self.lowest, 0, 1, Message("The lowest multiple of a quota"))
        require_between(self.highest, 1, MAX_FACTOR, Message("The highest multiple of a quota"))

    def ranges(self, group: Hunts, base: Floats, current: Floats) -> tuple[Floats, Floats]:
        """Return the least and the most removals of each hunt. A lock holds its `current` quota, and outranks a bound."""
        low, high = self.lowest * base, np.minimum(self.highest * base, MAX_QUOTA)
        for bound in self.bounds:
            index = group.hunt_index(bound.hunt_id)
            if bound.highest is not None:
                high[index] = require_quota(bound.hunt_id, bound.highest)
                low[index] = min(low[index], high[index])
            if bound.lowest is not None:
                low[index] = require_quota(bound.hunt_id, bound.lowest)
                if bound.highest is not None and bound.lowest > bound.highest:
                    raise InputError(
                        "The lowest quota of {hunt} is above its highest.", hunt=group.part_names[bound.hunt_id]
                    )
        # A closed hunt has no weight in the objective, so it gets only what a bound demands.
        high = np.where(base > 0, np.maximum(low, high), low)
        for index in self.locked_hunts(group):
            low[index] = high[index] = current[index]
        return low, high

    def locked_hunts(self, group: Hunts) -> set[int]:
        """Return the indices of the locked hunts. A locked community stands for all of its hunts."""
        return {index for name in self.locked for index in group.hunts_named(name)}


@dataclass(frozen=True, eq=False)
class Problem:
    """The search for quotas, in arrays.

    A stock meets its objective in a draw if the removals that it bears are within that draw's limit.
    """

    shares: Shares
    limits: Floats  # [stock, draw]
    required: Floats  # [stock]
    base: Floats  # [hunt], like the rest, in removals
    low: Floats
    high: Floats
    step: Floats

    def short(self, quotas: Floats) -> NDArray[np.intp]:
        """Return the indices of the stocks that miss their required chance under these quotas."""
        chances = np.mean(self.shares.removals(quotas) <= self.limits, axis=1)
        return np.flatnonzero(chances < self.required)

    def rounded_down(self, quotas: Floats) -> Floats:
        """Return the quotas rounded down to whole animals, and then held within their bounds."""
        return np.clip(np.floor(quotas / self.step + SLACK) * self.step, self.low, self.high)

    def solve(self) -> Floats:
        """Cap each stock's mean removals, solve, and move the caps by the margin that the draws then leave."""
        from scipy.optimize import minimize

        free = self.high > self.low
        quotas, base = self.low.copy(), self.base[free]
        if not free.any():
            return quotas
        weights, loads = base / base.sum(), (base[:, None] * self.shares.mean[free]).T
        fixed, least = self.low[~free] @ self.shares.mean[~free], self.low @ self.shares.mean
        bounds = np.column_stack([np.maximum(self.low[free], 1e-6 * self.high[free]), self.high[free]]) / base[:, None]
        caps, factors = each_reached_with(self.limits, self.required), bounds[:, 0]
        for _ in range(ROUNDS):
            room = np.maximum(caps, least) - fixed + SLACK
            scale = np.maximum(room, 1)
            # In logarithms the objective is linear, and every hunt is on the same scale.
            found = minimize(
                lambda logs: (-weights @ logs, -weights),
                np.log(factors),
                jac=True,
                method="SLSQP",
                bounds=np.log(bounds),
                constraints={
                    "type": "ineq",
                    "fun": lambda logs, room, scale: (room - loads @ np.exp(logs)) / scale,
                    "jac": lambda logs, room, scale: -loads * np.exp(logs) / scale[:, None],
                    "args": (room, scale),
                },
                options={"ftol": 1e-10, "maxiter": 200},
            )
            factors = np.clip(np.exp(found.x), *bounds.T)
            quotas[free] = base * factors
            margins = each_reached_with(self.limits - self.shares.removals(quotas), self.required)
            caps = quotas @ self.shares.mean + margins
        return quotas

    def made_safe(self, quotas: Floats) -> Floats:
        """Return whole quotas that pass on the draws themselves, drawn back towards the lowest if need be."""
        if not self.short(self.rounded_down(quotas)).size:
            return self.rounded_down(quotas)
        safe, unsafe = self.low, quotas
        for _ in range(BISECTIONS):
            middle = (safe + unsafe) / 2
            if self.short(self.rounded_down(middle)).size:
                unsafe = middle
            else:
                safe = middle
        return self.rounded_down(safe)

    def raised(self, quotas: Floats, hunt: int, animals: float = 1) -> Floats:
        """Return the quotas with so many more whole animals for one hunt, as far as its bound allows."""
        raised = quotas.copy()
        raised[hunt] += int(animals) * self.step[hunt]
        return self.rounded_down(raised)

    def topped_up(self, quotas: Floats) -> Floats:
        """Hand out what rounding left over, an animal at a time, first to the hunt that has fared worst."""
        waiting, strides = set(np.flatnonzero(quotas < self.high).tolist()), np.ones(len(quotas))
        while waiting:
            hunt = min(waiting, key=lambda index: (quotas[index] + self.step[index] / 2) / self.base[index])
            raised = self.raised(quotas, hunt, strides[hunt])
            if quotas[hunt] < self.high[hunt] and not self.short(raised).size:
                # A hunt that barely touches any full stock may have hundreds left over.
                quotas, strides[hunt] = raised, strides[hunt] * STRIDE_GROWTH
            elif strides[hunt] >= 2:
                strides[hunt] = 1
            else:
                waiting.remove(hunt)
        return quotas

    def blocking(self, quotas: Floats, hunt: int) -> list[int]:
        """Return the stocks that one more animal in a hunt would leave short. A hunt at its highest has none."""
        return self.short(self.raised(quotas, hunt)).tolist() if quotas[hunt] < self.high[hunt] else []

    def largest(self) -> Floats:
        """Return the largest whole quotas within the bounds: solved for, made safe, and topped up."""
        return self.topped_up(self.made_safe(self.solve()))

    def solved_fairly(self) -> tuple[Floats, dict[int, list[int]], dict[int, list[int]]]:
        """Return the quotas; the hunts that are cut, with the stocks that need it; and likewise those held for fairness."""
        start = self.rounded_down(self.base)
        after_cuts = replace(self, high=start).largest()
        cut = {hunt: self.blocking(after_cuts, hunt) for hunt in np.flatnonzero(after_cuts < start).tolist()}
        cut_for = sorted({stock for stocks in cut.values() for stock in stocks})
        held = self.notable_hunts(after_cuts, cut_for)
        while True:  # a hunt can become notable by rising
            is_held = np.isin(np.arange(len(start)), list(held))
            quotas = replace(self, low=after_cuts, high=np.where(is_held, after_cuts, self.high)).largest()
            notable = self.notable_hunts(quotas, cut_for)
            if notable.keys() <= held.keys():
                return quotas, cut, held
            held = notable | held

    def notable_hunts(self, quotas: Floats, stocks: list[int]) -> dict[int, list[int]]:
        """Return the hunts that take a notable share of the removals of any of these stocks, each with those stocks."""
        flows = quotas[:, None] * self.shares.mean
        is_notable = (flows > 0) & (flows >= NOTABLE_SHARE * flows.sum(axis=0))
        found = {hunt: [stock for stock in stocks if is_notable[hunt, stock]] for hunt in range(len(quotas))}
        return {hunt: own for hunt, own in found.items() if own}


class Start(NamedTuple):
    """The quotas that a search starts from. Each field is [hunt], in removals."""

    # What each hunt's change is measured against, and what a lock holds it at.
    base: Floats
    current: Floats
    # What one more animal on a quota removes.
    step: Floats


class FairQuotas(NamedTuple):
    """The quotas that a search found, in removals, and why each is no larger.

    If no quotas suffice, these are the lowest that are allowed.
    """

    quotas: Floats  # [hunt]
    stops: tuple[Stop, ...]  # [hunt]
    # For each hunt, the stocks that one more animal would take below their chance, or for which others are cut.
    blocking: tuple[tuple[int, ...], ...]


def fair_quotas(
    group: Hunts, shares: Shares, limits: Floats, required: Floats, start: Start, search: Search
) -> FairQuotas:
    """Return the largest fair quotas, in whole animals except where a lock or a narrow bound forbids it.

    Args:
        group: Whose hunts the search's locks and bounds name.
        shares: What each stock bears of each hunt.
        limits: The most that each stock can bear, as [stock, draw].
        required: The share of its draws in which each stock must be within its limit.
        start: The quotas that the search starts from.
        search: How far they may move.
    """
    base, step = start.base, start.step
    low, high = search.ranges(group, base, start.current)
    whole_low, whole_high = np.ceil(low / step - SLACK) * step, np.floor(high / step + SLACK) * step
    has_whole = (whole_low <= whole_high) & (low < high)
    low, high = np.where(has_whole, whole_low, low) + 0.0, np.where(has_whole, whole_high, high) + 0.0
    problem = Problem(shares, limits, required, base, low, high, step)
    quotas, cut, held = (low, {}, {}) if problem.short(low).size else problem.solved_fairly()
    locked = search.locked_hunts(group)

    def stop(index: int) -> Stop:
        if index in locked:
            return "locked"
        if quotas[index] >= high[index]:
            return "closed" if base[index] == 0 else "highest"
        return "fair" if index in held and not problem.blocking(quotas, index) else "stock"

    def blocking_stocks(index: int, why: Stop) -> list[int]:
        if why == "fair":
            return held[index]
        return cut.get(index) or problem.blocking(quotas, index)

    stops = tuple(stop(index) for index in range(len(base)))
    blocking = tuple(tuple(blocking_stocks(index, why)) for index, why in enumerate(stops))
    return FairQuotas(quotas, stops, blocking)
