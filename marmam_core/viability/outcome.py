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
    """`PERCENTILES` over the last axis, which become the first. Each is a draw, so infinities are safe."""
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
        return cls(first_year, np.exp(percentiles(logs)), np.exp(logs[:, :SAMPLE_PATHS].T))


@dataclass(frozen=True, eq=False)
class Risk:
    """The future under one reading."""

    run: Simulation

    @property
    def reading(self) -> Reading:
        return self.run.scenario.reading

    @cached_property
    def _future(self) -> tuple[Floats, Paths]:
        logs = self.run.log_paths()
        extinct = dynamics.is_extinct(logs, self.run.scenario.threshold)
        logs[extinct] = -np.inf
        return np.count_nonzero(extinct, axis=1) / extinct.shape[1], Paths.from_logs(self.run.stock.final_year, logs)

    @property
    def extinct_by_year(self) -> Floats:
        """From the year of the estimate to the end of the projection."""
        return self._future[0]

    @property
    def probability_of_extinction(self) -> float:
        return float(self.extinct_by_year[-1])

    @property
    def paths(self) -> Paths:
        return self._future[1]

    @cached_property
    def endangered_years(self) -> int:
        generation = float(np.median(self.run.draws.life.generation_time))
        return endangered_horizon(generation, self.run.stock.projection_years)

    @property
    def verdict(self) -> Verdict:
        return Verdict.of(self.extinct_by_year, self.endangered_years, self.run.scenario.draws)

    @property
    def threatening_mortality(self) -> float | None:
        return self.run.threatening_mortality()


@dataclass(frozen=True, eq=False)
class Outcome:
    stock: ViabilityStock
    scenario: Scenario

    @property
    def run(self) -> Simulation:
        return Simulation(self.stock, self.scenario)

    @cached_property
    def risks(self) -> tuple[Risk, ...]:
        """The stock's own readings, then the chosen one if it is another."""
        readings = dict.fromkeys([*self.stock.readings, self.scenario.reading])
        return tuple(Risk(Simulation(self.stock, replace(self.scenario, reading=each))) for each in readings)

    @property
    def chosen(self) -> Risk:
        return next(risk for risk in self.risks if risk.reading == self.scenario.reading)

    @cached_property
    def history(self) -> Paths:
        return Paths.from_logs(self.stock.first_year, np.log(self.run.history()))

    @cached_property
    def probability_declining(self) -> float:
        """Over the years of recorded bycatch. The readings do not affect it."""
        return float(dynamics.is_declining(self.run.history()).mean())

    @cached_property
    def critical_abundance(self) -> Floats:
        """Ncrit [draw]: the smallest stock that bears the bycatch. Infinite where no stock does."""
        return self.run.critical_abundance()

    def probability_enough(self, abundance: float) -> float:
        """The chance that a stock of this size bears the bycatch."""
        return float(np.mean(self.critical_abundance <= abundance))

    @property
    def probability_below_critical(self) -> float:
        return float(np.mean(self.run.draws.abundance < self.critical_abundance))

    def parameters(self) -> dict[str, Floats]:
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
