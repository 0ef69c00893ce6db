"""All that is known of a surplus-production stock, and what follows from it directly."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from marmam_core.advice.pbr import DEFAULT_RMAX, CatchLimit, NminMethod, Species
from marmam_core.arrays import Floats
from marmam_core.inference.priors import Prior
from marmam_core.messages import Message
from marmam_core.production.parameters import (
    PARAMETER_NAMES,
    LossPeriod,
    Priors,
)
from marmam_core.stocks.assessment import RecentCatch
from marmam_core.stocks.definition import Definition, Stock, unless_unset
from marmam_core.stocks.survey import Survey

RECENT_YEARS = 5


class SurveyOnlyPart(Definition):
    """A part of the stock with too few surveys for a model. Its PBR is added to the model's."""

    name: str
    survey: Survey
    landed_by_year: tuple[tuple[int, float], ...] = ()


class AdviceRules(Definition):
    species: Species
    nmin_method: NminMethod = "percentile"
    recovery_factor: float
    recovery_factor_source: str
    # Absent: one plus the fitted median of animals struck and lost.
    loss_factor: float | None = None
    # Once a survey has been added, the fitted losses count as no less than this quantile of their prior.
    least_losses_quantile: float = Field(default=0.5, gt=0, lt=1)
    note: str = ""

    @model_validator(mode="after")
    def _check_factors(self) -> Self:
        CatchLimit((), DEFAULT_RMAX[self.species], self.recovery_factor, self.loss_factor)
        return self


