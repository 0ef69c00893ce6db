"""An outlook's futures, in which any rule can be tried. All rules and trials share their random numbers."""

import math
import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cached_property

import numpy as np

from marmam_core.advice.objective import MAX_HORIZON, Objective
from marmam_core.advice.pbr import RECOVERY_FACTOR_RANGE
from marmam_core.advice.reference import Levels, ReferenceLevels
from marmam_core.advice.risk import Indices
from marmam_core.arrays import Floats
from marmam_core.inference.posterior import Progress, no_progress
from marmam_core.messages import InputError, Message, require_between
from marmam_core.production.ahead.loop import (
    CappedProcedure,
    ManagementProcedure,
    OperatingModel,
    SimulatedFutures,
    capacity_share,
    run,
)
from marmam_core.production.ahead.outcome import THIN_DRAWS, Found, RuleOutcome, Safety
from marmam_core.production.ahead.procedures import ConstantCatch, ControlRule, LargestCatch, ParticleFilter, SurveyPbr
from marmam_core.production.ahead.rules import AS_BELIEVED, PBR_KINDS, TRIALS, Rule, Schedule, Stress
from marmam_core.production.ahead.updating import FilterParticles
from marmam_core.production.dynamics import grown, max_net_productivity_level, total_removals
from marmam_core.production.outlook import Outlook
from marmam_core.production.projection import DieOff, die_offs, require_variation

FUTURES, FUTURES_RANGE = 1_000, (20, 5_000)
# Particles in each future's filter; and in a second run of the futures whose weights grew thin.
PARTICLE_COUNTS = (1_000, 4_000)
# Futures are run so many draws at a time, which fit the processor's cache.
DRAWS_AT_ONCE = 128_000
THREADS = min(os.cpu_count() or 1, 4)
FACTOR_STEP = 0.05
# Apart from the fit's and the projection's.
_STREAM = 2
_NOISE, _SURVEYS, _ORDER, _PARTICLES, _LOOKING_AHEAD = range(5)
USUAL_SCHEDULE, USUAL_OBJECTIVE = Schedule(), Objective()


