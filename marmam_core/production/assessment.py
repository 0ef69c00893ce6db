"""A fitted surplus-production stock: its history, status, advice and projections."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from marmam_core.advice.fan import Fan
from marmam_core.advice.pbr import DEFAULT_RMAX, Abundance, CatchLimit
from marmam_core.advice.reference import Framework, ReferenceLevels, Status
from marmam_core.advice.risk import Indices, RiskCurve
from marmam_core.arrays import Floats
from marmam_core.inference.posterior import Posterior
from marmam_core.production.data import recent_mean
from marmam_core.production.dynamics import Growth, max_net_productivity_level
from marmam_core.production.projection import Projection, Projector, Setting
from marmam_core.production.stock import ProductionStock
from marmam_core.stocks.assessment import Advice, Assessment

PUBLISHED_VIEW = Setting()


@dataclass(frozen=True, eq=False)
class ProductionAssessment(Assessment):
    stock: ProductionStock
    posterior: Posterior

    def parameters(self) -> dict[str, Floats]:
        return {name: self.posterior[name] for name in self.posterior.draws}

    @property
    def history(self) -> Fan:
        return Fan(self.stock.first_year, self.posterior.extras["abundance_quantiles"])

    @property
    def year(self) -> int:
        """The year that the limit and the status are for."""
        return self.stock.final_year

    @cached_property
    def abundance(self) -> Floats:
        """[draw], at the start of that year."""
        return self.posterior["final_abundance"]

    @cached_property
    def reported_catches(self) -> dict[int, float]:
        return self.stock.reported_catches

    def last_surveys(self) -> dict[str, int]:
        own = {self.stock.modelled_part: max(survey.year for survey in self.stock.surveys)}
        return own | {part.name: part.survey.year for part in self.stock.other_parts}

    @property
    def growth(self) -> Growth:
        return Growth(*(self.posterior[name] for name in Growth._fields))

    def reference_levels(self, framework: Framework = "productivity") -> ReferenceLevels:
        if framework == "largest":
            return ReferenceLevels.from_largest(float(self.history.median.max()))
        return ReferenceLevels.from_productivity(max_net_productivity_level(self.growth))

    def status(self, framework: Framework = "productivity", among: Indices | slice = slice(None)) -> Status:
        """Its zone is not settled if the fit failed, or if it is another for the lowest third of an unknown start."""
        levels, abundance = self.reference_levels(framework).of_draws(among), self.abundance[among]
        status = levels.status(abundance)
        is_settled = status.is_settled and self.posterior.diagnostics.reliable
        if is_settled and self.stock.priors.start_share and not self.stock.has_stated_start:
            starts = self.posterior["start_share"][among]
            is_settled = bool(levels.holds(status.zone, abundance)[starts <= np.quantile(starts, 1 / 3)].mean() >= 0.5)
        return replace(status, is_settled=is_settled)

    @property
    def depletion(self) -> Floats:
        """[draw]: abundance over carrying capacity."""
        return self.abundance / self.posterior["carrying_capacity"]

    def summary(self) -> dict[str, Any]:
        status = self.status()
        chances = {
            "probability_above_precautionary": status.above_precautionary,
            "probability_above_limit": status.above_limit,
        }
        depletion = float(np.median(self.depletion))
        return super().summary() | {"status": {"zone": status.settled_zone, "depletion": depletion, **chances}}

    @cached_property
    def limit(self) -> CatchLimit:
        """PBR and TALC of the whole stock. The modelled part comes first."""
        stock, rules = self.stock, self.stock.advice
        modelled = Abundance.from_draws(self.abundance, rules.nmin_method, stock.modelled_part, self.year)
        if rules.nmin_method == "lognormal":
            modelled = self._after_added_survey(modelled)
        others = [
            Abundance.from_estimate(part.survey.estimate, part.survey.cv, part.name, part.survey.year)
            for part in stock.other_parts
        ]
        loss_factor = rules.loss_factor or 1 + max(self._fitted_losses, self._least_losses)
        return CatchLimit((modelled, *others), DEFAULT_RMAX[rules.species], rules.recovery_factor, loss_factor)

    def _after_added_survey(self, modelled: Abundance) -> Abundance:
        added, latest = self.stock.latest_added_count, self.stock.latest_count
        if added is None or latest is None:
            return modelled
        # What is left of the animals that it counted. Growth counts only as far as a later survey has seen it.
        left = min(modelled.estimate, self.history.at(latest.year)[0]) / self.history.at(added.year)[0]
        found = modelled.after_survey(
            float(np.quantile(self.abundance, 0.2)), left * added.estimate, max(added.cv, latest.cv)
        )
        return found if added == latest or found.nmin < modelled.nmin else modelled

    @property
    def _fitted_losses(self) -> float:
        return float(np.median(self.posterior["struck_and_lost"]))

    @property
    def _least_losses(self) -> float:
        return self.stock.least_losses if self.stock.latest_added_count else 0.0

    @property
    def modelled_talc(self) -> float:
        """The share of the TALC that belongs beside a projection, which leaves out the other parts."""
        return self.limit.of_part(0).talc or 0.0

    def advice(self) -> tuple[Advice, ...]:
        stock, rules = self.stock, self.stock.advice
        landed = self.reported_catches
        for part in stock.other_parts:
            part_landed = dict(part.landed_by_year)
            landed = {year: catch + part_landed[year] for year, catch in landed.items() if year in part_landed}
        return (
            Advice(
                id=stock.info.id,
                name=stock.info.name,
                year=self.year,
                origin=self.origin,
                limit=self.limit,
                recovery_factor_source=rules.recovery_factor_source,
                loss_factor_is_fitted=rules.loss_factor is None and self._fitted_losses >= self._least_losses,
                recent_catch=recent_mean(landed) if landed else None,
                note=rules.note,
            ),
        )

    def projector(self, setting: Setting = PUBLISHED_VIEW) -> Projector:
        return Projector(self.posterior, self.stock.final_year, setting)

    def project(self, catch: float | Sequence[float], setting: Setting = PUBLISHED_VIEW) -> Projection:
        return self.projector(setting).project(catch)

    def risk_curve(self, setting: Setting = PUBLISHED_VIEW) -> RiskCurve:
        return self.projector(setting).risk_curve()
