"""Look-alikes of published depleted stocks, with known truths; and each part of the model by another route."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

from benchmarks import depleted
from benchmarks.simulation import FIRST_YEAR, TYPICAL, as_catches, history, observe
from benchmarks.trials import WRONG, against_reference
from marmam_core import (
    InputError,
    Prior,
    Survey,
    advise,
    checklist,
    fit,
    new_stock,
    read_catches,
    read_surveys,
    with_tables,
)
from marmam_core.production import trust
from marmam_core.production.conflicts import conflicts
from marmam_core.production.fitting import target_of
from marmam_core.production.own_data import catches_of, surveys_of
from marmam_core.production.sensitivity import reduced_stocks
from marmam_core.records.catches import with_catches
from marmam_core.tables.surveys import Surveys
from tests.support import declining, text_table

NONE = Prior.of("fixed", 0)


def joined(*parts):
    named = (replace(entry, series=str(at)) for at, part in enumerate(parts) for entry in part.entries)
    return Surveys(tuple(sorted(named, key=lambda entry: entry.year)))


def truth_of(capacity, start=1.0, **others):
    return (
        TYPICAL | {"carrying_capacity": capacity, "initial_abundance": start * capacity, "struck_and_lost": 0} | others
    )


@cache
def rebound():
    """Like the humpback: hunted to a tenth, quick to recover, with two counts and two indices."""
    rng, truth = np.random.default_rng(0), truth_of(27_000, rmax=0.09)
    landed = [200] * 70 + [3_100] * 10 + [250] * 45 + [0] * 25
    path = history(rng, truth, landed)
    counts = observe(rng, path, [139, 143], 0.08)
    seen = joined(
        counts, observe(rng, path, [120, 124, 130], 0.6, 0.05), observe(rng, path, [133, 139, 146], 0.07, 0.5)
    )
    return new_stock("Rebound", "cetacean", as_catches(landed), seen), truth, path


@cache
def long_history():
    """Like the right whale: 300 years, uncertain catches, heavy early losses, one count and a noisy index."""
    rng, truth = np.random.default_rng(0), truth_of(50_000, rmax=0.02, process_precision=10_000)
    low = np.array([0] * 80 + [600] * 50 + [15] * 120 + [0] * 50)
    path = history(rng, truth, (1.25 * low * np.where(np.arange(300) < 130, 1.6, 1)).tolist())
    index = observe(rng, path, range(283, 301), 0.3, 0.4)
    seen = joined(observe(rng, path, [291], 0.06), Surveys(tuple(replace(each, cv=0.2) for each in index.entries)))
    catches = replace(as_catches(1.5 * low), ranges={FIRST_YEAR + at: (each, 2 * each) for at, each in enumerate(low)})
    stock = new_stock("Long history", "cetacean", catches, seen, start="at-capacity")
    stock = stock.with_losses(FIRST_YEAR, FIRST_YEAR + 129, Prior.of("normal", 0.6, 0.04)).with_least_abundance(72)
    priors = {"rmax": Prior.of("uniform", 0, 0.11), "process_precision": Prior.of("inverse_uniform", 1_500, 15_000)}
    return stock.with_priors(struck_and_lost=NONE, **priors), truth, path


@cache
def scattered():
    """Like the gray whale: far below K at the start, with 23 counts that scatter twice as much as they say."""
    rng, truth = np.random.default_rng(0), truth_of(22_000, start=0.2, rmax=0.05)
    path = history(rng, truth, landed := [40] * 30 + [160] * 50)
    seen = Surveys(tuple(replace(each, cv=0.08) for each in observe(rng, path, range(35, 81, 2), 0.19).entries))
    return new_stock("Scattered", "cetacean", as_catches(landed), seen).with_priors(struck_and_lost=NONE), truth, path


@cache
def fish(landed=(14_500,) * 25):
    """Like a tuna: quick growth, and one index with no stated error."""
    rng, truth = np.random.default_rng(0), truth_of(100_000, rmax=0.6, theta=1, process_precision=2_500)
    path = history(rng, truth, landed)
    seen = Surveys(tuple(replace(each, cv=0) for each in observe(rng, path, range(25), 0.1, 0.001).entries))
    stock = new_stock("Fish", "seal", as_catches(landed), seen, start="at-capacity")
    priors = {"rmax": Prior.of("uniform", 0.05, 1)}
    return stock.with_priors(theta=Prior.of("fixed", 1), struck_and_lost=NONE, **priors), truth, path


def with_authors_settings():
    stock, truth, path = rebound()
    return (
        stock.with_start("at-capacity").with_priors(rmax=Prior.of("uniform", 0, 0.118), struck_and_lost=NONE),
        truth,
        path,
    )


def warnings(fitted):
    return " ".join(str(finding.message) for finding in checklist(fitted) if finding.level == "warning")


@pytest.mark.parametrize(
    ("case", "lowest"),
    [
        (with_authors_settings, 0.15),
        (long_history, 0.2),
        (scattered, 0.25),
        pytest.param(fish, 0.6, marks=pytest.mark.slow),
    ],
)
def test_a_look_alike_is_reliable_and_recovers_its_truth(case, lowest):
    stock, truth, path = case()
    fitted = fit(stock)
    assert 72 < min(path) < lowest * truth["carrying_capacity"]
    assert fitted.diagnostics.reliable
    for name, value in {"final_abundance": path[-1], **{n: truth[n] for n in ("carrying_capacity", "rmax")}}.items():
        low, high = np.quantile(fitted.posterior[name], [0.005, 0.995])
        assert low < value < high, name
    if case is scattered:
        assert np.median(fitted.posterior["extra_survey_sd"]) == approx(0.17, abs=0.06)
        assert "scatter more than their stated" in " ".join(str(each.message) for each in checklist(fitted))
    if case is with_authors_settings:
        assert "counts on the stock having grown" in warnings(fitted) and "is smaller than" not in warnings(fitted)
        assert np.median(fitted.posterior["carrying_capacity"]) == approx(27_000, rel=0.08)
        assert np.median(fitted.posterior["catchability_2"]) == approx(0.5, rel=0.2)


def test_a_quick_rebound_under_the_default_growth_prior_warns_of_that_prior():
    fitted = fit(rebound()[0].with_start("at-capacity"))
    assert np.median(fitted.posterior["carrying_capacity"]) > 1.15 * 27_000
    assert "Maximum growth rate (Rmax): the data point to a higher value" in warnings(fitted)


@pytest.mark.parametrize("plan", ["two indices", "uncertain past"])
def test_the_fit_matches_an_independent_calculation(plan):
    made = depleted.simulate(rng := np.random.default_rng(0), depleted.PLANS[plan])
    ess, gaps = against_reference(rng, made, fit(made.stock), 200_000)
    assert ess > 200 and max(map(abs, gaps)) < WRONG


def test_every_draw_passes_through_its_recent_abundance_and_above_its_minimum_counts():
    stock = declining("catches-full.csv").replace(minimum_counts=[(2005, 1_500)]).with_least_abundance(1_000)
    posterior = fit(stock).posterior
    paths = posterior.extras["abundance"]
    assert paths[:, 2017 - 1960] == approx(posterior["recent_abundance"][: len(paths)], rel=0.002)
    assert posterior["initial_abundance"] == approx(posterior["start_share"] * posterior["carrying_capacity"], rel=1e-5)
    assert paths[:, 2005 - 1960].min() == approx(1_500, abs=5) and paths[:, 2005 - 1960].min() >= 1_500
    assert paths.min() >= 1_000


def test_a_catchability_is_integrated_out_exactly():
    index = [
        Survey(year=y, estimate=e, cv=cv, is_index=True) for y, e, cv in [(1992, 9, 0.1), (2001, 7, 0.3), (2015, 6, 0)]
    ]
    stock = declining("catches.csv").with_extra_error()
    stock = stock.replace(surveys=[stock.surveys[-1], *index])
    target = target_of(stock)
    scores = 0.3 * np.random.default_rng(0).standard_normal((4, target.dimension))
    sites, by_quadrature = target.quantities(scores), []
    for path, extra in zip(sites["abundance"].astype(float), sites["extra_survey_sd"], strict=True):

        def density(log_q, path=path, extra=extra):
            gaps = [np.log(s.estimate / path[s.year - 1990]) - log_q * s.is_index for s in stock.surveys]
            return stats.norm.pdf(gaps, 0, [np.hypot(np.log1p(s.cv**2) ** 0.5, extra) for s in stock.surveys]).prod()

        middle = np.log(7 / path[11])
        by_quadrature.append(np.log(integrate.quad(density, middle - 3, middle + 3, points=[middle], epsabs=0)[0]))
    assert np.ptp(by_quadrature) > 0.5
    assert np.diff(target.log_likelihood(scores)) == approx(np.diff(by_quadrature), abs=0.005)


def test_missing_early_catches_do_not_make_a_depleted_stock_healthy():
    whole, late = fit(declining("catches-full.csv", "at-capacity")), fit(declining("catches.csv"))
    assert (whole.status().settled_zone, late.status().settled_zone) == ("cautious", None)
    assert np.median(whole.depletion) == approx(0.24, abs=0.05)
    assert np.quantile(late.depletion, [0.025, 0.5, 0.975]) == approx([0.08, 0.46, 0.70], abs=0.03)
    assert "cannot tell the zone" in warnings(late) and "catches from before 1990" in warnings(late)
    assert late.limit.talc == approx(whole.limit.talc, rel=0.1)


def test_a_zone_that_rests_on_the_start_says_so():
    stated = fit(declining("catches.csv", "at-capacity"))
    assert stated.status().settled_zone == "healthy" and "rests on the stated start" in warnings(stated)
    chances = fit(declining("catches.csv")).status()
    expected = [chances.above_precautionary, chances.above_limit]
    assert stated.posterior.extras["chances_from_unknown_start"] == approx(expected, abs=0.05)
    stock = declining("catches.csv")
    as_released = fit(stock.with_priors(initial_abundance=stock.priors.initial_abundance))
    assert "as if there was no hunt before 1990" in warnings(as_released)
    assert "start" not in warnings(fit(with_authors_settings()[0]))


def test_moving_a_prior_by_reweighting_agrees_with_a_refit():
    from marmam_core.production.influence import influences

    stock = declining("catches.csv", "at-capacity")
    fitted, refitted = fit(stock), fit(stock.with_priors(rmax=Prior.of("log_normal", 0.04 * np.exp(-0.3), 0.3)))
    moved = influences(fitted)["rmax"].lower
    assert moved.zone_chance == approx(refitted.status().above_precautionary, abs=0.03)
    assert moved.zone_chance < fitted.status().chance - 0.1
    assert moved.talc == approx(refitted.limit.talc / fitted.limit.talc - 1, abs=0.015)


def counted(*estimates, **changes):
    rows = "".join(f" / {2019 - 3 * back},{each},0.1" for back, each in enumerate(reversed(estimates)))
    return new_stock(
        "X", "cetacean", as_catches([30] * 50), read_surveys(text_table("year,estimate,cv" + rows))
    ).replace(**changes)


@pytest.mark.parametrize(
    ("stock", "cause"),
    [
        (lambda: counted(900, 950, 8_800), "rise from 950 in 2016 to 8,800 in 2019"),
        (lambda: counted(9_000, 2_000, 2_100), "fall from 9,000 in 2013 to 2,000 in 2016"),
        (lambda: counted(900, 950, minimum_counts=[(2018, 5_000)]), "minimum of 5,000 animals in 2018"),
        (lambda: counted(900, 950).with_priors(recent_abundance=Prior.of("uniform", 5e3, 9e3)), "prior rules out"),
        (lambda: counted(9e4, 9e4).with_priors(carrying_capacity=Prior.of("uniform", 5e3, 9e3)), "prior rules out"),
    ],
)
def test_a_conflict_is_named_before_any_fit(stock, cause):
    assert cause in " ".join(str(finding.message) for finding in trust.data_findings(stock()))


def test_sound_data_have_no_conflict(narwhal, walrus):
    stocks = [depleted.simulate(np.random.default_rng(n), plan).stock for n, plan in enumerate(depleted.PLANS.values())]
    assert [conflicts(each) for each in (narwhal.stock, walrus.stock, *stocks) if conflicts(each)] == []


@pytest.mark.slow
def test_a_conflict_that_the_sampler_overcomes_is_still_named_beside_the_advice():
    fitted = fit(counted(9_000, 9_500, 8_800, 2_000, 1_900, 2_100))
    assert fitted.diagnostics.reliable
    assert "further than the catches can explain" in " ".join(str(each.message) for each in advise(fitted).warnings)


def test_data_that_no_history_can_give_are_refused_by_their_figure():
    with pytest.raises(InputError, match="minimum of 900,000 animals in 2018"):
        fit(counted(900, 950, minimum_counts=[(2018, 900_000)]))


@pytest.mark.slow
def test_an_index_through_a_dip_is_fitted():
    stock, _, path = fish((16_000,) * 15 + (8_000,) * 10)
    fitted = fit(stock)
    low, high = np.quantile(fitted.abundance, [0.005, 0.995])
    assert fitted.diagnostics.reliable and low < path[-1] < high


def test_the_extra_error_is_on_from_eight_surveys_or_for_an_index_with_no_cv():
    assert [bool(counted(*[900] * count).priors.extra_survey_sd) for count in (7, 8)] == [False, True]
    seen = read_surveys(text_table("year,estimate,cv,type / 2000,900,0.2,absolute / 2001,5,,index / 2002,6,,index"))
    stock = with_tables(counted(900), surveys=seen)
    assert [each.cv for each in stock.surveys] == [0.2, 0, 0] and stock.priors.extra_survey_sd
    with pytest.raises(InputError, match="2001 index has no CV"):
        stock.with_extra_error(False)
    with pytest.raises(InputError, match=r"row 3.*no uncertainty"):
        read_surveys(text_table("year,index,cv / 2001,5,0.2 / 2002,6,"))


def test_a_prior_on_k_or_the_first_abundance_is_used_when_given():
    stock, prior = declining("catches.csv"), Prior.of("uniform", 1_000, 5_000)
    assert {"recent_abundance", "start_share"} <= stock.active_priors.keys()
    for name in ("carrying_capacity", "initial_abundance"):
        for changed in (
            stock.with_priors(**{name: prior}),
            stock.replace(priors=stock.priors.replace(**{name: prior})),
        ):
            assert changed.active_priors[name] == prior and "recent_abundance" not in changed.active_priors
    with pytest.raises(InputError, match="not both"):
        stock.with_priors(carrying_capacity=prior, recent_abundance=prior)


def test_a_stated_start_is_not_carried_to_another_first_year():
    stock = declining("catches-full.csv", "at-capacity")
    assert with_tables(stock, surveys=surveys_of(stock)).has_stated_start
    assert not with_tables(stock, catches_of(declining("catches.csv"))).has_stated_start


def test_ranges_series_and_minimum_counts_survive_every_edit():
    stock = long_history()[0].replace(minimum_counts=[(2200, 500), (2269, 900)])
    for each in (stock, rebound()[0]):
        assert with_tables(each, catches_of(each), surveys_of(each)).fingerprint() == each.fingerprint()
    corrected = with_catches(stock, {2050: 5, 2051: 900}, stock.final_year)
    assert {year for year, *_ends in stock.catch_ranges} - {year for year, *_ends in corrected.catch_ranges} == {2050}
    peeled = reduced_stocks(stock.replace(recent_year=2270))[-1][2]
    assert (peeled.recent_year, peeled.minimum_counts) == (2265, ((2200, 500),))


def test_a_known_catch_can_be_added_to_a_range():
    table = text_table("year,modern,premodern_low,premodern_high / 1903,0,100,300 / 1904,50,20,40 / 1905,70,0,0")
    with pytest.raises(InputError) as asked:
        read_catches(table)
    read = read_catches(table, next(each.answer for each in asked.value.choices if "plus modern" in str(each.label)))
    assert (read.landed, read.ranges) == (
        {1903: 200, 1904: 80, 1905: 70},
        {1903: (100, 300), 1904: (70, 90), 1905: (70, 70)},
    )


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda stock: stock.with_start(1.5), "from 0.01 to 1"),
        (lambda stock: stock.with_start("virgin"), "at-capacity, unknown"),
        (lambda stock: stock.with_losses(2000, 1995), "back to 1995"),
        (lambda stock: stock.with_losses(1800, 1850), "from 1990 to 2018"),
        (lambda stock: stock.with_losses(1990, 2000).with_losses(2000, 2005), "both hold 2000"),
        (lambda stock: stock.with_least_abundance(float("nan")), "minimum count"),
        (lambda stock: stock.replace(recent_year=1950), "recent abundance must lie"),
        (lambda stock: fit(stock.with_priors(rmax=Prior.of("uniform", 0, 1.1))), "between 0 and 1"),
    ],
)
def test_an_impossible_setting_is_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        change(declining("catches.csv"))
