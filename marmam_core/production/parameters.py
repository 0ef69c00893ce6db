"""The parameters of a surplus-production stock: their names, their priors, and where those make sense."""

from collections.abc import Iterable, Iterator
from typing import Any, Self

from pydantic import model_validator

from marmam_core.advice.pbr import MAX_ABUNDANCE
from marmam_core.arrays import Floats
from marmam_core.inference.priors import Prior
from marmam_core.messages import InputError, Message, require_between
from marmam_core.stocks.definition import Definition, unless_unset
from marmam_core.stocks.survey import Survey

NO_INDEX = Prior.of("fixed", 1)
AT_CAPACITY = Prior.of("fixed", 1)
UNKNOWN_START = Prior.of("uniform", 0.05, 1)
EXTRA_SURVEY_SD = Prior.of("normal", 0, 0.2)
# For an index with no CV, the extra error is its whole error, and no index is exact. Our assumption: 4% to 60%.
UNSTATED_SURVEY_SD = Prior.of("log_normal", 0.15, 0.7)
ANY_CATCH_SHARE = Prior.of("uniform", 0, 1)
NO_LOSSES = Prior.of("fixed", 0)
MAX_LOSS_PERIODS = 8
MAX_SERIES = 12

PARAMETER_NAMES = {
    "final_abundance": Message("Abundance in the last year"),
    "initial_abundance": Message("Abundance in the first year"),
    "carrying_capacity": Message("Carrying capacity (K)"),
    "rmax": Message("Maximum growth rate (Rmax)"),
    "theta": Message("Shape of density dependence (theta)"),
    "struck_and_lost": Message("Animals struck and lost per animal landed"),
    "process_precision": Message("Precision of the yearly variation"),
    "survey_precision": Message("Precision of the surveys"),
    "catchability": Message("Index units per animal (catchability)"),
    "recent_abundance": Message("Recent abundance"),
    "start_share": Message("Share of the carrying capacity in the first year"),
    "extra_survey_sd": Message("Extra survey error (standard deviation of the logarithm)"),
    "catch_share": Message("Place of the catches between low (0) and high (1)"),
}

# See `readable`.
VARIATION = Message("Yearly variation (% a year)")

# Where the central 99.8% of each prior must lie for the model to make sense.
PLAUSIBLE_RANGES = {
    "carrying_capacity": (1, MAX_ABUNDANCE),
    "initial_abundance": (1, MAX_ABUNDANCE),
    "rmax": (0, 1),
    "theta": (0.1, 12),
    "struck_and_lost": (0, 4),
    "process_precision": (1, 1e12),
    "survey_precision": (1e-4, 1e6),
    "catchability": (1e-15, 1e12),
    "recent_abundance": (1, MAX_ABUNDANCE),
    "start_share": (0.001, 1),
    "extra_survey_sd": (0, 5),
    "catch_share": (0, 1),
}
# The priors that give way to one on the carrying capacity, or on the first abundance.
REPLACED_BY = {"carrying_capacity": ("recent_abundance",), "initial_abundance": ("recent_abundance", "start_share")}


class Priors(Definition):
    """The prior of each parameter, as `PARAMETER_NAMES` describes them. Iterating gives those that are set."""

    carrying_capacity: Prior
    initial_abundance: Prior
    rmax: Prior
    theta: Prior
    struck_and_lost: Prior
    process_precision: Prior
    survey_precision: Prior = Prior.of("gamma", 2.5, 0.4)
    catchability: Prior = NO_INDEX
    # In place of the prior on the carrying capacity, which is then solved for.
    recent_abundance: Prior | None = unless_unset(None)
    # In place of the prior on the first abundance.
    start_share: Prior | None = unless_unset(None)
    extra_survey_sd: Prior | None = unless_unset(None)
    catch_share: Prior = unless_unset(ANY_CATCH_SHARE)

    @model_validator(mode="after")
    def _check_start(self) -> Self:
        if self.recent_abundance and not self.start_share:
            raise InputError("A prior on recent abundance needs a start: at capacity, unknown, or a share of capacity.")
        return self

    def __iter__(self) -> Iterator[tuple[str, Prior]]:  # type: ignore[override]
        return ((name, prior) for name, prior in super().__iter__() if prior is not None)

    def replace(self, **changes: Any) -> Self:
        """Return a copy with some priors changed. One that is given takes the place of those that would override it."""
        dropped = dict.fromkeys(other for name in changes for other in REPLACED_BY.get(name, ()))
        return super().replace(**dropped | changes)

    def require_plausible(self) -> None:
        """Refuse a prior whose central 99.8% does not lie within its `PLAUSIBLE_RANGES`."""
        for name, prior in self:
            prior.require_within(*PLAUSIBLE_RANGES[name], PARAMETER_NAMES[name])


class LossPeriod(Definition):
    """Years with losses of their own. Other years, and the future, have the stock's `struck_and_lost`."""

    first_year: int
    last_year: int
    struck_and_lost: Prior

    @model_validator(mode="after")
    def _check_years(self) -> Self:
        if self.first_year > self.last_year:
            raise InputError(
                "A period of losses cannot run from {first} back to {last}.", first=self.first_year, last=self.last_year
            )
        return self

    @property
    def title(self) -> Message:
        """What people call this period's parameter."""
        return Message(
            "Animals struck and lost per animal landed, {first} to {last}", first=self.first_year, last=self.last_year
        )

    def holds(self, year: int) -> bool:
        """Return whether a year lies in the period, both ends included."""
        return self.first_year <= year <= self.last_year


def start_prior(start: str | float) -> Prior:
    """Return the prior on the first year's share of capacity, from "at-capacity", "unknown", or that share."""
    if start in ("at-capacity", "unknown"):
        return AT_CAPACITY if start == "at-capacity" else UNKNOWN_START
    try:
        share = float(start)
    except (TypeError, ValueError):
        share = 0.0
    if not 0.01 <= share <= 1:
        raise InputError(
            "The start must be at-capacity, unknown, or a share of the carrying capacity from 0.01 to 1, not {value}.",
            value=str(start),
        )
    return Prior.of("fixed", share)


def extra_error_prior(surveys: Iterable[Survey]) -> Prior:
    """Return the default prior on the extra survey error."""
    return EXTRA_SURVEY_SD if all(survey.cv for survey in surveys) else UNSTATED_SURVEY_SD


def readable(name: str, values: Floats) -> tuple[str, Floats]:
    """Return a parameter's name and values as people read them: the process error as a percentage a year."""
    return ("yearly_variation_percent", variation_percent(values)) if name == "process_precision" else (name, values)


def variation_percent(precision: Floats) -> Floats:
    """Return a process precision as a yearly variation in percent: 100 / sqrt(precision)."""
    return 100 * precision**-0.5


def with_median_variation(precision: Prior, variation: float) -> Prior:
    """Return a prior on the process precision with the same shape, whose median is this yearly variation."""
    require_between(100 * variation, 0.01, 50, Message("The yearly variation, in percent,"))
    if precision.family == "beta":  # it cannot be stretched
        return Prior.of("fixed", variation**-2)
    factor = variation**-2 / float(precision.quantile(0.5))
    scales = {"gamma": (1, 1 / factor), "log_normal": (factor, 1)}.get(precision.family, (factor, factor))
    return Prior.of(precision.family, *(each * scale for each, scale in zip(precision.arguments, scales, strict=False)))
