"""What is known of a species, as ranges, and random draws from them."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, Self

import numpy as np
from pydantic import model_validator

from marmam_core.arrays import Floats
from marmam_core.messages import InputError, Message, require_between
from marmam_core.stocks.definition import Definition
from marmam_core.viability.life_history import TRAITS, LifeHistory

MIN_ACCEPTED_SHARE = 0.02
MIN_BATCH = 2000
MAX_ABUNDANCE = 1e9


class Limit(NamedTuple):
    """A trait's title, and the lowest and highest value that its range may take."""

    name: Message
    low: float
    high: float


LIMITS = {
    "age_at_maturity": Limit(Message("Age at maturity (years)"), 1, 200),
    "gestation": Limit(Message("Gestation (years)"), 1, 20),
    "resting_period": Limit(Message("Rest between pregnancies (years)"), 0, 20),
    "female_young": Limit(Message("Female young in a litter"), 0.01, 1000),
    "max_age": Limit(Message("Maximum age (years)"), 2, 300),
    "natural_mortality": Limit(Message("Natural mortality (a year)"), 0.001, 1),
    "first_year_ratio": Limit(Message("First-year mortality, as a multiple of later mortality"), 0, 50),
    "growth_rate": Limit(Message("Growth rate with no human-caused deaths (a year)"), -0.5, 1),
}
WHOLE_YEARS = ("age_at_maturity", "gestation", "resting_period", "max_age")

Range = tuple[float, float]


class Ranges(Definition):
    """The lowest and highest value of each life-history trait, and the lowest, middle and highest abundance."""

    # Half of the draws fall on each side of the middle value.
    abundance: tuple[float, float, float]
    age_at_maturity: Range
    gestation: Range
    resting_period: Range
    female_young: Range
    whole_litters: bool = False
    max_age: Range
    natural_mortality: Range
    first_year_ratio: Range
    # A life history whose growth rate falls outside this range is drawn again.
    growth_rate: Range

    def is_whole(self, name: str) -> bool:
        """Return whether a trait is drawn in whole numbers."""
        return name in WHOLE_YEARS or (name == "female_young" and self.whole_litters)

    @model_validator(mode="after")
    def _check(self) -> Self:
        for value in self.abundance:
            require_between(value, 1, MAX_ABUNDANCE, Message("The abundance"))
        if list(self.abundance) != sorted(self.abundance):
            raise InputError("The lowest, middle and highest abundance must be in that order.")
        for name, limit in LIMITS.items():
            low, high = (require_between(end, limit.low, limit.high, limit.name) for end in getattr(self, name))
            if low > high:
                raise InputError(
                    "{name}: the lowest value ({low}) is above the highest ({high}).",
                    name=limit.name,
                    low=low,
                    high=high,
                )
            if self.is_whole(name) and (low % 1 or high % 1):
                raise InputError("{name}: give whole numbers.", name=limit.name)
        return self


@dataclass(frozen=True, eq=False)
class ParameterDraws:
    """Random life histories and abundances, with the share of the life histories tried that was accepted."""

    life: LifeHistory
    # As many other life histories, not screened by their growth rate, for the reading that draws again.
    unscreened: LifeHistory
    abundance: Floats
    accepted_share: float


@lru_cache(maxsize=4)
def draw(ranges: Ranges, age_at_selectivity: int, size: int, seed: int) -> ParameterDraws:
    """Draw `size` life histories and abundances from the ranges, or raise `InputError` if they admit almost none."""
    first_birth = ranges.age_at_maturity[0] + ranges.gestation[0]
    if first_birth <= age_at_selectivity:
        raise InputError(
            "The model needs animals to be caught (from age {age}) before they first give birth (from age {birth}).",
            age=age_at_selectivity,
            birth=first_birth,
        )
    life, accepted = _life_histories(ranges, age_at_selectivity, size, np.random.default_rng([seed, 0]), True)
    unscreened, _ = _life_histories(ranges, age_at_selectivity, size, np.random.default_rng([seed, 1]), False)
    abundance = np.interp(np.random.default_rng([seed, 2]).random(size), [0, 0.5, 1], ranges.abundance)
    return ParameterDraws(life, unscreened, abundance, accepted)


@lru_cache(maxsize=2)
def yearly_noise(years: int, size: int, seed: int) -> Floats:
    """Return standard normal noise as [year, draw]. All scenarios share it, so that only their settings differ."""
    return np.random.default_rng([seed, 3]).standard_normal((years, size))


def _life_histories(
    ranges: Ranges, age_at_selectivity: int, size: int, random: np.random.Generator, screen: bool
) -> tuple[LifeHistory, float]:
    """Life histories with at least one birth, and the share of those tried that were kept."""
    batches: list[dict[str, Floats]] = []
    kept, batch_size = 0, max(size, MIN_BATCH)
    while kept < size:
        traits = {name: _uniform(ranges, name, random.random(batch_size)) for name in TRAITS}
        life = LifeHistory(**traits, age_at_selectivity=age_at_selectivity)
        life = life.take(life.first_birth <= life.max_age)
        if not batches and life.max_age.size < MIN_ACCEPTED_SHARE * batch_size:
            raise InputError(
                "With these ranges, almost no animal lives long enough to give birth. Raise the maximum age, or lower the age at maturity."
            )
        if screen:
            growth, (low, high) = life.natural_growth, ranges.growth_rate
            life = life.take((low <= growth) & (growth <= high))
            if not batches and life.max_age.size < MIN_ACCEPTED_SHARE * batch_size:
                raise InputError(
                    "These ranges admit almost no life history: they give growth rates from {lowest} to {highest}, and only {low} to {high} is accepted. Change the life history or the range of the growth rate.",
                    lowest=round(float(growth.min()), 3),
                    highest=round(float(growth.max()), 3),
                    low=low,
                    high=high,
                )
        batches.append(life.traits)
        kept += life.max_age.size
    joined = {name: np.concatenate([batch[name] for batch in batches])[:size] for name in TRAITS}
    return LifeHistory(**joined, age_at_selectivity=age_at_selectivity), kept / (batch_size * len(batches))


def _uniform(ranges: Ranges, name: str, shares: Floats) -> Floats:
    low, high = getattr(ranges, name)
    return np.asarray(low + (np.floor(shares * (high - low + 1)) if ranges.is_whole(name) else shares * (high - low)))
