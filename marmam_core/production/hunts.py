"""A stock that is hunted among others. A hunt is a place and a time of year, and only a share of its catch is ours.

    share[hunt] ~ Beta(with the hunt's mean and standard error), one draw for all years
    landed from this stock[t] = sum over hunts of landed[hunt, t] x share[hunt]

Catches and limits are *counted* at the mean shares, which a board can check by hand. Each draw of a fit or a projection
then loses what its own shares give.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Self

import numpy as np
from pydantic import model_validator

from marmam_core.inference.priors import Prior
from marmam_core.messages import InputError, Message, require_between, require_known, year_list
from marmam_core.production.dynamics import Exposure
from marmam_core.stocks.definition import Definition
from marmam_core.stocks.hunted import Tally, tallies
from marmam_core.tables.catches import Catches
from marmam_core.tables.roles import simplified

MAX_HUNTS, MAX_HUNT_NAME = 60, 40


class MayBePercentage(InputError):
    """A share lies above 1, and would do if it were read as a percentage."""


class Hunt(Definition):
    """A hunt that takes animals from this stock among others.

    Attributes:
        name: Its place and time of year, as the table of catches names it.
        share: The share of its catch that comes from this stock, from 0 to 1.
        se: That share's standard error. Zero for a share that is known exactly.
    """

    name: str
    share: float
    se: float = 0.0

    @model_validator(mode="after")
    def _check(self) -> Self:
        values = {"hunt": self.name, "share": self.share, "se": self.se}
        if not 0 < len(self.name.strip()) <= MAX_HUNT_NAME:
            raise InputError("Give each hunt a name of at most {limit} characters.", limit=MAX_HUNT_NAME)
        if 1 < self.share <= 100:
            raise MayBePercentage(
                "The share of {hunt} is {share}, and a share lies from 0 to 1. Is it a percentage?", **values
            )
        if not 0 <= self.share <= 1:
            raise InputError("The share of {hunt} must lie from 0 to 1, not {share}.", **values)
        if not self.se >= 0:
            raise InputError("The standard error of {hunt} must be 0 or more, not {se}.", **values)
        if self.se and self.se >= (most := math.sqrt(self.share * (1 - self.share))):
            raise InputError(
                "The standard error of {hunt}, {se}, is too large for a share of {share}. It must be 0, or below {most}.",
                most=math.floor(1000 * most) / 1000,
                **values,
            )
        return self

    @property
    def title(self) -> Message:
        """The name as a message, which is never translated."""
        return Message("{value}", value=self.name)

    @property
    def prior(self) -> Prior:
        """The beta distribution with this mean and standard error."""
        if not self.se:
            return Prior.of("fixed", self.share)
        size = self.share * (1 - self.share) / self.se**2 - 1
        return Prior.of("beta", self.share * size, (1 - self.share) * size)


def uncertain(hunts: Sequence[Hunt]) -> dict[str, Hunt]:
    """Return the hunts whose share has an error, by the name of its parameter."""
    return {f"share_{number}": hunt for number, hunt in enumerate(hunts, 1) if hunt.se}


def hunt_index(hunts: Sequence[Hunt], name: str) -> int:
    """Return the position of the hunt with this name. An unknown name is refused."""
    unknown = Message("There is no hunt named {name}. Choose from: {known}.")
    return require_known(name, (hunt.name for hunt in hunts), unknown)


def require_hunts(hunts: Sequence[Hunt], with_catches: Iterable[str]) -> None:
    """Refuse a hunt that is listed twice, and name those that have a catch and no share."""
    require_between(len(hunts), 0, MAX_HUNTS, Message("The number of hunts"))
    names = [simplified(hunt.name) for hunt in hunts]
    if twice := [hunt.name for hunt, name in zip(hunts, names, strict=True) if names.count(name) > 1]:
        raise InputError("{name} has two rows. Keep one of them.", name=twice[0])
    if hunts and (missing := [name for name in dict.fromkeys(with_catches) if name not in {h.name for h in hunts}]):
        raise InputError("These hunts have a catch and no share: {hunts}. Give each its share.", hunts=tuple(missing))


def counted(hunts: Sequence[Hunt], landed: Mapping[str, float]) -> float:
    """Return how many of the hunts' landings are counted as from this stock. With no hunts, all of them are."""
    require_hunts(hunts, landed)
    shares = {hunt.name: hunt.share for hunt in hunts}
    total = sum(catch * shares.get(name, 1) for name, catch in landed.items())
    return round(total, 9) if hunts else total


