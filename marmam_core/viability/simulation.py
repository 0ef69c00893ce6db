"""One scenario, draw by draw. The slow steps are cached by only the choices that they depend on."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache, reduce

import numpy as np

from marmam_core.arrays import Floats
from marmam_core.messages import InputError
from marmam_core.viability import dynamics
from marmam_core.viability.criterion import THREATENED
from marmam_core.viability.ranges import ParameterDraws, draw, yearly_noise
from marmam_core.viability.scenario import MAX_EXTRA_MORTALITY, Reading, Scenario
from marmam_core.viability.stock import ViabilityStock

# Unobserved mortalities tried in turn, until one passes the threatened line.
BRACKETS = (0.03, 0.06, 0.1, 0.2, MAX_EXTRA_MORTALITY)
# In ln N: 0.5% of the threshold, which is under 0.0001 of mortality over a century.
MARGIN_TOLERANCE = 0.005
MAX_REFINEMENTS = 40


@dataclass(frozen=True)
class Simulation:
    """One stock under one scenario, draw by draw."""

    stock: ViabilityStock
    scenario: Scenario

    def __post_init__(self) -> None:
        if self.mean_bycatch >= (lowest := self.scenario.ranges.abundance[0]):
            raise InputError(
                "The bycatch ({bycatch} animals a year) is not below the lowest abundance ({abundance}). Lower the bycatch, or raise the abundance.",
                bycatch=round(self.mean_bycatch, 1),
                abundance=lowest,
            )

    @property
    def draws(self) -> ParameterDraws:
        """The scenario's random life histories and abundances."""
        return draw(self.scenario.ranges, self.stock.age_at_selectivity, self.scenario.draws, self.scenario.seed)

    @property
    def bycatch(self) -> Floats:
        """The animals killed in each past year, times the scenario's multiplier."""
        if self.scenario.without_outliers and not self.stock.bycatch_without_outliers:
            raise InputError("{stock} has no series of bycatch without outliers.", stock=self.stock.info.name)
        recorded = self.stock.bycatch_without_outliers if self.scenario.without_outliers else self.stock.bycatch
        return self.scenario.bycatch_multiplier * np.array(recorded)

    @property
    def mean_bycatch(self) -> float:
        """The mean of `bycatch` over the scenario's period, in animals a year."""
        return float(self.bycatch[self.stock.period_index(self.scenario.bycatch_from) :].mean())

    @property
    def coming_bycatch(self) -> float:
        """The animals killed a year from now on: `mean_bycatch` times the scenario's factor for the future."""
        return self.scenario.future_bycatch * self.mean_bycatch

    @property
    def unobserved(self) -> float:
        """F_mu, the unobserved mortality as an instantaneous rate."""
        return float(dynamics.instantaneous(self.scenario.extra_mortality))

    def history(self) -> Floats:
        """Return N as [year, draw], from the first year of bycatch to the year of the estimate."""
        return _history(self.draws, self.unobserved, tuple(self.bycatch))

    def critical_abundance(self) -> Floats:
        """Return Ncrit as [draw]: the smallest stock that bears the coming bycatch and the unobserved deaths."""
        return self.draws.life.critical_abundance(self.coming_bycatch, self.unobserved)

    def future(self) -> tuple[Floats, Floats]:
        """Return the future share caught, and the growth rate r_u under it and the unobserved deaths, as [draw]."""
        relevant = replace(self.scenario, sigma=0, threshold=1, reading=Reading(redraw=self.scenario.reading.redraw))
        return _future(Simulation(self.stock, relevant))

    def log_paths(self) -> Floats:
        """Return ln N as [year, draw], from the year of the estimate, before the threshold is applied."""
        return np.fromiter(self._years(), (float, self.scenario.draws), self.stock.projection_years + 1)

    def _years(self) -> Iterator[Floats]:
        scenario, growth = self.scenario, self.future()[1]
        if scenario.threshold > scenario.ranges.abundance[-1]:
            raise InputError(
                "The extinction threshold ({threshold}) is above the highest abundance ({abundance}), so there is nothing to project.",
                threshold=float(scenario.threshold),
                abundance=scenario.ranges.abundance[-1],
            )
        noise = yearly_noise(self.stock.projection_years, scenario.draws, scenario.seed)
        cap = scenario.ranges.growth_rate[1] if scenario.reading.cap else None
        return dynamics.project(self.draws.abundance, growth, noise, scenario.sigma, cap)

    def margins(self) -> Floats:
        """Return how far each path's lowest ln N stays above the threshold. A negative margin is an extinction."""
        return np.asarray(reduce(np.minimum, self._years()) - np.log(self.scenario.threshold))

    def probability_of_extinction(self) -> float:
        """Return the share of paths that fall below the threshold at any time in the projection."""
        return float(np.mean(self.margins() < 0))

    def threatening_mortality(self) -> float | None:
        """Return the unobserved mortality at which the chance of extinction reaches the threatened line.

        It is a share a year: 0 if the line is reached with none, and infinite if no allowed mortality reaches it. It is
        None if the bycatch is impossible at a mortality that the search must try.
        """
        try:
            return _threatening_mortality(Simulation(self.stock, replace(self.scenario, extra_mortality=0.0)))
        except InputError:
            return None


