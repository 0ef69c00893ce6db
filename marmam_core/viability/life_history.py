"""Life tables: growth by the Euler-Lotka equation, and the mortality that a population can bear.

    l_0 = 1,  l_x = exp(-kM - M (x - 1) - F max(x - s, 0))     survivorship
    m_x = b at x = a + G + j (G + L) <= A, otherwise 0         births

F is human-caused mortality. It starts at age s, before the first birth.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Self

import numpy as np

from marmam_core.arrays import Floats

MAX_NEWTON_STEPS = 60
# Newton's error after a step of this size is about its square.
LAST_STEP = 1e-5


@dataclass(frozen=True, eq=False)
class LifeHistory:
    """The traits of a life table. Every array is [draw], and ages and periods are in years."""

    age_at_maturity: Floats  # a
    gestation: Floats  # G
    resting_period: Floats  # L
    female_young: Floats  # b
    max_age: Floats  # A
    natural_mortality: Floats  # M
    first_year_ratio: Floats  # k
    age_at_selectivity: int  # s

    @property
    def traits(self) -> dict[str, Floats]:
        """The arrays that vary between draws, by name."""
        return {name: getattr(self, name) for name in TRAITS}

    def take(self, chosen: np.ndarray | slice) -> Self:
        """Return the life histories of the chosen draws."""
        return replace(self, **{name: values[chosen] for name, values in self.traits.items()})  # type: ignore[arg-type]

    @property
    def first_birth(self) -> Floats:
        """The mother's age at her first birth, a + G."""
        return self.age_at_maturity + self.gestation

    @cached_property
    def natural_growth(self) -> Floats:
        """r(0), the yearly growth rate with no human-caused deaths."""
        return self._solve(0.0, 0, np.zeros_like(self.max_age))

    def growth(self, mortality: Floats | float) -> Floats:
        """Return r(F), the yearly growth rate at a human-caused mortality F. It solves sum_x exp(-r x) l_x m_x = 1."""
        if not np.any(mortality):
            return self.natural_growth
        # F acts as r does, but spares the first s years.
        return self._solve(mortality * self.age_at_selectivity, 0, self.natural_growth) - mortality

    @cached_property
    def critical_mortality(self) -> Floats:
        """Fcrit, the human-caused mortality at which r(F) = 0."""
        return self._solve(0.0, self.age_at_selectivity, self.natural_growth)

    @cached_property
    def generation_time(self) -> Floats:
        """The mean age of mothers, with no human-caused deaths."""
        ages, births = self._schedule
        return np.asarray((ages * births).sum(axis=0) / births.sum(axis=0))

    def vulnerable_share(self, mortality: Floats | float) -> Floats:
        """Return the share of animals that are old enough to be caught: v(F) = sum_{x >= s} l_x / sum_x l_x."""
        return 1 / (1 + self.spared_ratio(np.exp(-mortality))[0])

    def spared_ratio(self, escaping: Floats | float) -> tuple[Floats, Floats]:
        """Return the animals too young to be caught for each one that is old enough, and its slope in `escaping`.

        The ratio is sum_{x < s} l_x / sum_{x >= s} l_x, when a share `escaping` = exp(-F) escapes each year.
        """
        natural, classes, spared = self._age_structure
        survival = natural * escaping
        # The vulnerable ages form a geometric series.
        past_oldest = np.exp(classes * np.log(survival))
        within = 1 - past_oldest
        scale = spared / within
        ratio = scale * (1 - survival)
        return ratio, natural * (ratio * classes * past_oldest / (survival * within) - scale)

    def critical_abundance(self, bycatch: float, other_mortality: float = 0.0) -> Floats:
        """Return the smallest stock that bears a yearly bycatch of C animals beside an instantaneous mortality F_mu.

        Ncrit = C / ((1 - exp(F_mu - Fcrit)) v(Fcrit)). It is infinite if the other deaths alone cause a decline.
        """
        limit = np.maximum(self.critical_mortality, 0)
        bearable = -np.expm1(other_mortality - limit) * self.vulnerable_share(limit)
        return np.asarray(np.divide(bycatch, bearable, out=np.full_like(bearable, np.inf), where=bearable > 0))

    def _natural_survivorship(self, age: Floats | int) -> Floats:
        return np.exp(-self.natural_mortality * np.where(age > 0, self.first_year_ratio + age - 1, 0))

    @cached_property
    def _age_structure(self) -> tuple[Floats, Floats, Floats]:
        """exp(-M), the number of vulnerable ages, and the animals too young to be caught for each one of age s."""
        first = self.age_at_selectivity
        spared = sum(self._natural_survivorship(age) for age in range(first)) / self._natural_survivorship(first)
        return np.exp(-self.natural_mortality), self.max_age - first + 1, spared

    @cached_property
    def _schedule(self) -> tuple[Floats, Floats]:
        """The ages at each birth, and l_x m_x at F = 0. Both are [birth, draw]."""
        interval = self.gestation + self.resting_period
        last = (self.max_age - self.first_birth) // interval
        birth = np.arange(last.max(initial=0) + 1)[:, None]
        # A draw with fewer births than the others repeats its last age, with no young.
        ages = self.first_birth + np.minimum(birth, last) * interval
        return ages, self.female_young * self._natural_survivorship(ages) * (birth <= last)

    def _solve(self, offset: Floats | float, from_age: int, start: Floats) -> Floats:
        """z such that offset + ln sum_x exp(-z (x - from_age)) l_x m_x = 0, with l_x at F = 0."""
        ages, births = self._schedule
        years, terms = ages - from_age if from_age else ages, np.empty_like(ages)

        def step(z: Floats) -> Floats:
            # Taking out the largest exponent prevents overflow. Working in place saves slow allocations.
            largest = np.maximum(-z * years[0], -z * years[-1])
            np.exp(np.subtract(np.multiply(years, -z, out=terms), largest, out=terms), out=terms)
            np.multiply(terms, births, out=terms)
            total = terms.sum(axis=0)
            return np.asarray((offset + largest + np.log(total)) * total / np.einsum("ij,ij->j", terms, years))

        return newton(step, start)


TRAITS = tuple(field.name for field in fields(LifeHistory) if field.name != "age_at_selectivity")


def newton(step: Callable[[Floats], Floats], start: Floats) -> Floats:
    """Add Newton steps until all are negligible. Every equation here is convex, so the steps cannot cycle."""
    value = start
    for _ in range(MAX_NEWTON_STEPS):
        change = step(value)
        value = value + change
        if np.max(np.abs(change), initial=0) < LAST_STEP:
            return value
    raise ArithmeticError("Newton's method did not converge")
