"""The years of the hunt, against the paper's equations written out afresh."""

import jax
import numpy as np
import pytest
from numpyro import handlers
from scipy import special, stats

from marmam_core import InputError, load_stock
from marmam_core.beluga import history
from marmam_core.beluga.dynamics import Conditions, next_stages, vital_rates
from marmam_core.beluga.equilibrium import growth_rate
from marmam_core.beluga.fitting import starting_point
from marmam_core.beluga.inputs import model_inputs
from marmam_core.beluga.model import model
from marmam_core.beluga.records import Catch
from marmam_core.inference.compilation import use_compilation_cache
from tests.support import BELUGA

SHIPPED = load_stock(BELUGA)
YEARS = range(1866, 1980)
TIMING = 0.9
CATCHES = [
    Catch(year=year, removals=year * 37 % 11 * 25, **({"grey": 40, "examined": 161} if year == 1939 else {}))
    for year in YEARS
]
HUNTED = SHIPPED.replace(catches=CATCHES[::-1], rise_timing=TIMING)
AGES = np.array([0.1, 1, 2, 3, 5.5] + [9.5, 13.5, 19.5, 27.5, 35.5, 43.5, 51.5, 59.5] * 4)


@pytest.fixture(scope="module")
def traced():
    """Each site's value and log density, at the sampler's starting point."""

    def run(start):
        sites = handlers.trace(handlers.substitute(model, start)).get_trace(model_inputs(HUNTED))
        densities = {name: s["fn"].log_prob(s["value"]).sum() for name, s in sites.items() if s["type"] == "sample"}
        return {name: site["value"] for name, site in sites.items()}, densities

    use_compilation_cache()
    with jax.enable_x64():
        return jax.device_get(jax.jit(run)(starting_point(HUNTED, np.random.default_rng(0))))


def as_draws(values):
    return {name: np.array([value], dtype=float) for name, value in values.items()}


def by_the_paper(p):
    """Each year's stages and expected catch. Only the transitions, which have their own tests, are the engine's."""
    youth = (AGES ** -p["early_shape"] - 59.5 ** -p["early_shape"]) / (
        0.1 ** -p["early_shape"] - 59.5 ** -p["early_shape"]
    )
    stage = np.arange(1, 38)
    by_age = youth * p["early_hazard"] + (AGES / 59.5) ** (1 + p["late_shape"]) * p["late_hazard"]
    selectivity = np.select([stage == 1, stage <= 4, stage == 5], [0.5, 0.75, 0.9], 1)
    widths = np.array([1, 1, 1, 1, 4] + [4, 4, 8, 8, 8, 8, 8, np.inf] * 4)
    template = vital_rates(history.biology(as_draws(p)), Conditions(), 1.0, 1.0)

    def year(abundance, growth, chi, hunting):
        crowding, added = np.exp(chi * p["crowding_rise"]) * p["crowding"] * abundance / 1000, chi * p["added_hazard"]
        baseline = np.exp(-10 + p["base_hazard"] + by_age + (stage >= 30) * p["male_hazard"] + youth * crowding + added)
        dystocia = np.exp(-10 + p["dystocia_hazard"] + p["crowding_on_mothers"] * crowding + added)
        hazards = baseline + hunting * selectivity + dystocia * ((stage >= 14) & (stage <= 21))
        survival = np.exp(-hazards)
        q = survival / growth
        conceiving = np.exp(-np.exp(p["pregnancy_hazard"] + p["crowding_on_mothers"] * crowding))
        rates = template._replace(
            survival=survival[:, None],
            graduation=np.where(np.isinf(widths), 0, (q**widths - q ** (widths - 1)) / (q**widths - 1))[:, None],
            pregnancy=conceiving * np.array([[1, 1, 1, 1, 1, 0.8, 0.4, 0.2]]).T,
            newborn_survival=survival[:1] ** 0.25,
        )
        return next_stages(np.eye(37), rates), (1 - survival) * hunting * selectivity / hazards

    values, vectors = np.linalg.eig(year(p["historical_capacity"], 1, 0, 0)[0])
    stable = vectors[:, values.real.argmax()].real
    stages, growth, living, caught = p["historical_capacity"] * stable / stable.sum(), 1, {}, []
    for t, log_hazard in zip(YEARS, p["log_hunting_hazards"], strict=True):
        chi = special.expit(6 - (1 + TIMING) * (1979 - t) ** 0.5) if t < 1979 else 1
        matrix, killed = year(stages.sum(), growth, chi, np.exp(log_hazard))
        caught.append(stages @ killed)
        living[t] = matrix @ stages
        stages, growth = living[t], living[t].sum() / stages.sum()
    return values.real.max(), living, np.array(caught)


