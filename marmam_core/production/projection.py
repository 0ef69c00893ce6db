"""Projecting posterior draws under a harvest, in NumPy.

A draw's random shock in a given year is the same under every catch and horizon, so that results differ
between scenarios only by what the scenarios change.

A decline is measured from a fixed baseline year. Measured from the season, a smaller stock would have an easier
target, and dead animals would raise the catch. A fit keeps the whole histories of its first draws only, so a baseline
before its last year gives a shorter array of targets, and chances then come from those draws.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from marmam_core.advice.fan import Fan, quantiles_of
from marmam_core.advice.objective import DEFAULT_HORIZON, MAX_HORIZON, Objective, require_horizon
from marmam_core.advice.risk import Gain, Indices, RiskCurve, catch_at, require_catch, risk_curve
from marmam_core.arrays import Floats
from marmam_core.inference.posterior import Posterior
from marmam_core.messages import InputError, Message, require_between
from marmam_core.production.data import ProductionData
from marmam_core.production.dynamics import FLOOR, Growth, next_abundance, total_removals, true_per_counted
from marmam_core.production.hunts import exposures

MAX_STRUCK_AND_LOST = 4.0
MAX_VARIATION = 0.5
# In a mixed hunt, a draw can lose next to nothing for each animal that is counted.
LEAST_COST = 1e-6
# Keeps the projection's random numbers apart from the fit's, which use the same seed.
_STREAM, _DIE_OFF_STREAM = 1, 101
# Random numbers are drawn this many years at a time, and kept for the next scenario: 2.5 MB for 10,000 draws.
NOISE_YEARS, KEPT_NOISES = 32, 4


class DieOff(NamedTuple):
    """A what-if: so many animals die at once, in one year of every so many on average."""

    animals: float
    every: float


@dataclass(frozen=True)
class Setting:
    """Everything about a scenario but its catch.

    `catches_since` holds the landed catches from the last fitted year on; the scenario starts after them.
    `struck_and_lost` and `variation` (a share of the stock a year) replace the fitted ones during the scenario itself.
    `baseline_year` is by default the stock's. In a mixed hunt, the catch is spread over the hunts as in `plan`, which
    has each hunt's landings; with none, it is spread as in recent years.
    """

    years: int = DEFAULT_HORIZON
    struck_and_lost: float | None = None
    catches_since: tuple[float, ...] = ()
    variation: float | None = None
    baseline_year: int | None = None
    die_off: DieOff | None = None
    plan: tuple[float, ...] = ()

    def __post_init__(self) -> None:
        require_horizon(self.years)
        require_between(len(self.catches_since), 0, MAX_HORIZON, Message("The number of years since the assessment"))
        if self.struck_and_lost is not None:
            require_struck_and_lost(self.struck_and_lost)
        for catch in self.catches_since:
            require_catch(catch)
        if self.variation is not None:
            require_variation(self.variation)


def require_struck_and_lost(rate: float) -> float:
    """Return the animals lost for each one landed, or refuse a rate outside 0 to `MAX_STRUCK_AND_LOST`."""
    return require_between(rate, 0, MAX_STRUCK_AND_LOST, Message("The struck-and-lost rate"))


def require_variation(variation: float) -> float:
    """Return a yearly variation (0.05 is 5% a year), or refuse one outside 0 to `MAX_VARIATION`."""
    return require_between(variation, 0, MAX_VARIATION, Message("The yearly variation (0.05 is 5% a year)"))


@dataclass(frozen=True, eq=False)
class Projection:
    """Abundance as [year, draw], from the last fitted year to the end of the scenario."""

    first_year: int
    start_year: int
    abundance: Floats
    # The median of each scenario year's landed catch plus animals lost.
    removals: Floats
    baseline_year: int
    baseline: Floats  # [draw]

    @property
    def end_year(self) -> int:
        """The year after the scenario's last catch. The projection ends at its start."""
        return self.first_year + len(self.abundance) - 1

    @property
    def final_abundance(self) -> Floats:
        """The abundance at the start of `end_year`, as [draw]."""
        return np.asarray(self.abundance[-1])

    @property
    def probability_of_decline(self) -> float:
        """The chance of ending below the abundance of the baseline year."""
        return self.probability_below(self.baseline)

    def probability_below(self, target: Floats) -> float:
        """Return the share of draws that end below their target. A stock that is gone counts as below.

        Args:
            target: The least abundance, as [draw]. If it is shorter than the draws, only the first ones count.
        """
        start, end = self.abundance[[self.start_year - self.first_year, -1], : len(target)]
        return float(np.mean(end < least_abundance(target, start)))

    @property
    def probability_of_collapse(self) -> float:
        """The share of draws in which the stock runs out: the catch could not have been taken."""
        return float(np.mean(self.abundance.min(axis=0) <= FLOOR))

    @property
    def change(self) -> Floats:
        """The change from the scenario's start to its end, as [QUANTILES] of a share of each draw's own start."""
        return self._change_from(self.abundance[self.start_year - self.first_year])

    @property
    def change_since_baseline(self) -> Floats:
        """The change from the baseline year to the end, as [QUANTILES] of a share of each draw's own baseline.

        The chance of decline is measured from the same year.
        """
        return self._change_from(self.baseline)

    def _change_from(self, earlier: Floats) -> Floats:
        return quantiles_of(change_from(earlier, self.final_abundance)[None])[:, 0]

    @cached_property
    def fan(self) -> Fan:
        """The median and the intervals of abundance, from the last fitted year to `end_year`."""
        return Fan.from_paths(self.first_year, self.abundance)


