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
from marmam_core.beluga.equilibrium import GROWTH_BRACKET, LOW_DENSITY, TRIAL_CROWDING, root_between, stable_stages
from marmam_core.beluga.hunt_model import MEAN_RATIO, RATIO_RATE, Onset, after_the_hunt
from marmam_core.beluga.inputs import Inputs
from marmam_core.beluga.stock import EFFECTS

# Calves, young adult females and the oldest: the data pin their hazards far better than the three gammas.
ANCHOR_STAGES = (0, 6, 12)
MAX_EARLY_SHAPE = 2.0
MIN_INITIAL_GROWTH = 0.93
RISE_UNIT = 0.2
CAPACITY_BRACKET = (0.94, 1.06)


def model(data: Inputs) -> None:
    """Sample the parameters, run the population through its years, and observe the living and the dead."""
    biology = biology_of(_parameters(data))
    whitening_age = numpyro.sample("whitening_age", dist.Normal(*data.stand_ins["whitening_age"]))
    onset = after_the_hunt(data.hunt, biology, whitening_age) if data.hunt else _without_catches(data, biology)
    numpyro.sample("max_growth_constraint", dist.Normal(onset.max_growth, 0.0025), obs=1.04)  # eq. 23
    numpyro.deterministic("max_growth", onset.max_growth)
    biology, first, years = onset.biology, onset.stages, _conditions(data, onset)

    def advance(state: Any, now: Conditions) -> tuple[Any, Any]:
        following = step(biology, now, *state)
        return following, following

    _, (later, growth) = lax.scan(jax.checkpoint(advance), (first, onset.growth), years)
    stages = jnp.concat([first, later[:, :, 0].T], axis=1)
    abundance = stages.sum(axis=0)
    numpyro.deterministic("final_abundance", abundance[-1])
    rates = vital_rates(biology, years, abundance[:-1], jnp.append(onset.growth, growth[:-1, 0]))
    _observe_living(data, stages, whitening_age)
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
        crowding=1.0 if data.hunt else numpyro.sample("crowding", dist.HalfCauchy(0.1)),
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


def _conditions(data: Inputs, onset: Onset) -> Conditions:
    """Sample the yearly effects, and return the conditions with each field as [step]."""
    beliefs, steps = data.stand_ins, data.temperature_anomaly.shape
    if "temperature_effect" in beliefs:
        slope = beliefs["temperature_effect"][0]
    else:
        slope = numpyro.sample("temperature_effect", dist.Cauchy(0, 1))
    effects = []
    for name in EFFECTS:
        belief = beliefs.get(f"{name}_sd")
        sd = numpyro.sample(f"{name}_sd", _gamma(*belief) if belief else dist.HalfCauchy(0.5))
        effects.append(sd * numpyro.sample(f"{name}_scores", dist.Normal().expand(steps).to_event(1)))
    conditions = Conditions(onset.crowding_rise, onset.added_hazard, slope * data.temperature_anomaly, *effects)
    return jax.tree.map(lambda field: jnp.broadcast_to(field, steps), conditions)


def _without_catches(data: Inputs, biology: Biology) -> Onset:
    """Stand-ins for the hunt: a stable first year, and the published capacity in place of eq. 22.

    Those two and the fastest growth all solve Lotka's equation, so they share one batch of five cases.
    """
    initial = numpyro.sample("initial_abundance", _log_normal(*data.stand_ins["initial_abundance"]))
    # NUTS would move its logarithm, and diverge where a large rise makes the hazards steep. This scale is straight there.
    units = numpyro.sample("rise_units", dist.ImproperUniform(dist.constraints.softplus_positive, (), ()))
    rise = numpyro.deterministic("crowding_rise", RISE_UNIT * units)
    numpyro.factor("crowding_rise_prior", _gamma(*data.stand_ins["crowding_rise"]).log_prob(rise))
    ratio = numpyro.sample("added_hazard_ratio", dist.Gamma(MEAN_RATIO * RATIO_RATE, RATIO_RATE))  # eq. 24
    per_animal = biology.parameters.crowding / 1000
    added = numpyro.deterministic("added_hazard", ratio * jnp.expm1(rise) * per_animal * initial)
    growth = numpyro.sample("initial_growth", dist.TruncatedNormal(1, 0.02, low=MIN_INITIAL_GROWTH))
    capacity, capacity_sd = data.stand_ins["historical_capacity"]
    centre = jnp.clip(per_animal * capacity, *TRIAL_CROWDING) / per_animal
    sizes = [share * centre for share in CAPACITY_BRACKET]
    after_hunt = jnp.array([0.0, 0, 0, 0, 1])
    now = Conditions(rise * after_hunt, added * after_hunt)
    trial_growth = jnp.array([*GROWTH_BRACKET, 1, 1, growth])
    rates = vital_rates(biology, now, jnp.array([LOW_DENSITY, LOW_DENSITY, *sizes, initial]), trial_growth)
    stages, surplus = stable_stages(rates, trial_growth, lax.scan)
    level = numpyro.deterministic("historical_capacity", root_between(sizes[0], sizes[1], surplus[2:4]))
    numpyro.sample("capacity_constraint", dist.Normal(level, capacity_sd), obs=capacity)
    first = initial * stages[:, 4:] / stages[:, 4].sum()
    return Onset(biology, rise, added, first, jnp.ones(1), root_between(*GROWTH_BRACKET, surplus[:2]))


def _observe_living(data: Inputs, stages: AnyArray, whitening_age: AnyArray) -> None:
    abundance = stages.sum(axis=0)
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


def _log_normal(median: AnyArray, log_sd: AnyArray) -> dist.LogNormal:
    return dist.LogNormal(jnp.log(median), log_sd)


def _gamma(mean: AnyArray, sd: AnyArray) -> dist.Gamma:
    return dist.Gamma((mean / sd) ** 2, mean / sd**2)


def _beta(mean: AnyArray, sd: AnyArray) -> dist.Beta:
    size = mean * (1 - mean) / sd**2 - 1
    return dist.Beta(mean * size, (1 - mean) * size)
