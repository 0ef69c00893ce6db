"""A surplus-production stock that has been checked: the ways to change it, and what its fit must hold."""

from collections.abc import Iterable, Mapping
from typing import Any, Self

from pydantic import model_validator

from marmam_core.advice.tags import whole
from marmam_core.inference.posterior import QUANTILES
from marmam_core.inference.priors import Prior
from marmam_core.inference.store import PosteriorLayout, Shape, fingerprint
from marmam_core.messages import InputError, Message, require_between
from marmam_core.production.consistency import require_catches, require_consistent, require_minimum_count, require_year
from marmam_core.production.data import ProductionData, recent_mean
from marmam_core.production.parameters import (
    NO_LOSSES,
    PLAUSIBLE_RANGES,
    REPLACED_BY,
    LossPeriod,
    Priors,
    extra_error_prior,
    start_prior,
)
from marmam_core.stocks.hunted import Tally
from marmam_core.tables.catches import MAX_YEARS

# Raise this when a change to the model or its stored output makes cached posteriors wrong.
MODEL_VERSION = 1
DRAWS = 10_000
# Whole histories are large, so only the first draws keep theirs; their quantiles come from all.
HISTORIES = 1_000
# What a fit is made from. The optional ones are left out of a dump until they are used.
FITTED_FIELDS = {
    "first_year",
    "final_year",
    "landed_catches",
    "surveys",
    "priors",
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


class ProductionStock(ProductionData):
    """A surplus-production stock whose parts agree with each other. Each change returns a checked copy."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not self.priors.recent_abundance:
            object.__setattr__(self, "recent_year", None)
        elif self.recent_year is None and self.surveys:
            latest = self.latest_count or max(self.surveys, key=lambda each: each.year)
            object.__setattr__(self, "recent_year", latest.year)
        require_consistent(self)
        return self

    def with_priors(self, **priors: Prior | None) -> Self:
        """Return the stock with some priors replaced.

        A prior on the carrying capacity, the first abundance or the catchability is used in place of solving for it.

        Args:
            **priors: Each by the name of its parameter: a field of `Priors`, or a period's, such as `losses_1`. None
                removes an optional prior.
        """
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
        """Return the stock with its size in the first year stated.

        Args:
            start: "at-capacity", "unknown", or a share of the carrying capacity from 0.01 to 1.
        """
        return self.with_priors(start_share=start_prior(start))

    def with_extra_error(self, is_on: bool = True) -> Self:
        """Return the stock with or without an estimated error that is added to every survey's own."""
        prior = self.priors.extra_survey_sd or extra_error_prior(self.surveys)
        return self.with_priors(extra_survey_sd=prior if is_on else None)

    def with_losses(self, first_year: int, last_year: int, prior: Prior = NO_LOSSES) -> Self:
        """Return the stock with a period that has its own losses.

        Args:
            first_year: The period's first year.
            last_year: Its last year, which is included.
            prior: On the animals lost for each one landed. By default none, for catches that already include them.
        """
        last_catch = max(self.landed_by_year)
        if last_year < self.first_year or first_year > last_catch:
            require_year(first_year, self.first_year, last_catch, Message("A period of losses"))
        others = [each for each in self.loss_periods if (each.first_year, each.last_year) != (first_year, last_year)]
        period = LossPeriod(first_year=first_year, last_year=last_year, struck_and_lost=prior)
        return self.replace(loss_periods=sorted([*others, period], key=lambda each: each.first_year))

    def with_least_abundance(self, count: float) -> Self:
        """Return the stock with the condition that there were never fewer animals than `count`."""
        return self.replace(least_abundance=require_minimum_count(count))

    def with_hunt_catches(self, landed: Iterable[Tally]) -> Self:
        """Return the stock with each hunt's landings in some of the years from its last on. Its fit still holds."""
        later = [each for each in landed if each.year >= self.final_year and each.part in self.shares]
        if not later:
            return self
        years = {each.year for each in later}
        return self.replace(landed_by_hunt=[*(each for each in self.landed_by_hunt if each.year not in years), *later])

    def require_plausible(self) -> None:
        """Refuse a prior, the periods' included, that reaches beyond where the model makes sense."""
        self.priors.require_plausible()
        for period in self.loss_periods:
            period.struck_and_lost.require_within(*PLAUSIBLE_RANGES["struck_and_lost"], period.title)

    def with_recovery_factor(self, factor: float) -> Self:
        """Return the stock with another recovery factor in its PBR. Its fit still holds."""
        return self.replace(advice=self.advice.with_recovery_factor(factor))

    def with_rmax(self, rmax: float) -> Self:
        """Return the stock with another maximum growth rate in its PBR. Its prior on Rmax and its fit stay."""
        return self.replace(advice=self.advice.with_rmax(rmax))

    def catches_until(self, year: int, entered: Mapping[int, float] | None = None) -> dict[int, float]:
        """Return the landed catches from the last fitted year up to, not including, `year`.

        `entered` adds to the catches on record. A year with no catch on record gets the mean of the five latest before
        it that are, which is an assumption. No year gets less than has been landed in it so far.
        """
        require_between(year - self.first_year, 0, MAX_YEARS, Message("The number of years of catches"))
        entered = require_catches(entered or {})
        known, reported = self.landed_by_year | entered, (self.reported_catches or self.landed_by_year) | entered
        years = range(self.final_year, year)
        usual = {each: known[each] if each in known else self.assumed_catch(reported, each) for each in years}
        return {each: max(catch, self.so_far(each)) for each, catch in usual.items()}

    def assumed_catch(self, reported: Mapping[int, float], year: int) -> float:
        """Return what stands in for a year with no catch: the mean of the five latest reported before it."""
        earlier = {each: catch for each, catch in reported.items() if each < year} or reported
        return float(whole(recent_mean(self.as_landed(earlier)).landed * self.recorded_per_landed(year)))

    def extended_to(self, year: int, landed: Mapping[int, float] | None = None) -> Self:
        """Return the stock run on to a later year, so that it can take a later survey. It then needs a new fit.

        Args:
            year: The new last year. One that is no later than the stock's own changes nothing.
            landed: The catches of the added years, by year. Those that are not given are assumed.
        """
        if year <= self.final_year:
            return self
        given, known = require_catches(landed or {}), self.landed_by_year
        catches = known | self.catches_until(year) | given
        assumed = {*self.assumed_catch_years, *(catches.keys() - known.keys())} - given.keys()
        if strays := [stray for stray in given if not self.final_year <= stray < year]:
            raise InputError("The catch of {year} lies outside the years being added.", year=strays[0])
        return self.replace(
            final_year=year,
            landed_catches=tuple(catches[each] for each in sorted(catches)),
            assumed_catch_years=tuple(sorted(assumed)),
        )

    @property
    def earliest_format(self) -> int:
        """The earliest format of `.marmam` file that can hold every setting that this stock uses."""
        if (
            self.hunts
            or self.other_deaths
            or self.landed_so_far
            or any(part.recent_by_community for part in self.other_parts)
        ):
            return 5
        if self.advice.earliest_format == 4 or self.advice.nmin_margin != 1 or any(self.shares_error):
            return 4
        is_new = self.model_dump(include=OPTIONAL_FIELDS) or self.priors.start_share or self.priors.extra_survey_sd
        has_new_family = any(prior.family in ("normal", "inverse_uniform") for _name, prior in self.priors)
        return 3 if is_new or has_new_family or any(each.series or not each.cv for each in self.surveys) else 1

    def fingerprint(self) -> str:
        """Return the hash of `fitted_inputs` and `MODEL_VERSION`."""
        return fingerprint([MODEL_VERSION, self.fitted_inputs()])

    def fitted_inputs(self) -> dict[str, Any]:
        """Return all that a fit is made from. Saved fits carry its hash, so its layout must stay as it is."""
        inputs = self.model_dump(
            include=FITTED_FIELDS | OPTIONAL_FIELDS, exclude={"surveys": {"__all__": {"shares_error"}}}
        )
        inputs |= {"other_deaths": self.fitted_deaths} if self.fitted_deaths else {}
        if self.uncertain_hunts:
            fitted = [each for each in self.landed_by_hunt if each.year < self.final_year]
            inputs |= {"hunts": [hunt.model_dump() for hunt in self.hunts], "landed_by_hunt": fitted}
        is_mixed = any(self.shares_error) and not all(self.shares_error)
        return inputs | {"survey_error": self.survey_error} | ({"shares_error": self.shares_error} if is_mixed else {})

    def posterior_layout(self) -> PosteriorLayout:
        """Return what a stored fit must hold: the draws of each parameter in use, and the histories of abundance."""
        sizes, years = ("final_abundance", "carrying_capacity", "initial_abundance"), self.modelled_years
        draws = dict.fromkeys((*sizes, *self.active_priors, *self.catchabilities.values()), ())
        extras: dict[str, Shape] = {"abundance": (HISTORIES, years), "abundance_quantiles": (len(QUANTILES), years)}
        positive = {*draws, *extras} - {
            "rmax",
            "struck_and_lost",
            "extra_survey_sd",
            "catch_share",
            *self.named_periods,
            *self.uncertain_hunts,
        }
        if self.has_stated_start:
            extras["chances_from_unknown_start"] = (2,)
        # An earlier release's second sampler could keep fewer draws.
        return PosteriorLayout(range(HISTORIES, DRAWS + 1), draws, extras, positive)

    @property
    def has_stated_start(self) -> bool:
        """Whether the first year's share of the carrying capacity is fixed, and not estimated."""
        return bool(self.priors.start_share and self.priors.start_share.is_fixed)