class Projector:
    """The draws, carried forward to the start of a scenario and ready for any catch."""

    def __init__(self, stock: ProductionData, posterior: Posterior, setting: Setting) -> None:
        self._stock, self._posterior, self._setting = stock, posterior, setting
        self.first_year = stock.final_year
        self.start_year = stock.final_year + len(setting.catches_since)
        self.years = setting.years
        self.baseline_year = stock.baseline_year if setting.baseline_year is None else setting.baseline_year
        self._growth = Growth(*(posterior[name] for name in Growth._fields))

    @cached_property
    def losses(self) -> Floats:
        """In the scenario, the animals that the stock loses beyond each one that is counted as landed, as [draw].

        In a mixed hunt, that includes the gap between each draw's own shares and those by which the catch is counted.
        """
        stock, chosen = self._stock, self._setting.struck_and_lost
        lost = self._posterior["struck_and_lost"] if chosen is None else np.full(self._posterior.size, chosen)
        if not stock.hunts:
            return lost
        landed_by_hunt = self._setting.plan or stock.mix_before(self.start_year)
        return np.asarray((1 + lost) * self._true_per_counted(landed_by_hunt) - 1)

    def _true_per_counted(self, landed: Sequence[float]) -> Floats | float:
        return true_per_counted(self._posterior.draws, exposures(self._stock.hunts, landed))

    @cached_property
    def lead_in(self) -> list[Floats]:
        """The abundance in each year from the fit's last to the scenario's first, each as [draw].

        The losses in those years are those that a fit would give them.
        """
        catches, path = self._setting.catches_since, [self._posterior["final_abundance"]]
        years, noises = range(self.first_year, self.start_year), self._noise_of(0, len(catches))
        for year, catch, noise in zip(years, catches, noises, strict=True):
            taken = catch * self._true_per_counted(self._stock.mix_in(year))
            removals = total_removals(taken, self._posterior[self._stock.losses_in(year)])
            removals = removals + self._stock.deaths_in([year])[0]
            path.append(next_abundance(path[-1], self._growth, removals, noise))
        return path

    @property
    def baseline(self) -> Floats:
        """The abundance in the baseline year, as [draw]. Before the fit's last year, only the first draws have one."""
        return self.abundance_in(self.baseline_year)

    def start_of(self, objective: Objective) -> Floats:
        """Return what an objective's target is worked out from. One that names no baseline can use every draw."""
        return self.baseline if objective.uses_baseline else self.lead_in[-1]

    def abundance_in(self, year: int) -> Floats:
        """Return each draw's abundance in a year that can be a baseline: any from the fit's first to the scenario's."""
        first = self._stock.first_year
        if not (isinstance(year, int | np.integer) and first <= year <= self.start_year):
            raise InputError(
                "The baseline year must lie from the fit's first year to the season, {first} to {last}, not {year}.",
                first=first,
                last=self.start_year,
                year=str(year),
            )
        if year >= self.first_year:
            return self.lead_in[year - self.first_year]
        return self._posterior.extras["abundance"][:, year - first].astype(float)

    def project(self, catch: float | Sequence[float]) -> Projection:
        """Return the projection under one landed catch in every year, or under one for each year."""
        catches = np.array(catch, dtype=float)
        if catches.ndim and catches.shape != (self.years,):
            raise InputError("Give one catch for each of the {years} years.", years=self.years)
        yearly = [require_catch(each) for each in np.broadcast_to(catches, self.years).tolist()]
        path = list(self.lead_in)
        for landed, noise, deaths in zip(yearly, self._noise, self.other_deaths, strict=True):
            path.append(next_abundance(path[-1], self._growth, total_removals(landed, self.losses) + deaths, noise))
        removals = total_removals(np.array(yearly), np.median(self.losses))
        return Projection(self.first_year, self.start_year, np.array(path), removals, self.baseline_year, self.baseline)

    def risk_curve(self, target: Floats | None = None) -> RiskCurve:
        """Return the chance of ending below each draw's target, against a constant landed catch.

        The target is by default the draw's abundance in the baseline year.
        """
        return risk_curve(*self._problem(self.baseline if target is None else target))

    def catch_at(self, probability: float, target: Floats) -> float | None:
        """Return the largest constant landed catch whose chance of ending below `target` is at most `probability`.

        It is one point of `risk_curve`, and is None if the chance is greater even with no hunt. The first guess takes
        the way down to the target, and the surplus half-way there.
        """
        start, growth, lost = self._first_draws(len(target))
        middle = (start + np.maximum(target, FLOOR)) / 2
        removals = next_abundance(middle, growth, 0, 1) - middle + (start - target) / self.years
        gain, ceiling = self._problem(target)
        guess = float(np.quantile(removals / (1 + lost), probability))
        return catch_at(probability, gain, ceiling, guess)

    def risks_at(self, catches: Sequence[float], target: Floats) -> Floats:
        """Return the chance of ending below `target` at a few constant catches, sooner than `risk_curve` would."""
        yearly = np.repeat(np.reshape(catches, (-1, 1)), self.years, axis=1)  # [catch, year]
        *_earlier, end = self.side_by_side(yearly)
        least = least_abundance(target, self.lead_in[-1][: len(target)])
        return np.asarray(np.mean(end[:, : len(target)] < least, axis=1))

    def _problem(self, target: Floats) -> tuple[Gain, Floats]:
        start, growth, lost = self._first_draws(len(target))
        return harvest_problem(
            start, target, growth, lost, self._noise[:, : len(target)], self.other_deaths[:, : len(target)]
        )

    def _first_draws(self, count: int) -> tuple[Floats, Growth, Floats]:
        start = self.lead_in[-1]
        return start[:count], Growth(*(each[:count] for each in self._growth)), self.losses[:count]

    def side_by_side(self, catches: Floats) -> Iterator[Floats]:
        """Yield abundance as [scenario, draw] at the start and after each year, under `catches` of [scenario, year].

        In single precision, which is twice as quick, and good to a tenth of an animal in a stock that lasts.
        """

        def single(values: Floats | float) -> Floats:
            return np.asarray(values, dtype=np.float32)

        growth, lost, start = Growth(*map(single, self._growth)), single(self.losses), single(self.lead_in[-1])
        abundance = np.broadcast_to(start, (len(catches), len(start)))
        yield abundance
        for landed, noise, deaths in zip(single(catches).T, self._noise, self.other_deaths, strict=True):
            removals = total_removals(landed[:, None], lost) + single(deaths)
            abundance = next_abundance(abundance, growth, removals, single(noise))
            yield abundance

    @cached_property
    def other_deaths(self) -> Floats:
        """The deaths outside the hunt, both on record and in any die-offs, as [year of the scenario, draw]."""
        recorded = np.array(self._stock.deaths_in(range(self.start_year, self.start_year + self.years)))[:, None]
        if self._setting.die_off:
            recorded = recorded + die_offs(self._posterior, self._setting.die_off, self.years)
        return np.broadcast_to(recorded, (self.years, self._posterior.size))

    @property
    def _noise(self) -> Floats:
        since = len(self._setting.catches_since)
        return self._noise_of(since, since + self.years, self._setting.variation)

    def _noise_of(self, first: int, end: int, variation: float | None = None) -> Floats:
        """[year, draw]: what chance multiplies the stock by, in some of the years after the fit."""
        if first == end:
            return np.ones((0, self._posterior.size))
        return _yearly_noise(self._posterior, NOISE_YEARS * math.ceil(end / NOISE_YEARS), variation)[first:end]


