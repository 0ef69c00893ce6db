"""Stocks with a known truth. The dynamics are written out again here, apart from the engine's on purpose."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from marmam_core import Prior, new_stock
from marmam_core.arrays import Floats
from marmam_core.messages import Message
from marmam_core.production.parameters import Priors
from marmam_core.production.stock import ProductionStock
from marmam_core.tables.catches import Catches
from marmam_core.tables.surveys import SurveyEntry, Surveys

FIRST_YEAR = 1970
TYPICAL = {
    "carrying_capacity": 12_000.0,
    "initial_abundance": 12_000.0,
    "rmax": 0.04,
    "theta": 2.39,
    "struck_and_lost": 0.25,
    "process_precision": 100_000.0,
    "catchability": 0.003,
}


def history(rng: np.random.Generator, truth: Mapping[str, float], landed: Sequence[float]) -> list[float]:
    """Abundance in each year with a catch, and in the year after."""
    path = [truth["initial_abundance"]]
    for catch in landed:
        grown = path[-1] * (1 + truth["rmax"] * (1 - (path[-1] / truth["carrying_capacity"]) ** truth["theta"]))
        noise = np.exp(rng.normal(0, truth["process_precision"] ** -0.5))
        path.append(max(grown * noise - catch * (1 + truth["struck_and_lost"]), 1.0))
    return path


def observe(
    rng: np.random.Generator, path: Sequence[float], steps: Sequence[int], cv: float, catchability: float | None = None
) -> Surveys:
    """Surveys so many years after the first; an index if there is a catchability."""
    sd, is_index = np.sqrt(np.log(1 + cv**2)), catchability is not None
    values = [path[step] * (catchability or 1) * np.exp(rng.normal(0, sd)) for step in steps]
    return Surveys(
        tuple(
            SurveyEntry(FIRST_YEAR + int(step), float(value), cv, is_index, Message("simulated"))
            for step, value in zip(steps, values, strict=True)
        )
    )


def as_catches(landed: Sequence[float]) -> Catches:
    return Catches({year: float(catch) for year, catch in enumerate(landed, FIRST_YEAR)})


def draw_prior(rng: np.random.Generator, prior: Prior, count: int) -> Floats:
    """From NumPy's own generators, and not through the engine's quantile tables."""
    a, b = prior.arguments[0], prior.arguments[-1]
    draw: dict[str, Callable[[], Floats]] = {
        "fixed": lambda: np.full(count, a),
        "uniform": lambda: rng.uniform(a, b, count),
        "log_uniform": lambda: np.exp(rng.uniform(np.log(a), np.log(b), count)),
        "log_normal": lambda: rng.lognormal(np.log(a), b, count),
        "beta": lambda: rng.beta(a, b, count),
        "gamma": lambda: rng.gamma(a, 1 / b, count),
        "normal": lambda: (wide := rng.normal(a, b, 4 * count + 50))[wide > 0][:count],
        "inverse_uniform": lambda: 1 / rng.uniform(1 / b, 1 / a, count),
    }
    return draw[prior.family]()


# The form of the shipped stocks, with priors on K and the first abundance.
FIXED_PRIORS = Priors(
    carrying_capacity=Prior.of("log_uniform", 5_000, 40_000),
    initial_abundance=Prior.of("log_uniform", 3_000, 40_000),
    rmax=Prior.of("log_normal", 0.04, 0.3),
    theta=Prior.of("uniform", 1, 5),
    struck_and_lost=Prior.of("beta", 3.5, 10),
    process_precision=Prior.of("gamma", 1.5, 0.00005),
    survey_precision=Prior.of("gamma", 2.5, 0.4),
    catchability=Prior.of("log_uniform", 0.001, 0.01),
)
NOISY_PRIORS = FIXED_PRIORS.replace(process_precision=Prior.of("gamma", 1.5, 0.0005))
# Surveys below this many animals mark a stock that is gone, and that nobody would assess.
SMALLEST_SURVEY = 300


@dataclass(frozen=True)
class Design:
    """How a stock is surveyed. With no CV, one error for all surveys is drawn from its prior, and estimated."""

    surveys: int
    cv: float | None
    is_index: bool = False
    priors: Priors = FIXED_PRIORS


DESIGNS = {
    "sparse": Design(2, 0.35),
    "usual": Design(7, 0.25),
    "unknown error": Design(8, None),
    "index": Design(15, 0.15, is_index=True),
    "noisy": Design(10, 0.15, priors=NOISY_PRIORS),
    "rich": Design(25, 0.08),
}


@dataclass(frozen=True)
class Simulated:
    stock: ProductionStock
    truth: dict[str, float]
    path: list[float]


def simulate(rng: np.random.Generator, design: Design) -> Simulated:
    """A stock from the design's priors, heavily hunted half of the time.

    It is redrawn if a survey finds it gone. That looks at the data alone, so the posterior is unchanged;
    looking at the true abundance would not leave it so.
    """
    years, boom = int(rng.integers(30, 61)), rng.choice([1, 4])
    landed = rng.poisson(rng.uniform(40, 130) * np.where(np.arange(years) < years // 2, boom, 1)).tolist()
    steps = np.sort(rng.choice(np.arange(years // 6, years + 1), design.surveys, replace=False)).tolist()
    while True:
        truth = {name: float(draw_prior(rng, prior, 1)[0]) for name, prior in design.priors if name != "catch_share"}
        truth["initial_abundance"] = min(truth["initial_abundance"], truth["carrying_capacity"])
        path = history(rng, truth, landed)
        cv = design.cv or float(np.sqrt(np.expm1(1 / truth["survey_precision"])))
        seen = observe(rng, path, steps, cv, truth["catchability"] if design.is_index else None).entries
        unit = TYPICAL["catchability"] if design.is_index else 1
        if min(entry.estimate for entry in seen) > SMALLEST_SURVEY * unit:
            break
    reported = Surveys(tuple(replace(entry, cv=design.cv or 0.3) for entry in seen))
    stock = new_stock("Simulated", "cetacean", as_catches(landed), reported)
    error = "reported" if design.cv else "estimated"
    stock = stock.replace(priors=design.priors, survey_error=error, free_catchability=False)
    return Simulated(stock, truth | {"final_abundance": path[-1]}, path)