class ProductionData(Stock):
    first_year: int
    # One for each year from the first, at least up to the year before the last.
    landed_catches: tuple[float, ...]
    # Years whose catch was assumed or filled in, not reported.
    assumed_catch_years: tuple[int, ...] = ()
    surveys: tuple[Survey, ...]
    priors: Priors
    survey_error: Literal["reported", "estimated"] = "reported"
    cap_initial_abundance: bool = False
    advice: AdviceRules
    # The name of the part that the model covers, where that is not the whole stock.
    modelled_part: str = ""
    other_parts: tuple[SurveyOnlyPart, ...] = ()
    # The years of the surveys that the stock was first set up with. Any other survey counts at its stated precision.
    original_survey_years: tuple[int, ...] = ()
    # Each community's landings in the last years of the stock's own table, and that table's places outside the model.
    recent_by_community: tuple[tuple[str, tuple[tuple[int, float], ...]], ...] = ()
    places_elsewhere: tuple[str, ...] = ()
    # The year that a prior on recent abundance is for; by default that of the latest count.
    recent_year: int | None = unless_unset(None)
    # Each index series has its own catchability, with no prior.
    free_catchability: bool = unless_unset(False)
    # Year, low and high, for the catches that are uncertain.
    catch_ranges: tuple[tuple[int, float, float], ...] = unless_unset(())
    loss_periods: tuple[LossPeriod, ...] = unless_unset(())
    # There were at least so many animals: in the given years, and in every year.
    minimum_counts: tuple[tuple[int, float], ...] = unless_unset(())
    least_abundance: float = unless_unset(0.0)

    @property
    def landed_by_year(self) -> dict[int, float]:
        return dict(enumerate(self.landed_catches, self.first_year))

    @property
    def reported_catches(self) -> dict[int, float]:
        return {year: catch for year, catch in self.landed_by_year.items() if year not in self.assumed_catch_years}

    @property
    def data_end_year(self) -> int:
        return max([*self.reported_catches, *(survey.year for survey in self.surveys)])

    @property
    def recent_catch(self) -> RecentCatch:
        """The mean of the last five reported years, for the part that the model covers."""
        return recent_mean(self.reported_catches or self.landed_by_year)

    @property
    def is_original(self) -> list[bool]:
        """[survey]. A second survey in an original one's year is an added one."""
        left, found = Counter(self.original_survey_years), []
        for survey in self.surveys:
            found.append(left[survey.year] > 0)
            left[survey.year] -= 1
        return found

    @property
    def shares_error(self) -> list[bool]:
        """[survey]: whether its error is the estimated one, and not its own."""
        return [is_original and self.survey_error == "estimated" for is_original in self.is_original]

    @property
    def latest_count(self) -> Survey | None:
        return _latest_count(self.surveys)

    @property
    def least_losses(self) -> float:
        """In the TALC, once a count is added.

        A small stock can have borne its past catches only if few were lost, so a low survey lowers the fitted losses.
        That must not raise the TALC.
        """
        return float(self.priors.struck_and_lost.quantile(self.advice.least_losses_quantile))

    @property
    def latest_added_count(self) -> Survey | None:
        return _latest_count(
            [each for each, is_original in zip(self.surveys, self.is_original, strict=True) if not is_original]
        )

    @property
    def active_priors(self) -> dict[str, Prior]:
        """The priors that bear on this stock's fit."""
        priors = self.priors
        is_unused = {
            "carrying_capacity": priors.recent_abundance,
            "initial_abundance": priors.start_share,
            "survey_precision": self.survey_error != "estimated",
            "catchability": self.free_catchability or not self.catchabilities,
            "catch_share": not self.catch_ranges,
        }
        own = {name: prior for name, prior in priors if not is_unused.get(name)}
        return own | {name: period.struck_and_lost for name, period in self.named_periods.items()}

    @property
    def named_periods(self) -> dict[str, LossPeriod]:
        """By the name of the parameter that gives their losses."""
        return {f"losses_{number}": period for number, period in enumerate(self.loss_periods, 1)}

    @property
    def catchabilities(self) -> dict[str, str]:
        """The name of each index series' parameter."""
        series = dict.fromkeys(survey.series for survey in self.surveys if survey.is_index)
        return {each: f"catchability_{at}" if at > 1 else "catchability" for at, each in enumerate(series, 1)}

    def catchability_of(self, survey: Survey) -> str | None:
        return self.catchabilities[survey.series] if survey.is_index else None

    @property
    def parameter_names(self) -> dict[str, Message]:
        names = PARAMETER_NAMES | {name: period.title for name, period in self.named_periods.items()}
        for series, name in self.catchabilities.items() if len(self.catchabilities) > 1 else ():
            names[name] = Message("{name}: {series}", name=PARAMETER_NAMES["catchability"], series=series or "–")
        return names | {"recent_abundance": Message("Abundance in {year}", year=self.recent_year)}

    @property
    def hunt(self) -> tuple[Floats, Floats, dict[str, NDArray[np.bool_]]]:
        """The low and the high catches, and the years of each period of losses, all as [year with a catch]."""
        ranges, landed = {year: ends for year, *ends in self.catch_ranges}, self.landed_by_year
        low, high = np.array([ranges.get(year, (catch, catch)) for year, catch in landed.items()], float).T
        return low, high, {name: np.array([*map(each.holds, landed)]) for name, each in self.named_periods.items()}

    @property
    def least_by_year(self) -> list[float]:
        """[year]. A history that is solved for may not die out before its recent year, and come back from the floor."""
        years = range(self.first_year, self.final_year + 1)
        least = {year: max(self.least_abundance, 2.0 * (year < (self.recent_year or 0))) for year in years}
        for year, count in self.minimum_counts:
            least[year] = max(least[year], count)
        return [float(each) for each in least.values()]

    @property
    def modelled_years(self) -> int:
        return self.final_year - self.first_year + 1


def _latest_count(surveys: Sequence[Survey]) -> Survey | None:
    """Of two in one year, the later in the table."""
    return max((each for each in reversed(surveys) if not each.is_index), key=lambda each: each.year, default=None)


def recent_mean(landed_by_year: Mapping[int, float]) -> RecentCatch:
    years = sorted(landed_by_year)[-RECENT_YEARS:]
    return RecentCatch(sum(landed_by_year[year] for year in years) / len(years), years[0], years[-1])
