"""Projecting posterior draws under a harvest, in NumPy.

A draw's random shock in a given year is the same under every catch and horizon, so that results differ
between scenarios only by what the scenarios change.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from marmam_core.advice.fan import Fan
from marmam_core.advice.risk import Indices, RiskCurve, require_catch, risk_curve
from marmam_core.arrays import Floats
from marmam_core.inference.posterior import Posterior
from marmam_core.messages import InputError, Message, require_between
from marmam_core.production.dynamics import FLOOR, Growth, next_abundance, total_removals

DEFAULT_HORIZON = 10
MAX_HORIZON = 100
MAX_STRUCK_AND_LOST = 4.0
# Keeps the projection's random numbers apart from the fit's, which use the same seed.
_STREAM = 1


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
        require_between(self.years, 1, MAX_HORIZON, Message("The number of years"))
        if not isinstance(self.years, int | np.integer):
            raise InputError("The number of years must be a whole number, not {value}.", value=self.years)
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
        start = self.abundance[self.start_year - self.first_year]
        return float(np.mean((self.final_abundance < start) | _is_gone(start)))

    @property
    def probability_of_collapse(self) -> float:
        """The share of draws in which the stock runs out: the catch could not have been taken."""
        return float(np.mean(self.abundance.min(axis=0) <= FLOOR))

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
        rng = np.random.default_rng([posterior.seed, _STREAM])
        shocks = rng.standard_normal((len(setting.catches_since) + setting.years, posterior.size))
        noise = np.exp(shocks * posterior["process_precision"] ** -0.5)
        fitted = posterior["struck_and_lost"]
        self._lead_in = self._run(posterior["final_abundance"], setting.catches_since, fitted, noise)
        self._noise = noise[len(setting.catches_since) :]
        self._lost = fitted if setting.struck_and_lost is None else setting.struck_and_lost

    def project(self, catch: float | Sequence[float]) -> Projection:
        """Under one landed catch every year, or one for each year."""
        catches = np.array(catch, dtype=float)
        if catches.ndim and catches.shape != (self.years,):
            raise InputError("Give one catch for each of the {years} years.", years=self.years)
        yearly = [require_catch(each) for each in np.broadcast_to(catches, self.years).tolist()]
        path = self._run(self._lead_in[-1], yearly, self._lost, self._noise)
        removals = total_removals(np.array(yearly), np.median(self._lost))
        return Projection(self.first_year, self.start_year, np.array(self._lead_in[:-1] + path), removals)

    def risk_curve(self) -> RiskCurve:
        start = self._lead_in[-1]

        def gain(catch: Floats, draws: Indices) -> Floats:
            chosen = slice(None) if len(draws) == len(start) else draws  # a slice copies nothing
            growth = Growth(*(values[chosen] for values in self._growth))
            abundance = start[chosen]
            removals = total_removals(catch, np.broadcast_to(self._lost, start.shape)[chosen])
            for noise in self._noise:
                abundance = next_abundance(abundance, growth, removals, noise[chosen])
            return np.where(_is_gone(start[chosen]), -1, abundance - start[chosen])

        # More than the best year could add, so the stock must fall.
        return risk_curve(gain, start * ((1 + self._growth.rmax) * np.maximum(self._noise.max(axis=0), 1) - 1) + 1)

    def _run(self, start: Floats, catches: Sequence[float], lost: Floats | float, noise: Floats) -> list[Floats]:
        path = [start]
        for catch, year_noise in zip(catches, noise, strict=False):
            path.append(next_abundance(path[-1], self._growth, total_removals(catch, lost), year_noise))
        return path


def _is_gone(start: Floats) -> NDArray[np.bool_]:
    """A stock that is already gone cannot fall further, and must not read as safe."""
    return start <= FLOOR
