"""All that is known of a surplus-production stock, and what follows from it directly."""

from collections.abc import Iterable, Mapping
from statistics import fmean
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import model_validator

from marmam_core.advice.limit import MARGIN_RANGE, LimitTerms
from marmam_core.advice.pbr import Abundance, CatchLimit
from marmam_core.arrays import Floats
from marmam_core.inference.priors import Prior
from marmam_core.messages import UNKNOWN_OPTION, Message, require_between, require_known
from marmam_core.production.dynamics import Exposure
from marmam_core.production.hunts import Hunt, counted, exposures, hunt_index, uncertain
from marmam_core.production.parameters import (
    NO_LOSSES,
    PARAMETER_NAMES,
    VARIATION,
    LossPeriod,
    Priors,
)
from marmam_core.stocks.advice_rules import PbrRules
from marmam_core.stocks.assessment import RecentCatch
from marmam_core.stocks.definition import Definition, unless_unset
from marmam_core.stocks.hunted import HuntedStock, Tallies
from marmam_core.stocks.survey import Survey, informative

RECENT_YEARS = 5


class SurveyOnlyPart(Definition):
    """A part of the stock with too few surveys for a model. Its PBR is added to the model's."""

    name: str
    survey: Survey
    landed_by_year: tuple[tuple[int, float], ...] = ()
    # Each community's landings in the last years.
    recent_by_community: tuple[tuple[str, tuple[tuple[int, float], ...]], ...] = unless_unset(())


class AdviceRules(PbrRules):
    """The terms of a surplus-production stock's PBR and TALC."""

    # Nmin is this share of the 20th percentile of abundance.
    nmin_margin: float = unless_unset(1.0)
    # Absent: one plus the median of the prior on animals struck and lost.
    loss_factor: float | None = None

    @model_validator(mode="after")
    def _check_factors(self) -> Self:
        require_between(self.nmin_margin, *MARGIN_RANGE, Message("The margin of the minimum abundance"))
        CatchLimit((), self.growth_rate, self.recovery_factor, self.loss_factor)
        return self


