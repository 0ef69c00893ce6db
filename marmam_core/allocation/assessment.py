"""A fitted group of shared stocks."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import ClassVar, Literal

import numpy as np

from marmam_core.advice.fair_quotas import Shares
from marmam_core.advice.fan import Fan
from marmam_core.advice.pbr import Abundance, CatchLimit
from marmam_core.advice.quantiles import reached_with
from marmam_core.advice.reference import ReferenceLevels, Status
from marmam_core.allocation import carrying, sharing
from marmam_core.allocation.dynamics import Ages, Biology, birth_rate, growth_factor
from marmam_core.allocation.goals import GROWTH_LEVELS, PAPER, Aim
from marmam_core.allocation.objective import growth_limits, later_limits, maximum_yield
from marmam_core.allocation.parts import PARAMETER_NAMES
from marmam_core.allocation.stock import AllocationStock
from marmam_core.arrays import Floats
from marmam_core.inference.posterior import Posterior
from marmam_core.stocks.assessment import Advice, Assessment, RecentCatch

# Whose abundance splits a future hunt: each stock's latest survey, or the model's last year.
Weighting = Literal["survey", "model"]


@dataclass(frozen=True, eq=False)
class AllocationAssessment(Assessment):
    """A fitted group of summer stocks that share their hunts.

    Methods that take an `index` are about the summer stock at that place in `stock.stocks`.
    """

    advice_adds_up: ClassVar[bool] = True

    stock: AllocationStock
    posterior: Posterior

    @property
    def hunting(self) -> AllocationStock:
        """The stocks with the hunts' catches up to `year`."""
        return self.stock

    def abundance(self, index: int) -> Floats:
        """Return a stock's abundance in `year`, without calves, as [draw]."""
        return self._fitted_abundance(index)

    def _fitted_abundance(self, index: int) -> Floats:
        return self.posterior.draws["final_abundance"][:, index].astype(float)

    def ages(self, index: int) -> Ages:
        """Return a stock's animals of each age from 1 to 15+ in `year`, each as [draw]."""
        return tuple(each.astype(float) for each in carrying.replay(self.posterior, index).ages)

    def parameters(self) -> dict[str, Floats]:
        """Return the final abundance of all stocks together, then each stock's parameters as `stock-id.parameter`."""
        return {"final_abundance": self.posterior["final_abundance"].sum(axis=1)} | {
            f"{stock.id}.{name}": draws
            for index, stock in enumerate(self.stock.stocks)
            for name, draws in self.parameters_of(index).items()
        }

    def parameters_of(self, index: int) -> dict[str, Floats]:
        """Return one stock's fitted and derived parameters, by name, each as [draw]."""
        values = {name: draws[:, index].astype(float) for name, draws in self.posterior.draws.items()}
        biology, final = self._biology(index), values["final_abundance"]
        values["msy_rate"], values["msy_level"] = self._maximum_yields[index]
        values["depletion"] = final / biology.carrying_capacity
        values["max_growth_rate"] = np.log(growth_factor(biology, biology.max_birth_rate))
        values["final_growth_rate"] = np.log(growth_factor(biology, birth_rate(biology, final)))
        unused = {"initial_abundance", "index_bias"} - self.stock.stocks[index].active_priors.keys()
        return {name: values[name] for name in PARAMETER_NAMES if name not in unused}

    def productive_level(self, index: int) -> Floats:
        """Return the abundance at which a stock gives its maximum sustainable yield, as [draw]."""
        return np.asarray(self._maximum_yields[index][1] * self._biology(index).carrying_capacity)

    def status(self, index: int) -> Status:
        """Return a stock's status against its reference levels in `year`.

        The source sets no reference levels, so these are the ones that other stocks use.
        """
        levels = ReferenceLevels.from_productivity(self.productive_level(index))
        now, assessed = levels.status(self.abundance(index)), levels.status(self._fitted_abundance(index))
        return now.since(assessed, assessed if self.hunting.assumed_years else now)

    def _biology(self, index: int) -> Biology:
        return carrying.biology_of(self.posterior, index)

    @cached_property
    def _maximum_yields(self) -> tuple[tuple[Floats, Floats], ...]:
        return tuple(maximum_yield(self._biology(index)) for index in range(len(self.stock.stocks)))

    def history(self, index: int) -> Fan:
        """Return the quantiles of a stock's abundance in each year, without calves."""
        return Fan(self.stock.first_year, self.posterior.extras["abundance_quantiles"][index])

    def past_removals(self, index: int) -> dict[int, float]:
        """Return a stock's median removals by year, with the animals struck and lost and the other deaths."""
        return dict(enumerate(self.posterior.extras["removals"][index].tolist(), self.stock.first_year))

    def removal_history(self, index: int) -> Fan:
        """Return the quantiles of the yearly removals allocated to a stock, over the uncertainty of the split."""
        return carrying.allocated_history(self.stock, self.posterior)[index]

    def limits_for(self, index: int, aim: Aim = PAPER) -> Floats:
        """Return the largest yearly removal with which each draw of a stock meets an objective, as [draw].

        A draw that misses the objective even with no hunt has minus infinity.
        """
        if (index, aim) not in self._limits:
            if aim != PAPER:
                baseline = self._fitted_abundance(index)
                growing = growth_limits(self._biology(index), self.ages(index), baseline, GROWTH_LEVELS[aim])
                limits = np.minimum(self.limits_for(index), growing)
            elif self.is_carried:
                limits = later_limits(self._biology(index), self.ages(index))
            else:
                limits = self.posterior.draws["removal_limit"][:, index].astype(float)
            limits.setflags(write=False)
            self._limits[index, aim] = limits
        return self._limits[index, aim]

    @cached_property
    def _limits(self) -> dict[tuple[int, Aim], Floats]:
        return {}

    @property
    def removal_limits(self) -> Floats:
        """The largest yearly removal that meets the source's objective, as [stock, draw]."""
        return np.array([self.limits_for(index) for index in range(len(self.stock.stocks))])

    def removals_at(self, index: int, probability: float, aim: Aim = PAPER) -> float | None:
        """Return the largest yearly removal that meets the objective with this probability.

        Args:
            index: The stock's place in `stock.stocks`.
            probability: The chance that the objective must have, from 0 to 1.
            aim: "paper" for the source's objective, or our "grow-below-80" or "increase".

        Returns:
            Animals a year, struck and lost included, or None if not even zero meets the objective.
        """
        found = float(reached_with(self.limits_for(index, aim), probability))
        return found if found >= 0 else None

    def shares(self, weighting: Weighting = "survey", z: float | None = None) -> Shares:
        """Return the share of each future hunt that each stock bears.

        Args:
            weighting: Whose abundance splits a hunt: each stock's latest "survey", or the "model" in `year`.
            z: How firmly a "probable" availability is held. None takes it as exact.
        """
        # Surveys split a hunt alike in every season, so all of a fit's outlooks share the result.
        return _shares(self.stock, self.posterior, z, self if weighting == "model" else None)

    def inferred_share(self, index: int) -> float:
        """Return the approximate share of a stock's past removals that comes from model-inferred cells."""
        hunts, first_year = self.stock.hunts, self.stock.first_year
        inferred = [sum(hunt.removals[year - first_year] for year in hunt.inferred_years) for hunt in hunts]
        borne = self.shares(z=self.stock.z).mean[:, index]
        return float(borne @ inferred / max(borne @ self.stock.hunted.sum(axis=0), 1e-9))

    def advice(self) -> tuple[Advice, ...]:
        """Return each summer stock's PBR, from its latest survey."""
        return self._advice

    @cached_property
    def _advice(self) -> tuple[Advice, ...]:
        """A PBR from each stock's latest survey. Its loss factor is that of the hunts that it bears.

        Those are weighted by the source's catches, so that landing more in a hunt with few losses raises no TALC.
        """
        group, rules, mean = self.hunting, self.stock.advice, self.shares(z=self.stock.z).mean
        removed, landed = group.published_removals @ mean, (group.published_removals / group.loss_factors) @ mean
        recent = (group.recent_removals / group.loss_factors) @ mean
        found = []
        for index, stock in enumerate(group.stocks):
            survey = stock.latest_count
            abundance = Abundance.from_estimate(survey.estimate, survey.cv, year=survey.year)
            factor = float(removed[index] / landed[index] if landed[index] else group.loss_factors.max())
            found.append(
                Advice(
                    id=stock.id,
                    name=stock.name,
                    year=survey.year,
                    origin=self.origin,
                    limit=CatchLimit((abundance,), rules.growth_rate, rules.recovery_factor, round(factor, 9)),
                    recovery_factor_source=rules.recovery_factor_source,
                    recent_catch=RecentCatch.of(float(recent[index]), group.years_of_recent_means),
                    note=rules.note,
                    is_factor_chosen=rules.is_factor_chosen,
                    has_own_rmax=rules.rmax is not None,
                )
            )
        return tuple(found)

    def last_surveys(self) -> dict[str, int]:
        """Return the year of each summer stock's latest count, by the stock's name."""
        return {stock.name: stock.latest_count.year for stock in self.stock.stocks}


@lru_cache(maxsize=6)  # 12 MB each
def _shares(
    group: AllocationStock, posterior: Posterior, z: float | None, modelled: AllocationAssessment | None
) -> Shares:
    for_tags, for_surveys = sharing.streams(posterior.seed)
    available = sharing.draw_availability(group.hunts, z, posterior.size, for_tags)
    if modelled is None:
        abundance = sharing.draw_latest_counts(group.stocks, posterior.size, for_surveys)
    else:
        abundance = np.column_stack([modelled.abundance(index) for index in range(len(group.stocks))])
    draws = np.ascontiguousarray(sharing.shares(available, abundance).transpose(1, 2, 0))
    draws.setflags(write=False)
    return Shares(draws, draws.mean(axis=2))
