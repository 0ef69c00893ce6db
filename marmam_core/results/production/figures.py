"""Every figure of a surplus-production stock: its limit, and what a catch does."""

import math
from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Any, Self, cast

import numpy as np

from marmam_core import catalogue
from marmam_core.advice.change import LimitChange
from marmam_core.advice.objective import Objective
from marmam_core.advice.pbr import RMAX_RANGE, CatchLimit
from marmam_core.advice.recovery import Level, level_to_regain
from marmam_core.advice.reference import ReferenceLevels, Status
from marmam_core.advice.risk import TABLE_RISKS, RiskCurve
from marmam_core.advice.tags import share_out, whole, whole_limit
from marmam_core.arrays import Floats
from marmam_core.management.book import AdviceThen, count_tags
from marmam_core.messages import Message
from marmam_core.papers.production import PublishedFigure, published_figures
from marmam_core.production import comparison
from marmam_core.production.additions import places_in_the_model
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.change import limit_change
from marmam_core.production.comparison import LongRun, Option, Outcome, VariantRisks
from marmam_core.production.dynamics import maximum_sustainable_yield
from marmam_core.production.grid import CatchGrid, catch_grid
from marmam_core.production.hunts import counted
from marmam_core.production.outlook import Outlook
from marmam_core.production.planning import HuntPlan
from marmam_core.production.projection import DieOff, Projection, Projector, Setting
from marmam_core.production.trust import completed, fit_findings
from marmam_core.results.hunted import HuntedResult
from marmam_core.results.production.request import Request
from marmam_core.results.result import figure
from marmam_core.stocks.findings import Finding

# DFO tested its narwhal rules with this yearly variation (Richard and Young, Res. Doc. 2015/006).
BAD_YEARS = 0.05
# Bad years earn a line beside a solved catch if they take more than this share off it.
NOTABLE_CUT = 0.25

# The choices that a figure may do without, in groups.
ASKED = ("asks_for_catch", "asks_for_largest", "is_trial", "sharing")
OPTIONS = (*ASKED, "options", "plan")
FUTURE = ("objective", "struck_and_lost", "variation", "die_off", "die_off_every")
RULES = ("rules", "asks_for_rules")
AHEAD = (*RULES, "stress", "futures", "survey_cv", "survey_count")


@dataclass(frozen=True)
class SolvedCatch:
    """The largest constant landed catch with a given risk of missing the objective. None where even no hunt exceeds it."""

    risk: float
    catch: float | None
    # Of `whole`.
    long_run: LongRun | None

    @property
    def whole(self) -> float | None:
        """The catch, rounded down to whole animals."""
        return rounded_down(self.catch)


def rounded_down(catch: float | None) -> float | None:
    """Return a solved catch in whole animals, so that the catch as told still meets its chance."""
    return None if catch is None else float(math.floor(catch))


