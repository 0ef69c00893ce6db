"""Simulated stocks for a new stock's defaults: drawn from those defaults, or from truths that break the model."""

from dataclasses import dataclass, replace

import numpy as np

from benchmarks.backwards import histories
from benchmarks.simulation import FIRST_YEAR, TYPICAL, Simulated, as_catches, draw_prior, history, observe
from marmam_core import Prior, new_stock
from marmam_core.advice.pbr import DEFAULT_RMAX, Species
from marmam_core.messages import Message
from marmam_core.production.defaults import default_priors
from marmam_core.production.parameters import with_median_variation
from marmam_core.production.stock import ProductionStock
from marmam_core.tables.surveys import SurveyEntry, Surveys

SPECIES: tuple[Species, ...] = ("cetacean", "walrus", "cetacean", "seal")
# A survey that finds fewer animals marks a stock that is gone, and that nobody would assess.
SMALLEST_SURVEY = 50
LIMIT_LEVEL = 0.4 * 3.39 ** (-1 / 2.39)


@dataclass(frozen=True)
class Plan:
    """How a stock is surveyed: its counts, and the CV of each index, which has eight surveys."""

    counts: int
    cv: float
    indices: tuple[float, ...] = ()
    has_uncertain_past: bool = False
    # The median of the prior on the yearly variation, in place of the default one.
    variation: float | None = None


PLANS = {
    "2 counts": Plan(2, 0.35),
    "6 counts": Plan(6, 0.25),
    "12 counts": Plan(12, 0.15),
    "two indices": Plan(2, 0.2, (0.15, 0.3)),
    "index with no CV": Plan(1, 0.25, (0.0,)),
    "uncertain past": Plan(5, 0.2, has_uncertain_past=True),
    "25 precise counts": Plan(25, 0.08),
    "6 counts, 5% a year": Plan(6, 0.25, variation=0.05),
    "12 counts, 5% a year": Plan(12, 0.15, variation=0.05),
    "index with no CV, 5% a year": Plan(1, 0.25, (0.0,), variation=0.05),
}


def simulate(rng: np.random.Generator, plan: Plan) -> Simulated:
    """The latest count is chosen first, and the true abundance lies one survey error from it.

    Under the default prior, which is flat in the logarithm, that is a draw from prior and data together. A stock is
    redrawn if it is impossible under the priors, or if a survey finds it gone: neither changes the posterior.
    """
    outline = _outline(rng, plan)
    latest = outline.latest_count
    assert latest
    while True:
        truth = {name: float(draw_prior(rng, prior, 1)[0]) for name, prior in outline.active_priors.items()}
        truth |= {name: float(np.exp(rng.uniform(-6, 0))) for name in outline.catchabilities.values()}
        sds = [np.hypot(np.sqrt(np.log1p(each.cv**2)), truth.get("extra_survey_sd", 0)) for each in outline.surveys]
        errors = np.exp(rng.normal(0, sds))
        truth["recent_abundance"] = latest.estimate / errors[outline.surveys.index(latest)]
        capacity, paths, is_possible = histories(rng, outline, {name: np.array([each]) for name, each in truth.items()})
        path = paths[:, 0].tolist()
        seen = [path[each.year - FIRST_YEAR] * error for each, error in zip(outline.surveys, errors, strict=True)]
        if not is_possible[0] or min(seen) <= SMALLEST_SURVEY:
            continue
        surveys = [
            each.replace(estimate=estimate * truth.get(outline.catchability_of(each) or "", 1))
            for each, estimate in zip(outline.surveys, seen, strict=True)
        ]
        priors = default_priors(outline.advice.species, outline.landed_catches, surveys)
        assert priors.recent_abundance
        # A very large survey error can put the truth beyond the ends of the prior, which rules it out.
        lowest, highest = priors.recent_abundance.arguments
        if lowest <= truth["recent_abundance"] <= highest:
            break
    sizes = {"carrying_capacity": float(capacity[0]), "initial_abundance": path[0], "final_abundance": path[-1]}
    stock = outline.replace(surveys=surveys, priors=priors.replace(process_precision=outline.priors.process_precision))
    return Simulated(stock, truth | sizes, path)


def _outline(rng: np.random.Generator, plan: Plan) -> ProductionStock:
    """Catches with an early boom, and surveys that all hold the latest count for now."""
    species, years = SPECIES[rng.integers(len(SPECIES))], int(rng.integers(35, 81))
    count = float(np.exp(rng.uniform(np.log(800), np.log(15_000))))
    usual = count * DEFAULT_RMAX[species] * rng.uniform(0.1, 0.8)
    boom = np.where(np.arange(years) < years * rng.uniform(0.3, 0.7), rng.choice([1, 4, 12]), 1)
    catches = as_catches(rng.poisson(usual * boom).tolist())

    def some_years(number: int) -> list[int]:
        return (FIRST_YEAR + rng.choice(np.arange(years // 4, years + 1), number, replace=False)).tolist()

    place = Message("simulated")
    entries = [SurveyEntry(year, count, plan.cv, False, place) for year in some_years(plan.counts)]
    for series, cv in enumerate(plan.indices):
        entries += [SurveyEntry(year, count, cv, True, place, str(series)) for year in some_years(8)]
    if plan.has_uncertain_past:
        early = list(catches.landed.items())[: years // 2]
        catches = replace(catches, ranges={year: (0.5 * catch, 1.5 * catch) for year, catch in early})
    stock = new_stock("Simulated", species, catches, Surveys(tuple(sorted(entries, key=lambda each: each.year))))
    if plan.has_uncertain_past:
        stock = stock.with_losses(FIRST_YEAR, FIRST_YEAR + years // 3, Prior.of("normal", 0.6, 0.1))
        stock = stock.with_least_abundance(count / 3)
    if plan.variation:
        stock = stock.with_priors(
            process_precision=with_median_variation(stock.priors.process_precision, plan.variation)
        )
    return stock


def simulate_broken(rng: np.random.Generator, hides_catches: bool, understates_cv: bool) -> ProductionStock:
    """A stock that was hunted from its carrying capacity to below its critical level, and is still there.

    Its table may begin only after the heavy hunt, and its surveys may state a third of their true CV.
    """
    while True:
        species = SPECIES[rng.integers(len(SPECIES))]
        capacity, rmax = rng.uniform(4_000, 40_000), DEFAULT_RMAX[species] * rng.lognormal(0, 0.3)
        truth = TYPICAL | {"carrying_capacity": capacity, "initial_abundance": capacity, "rmax": rmax}
        heavy, light = int(rng.integers(15, 41)), int(rng.integers(15, 41))
        landed = [round(capacity * rng.uniform(0.02, 0.1))] * heavy
        left = history(rng, truth, landed)[-1]
        landed += rng.poisson(left * rmax * rng.uniform(0.2, 1.1), light).tolist()
        path = history(rng, truth, landed)
        if min(path) > 0.03 * capacity and path[-1] < LIMIT_LEVEL * capacity:
            break
    steps = np.sort(rng.choice(np.arange(heavy, heavy + light + 1), rng.integers(3, 13), replace=False)).tolist()
    cv = rng.uniform(0.2, 0.45)
    seen = [replace(each, cv=cv / 3 if understates_cv else cv) for each in observe(rng, path, steps, cv).entries]
    catches = as_catches(landed)
    if hides_catches:
        catches = replace(catches, landed=dict(list(catches.landed.items())[heavy:]))
    return new_stock("Simulated", species, catches, Surveys(tuple(seen)))
