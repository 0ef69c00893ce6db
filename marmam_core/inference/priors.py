"""Priors as data.

A model samples a standard normal *score* for each parameter and looks its value up in the prior's
quantile table. Any prior is then an array of one shape, so changing it never recompiles the model,
and every sampler works on the same well-scaled space.
"""

import math
from functools import lru_cache
from typing import Literal, Self

import numpy as np
from pydantic import BaseModel, ConfigDict, model_validator

from marmam_core.arrays import AnyArray, Floats
from marmam_core.messages import InputError, Message

SCORE_LIMIT = 7.0
SCORES = np.linspace(-SCORE_LIMIT, SCORE_LIMIT, 2049)

Family = Literal["fixed", "uniform", "log_uniform", "log_normal", "beta", "gamma", "normal", "inverse_uniform"]

ARGUMENT_NAMES: dict[Family, tuple[Message, ...]] = {
    "fixed": (Message("Value"),),
    "uniform": (Message("Lower bound"), Message("Upper bound")),
    "log_uniform": (Message("Lower bound"), Message("Upper bound")),
    "log_normal": (Message("Median"), Message("Standard deviation of the logarithm")),
    "beta": (Message("First shape (alpha)"), Message("Second shape (beta)")),
    "gamma": (Message("Shape"), Message("Rate")),
    # Cut off at zero, below which no parameter lies. With a mean of zero it is the half-normal.
    "normal": (Message("Mean"), Message("Standard deviation")),
    # One over the value is uniform, as when a paper puts a uniform prior on a variance.
    "inverse_uniform": (Message("Lower bound"), Message("Upper bound")),
}


class Prior(BaseModel):
    """A prior distribution, as a family and its arguments. `Prior.of` makes one.

    Attributes:
        family: "fixed", "uniform", "log_uniform", "inverse_uniform" (one over the value is uniform), "log_normal",
            "normal" (cut off at zero), "beta" or "gamma".
        arguments: In the order of `ARGUMENT_NAMES`. A fixed prior takes its value, and the three uniform ones their
            lower and upper bounds. A log-normal takes its median and the standard deviation of the logarithm, a
            normal its mean and standard deviation, a beta its two shapes, and a gamma its shape and rate.
    """

    model_config = ConfigDict(frozen=True, extra="forbid")

    family: Family
    arguments: tuple[float, ...]

    @model_validator(mode="after")
    def _check_arguments(self) -> Self:
        count = len(ARGUMENT_NAMES[self.family])
        if len(self.arguments) != count or not all(map(math.isfinite, self.arguments)):
            raise InputError("A {family} prior needs {count} finite numbers.", family=self.family, count=count)
        is_half_normal = self.family == "normal" and self.arguments[0] == 0 < self.arguments[1]
        if self.family not in ("fixed", "uniform") and min(self.arguments) <= 0 and not is_half_normal:
            raise InputError("The numbers of a {family} prior must be above zero.", family=self.family)
        if self.has_bounds and self.arguments[0] >= self.arguments[1]:
            raise InputError(
                "The lower bound ({low}) must be below the upper bound ({high}).",
                low=self.arguments[0],
                high=self.arguments[1],
            )
        return self

    @classmethod
    def of(cls, family: Family, *arguments: float) -> "Prior":
        """Return a prior of this family, as in `Prior.of("uniform", 10_000, 30_000)`.

        Args:
            family: One of the families that the class lists.
            *arguments: That family's numbers, in order.
        """
        return cls(family=family, arguments=arguments)

    @property
    def is_fixed(self) -> bool:
        """Whether the parameter is held at one value."""
        return self.family == "fixed"

    @property
    def has_bounds(self) -> bool:
        """Whether the two arguments are a lower and an upper bound."""
        return self.family in ("uniform", "log_uniform", "inverse_uniform")

    def quantile(self, probability: Floats | float | list[float]) -> Floats:
        """Return the value below which the prior puts each probability.

        Args:
            probability: From 0 to 1, as one number or several. The result has the same shape.
        """
        from scipy import special  # slow to import, and look-ups do not need it

        p = np.asarray(probability, dtype=float)
        a, b = self.arguments[0], self.arguments[-1]
        match self.family:
            case "fixed":
                return np.full_like(p, a)
            case "uniform":
                return a + (b - a) * p
            case "log_uniform":
                return a * (b / a) ** p
            case "log_normal":
                return a * np.exp(b * special.ndtri(p))
            case "beta":
                return special.betaincinv(a, b, p)
            case "gamma":
                return special.gammaincinv(a, p) / b
            case "normal":
                return np.maximum(a - b * special.ndtri((1 - p) * special.ndtr(a / b)), 0)
            case "inverse_uniform":
                return 1 / (1 / a + (1 / b - 1 / a) * p)

    def require_within(self, lowest: float, highest: float, parameter: Message) -> None:
        """Raise `InputError` unless the prior lies between the values at which the model makes sense.

        A prior with bounds is judged by them, and any other by its central 99.8%. The message names `parameter`.
        """
        low, high = self.arguments if self.has_bounds else self.quantile([0.001, 0.999])
        if not lowest <= low <= high <= highest:
            raise InputError(
                "{parameter}: the prior must stay between {low} and {high}.",
                parameter=parameter,
                low=float(lowest),
                high=float(highest),
            )

    def cumulative(self, values: Floats) -> Floats:
        """Return the prior's probability of lying below each value."""
        from scipy import special

        return np.interp(values, self.table(), special.ndtr(SCORES))

    def table(self) -> Floats:
        """Return the prior's value at each of `SCORES`, as a read-only array."""
        return _table(self)


@lru_cache(maxsize=128)
def _table(prior: Prior) -> Floats:
    from scipy import special

    table = prior.quantile(special.ndtr(SCORES))
    table.setflags(write=False)
    return table


def value_at_score(score: AnyArray, table: AnyArray) -> AnyArray:
    """Interpolate a prior's table linearly, on NumPy or JAX arrays."""
    xp = table.__array_namespace__()
    last = len(SCORES) - 1
    position = (xp.clip(score, -SCORE_LIMIT, SCORE_LIMIT) + SCORE_LIMIT) * (last / (2 * SCORE_LIMIT))
    below = xp.minimum(position.astype("int32"), last - 1)
    return table[below] + (position - below) * (table[below + 1] - table[below])
