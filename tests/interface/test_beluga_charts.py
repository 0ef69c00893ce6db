"""The views of the beluga's fit, by their downloadable data."""

from dataclasses import replace

import numpy as np
import pytest

from marmam_core import load_assessment
from marmam_core.beluga import published
from marmam_core.beluga.crowding import survival_before_the_hunt
from marmam_core.beluga.projection import compare
from marmam_core.beluga.scenario import Scenario
from marmam_core.catalogue import stock_folder
from marmam_ui.beluga.charts import fit as charts
from marmam_ui.beluga.charts.carcasses import carcass_chart
from marmam_ui.beluga.charts.scenario import LABEL_SHARE, scenario_chart
from tests.support import BELUGA

FIT = load_assessment(BELUGA)


def line(chart, name):
    return {row[1]: row[2] for row in chart.data.rows if row[0] == name}


def test_the_periods_are_the_papers_and_share_out_every_carcass():
    periods = list(FIT.history.carcasses_by_period)
    assert [(each[0], each[-1]) for each in periods] == [(1983, 1990), (1991, 2000), (2001, 2010), (2011, 2022)]
    for period in periods:
        found = sum(row[1] for row in carcass_chart(FIT, "both", period).data.rows)
        assert found == sum(sum(row.counts) for row in FIT.stock.carcasses if row.year in period)
        assert FIT.history.carcasses_by_period[period].sum(axis=0) == pytest.approx(found, rel=1e-4)
    assert [sum(row[1] for row in carcass_chart(FIT, sex).data.rows) for sex in ("female", "male")] == [267, 236]


def test_calf_survival_falls_with_abundance_as_eq_11_has_it():
    p, calves = FIT.posterior, line(charts.survival_by_density_chart(FIT), "Calves")
    log_hazard = -10 + p["base_hazard"] + p["early_hazard"] + (0.1 / 59.5) ** (1 + p["late_shape"]) * p["late_hazard"]
    log_hazard += p["added_hazard"] + 0.3421 * (5.2 - 4.6) / 0.61
    for size, shown in calves.items():
        crowding = np.exp(p["crowding_rise"]) * p["crowding"] * size / 1000
        assert shown == pytest.approx(np.median(np.exp(-np.exp(log_hazard + crowding))), rel=1e-3)


def test_the_published_parameters_give_the_calf_survivals_of_figure_4():
    means = {name: np.array([row.mean]) for name, row in published.parameters(stock_folder(BELUGA)).items()}
    assert [each[0, 0] for each in survival_before_the_hunt(means)] == pytest.approx([0.605, 0.289], abs=0.001)


def test_a_years_effect_stands_at_the_year_whose_calves_it_killed():
    effects, calves = (
        line(charts.effect_chart(FIT, "all_ages"), "Fitted"),
        line(charts.survival_over_time_chart(FIT), "Calves"),
    )
    assert list(effects) == list(range(1980, 2023))
    assert np.corrcoef(list(effects.values()), list(calves.values()))[0, 1] < -0.7


def test_mothers_follow_pregnancies_and_necropsies_stand_in_their_years():
    chart = charts.mothers_chart(FIT)
    pregnant, with_calf = (np.array(list(line(chart, name).values())) for name in ("Pregnant", "With a calf"))
    assert (with_calf[1:] < pregnant[:-1]).all() and np.corrcoef(with_calf[1:], pregnant[:-1])[0, 1] > 0.5
    # The chance at no crowding, exp(-exp(-1.7)), bounds a rate that old age only lowers.
    assert 0.6 < np.mean(list(line(charts.pregnancy_chart(FIT), "Fitted").values())) < np.exp(-np.exp(-1.7))
    observed = line(charts.dystocia_chart(FIT), "Observed, by period")
    assert (observed[2009], observed[2010], max(observed)) == (9 / 75, 8 / 16, 2012)


@pytest.mark.parametrize("scenario", [Scenario(), Scenario(0.5, 0.75), Scenario(0, 0.3), Scenario(3, 2, years=1)])
def test_no_level_runs_through_a_label_of_the_outlook(scenario):
    layout = scenario_chart(FIT, compare(FIT, scenario)).drawing["layout"]
    heights = np.array([each["y"] for each in layout["annotations"] if "yref" not in each])
    levels = np.array([FIT.productive_level, *FIT.refitted_levels.medians])
    assert len(heights) == 5 - scenario.is_baseline
    height = LABEL_SHARE * layout["yaxis"]["range"][1]
    assert np.abs(heights[:, None] - levels).min() > 0.49 * height and (-np.diff(heights[:3]) > 0.99 * height).all()


def test_a_levels_label_stays_by_its_line_where_the_past_sweeps_across_them_all():
    swept = FIT.abundance.quantiles * np.linspace(4, 0.2, 44)
    fitted = replace(FIT, posterior=replace(FIT.posterior, extras={"abundance_quantiles": swept}))
    layout = scenario_chart(fitted, compare(FIT, Scenario())).drawing["layout"]
    gaps = np.array([each["y"] for each in layout["annotations"][:3]]) - [
        FIT.productive_level,
        *FIT.refitted_levels.medians,
    ]
    assert np.abs(gaps).max() <= 1.5 * LABEL_SHARE * layout["yaxis"]["range"][1]
