"""Projecting posterior draws under a harvest, in NumPy.

A draw's random shock in a given year is the same under every catch and horizon, so that results differ
between scenarios only by what the scenarios change.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce
from itertools import islice

import numpy as np

from marmam_core.advice.fan import Fan, quantiles_of
from marmam_core.advice.objective import DEFAULT_HORIZON, MAX_HORIZON, require_horizon
from marmam_core.advice.risk import Gain, Indices, RiskCurve, catch_at, require_catch, risk_curve
from marmam_core.arrays import Floats
from marmam_core.inference.posterior import Posterior
from marmam_core.messages import InputError, Message, require_between
from marmam_core.production.dynamics import FLOOR, Growth, next_abundance, total_removals

MAX_STRUCK_AND_LOST = 4.0
# Keeps the projection's random numbers apart from the fit's, which use the same seed.
_STREAM = 1
# Random numbers are drawn this many years at a time, and kept for the next scenario: 5 MB for 10,000 draws.
NOISE_YEARS, KEPT_NOISES = 64, 2


@dataclass(frozen=True)
class Setting:
    """Everything about a scenario but its catch.

    `catches_since` holds the landed catches from the last fitted year on; the scenario starts after them.
    `struck_and_lost` replaces the fitted rate during the scenario itself.
    """

    years: int = DEFAULT_HORIZON
    struck_and_lost: float | None = None
    catches_since: tuple[float, ...] = ()

    def __post_init__(self) -> None:
        require_horizon(self.years)
        require_between(len(self.catches_since), 0, MAX_HORIZON, Message("The number of years since the assessment"))
        if self.struck_and_lost is not None:
            require_between(self.struck_and_lost, 0, MAX_STRUCK_AND_LOST, Message("The struck-and-lost rate"))
        for catch in self.catches_since:
            require_catch(catch)


@dataclass(frozen=True, eq=False)
class Projection:
    """Abundance as [year, draw], from the last fitted year to the end of the scenario."""

    first_year: int
    start_year: int
    abundance: Floats
    # The median of each scenario year's landed catch plus animals lost.
    removals: Floats

    @property
    def end_year(self) -> int:
        return self.first_year + len(self.abundance) - 1

    @property
    def final_abundance(self) -> Floats:
        return np.asarray(self.abundance[-1])

    @property
    def probability_of_decline(self) -> float:
        return self.probability_below(self.abundance[self.start_year - self.first_year])

    def probability_below(self, target: Floats) -> float:
        """At the end."""
        return float(
            np.mean(self.final_abundance < least_abundance(target, self.abundance[self.start_year - self.first_year]))
        )

    @property
    def probability_of_collapse(self) -> float:
        """The share of draws in which the stock runs out: the catch could not have been taken."""
        return float(np.mean(self.abundance.min(axis=0) <= FLOOR))

    @property
    def change(self) -> Floats:
        """[QUANTILES] of the end's share above the start, each draw against its own."""
        start = self.abundance[self.start_year - self.first_year]
        ratio = np.where(start <= FLOOR, 0, self.final_abundance / start)  # a stock that is gone is not steady
        return quantiles_of(ratio[None] - 1)[:, 0]

    @cached_property
    def fan(self) -> Fan:
        return Fan.from_paths(self.first_year, self.abundance)


