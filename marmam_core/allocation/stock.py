"""A group of summer stocks, and the hunts that share them."""

from collections.abc import Mapping
from typing import Any, Self

import numpy as np
from pydantic import Field, model_validator

from marmam_core.advice.objective import MAX_HORIZON
from marmam_core.allocation.goals import subjects
from marmam_core.allocation.parts import MAX_LANDED, CatchOption, Place, Priors, SharedHunt, SummerStock
from marmam_core.arrays import Floats
from marmam_core.inference.posterior import QUANTILES
from marmam_core.inference.store import PosteriorLayout, fingerprint
from marmam_core.messages import UNKNOWN_OPTION, UNKNOWN_STOCK, InputError, Message, require_between, require_known
from marmam_core.seasons import require_calendar_year
from marmam_core.stocks import doubts
from marmam_core.stocks.advice_rules import PbrRules
from marmam_core.stocks.hunted import HuntedStock
from marmam_core.stocks.survey import require_survey_year

# Raise this when a change to the model or its stored output makes cached posteriors wrong.
MODEL_VERSION = 1
Z_RANGE = (1.0, 1e6)
MAX_YEARS = 200
# Sharing the hunts takes memory for every hunt, stock and draw.
MAX_STOCKS, MAX_HUNTS = 20, 100
DRAWS = 8000
MAX_PASSES = 6
RECENT_YEARS = 5

# Landed animals, by hunt and then by year.
HuntCatches = Mapping[str, Mapping[int, float]]


def require_z(z: float | None) -> float | None:
    """Return the certainty Z, or raise `InputError` if it is out of range. None is the fixed version."""
    return z if z is None else require_between(z, *Z_RANGE, Message("The certainty Z"))


def require_landed(landed: float) -> float:
    """Return one hunt's landed catch in a year, or raise `InputError` if it is out of range."""
    return require_between(landed, 0, MAX_LANDED, Message("The landed catch"))