def forget() -> None:
    """Free the draws and all that was worked out from them. A comparison with a report leaves 50 MB."""
    for kept in (draw, yearly_noise, _history, _future):
        kept.cache_clear()


@lru_cache(maxsize=6)
def _history(draws: ParameterDraws, unobserved: float, bycatch: tuple[float, ...]) -> Floats:
    return dynamics.back_calculate(draws.abundance, draws.life.growth(unobserved), np.array(bycatch))


@lru_cache(maxsize=64)
def _future(run: Simulation) -> tuple[Floats, Floats]:
    scenario = run.scenario
    life = run.draws.unscreened if scenario.reading.redraw else run.draws.life
    # Every year is solved, since an impossible one before the period would still spoil the history.
    yearly = dynamics.exploitation(life, run.history(), run.bycatch, scenario.extra_mortality, run.stock.first_year)
    usual = yearly[run.stock.period_index(scenario.bycatch_from) :].mean(axis=0)
    # The factor is on the rate, as twice the fishing would be, so that the share stays below 1.
    rate = scenario.future_bycatch * dynamics.instantaneous(usual)
    return -np.expm1(-rate), life.growth(run.unobserved + rate)


@lru_cache(maxsize=64)
def _threatening_mortality(run: Simulation) -> float:
    """Search for the unobserved mortality at which the chance of extinction reaches the threatened line.

    The chance of extinction moves in steps, but the margin of the draw that tips it is nearly linear.
    """
    tipping = math.ceil(THREATENED * run.scenario.draws) - 1

    def margin(mortality: float) -> float:
        margins = Simulation(run.stock, replace(run.scenario, extra_mortality=mortality)).margins()
        return float(np.partition(margins, tipping)[tipping])

    safe, safe_margin = 0.0, margin(0.0)
    if safe_margin < 0:
        return 0.0
    for latest in BRACKETS:
        if (latest_margin := margin(latest)) < 0:
            break
        safe, safe_margin = latest, latest_margin
    else:
        return math.inf
    # The Illinois method. SciPy's solvers take longer to import than this takes to run.
    other, other_margin = safe, safe_margin
    for _ in range(MAX_REFINEMENTS):
        guess = latest - latest_margin * (latest - other) / (latest_margin - other_margin)
        if abs(found := margin(guess)) < MARGIN_TOLERANCE:
            break
        other, other_margin = (latest, latest_margin) if found * latest_margin < 0 else (other, other_margin / 2)
        latest, latest_margin = guess, found
    return guess
