"""The hunt in NumPyro: the population at its capacity in 1865, its fall, and the likelihood of the catches."""

from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpyro
import numpyro.distributions as dist
from jax import lax

from marmam_core.arrays import AnyArray
from marmam_core.beluga import hunt, observation
from marmam_core.beluga.dynamics import LOG_HAZARD_FLOOR, Biology, Conditions, step, vital_rates
from marmam_core.beluga.equilibrium import (
    GROWTH_BRACKET,
    LOW_DENSITY,
    TRIAL_CROWDING,
    root_between,
    stable_stages,
)
from marmam_core.beluga.inputs import HuntData

# The crowding at capacity is first placed between these, and then within this distance of that guess.
FIRST_TRIALS, NEAR = (0.7, 1.1), 0.02
GROWTH_STEP = 1e-4
MEAN_RATIO, RATIO_RATE = 1.5, 8.57  # eq. 24
# Alpha is sampled as eq. 24's ratio at this abundance, since the true one depends on alpha.
NOMINAL_ABUNDANCE = 1500.0


class Onset(NamedTuple):
    """What the monitored years start from."""

    biology: Biology
    crowding_rise: AnyArray
    added_hazard: AnyArray
    stages: AnyArray  # [stage, 1]
    growth: AnyArray  # [1]
    max_growth: AnyArray


def after_the_hunt(data: HuntData, biology: Biology, whitening_age: AnyArray) -> Onset:
    """Sample the years of the hunt, observe their catches, and return what the monitored years start from.

    `biology` has a crowding of 1, which is replaced by the crowding that is solved for.
    """
    biology, first, max_growth = _at_capacity(biology)
    rise = numpyro.sample("crowding_rise", dist.HalfCauchy(0.5))
    per_animal = jnp.expm1(rise) * biology.parameters.crowding / 1000
    nominal = numpyro.sample("nominal_ratio", dist.ImproperUniform(dist.constraints.positive, (), ()))
    added = numpyro.deterministic("added_hazard", nominal * per_animal * NOMINAL_ABUNDANCE)
    numpyro.factor("added_hazard_prior", dist.HalfCauchy(0.5).log_prob(added) + jnp.log(added / nominal))
    hazards = _hazards(len(data.removals))

    def advance(state: Any, year: Any) -> tuple[Any, Any]:
        following = step(biology, hunt.conditions(year[0], rise, added, year[1]), *state)
        return following, following

    last, (later, growth) = lax.scan(jax.checkpoint(advance), (first, jnp.ones(1)), (data.risen, hazards))
    after = later[:, :, 0].T
    before, years = jnp.concat([first, after[:, :-1]], axis=1), hunt.conditions(data.risen, rise, added, hazards)
    rates = vital_rates(biology, years, before.sum(axis=0), jnp.append(1.0, growth[:-1, 0]))
    expected = observation.removals(before, rates, hazards)
    # Poisson (eq. 21), less its constant: removals that include losses need not be whole numbers.
    numpyro.factor("catches", (data.removals * jnp.log(expected) - expected).sum())
    if data.grey is not None:
        weights, grey, examined = data.grey
        share = weights @ observation.grey_share_of_catch(after, whitening_age)
        numpyro.sample("grey_in_catch", dist.Binomial(examined, share), obs=grey)
    left = numpyro.deterministic("initial_abundance", last[0].sum())
    ratio = numpyro.deterministic("added_hazard_ratio", added / (per_animal * left))
    numpyro.sample("ratio_constraint", dist.Gamma(ratio * RATIO_RATE, RATIO_RATE), obs=MEAN_RATIO)
    return Onset(biology, rise, added, last[0], last[1], max_growth)


def _hazards(steps: int) -> AnyArray:
    """Sample an adult's hazard of being hunted in each step: exp(zeta + gH + eH) (eq. 4).

    The catches pin each year's, so they are sampled centred.
    """
    mean = numpyro.sample("hunting_hazard", dist.Cauchy(0, 1))
    sd = numpyro.sample("hunting_sd", dist.HalfCauchy(0.5))
    return jnp.exp(
        numpyro.sample("log_hunting_hazards", dist.Normal(LOG_HAZARD_FLOOR + mean, sd).expand([steps]).to_event(1))
    )


def _at_capacity(biology: Biology) -> tuple[Biology, AnyArray, AnyArray]:
    """Return the biology whose growth stops at the first abundance, that population's stages, and the fastest growth.

    Eq. 22 holds that growth within 0.0001 of 1, on a ridge too thin to sample. Here it is exactly 1: phi is solved
    for, and its prior applies through the Jacobian.
    """
    capacity = numpyro.sample("historical_capacity", dist.LogNormal(9.3, 0.3))

    def lotka(crowding: list[Any], growth: list[float]) -> tuple[AnyArray, AnyArray]:
        trial = jnp.array(growth)
        return stable_stages(vital_rates(biology, Conditions(), 1000 * jnp.array(crowding), trial), trial, lax.scan)

    guess = jnp.clip(root_between(*FIRST_TRIALS, lotka([*FIRST_TRIALS], [1.0, 1.0])[1]), *TRIAL_CROWDING)
    low, high, sparse = guess - NEAR, guess + NEAR, guess * LOW_DENSITY / capacity
    stages, surplus = lotka([low, high, low, sparse, sparse], [1, 1, 1 + GROWTH_STEP, *GROWTH_BRACKET])
    root = root_between(low, high, surplus[:2])
    crowding = numpyro.deterministic("crowding", 1000 * root / capacity)
    growth_per_crowding = (surplus[1] - surplus[0]) / (2 * NEAR) / ((surplus[2] - surplus[0]) / GROWTH_STEP)
    jacobian = -jnp.log(growth_per_crowding * capacity / 1000)
    numpyro.factor("crowding_prior", dist.HalfCauchy(0.1).log_prob(crowding) + jacobian)
    shares = root_between(stages[:, :1], stages[:, 1:2], surplus[:2])
    return (
        biology._replace(parameters=biology.parameters._replace(crowding=crowding)),
        capacity * shares / shares.sum(),
        root_between(*GROWTH_BRACKET, surplus[3:]),
    )