class AllocationStock(HuntedStock):
    """A group of summer stocks and the hunts that share them, which are fitted together."""

    stocks: tuple[SummerStock, ...] = Field(min_length=1, max_length=MAX_STOCKS)
    hunts: tuple[SharedHunt, ...] = Field(min_length=1, max_length=MAX_HUNTS)
    # The first is the default.
    options: tuple[CatchOption, ...] = Field(min_length=1)
    # How firmly a "probable" availability is held when past catches are split. None is the fixed version.
    z: float | None = None
    recent_years: tuple[int, int]
    # The year whose allocated removals give the prior of a stock's catch level its shape.
    catch_shape_year: int
    advice: PbrRules
    # The stocks that are judged by a PBR, in place of the model, unless the user chooses others. Where it is not
    # stated, the source's criterion settles it once: a later survey must not swap one kind of limit for the other.
    pbr_stocks: tuple[str, ...] | None = None

    @model_validator(mode="after")
    def _check_consistency(self) -> Self:
        require_z(self.z)
        if self.pbr_stocks is None:
            object.__setattr__(self, "pbr_stocks", self.data_poor_ids)
        for stock_id in self.pbr_stocks or ():
            self.stock_index(stock_id)
        shapes = {(len(hunt.removals), len(hunt.availability)) for hunt in self.hunts}
        if shapes != {(len(self.reported_years), len(self.stocks))} or any(
            len(option.removals) != len(self.hunts) for option in self.options
        ):
            raise InputError("The tables of hunts, stocks and years do not match.")
        if not self.reported_years.stop <= self.final_year <= self.first_year + MAX_YEARS:
            raise InputError("The model cannot end in {year}.", year=self.final_year)
        for year in (*self.recent_years, self.catch_shape_year):
            if year not in self.reported_years:
                raise InputError("{file} has no catch for {year}.", file="removals.csv", year=year)
        for survey in (survey for stock in self.stocks for survey in stock.surveys):
            require_survey_year(survey.year, self.first_year, self.final_year)
        if not set(self.entered_years) <= set(self.later_years):
            raise InputError("The tables of hunts, stocks and years do not match.")
        return self

    @property
    def reported_years(self) -> range:
        """The years for which the source gives every hunt's removals."""
        return range(self.first_year, self.first_year + len(self.hunts[0].removals))

    @property
    def later_years(self) -> range:
        """The years of catch that a later survey or season adds, up to the year before `final_year`."""
        return range(self.reported_years.stop, self.final_year)

    @property
    def entered(self) -> dict[str, dict[int, float]]:
        """The landed catches that a user has entered, by hunt and then year."""
        return {hunt.id: dict(hunt.later_landed) for hunt in self.hunts if hunt.later_landed}

    @property
    def entered_years(self) -> list[int]:
        """The years in which any hunt has an entered catch, in order."""
        return sorted({year for landed in self.entered.values() for year in landed})

    @property
    def assumed_years(self) -> list[int]:
        """The later years in which any hunt has no entered catch."""
        known = [dict(hunt.later_landed) for hunt in self.hunts]
        return [year for year in self.later_years if any(year not in landed for landed in known)]

    @property
    def earliest_format(self) -> int:
        """The oldest format that can hold the group. Other deaths and open seasons need a later one."""
        return 5 if self.other_deaths or self.landed_so_far else 4

    @property
    def data_end_year(self) -> int:
        """The last year with a survey or a reported catch. Entered catches do not count."""
        return max(self.reported_years[-1], *(survey.year for stock in self.stocks for survey in stock.surveys))

    @property
    def communities(self) -> list[Place]:
        """Each community once, in the order of the hunts."""
        return list(dict.fromkeys(hunt.community for hunt in self.hunts))

    @property
    def loss_factors(self) -> Floats:
        """The removals for each animal landed, as [hunt]."""
        return np.array([hunt.loss_factor for hunt in self.hunts])

    @property
    def recent_removals(self) -> Floats:
        """Each hunt's mean yearly removals over its recent years, entered ones included, as [hunt]."""
        return np.array([self._recent_mean(hunt, self.final_year) for hunt in self.hunts])

    @property
    def published_removals(self) -> Floats:
        """Each hunt's mean yearly removals over the source's recent years, whatever has been entered since."""
        return np.array([self._recent_mean(hunt, self.reported_years.stop) for hunt in self.hunts])

    @property
    def years_of_recent_means(self) -> list[int]:
        """The years behind any hunt's recent mean, in order."""
        return sorted({year for hunt in self.hunts for year in self._recent(hunt, self.final_year)})

    @property
    def recent_span(self) -> tuple[int, int]:
        """The first and last of `years_of_recent_means`."""
        return self.years_of_recent_means[0], self.years_of_recent_means[-1]

    @property
    def hunted(self) -> Floats:
        """The removals up to the year before the last, as [year, hunt].

        A year that was not entered takes the hunt's recent mean. An open season has at least its landings so far.
        """

        def later(hunt: SharedHunt) -> list[float]:
            known = {year: landed * hunt.loss_factor for year, landed in hunt.later_landed}
            usual = {year: known[year] if year in known else self._recent_mean(hunt, year) for year in self.later_years}
            return [max(removals, self.so_far(year, hunt.id) * hunt.loss_factor) for year, removals in usual.items()]

        return np.array([[*hunt.removals, *later(hunt)] for hunt in self.hunts]).T

    @property
    def modelled_parts(self) -> dict[str, Message]:
        """The summer stocks' names, by id."""
        return {stock.id: Message(stock.name) for stock in self.stocks}

    def deaths_by_stock(self, years: range) -> Floats:
        """Return the other deaths as [year, stock]."""
        return np.array([self.deaths_in(years, stock.id) for stock in self.stocks]).T

    def _recent(self, hunt: SharedHunt, before: int) -> dict[int, float]:
        """Return a hunt's removals in the source's recent years. Years entered before `before` push out the oldest."""
        first, last = sorted(self.recent_years)
        printed = [(year, hunt.removals[year - self.first_year]) for year in range(first, last + 1)]
        entered = [(year, landed * hunt.loss_factor) for year, landed in sorted(hunt.later_landed) if year < before]
        return dict([*printed, *entered][-RECENT_YEARS:] if entered else printed)

    def _recent_mean(self, hunt: SharedHunt, before: int) -> float:
        return float(np.mean(list(self._recent(hunt, before).values())))

    def with_catches(self, entered: HuntCatches, final_year: int) -> Self:
        """Return the group extended to `final_year`, with the entered landed catches of the later years before it."""
        years = range(self.reported_years.stop, max(final_year, self.final_year))
        every = self.entered
        for hunt_id, landed in entered.items():
            self.hunt_index(hunt_id)
            for year in landed:
                require_calendar_year(year, Message("The year of a catch"))
            every[hunt_id] = every.get(hunt_id, {}) | {y: require_landed(n) for y, n in landed.items() if y in years}
        hunts = [hunt.replace(later_landed=sorted(every.get(hunt.id, {}).items())) for hunt in self.hunts]
        return self.replace(hunts=hunts, final_year=years.stop)

    def doubts_about(self, entered: HuntCatches, before: HuntCatches) -> list[Message]:
        """Return a doubt for each new or changed catch that is far from its hunt's other years."""
        found = []
        for hunt in (each for each in self.hunts if each.id in entered):
            landed = {year: each / hunt.loss_factor for year, each in enumerate(hunt.removals, self.first_year)}
            changed = [year for year, catch in entered[hunt.id].items() if before.get(hunt.id, {}).get(year) != catch]
            found += doubts.of_catches({**landed, **entered[hunt.id]}, changed, hunt.name)
        return list(dict.fromkeys(found))

    def open_years(self, until: int) -> range:
        """Return the years whose catches can be entered, up to and including `until`."""
        return range(self.reported_years.stop, min(until + 1, self.final_year + MAX_HORIZON))

    def parse_catches(self, text: str, separator: str) -> dict[int, float]:
        """Read one hunt's landed catches by year from text such as `2015:90/2016:104`, whose `separator` is "/"."""
        years, pairs = self.open_years(9999), (part.split(":") for part in text.split(separator))
        try:
            landed = {int(year): require_landed(float(catch)) for year, catch in pairs}
        except ValueError:
            landed = {}
        if not landed or not set(landed) <= set(years):
            raise InputError("Give a hunt's catches as YEAR:LANDED/YEAR:LANDED, from {year} on.", year=years.start)
        return landed

    def unfitted_years(self, entered: HuntCatches, start: "AllocationStock") -> list[int]:
        """Return the years for which this fit used other catches than those now entered.

        `start` is the fit's starting point.
        """
        wanted = start.with_catches(entered, self.final_year).entered
        pairs = [(wanted.get(hunt.id, {}), dict(hunt.later_landed)) for hunt in self.hunts]
        return [year for year in self.later_years if any(now.get(year) != used.get(year) for now, used in pairs)]

    def with_recovery_factor(self, factor: float) -> Self:
        """Return the group with the user's recovery factor in every stock's PBR."""
        return self.replace(advice=self.advice.with_recovery_factor(factor))

    def with_rmax(self, rmax: float) -> Self:
        """Return the group with this maximum growth rate in every stock's PBR."""
        return self.replace(advice=self.advice.with_rmax(rmax))

    @property
    def part_names(self) -> dict[str, Message]:
        """The names of the countries, summer stocks and hunts, by id."""
        places = {subject: Message(name) for subject, name in subjects(self.stocks).items()}
        return places | {hunt.id: hunt.name for hunt in self.hunts}

    @property
    def data_poor_ids(self) -> tuple[str, ...]:
        """The ids of the stocks with only one or two estimates of abundance."""
        return tuple(stock.id for stock in self.stocks if stock.is_data_poor)

    def stock_index(self, stock_id: str) -> int:
        """Return a summer stock's place in `stocks`, or raise `InputError`."""
        return require_known(stock_id, (stock.id for stock in self.stocks), UNKNOWN_STOCK)

    def hunt_index(self, hunt_id: str) -> int:
        """Return a hunt's place in `hunts`, or raise `InputError`."""
        unknown = Message("There is no hunt named {name}. Choose from: {known}.")
        return require_known(hunt_id, (hunt.id for hunt in self.hunts), unknown)

    def hunts_named(self, name: str) -> list[int]:
        """Return the place of the hunt with this id, or those of all the hunts of a community."""
        return [index for index, hunt in enumerate(self.hunts) if hunt.community.id == name] or [self.hunt_index(name)]

    def option(self, option_id: str | None = None) -> CatchOption:
        """Return the published set of quotas with this id, by default the first."""
        ids = [option.id for option in self.options]
        return self.options[0 if option_id is None else require_known(option_id, ids, UNKNOWN_OPTION)]

    def fingerprint(self) -> str:
        """Return a hash of what the fit uses: years, priors, surveys, availability, removals and other deaths."""
        cells = {"__all__": {"kind", "tags_visiting", "tags_total"}}
        surveys = {"__all__": {"year", "estimate", "cv", "is_index"}}
        fitted: dict[str, Any] = dict.fromkeys(("first_year", "final_year", "z", "catch_shape_year"), True) | {
            "stocks": {"__all__": {"id": True, "priors": True, "surveys": surveys}},
            "hunts": {"__all__": {"availability": cells}},
        }
        inputs = [MODEL_VERSION, self.model_dump(mode="json", include=fitted), self.hunted.round(6).tolist()]
        return fingerprint([*inputs, *self.fitted_deaths])

    def posterior_layout(self) -> PosteriorLayout:
        """Return the arrays of a stored fit, whose draws are [draw, stock]."""
        stocks, steps = len(self.stocks), self.final_year - self.first_year
        return PosteriorLayout(
            count=range(DRAWS, DRAWS + 1),
            draws=dict.fromkeys(("final_abundance", *Priors.model_fields, "catch_level", "removal_limit"), (stocks,)),
            extras={
                "abundance_quantiles": (stocks, len(QUANTILES), steps + 1),
                "removals": (stocks, steps),
                "effective_draws": (stocks,),
                "movements": (range(1, MAX_PASSES + 1),),
            },
            positive=("final_abundance", *Priors.model_fields),
            may_be_infinite=("removal_limit",),
        )
