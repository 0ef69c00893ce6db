"""COSEWIC's criterion E, which ranks a population by its chance of extinction."""

import math
from dataclasses import dataclass
from typing import Literal, Self

from marmam_core.arrays import Floats

THREATENED = 0.10
ENDANGERED = 0.20
LONGEST_HORIZON = 100
SHORTEST_HORIZON = 20
GENERATIONS = 5

Category = Literal["endangered", "threatened", "not_met"]


def endangered_horizon(generation_time: float, projection_years: int) -> int:
    """Return the years over which "endangered" is judged.

    They are 20 years or five generations, whichever is longer, up to the whole projection.
    """
    years = max(SHORTEST_HORIZON, math.ceil(GENERATIONS * generation_time))
    return projection_years if years >= LONGEST_HORIZON else years


def sampling_margin(probability: float, draws: int) -> float:
    """Return two standard errors of a share of independent draws."""
    return 2 * math.sqrt(probability * (1 - probability) / draws)


@dataclass(frozen=True)
class Verdict:
    """A population's category under criterion E, and whether it is a near thing."""

    category: Category
    # Whether other random numbers, or rounding to a whole percent, could give another category.
    borderline: bool

    @classmethod
    def of(cls, extinct_by_year: Floats, endangered_years: int, draws: int) -> Self:
        """Return the category that a population's chances of extinction put it in.

        Args:
            extinct_by_year: The chance of being extinct by each year, from the start of the projection to its end.
            endangered_years: The horizon for "endangered". That for "threatened" is the whole projection.
            draws: The number of simulations behind the chances.
        """

        def category(direction: int) -> Category:
            def reaches(risk: float, line: float) -> bool:
                return risk + direction * max(sampling_margin(line, draws), 0.005) >= line

            if reaches(extinct_by_year[endangered_years], ENDANGERED):
                return "endangered"
            return "threatened" if reaches(extinct_by_year[-1], THREATENED) else "not_met"

        return cls(category(0), category(-1) != category(1))