def die_offs(posterior: Posterior, die_off: DieOff | None, years: int) -> Floats:
    """Return the animals that die in die-offs, as [year, draw]. A more frequent die-off keeps the years of a rarer."""
    if die_off is None:
        return np.broadcast_to(0.0, (years, posterior.size))
    chances = np.random.default_rng([posterior.seed, _DIE_OFF_STREAM]).random((years, posterior.size))
    return die_off.animals * (chances < 1 / die_off.every)


def process_sd(posterior: Posterior, variation: float | None = None) -> Floats:
    """Return each draw's yearly variation: the chosen one, or else its own."""
    return posterior["process_precision"] ** -0.5 if variation is None else np.full(posterior.size, variation)


def harvest_problem(
    start: Floats, target: Floats, growth: Growth, lost: Floats | float, noise: Floats, deaths: Floats | None = None
) -> tuple[Gain, Floats]:
    """Return the `gain` and the `ceiling` from which `break_even` finds each draw's largest constant catch.

    Args:
        start: The abundance at the start, as [draw].
        target: The least abundance at the end, as [draw].
        growth: The parameters of growth, each as [draw].
        lost: The animals lost for each one landed.
        noise: What process error multiplies the stock by, as [year, draw]. Its length is the horizon.
        deaths: Any deaths outside the hunt, as [year, draw].

    Returns:
        A function that gives how far above its target each draw ends under a constant landed catch, and for each draw a
        catch under which it must end below.
    """
    least, has_deaths = least_abundance(target, start), deaths is not None and deaths.any()

    def gain(catch: Floats, draws: Indices) -> Floats:
        chosen = slice(None) if len(draws) == len(start) else draws  # a slice copies nothing
        own, abundance = Growth(*(values[chosen] for values in growth)), start[chosen]
        removals = total_removals(catch, np.broadcast_to(lost, start.shape)[chosen])
        for at, year in enumerate(noise):
            dying = removals + deaths[at, chosen] if deaths is not None and has_deaths else removals
            abundance = next_abundance(abundance, own, dying, year[chosen])
        return abundance - least[chosen]

    # More than the best year could add, and the way down to the target besides.
    best_year = start * ((1 + growth.rmax) * np.maximum(noise.max(axis=0), 1) - 1)
    way_down = np.abs(start - target) / len(noise)
    ceiling = (best_year + way_down + 1) / np.clip(1 + lost, LEAST_COST, 1)
    return gain, ceiling


@lru_cache(maxsize=KEPT_NOISES)
def _yearly_noise(posterior: Posterior, years: int, variation: float | None) -> Floats:
    """Return the factors as [year, draw]. Every variation scales the same standard normal shocks."""
    shocks = np.random.default_rng([posterior.seed, _STREAM]).standard_normal((years, posterior.size))
    noise: Floats = np.exp(shocks * process_sd(posterior, variation))
    noise.setflags(write=False)
    return noise


def change_from(earlier: Floats, end: Floats) -> Floats:
    """Return each draw's change as a share of its earlier abundance. A stock that was already gone is not steady."""
    return np.where(earlier <= FLOOR, 0, end[..., : len(earlier)] / earlier) - 1


def least_abundance(target: Floats, start: Floats) -> Floats:
    """Return the least abundance with which each draw meets its target, given its `start`.

    A stock that is gone, at the start or at the end, cannot fall further and must not read as safe.
    """
    return np.where(start <= FLOOR, np.inf, np.maximum(target, FLOOR * (1 + 1e-9)))