def in_order(hunts: Sequence[Hunt], landed: Mapping[str, float]) -> tuple[float, ...]:
    """Return each hunt's landings, in the hunts' order. A hunt that is not named lands none; no plan gives no list."""
    return tuple(landed.get(hunt.name, 0.0) for hunt in hunts) if landed else ()


def exposures(hunts: Sequence[Hunt], landed: Sequence[float] | Sequence[Sequence[float]]) -> dict[str, Exposure]:
    """Return how much a catch leans on each uncertain share. `landed` is [hunt] or [year, hunt]."""
    if not (named := uncertain(hunts)):
        return {}
    by_hunt = np.array(landed, float).T
    total = np.array([hunt.share for hunt in hunts]) @ by_hunt
    weights = by_hunt / np.where(total > 0, total, np.inf)
    return {name: Exposure(hunt.share, weights[hunts.index(hunt)]) for name, hunt in named.items()}


def by_hunt(catches: Catches, hunts: Sequence[Hunt]) -> dict[int, dict[str, float]]:
    """Return a table's catches by year and then hunt, under the hunts' own spelling. A filled year has none."""
    spelled, years = {simplified(hunt.name): hunt.name for hunt in hunts}, dict[int, dict[str, float]]()
    for year, places in catches.by_community.items():
        for place, catch in places.items() if year not in catches.filled_years else ():
            # A hunt may be named by two columns, such as its place and its season.
            names = [" ".join(place), *reversed(place)]
            name = next((spelled[simplified(each)] for each in names if simplified(each) in spelled), names[0])
            own = years.setdefault(year, {})
            own[name] = own.get(name, 0.0) + catch
    require_hunts(hunts, (name for own in years.values() for name in own))
    reported = {year: catch for year, catch in catches.landed.items() if year not in catches.filled_years}
    if lacking := [year for year, catch in reported.items() if abs(sum(years.get(year, {}).values()) - catch) > 1e-6]:
        raise InputError(
            "The hunts have shares, so the catches of {years} must be given hunt by hunt.", years=year_list(lacking)
        )
    return years


def from_this_stock(catches: Catches, hunts: Sequence[Hunt]) -> tuple[Catches, tuple[Tally, ...]]:
    """Return a table's catches with only the animals that are counted as from this stock, and each hunt's landings.

    A filled year, and a year's low and high catch, shrink in the same proportion as the nearest year with landings.
    """
    if not hunts:
        return catches, ()
    years = by_hunt(catches, hunts)
    totals = {year: counted(hunts, own) for year, own in years.items()}
    parts = {year: total / catches.landed[year] for year, total in totals.items() if catches.landed[year]}

    def part(year: int) -> float:
        return parts[min(parts, key=lambda each: abs(each - year))] if parts else 0.0

    landed = {year: totals.get(year, catch * part(year)) for year, catch in catches.landed.items()}
    ranges = {
        year: (min(low * part(year), landed[year]), max(high * part(year), landed[year]))
        for year, (low, high) in catches.ranges.items()
    }
    notes = tuple(note for note in catches.notes if note.kind not in ("areas-added", "columns-added"))
    rows = ((name, year, catch) for year, own in years.items() for name, catch in own.items())
    return replace(catches, landed=landed, ranges=ranges, notes=notes), tallies(rows)
