"""The request, the result and the warnings of stocks that share their hunts."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from marmam_core import catalogue, phrases
from marmam_core.advice.change import LimitChange
from marmam_core.advice.fair_quotas import Search
from marmam_core.advice.reference import Status
from marmam_core.advice.tags import whole
from marmam_core.allocation.assessment import AllocationAssessment, Weighting
from marmam_core.allocation.board import (
    DEFAULT_PROBABILITY,
    Count,
    Outcome,
    Plan,
    StockOutcome,
    evaluate,
    starting_options,
)
from marmam_core.allocation.change import limit_changes
from marmam_core.allocation.goals import PAPER, Goal
from marmam_core.allocation.optimiser import Solution, find_quotas
from marmam_core.allocation.outlook import AllocationOutlook
from marmam_core.allocation.parts import CatchOption
from marmam_core.allocation.stock import AllocationStock, HuntCatches
from marmam_core.management.book import AdviceThen
from marmam_core.messages import Message, year_list
from marmam_core.papers.allocation import AdviceRow, RemovalsRow, published_advice, published_removals
from marmam_core.records.record import Record
from marmam_core.results import cautions
from marmam_core.results.cautions import Caution
from marmam_core.results.hunted import HuntedRequest, HuntedResult
from marmam_core.results.result import figure

# The choices that a figure may do without.
QUOTAS = (
    "asks_for_catch",
    "adopted",
    "adopted_basis",
    "option",
    "removals",
    "basis",
    "count",
    "weighting",
    "z",
    "search",
)
JUDGING = ("probability", "goals", "pbr_stocks", "die_off", "die_off_every", "die_off_stock")
ADOPTED_ID, ADOPTED = "adopted", Message("The adopted quotas")


@dataclass(frozen=True, kw_only=True)
class Request(HuntedRequest):
    """All that a viewer can choose about stocks that share their hunts."""

    # The landed catches that have been entered: for each hunt, (year, catch). Mappings will do.
    catches: tuple[tuple[str, tuple[tuple[int, float], ...]], ...] = ()
    probability: float = DEFAULT_PROBABILITY
    goals: tuple[Goal, ...] = ()
    # The stocks that are judged by a PBR, in place of the model. None leaves that as the assessment has it.
    pbr_stocks: tuple[str, ...] | None = None
    # The stock that a die-off strikes. By default the first.
    die_off_stock: str | None = None

    # The removals by hunt that the board has adopted, and what a search measured them against.
    adopted: tuple[tuple[str, float], ...] = ()
    adopted_basis: tuple[tuple[str, float], ...] = ()
    # The set of quotas to start from, by default the adopted ones or else the recent catches; and the hunts whose
    # removals differ from it.
    option: str | None = None
    removals: tuple[tuple[str, float], ...] = ()
    # For quotas that a search found: what it measured each against.
    basis: tuple[tuple[str, float], ...] = ()
    count: Count = "removals"
    weighting: Weighting = "survey"
    z: float | None = None
    search: Search | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        by_hunt = ((hunt, tuple(sorted(dict(own).items()))) for hunt, own in dict(self.catches).items())
        object.__setattr__(self, "catches", tuple(sorted(by_hunt)))
        for name in ("adopted", "adopted_basis", "removals", "basis"):
            object.__setattr__(self, name, tuple(dict(getattr(self, name)).items()))
        if self.pbr_stocks is not None:
            object.__setattr__(self, "pbr_stocks", tuple(dict.fromkeys(self.pbr_stocks)))

    @classmethod
    def of(cls, stock: Any, record: Record) -> Self:
        """Return the request that a record spells, with its catches by hunt, its goals and any adopted quotas."""
        usual = replace(super().of(stock, record), goals=record.goals, pbr_stocks=record.pbr_stocks, z=stock.z)
        if quotas := record.quotas:
            adopted: dict[str, Any] = {"adopted": quotas.removals, "adopted_basis": quotas.basis}
            usual = replace(usual, count=quotas.count, probability=quotas.chance, **adopted)
        return usual.with_catches(record.hunt_catches)

    @property
    def entered(self) -> dict[str, dict[int, float]]:
        """The landed catches that have been entered, by hunt and then year."""
        return {hunt: dict(own) for hunt, own in self.catches}

    def with_catches(self, added: HuntCatches) -> Self:
        """Return the request with these landed catches, by hunt and then year, laid over those entered."""
        entered = self.entered | {hunt: self.entered.get(hunt, {}) | dict(own) for hunt, own in added.items()}
        return replace(self, catches=tuple((hunt, tuple(own.items())) for hunt, own in entered.items()))

    def unfitted_years(self, fitted: AllocationStock, start: AllocationStock) -> list[int]:
        """Return the years for which the fit used other catches by hunt than those entered."""
        return fitted.unfitted_years(self.entered, start)


class Result(HuntedResult[AllocationOutlook, Request]):
    """Every figure and warning for stocks that share their hunts.

    Limits and quotas are in removals, losses included, unless they say that they are landed.
    """

    fit: AllocationAssessment

    @property
    def assessment(self) -> AllocationOutlook:
        """The outlook, under the name that every model's result has for it."""
        return self.outlook

    @property
    @figure(*QUOTAS, *JUDGING, kept=6)  # 10 MB each
    def outlook(self) -> AllocationOutlook:
        """The stocks carried to the season, through the entered catches and other deaths."""
        request = self.request
        return AllocationOutlook.of(self.told_fit, request.season, request.entered)

    @property
    @figure(*QUOTAS, *JUDGING, "recovery_factor", "rmax")
    def statuses(self) -> list[Status]:
        """Each stock's standing against its reference levels in the season, as [stock]."""
        return [self.outlook.status(index) for index in range(len(self.fit.stock.stocks))]

    @property
    def published_advice(self) -> Mapping[str, AdviceRow]:
        """DFO's TALC, for the stocks whose advice we could source."""
        return published_advice(catalogue.data_folder() / self.fit.stock.info.id)

    @property
    def published_removals(self) -> tuple[RemovalsRow, ...]:
        """The paper's removals at each chance, where the question is the paper's own."""
        is_papers = self.fit.origin != "own" and not self.outlook.is_carried
        return published_removals(catalogue.data_folder() / self.fit.stock.info.id) if is_papers else ()

    @property
    def starting_options(self) -> tuple[CatchOption, ...]:
        """The sets of quotas to start from. The first is the default."""
        others = starting_options(self.outlook)
        if not self.request.adopted:
            return others
        removals = Plan.of(self.fit.stock, dict(self.request.adopted)).removals
        return CatchOption(id=ADOPTED_ID, name=ADOPTED.template, removals=removals), *others

    @property
    @figure("asks_for_catch", "search")
    def plan(self) -> Plan:
        """The quotas that are being tried, with the chances, goals and kinds of limit by which they are judged."""
        request, group = self.request, self.fit.stock
        if request.adopted and request.option in (None, ADOPTED_ID):
            plan = Plan.of(group, dict(request.adopted + request.removals))
            basis = dict(request.basis or (() if request.removals else request.adopted_basis))
        else:
            plan, basis = Plan.starting(self.outlook, request.option, dict(request.removals)), dict(request.basis)
        if basis:
            usual = zip(group.hunts, plan.basis or plan.removals, strict=True)
            plan = replace(plan, basis=tuple(basis.get(hunt.id, removals) for hunt, removals in usual))
        pbr_stocks = group.pbr_stocks if request.pbr_stocks is None else request.pbr_stocks
        judging: dict[str, Any] = {"probability": request.probability, "goals": request.goals, "pbr_stocks": pbr_stocks}
        if request.die_off:
            struck = group.stocks[group.stock_index(request.die_off_stock or group.stocks[0].id)]
            judging["die_off"] = struck.id, request.die_off / request.die_off_interval
        return replace(plan, count=request.count, weighting=request.weighting, z=request.z, **judging)

    @property
    @figure("asks_for_catch", "search")
    def outcome(self) -> Outcome:
        """What the quotas do to each stock."""
        return evaluate(self.outlook, self.plan)

    @property
    @figure("asks_for_catch")
    def solution(self) -> Solution:
        """The largest fair quotas."""
        return find_quotas(self.outlook, self.plan, self.request.search)

    @property
    def recent(self) -> Self:
        """The result of going on as the hunts have lately."""
        return self.without("adopted", "adopted_basis", "option", "removals", "basis", "search")

    @property
    def advised(self) -> Solution:
        """The largest fair quotas from the adopted or the recent ones, whichever are being tried."""
        return self.without("option", "removals", "basis", "search").given(count="landed").solution

    @property
    def proposed_tags(self) -> dict[str, int]:
        """Each hunt's landed quota by its id, rounded to one decimal and then down to whole tags."""
        landed = self.outcome.landed.tolist()
        return {hunt.id: math.floor(round(each, 1)) for hunt, each in zip(self.fit.stock.hunts, landed, strict=True)}

    @property
    def advice_now(self) -> AdviceThen:
        """What a decision keeps: the advised landings of all hunts, unless the fit failed or no quotas suffice."""
        has_figure = self.advised.feasible and not self.failure
        limit = whole(self.advised.outcome.landed.sum()) if has_figure else None
        return AdviceThen(season=self.outlook.year, limit=limit, last_survey=max(self.outlook.last_surveys().values()))

    def with_tags(self, tags: Mapping[str, int]) -> Self:
        """Return the result of landing these tags. A hunt that has none listed goes on as it has."""
        removals = [(each.id, tags[each.id] * each.loss_factor) for each in self.fit.stock.hunts if each.id in tags]
        return self.recent.given(removals=removals)

    @property
    def offered_the_model(self) -> list[StockOutcome]:
        """The stocks that are on a PBR for having had few surveys, and now have more. Only a user switches them."""
        usual = self.fit.stock.pbr_stocks or ()
        ids = {each.id for each in self.fit.stock.stocks if each.id in usual and not each.is_data_poor}
        return [each for each in self.outcome.stocks if each.stock.id in ids and each.uses_pbr] if ids else []

    @figure(*QUOTAS, kept=2)
    def changes_from(self, earlier: Self) -> dict[str, LimitChange]:
        """Return why each stock's limit on removals differs from an earlier result's, by the stock's name."""
        changes = limit_changes(earlier.outlook, self.outlook, self.plan, earlier.plan)
        return {stock.name: change for stock, change in zip(self.fit.stock.stocks, changes, strict=True)}

    @property
    def other_warnings(self) -> list[Caution]:
        """The warnings on any search, on the season's data, and on the quotas if the request asks about them."""
        outlook, request = self.outlook, self.request
        return [
            *(_of_search(self.solution) if request.search else ()),
            *cautions.past_season(outlook),
            *cautions.later_counts(outlook),
            *assumed_catches(outlook.hunting),
            *self.season_warnings,
            *_die_off(self.plan, outlook.stock),
            *cautions.old_survey(outlook),
            *_fallen(outlook),
            *map(_switch, self.offered_the_model),
            *(_of_quotas(self.outcome) if request.asks_for_catch else ()),
        ]


