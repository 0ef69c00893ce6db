"""Fits of simulated stocks recover the truth, and the checklist notices what is wrong."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from benchmarks.simulation import TYPICAL, as_catches, history, observe
from marmam_core import InputError, Prior, Survey, checklist, fit, new_stock, with_tables
from marmam_core.production import trust
from marmam_core.production.own_data import catches_of, surveys_of
from marmam_core.production.sensitivity import mohns_rho, reduced_stocks, sensitivity
from marmam_core.tables.surveys import Surveys

LIGHT, HEAVY = [100] * 50, [440] * 25 + [30] * 25
CASES = {
    "healthy": (LIGHT, range(8, 51, 7), 0.25, None),
    "depleted": (HEAVY, range(2, 51, 6), 0.2, None),
    "precise": (HEAVY, range(21, 51), 0.05, None),
    "index": (HEAVY, range(0, 51, 2), 0.1, TYPICAL["catchability"]),
}


def simulated(case, scale=1):
    landed, steps, cv, catchability = CASES[case]
    rng = np.random.default_rng(0)
    path = history(rng, TYPICAL, landed)
    seen = observe(rng, path, steps, cv, catchability)
    scaled = Surveys(tuple(replace(entry, estimate=entry.estimate * scale) for entry in seen.entries))
    return new_stock(case, "cetacean", as_catches([catch * scale for catch in landed]), scaled), path


def warnings(assessment):
    return " ".join(str(finding.message) for finding in checklist(assessment) if finding.level == "warning")


@pytest.mark.parametrize("case", CASES)
def test_the_truth_is_recovered(case):
    stock, path = simulated(case)
    fitted = fit(stock)
    assert fitted.diagnostics.reliable
    for name, truth in {"final_abundance": path[-1], "carrying_capacity": 12_000, "rmax": 0.04}.items():
        low, high = np.quantile(fitted.posterior[name], [0.005, 0.995])
        assert low < truth < high, name
    assert fitted.limit.parts[0].estimate == approx(path[-1], rel={"precise": 0.05, "index": 0.4}.get(case, 0.25))
    assert ("No survey counts the animals" in warnings(fitted)) == (case == "index")
    if case == "depleted":
        assert min(path) < 0.25 * 12_000
        assert fitted.history.median.min() == approx(min(path), rel=0.25)


def test_the_unit_of_counting_does_not_change_the_status():
    plain, scaled = (fit(simulated("depleted", scale)[0]) for scale in (1, 1000))
    assert scaled.stock.priors.carrying_capacity.arguments == approx(
        np.multiply(plain.stock.priors.carrying_capacity.arguments, 1000)
    )
    assert scaled.status().zone == plain.status().zone
    assert scaled.status().above_precautionary == approx(plain.status().above_precautionary, abs=0.03)
    assert scaled.limit.talc == approx(1000 * plain.limit.talc, rel=0.02)


def test_an_index_added_to_a_shipped_stock_is_not_read_as_animals(narwhal):
    counts = surveys_of(narwhal.stock).entries
    index = tuple(replace(entry, estimate=entry.estimate / 50, is_index=True) for entry in counts)
    fitted = fit(with_tables(narwhal.stock, surveys=Surveys(counts + index)))
    assert np.median(fitted.posterior["catchability"]) == approx(1 / 50, rel=0.2)
    with pytest.raises(InputError, match="needs a prior for its catchability"):
        narwhal.stock.replace(surveys=[Survey(year=2000, estimate=5, cv=0.2, is_index=True)])


def test_a_stocks_own_tables_change_nothing(narwhal, walrus):
    for stock in (narwhal.stock, walrus.stock):
        assert with_tables(stock, catches_of(stock), surveys_of(stock)).fingerprint() == stock.fingerprint()


def test_the_checklist_flags_the_walrus_2017_survey_and_passes_the_narwhal(narwhal, walrus):
    assert warnings(walrus).count("cannot explain") == 1 and "2017 survey" in warnings(walrus)
    assert warnings(narwhal) == ""
    overlaps = trust.prior_overlaps(walrus)
    assert overlaps["struck_and_lost"] > 0.9 > 0.5 > overlaps["carrying_capacity"]


def test_the_checklist_flags_a_binding_prior_and_thin_data(narwhal):
    stock = narwhal.stock.with_priors(carrying_capacity=Prior.of("uniform", 2000, 9000))
    text = warnings(fit(stock.replace(surveys=stock.surveys[-2:])))
    assert "Carrying capacity (K): the data press against the high end" in text and "only one or two years" in text


def test_the_kobe_axes_are_one_where_the_harvest_equals_the_largest_surplus(narwhal):
    size, pressure = trust.kobe(narwhal)
    draw = {name: values[0] for name, values in narwhal.parameters().items()}
    sizes = np.linspace(1, draw["carrying_capacity"], 100_000)
    surplus = sizes * draw["rmax"] * (1 - (sizes / draw["carrying_capacity"]) ** draw["theta"])
    assert size[0, -1] * pressure[0, -1] == approx(113 * (1 + draw["struck_and_lost"]) / surplus.max(), rel=1e-4)


def test_peeling_goes_by_year_and_not_by_row(walrus):
    peeled = [stock for change, _, stock in reduced_stocks(walrus.stock) if change == "peeled"]
    assert [stock.data_end_year for stock in peeled] == [2016, 2015, 2014, 2013, 2012]
    assert [stock.surveys[-1].year for stock in peeled] == [2014, 2014, 2014, 2012, 2012]


def test_leaving_out_the_high_survey_lowers_the_advice(narwhal):
    talcs = {str(refit.label): refit.talc for refit in sensitivity(narwhal)}
    assert len(talcs) == 4 + 5
    assert talcs["Without the 2018 survey (19,232)"] < narwhal.limit.talc < talcs["Without the 1982 survey (7,440)"]


def test_a_retrospective_compares_each_fit_with_the_full_one_in_its_own_last_year(narwhal):
    """With no survey in its last years, peeling them off changes nothing, though the stock fell steeply in them."""
    hunted = fit(narwhal.stock.extended_to(2025, dict.fromkeys(range(2019, 2025), 600)))
    peels = [each for each in sensitivity(hunted) if each.change == "peeled"]
    assert peels[-1].talc > 1.2 * hunted.modelled_talc
    assert [each.talc_change for each in peels] == approx([0] * 5, abs=0.04)
    gaps = [
        each.abundance / hunted.history.at(year)[0] - 1 for year, each in zip(range(2024, 2019, -1), peels, strict=True)
    ]
    assert mohns_rho(peels) == approx(np.mean(gaps))
    assert mohns_rho([replace(peels[0], reliable=False), *peels[1:]]) is None
