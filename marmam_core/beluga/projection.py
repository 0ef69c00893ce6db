"""Projecting the population. Every scenario of a fit meets the same random numbers."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from marmam_core.advice.fan import Fan
from marmam_core.arrays import Floats
from marmam_core.beluga import history
from marmam_core.beluga.assessment import BelugaAssessment
from marmam_core.beluga.dynamics import TINY, Conditions, step
from marmam_core.beluga.scenario import MAX_YEARS, PRESETS, QUICK_TRAJECTORIES, Scenario
from marmam_core.beluga.stages import ADULT_FEMALES
from marmam_core.messages import InputError

SEED = 0
# Trajectories are run in batches small enough to stay in the processor's cache.
BATCH = 1000
# With a buffer shorter than a row, NumPy broadcasts without copying, which is twice as quick.
UNBUFFERED = 512
CLEAR_TREND = 0.01


@dataclass(frozen=True)
class Outcome:
    """How things stand at the horizon. The field names are the JSON keys of `marmam scenario`."""

    mean_final_abundance: float
    median_final_abundance: float
    final_abundance_low: float
    final_abundance_high: float
    mean_minimum_abundance: float
    probability_above_productive: float
    probability_above_precautionary: float
    probability_above_limit: float
    probability_always_above_limit: float
    # The paper defines quasi-extinction by adult females, but its table matches a count of all animals.
    probability_quasi_extinction: float
    probability_quasi_extinction_females: float
    probability_ever_quasi_extinction: float
    probability_ever_quasi_extinction_females: float
    # Over the first generation, whatever the horizon.
    mean_growth_rate: float
    probability_of_decline: float
    probability_growth_above_1_percent: float
    probability_decline_beyond_1_percent: float

    @property
    def probability_no_clear_decline(self) -> float:
        """The chance that the population falls by no more than 1% a year over the first generation."""
        return round(1 - self.probability_decline_beyond_1_percent, 12)


@dataclass(frozen=True, eq=False)
class Projection:
    """The future under one scenario.

    Attributes:
        scenario: What was chosen.
        fan: The quantiles of abundance in each year, from the last fitted one to the horizon.
        outcome: The abundance and the chances at the horizon.
        generation_year: The year in which the first generation ends.
    """

    scenario: Scenario
    fan: Fan
    outcome: Outcome
    # The end of the first generation.
    generation_year: int

    @property
    def end_year(self) -> int:
        """The year of the horizon."""
        return self.fan.years[-1]


@dataclass(frozen=True, eq=False)
class Comparison:
    """A scenario against the baseline.

    Attributes:
        chosen: The future under the scenario.
        baseline: The future with no warming and today's hazards, on the same random numbers.
    """

    chosen: Projection
    baseline: Projection

    @property
    def change(self) -> float:
        """The change in the mean final abundance, as a share of the baseline's."""
        return self.chosen.outcome.mean_final_abundance / max(self.baseline.outcome.mean_final_abundance, TINY) - 1


def project(assessment: BelugaAssessment, scenario: Scenario) -> Projection:
    """Project the population under a scenario, and summarise it at the scenario's horizon."""
    first = assessment.stock.final_year
    start = first + 1 if scenario.start_year is None else scenario.start_year
    if not first < start <= first + MAX_YEARS:
        raise InputError(
            "The changes must start from {first} to {last}, not in {year}.",
            first=first + 1,
            last=first + MAX_YEARS,
            year=start,
        )
    # One run serves every horizon, and a start year means nothing without a change of hazard.
    whole = replace(scenario, years=MAX_YEARS, start_year=start if scenario.changes_hazards else None)
    fan, by_year = _summarised(assessment, whole)
    outcome = Outcome(**{name: float(values[scenario.years]) for name, values in by_year.items()})
    return Projection(
        scenario, fan.between(first, first + scenario.years), outcome, first + assessment.stock.published.generation
    )


def compare(assessment: BelugaAssessment, scenario: Scenario) -> Comparison:
    """Project a scenario and its baseline, on the same random numbers."""
    return Comparison(project(assessment, scenario), project(assessment, scenario.baseline))


def paper_scenarios(assessment: BelugaAssessment, like: Scenario) -> list[Comparison]:
    """Compare each of the seven presets with the baseline, over the paper's 100 years.

    The regime and the number of trajectories are those of `like`.
    """
    return [compare(assessment, replace(like.with_changes(*changes), years=MAX_YEARS)) for changes in PRESETS]


def simulate(assessment: BelugaAssessment, scenario: Scenario) -> tuple[Floats, Floats]:
    """Simulate 100 years, and return all animals and the adult females, each as [year, trajectory].

    The first row is the last fitted year. Trajectories take the draws in turn.
    """
    with np.errstate(over="ignore"):  # where nearly all die, G is 1 / infinity, which is right
        np.setbufsize(UNBUFFERED)  # until the end of this block
        batches = [_run_batch(assessment, scenario, first) for first in range(0, scenario.trajectories, BATCH)]
    total, females = np.concatenate(batches, axis=-1, dtype=float)[..., : scenario.trajectories]
    return total, females


