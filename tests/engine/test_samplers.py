"""The samplers against posteriors that are known exactly, and against each other."""

import itertools
import time

import jax
import jax.numpy as jnp
import numpy as np
import numpyro
import numpyro.distributions as dist
import pytest
from numpyro.diagnostics import effective_sample_size, split_gelman_rubin
from pytest import approx
from scipy import stats

from marmam_core import InputError, Prior, Survey, fit, load_stock
from marmam_core.inference import smc
from marmam_core.inference.convergence import judge_chains, judge_runs
from marmam_core.inference.hamiltonian import Stage
from marmam_core.inference.nuts import NutsSettings, sample_nuts
from marmam_core.inference.posterior import Diagnostics, no_progress
from marmam_core.inference.priors import value_at_score
from marmam_core.inference.ridge import Ridge, slide
from marmam_core.inference.sampling import sample as sample_target
from marmam_core.inference.target import Target
from marmam_core.inference.weights import pareto_k
from marmam_core.production.fitting import sample_scores, target_of
from tests.support import NARWHAL, WALRUS, declining


def observed_normals(data):
    observations, sd = data
    scores = numpyro.sample("scores", dist.Normal().expand([len(observations)]).to_event())
    numpyro.sample("observed", dist.Normal(scores, sd).to_event(), obs=observations)
    numpyro.deterministic("first", scores[0])


def two_modes(sd):
    score = numpyro.sample("scores", dist.Normal().expand([1]).to_event())[0]
    numpyro.sample("observed", dist.Normal((score - 0.3) ** 2, sd), obs=1.0)
    numpyro.deterministic("first", score)


def sample(target, adapted, **settings):
    return sample_target(target, adapted, **settings)[1:]


def by_smc(target, adapted, keep=10_000, seed=0, progress=no_progress):
    return smc.sample_smc(target, adapted, None, keep=keep, seed=seed, progress=progress)[1:]


def normal_target(dimension, sd):
    return Target(observed_normals, (jnp.full(dimension, 1.5), jnp.array(sd)), [("scores", (dimension,))])


def assert_conjugate(draws, sd):
    variance = 1 / (1 + sd**-2)
    assert draws.mean() == approx(1.5 * variance / sd**2, abs=4 * np.sqrt(variance / 4000))
    assert draws.std() == approx(np.sqrt(variance), rel=0.05)


@pytest.mark.parametrize("sd", [1.0, 0.01])
def test_weighted_sampling_finds_a_conjugate_posterior(sd):
    draws, diagnostics = sample(normal_target(5, sd), range(5), keep=10_000, seed=0)
    assert (diagnostics.sampler, diagnostics.reliable) == ("weighted", True)
    assert_conjugate(draws["first"], sd)


@pytest.mark.parametrize("sampler", [sample, by_smc])
def test_two_modes_are_weighed_correctly(sampler):
    draws, _ = sampler(Target(two_modes, jnp.array(0.05), [("scores", (1,))]), [0], keep=10_000, seed=0)
    grid = np.linspace(-4, 4, 80_001)
    density = stats.norm.pdf(grid) * stats.norm.pdf(1, (grid - 0.3) ** 2, 0.05)
    assert np.mean(draws["first"] > 0.3) == approx(density[grid > 0.3].sum() / density.sum(), abs=0.025)


def bent_ridge(sd):
    first, second = numpyro.sample("scores", dist.Normal().expand([2]).to_event())
    height = numpyro.deterministic("height", jnp.exp(first) - second**2)
    numpyro.sample("observed", dist.Normal(height, sd), obs=1.0)
    numpyro.deterministic("second", second)


def test_sliding_alone_reaches_the_posterior_of_a_thin_bent_ridge():
    target, rng = Target(bent_ridge, jnp.array(0.1), [("scores", (2,))]), np.random.default_rng(0)
    ridge = Ridge(np.array([1, 0], np.float32), lambda sites, data: sites["height"])
    scores = np.zeros((1, 4000, 2), np.float32)
    for _ in range(100):
        scores = slide(target, ridge, scores, Stage(np.ones(2, np.float32), 1.0), rng)
    first, second = np.meshgrid(*2 * [np.linspace(-4, 4, 1601)])
    density = stats.norm.pdf(first) * stats.norm.pdf(second) * stats.norm.pdf(1, np.exp(first) - second**2, 0.1)
    squares = scores[0, :, 1] ** 2
    assert squares.mean() == approx(np.average(second**2, weights=density), abs=4 * squares.std() / np.sqrt(4000))


