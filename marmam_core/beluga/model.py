"""The integrated model in NumPyro: priors, the population's path, and the likelihood of each series."""

from typing import Any

import jax
import jax.numpy as jnp
import numpyro
import numpyro.distributions as dist
from jax import lax

from marmam_core.arrays import AnyArray
from marmam_core.beluga import observation
from marmam_core.beluga.dynamics import (
    LOG_HAZARD_FLOOR,
    Biology,
    Conditions,
    Parameters,
    Rates,
    age_curves,
    biology_of,
    step,
    vital_rates,
)
from marmam_core.beluga.equilibrium import stable_stages
from marmam_core.beluga.inputs import Inputs
from marmam_core.beluga.stock import EFFECTS

# Calves, young adult females and the oldest: the data pin their hazards far better than the three gammas.
ANCHOR_STAGES = (0, 6, 12)
MAX_EARLY_SHAPE = 2.0
MIN_INITIAL_GROWTH = 0.93
# Lotka's function is nearly straight, so two points about each root locate it.
GROWTH_BRACKET = (1.035, 1.045)
CAPACITY_BRACKET = (0.94, 1.06)
# Far beyond capacity the function plunges, and a line through two points there would put a false root next to them,
# which traps a chain. Keeping their crowding (c, near 0.9 at capacity) in this range prevents that.
TRIAL_CROWDING = (0.5, 1.5)
LOW_DENSITY = 100.0


def model(data: Inputs) -> None:
    biology, beliefs = biology_of(_parameters(data)), data.stand_ins
    initial = numpyro.sample("initial_abundance", _log_normal(*beliefs["initial_abundance"]))
    years = _conditions(data, biology, initial)
    first = _initial_stages(data, biology, years, initial)

    def advance(state: Any, now: Conditions) -> tuple[Any, Any]:
        following = step(biology, now, *state)
        return following, following

    _, (later, growth) = lax.scan(jax.checkpoint(advance), (first, jnp.ones(1)), years)
    stages = jnp.concat([first, later[:, :, 0].T], axis=1)
    abundance = stages.sum(axis=0)
    numpyro.deterministic("final_abundance", abundance[-1])
    rates = vital_rates(biology, years, abundance[:-1], jnp.append(1.0, growth[:-1, 0]))
    _observe_living(data, stages, abundance)
    _observe_dead(data, stages[:, :-1], rates)


def _parameters(data: Inputs) -> Parameters:
    early_shape = numpyro.sample("early_shape", dist.Uniform(0, MAX_EARLY_SHAPE))
    numpyro.factor("early_shape_prior", dist.HalfCauchy(0.1).log_prob(early_shape))
    late_shape = numpyro.sample("late_shape", dist.HalfCauchy(0.1))
    base, early, late = _gammas(early_shape, late_shape)
    belief = data.stand_ins.get("dystocia_hazard")
    return Parameters(
        base_hazard=numpyro.deterministic("base_hazard", base),
        early_hazard=numpyro.deterministic("early_hazard", early),
        late_hazard=numpyro.deterministic("late_hazard", late),
        male_hazard=numpyro.sample("male_hazard", dist.Cauchy(0, 0.5)),
        dystocia_hazard=numpyro.sample("dystocia_hazard", dist.Normal(*belief) if belief else dist.Cauchy(0, 1)),
        early_shape=early_shape,
        late_shape=late_shape,
        crowding=numpyro.sample("crowding", dist.HalfCauchy(0.1)),
        pregnancy_hazard=numpyro.sample("pregnancy_hazard", dist.Normal(-1.7, 0.05)),
        crowding_on_mothers=numpyro.sample("crowding_on_mothers", dist.Beta(50, 50)),
    )


def _gammas(early_shape: AnyArray, late_shape: AnyArray) -> tuple[AnyArray, AnyArray, AnyArray]:
    """Sample three log hazards and solve for the gammas, whose priors apply through the Jacobian."""
    flat = dist.ImproperUniform(dist.constraints.real, (), ())
    calf, adult, oldest = (numpyro.sample(f"log_hazard_{stage}", flat) for stage in ANCHOR_STAGES)
    youth, old_age = (curve[:, 0] for curve in age_curves(early_shape, late_shape))
    # Relative to the oldest class, where Delta is 0 and Omega is 1, two equations remain.
    (a, b), (c, d) = ((youth[stage], old_age[stage] - 1) for stage in ANCHOR_STAGES[:2])
    determinant = a * d - b * c
    early = (d * (calf - oldest) - b * (adult - oldest)) / determinant
    late = (a * (adult - oldest) - c * (calf - oldest)) / determinant
    base = oldest - late - LOG_HAZARD_FLOOR
    prior = dist.Cauchy(0, 1).log_prob(jnp.stack([base, early, late])).sum()
    numpyro.factor("gamma_priors", prior - jnp.log(jnp.abs(determinant)))
    return base, early, late