def advise(fit: AllocationAssessment, request: Request) -> Result:
    """Return the result of a request. A season, a hunt or a choice that cannot be used is refused here."""
    result = Result(fit, request)
    result.plan.aims(fit.stock)
    return result


def assumed_catches(group: AllocationStock) -> list[Caution]:
    """Return a warning that names the years in which some or all of the hunts' catches are assumed, if any."""
    years = group.assumed_years
    text = Message("Catches are assumed, not reported, for: {years}.", years=year_list(years))
    if set(years) & set(group.entered_years):
        text = Message("Some hunts' catches are assumed, not reported, for: {years}.", years=year_list(years))
    return cautions.assumed_catches(years, text)


def _fallen(outlook: AllocationOutlook) -> list[Caution]:
    names = tuple(
        Message("{name} ({details})", name=Message(outlook.stock.stocks[index].name), details=phrases.share(share))
        for index, share in outlook.falls().items()
    )
    text = Message(
        "Fallen since {year}: {stocks}. The paper's objective asks for growth from {season}, and not for that loss to be made good.",
        year=outlook.stock.final_year,
        stocks=names,
        season=outlook.year,
    )
    return [Caution("fallen", text)] if names else []


def _die_off(plan: Plan, group: AllocationStock) -> list[Caution]:
    if plan.die_off is None:
        return []
    stock, yearly = group.modelled_parts[plan.die_off[0]], float(whole(plan.die_off[1]))
    return [
        Caution(
            "die-off", Message("A die-off uses up {yearly} a year of the limit of {stock}.", yearly=yearly, stock=stock)
        )
    ]


