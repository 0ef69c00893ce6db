"""The state-space Pella-Tomlinson model in NumPyro.

    N[t+1]  = next_abundance(N[t], C[t] (1 + SL[t]) + other deaths[t], exp(e[t])),   e[t] ~ Normal(0, tau_p^-1/2)
    C[t]    = low[t] + share (high[t] - low[t]),   in a mixed hunt the sum of landed[hunt, t] share[hunt]
    ln S[i] ~ Normal(ln(q[i] N[year of i]), sqrt(sd[i]^2 + extra^2)),   N[t] >= least[t]

N[0] has a prior, or is a share of K. K has a prior, or is solved for so that N[recent year] follows its own.
q is 1 for a count of animals. For an index it has a prior, or is integrated out under a flat prior on ln q.
sd comes from each survey's CV, or is tau_s^-1/2 for those that share one error.
Everything else that differs between stocks is data, padded to a few sizes.
"""

import math
from typing import NamedTuple

import jax.numpy as jnp
import numpy as np
import numpyro
import numpyro.distributions as dist
from jax import lax

from marmam_core.advice.uncertainty import log_sd
from marmam_core.arrays import AnyArray
from marmam_core.inference.priors import value_at_score
from marmam_core.inference.solving import solve_rising
from marmam_core.production.dynamics import FLOOR, Exposure, Growth, grown, next_abundance, yearly_removals
from marmam_core.production.stock import ProductionStock

# Every stock has a score for each of these, used or not, so that they share one compiled model.
USUAL = (
    "carrying_capacity",
    "initial_abundance",
    "rmax",
    "theta",
    "struck_and_lost",
    "process_precision",
    "survey_precision",
    "catchability",
)
PADDED_YEARS = 40
PADDED_SURVEYS = 32
# K is sought until the recent abundance is this close, and a draw that stays beyond the second figure has no weight.
SOUGHT_MISS, LARGEST_MISS = 0.002, 0.02
SOLVER_STEPS = 40
# Lucky or unlucky years can put K this many times beyond the bounds that hold without them.
CAPACITY_MARGIN = 20


class ModelData(NamedTuple):
    """A stock as the arrays that `model` takes, padded so that many stocks share one compiled model."""

    prior_tables: dict[str, AnyArray]  # each [score]
    cap_initial_abundance: AnyArray
    low_catches: AnyArray  # [step]
    high_catches: AnyArray  # [step]
    loss_periods: dict[str, AnyArray]  # each [step]: whether that parameter gives the year's losses
    other_deaths: AnyArray  # [step]
    exposures: dict[str, Exposure]  # each weight is [step]
    steps: AnyArray  # how many of the steps are real
    recent_step: AnyArray
    least_abundance: AnyArray  # [year]
    survey_steps: AnyArray  # [survey], years after the first
    survey_log_estimates: AnyArray  # [survey], or None to simulate them
    survey_log_sds: AnyArray  # [survey]
    survey_is_index: AnyArray  # [survey]
    survey_is_real: AnyArray  # [survey]
    survey_shares_error: AnyArray  # [survey]
    free_series: dict[str, AnyArray]  # each [survey]: whether it has that catchability, which has no prior

    @property
    def scored(self) -> list[str]:
        """The parameter that each score stands for."""
        return [*USUAL, *sorted((self.prior_tables.keys() | self.free_series.keys()) - set(USUAL))]


def model(data: ModelData) -> None:
    """Define the NumPyro model of the equations above.

    It samples only standard normals: a score for each parameter, which its prior's table turns into a value, and a
    shock for each year.
    """
    scores = numpyro.sample("scores", dist.Normal().expand([len(data.scored)]).to_event())
    shocks = numpyro.sample("shocks", dist.Normal().expand([len(data.low_catches)]).to_event())
    score = {name: scores[at] for at, name in enumerate(data.scored)}
    value = {name: value_at_score(score[name], jnp.asarray(table)) for name, table in data.prior_tables.items()}

    removals = yearly_removals(
        value, data.low_catches, data.high_catches, data.loss_periods, data.other_deaths, data.exposures
    )
    years = removals, jnp.exp(value["process_precision"] ** -0.5 * shocks)

    if "recent_abundance" in value:
        value["carrying_capacity"] = _capacity_behind(value, years, data.recent_step)
    growth = Growth(value["carrying_capacity"], value["rmax"], value["theta"])
    if "start_share" in value:
        value["initial_abundance"] = value["start_share"] * growth.carrying_capacity
    cap = jnp.where(data.cap_initial_abundance, growth.carrying_capacity, jnp.inf)
    initial = value["initial_abundance"] = jnp.clip(value["initial_abundance"], FLOOR, cap)

    def step(abundance: AnyArray, year: tuple[AnyArray, AnyArray]) -> tuple[AnyArray, AnyArray]:
        following = next_abundance(abundance, growth, *year)
        return following, following

    abundance = jnp.concatenate([initial[None], lax.scan(step, initial, years)[1]])

    is_possible = jnp.all(abundance >= data.least_abundance)
    if "recent_abundance" in value:
        is_possible &= jnp.abs(abundance[data.recent_step] / value["recent_abundance"] - 1) < LARGEST_MISS
    numpyro.factor("possible", jnp.where(is_possible, 0.0, -jnp.inf))
    value |= _observe(abundance, value, score, data)

    for name, each in value.items():
        numpyro.deterministic(name, each)
    numpyro.deterministic("abundance", abundance)
    numpyro.deterministic("final_abundance", abundance[data.steps])


