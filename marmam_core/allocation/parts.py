"""The parts of a group of shared stocks: summer stocks, communities, hunts, and who can meet whom."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from marmam_core.advice.pbr import LOSS_FACTOR_RANGE
from marmam_core.allocation.dynamics import OLDEST_AGE
from marmam_core.inference.priors import Prior
from marmam_core.messages import InputError, Message
from marmam_core.stocks import survey
from marmam_core.stocks.definition import Definition, unless_unset

# How a cell was read from the source: as it stands, as the one sensible reading, or from other evidence.
Status = Literal["as_printed", "repaired", "inferred"]
Season = Literal["spring", "summer", "fall", "winter"]
Kind = Literal["defined_zero", "probable_zero", "partial_hunt", "probable_hunt", "defined_hunt"]

# By one hunt in one year.
MAX_LANDED = 50_000.0
SEASONS: dict[Season, Message] = {
    "spring": Message("spring"),
    "summer": Message("summer"),
    "fall": Message("fall"),
    "winter": Message("winter"),
}
PARAMETER_NAMES = {
    "final_abundance": Message("Abundance in the last year"),
    "initial_abundance": Message("Abundance in the first year"),
    "carrying_capacity": Message("Carrying capacity (K)"),
    "depletion": Message("Last abundance as a share of carrying capacity"),
    "max_growth_rate": Message("Maximum growth rate (Rmax)"),
    "final_growth_rate": Message("Growth rate in the last year, before hunting"),
    "msy_rate": Message("Harvest rate of maximum sustainable yield"),
    "msy_level": Message("Most productive level, as a share of carrying capacity"),
    "adult_survival": Message("Yearly survival of adults"),
    "calf_survival": Message("Survival of calves"),
    "max_birth_rate": Message("Maximum birth rate"),
    "maturity_age": Message("Age of maturity"),
    "density_shape": Message("Shape of density dependence (gamma)"),
    "catch_level": Message("Place between the lowest and highest catch history"),
    "index_bias": Message("Share of the stock that an index counts"),
}
# Where the central 99.8% of each prior must lie for the model to make sense.
PLAUSIBLE_RANGES = {
    "carrying_capacity": (10, 1e8),
    "initial_abundance": (10, 1e8),
    "adult_survival": (0.7, 1),
    "calf_survival": (0.05, 1),
    "max_birth_rate": (0.01, 1),
    "maturity_age": (2, OLDEST_AGE),
    "density_shape": (0.5, 12),
    "index_bias": (1e-6, 100),
}


class Priors(Definition):
    """The priors of one summer stock."""

    carrying_capacity: Prior
    # Without one, the stock starts at its carrying capacity.
    initial_abundance: Prior | None = None
    adult_survival: Prior
    calf_survival: Prior
    max_birth_rate: Prior
    maturity_age: Prior
    density_shape: Prior
    index_bias: Prior = Prior.of("fixed", 1)

    def require_plausible(self) -> None:
        """Raise `InputError` if a prior reaches beyond its range in `PLAUSIBLE_RANGES`."""
        for name, bounds in PLAUSIBLE_RANGES.items():
            if (prior := getattr(self, name)) is not None:
                prior.require_within(*bounds, PARAMETER_NAMES[name])


class SummerSurvey(survey.Survey):
    """A survey of a summer stock. Its estimate includes the calves."""

    status: Status = "as_printed"


class Place(Definition):
    """A community or a summering ground, with its position on the map."""

    id: str
    name: str
    country: str
    latitude: float = Field(ge=-90, le=90)
    longitude: float = Field(ge=-180, le=180)
    # Where the name stands on the map.
    label_side: str = Field("top center", pattern="^(top|middle|bottom) (left|center|right)$")


class SummerStock(Place):
    """One stock, named for where it spends the summer, with its priors and surveys."""

    priors: Priors
    surveys: tuple[SummerSurvey, ...]
    # What must be said beside this stock's modelled figures.
    note: str = ""

    @model_validator(mode="after")
    def _check_surveys(self) -> Self:
        if not self.counts:
            raise InputError("{stock} needs at least one survey that is not an index.", stock=Message(self.name))
        return self

    @property
    def counts(self) -> list[SummerSurvey]:
        """The absolute surveys, oldest first."""
        return sorted((survey for survey in self.surveys if not survey.is_index), key=lambda survey: survey.year)

    @property
    def latest_count(self) -> SummerSurvey:
        """The latest absolute survey, passing over any that is too imprecise to stand as the latest."""
        return survey.informative(self.counts)[-1]

    @property
    def is_data_poor(self) -> bool:
        """Whether the stock has only one or two estimates of abundance, for which the source suggests a PBR."""
        return len(self.counts) <= 2

    @property
    def active_priors(self) -> dict[str, Prior]:
        """The priors that the fit uses, by name. That of the index's bias counts only if there is an index."""
        has_index = any(survey.is_index for survey in self.surveys)
        return {name: prior for name, prior in self.priors if prior and (has_index or name != "index_bias")}


class Availability(Definition):
    """What is known of the share of one stock that comes within reach of one hunt."""

    kind: Kind
    tags_visiting: int = Field(0, ge=0)
    tags_total: int = Field(0, ge=0)
    status: Status = "as_printed"


class SharedHunt(Definition):
    """One community's hunt in one season. Removals count the animals struck and lost."""

    id: str
    community: Place
    season: Season
    loss_factor: float = Field(ge=LOSS_FACTOR_RANGE[0], le=LOSS_FACTOR_RANGE[1])
    availability: tuple[Availability, ...]  # [stock]
    removals: tuple[float, ...]  # [year]
    inferred_years: tuple[int, ...] = ()
    # What a user has entered for years after those of `removals`: each year, and the animals landed.
    later_landed: tuple[tuple[int, Annotated[float, Field(ge=0, le=MAX_LANDED)]], ...] = unless_unset(())

    @property
    def name(self) -> Message:
        """The community's name, with the season in brackets."""
        return Message("{community} ({season})", community=Message(self.community.name), season=SEASONS[self.season])

    @model_validator(mode="after")
    def _check_availability(self) -> Self:
        if all(cell.kind in ("defined_zero", "probable_zero") for cell in self.availability):
            raise InputError("No stock is available to the hunt {hunt}.", hunt=self.id)
        if any(cell.tags_visiting > cell.tags_total for cell in self.availability):
            raise InputError("More tagged animals visit the hunt {hunt} than were tagged.", hunt=self.id)
        return self


class CatchOption(Definition):
    """A published set of quotas."""

    id: str
    name: str
    note: str = ""
    removals: tuple[float, ...]  # [hunt]
