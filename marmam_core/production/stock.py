"""A surplus-production stock: its catches, surveys, priors and rules for advice."""

from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Self

from pydantic import Field, model_validator

from marmam_core.advice.pbr import DEFAULT_RMAX, MAX_ABUNDANCE, CatchLimit, NminMethod, Species
from marmam_core.advice.risk import require_catch
from marmam_core.advice.tags import whole
from marmam_core.inference.posterior import QUANTILES, Posterior, Progress
from marmam_core.inference.priors import Prior
from marmam_core.inference.store import Layout, fingerprint
from marmam_core.messages import InputError, Message, require_between
from marmam_core.stocks.assessment import Origin, RecentCatch
from marmam_core.stocks.definition import CHOSEN_FACTOR, Definition, Stock, StockInfo
from marmam_core.stocks.survey import Survey
from marmam_core.tables.catches import MAX_YEARS
from marmam_core.tables.surveys import MAX_SURVEYS

if TYPE_CHECKING:
    from marmam_core.production.assessment import ProductionAssessment

# Raise this when a change to the model or its stored output makes cached posteriors wrong.
MODEL_VERSION = 1
DRAWS = 10_000
# Whole histories are large, so only the first draws keep theirs; their quantiles come from all.
HISTORIES = 1_000
RECENT_YEARS = 5
NO_INDEX = Prior.of("fixed", 1)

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
}

# Where the central 99.8% of each prior must lie for the model to make sense.
PLAUSIBLE_RANGES = {
    "carrying_capacity": (1, MAX_ABUNDANCE),
    "initial_abundance": (1, MAX_ABUNDANCE),
    "rmax": (0, 0.5),
    "theta": (0.1, 12),
    "struck_and_lost": (0, 4),
    "process_precision": (1, 1e12),
    "survey_precision": (1e-4, 1e6),
    "catchability": (1e-15, 1e12),
}


class Priors(Definition):
    carrying_capacity: Prior
    initial_abundance: Prior
    rmax: Prior
    theta: Prior
    struck_and_lost: Prior
    process_precision: Prior
    survey_precision: Prior = Prior.of("gamma", 2.5, 0.4)
    catchability: Prior = NO_INDEX

    def require_plausible(self) -> None:
        for name, bounds in PLAUSIBLE_RANGES.items():
            getattr(self, name).require_within(*bounds, PARAMETER_NAMES[name])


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

    @model_validator(mode="after")
    def _note_original_surveys(self) -> Self:
        if not self.original_survey_years:
            object.__setattr__(self, "original_survey_years", tuple(survey.year for survey in self.surveys))
        return self

    @model_validator(mode="after")
    def _check_years(self) -> Self:
        steps = self.final_year - self.first_year
        require_between(steps, 1, MAX_YEARS, Message("The number of years of catches"))
        require_between(len(self.surveys), 1, MAX_SURVEYS, Message("The number of surveys"))
        if len(self.landed_catches) < steps:
            raise InputError("The catch of {year} is missing.", year=self.first_year + len(self.landed_catches))
        for catch in self.landed_catches:
            require_catch(catch)
        if any(survey.is_index for survey in self.surveys) and self.priors.catchability == NO_INDEX:
            raise InputError("An index is not a number of animals: it needs a prior for its catchability.")
        for survey in self.surveys:
            if not self.first_year <= survey.year <= self.final_year:
                raise InputError(
                    "The {year} survey lies outside the years that the catches cover ({first} to {last}).",
                    year=survey.year,
                    first=self.first_year,
                    last=self.final_year,
                )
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
    def latest_added_count(self) -> Survey | None:
        return _latest_count(
            [each for each, is_original in zip(self.surveys, self.is_original, strict=True) if not is_original]
        )

    @property
    def active_priors(self) -> dict[str, Prior]:
        """The priors that bear on this stock's fit."""
        unused = set() if self.survey_error == "estimated" else {"survey_precision"}
        if not any(survey.is_index for survey in self.surveys):
            unused.add("catchability")
        return {name: prior for name, prior in self.priors if name not in unused}

    @property
    def modelled_years(self) -> int:
        return self.final_year - self.first_year + 1

    def with_priors(self, **priors: Prior) -> Self:
        if unknown := priors.keys() - Priors.model_fields.keys():
            raise InputError("The model has no parameter named {name}.", name=min(unknown))
        return self.replace(priors=self.priors.replace(**priors))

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

    def fingerprint(self) -> str:
        fitted = {"first_year", "final_year", "landed_catches", "surveys", "priors"}
        inputs = self.model_dump(include=fitted | {"survey_error", "cap_initial_abundance"})
        if self.survey_error == "estimated" and not all(self.shares_error):
            inputs["shares_error"] = self.shares_error
        return fingerprint([MODEL_VERSION, inputs])

    def posterior_layout(self) -> Layout:
        draws, years = dict.fromkeys(("final_abundance", *self.active_priors), ()), self.modelled_years
        extras = {"abundance": (HISTORIES, years), "abundance_quantiles": (len(QUANTILES), years)}
        # NUTS, the second method, may keep fewer draws.
        return Layout(range(HISTORIES, DRAWS + 1), draws, extras, {*draws, *extras} - {"rmax", "struck_and_lost"})

    def sample(self, seed: int, progress: Progress) -> Posterior:
        self.priors.require_plausible()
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