def _capacity_behind(value: dict[str, AnyArray], years: tuple[AnyArray, AnyArray], recent_step: AnyArray) -> AnyArray:
    """Return the K whose history passes through the recent abundance: the IWC's backwards method."""
    recent, share = value["recent_abundance"], value["start_share"]
    is_before = jnp.arange(len(years[0])) < recent_step

    def miss(capacity: AnyArray) -> AnyArray:
        growth = Growth(capacity, value["rmax"], value["theta"])

        # With no floor, a history that runs out says by how much, which leads Newton's method to the root.
        def step(abundance: AnyArray, year: tuple[AnyArray, ...]) -> tuple[AnyArray, None]:
            removals, noise, counts = year
            following = abundance * grown(jnp.maximum(abundance, FLOOR), growth) * noise - removals
            return jnp.where(counts, following, abundance), None

        return lax.scan(step, share * capacity, (*years, is_before))[0] / recent - 1

    with_no_growth = (recent + jnp.sum(years[0] * is_before)) / share
    start = jnp.sqrt(recent * with_no_growth)
    return solve_rising(
        miss, recent / CAPACITY_MARGIN, start, CAPACITY_MARGIN * with_no_growth, SOUGHT_MISS, SOLVER_STEPS
    )


def _observe(
    abundance: AnyArray, value: dict[str, AnyArray], score: dict[str, AnyArray], data: ModelData
) -> dict[str, AnyArray]:
    """Add the surveys' likelihood to the model, and return a draw of each catchability that was integrated out.

    Given the rest, ln q is normal, around the weighted mean of ln(S / N) and with the weights' sum as its precision.
    """
    own_sd = jnp.where(data.survey_shares_error, value["survey_precision"] ** -0.5, data.survey_log_sds)
    variance = own_sd**2 + value.get("extra_survey_sd", 0) ** 2
    seen = abundance[data.survey_steps]
    expected, catchabilities = jnp.log(seen * jnp.where(data.survey_is_index, value["catchability"], 1.0)), {}
    for name, is_member in data.free_series.items():
        precision = jnp.sum(is_member / variance)
        log_q = jnp.sum(is_member * (data.survey_log_estimates - jnp.log(seen)) / variance) / precision
        expected = jnp.where(is_member, jnp.log(seen) + log_q, expected)
        numpyro.factor(f"width_of_{name}", -0.5 * jnp.log(precision))
        catchabilities[name] = jnp.exp(log_q + score[name] * precision**-0.5)
    surveys = dist.Normal(expected, jnp.sqrt(variance)).mask(data.survey_is_real).to_event()
    numpyro.sample("log_surveys", surveys, obs=data.survey_log_estimates)
    return catchabilities


def model_data(stock: ProductionStock) -> ModelData:
    """Return a stock's priors, catches and surveys as the model's padded arrays."""
    years, surveys = range(stock.first_year, stock.final_year), stock.surveys
    low, high, periods, deaths, exposures = stock.removal_terms
    priors = {name: getattr(stock.priors, name) for name in USUAL} | stock.active_priors

    def by_step(values: list[AnyArray], filler: float, extra: int = 0) -> AnyArray:
        size = PADDED_YEARS * math.ceil(len(years) / PADDED_YEARS) + extra
        return np.array(values + [filler] * (size - len(values)))

    def by_survey(values: list[AnyArray], filler: float) -> AnyArray:
        size = PADDED_SURVEYS * 2 ** max(math.ceil(math.log2(len(values) / PADDED_SURVEYS)), 0)
        return np.array(values + [filler] * (size - len(values)))

    return ModelData(
        prior_tables={name: prior.table() for name, prior in priors.items()},
        cap_initial_abundance=np.array(stock.cap_initial_abundance),
        low_catches=by_step(low[: len(years)].tolist(), 0.0),
        high_catches=by_step(high[: len(years)].tolist(), 0.0),
        loss_periods={name: by_step(is_within[: len(years)].tolist(), False) for name, is_within in periods.items()},
        other_deaths=by_step(deaths[: len(years)].tolist(), 0.0),
        exposures={
            name: Exposure(np.array(each.mean), by_step(each.weight[: len(years)].tolist(), 0.0))
            for name, each in exposures.items()
        },
        steps=np.array(len(years)),
        recent_step=np.array((stock.recent_year or stock.first_year) - stock.first_year),
        least_abundance=by_step(stock.least_by_year, 0.0, extra=1),
        survey_steps=by_survey([survey.year - stock.first_year for survey in surveys], 0),
        survey_log_estimates=np.log(by_survey([survey.estimate for survey in surveys], 1.0)),
        survey_log_sds=by_survey([log_sd(survey.cv) for survey in surveys], 1.0),
        survey_is_index=by_survey([survey.is_index for survey in surveys], False),
        survey_is_real=by_survey([True] * len(surveys), False),
        survey_shares_error=by_survey(stock.shares_error, False),
        free_series={
            name: by_survey([stock.catchability_of(survey) == name for survey in surveys], False)
            for name in (stock.catchabilities.values() if stock.free_catchability else ())
        },
    )
