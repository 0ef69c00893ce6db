"""A posterior by brute force: draws from the prior, weighted by the likelihood. It shares no code with the samplers."""

from dataclasses import dataclass

import numpy as np
from scipy import stats

from benchmarks.backwards import histories
from benchmarks.simulation import draw_prior
from marmam_core.arrays import Floats
from marmam_core.production.stock import ProductionStock
from marmam_core.stocks.survey import Survey

BATCH = 50_000
# Draws lighter than this share of the mean weight are thinned, and the survivors weigh that much more.
THINNING = 0.1
# A tilted run draws half of its process precisions this many times lower than the prior does, and reweights them.
TILT = 30


@dataclass(frozen=True)
class Reference:
    draws: dict[str, Floats]
    weights: Floats  # sum to 1

    @property
    def ess(self) -> float:
        return float(1 / np.sum(self.weights**2))

    def share_below(self, name: str, value: float) -> tuple[float, float]:
        """The posterior probability of at most `value`, and its Monte Carlo variance."""
        below = self.draws[name] <= value
        share = float(self.weights @ below)
        return share, float(self.weights**2 @ (below - share) ** 2)


def brute_force(
    rng: np.random.Generator, stock: ProductionStock, wanted_ess: float, max_draws: int, tilted: bool = False
) -> Reference:
    """Noisy histories seldom pass near many precise surveys, so a plain run can miss them. A tilted one seeks them."""
    batches, total, total_squares = [], -np.inf, -np.inf
    for _ in range(max_draws // BATCH):
        with np.errstate(over="ignore"):  # a history that explodes falls to the floor
            batches.append((_backwards_batch if stock.recent_year else _batch)(rng, stock, tilted))
        total = np.logaddexp(total, np.logaddexp.reduce(batches[-1]["log_weight"]))
        total_squares = np.logaddexp(total_squares, np.logaddexp.reduce(2 * batches[-1]["log_weight"]))
        if 2 * total - total_squares > np.log(wanted_ess):
            break
    draws = {name: np.concatenate([batch[name] for batch in batches]) for name in batches[0]}
    weights = np.exp(draws.pop("log_weight").astype(float) - total)
    return Reference(draws, weights / weights.sum())


def _from_priors(rng: np.random.Generator, stock: ProductionStock, tilted: bool) -> dict[str, Floats]:
    draws = {name: draw_prior(rng, prior, BATCH) for name, prior in stock.active_priors.items()}
    draws["log_weight"] = np.zeros(BATCH)
    if tilted:
        prior, precision = stock.priors.process_precision, draws["process_precision"]
        a, b = prior.arguments
        density = {"gamma": stats.gamma(a, scale=1 / b), "log_normal": stats.lognorm(b, scale=a)}[prior.family]
        precision[::2] /= TILT
        log_ratio = np.log(TILT) + density.logpdf(TILT * precision) - density.logpdf(precision)
        draws["log_weight"] = np.log(2) - np.logaddexp(0, log_ratio)
    return draws


def _backwards_batch(rng: np.random.Generator, stock: ProductionStock, tilted: bool) -> dict[str, Floats]:
    """The recent abundance and the catchabilities have flat priors on their logarithms. They are drawn near the surveys."""
    draws, latest, prior = _from_priors(rng, stock, tilted), stock.latest_count, stock.priors.recent_abundance
    assert latest and latest.year == stock.recent_year and prior and prior.family == "log_uniform"

    def near(centre: Floats | float, sd: Floats) -> Floats:
        """From a heavy-tailed distribution, which the weight then divides out."""
        away = rng.laplace(size=BATCH)
        draws["log_weight"] += np.abs(away) + np.log(sd)
        return np.exp(centre + sd * away)

    def error(survey: Survey) -> Floats:
        return np.hypot(np.sqrt(np.log1p(survey.cv**2)), draws.get("extra_survey_sd", np.zeros(BATCH)))

    recent = draws["recent_abundance"] = near(np.log(latest.estimate), error(latest))
    draws["carrying_capacity"], paths, is_possible = histories(rng, stock, draws)
    draws |= {"initial_abundance": paths[0], "final_abundance": paths[-1]}
    gaps = {survey: np.log(survey.estimate / paths[survey.year - stock.first_year]) for survey in stock.surveys}
    for series, name in stock.catchabilities.items():
        own = [survey for survey in gaps if survey.is_index and survey.series == series]
        draws[name] = near(np.mean([gaps[survey] for survey in own], axis=0), error(own[0]) / np.sqrt(len(own)))
        gaps |= {survey: gaps[survey] - np.log(draws[name]) for survey in own}
    for survey, gap in gaps.items():
        draws["log_weight"] -= np.log(error(survey)) + 0.5 * (gap / error(survey)) ** 2
    draws["log_weight"][~(is_possible & (prior.arguments[0] < recent) & (recent < prior.arguments[1]))] = -np.inf
    return _thinned(rng, draws)


def _batch(rng: np.random.Generator, stock: ProductionStock, tilted: bool) -> dict[str, Floats]:
    draws = {
        name: values if name == "log_weight" else values.astype(np.float32)
        for name, values in _from_priors(rng, stock, tilted).items()
    }
    if stock.cap_initial_abundance:
        draws["initial_abundance"] = np.minimum(draws["initial_abundance"], draws["carrying_capacity"])
    draws["final_abundance"] = draws["initial_abundance"]
    for year in range(stock.first_year, stock.final_year + 1):
        for survey in (survey for survey in stock.surveys if survey.year == year):
            expected = draws["final_abundance"] * (draws["catchability"] if survey.is_index else 1)
            precision = draws.get("survey_precision", 1 / np.log1p(survey.cv**2))
            draws["log_weight"] += 0.5 * (np.log(precision) - precision * np.log(survey.estimate / expected) ** 2)
            draws = _thinned(rng, draws)
        if year < stock.final_year:
            size = draws["final_abundance"]
            grown = size * (
                1 + draws["rmax"] * (1 - np.exp(draws["theta"] * np.log(size / draws["carrying_capacity"])))
            )
            noise = np.exp(rng.standard_normal(len(size), np.float32) / np.sqrt(draws["process_precision"]))
            removed = stock.landed_catches[year - stock.first_year] * (1 + draws["struck_and_lost"])
            draws["final_abundance"] = np.maximum(grown * noise - removed, 1)
    return draws


def _thinned(rng: np.random.Generator, draws: dict[str, Floats]) -> dict[str, Floats]:
    """Russian roulette: every draw's expected weight is unchanged."""
    log_weights = draws["log_weight"]
    bar = log_weights.max() + np.log(THINNING * np.mean(np.exp(log_weights - log_weights.max())))
    kept = np.flatnonzero(log_weights + rng.standard_exponential(len(log_weights)) > bar)
    return {name: values[kept] for name, values in (draws | {"log_weight": np.maximum(log_weights, bar)}).items()}
