"""A surplus-production stock: its catches, surveys, priors and rules for advice."""

from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from marmam_core.advice.pbr import DEFAULT_RMAX, CatchLimit, NminMethod, Species
from marmam_core.advice.tags import whole
from marmam_core.arrays import Floats
from marmam_core.inference.posterior import QUANTILES, Posterior, Progress
from marmam_core.inference.priors import Prior
from marmam_core.inference.store import Layout, Shape, fingerprint
from marmam_core.messages import InputError, Message, require_between
from marmam_core.production.consistency import require_consistent, require_minimum_count, require_year
from marmam_core.production.parameters import (
    EXTRA_SURVEY_SD,
    NO_LOSSES,
    PARAMETER_NAMES,
    PLAUSIBLE_RANGES,
    REPLACED_BY,
    LossPeriod,
    Priors,
    start_prior,
)
from marmam_core.stocks.assessment import Origin, RecentCatch
from marmam_core.stocks.definition import CHOSEN_FACTOR, Definition, Stock, StockInfo, unless_unset
from marmam_core.stocks.survey import Survey
from marmam_core.tables.catches import MAX_YEARS

if TYPE_CHECKING:
    from marmam_core.production.assessment import ProductionAssessment

# Raise this when a change to the model or its stored output makes cached posteriors wrong.
MODEL_VERSION = 1
DRAWS = 10_000
# Whole histories are large, so only the first draws keep theirs; their quantiles come from all.
HISTORIES = 1_000
RECENT_YEARS = 5
# What a fit is made from. The optional ones are left out of a dump until they are used.
FITTED_FIELDS = {
    "first_year",
    "final_year",
    "landed_catches",
    "surveys",
    "priors",
    "survey_error",
    "cap_initial_abundance",
}
OPTIONAL_FIELDS = {
    "recent_year",
    "free_catchability",
    "catch_ranges",
    "loss_periods",
    "minimum_counts",
    "least_abundance",
}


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