def test_the_model_follows_the_papers_equations(traced):
    values, densities = traced
    first_growth, living, expected = by_the_paper(values)
    assert first_growth == pytest.approx(1, abs=1e-4)  # the deviation of eq. 22
    assert values["initial_abundance"] == pytest.approx(living[1979].sum(), rel=1e-3)
    assert living[1979].sum() < values["historical_capacity"] / 3
    counts = np.array([row.removals for row in CATCHES])
    poisson = stats.poisson.logpmf(counts, expected).sum()
    assert densities["catches"] - special.gammaln(counts + 1).sum() == pytest.approx(poisson, rel=2e-3)
    grey = special.expit((values["whitening_age"] - AGES) / 1.5)
    share = np.average(grey[1:], weights=living[1939][1:])
    assert densities["grey_in_catch"] == pytest.approx(stats.binom.logpmf(40, 161, share), rel=1e-3)
    added_crowding = np.expm1(values["crowding_rise"]) * values["crowding"] * living[1979].sum() / 1000
    ratio = stats.gamma.logpdf(1.5, 8.57 * values["added_hazard"] / added_crowding, scale=1 / 8.57)
    assert densities["ratio_constraint"] == pytest.approx(ratio, abs=0.01)


def test_the_priors_are_those_of_table_2(traced):
    values, densities = traced
    priors = {
        "hunting_hazard": stats.cauchy(0, 1),
        "hunting_sd": stats.halfcauchy(0, 0.5),
        "crowding_rise": stats.halfcauchy(0, 0.5),
        "historical_capacity": stats.lognorm(0.3, scale=np.exp(9.3)),
        "log_hunting_hazards": stats.norm(values["hunting_hazard"] - 10, values["hunting_sd"]),
    }
    for name, prior in priors.items():
        assert densities[name] == pytest.approx(prior.logpdf(values[name]).sum()), name


def test_solving_for_crowding_equals_integrating_over_eq_22(traced):
    values, densities = traced
    crowding = values["crowding"] * np.linspace(0.98, 1.02, 401)
    draws = {name: np.repeat(value, len(crowding), axis=0) for name, value in as_draws(values).items()}
    growth = growth_rate(history.biology(draws | {"crowding": crowding}), Conditions(), values["historical_capacity"])
    joint = stats.halfcauchy.pdf(crowding, scale=0.1) * stats.norm.pdf(1, growth, 1e-4)
    assert densities["crowding_prior"] == pytest.approx(np.log(np.trapezoid(joint, crowding)), abs=0.03)


def test_the_replay_reaches_what_the_sampler_did(traced):
    values = traced[0]
    draws = as_draws(values) | {"temperature_effect": np.zeros(1)}
    for name in ("young", "all_ages", "dystocia"):
        draws[f"{name}_effects"] = values[f"{name}_sd"] * values[f"{name}_scores"][None]
    assert history.final_state(HUNTED, draws).stages.sum() == pytest.approx(values["final_abundance"], rel=1e-3)
    assert HUNTED.posterior_layout().draws.keys() - draws.keys() == {"carrying_capacity"}


def test_catches_replace_their_stand_ins_and_leave_other_stocks_files_alone():
    replaced = SHIPPED.active_stand_ins.keys() - HUNTED.active_stand_ins.keys()
    assert replaced == {"initial_abundance", "historical_capacity", "crowding_rise"}
    assert not {"catches", "rise_timing"} & SHIPPED.model_dump().keys()
    assert (SHIPPED.earliest_format, HUNTED.earliest_format) == (1, 3)
    assert len({each.fingerprint() for each in (SHIPPED, HUNTED, HUNTED.replace(rise_timing=0.5))}) == 3


@pytest.mark.parametrize(
    ("catches", "cause"),
    [
        (CATCHES[46:94], "no catch for 1866–1911, 1960–1979"),
        ([*CATCHES, Catch(year=1980, removals=1)], "1980 is outside"),
        ([*CATCHES, CATCHES[0]], "1866 twice"),
        ([Catch(year=year, removals=0) for year in YEARS], "is zero"),
    ],
)
def test_only_the_whole_hunt_is_taken(catches, cause):
    with pytest.raises(InputError, match=cause):
        SHIPPED.replace(catches=catches)
