"""A fitted beluga stock: its history, capacity, PBR and comparison with the paper."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from marmam_core.advice.fan import Fan
from marmam_core.advice.limit import LimitTerms
from marmam_core.advice.pbr import Abundance, CatchLimit
from marmam_core.advice.reference import ReferenceLevels, Status
from marmam_core.arrays import Floats
from marmam_core.beluga.history import Draws, History, State, current_capacity, final_state, history, hunt_abundance
from marmam_core.beluga.stand_ins import STAND_INS
from marmam_core.beluga.stock import BelugaStock
from marmam_core.inference.posterior import Posterior
from marmam_core.messages import Message
from marmam_core.stocks.advice_rules import CHOSEN_FACTOR
from marmam_core.stocks.assessment import Advice, Assessment

PRODUCTIVE_SHARE = 0.6  # of K
# The paper's text takes K at the mean temperature since this year, though its figure matches the recent years'.
TEXT_CAPACITY_YEAR = 2000

PARAMETER_NAMES = {
    "final_abundance": Message("Abundance in the last year"),
    "carrying_capacity": Message("Carrying capacity today (K)"),
    "max_growth": Message("Fastest yearly growth before the hunt (λ)"),
    "initial_growth": Message("Growth implied by the first year's ages (λ)"),
    "base_hazard": Message("Log hazard at all ages (γ0)"),
    "early_hazard": Message("Extra log hazard of the young (γ1)"),
    "late_hazard": Message("Extra log hazard of the old (γ2)"),
    "male_hazard": Message("Extra log hazard of adult males (γ3)"),
    "early_shape": Message("Shape of the hazard in youth (δ)"),
    "late_shape": Message("Shape of the hazard in old age (ω)"),
    "crowding": Message("Effect of crowding before the hunt (φ)"),
    "crowding_on_mothers": Message("Share of crowding that acts on mothers (ρ)"),
    "added_hazard": Message("Log hazard added since the hunt (α)"),
    "pregnancy_hazard": Message("Log hazard of not conceiving (η)"),
    "young_sd": Message("Yearly variation in the hazard of the young (σD)"),
    "all_ages_sd": Message("Yearly variation in the hazard at all ages (σA)"),
    "hunting_hazard": Message("Log hazard of being hunted (γH)"),
    "hunting_sd": Message("Yearly variation in the hazard of being hunted (σH)"),
    "calf_detection": Message("Detection of dead calves (ψ1)"),
    "grey_precision": Message("Precision of the grey shares (ν)"),
} | {name: title for name, (title, _low, _high) in STAND_INS.items() if name != "early_survey"}


@dataclass(frozen=True, eq=False)
class BelugaAssessment(Assessment):
    """A fitted beluga stock, with the paper's figures beside its own."""

    stock: BelugaStock
    posterior: Posterior

    @cached_property
    def draws(self) -> Draws:
        """Every stored quantity in double precision, by name, with the draw on the first axis."""
        return {name: self.posterior[name] for name in self.posterior.draws}

    def parameters(self) -> dict[str, Floats]:
        """Return the draws of each of `PARAMETER_NAMES` that this fit has."""
        return {name: self.posterior[name] for name in PARAMETER_NAMES if name in self.posterior.draws}

    @property
    def abundance(self) -> Fan:
        """The quantiles of abundance in each fitted year, calves included."""
        return Fan(self.stock.first_year, self.posterior.extras["abundance_quantiles"])

    @cached_property
    def history(self) -> History:
        """The population's structure and vital rates in each fitted year, draw by draw."""
        return history(self.stock, self.draws)

    @cached_property
    def hunt_abundance(self) -> Fan:
        """The quantiles of abundance through the years of the hunt. Only a fit with catches has them."""
        return Fan.from_paths(self.stock.hunt_years.start - 1, hunt_abundance(self.stock, self.draws))

    @cached_property
    def final_state(self) -> State:
        """Each draw's stages and growth in the last year, from which projections start."""
        return final_state(self.stock, self.draws)

    @cached_property
    def capacity_as_in_text(self) -> Floats:
        """K as the paper's text defines it, at the mean temperature since 2000, as [draw]."""
        return current_capacity(self.stock, self.draws, TEXT_CAPACITY_YEAR)

    def recent_excess(self, effect: str) -> float:
        """Return how far the log hazard of "young" or "all_ages" lay above its long-run level in the recent years."""
        return float(self.posterior[f"{effect}_effects"][:, self.stock.steps_since(self.stock.recent_from)].mean())

    @property
    def published_levels(self) -> ReferenceLevels:
        """The paper's reference levels, for the published abundance alone. This fit has its own scale and levels."""
        return ReferenceLevels(
            "productivity", self.stock.published.precautionary_level, self.stock.published.limit_level
        )

    @property
    def productive_level(self) -> float:
        """The most productive abundance, which is 60% of this fit's median K."""
        return PRODUCTIVE_SHARE * float(np.median(self.posterior["carrying_capacity"]))

    @property
    def refitted_levels(self) -> ReferenceLevels:
        """The reference levels that follow from this fit's `productive_level`."""
        return ReferenceLevels.from_productivity(self.productive_level)

    @property
    def status(self) -> Status:
        """The last year's abundance against this fit's own reference levels."""
        return self.refitted_levels.status(self.posterior["final_abundance"])

    @property
    def published_limit(self) -> CatchLimit:
        """The PBR from the paper's own Nmin, Rmax and recovery factor."""
        printed = self.stock.published
        cv = printed.abundance_sd / printed.abundance[0]
        abundance = Abundance(*printed.abundance, cv, printed.nmin, "percentile", year=printed.year)
        return CatchLimit((abundance,), printed.rmax, printed.recovery_factor, None)

    @cached_property
    def limit(self) -> CatchLimit:
        """The PBR from this fit's last abundance, with the paper's Rmax and recovery factor or else the user's."""
        stock, printed = self.stock, self.stock.published
        terms = LimitTerms(stock.rmax or printed.rmax, stock.recovery_factor or printed.recovery_factor, None)
        return terms.step_by_step(self.posterior["final_abundance"], year=stock.final_year)

    def advice(self) -> tuple[Advice, ...]:
        """Return the published PBR and then this fit's. They are two estimates for one stock, and do not add up."""
        stock, source = self.stock, self.stock.recovery_factor_source
        ours = Message("Your own fit") if self.origin == "own" else Message("Our partial refit")
        return (
            Advice(
                "published",
                str(Message("As published")),
                stock.published.year,
                "published",
                self.published_limit,
                source,
            ),
            Advice(
                "refit",
                str(ours),
                stock.final_year,
                self.origin,
                self.limit,
                CHOSEN_FACTOR.template if stock.recovery_factor else source,
                is_factor_chosen=stock.recovery_factor is not None,
                has_own_rmax=stock.rmax is not None,
            ),
        )

    def last_surveys(self) -> dict[str, int]:
        """Return the year of the last survey, under the whole stock's empty name."""
        return {"": max(survey.year for survey in self.stock.surveys)}
