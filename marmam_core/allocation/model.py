"""One summer stock in NumPyro.

    C[t]    = lowest[t] + level (highest[t] - lowest[t])
    ln S[i] ~ Normal(ln(q[i] (N + B)[year of i]), CV[i])

q is 1 for a count and the bias for an index. A draw has no weight if the stock cannot grow, starts above its
carrying capacity or dies out. Everything that differs between stocks is data, so all share one compilation.
"""

from typing import NamedTuple

import jax.numpy as jnp
import numpy as np
import numpyro
import numpyro.distributions as dist
from jax import lax

from marmam_core.allocation import dynamics
from marmam_core.allocation.dynamics import Ages, Biology
from marmam_core.allocation.parts import Priors, SummerStock
from marmam_core.allocation.sharing import CatchPrior
from marmam_core.arrays import AnyArray
from marmam_core.inference.priors import Prior, value_at_score

PARAMETERS = (*Priors.model_fields, "catch_level")
SURVEY_BLOCK = 8
UNUSED = Prior.of("fixed", 1)


class ModelData(NamedTuple):
    """One stock's priors, removals and surveys as arrays. Surveys are padded, and `survey_is_real` marks the true."""

    prior_tables: AnyArray  # [parameter, score]
    starts_at_capacity: AnyArray
    lowest_removals: AnyArray  # [year]
    highest_removals: AnyArray  # [year]
    survey_steps: AnyArray  # [survey], years after the first
    survey_log_estimates: AnyArray  # [survey], or None to simulate them
    survey_cvs: AnyArray  # [survey]
    survey_is_index: AnyArray  # [survey]
    survey_is_real: AnyArray  # [survey]


def model(data: ModelData) -> None:
    """Sample one stock's parameters, run it through its removals, and observe its surveys."""
    scores = numpyro.sample("scores", dist.Normal().expand([len(PARAMETERS)]).to_event())
    tables = jnp.asarray(data.prior_tables)
    value = {name: value_at_score(scores[i], tables[i]) for i, name in enumerate(PARAMETERS)}
    biology = Biology(*(value[name] for name in Biology._fields))
    capacity = biology.carrying_capacity
    initial = value["initial_abundance"] = jnp.where(data.starts_at_capacity, capacity, value["initial_abundance"])
    removals = data.lowest_removals + value["catch_level"] * (data.highest_removals - data.lowest_removals)

    def step(ages: Ages, removed: AnyArray) -> tuple[Ages, tuple[AnyArray, AnyArray]]:
        born = dynamics.calves(biology, ages)
        return dynamics.next_ages(biology, ages, born, removed), (dynamics.total(ages), born)

    start = dynamics.stable_ages(biology, jnp.minimum(initial, capacity))
    ages, (abundance, born) = lax.scan(step, start, removals)
    abundance = jnp.append(abundance, dynamics.total(ages))
    born = jnp.append(born, dynamics.calves(biology, ages))

    can_grow = biology.max_birth_rate > dynamics.balancing_birth_rate(biology, biology.adult_survival)
    survives = jnp.all(abundance[:-1] > removals)
    numpyro.factor("possible", jnp.where(can_grow & survives & (initial <= capacity), 0.0, -jnp.inf))
    seen = (abundance + born)[data.survey_steps] * jnp.where(data.survey_is_index, value["index_bias"], 1.0)
    surveys = dist.Normal(jnp.log(seen), data.survey_cvs, validate_args=False).mask(data.survey_is_real).to_event()
    numpyro.sample("log_surveys", surveys, obs=data.survey_log_estimates)

    for name in PARAMETERS:
        numpyro.deterministic(name, value[name])
    numpyro.deterministic("final_abundance", abundance[-1])
    numpyro.deterministic("abundance", abundance)
    numpyro.deterministic("final_ages", jnp.stack(ages))


def model_data(stock: SummerStock, catches: CatchPrior, first_year: int) -> ModelData:
    """Return a stock's arrays for `model`, with the surveys padded so that stocks share one compilation."""
    priors, surveys = stock.priors, stock.surveys
    tables = [(stock.active_priors.get(name) or UNUSED).table() for name in Priors.model_fields]
    padding = (0, -len(surveys) % SURVEY_BLOCK)
    return ModelData(
        prior_tables=np.stack([*tables, catches.level_table]),
        starts_at_capacity=np.array(priors.initial_abundance is None),
        lowest_removals=catches.lowest,
        highest_removals=catches.highest,
        survey_steps=np.pad([survey.year - first_year for survey in surveys], padding),
        survey_log_estimates=np.pad(np.log([survey.estimate for survey in surveys]), padding),
        survey_cvs=np.pad([survey.cv for survey in surveys], padding, constant_values=1),
        survey_is_index=np.pad([survey.is_index for survey in surveys], padding),
        survey_is_real=np.pad([True] * len(surveys), padding),
    )