class ProductionStock(Stock):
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

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not self.original_survey_years:
            object.__setattr__(self, "original_survey_years", tuple(survey.year for survey in self.surveys))
        if not self.priors.recent_abundance:
            object.__setattr__(self, "recent_year", None)
        elif self.recent_year is None and self.surveys:
            latest = self.latest_count or max(self.surveys, key=lambda each: each.year)
            object.__setattr__(self, "recent_year", latest.year)
        require_consistent(self)
        return self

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

    def with_priors(self, **priors: Prior | None) -> Self:
        """A prior on the carrying capacity, the first abundance or the catchability is used in place of solving for it."""
        periods = self.named_periods
        if unknown := priors.keys() - Priors.model_fields.keys() - periods.keys():
            raise InputError("The model has no parameter named {name}.", name=min(unknown))
        new = {name for name, prior in priors.items() if prior != getattr(self.priors, name, None)}
        for name in new & REPLACED_BY.keys():
            if clash := [other for other in REPLACED_BY[name] if priors.get(other)]:
                raise InputError("Give a prior for {one} or for {other}, not both.", one=name, other=clash[0])
        changed = {name: prior for name, prior in priors.items() if name not in periods}
        if changed.get("recent_abundance") and not self.priors.start_share:
            changed.setdefault("start_share", start_prior("unknown"))
        return self.replace(
            priors=self.priors.replace(**changed),
            free_catchability=self.free_catchability and "catchability" not in new,
            loss_periods=[
                period.replace(struck_and_lost=priors.get(name, period.struck_and_lost))
                for name, period in periods.items()
            ],
        )

    def with_start(self, start: str | float) -> Self:
        """The first year's stock: "at-capacity", "unknown", or a share of the carrying capacity."""
        return self.with_priors(start_share=start_prior(start))

    def with_extra_error(self, is_on: bool = True) -> Self:
        return self.with_priors(extra_survey_sd=(self.priors.extra_survey_sd or EXTRA_SURVEY_SD) if is_on else None)

    def with_losses(self, first_year: int, last_year: int, prior: Prior = NO_LOSSES) -> Self:
        """A period with its own losses; by default, one whose catches already include them."""
        last_catch = max(self.landed_by_year)
        if last_year < self.first_year or first_year > last_catch:
            require_year(first_year, self.first_year, last_catch, Message("A period of losses"))
        others = [each for each in self.loss_periods if (each.first_year, each.last_year) != (first_year, last_year)]
        period = LossPeriod(first_year=first_year, last_year=last_year, struck_and_lost=prior)
        return self.replace(loss_periods=sorted([*others, period], key=lambda each: each.first_year))

    def with_least_abundance(self, count: float) -> Self:
        """There were never fewer animals than this."""
        return self.replace(least_abundance=require_minimum_count(count))

    def require_plausible(self) -> None:
        self.priors.require_plausible()
        for period in self.loss_periods:
            period.struck_and_lost.require_within(*PLAUSIBLE_RANGES["struck_and_lost"], period.title)

    def with_recovery_factor(self, factor: float) -> Self:
        return self.replace(
            advice=self.advice.replace(recovery_factor=factor, recovery_factor_source=CHOSEN_FACTOR.template)
        )

    def catches_until(self, year: int, entered: Mapping[int, float] | None = None) -> dict[int, float]:
        """Landed catches from the last fitted year up to, not including, `year`.

        A year with no catch on record gets the mean of the five latest before it that are, which is an assumption.
        """
        require_between(year - self.first_year, 0, MAX_YEARS, Message("The number of years of catches"))
        known = self.landed_by_year | dict(entered or {})
        reported = (self.reported_catches or self.landed_by_year) | dict(entered or {})

        def assumed(gap: int) -> float:
            return float(whole(recent_mean({y: catch for y, catch in reported.items() if y < gap} or reported).landed))

        return {each: known[each] if each in known else assumed(each) for each in range(self.final_year, year)}

    def extended_to(self, year: int, landed: Mapping[int, float] | None = None) -> Self:
        """The stock run on to `year`, for a later survey. Catches not given in `landed` are assumed."""
        if year <= self.final_year:
            return self
        given, known = dict(landed or {}), self.landed_by_year
        catches = known | self.catches_until(year) | given
        assumed = {*self.assumed_catch_years, *(catches.keys() - known.keys())} - given.keys()
        if strays := [stray for stray in given if not self.final_year <= stray < year]:
            raise InputError("The catch of {year} lies outside the years being added.", year=strays[0])
        return self.replace(
            final_year=year,
            landed_catches=tuple(catches[each] for each in sorted(catches)),
            assumed_catch_years=tuple(sorted(assumed)),
        )

    @classmethod
    def from_folder(cls, folder: Path, info: StockInfo, settings: dict[str, Any], variant: str | None) -> Self:
        from marmam_core.production.folder import stock_fields

        return cls(info=info, variant=variant, **stock_fields(folder, settings))

    @property
    def earliest_format(self) -> int:
        is_new = self.model_dump(include=OPTIONAL_FIELDS) or self.priors.start_share or self.priors.extra_survey_sd
        has_new_family = any(prior.family in ("normal", "inverse_uniform") for _name, prior in self.priors)
        return 3 if is_new or has_new_family or any(each.series or not each.cv for each in self.surveys) else 1

    def fingerprint(self) -> str:
        inputs = self.model_dump(include=FITTED_FIELDS | OPTIONAL_FIELDS)
        if self.survey_error == "estimated" and not all(self.shares_error):
            inputs["shares_error"] = self.shares_error
        return fingerprint([MODEL_VERSION, inputs])

    def posterior_layout(self) -> Layout:
        sizes, years = ("final_abundance", "carrying_capacity", "initial_abundance"), self.modelled_years
        draws = dict.fromkeys((*sizes, *self.active_priors, *self.catchabilities.values()), ())
        extras: dict[str, Shape] = {"abundance": (HISTORIES, years), "abundance_quantiles": (len(QUANTILES), years)}
        positive = {*draws, *extras} - {
            "rmax",
            "struck_and_lost",
            "extra_survey_sd",
            "catch_share",
            *self.named_periods,
        }
        if self.has_stated_start:
            extras["chances_from_unknown_start"] = (2,)
        # An earlier release's second sampler could keep fewer draws.
        return Layout(range(HISTORIES, DRAWS + 1), draws, extras, positive)

    @property
    def has_stated_start(self) -> bool:
        return bool(self.priors.start_share and self.priors.start_share.is_fixed)

    def sample(self, seed: int, progress: Progress) -> Posterior:
        self.require_plausible()
        from marmam_core.production.fitting import fit_production

        return fit_production(self, seed, progress)

    def assess(self, posterior: Posterior | None, origin: Origin) -> "ProductionAssessment":
        from marmam_core.production.assessment import ProductionAssessment

        assert posterior is not None
        return ProductionAssessment(self, posterior, origin)


def _latest_count(surveys: Sequence[Survey]) -> Survey | None:
    """Of two in one year, the later in the table."""
    return max((each for each in reversed(surveys) if not each.is_index), key=lambda each: each.year, default=None)


def recent_mean(landed_by_year: Mapping[int, float]) -> RecentCatch:
    years = sorted(landed_by_year)[-RECENT_YEARS:]
    return RecentCatch(sum(landed_by_year[year] for year in years) / len(years), years[0], years[-1])
