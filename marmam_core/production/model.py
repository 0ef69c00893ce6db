"""The state-space Pella-Tomlinson model in NumPyro.

    N[t+1]  = next_abundance(N[t], C[t] (1 + SL), exp(e[t])),   e[t] ~ Normal(0, tau_p^-1/2)
    ln S[i] ~ Normal(ln(q[i] N[year of i]), sd[i])

q is 1 for a count of animals and the catchability for an index. sd comes from each survey's CV, or is
tau_s^-1/2 for those that share one error. Everything that differs between stocks is data, padded to a few sizes.
"""

from typing import NamedTuple

import jax.numpy as jnp
import numpy as np
import numpyro
import numpyro.distributions as dist
from jax import lax

from marmam_core.advice.uncertainty import log_sd
from marmam_core.arrays import AnyArray
from marmam_core.inference.priors import value_at_score
from marmam_core.production.dynamics import FLOOR, Growth, next_abundance, total_removals
from marmam_core.production.stock import Priors, ProductionStock

PARAMETERS = tuple(Priors.model_fields)
PADDED_YEARS = 80
PADDED_SURVEYS = 32


class ModelData(NamedTuple):
    prior_tables: AnyArray  # [parameter, score]
    cap_initial_abundance: AnyArray
    landed_catches: AnyArray  # [step]
    steps: AnyArray  # how many of the steps are real
    survey_steps: AnyArray  # [survey], years after the first
    survey_log_estimates: AnyArray  # [survey], or None to simulate them
    survey_log_sds: AnyArray  # [survey]
    survey_is_index: AnyArray  # [survey]
    survey_is_real: AnyArray  # [survey]
    survey_shares_error: AnyArray  # [survey]


def model(data: ModelData) -> None:
    scores = numpyro.sample("scores", dist.Normal().expand([len(PARAMETERS)]).to_event())
    shocks = numpyro.sample("shocks", dist.Normal().expand([len(data.landed_catches)]).to_event())
    tables = jnp.asarray(data.prior_tables)
    value = {name: value_at_score(scores[i], tables[i]) for i, name in enumerate(PARAMETERS)}
    cap = jnp.where(data.cap_initial_abundance, value["carrying_capacity"], jnp.inf)
    initial = value["initial_abundance"] = jnp.clip(value["initial_abundance"], FLOOR, cap)
    growth = Growth(value["carrying_capacity"], value["rmax"], value["theta"])
    process_sd = value["process_precision"] ** -0.5

    def step(abundance: AnyArray, year: tuple[AnyArray, AnyArray]) -> tuple[AnyArray, AnyArray]:
        landed_catch, shock = year
        removals = total_removals(landed_catch, value["struck_and_lost"])
        following = next_abundance(abundance, growth, removals, jnp.exp(process_sd * shock))
        return following, following

    abundance = jnp.concatenate([initial[None], lax.scan(step, initial, (data.landed_catches, shocks))[1]])

    expected = abundance[data.survey_steps] * jnp.where(data.survey_is_index, value["catchability"], 1.0)
    sd = jnp.where(data.survey_shares_error, value["survey_precision"] ** -0.5, data.survey_log_sds)
    surveys = dist.Normal(jnp.log(expected), sd).mask(data.survey_is_real).to_event()
    numpyro.sample("log_surveys", surveys, obs=data.survey_log_estimates)

    for name in PARAMETERS:
        numpyro.deterministic(name, value[name])
    numpyro.deterministic("abundance", abundance)
    numpyro.deterministic("final_abundance", abundance[data.steps])


def model_data(stock: ProductionStock) -> ModelData:
    steps = stock.final_year - stock.first_year
    surveys = stock.surveys
    return ModelData(
        prior_tables=np.stack([getattr(stock.priors, name).table() for name in PARAMETERS]),
        cap_initial_abundance=np.array(stock.cap_initial_abundance),
        landed_catches=_padded(list(stock.landed_catches[:steps]), PADDED_YEARS, 0.0),
        steps=np.array(steps),
        survey_steps=_padded([survey.year - stock.first_year for survey in surveys], PADDED_SURVEYS, 0),
        survey_log_estimates=np.log(_padded([survey.estimate for survey in surveys], PADDED_SURVEYS, 1.0)),
        survey_log_sds=_padded([log_sd(survey.cv) for survey in surveys], PADDED_SURVEYS, 1.0),
        survey_is_index=_padded([survey.is_index for survey in surveys], PADDED_SURVEYS, False),
        survey_is_real=_padded([True] * len(surveys), PADDED_SURVEYS, False),
        survey_shares_error=_padded(stock.shares_error, PADDED_SURVEYS, False),
    )


def _padded(values: list[AnyArray], size: int, filler: float) -> AnyArray:
    while size < len(values):
        size *= 2
    return np.array(values + [filler] * (size - len(values)))