class HarvestFigures(HuntedResult[Outlook, Request]):
    """The figures of a surplus-production stock's limit, and of what a catch does to it.

    Abundances and catches are the modelled part's. Only `limit` covers the whole stock.
    """

    fit: ProductionAssessment

    # The stock and its limit

    @property
    def assessment(self) -> Outlook:
        """The outlook, under the name that every model's result has for it."""
        return self.outlook

    @property
    @figure(*OPTIONS, *FUTURE, *AHEAD, "levels", kept=48)
    def outlook(self) -> Outlook:
        """The fit carried to the season, through the request's catches and other deaths, with its terms of the PBR."""
        request, fit = self.request, self.told_fit
        stock = fit.stock.with_hunt_catches(request.landed_by_hunt)
        if stock is not fit.stock:
            fit = stock.assess(fit.posterior, fit.origin)
        later = {
            year: counted(stock.hunts, own) for year, own in stock.hunt_catches.items() if year >= stock.final_year
        }
        return Outlook.of(fit, request.season, later | dict(request.catches), request.follows_catches)

    @property
    def limit(self) -> CatchLimit:
        """The whole stock's PBR and TALC in the season."""
        return self.outlook.limit

    @property
    def part_limits(self) -> dict[str, int]:
        """Each part's TALC in whole animals, the modelled one first. They add up to the whole stock's."""
        modelled, *others = self.limit.parts
        own = int(self.outlook.whole_talc)
        rest = whole_limit(self.limit.talc or 0) - own
        shares = share_out(rest, [part.nmin for part in others]) if others else []
        return {modelled.label: own} | {part.label: share for part, share in zip(others, shares, strict=True)}

    @property
    def talc_error(self) -> float:
        """The Monte Carlo standard error of the limit's TALC, in animals a year."""
        return self.outlook.talc_error

    @property
    @figure(*OPTIONS, *FUTURE, *AHEAD)
    def levels(self) -> ReferenceLevels:
        """The precautionary and the critical level, found as the request chooses."""
        return self.outlook.reference_levels(self.request.levels)

    @property
    @figure(*OPTIONS, *FUTURE, *AHEAD, kept=48)
    def status(self) -> Status:
        """The stock's standing against `levels` in the season."""
        return self.outlook.status(self.request.levels)

    @property
    def level_to_regain(self) -> Level | None:
        """The level that the stock has to get back above: "limit", "precautionary", or None."""
        return level_to_regain(self.status)

    @property
    @figure(*OPTIONS, *FUTURE, *AHEAD, "levels", kept=48)
    def findings(self) -> list[Finding]:
        """The checklist of the fit, in the season."""
        return completed(_findings_of(self.fit), self.outlook)

    @property
    @figure(*OPTIONS, *FUTURE, *AHEAD, "levels", kept=48)
    def chance_above_yield(self) -> float:
        """The share of draws whose maximum sustainable yield is less than the modelled part's PBR."""
        return float(np.mean(maximum_sustainable_yield(self.outlook.growth) < self.limit.of_part(0).pbr))

    @property
    def is_above_yield(self) -> bool:
        """Whether the modelled part's PBR is more likely than not above its maximum sustainable yield."""
        return self.chance_above_yield > 0.5

    @property
    def fitted_rmax(self) -> float:
        """The fit's median Rmax, to two figures, as it is offered for the PBR."""
        return float(np.clip(float(f"{np.median(self.fit.posterior['rmax']):.2g}"), *RMAX_RANGE))

    # The paper's figures

    def published(self, measure: str) -> list[PublishedFigure]:
        """Return the paper's figures of one measure, such as "talc" or "catch_at_risk", for this variant."""
        stock = self.fit.stock
        if not catalogue.has_papers_figures(stock.info.id):
            return []
        every = published_figures(catalogue.data_folder() / stock.info.id, stock.variant)
        return [row for row in every if row.measure == measure]

    @property
    def published_limits(self) -> dict[str, float | None]:
        """The paper's "talc" and "pbr" for this variant. Each is None if the paper gives none."""
        return {name: next((row.published for row in self.published(name)), None) for name in ("talc", "pbr")}

    @property
    def published_points(self) -> dict[float, float]:
        """The paper's catch at each risk, where the question is the paper's own."""
        papers = Setting(baseline_year=self.fit.stock.final_year)
        is_papers = self.objective.aim == "no-decline" and self.setting == papers and self.fit.origin != "own"
        return {row.at: row.published for row in self.published("catch_at_risk") if is_papers}

    @property
    def is_beyond_the_paper(self) -> bool:
        """Whether it has a later season, a fit or a term of the PBR that is not the published assessment's."""
        return self.outlook.is_carried or self.fit.origin == "own" or self.outlook.stock.advice != self.fit.stock.advice

    # Why the limit changed

    def changes_from(self, earlier: Self) -> dict[str, LimitChange]:
        """Return why the TALC differs from an earlier result's, under the empty name of a lone stock."""
        return {"": limit_change(earlier.outlook, self.outlook)}

    @property
    @figure(*OPTIONS, *FUTURE, *AHEAD, "levels")
    def change_since_published(self) -> LimitChange | None:
        """The steps to this TALC from the paper's, or from ours for its year if it gives none.

        It is None for a user's own stock.
        """
        if (shipped := self.shipped_fit(self.fit.stock.variant)) is None:
            return None
        return limit_change(Outlook.of(shipped), self.outlook, self.published_limits["talc"])

    def shared_baseline(self, earlier: Self) -> int:
        """Return a baseline that both fits cover, so that a new survey does not move the bar along with the stock."""
        return min(max(earlier.fit.stock.baseline_year, self.fit.stock.first_year), self.outlook.season)

    # What a catch does

    @property
    def objective(self) -> Objective:
        """The request's objective, or else no decline, with its baseline year and its target year."""
        return self.outlook.dated(self.request.objective or Objective())

    @property
    def reference_abundance(self) -> tuple[int, float]:
        """The year and the median that a future is held against: the baseline's, or else the season's."""
        objective, outlook = self.objective, self.outlook
        year = objective.baseline_year if objective.uses_baseline and objective.baseline_year else outlook.season
        return year, outlook.median_abundance_in(year)

    @property
    def earlier_baseline(self) -> int | None:
        """The baseline from before the newest surveys: the published fit's, or the replaced fit's, or the survey before."""
        stock = self.fit.stock
        earlier: Any = self.shipped_fit(stock.variant) or self.request.replaced_fit
        years = [earlier.stock.baseline_year] if earlier else [year + 1 for year in stock.survey_years[-2:-1]]
        return next((year for year in years if stock.first_year <= year < stock.baseline_year), None)

    @property
    def variation(self) -> float:
        """The yearly variation in use, as a share of the stock."""
        return self.outlook.variation if self.request.variation is None else self.request.variation

    @property
    def setting(self) -> Setting:
        """The scenario from the season to the target year, with the request's losses, variation and die-off."""
        request = self.request
        setting = self.outlook.setting_for(self.objective, request.struck_and_lost, request.variation)
        return replace(setting, die_off=self.die_off)

    @property
    def die_off(self) -> DieOff | None:
        """The what-if die-off that the request adds, if any."""
        return DieOff(self.request.die_off, self.request.die_off_interval) if self.request.die_off else None

    @property
    @figure(*OPTIONS, *AHEAD, "objective.chance", "levels", kept=2)
    def projector(self) -> Projector:
        """The draws, carried to the season and ready for any catch under `setting`."""
        return self.outlook.projector(self.setting)

    @property
    def target(self) -> Floats:
        """The least abundance in the target year that meets the objective, as [draw]."""
        return self.objective.target(self.projector.start_of(self.objective), self.levels)

    @property
    @figure(*OPTIONS, *AHEAD, "objective.chance", "levels", kept=2)
    def unhunted(self) -> Projection:
        """The projection to the target year with no hunt from the season on."""
        return self.projector.project(0)

    @property
    @figure(*OPTIONS, *AHEAD, "objective.chance", "levels")
    def change_at_recent_catch(self) -> float:
        """The median change from the baseline year to the target year, if the hunt goes on as it has."""
        return float(self.projector.project(self.outlook.recent_landed).change_since_baseline[2])

    @property
    @figure(*OPTIONS, *AHEAD, "objective.chance")
    def unhunted_risk(self) -> float:
        """The chance of missing the objective with no hunt from the season on."""
        return self.unhunted.probability_below(self.target)

    @property
    @figure(*OPTIONS, *AHEAD, "objective.chance")
    def curve(self) -> RiskCurve:
        """The chance of missing the objective, against a constant landed catch."""
        return self.projector.risk_curve(self.target)

    @property
    @figure(*OPTIONS, *AHEAD)
    def largest(self) -> SolvedCatch:
        """The largest catch that meets the objective."""
        return self.solved([self.objective.accepted_risk])[0]

    @property
    @figure(*OPTIONS, *AHEAD)
    def largest_with_bad_years(self) -> float | None:
        """The largest landed catch that would meet the objective at a yearly variation of `BAD_YEARS`, if any."""
        return self.given(variation=BAD_YEARS).projector.catch_at(self.objective.accepted_risk, self.target)

    @property
    @figure(*OPTIONS, *AHEAD, "objective.chance")
    def catch_by_risk(self) -> list[SolvedCatch]:
        """The largest constant landed catch at each risk of missing the objective, from 0.1 to 0.9."""
        return self.solved(TABLE_RISKS)

    @property
    @figure(*OPTIONS, *AHEAD, "objective.chance")
    def cut_by_bad_years(self) -> list[SolvedCatch]:
        """Those of `catch_by_risk` that a yearly variation of `BAD_YEARS` would lower by more than `NOTABLE_CUT`."""
        solved = [each for each in self.catch_by_risk if each.whole]
        projector = self.given(variation=BAD_YEARS).projector
        risks = projector.risks_at([(1 - NOTABLE_CUT) * (each.catch or 0) for each in solved], self.target)
        return [each for each, risk in zip(solved, risks, strict=True) if risk > each.risk]

    def solved(self, risks: Sequence[float]) -> list[SolvedCatch]:
        """Return the largest catch for each of some chances of missing the objective."""
        catches = {risk: self.curve.catch_at(risk) for risk in risks}
        rounded = {risk: rounded_down(catch) for risk, catch in catches.items()}
        wholes = {risk: catch for risk, catch in rounded.items() if catch is not None}
        long_runs = dict(zip(wholes, self.long_runs_at(tuple(wholes.values())), strict=True))
        return [SolvedCatch(risk, catch, long_runs.get(risk)) for risk, catch in catches.items()]

    @figure(*OPTIONS, *AHEAD, "objective", kept=32)
    def long_runs_at(self, catches: tuple[float, ...]) -> list[LongRun]:
        """Return the long run of each of some constant landed catches, at the request's losses."""
        return self._long_runs([Option("", (catch,), self.request.struck_and_lost) for catch in catches])

    def _long_runs(self, options: Sequence[Option]) -> list[LongRun]:
        return comparison.long_runs(self.outlook, options, self.setting, self.request.levels)

    @property
    def landmarks(self) -> dict[Message, float]:
        """The recent catch and the modelled part's TALC, in whole animals, to hold any other catch against."""
        talc = comparison.PARTS_TALC if self.fit.stock.other_parts else comparison.TALC
        return {comparison.RECENT_CATCH: self.outlook.recent_landed, talc: self.outlook.whole_talc}

    @property
    def options(self) -> list[Option]:
        """The options to compare: the request's plan, or else its options, or else the `landmarks`.

        Each has its own losses, or else the request's.
        """
        options = [self._recounted(each) for each in self.request.options]
        if self.request.plan is not None:
            options = [self.plan.option]
        options = options or [Option(name.template, (catch,)) for name, catch in self.landmarks.items()]
        lost = self.request.struck_and_lost
        return [replace(each, struck_and_lost=lost) if each.struck_and_lost is None else each for each in options]

    def _recounted(self, option: Option) -> Option:
        """Return a pinned plan at the present shares. One whose hunts are gone keeps its number from this stock."""
        shares = self.fit.stock.shares
        if option.plan and dict(option.plan).keys() <= shares.keys():
            plan = HuntPlan.of(self.outlook, dict.fromkeys(shares, 0.0) | dict(option.plan))
            return replace(plan.option, name=option.name, struck_and_lost=option.struck_and_lost)
        return replace(option, plan=())

    @property
    @figure(*ASKED, *FUTURE, *AHEAD, "options", "levels", kept=4)
    def plan(self) -> HuntPlan:
        """In a mixed hunt: the request's plan, or else the recent landings."""
        return HuntPlan.of(self.outlook, dict(self.request.plan or ()))

    @property
    @figure(*AHEAD, *ASKED, "objective.chance", kept=2)  # 8 MB an option, for 100 years
    def outcomes(self) -> list[Outcome]:
        """Where each of `options` leads by the target year."""
        return comparison.compare_options(self.outlook, self.options, self.setting, self.request.levels, self.objective)

    @property
    @figure(*AHEAD, *ASKED, "objective")
    def long_runs(self) -> list[LongRun]:
        """What follows if each of `options` goes on for `LONG_RUN_YEARS`."""
        return self._long_runs(self.options)

    def removals(self, outcome: Outcome) -> float:
        """Return an option's mean yearly removals. Without losses of its own, they are at the TALC's loss factor."""
        if outcome.option.struck_and_lost is None:
            return self.limit.removals(sum(outcome.catches) / len(outcome.catches))
        return float(outcome.projection.removals.mean())

    @property
    def variants(self) -> list[ProductionAssessment]:
        """The stock's fit in each of its variants: the record's own, or else the shipped one."""
        own = {each.stock.variant: cast(ProductionAssessment, each) for each in (*self.request.variant_fits, self.fit)}
        fits = (own.get(each.id) or self.shipped_fit(each.id) for each in self.fit.stock.info.variants)
        return [fit for fit in fits if fit]

    @property
    @figure(*AHEAD, *ASKED, "objective.chance")
    def variant_risks(self) -> list[VariantRisks]:
        """The options' chances of missing the objective in each variant. Empty unless there are several to compare."""
        chosen = self.options, self.setting, self.request.levels, self.objective
        risks = comparison.across_variants(self.outlook, self.variants, *chosen)
        return risks if len(risks) > 1 else []

    @property
    def tags(self) -> list[int]:
        """Each community's tags, in the order of the request's shares. Empty if no catch is being shared out."""
        sharing = self.request.sharing
        return share_out(sharing[0], [weight for _name, weight in sharing[1]]) if sharing else []

    @property
    def tags_of_other_parts(self) -> dict[str, dict[str, int]]:
        """Each other part's own TALC, shared among its own communities by their recent catches."""
        found = {}
        for part in self.fit.stock.other_parts:
            weights = {name: sum(dict(landed).values()) for name, landed in part.recent_by_community}
            weights = weights if any(weights.values()) else {part.name: 1.0}
            found[part.name] = dict(
                zip(weights, share_out(self.part_limits[part.name], [*weights.values()]), strict=True)
            )
        return found

    @property
    def proposed_tags(self) -> dict[str, int]:
        """The tags by holder: a mixed hunt's plan, or the communities' shares with those of the other parts.

        It is empty until the request has a plan, or a catch to share out.
        """
        if self.fit.stock.hunts:
            return {} if self.request.plan is None else {name: int(each) for name, each in self.plan.landed.items()}
        _catch, weights = self.request.sharing or (0, ())
        names = [name or str(at) for at, (name, _weight) in enumerate(weights, 1)]
        others = {name: tags for own in self.tags_of_other_parts.values() for name, tags in own.items()}
        if not names:
            return {}
        return dict(zip(names, self.tags, strict=True)) | others

    def modelled_share(self, tags: Mapping[str, int]) -> float:
        """Return how many of a decision's tags can be used in the modelled part. The reserve may all go there."""
        if shares := self.fit.stock.shares:
            return float(whole(count_tags(shares, tags)))
        return float(
            sum(tags[name] for name, ours in places_in_the_model(self.fit.stock, tags).items() if ours is not None)
        )

    @property
    def advice_now(self) -> AdviceThen:
        """What a decision keeps: the whole TALC, the abundance, the zone and the last survey, unless the fit failed."""
        if self.failure:
            return AdviceThen(season=self.outlook.season)
        return AdviceThen(
            season=self.outlook.season,
            limit=whole_limit(self.limit.talc or 0),
            abundance=self.limit.parts[0].estimate,
            zone=self.status.settled_zone,
            last_survey=self.fit.stock.survey_years[-1],
        )

    # For a slider that runs in the browser

    def grid(self, top: float, step: float) -> CatchGrid:
        """Return the results for constant landed catches from zero to `top`, `step` apart."""
        return catch_grid(self.projector, self.curve, top, step)

    def catches_that_collapse(self, catches: Sequence[float], chances: Sequence[float]) -> dict[float, float]:
        """Return, for each chance, the first of some rising catches that wipes the stock out with at least that chance."""
        return _first_reaching(catches, lambda catch: self.projector.project(catch).probability_of_collapse, chances)

    def catches_that_fall(self, catches: Sequence[float], chances: Sequence[float]) -> dict[float, float]:
        """Return, for each chance, the first of some rising catches with at least that long-run chance of falling.

        The fall is below the critical level. A chance that no catch reaches is left out.
        """
        return _first_reaching(catches, lambda catch: self.long_runs_at((catch,))[0].chance_of_falling or 0, chances)


@lru_cache(maxsize=32)
def _findings_of(fit: ProductionAssessment) -> list[Finding]:
    return fit_findings(fit)


def _first_reaching(
    catches: Sequence[float], risk: Callable[[float], float], chances: Sequence[float]
) -> dict[float, float]:
    known = cache(risk)
    places = {chance: bisect_left(catches, chance, key=known) for chance in chances}
    return {chance: catches[at] for chance, at in places.items() if at < len(catches)}