def _conditions(data: Inputs, biology: Biology, initial: AnyArray) -> Conditions:
    """Each field is [step]."""
    beliefs, steps = data.stand_ins, data.temperature_anomaly.shape
    rise = numpyro.sample("crowding_rise", _gamma(*beliefs["crowding_rise"]))
    ratio = numpyro.sample("added_hazard_ratio", dist.Gamma(1.5 * 8.57, 8.57))  # eq. 24
    added = numpyro.deterministic(
        "added_hazard", ratio * jnp.expm1(rise) * biology.parameters.crowding * initial / 1000
    )
    if "temperature_effect" in beliefs:
        slope = beliefs["temperature_effect"][0]
    else:
        slope = numpyro.sample("temperature_effect", dist.Cauchy(0, 1))
    effects = []
    for name in EFFECTS:
        belief = beliefs.get(f"{name}_sd")
        sd = numpyro.sample(f"{name}_sd", _gamma(*belief) if belief else dist.HalfCauchy(0.5))
        effects.append(sd * numpyro.sample(f"{name}_scores", dist.Normal().expand(steps).to_event(1)))
    conditions = Conditions(rise, added, slope * data.temperature_anomaly, *effects)
    return Conditions(*(jnp.broadcast_to(field, steps) for field in conditions))


def _initial_stages(data: Inputs, biology: Biology, years: Conditions, initial: AnyArray) -> AnyArray:
    """The first year's stages, and the two constraints on the population before the hunt (eqs 22 and 23).

    All three solve Lotka's equation, so they share one batch of five cases.
    """
    growth = numpyro.sample("initial_growth", dist.TruncatedNormal(1, 0.02, low=MIN_INITIAL_GROWTH))
    capacity, capacity_sd = data.stand_ins["historical_capacity"]
    per_animal = biology.parameters.crowding / 1000
    centre = jnp.clip(per_animal * capacity, *TRIAL_CROWDING) / per_animal
    sizes = [share * centre for share in CAPACITY_BRACKET]
    after_hunt = jnp.array([0.0, 0, 0, 0, 1])
    now = Conditions(years.crowding_rise[0] * after_hunt, years.added_hazard[0] * after_hunt)
    trial_growth = jnp.array([*GROWTH_BRACKET, 1, 1, growth])
    rates = vital_rates(biology, now, jnp.array([LOW_DENSITY, LOW_DENSITY, *sizes, initial]), trial_growth)
    stages, surplus = stable_stages(rates, trial_growth, lax.scan)
    fastest = numpyro.deterministic("max_growth", _root(*GROWTH_BRACKET, surplus[:2]))
    numpyro.sample("max_growth_constraint", dist.Normal(fastest, 0.0025), obs=1.04)
    level = numpyro.deterministic("historical_capacity", _root(sizes[0], sizes[1], surplus[2:4]))
    numpyro.sample("capacity_constraint", dist.Normal(level, capacity_sd), obs=capacity)
    return initial * stages[:, 4:] / stages[:, 4].sum()


def _observe_living(data: Inputs, stages: AnyArray, abundance: AnyArray) -> None:
    surveyed = data.surveys.weights @ abundance
    variance = jnp.log1p((data.surveys.scale / surveyed) ** 2)
    numpyro.sample(
        "surveys", dist.LogNormal(jnp.log(surveyed) - variance / 2, jnp.sqrt(variance)), obs=data.surveys.value
    )
    if early := data.stand_ins.get("early_survey"):
        numpyro.sample("early_survey", _log_normal(data.early_survey_weights @ abundance, early[1]), obs=early[0])

    young = observation.young_share(stages)
    if data.young is None:
        weights, shares, sds = data.young_summaries
        numpyro.sample("young_summaries", dist.Normal(weights @ young, sds), obs=shares)
    else:
        numpyro.sample("young", dist.Binomial(data.young.scale, data.young.weights @ young), obs=data.young.value)

    whitening_age = numpyro.sample("whitening_age", dist.Normal(*data.stand_ins["whitening_age"]))
    detection = numpyro.sample("grey_detection", _beta(*data.stand_ins["grey_detection"]))
    precision = numpyro.sample("grey_precision", dist.HalfCauchy(5))
    grey = data.grey.weights @ observation.grey_share(stages, whitening_age, detection)
    numpyro.sample("grey", dist.Beta(grey * precision, (1 - grey) * precision), obs=data.grey.value)


def _observe_dead(data: Inputs, before: AnyArray, rates: Rates) -> None:
    shares = observation.carcass_shares(before, rates, numpyro.sample("calf_detection", dist.Beta(1, 1)))
    numpyro.factor("carcasses", (data.carcasses * jnp.log(shares)).sum())  # the multinomial, less its constant
    if data.necropsies is not None:
        weights, deaths, examined = data.necropsies
        numpyro.sample(
            "necropsies", dist.Binomial(examined, weights @ observation.dystocia_share(before, rates)), obs=deaths
        )


def _root(low: AnyArray, high: AnyArray, values: AnyArray) -> AnyArray:
    return low + (high - low) * values[0] / (values[0] - values[1])


def _log_normal(median: AnyArray, log_sd: AnyArray) -> dist.LogNormal:
    return dist.LogNormal(jnp.log(median), log_sd)


def _gamma(mean: AnyArray, sd: AnyArray) -> dist.Gamma:
    return dist.Gamma((mean / sd) ** 2, mean / sd**2)


def _beta(mean: AnyArray, sd: AnyArray) -> dist.Beta:
    size = mean * (1 - mean) / sd**2 - 1
    return dist.Beta(mean * size, (1 - mean) * size)
