"""Everything that a viewer chooses about the future."""

from dataclasses import dataclass, replace
from typing import Literal, get_args

from marmam_core.messages import Message, require_between, require_known

# Which past the future's yearly effects resemble. `projection.py` defines each.
Regime = Literal["matched", "long-run", "recent"]

MAX_YEARS = 100
WARMING_RANGE = (-5.0, 10.0)
FACTOR_RANGE = (0.0, 10.0)
QUICK_TRAJECTORIES = 2000
FULL_TRAJECTORIES = 10_000
TRAJECTORY_RANGE = (100, 50_000)


@dataclass(frozen=True)
class Scenario:
    """A future to project: its warming, its factors on today's hazards, its horizon and how it is simulated."""

    # °C at 200 m, reached in a straight line after 100 years. A shorter horizon sees part of it.
    warming: float = 0.0
    baseline_hazard: float = 1.0
    dystocia_hazard: float = 1.0
    years: int = MAX_YEARS
    # The first year in which the two hazard factors apply; by default, the first projected year.
    start_year: int | None = None
    regime: Regime = "matched"
    trajectories: int = QUICK_TRAJECTORIES

    def __post_init__(self) -> None:
        require_between(self.warming, *WARMING_RANGE, Message("The warming"))
        require_between(self.baseline_hazard, *FACTOR_RANGE, Message("The baseline hazard factor"))
        require_between(self.dystocia_hazard, *FACTOR_RANGE, Message("The dystocia hazard factor"))
        require_between(self.years, 1, MAX_YEARS, Message("The number of years"))
        require_between(self.trajectories, *TRAJECTORY_RANGE, Message("The number of trajectories"))
        require_known(self.regime, get_args(Regime), Message("There is no regime named {name}. Choose from: {known}."))

    @property
    def changes(self) -> tuple[float, float, float]:
        """The warming and the two hazard factors, in the order of `PRESETS`."""
        return self.warming, self.baseline_hazard, self.dystocia_hazard

    @property
    def changes_hazards(self) -> bool:
        """Whether either hazard factor differs from 1."""
        return (self.baseline_hazard, self.dystocia_hazard) != (1, 1)

    @property
    def is_baseline(self) -> bool:
        """Whether there is no warming and no change of hazard."""
        return not (self.warming or self.changes_hazards)

    @property
    def baseline(self) -> "Scenario":
        """The same scenario with no warming and no change of hazard."""
        return self.with_changes(0.0, 1.0, 1.0)

    def with_changes(self, warming: float, baseline_hazard: float, dystocia_hazard: float) -> "Scenario":
        """Return the same horizon, regime and trajectories, with other changes that start at once."""
        return replace(
            self, warming=warming, baseline_hazard=baseline_hazard, dystocia_hazard=dystocia_hazard, start_year=None
        )


# The warming and the two hazard factors of the paper's scenarios 0 to 6 (its Table 4).
PRESETS = (
    (0.0, 1.0, 1.0),
    (0.5, 1.0, 1.0),
    (1.0, 1.0, 1.0),
    (0.0, 0.75, 1.0),
    (0.0, 1.25, 1.0),
    (0.0, 1.0, 0.75),
    (0.0, 1.0, 1.25),
)