class ProductionData(HuntedStock):
    """A surplus-production stock's catches, surveys, priors and terms of advice.

    The model runs from the start of `first_year` to the start of `final_year`. `ProductionStock` adds the checks.
    """

    # One for each year from the first, at least up to the year before the last.
    landed_catches: tuple[float, ...]
    # Years whose catch was assumed or filled in, not reported.
    assumed_catch_years: tuple[int, ...] = ()
    surveys: tuple[Survey, ...]
    priors: Priors
    cap_initial_abundance: bool = False
    advice: AdviceRules
    # The name of the part that the model covers, where that is not the whole stock.
    modelled_part: str = ""
    other_parts: tuple[SurveyOnlyPart, ...] = ()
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
    # For a stock that is hunted among others: the hunts, and all that each has landed. `landed_catches` then holds
    # only the animals that are counted as from this stock.
    hunts: tuple[Hunt, ...] = unless_unset(())
    landed_by_hunt: Tallies = unless_unset(())

    @model_validator(mode="before")
    @classmethod
    def _mark_surveys(cls, fields: Any) -> Any:
        """`survey_error` sets the whole column: "reported" clears it, and "estimated" marks every survey if none is."""
        if not isinstance(fields, dict) or "survey_error" not in fields:
            return fields
        fields = dict(fields)
        is_estimated = bool(require_known(str(fields.pop("survey_error")), ("reported", "estimated"), UNKNOWN_OPTION))
        surveys = [Survey.model_validate(each) for each in fields.get("surveys", ())]
        if is_estimated != any(each.shares_error for each in surveys):
            surveys = [each.replace(shares_error=is_estimated) for each in surveys]
        return fields | {"surveys": surveys}

    @property
    def landed_by_year(self) -> dict[int, float]:
        """Each year's catch as the table records it, whether reported or assumed."""
        return dict(enumerate(self.landed_catches, self.first_year))

    @property
    def scope(self) -> str:
        """The name of the modelled part, if the stock has other parts. Otherwise empty."""
        return self.modelled_part if self.other_parts else ""

    @property
    def reported_catches(self) -> dict[int, float]:
        """The catches by year, without those that were assumed or filled in."""
        return {year: catch for year, catch in self.landed_by_year.items() if year not in self.assumed_catch_years}

    @property
    def community_catches(self) -> dict[int, dict[str, float]]:
        """The landings by year and then community, for the years in which `recent_by_community` adds up to the catch.

        In a mixed hunt, the hunts stand for the communities.
        """
        if self.hunts:
            return self.hunt_catches
        years = dict[int, dict[str, float]]()
        for name, landed in self.recent_by_community:
            for year, catch in landed:
                years.setdefault(year, {})[name] = catch
        reported = self.reported_catches
        return {year: own for year, own in years.items() if abs(sum(own.values()) - reported.get(year, -1)) < 1e-6}

    @property
    def hunt_catches(self) -> dict[int, dict[str, float]]:
        """All that was landed, by year and then hunt, in the years for which that is known."""
        years = dict[int, dict[str, float]]()
        for name, year, landed in self.landed_by_hunt:
            years.setdefault(year, {})[name] = landed
        return dict(sorted(years.items()))

    def mix_in(self, year: int) -> list[float]:
        """Return each hunt's landings in a year. If they are not known, the mean of the five latest before stands in."""
        return self._mixes([year])[0]

    def mix_before(self, year: int) -> list[float]:
        """Return each hunt's mean landings in the five latest years before this one that are known by hunt."""
        known = {each: [own.get(hunt.name, 0.0) for hunt in self.hunts] for each, own in self.hunt_catches.items()}
        return _mean_before(known, year)

    def landed_per_counted(self, year: int) -> float:
        """Return how many its hunts landed in the years before this one, for each animal from this stock."""
        mix = dict(zip(self.shares, self.mix_before(year), strict=True))
        return sum(mix.values()) / own if (own := counted(self.hunts, mix)) else 0.0

    def _mixes(self, years: Iterable[int]) -> list[list[float]]:
        known = {year: [own.get(hunt.name, 0.0) for hunt in self.hunts] for year, own in self.hunt_catches.items()}
        return [known[year] if year in known else _mean_before(known, year) for year in years]

    @property
    def uncertain_hunts(self) -> dict[str, Hunt]:
        """The hunts whose share has an error, by the name of the parameter that gives that share."""
        return uncertain(self.hunts)

    @property
    def shares(self) -> dict[str, float]:
        """The mean share of each hunt's catch that comes from this stock, by hunt. Empty with no mixed hunt."""
        return {hunt.name: hunt.share for hunt in self.hunts}

    @property
    def part_names(self) -> dict[str, Message]:
        """What each hunt is called in a message, by its name."""
        return {hunt.name: hunt.title for hunt in self.hunts}

    def hunt_index(self, name: str) -> int:
        """Return a hunt's position in `hunts`. An unknown name is refused."""
        return hunt_index(self.hunts, name)

    def hunts_named(self, name: str) -> list[int]:
        """Return a list of the one hunt's position, since these hunts are not grouped into communities."""
        return [self.hunt_index(name)]

    @property
    def data_end_year(self) -> int:
        """The last year with a reported catch or a survey."""
        return max([*self.reported_catches, *(survey.year for survey in self.surveys)])

    @property
    def recent_catch(self) -> RecentCatch:
        """The mean landed catch of the last five reported years, for the part that the model covers."""
        return recent_mean(self.as_landed(self.reported_catches or self.landed_by_year))

    @property
    def shares_error(self) -> list[bool]:
        """Whether each survey's error is the estimated one and not its own, as [survey]."""
        return [survey.shares_error for survey in self.surveys]

    @property
    def survey_error(self) -> Literal["reported", "estimated"]:
        """The source of the surveys' errors: "estimated" if any of them shares that error, and otherwise "reported"."""
        return "estimated" if any(self.shares_error) else "reported"

    @property
    def latest_count(self) -> Survey | None:
        """The latest survey that is not an index, if any. Of two in one year, it is the later in the table."""
        counts = (each for each in reversed(self.surveys) if not each.is_index)
        return max(counts, key=lambda each: each.year, default=None)

    @property
    def survey_years(self) -> list[int]:
        """The years with an `informative` survey, in order."""
        return sorted({survey.year for survey in informative(self.surveys)})

    @property
    def baseline_year(self) -> int:
        """The year after the last survey, or the fit's last year if that is earlier. Later years rest on catches alone."""
        return min(self.final_year, self.survey_years[-1] + 1)

    @property
    def usual_losses(self) -> float:
        """The animals lost for each one landed: the median of their prior, since surveys say almost nothing of losses."""
        return float(self.priors.struck_and_lost.quantile(0.5))

    @property
    def limit_terms(self) -> LimitTerms:
        """All that the stock's limit depends on, besides the abundance of the modelled part."""
        rules = self.advice
        others = tuple(
            Abundance.from_estimate(part.survey.estimate, part.survey.cv, part.name, part.survey.year)
            for part in self.other_parts
        )
        loss_factor = rules.loss_factor or 1 + self.usual_losses
        return LimitTerms(rules.growth_rate, rules.recovery_factor, loss_factor, rules.nmin_margin, others)

    def losses_in(self, year: int) -> str:
        """Return the name of the parameter that gives that year's losses."""
        return next((name for name, period in self.named_periods.items() if period.holds(year)), "struck_and_lost")

    def recorded_per_landed(self, year: int) -> float:
        """Return what the catch table holds for each animal landed: more than one where it includes the losses."""
        includes_losses = any(each.holds(year) and each.struck_and_lost == NO_LOSSES for each in self.loss_periods)
        return 1 + self.usual_losses if includes_losses else 1.0

    def as_landed(self, catches: Mapping[int, float]) -> dict[int, float]:
        """Return the catches, by year, with the losses taken out of those that include them."""
        return {year: catch / self.recorded_per_landed(year) for year, catch in catches.items()}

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
        own |= {name: period.struck_and_lost for name, period in self.named_periods.items()}
        return own | {name: hunt.prior for name, hunt in self.uncertain_hunts.items()}

    @property
    def named_periods(self) -> dict[str, LossPeriod]:
        """The periods with losses of their own, by the name of the parameter that gives those losses."""
        return {f"losses_{number}": period for number, period in enumerate(self.loss_periods, 1)}

    @property
    def catchabilities(self) -> dict[str, str]:
        """The name of each index series' parameter."""
        series = dict.fromkeys(survey.series for survey in self.surveys if survey.is_index)
        return {each: f"catchability_{at}" if at > 1 else "catchability" for at, each in enumerate(series, 1)}

    def catchability_of(self, survey: Survey) -> str | None:
        """Return the name of a survey's catchability parameter, or None for a count of animals."""
        return self.catchabilities[survey.series] if survey.is_index else None

    @property
    def parameter_names(self) -> dict[str, Message]:
        """What people call each parameter, by its name in the posterior."""
        names = PARAMETER_NAMES | {name: period.title for name, period in self.named_periods.items()}
        for series, name in self.catchabilities.items() if len(self.catchabilities) > 1 else ():
            names[name] = Message("{name}: {series}", name=PARAMETER_NAMES["catchability"], series=series or "–")
        for name, hunt in self.uncertain_hunts.items():
            names[name] = Message("Share of this stock in {hunt}", hunt=hunt.name)
        names |= dict.fromkeys(("process_precision", "yearly_variation_percent"), VARIATION)
        return names | {
            "recent_abundance": Message("Abundance in {year}", year=self.recent_year),
        }

    @property
    def removal_terms(self) -> tuple[Floats, Floats, dict[str, NDArray[np.bool_]], Floats, dict[str, Exposure]]:
        """What `yearly_removals` takes besides the parameters, as [year with a catch]."""
        ranges, landed = {year: ends for year, *ends in self.catch_ranges}, self.landed_by_year
        low, high = np.array([ranges.get(year, (catch, catch)) for year, catch in landed.items()], float).T
        periods = {name: np.array([*map(each.holds, landed)]) for name, each in self.named_periods.items()}
        return low, high, periods, np.array(self.deaths_in(landed)), exposures(self.hunts, self._mixes(landed))

    @property
    def least_by_year(self) -> list[float]:
        """The fewest animals that a history may have in each modelled year, as [year].

        A history that is solved for may not die out before its recent year, and come back from the floor.
        """
        years = range(self.first_year, self.final_year + 1)
        least = {year: max(self.least_abundance, 2.0 * (year < (self.recent_year or 0))) for year in years}
        for year, count in self.minimum_counts:
            least[year] = max(least[year], count)
        return [float(each) for each in least.values()]

    @property
    def modelled_years(self) -> int:
        """The number of years with an abundance, the first and the last included."""
        return self.final_year - self.first_year + 1


def recent_mean(landed_by_year: Mapping[int, float]) -> RecentCatch:
    """Return the mean of the five latest catches, or of all if there are fewer, with their years."""
    years = sorted(landed_by_year)[-RECENT_YEARS:]
    return RecentCatch.of(sum(landed_by_year[year] for year in years) / len(years), years)


def _mean_before(by_hunt: Mapping[int, list[float]], year: int) -> list[float]:
    """Return each hunt's mean over the five latest years before this one. With none, the first year stands in."""
    earlier = [landed for each, landed in by_hunt.items() if each < year][-RECENT_YEARS:]
    return [fmean(each) for each in zip(*(earlier or list(by_hunt.values())[:1]), strict=True)]