class Futures:
    """The simulated futures of an outlook, in which harvest rules are tried.

    Each future takes one posterior draw as its truth. What a rule believes is made of other draws.
    """

    def __init__(
        self,
        outlook: Outlook,
        objective: Objective = USUAL_OBJECTIVE,
        framework: Levels = "productivity",
        count: int = FUTURES,
        variation: float | None = None,
        die_off: DieOff | None = None,
    ) -> None:
        require_between(count, *FUTURES_RANGE, Message("The number of futures"))
        self.outlook, self.objective, self.count = outlook, outlook.dated(objective), count
        self.variation = None if variation is None else require_variation(variation)
        self.die_off = die_off
        self._target = outlook.target(objective, framework)
        self._levels = outlook.reference_levels(framework)
        self._tables: dict[int, LargestCatch] = {}

    def try_rule(
        self,
        rule: Rule,
        schedule: Schedule = USUAL_SCHEDULE,
        stress: Stress = AS_BELIEVED,
        progress: Progress = no_progress,
    ) -> RuleOutcome:
        """Run a harvest rule in every future, and return how it fared. Check the outcome's `.is_unsafe`.

        Args:
            rule: How the limit is set after each survey.
            schedule: The number of years, and how often and how precisely the stock is surveyed.
            stress: How the truth differs from what the rule believes. By default it does not.
            progress: Called with the share of the work that is done, and what is under way.
        """
        operating_model, effective = self.world(schedule), None
        if rule.uses_model:
            paths, effective = self._with_particles(operating_model, rule, schedule, stress, progress)
        else:
            terms = self.outlook.limit.with_recovery_factor(rule.amount if rule.kind in PBR_KINDS else None)
            procedure = (
                ConstantCatch(rule.amount or 0) if rule.kind == "constant" else SurveyPbr(terms, schedule.survey_cv)
            )
            paths = run(operating_model, _capped(procedure, rule), schedule, stress)
        own, share = (
            self._levels.of_draws(self._truths),
            capacity_share(stress, np.arange(schedule.years + 1.0)[:, None]),
        )
        levels = ReferenceLevels(own.framework, share * own.precautionary, share * own.limit)
        return RuleOutcome(rule, schedule, self.outlook, self._truths, paths, levels, effective)

    def against_objective(
        self,
        rule: Rule,
        schedule: Schedule = USUAL_SCHEDULE,
        stress: Stress = AS_BELIEVED,
        progress: Progress = no_progress,
    ) -> RuleOutcome:
        """Return what `try_rule` does, with the futures run as far as the objective's horizon."""
        return self.try_rule(rule, replace(schedule, years=self.objective.years), stress, progress)

    def stress_trials(
        self, rule: Rule, schedule: Schedule = USUAL_SCHEDULE, progress: Progress = no_progress
    ) -> dict[str, Safety]:
        """Return how safe a rule is in each of the stress `TRIALS`, by the trial's name.

        The arguments are those of `try_rule`.
        """
        return {name: outcome.safety for name, outcome in self.under_stress(rule, schedule, progress)}

    def under_stress(self, rule: Rule, schedule: Schedule, progress: Progress) -> Iterator[tuple[str, RuleOutcome]]:
        """Yield each stress trial's name and outcome. One at a time, because an outcome is large."""
        for at, (name, stress) in enumerate(TRIALS.items()):
            yield name, self.try_rule(rule, schedule, stress, part_of(progress, at, len(TRIALS)))

    def constant_catches(self, around: float, schedule: Schedule = USUAL_SCHEDULE) -> list[tuple[float, float]]:
        """Try constant catches from none to half as many again as `around`.

        Returns:
            For each, the mean yearly catch that the median future lands, and the chance of not ending above the
            precautionary level.
        """
        outcomes = (self.try_rule(Rule("constant", catch), schedule) for catch in np.linspace(0, 1.5 * around + 1, 13))
        return [(each.median_mean_catch, 1 - each.probability_above_precautionary) for each in outcomes]

    def find_factor(
        self,
        rule: Rule,
        schedule: Schedule = USUAL_SCHEDULE,
        in_every_trial: bool = False,
        progress: Progress = no_progress,
    ) -> Found:
        """Return the largest recovery factor, in steps of 0.05, with which the rule meets the objective.

        Args:
            rule: A "survey-pbr" or "model-pbr" rule. Its own factor is not used.
            schedule: The surveys. The objective's horizon takes the place of its years.
            in_every_trial: Whether to search in each of the stress trials, and not only in the base case.
            progress: Called with the share of the work that is done, and what is under way.
        """
        if rule.kind not in PBR_KINDS:
            raise InputError("Only the rules survey-pbr and model-pbr have a recovery factor to find.")
        trials = TRIALS if in_every_trial else {"base": AS_BELIEVED}
        best = {
            name: self._largest_factor(rule, schedule, stress, part_of(progress, at, len(trials)))
            for at, (name, stress) in enumerate(trials.items())
        }
        unsafe = tuple(name for name, each in best.items() if each and each.is_unsafe)
        return Found({name: each.rule.amount if each else None for name, each in best.items()}, unsafe)

    def _largest_factor(self, rule: Rule, schedule: Schedule, stress: Stress, progress: Progress) -> RuleOutcome | None:
        low, high = (round(each / FACTOR_STEP) for each in RECOVERY_FACTOR_RANGE)
        best, halvings = None, (high - low + 1).bit_length()
        for at in range(halvings):
            if low > high:
                break
            middle = (low + high) // 2
            trial = replace(rule, amount=round(middle * FACTOR_STEP, 2))
            outcome = self.against_objective(trial, schedule, stress, part_of(progress, at, halvings))
            if self.objective.accepts(outcome.risk(self.objective)):
                best, low = outcome, middle + 1
            else:
                high = middle - 1
        return best

    def world(self, schedule: Schedule) -> OperatingModel:
        """Return the operating model: each future's true stock, process and survey errors, and other deaths."""
        truth, shape = (
            FilterParticles.of(self.outlook, self._truths, float, self.variation),
            (schedule.years, self.count),
        )
        noise = np.exp(truth.process_sd * self._random(_NOISE).standard_normal(shape))
        errors = np.exp(truth.survey_sd(schedule.survey_cv) * self._random(_SURVEYS).standard_normal(shape))
        recorded = self.outlook.stock.deaths_in(range(self.outlook.season, self.outlook.season + schedule.years))
        deaths = np.array(recorded)[:, None] + self._die_offs(schedule.years, self._truths)
        return OperatingModel(
            truth.abundance, truth.growth, truth.struck_and_lost, noise, errors, np.ones(shape), deaths
        )

    def _die_offs(self, years: int, chosen: Indices) -> Floats:
        return die_offs(self.outlook.posterior, self.die_off, years)[:, chosen]

    @cached_property
    def _truths(self) -> Indices:
        """The index of the draw that is each future's truth.

        They are spread evenly over the catch that each draw could bear, which takes most of the chance out of a risk.
        """
        growth, lost = self.outlook.growth, self.outlook.losses
        size = np.minimum(max_net_productivity_level(growth), self.outlook.abundance)
        bearable = size * (grown(size, growth) - 1) / total_removals(1, lost)
        ordered = np.argsort(bearable[: len(self._target)], kind="stable")
        return self._random(_ORDER).permutation(_spread(ordered, self.count))

    def _with_particles(
        self, operating_model: OperatingModel, rule: Rule, schedule: Schedule, stress: Stress, progress: Progress
    ) -> tuple[SimulatedFutures, Floats]:
        rows = schedule.years + 1, schedule.years, len(schedule.limit_years), len(schedule.survey_years)
        paths = SimulatedFutures(*(np.zeros((each, self.count)) for each in rows))
        effective = np.zeros(self.count)
        for stage, chosen in enumerate(particle_sets := self._particle_sets(rule)):
            if not len(thin := np.flatnonzero(effective < THIN_DRAWS)):
                break
            progress(stage / len(particle_sets), Message("Running the futures"))
            batches = np.array_split(thin, math.ceil(len(thin) * len(chosen) / DRAWS_AT_ONCE))
            run_batch = self._filtering(chosen, operating_model, rule, schedule, stress)
            # NumPy lets other threads run while it works, and the batches share nothing that changes.
            with ThreadPoolExecutor(THREADS) as threads:
                for at, (found, worth) in enumerate(threads.map(run_batch, batches)):
                    progress((stage + at / len(batches)) / len(particle_sets), Message("Running the futures"))
                    effective[batches[at]] = worth
                    for whole, part in zip(paths, found, strict=True):
                        whole[:, batches[at]] = part
        return paths, effective

    def _filtering(
        self, chosen: Indices, operating_model: OperatingModel, rule: Rule, schedule: Schedule, stress: Stress
    ) -> Callable[[Indices], tuple[SimulatedFutures, Floats]]:
        """Return a function that runs some futures with the `chosen` draws. It also gives each one's fewest effective draws."""
        draws = FilterParticles.of(self.outlook, chosen, variation=self.variation)
        noise, decide = self._process_error(draws, _PARTICLES, schedule.years), self._decision(rule, draws, chosen)
        truths = self._truths

        def run_batch(some: Indices) -> tuple[SimulatedFutures, Floats]:
            particle_filter = ParticleFilter(draws, noise, schedule, decide, truths[some, None] == chosen)
            paths = run(operating_model.some(some), _capped(particle_filter, rule), schedule, stress)
            return paths, np.min(particle_filter.effective_draws, axis=0)

        return run_batch

    def _particle_sets(self, rule: Rule) -> list[Indices]:
        """Return the draws that a rule believes, in each run. The objective's rule needs draws that have a target."""
        if rule.kind == "objective" and len(self._target) < len(self.outlook.abundance):
            return [np.arange(len(self._target))]
        ordered = np.argsort(self.outlook.abundance, kind="stable")
        return [_spread(ordered[~np.isin(ordered, self._truths)], size) for size in PARTICLE_COUNTS]

    def _decision(self, rule: Rule, draws: FilterParticles, chosen: Indices) -> ControlRule:
        if rule.kind == "model-pbr":
            terms = self.outlook.stock.limit_terms
            return replace(terms, recovery_factor=rule.amount or terms.recovery_factor, other_parts=()).talc
        if len(chosen) not in self._tables:
            noise = self._process_error(draws, _LOOKING_AHEAD, MAX_HORIZON)
            deaths = self._die_offs(self.objective.years, chosen)
            self._tables[len(chosen)] = LargestCatch(draws, noise, deaths, self.objective, self._target[chosen])
        return self._tables[len(chosen)]

    def _process_error(self, draws: FilterParticles, use: int, years: int) -> Floats:
        return np.exp(draws.process_sd * self._random(use).standard_normal((years, len(draws.abundance)), np.float32))

    def _random(self, use: int) -> np.random.Generator:
        return np.random.default_rng([self.outlook.posterior.seed, _STREAM, use])


def part_of(progress: Progress, at: int, count: int) -> Progress:
    """Return the progress callback for part `at`, from 0, of `count` equal parts of some work."""
    return lambda share, step: progress((at + share) / count, step)


def _spread(ordered: Indices, count: int) -> Indices:
    return ordered[((np.arange(count) + 0.5) * len(ordered) / count).astype(int)]


def _capped(procedure: ManagementProcedure, rule: Rule) -> ManagementProcedure:
    return procedure if rule.max_change is None else CappedProcedure(procedure, rule.max_change, [])
