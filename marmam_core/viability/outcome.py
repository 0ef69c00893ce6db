"""What a scenario leads to, under each reading. Each part is worked out when it is first asked for."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from marmam_core.arrays import Floats
from marmam_core.viability import dynamics
from marmam_core.viability.criterion import Verdict, endangered_horizon
from marmam_core.viability.scenario import Reading, Scenario
from marmam_core.viability.simulation import Simulation
from marmam_core.viability.stock import ViabilityStock

PERCENTILES = {"p10": 0.1, "median": 0.5, "p90": 0.9}
SAMPLE_PATHS = 10


def percentiles(draws: Floats) -> Floats:
    """Return `PERCENTILES` over the last axis, which become the first. Each is a draw, so infinities are safe."""
    positions = np.round(np.array(list(PERCENTILES.values())) * (draws.shape[-1] - 1)).astype(int)
    if draws.ndim > 1:  # row by row, the copy that is sorted stays in the processor's cache
        return np.array([np.sort(row)[positions] for row in draws]).T
    return np.sort(draws)[positions]


@dataclass(frozen=True, eq=False)
class Paths:
    """Abundance by year. An extinct path counts as 0."""

    first_year: int
    percentiles: Floats  # [PERCENTILES, year]
    samples: Floats  # [SAMPLE_PATHS, year]

    @classmethod
    def from_logs(cls, first_year: int, logs: Floats) -> "Paths":
        """Return the percentiles and a few sample paths of abundance, from ln N as [year, draw]."""
        return cls(first_year, np.exp(percentiles(logs)), np.exp(logs[:, :SAMPLE_PATHS].T))


@dataclass(frozen=True, eq=False)
class Risk:
    """The future under one reading."""

    run: Simulation

    @property
    def reading(self) -> Reading:
        """The departures from the described method under which this future was simulated."""
        return self.run.scenario.reading

    @cached_property
    def _future(self) -> tuple[Floats, Paths]:
        logs = self.run.log_paths()
        extinct = dynamics.is_extinct(logs, self.run.scenario.threshold)
        logs[extinct] = -np.inf
        return np.count_nonzero(extinct, axis=1) / extinct.shape[1], Paths.from_logs(self.run.stock.final_year, logs)

    @property
    def extinct_by_year(self) -> Floats:
        """The chance of being extinct by each year, from the year of the estimate to the end of the projection."""
        return self._future[0]

    @property
    def probability_of_extinction(self) -> float:
        """The chance of having fallen below the threshold by the end of the projection."""
        return float(self.extinct_by_year[-1])

    @property
    def paths(self) -> Paths:
        """The projected abundance, from the year of the estimate on."""
        return self._future[1]

    @cached_property
    def endangered_years(self) -> int:
        """The years over which "endangered" is judged, from the median generation time."""
        generation = float(np.median(self.run.draws.life.generation_time))
        return endangered_horizon(generation, self.run.stock.projection_years)

    @property
    def verdict(self) -> Verdict:
        """The category under COSEWIC's criterion E."""
        return Verdict.of(self.extinct_by_year, self.endangered_years, self.run.scenario.draws)

    @property
    def threatening_mortality(self) -> float | None:
        """The share killed unobserved each year at which the chance of extinction reaches the threatened line.

        It is 0 if the line is reached with none, and infinite if no allowed mortality reaches it. It is None if the
        bycatch is impossible at a mortality that the search must try.
        """
        return self.run.threatening_mortality()


@dataclass(frozen=True, eq=False)
class Outcome:
    """The past and the future of a stock under one scenario.

    Attributes:
        stock: The species' ranges and its record of bycatch.
        scenario: What was chosen.
    """

    stock: ViabilityStock
    scenario: Scenario

    @property
    def run(self) -> Simulation:
        """The scenario's simulation, draw by draw."""
        return Simulation(self.stock, self.scenario)

    @cached_property
    def risks(self) -> tuple[Risk, ...]:
        """The future under each of the stock's own readings, then under the chosen one if it is another."""
        readings = dict.fromkeys([*self.stock.readings, self.scenario.reading])
        return tuple(Risk(Simulation(self.stock, replace(self.scenario, reading=each))) for each in readings)

    @property
    def chosen(self) -> Risk:
        """The future under the scenario's own reading."""
        return next(risk for risk in self.risks if risk.reading == self.scenario.reading)

    @cached_property
    def history(self) -> Paths:
        """The abundance worked back through the years of recorded bycatch."""
        return Paths.from_logs(self.stock.first_year, np.log(self.run.history()))

    @cached_property
    def probability_declining(self) -> float:
        """The chance that the stock declined over the years of recorded bycatch. The readings do not affect it."""
        return float(dynamics.is_declining(self.run.history()).mean())

    @cached_property
    def critical_abundance(self) -> Floats:
        """Ncrit [draw]: the smallest stock that bears the bycatch. Infinite where no stock does."""
        return self.run.critical_abundance()

    def probability_enough(self, abundance: float) -> float:
        """Return the chance that a stock of this size bears the future bycatch without declining.

        Args:
            abundance: The number of animals, of all ages.
        """
        return float(np.mean(self.critical_abundance <= abundance))

    @property
    def probability_below_critical(self) -> float:
        """The chance that the stock is smaller than its critical abundance."""
        return float(np.mean(self.run.draws.abundance < self.critical_abundance))

    def parameters(self) -> dict[str, Floats]:
        """Return the life-history traits and the rates and abundances that follow from them, each as [draw]."""
        draws, (share, growth) = self.run.draws, self.run.future()
        return draws.life.traits | {
            "growth_rate": draws.life.natural_growth,
            "generation_time": draws.life.generation_time,
            "critical_mortality": draws.life.critical_mortality,
            "initial_abundance": self.run.history()[0],
            "final_abundance": draws.abundance,
            "exploitation_rate": share,
            "future_growth_rate": growth,
        }