def _switch(stock: StockOutcome) -> Caution:
    text = Message(
        "{stock} now has {count} surveys, so the model could judge it. It stays on its PBR, {pbr} removed a year, unless you switch it; the model's limit is {model}.",
        stock=Message(stock.stock.name),
        count=len(stock.stock.counts),
        pbr=float(whole(stock.pbr)),
        model=float(whole(stock.model_limit or 0)),
    )
    return Caution("switch", text)


def _of_quotas(outcome: Outcome) -> list[Caution]:
    """Warn of each choice of ours that could change the verdict."""
    found = []
    if outcome.standing("depends"):
        found.append(
            Caution(
                "assumed-factor",
                Message("Choose the recovery factor from the state of the stocks, not to fit a quota."),
            )
        )
    if held := tuple(Message(each.stock.name) for each in outcome.stocks if each.uses_pbr and each.aim != PAPER):
        found.append(
            Caution(
                "overruled",
                Message("The chosen objective is not used where the limit is a PBR: {stocks}.", stocks=held),
            )
        )
    if inferred := tuple(Message(each.stock.name) for each in outcome.stocks if each.stock.note and not each.uses_pbr):
        found.append(
            Caution(
                "inferred", Message("The limit rests partly on inputs that we inferred for {stocks}.", stocks=inferred)
            )
        )
    return found


def _of_search(solution: Solution) -> list[Caution]:
    found = [Caution("rights", Message("The search knows nothing of rights or needs, and is not part of the paper."))]
    if (factor := solution.outcome.plan.assumed_factor(solution.outcome.group)) is not None:
        text = Message(
            "The limit of each stock marked PBR rests on our assumed recovery factor of {factor}. Another factor may give other quotas.",
            factor=factor,
        )
        found.append(Caution("assumed-limits", text))
    if "highest" in solution.stops:
        found.append(
            Caution("search-bound", Message("Some hunts stop at the search's upper bound, which is no stock's limit."))
        )
    return found