def test_smc_takes_over_where_the_weights_degenerate():
    draws, diagnostics = sample(normal_target(30, 0.1), [0, 1], keep=10_000, seed=0)
    assert (diagnostics.sampler, diagnostics.reliable) == ("smc", True)
    assert_conjugate(draws["first"], 0.1)


def test_a_seed_gives_the_same_fit_however_the_clock_runs(monkeypatch):
    first, _ = sample(normal_target(30, 0.1), [0, 1], keep=10_000, seed=3)
    hours = itertools.count(step=3600)
    monkeypatch.setattr(time, "monotonic", lambda: next(hours))
    again, _ = sample(normal_target(30, 0.1), [0, 1], keep=10_000, seed=3)
    assert np.array_equal(first["first"], again["first"])


def test_smc_that_spends_its_work_returns_what_it_has_and_says_so(monkeypatch):
    for name, value in {"MAX_STAGES": 1, "STAGE_WORK": 1, "BUDGET": 100}.items():
        monkeypatch.setattr(smc, name, value)
    shares = []
    draws, diagnostics = by_smc(normal_target(30, 0.1), [0, 1], progress=lambda share, step: shares.append(share))
    assert (len(draws["first"]), diagnostics.reliable) == (10_000, False)
    assert shares == sorted(shares) and shares[0] < shares[-1] < 1


def test_runs_are_worth_as_many_draws_as_they_hold_different_ones():
    rng = np.random.default_rng(0)
    judged = [judge_runs({"x": np.repeat(rng.lognormal(size=(25, 40)), 10, axis=1)}) for _ in range(40)]
    assert stats.hmean([each.min_ess for each in judged]) == approx(25 * 40, rel=0.15)


def test_runs_that_disagree_only_about_the_low_end_of_abundance_fail():
    evenly = np.tile(stats.norm.ppf((np.arange(400) + 0.5) / 400), (25, 1))
    found = judge_runs({"final_abundance": evenly * np.linspace(0.6, 1.4, 25)[:, None]})
    assert found.min_ess > 4000 and "the catch limit rests on only" in str(found.problems[0])


def test_chains_that_agree_only_in_their_means_fail():
    chains = np.random.default_rng(0).standard_normal((4, 1000))
    unequal = chains * np.array([[1], [1], [1], [0.3]])
    assert split_gelman_rubin(unequal) < 1.01
    assert judge_chains({"x": chains}, 0).reliable and judge_chains({"x": unequal}, 0).r_hat > 1.05


def test_chains_that_linger_in_a_tail_fail():
    chains = np.random.default_rng(0).standard_normal((4, 1000))
    for chain in chains.reshape(8, 500):  # its 25 highest draws come in a row
        chain[:] = chain[np.argsort(chain > np.quantile(chain, 0.95), kind="stable")]
    assert effective_sample_size(chains) > 400 > judge_chains({"x": chains}, 0).min_ess


@pytest.mark.parametrize("case", ["narwhal", pytest.param("solved backwards", marks=pytest.mark.slow)])
def test_nuts_agrees_on_the_same_model(case):
    stock = load_stock(NARWHAL) if case == "narwhal" else declining("catches.csv")
    scores, ours, _ = sample_scores(stock, target := target_of(stock), seed=0)
    theirs, found = sample_nuts(
        target.model,
        target.data,
        [target.sites(row) for row in scores[:2500:625]],
        settings=NutsSettings(draws=500, max_draws=2500, target_accept=0.97, dense_mass=True),
        keep=10_000,
        seed=2,
        progress=no_progress,
    )
    assert found.reliable
    for name in stock.posterior_layout().draws:
        error = ours[name].std() * np.sqrt(1 / found.min_ess + 1 / 4000)
        assert theirs[name].mean() == approx(ours[name].mean(dtype=float), abs=4 * error + 1e-5), name


