"""A group of summer stocks, and the hunts that share them."""

from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from pydantic import Field, model_validator

from marmam_core.advice.pbr import Species
from marmam_core.allocation.parts import CatchOption, Hunt, Place, Priors, SummerStock
from marmam_core.arrays import Floats
from marmam_core.inference.posterior import QUANTILES, Posterior, Progress
from marmam_core.inference.store import Layout, fingerprint
from marmam_core.messages import UNKNOWN_OPTION, UNKNOWN_STOCK, InputError, Message, require_between, require_known
from marmam_core.stocks.assessment import Origin
from marmam_core.stocks.definition import CHOSEN_FACTOR, Definition, Stock, StockInfo
from marmam_core.stocks.survey import require_survey_year

if TYPE_CHECKING:
    from marmam_core.allocation.assessment import AllocationAssessment

# Raise this when a change to the model or its stored output makes cached posteriors wrong.
MODEL_VERSION = 1
Z_RANGE = (1.0, 1e6)
MAX_YEARS = 200
# Sharing the hunts takes memory for every hunt, stock and draw.
MAX_STOCKS, MAX_HUNTS = 20, 100
DRAWS = 8000
MAX_PASSES = 6


def require_z(z: float | None) -> float | None:
    return z if z is None else require_between(z, *Z_RANGE, Message("The certainty Z"))


class AdviceRules(Definition):
    species: Species
    recovery_factor: float
    recovery_factor_source: str
    note: str = ""


class AllocationStock(Stock):
    first_year: int
    stocks: tuple[SummerStock, ...] = Field(min_length=1, max_length=MAX_STOCKS)
    hunts: tuple[Hunt, ...] = Field(min_length=1, max_length=MAX_HUNTS)
    # The first is the default.
    options: tuple[CatchOption, ...] = Field(min_length=1)
    # How firmly a "probable" availability is held when past catches are split. None is the fixed version.
    z: float | None = None
    recent_years: tuple[int, int]
    # The year whose allocated removals give the prior of a stock's catch level its shape.
    catch_shape_year: int
    advice: AdviceRules

    @model_validator(mode="after")
    def _check_consistency(self) -> Self:
        require_z(self.z)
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
        return self

    @classmethod
    def from_folder(cls, folder: Path, info: StockInfo, settings: dict[str, Any], variant: str | None) -> Self:
        from marmam_core.allocation.folder import stock_fields

        return cls.model_validate({"info": info, "variant": variant} | stock_fields(folder, settings))

    @property
    def reported_years(self) -> range:
        return range(self.first_year, self.first_year + len(self.hunts[0].removals))

    @property
    def assumed_years(self) -> range:
        """Years that a later survey adds. Each hunt is assumed to take its recent mean in them."""
        return range(self.reported_years.stop, self.final_year)

    @property
    def data_end_year(self) -> int:
        return max(self.reported_years[-1], *(survey.year for stock in self.stocks for survey in stock.surveys))

    @property
    def communities(self) -> list[Place]:
        return list(dict.fromkeys(hunt.community for hunt in self.hunts))

    @property
    def loss_factors(self) -> Floats:
        return np.array([hunt.loss_factor for hunt in self.hunts])

    @property
    def recent_removals(self) -> Floats:
        """[hunt]"""
        first, last = (year - self.first_year for year in sorted(self.recent_years))
        return np.array([np.mean(hunt.removals[first : last + 1]) for hunt in self.hunts])

    @property
    def hunted(self) -> Floats:
        """Removals, [year, hunt], up to the year before the last."""
        reported = np.array([hunt.removals for hunt in self.hunts]).T
        return np.vstack([reported, np.tile(self.recent_removals, (len(self.assumed_years), 1))])

    def with_recovery_factor(self, factor: float) -> Self:
        return self.replace(
            advice=self.advice.replace(recovery_factor=factor, recovery_factor_source=CHOSEN_FACTOR.template)
        )

    @property
    def data_poor_ids(self) -> tuple[str, ...]:
        return tuple(stock.id for stock in self.stocks if stock.is_data_poor)

    def stock_index(self, stock_id: str) -> int:
        return require_known(stock_id, (stock.id for stock in self.stocks), UNKNOWN_STOCK)

    def hunt_index(self, hunt_id: str) -> int:
        unknown = Message("There is no hunt named {name}. Choose from: {known}.")
        return require_known(hunt_id, (hunt.id for hunt in self.hunts), unknown)

    def option(self, option_id: str | None = None) -> CatchOption:
        ids = [option.id for option in self.options]
        return self.options[0 if option_id is None else require_known(option_id, ids, UNKNOWN_OPTION)]

    def fingerprint(self) -> str:
        cells = {"__all__": {"kind", "tags_visiting", "tags_total"}}
        surveys = {"__all__": {"year", "estimate", "cv", "is_index"}}
        fitted: dict[str, Any] = dict.fromkeys(("first_year", "final_year", "z", "catch_shape_year"), True) | {
            "stocks": {"__all__": {"id": True, "priors": True, "surveys": surveys}},
            "hunts": {"__all__": {"availability": cells}},
        }
        return fingerprint([MODEL_VERSION, self.model_dump(mode="json", include=fitted), self.hunted.round(6).tolist()])

    def posterior_layout(self) -> Layout:
        stocks, steps = len(self.stocks), self.final_year - self.first_year
        return Layout(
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

    def sample(self, seed: int, progress: Progress) -> Posterior:
        for stock in self.stocks:
            stock.priors.require_plausible()
        from marmam_core.allocation.fitting import fit_together

        return fit_together(self, seed, progress)

    def assess(self, posterior: Posterior | None, origin: Origin) -> "AllocationAssessment":
        from marmam_core.allocation.assessment import AllocationAssessment

        assert posterior is not None
        return AllocationAssessment(self, posterior, origin)
