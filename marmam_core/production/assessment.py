"""A fitted surplus-production stock: its history, status, advice and projections."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from marmam_core import phrases
from marmam_core.advice.fan import Fan
from marmam_core.advice.pbr import CatchLimit
from marmam_core.advice.reference import AdoptedLevels, Levels, ReferenceLevels, Status
from marmam_core.advice.risk import Indices, RiskCurve
from marmam_core.arrays import Floats
from marmam_core.inference.posterior import Posterior
from marmam_core.messages import Message
from marmam_core.production import conflicts
from marmam_core.production.data import recent_mean
from marmam_core.production.dynamics import Growth, max_net_productivity_level
from marmam_core.production.parameters import readable
from marmam_core.production.projection import Projection, Projector, Setting
from marmam_core.production.stock import ProductionStock
from marmam_core.stocks.assessment import Advice, Assessment

PUBLISHED_VIEW = Setting()
FEW_SURVEYS = 6


@dataclass(frozen=True, eq=False)
class ProductionAssessment(Assessment):
    """A surplus-production stock with its posterior. Its `limit` and `status` are for the start of `year`."""

    stock: ProductionStock
    posterior: Posterior

    def parameters(self) -> dict[str, Floats]:
        """Return every stored parameter's draws, by name, each as [draw]."""
        return {name: self.posterior[name] for name in self.posterior.draws}

    def readable_parameters(self) -> dict[str, Floats]:
        """Return the parameters' draws, with the process precision as a yearly variation in percent."""
        return dict(readable(name, draws) for name, draws in self.parameters().items())

    @property
    def history(self) -> Fan:
        """The fan of abundance at the start of each fitted year, from all draws."""
        return Fan(self.stock.first_year, self.posterior.extras["abundance_quantiles"])

    @cached_property
    def abundance(self) -> Floats:
        """The modelled part's number of animals at the start of `year`, as [draw]."""
        return self.abundance_in(self.year)

    def abundance_in(self, year: int) -> Floats:
        """Return each draw's abundance at the start of a year. Before the fit's last, only the first draws have one."""
        return self.projector().abundance_in(year)

    def median_abundance_in(self, year: int) -> float:
        """Return the median of all draws at the start of a year, or of `year` itself for any later one."""
        if year <= self.stock.final_year:
            return self.history.at(year)[0]
        return float(np.median(self.abundance_in(min(year, self.year))))

    @cached_property
    def reported_catches(self) -> dict[int, float]:
        """The landed catches by year, without those that were assumed."""
        return self.stock.reported_catches

    def last_surveys(self) -> dict[str, int]:
        """Return the year of the modelled part's last informative survey, and of each other part's, by name."""
        own = {self.stock.modelled_part: self.stock.survey_years[-1]}
        return own | {part.name: part.survey.year for part in self.stock.other_parts}

    def remedies(self) -> list[Message]:
        """Return the conflicts between the data and the priors, or general advice if there are none."""
        return conflicts.remedies(self.stock)

    def data_end(self) -> Message:
        """Return a sentence on when the data end.

        It names surveys and catches apart where the catches are later, since those must not make a survey look newer.
        """
        survey, catch = self.last_surveys()[self.stock.modelled_part], max(self.reported_catches, default=0)
        ends = super().data_end()
        if catch > survey:
            ends = Message("Surveys end in {survey}, and catches in {catch}.", survey=survey, catch=catch)
        return (
            phrases.sentences(ends, Message("Carried forward to {year}.", year=self.year)) if self.is_carried else ends
        )

    def data_caveats(self) -> list[Message]:
        """Return a caveat if the surveys are few, and one on the share of capacity at which the stock starts."""
        stock, caveats = self.stock, []
        if len(stock.surveys) <= FEW_SURVEYS:
            years = ", ".join(str(year) for year in sorted(survey.year for survey in stock.surveys))
            caveats.append(
                Message("Few surveys inform the model: {count} ({years}).", count=len(stock.surveys), years=years)
            )
        if start := stock.priors.start_share:
            ends = start.arguments if start.has_bounds else start.quantile([0.001, 0.999]).tolist()
            low, high = map(phrases.percent, ends)
            text = Message(
                "In {year}, the stock is taken to have been at {share} of its carrying capacity.",
                year=stock.first_year,
                share=low if start.is_fixed else Message("{low} to {high}", low=low, high=high),
            )
            caveats.append(text)
        return caveats

    @property
    def growth(self) -> Growth:
        """The carrying capacity, Rmax and theta, each as [draw]."""
        return Growth(*(self.posterior[name] for name in Growth._fields))

    def reference_levels(self, framework: Levels = "productivity") -> ReferenceLevels:
        """Return the precautionary and the critical level, in animals.

        Args:
            framework: "productivity" for 80% and 40% of each draw's abundance of maximum net productivity; "largest"
                for 70% and 30% of the largest median abundance in the history; or the `AdoptedLevels` themselves.
        """
        if isinstance(framework, AdoptedLevels):
            return ReferenceLevels(framework, framework.precautionary, framework.critical)
        if framework == "largest":
            return ReferenceLevels.from_largest(float(self.history.median.max()))
        return ReferenceLevels.from_productivity(max_net_productivity_level(self.growth))

    def status(self, framework: Levels = "productivity", among: Indices | None = None) -> Status:
        """Return the stock's standing against its reference levels in `year`.

        Args:
            framework: How the levels are found, as for `reference_levels`.
            among: The indices of the draws that a survey in that year has picked out. By default all draws count.
        """
        if among is not None:
            return self._status(self.abundance[among], framework, among)
        years = self.year, self.stock.baseline_year, self._after_reported_catches
        found = {year: self._status(self.abundance_in(year), framework) for year in set(years)}
        now, assessed, hunted = (found[year] for year in years)
        return now.since(assessed, hunted)

    @property
    def _after_reported_catches(self) -> int:
        """The year after the last reported catch, but no earlier than the baseline year and no later than `year`."""
        after_catches = [year + 1 for year in self.reported_catches]
        return min(max([self.stock.baseline_year, *after_catches]), self.year)

    def _status(self, abundance: Floats, framework: Levels, among: Indices | None = None) -> Status:
        """Return the standing of one year's abundance.

        Its zone is not settled if the fit failed, or if it is another for the lowest third of an unknown start.
        """
        draws = slice(len(abundance)) if among is None else among
        levels = self.reference_levels(framework).of_draws(draws)
        status = levels.status(abundance)
        is_settled = status.is_settled and self.posterior.diagnostics.reliable
        if is_settled and self.stock.priors.start_share and not self.stock.has_stated_start:
            starts = self.posterior["start_share"][draws]
            is_low_start = starts <= np.quantile(starts, 1 / 3)
            is_in_zone = levels.holds(status.zone, abundance)
            is_settled = bool(is_in_zone[is_low_start].mean() >= 0.5)
        return replace(status, is_settled=is_settled)

    @property
    def variation(self) -> float:
        """The fit's own yearly variation, as a share: the median standard deviation of its process error."""
        return float(np.median(self.posterior["process_precision"]) ** -0.5)

    @property
    def depletion(self) -> Floats:
        """Abundance in `year` as a share of the carrying capacity, as [draw]."""
        return self.abundance / self.posterior["carrying_capacity"]

    def summary(self) -> dict[str, Any]:
        """Return what `marmam summary --json` prints, with the stock's zone, depletion and chances."""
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
        return self.stock.limit_terms.step_by_step(self.abundance, self.stock.modelled_part, self.year)

    @property
    def talc_error(self) -> float:
        """The TALC's Monte Carlo standard error, in animals a year. It is not the uncertainty about the stock."""
        found = self.posterior.diagnostics
        return self.stock.limit_terms.talc_error(self.abundance, found.limit_ess or found.min_ess)

    @property
    def modelled_talc(self) -> float:
        """The share of the TALC that belongs beside a projection, which leaves out the other parts."""
        return self.limit.of_part(0).talc or 0.0

    def advice(self) -> tuple[Advice, ...]:
        """Return the one entry for the whole stock, whose recent catch includes that of the other parts."""
        stock, rules = self.stock, self.stock.advice
        landed = stock.as_landed(self.reported_catches)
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
                loss_factor_is_fitted=rules.loss_factor is None,
                recent_catch=recent_mean(landed) if landed else None,
                note=rules.note,
                is_factor_chosen=rules.is_factor_chosen,
                has_own_rmax=rules.rmax is not None,
                is_mixed=bool(stock.hunts),
            ),
        )

    def projector(self, setting: Setting = PUBLISHED_VIEW) -> Projector:
        """Return the draws, carried to the start of a scenario and ready for any catch."""
        return Projector(self.stock, self.posterior, setting)

    def project(self, catch: float | Sequence[float], setting: Setting = PUBLISHED_VIEW) -> Projection:
        """Return the modelled part's future under a harvest.

        Args:
            catch: The animals landed in every year, or a catch for each year of the setting.
            setting: The rest of the scenario. By default 10 years from the fit's last year, even for an outlook.
        """
        return self.projector(setting).project(catch)

    def risk_curve(self, setting: Setting = PUBLISHED_VIEW) -> RiskCurve:
        """Return the chance of ending below the baseline year's abundance, against a constant landed catch.

        Args:
            setting: The rest of the scenario. By default 10 years from the fit's last year, even for an outlook.
        """
        return self.projector(setting).risk_curve()