class Projector:
    """The draws, carried forward to the start of a scenario and ready for any catch."""

    def __init__(self, posterior: Posterior, final_year: int, setting: Setting) -> None:
        self.first_year = final_year
        self.start_year = final_year + len(setting.catches_since)
        self.years = setting.years
        self._growth = Growth(*(posterior[name] for name in Growth._fields))
        years = len(setting.catches_since) + setting.years
        noise = _noise(posterior, NOISE_YEARS * math.ceil(years / NOISE_YEARS))[:years]
        fitted = posterior["struck_and_lost"]
        self.lead_in = self._run(posterior["final_abundance"], setting.catches_since, fitted, noise)
        self._noise = noise[len(setting.catches_since) :]
        self._lost = fitted if setting.struck_and_lost is None else setting.struck_and_lost

    def project(self, catch: float | Sequence[float]) -> Projection:
        """Under one landed catch every year, or one for each year."""
        catches = np.array(catch, dtype=float)
        if catches.ndim and catches.shape != (self.years,):
            raise InputError("Give one catch for each of the {years} years.", years=self.years)
        yearly = [require_catch(each) for each in np.broadcast_to(catches, self.years).tolist()]
        path = self._run(self.lead_in[-1], yearly, self._lost, self._noise)
        removals = total_removals(np.array(yearly), np.median(self._lost))
        return Projection(self.first_year, self.start_year, np.array(self.lead_in[:-1] + path), removals)

    def risk_curve(self, target: Floats | None = None) -> RiskCurve:
        """The chance of ending below each draw's target, which by default is its start."""
        return risk_curve(*self._problem(self.lead_in[-1] if target is None else target))

    def catch_at(self, probability: float, target: Floats) -> float | None:
        """One point of that curve. The first guess takes the way down to the target, and the surplus half-way there."""
        start = self.lead_in[-1]
        middle = (start + np.maximum(target, FLOOR)) / 2
        removals = next_abundance(middle, self._growth, 0, 1) - middle + (start - target) / self.years
        return catch_at(
            probability, *self._problem(target), float(np.quantile(removals / (1 + self._lost), probability))
        )

    def _problem(self, target: Floats) -> tuple[Gain, Floats]:
        return harvest_problem(self.lead_in[-1], target, self._growth, self._lost, self._noise)

    def side_by_side(self, catches: Floats) -> Iterator[Floats]:
        """Abundance as [scenario, draw] at the start and after each year, under `catches` of [scenario, year].

        In single precision, which is twice as quick, and good to a tenth of an animal in a stock that lasts.
        """

        def single(values: Floats | float) -> Floats:
            return np.asarray(values, dtype=np.float32)

        growth, lost, start = Growth(*map(single, self._growth)), single(self._lost), single(self.lead_in[-1])
        yield (abundance := np.broadcast_to(start, (len(catches), len(start))))
        for landed, noise in zip(single(catches).T, self._noise, strict=True):
            yield (abundance := next_abundance(abundance, growth, total_removals(landed[:, None], lost), single(noise)))

    def probabilities_ever_below(self, catches: Floats, level: Floats | float) -> list[float]:
        """In any year after the start, for each scenario of `catches`."""
        lowest = reduce(np.minimum, islice(self.side_by_side(catches), 1, None))
        return [float(each) for each in np.mean(lowest < level, axis=1)]

    def _run(self, start: Floats, catches: Sequence[float], lost: Floats | float, noise: Floats) -> list[Floats]:
        path = [start]
        for catch, year_noise in zip(catches, noise, strict=False):
            path.append(next_abundance(path[-1], self._growth, total_removals(catch, lost), year_noise))
        return path


def harvest_problem(
    start: Floats, target: Floats, growth: Growth, lost: Floats | float, noise: Floats
) -> tuple[Gain, Floats]:
    """How far above its target each draw ends under a constant catch, and a catch under which it must end below."""
    least = least_abundance(target, start)

    def gain(catch: Floats, draws: Indices) -> Floats:
        chosen = slice(None) if len(draws) == len(start) else draws  # a slice copies nothing
        own, abundance = Growth(*(values[chosen] for values in growth)), start[chosen]
        removals = total_removals(catch, np.broadcast_to(lost, start.shape)[chosen])
        for year in noise:
            abundance = next_abundance(abundance, own, removals, year[chosen])
        return abundance - least[chosen]

    # More than the best year could add, and the way down to the target besides.
    best_year = start * ((1 + growth.rmax) * np.maximum(noise.max(axis=0), 1) - 1)
    return gain, best_year + np.abs(start - target) / len(noise) + 1


@lru_cache(maxsize=KEPT_NOISES)
def _noise(posterior: Posterior, years: int) -> Floats:
    """[year, draw]"""
    shocks = np.random.default_rng([posterior.seed, _STREAM]).standard_normal((years, posterior.size))
    noise: Floats = np.exp(np.multiply(shocks, posterior["process_precision"] ** -0.5, out=shocks), out=shocks)
    noise.setflags(write=False)
    return noise


def least_abundance(target: Floats, start: Floats) -> Floats:
    """A stock that is gone, at the start or at the end, cannot fall further and must not read as safe."""
    return np.where(start <= FLOOR, np.inf, np.maximum(target, FLOOR * (1 + 1e-9)))
