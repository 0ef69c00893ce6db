"""Everything that a user may choose in a viability analysis."""

from dataclasses import dataclass
from typing import NamedTuple

from marmam_core.messages import Message, require_between
from marmam_core.stocks.definition import Definition
from marmam_core.viability.ranges import MAX_ABUNDANCE, Ranges

DEFAULT_DRAWS = 5000
MIN_DRAWS, MAX_DRAWS = 100, 100_000
MAX_SIGMA = 1.0
MAX_EXTRA_MORTALITY = 0.5
MAX_MULTIPLIER = 1000.0


class Reading(Definition):
    """Departures from the method as a report describes it, which its tables may need."""

    # No year grows faster than the highest accepted long-run rate.
    cap: bool = False
    # The future uses a fresh, unscreened life history, not the one behind the past.
    redraw: bool = False


DESCRIBED = Reading()


@dataclass(frozen=True)
class Scenario:
    """The choices behind one simulation.

    Start from `ViabilityStock.base`, and change it with `dataclasses.replace`.
    """

    ranges: Ranges
    # The standard deviation of the yearly growth rate.
    sigma: float
    threshold: float
    # The future share caught is the mean from this year to the last year of bycatch.
    bycatch_from: int
    # The share of vulnerable animals killed unobserved each year, in the past and the future.
    extra_mortality: float = 0.0
    # Scales the recorded bycatch, and through it the future share caught.
    bycatch_multiplier: float = 1.0
    # Scales the future share caught, and leaves the past alone.
    future_bycatch: float = 1.0
    without_outliers: bool = False
    reading: Reading = DESCRIBED
    draws: int = DEFAULT_DRAWS
    seed: int = 0

    def __post_init__(self) -> None:
        require_between(self.sigma, 0, MAX_SIGMA, Message("The yearly variability (sigma)"))
        require_between(self.threshold, 1, MAX_ABUNDANCE, Message("The extinction threshold"))
        require_between(
            self.extra_mortality, 0, MAX_EXTRA_MORTALITY, Message("The unobserved mortality (0.01 is 1% a year)")
        )
        require_between(self.bycatch_multiplier, 0, MAX_MULTIPLIER, Message("The bycatch multiplier"))
        require_between(self.future_bycatch, 0, MAX_MULTIPLIER, Message("The future bycatch"))
        require_between(self.draws, MIN_DRAWS, MAX_DRAWS, Message("The number of simulations"))
        require_between(self.seed, 0, 2**32 - 1, Message("The seed"))


class Cell(NamedTuple):
    """What sets one scenario of a grid apart."""

    bycatch_from: int
    threshold: float
    sigma: float
    extra_mortality: float


def cell_of(scenario: Scenario) -> Cell:
    """Return the cell of a grid in which a scenario lies."""
    return Cell(scenario.bycatch_from, scenario.threshold, scenario.sigma, scenario.extra_mortality)
