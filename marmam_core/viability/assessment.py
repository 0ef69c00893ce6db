"""The questions that can be asked of a viability stock."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from marmam_core.arrays import Floats
from marmam_core.stocks.assessment import Advice, Assessment
from marmam_core.viability.outcome import Outcome
from marmam_core.viability.scenario import Cell, Reading, Scenario, cell_of
from marmam_core.viability.simulation import Simulation
from marmam_core.viability.stock import ViabilityStock


@dataclass(frozen=True, eq=False)
class ViabilityAssessment(Assessment):
    """A viability stock, ready to simulate. It has no posterior and no catch limit."""

    stock: ViabilityStock

    def outcome(self, scenario: Scenario | None = None) -> Outcome:
        """Return the result of a scenario, by default the stock's base case. Impossible inputs are refused here."""
        return _outcome(self.stock, scenario or self.stock.base)

    def grid(self, reading: Reading) -> dict[Cell, float]:
        """Return the chance of extinction in each scenario of the stock's grid, with its own ranges and bycatch."""
        return dict(_grid(self.stock, reading))

    def parameters(self) -> dict[str, Floats]:
        """Return the base case's draws, with the critical abundance only if it is finite in every draw."""
        outcome = self.outcome()
        bounded = np.isfinite(outcome.critical_abundance).all()
        return outcome.parameters() | ({"critical_abundance": outcome.critical_abundance} if bounded else {})

    def advice(self) -> tuple[Advice, ...]:
        """Return no limits, since PBR does not apply."""
        return ()

    def summary(self) -> dict[str, Any]:
        """Return the summary of the base case, with its seed and its number of draws as the diagnostics."""
        base = self.stock.base
        # The draws are independent, so each counts in full and there is no convergence to fail.
        diagnostics = {"reliable": True, "min_ess": base.draws, "sampler": "monte-carlo", "problems": []}
        return super().summary() | {"seed": base.seed, "diagnostics": diagnostics}


@lru_cache(maxsize=32)
def _outcome(stock: ViabilityStock, scenario: Scenario) -> Outcome:
    outcome = Outcome(stock, scenario)
    for risk in outcome.risks:
        _ = risk.extinct_by_year
    return outcome


@lru_cache(maxsize=16)
def _grid(stock: ViabilityStock, reading: Reading) -> tuple[tuple[Cell, float], ...]:
    scenarios = stock.grid_scenarios(replace(stock.base, reading=reading))
    return tuple((cell_of(each), Simulation(stock, each).probability_of_extinction()) for each in scenarios)