def _run_batch(assessment: BelugaAssessment, scenario: Scenario, first: int) -> Floats:
    in_force = assessment.stock.final_year + 1 + np.arange(MAX_YEARS) >= (scenario.start_year or 0)
    factors = _single(np.where(in_force[:, None], [scenario.baseline_hazard, scenario.dystocia_hazard], 1.0))
    batch = np.arange(first, first + BATCH) % assessment.posterior.size
    draws = {name: _single(values[batch]) for name, values in assessment.draws.items()}
    fitted = history.biology(draws)
    biology = fitted._replace(youth=_single(fitted.youth), log_hazard=_single(fitted.log_hazard))
    stages, growth = (_single(part[..., batch]) for part in assessment.final_state)
    sizes = [(stages.sum(axis=0), stages[ADULT_FEMALES].sum(axis=0))]
    for *yearly, factor in zip(*map(_single, _future(assessment, draws, scenario, first)), factors, strict=True):
        now = Conditions(draws["crowding_rise"], draws["added_hazard"], *yearly, *factor)
        stages, growth = step(biology, now, stages, growth)
        sizes.append((stages.sum(axis=0), stages[ADULT_FEMALES].sum(axis=0)))
    return np.swapaxes(sizes, 0, 1)


def _single(values: Floats) -> Floats:
    """Single precision halves the time, and its error is far below that of sampling."""
    return np.ascontiguousarray(values, dtype=np.float32)


def _future(assessment: BelugaAssessment, draws: history.Draws, scenario: Scenario, batch: int) -> list[Floats]:
    """Heat and the three yearly effects, each [year, trajectory].

    A resampled effect repeats one of the draw's own recent years; a fresh one is Normal(0, its sd).
    "recent" resamples all three, "matched" only the effect on the young, and "long-run" none.
    """
    stock = assessment.stock
    recent = stock.steps_since(stock.recent_from)
    years, scores = _random_numbers(batch, recent.start, recent.stop)
    repeated = years, np.arange(BATCH)
    rise = scenario.warming * np.arange(1, MAX_YEARS + 1) / MAX_YEARS / stock.temperature_scale[1]
    series = [history.heat(stock, draws)[repeated] + np.outer(rise, draws["temperature_effect"])]
    resampled = {"matched": 1, "long-run": 0, "recent": 3}[scenario.regime]
    for index, name in enumerate(("young", "all_ages", "dystocia")):
        series.append(
            draws[f"{name}_effects"].T[repeated] if index < resampled else draws[f"{name}_sd"] * scores[index]
        )
    return series


@lru_cache(maxsize=QUICK_TRAJECTORIES // BATCH)
def _random_numbers(batch: int, first_step: int, end_step: int) -> tuple[np.ndarray, Floats]:
    """Return the fitted step that each year repeats, and standard normal scores [effect, year, trajectory]."""
    rng = np.random.default_rng([SEED, batch])
    return rng.integers(first_step, end_step, (MAX_YEARS, BATCH)), _single(rng.standard_normal((3, MAX_YEARS, BATCH)))


@lru_cache(maxsize=256)
def _summarised(assessment: BelugaAssessment, scenario: Scenario) -> tuple[Fan, dict[str, Floats]]:
    """Return the fan, and each field of `Outcome` for every horizon."""
    total, females = simulate(assessment, scenario)
    levels, fan = assessment.stock.published, Fan.from_paths(assessment.stock.final_year, total)
    precautionary, limit = assessment.refitted_levels.medians
    lowest = np.minimum.accumulate(total)
    rate = np.log(np.maximum(total[levels.generation], TINY) / total[0]) / levels.generation
    averaged = {
        "mean_final_abundance": total,
        "mean_minimum_abundance": lowest,
        "probability_above_productive": total > assessment.productive_level,
        "probability_above_precautionary": total > precautionary,
        "probability_above_limit": total > limit,
        "probability_always_above_limit": lowest > limit,
        "probability_quasi_extinction": total <= levels.quasi_extinction,
        "probability_quasi_extinction_females": females <= levels.quasi_extinction,
        "probability_ever_quasi_extinction": lowest <= levels.quasi_extinction,
        "probability_ever_quasi_extinction_females": np.minimum.accumulate(females) <= levels.quasi_extinction,
        "mean_growth_rate": rate,
        "probability_of_decline": rate < 0,
        "probability_growth_above_1_percent": rate > CLEAR_TREND,
        "probability_decline_beyond_1_percent": rate < -CLEAR_TREND,
    }
    by_year = {name: np.broadcast_to(values.mean(axis=-1), len(total)) for name, values in averaged.items()}
    low, _, median, _, high = fan.quantiles
    return fan, by_year | {"median_final_abundance": median, "final_abundance_low": low, "final_abundance_high": high}