@pytest.mark.slow
def test_reported_ess_matches_the_spread_of_repeated_runs():
    runs = [sample(normal_target(5, 0.3), range(4), keep=2000, seed=seed) for seed in range(30)]
    observed = np.mean([draws["first"].var() for draws, _ in runs]) / np.var(
        [d["first"].mean() for d, _ in runs], ddof=1
    )
    assert observed > 0.55 * np.mean([found.min_ess for _, found in runs])  # the 99.5% bound of a 30-run variance


@pytest.mark.parametrize("stock_id", [NARWHAL, WALRUS])
def test_a_changed_prior_or_an_added_survey_compiles_nothing(stock_id):
    stock, events = load_stock(stock_id), []
    fit(stock)

    def listen(event, seconds, **details):
        if event.startswith("/jax/core/compile"):  # tracing too, which even a hit in the disk cache needs
            events.append(event)

    def with_survey(year):
        survey = Survey(year=year, estimate=12_000, cv=0.3)
        return stock.extended_to(year).replace(surveys=[*stock.surveys, survey])

    jax.monitoring.register_event_duration_secs_listener(listen)
    try:
        changed = stock.with_priors(rmax=Prior.of("log_normal", 0.05, 0.3), theta=Prior.of("uniform", 1, 3))
        assert all(fit(each).diagnostics.reliable for each in (changed, with_survey(2005), with_survey(2026)))
        assert events == []
        jax.jit(lambda value: value + 1)(0.0)
        assert events, "the listener hears nothing"
    finally:
        jax.monitoring.unregister_event_duration_listener(listen)


def test_data_that_no_draw_can_produce_are_refused():
    with pytest.raises(InputError, match="Widen the priors"):
        sample(normal_target(5, np.nan), range(5), keep=100, seed=0)


@pytest.mark.parametrize("shape", [0.2, 0.9])
def test_pareto_k_recovers_a_known_tail(shape):
    weights = stats.genpareto(shape).rvs(200_000, random_state=0)
    assert pareto_k(np.log(weights)) == approx(shape, abs=0.15)


@pytest.mark.parametrize(
    "fault",
    [
        {"min_ess": 399},
        {"limit_ess": 3999},
        {"pareto_k": 0.71},
        {"r_hat": 1.02},
        {"r_hat": np.nan},
        {"divergent_share": 0.01},
    ],
)
def test_each_fault_makes_a_fit_unreliable(fault):
    sound = {
        "sampler": "nuts",
        "min_ess": 400,
        "limit_ess": 4000,
        "pareto_k": 0.5,
        "r_hat": 1.001,
        "divergent_share": 0,
    }
    assert Diagnostics(**sound).reliable
    assert len(Diagnostics(**sound | fault).problems) == 1


@pytest.mark.parametrize(
    ("prior", "reference"),
    [
        (Prior.of("uniform", 1000, 20_000), stats.uniform(1000, 19_000)),
        (Prior.of("log_uniform", 0.01, 100), stats.loguniform(0.01, 100)),
        (Prior.of("log_normal", 50, 0.4), stats.lognorm(0.4, scale=50)),
        (Prior.of("beta", 27.2, 311.1), stats.beta(27.2, 311.1)),
        (Prior.of("gamma", 1.5, 0.00005), stats.gamma(1.5, scale=20_000)),
        (Prior.of("normal", 0.09, 0.04), stats.truncnorm(-2.25, np.inf, 0.09, 0.04)),
        (Prior.of("normal", 0, 0.2), stats.halfnorm(scale=0.2)),
    ],
)
def test_scores_map_to_the_prior(prior, reference):
    scores = np.linspace(-4.5, 4.5, 999)
    expected, near_zero = reference.ppf(stats.norm.cdf(scores)), 1e-7 * reference.std() * (prior.family == "normal")
    assert value_at_score(scores, prior.table()) == approx(expected, rel=1e-4, abs=near_zero)


@pytest.mark.parametrize("arguments", [("uniform", 2, 1), ("beta", 0, 1), ("gamma", 1), ("uniform", np.nan, 1)])
def test_impossible_priors_are_refused(arguments):
    with pytest.raises(InputError):
        Prior.of(*arguments)


def test_an_effective_size_that_is_not_a_number_fails_the_fit():
    assert not Diagnostics(sampler="nuts", min_ess=float("nan")).reliable
