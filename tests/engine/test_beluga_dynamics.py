"""The beluga's equations, against the paper's figures and an explicit matrix."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from marmam_core import catalogue
from marmam_core.beluga import observation, published
from marmam_core.beluga.dynamics import Conditions, biology_of, next_stages, step, vital_rates
from marmam_core.beluga.equilibrium import carrying_capacity, growth_rate, stable_stages

MEANS = published.mean_parameters(catalogue.stock_folder("st-lawrence-beluga"))
BIOLOGY = biology_of(MEANS)
AGES = [0.1, 1, 2, 3, 5.5] + [9.5, 13.5, 19.5, 27.5, 35.5, 43.5, 51.5, 59.5] * 4
WIDTHS = [1, 1, 1, 1, 4] + [4, 4, 8, 8, 8, 8, 8, None] * 4
conditions = st.builds(
    Conditions, *[st.floats(0, 1)] * 2, *[st.floats(-1, 1)] * 4, *[st.floats(0.5, 1.5)] * 2, st.none()
)


def hazards(now, abundance):
    """Each stage's baseline and dystocia hazard, and the crowding, one number at a time."""
    g0, g1, g2, g3, gz, delta, omega, phi, _eta, rho = (float(value[0]) for value in MEANS)
    c = math.exp(now.crowding_rise) * phi * abundance / 1000
    baseline, dystocia = [], []
    for stage, age in enumerate(AGES):
        early = (age**-delta - 59.5**-delta) / (0.1**-delta - 59.5**-delta)
        log_b = -10 + g0 + early * g1 + (age / 59.5) ** (1 + omega) * g2 + (stage >= 29) * g3
        log_b += early * (c + now.heat + now.young_effect) + now.added_hazard + now.all_ages_effect
        baseline.append(now.baseline_factor * math.exp(log_b))
        log_z = -10 + gz + rho * c + now.added_hazard + now.dystocia_effect
        dystocia.append((13 <= stage < 21) * now.dystocia_factor * math.exp(log_z))
    return np.array(baseline), np.array(dystocia), c


def explicit_matrix(now, abundance, growth):
    """The 37 x 37 projection matrix, cell by cell, with eq. 8 in its printed form."""
    baseline, dystocia, c = hazards(now, abundance)
    survival = np.exp(-baseline - dystocia)
    born = survival[0] ** 0.25
    conceive = math.exp(-math.exp(MEANS.pregnancy_hazard[0] + MEANS.crowding_on_mothers[0] * (c + now.young_effect)))
    matrix = np.zeros((37, 37))
    for stage, width in enumerate(WIDTHS):
        ratio = survival[stage] / growth
        up = (ratio**width - ratio ** (width - 1)) / (ratio**width - 1) if width else 0
        if stage < 5 or stage >= 29:
            fates = {stage: 1}
        elif stage < 13:
            pregnancy = conceive * [1, 1, 1, 1, 1, 0.8, 0.4, 0.2][stage - 5]
            fates = {stage: 1 - pregnancy, stage + 8: pregnancy}
        elif stage < 21:
            fates = {stage - 8: 1 - born, stage + 8: born}
            matrix[0, stage] = survival[stage] * born
        else:
            fates = {stage - 16: 1}
        for target, share in fates.items():
            matrix[target, stage] += survival[stage] * (1 - up) * share
            if stage == 4:
                matrix[[5, 29], stage] = survival[stage] * up / 2
            elif width:
                matrix[target + 1, stage] += survival[stage] * up * share
    return matrix


def test_the_published_means_give_the_published_growth_capacity_and_calf_survival():
    before_hunt = Conditions()
    assert growth_rate(BIOLOGY, before_hunt, 100) == pytest.approx(1.04036, abs=1e-4)
    assert growth_rate(BIOLOGY, before_hunt, 13_287) == pytest.approx(1.00002, abs=1e-4)
    assert carrying_capacity(BIOLOGY, before_hunt) == pytest.approx(13_292, abs=5)
    calves = [vital_rates(BIOLOGY, before_hunt, size, 1.0).survival[0, 0] for size in (100, 13_287)]
    assert calves == pytest.approx([0.605, 0.289], abs=1e-3)


@pytest.mark.parametrize(("temperature", "capacity"), [(5.2, 6893), (4.87, 8866)])
def test_current_capacity_at_the_published_means(temperature, capacity):
    today = Conditions(crowding_rise=0.2344, heat=0.3421 * (temperature - 4.6) / 0.61)
    assert carrying_capacity(BIOLOGY, today) == pytest.approx(capacity, rel=0.005)


@given(conditions, st.floats(1.001, 1.1) | st.floats(0.5, 0.7), st.integers(0, 1000))
def test_the_vector_update_equals_the_explicit_matrix(now, growth, seed):
    stages = np.random.default_rng(seed).uniform(0, 100, (37, 1))
    following, grown = step(BIOLOGY, now, stages, growth)
    expected = explicit_matrix(now, stages.sum(), growth) @ stages
    np.testing.assert_allclose(following, expected, rtol=1e-9)
    assert grown == pytest.approx(expected.sum() / stages.sum())


@given(conditions, st.floats(100, 3000))
def test_the_lotka_root_is_the_dominant_eigenvalue(now, abundance):
    growth = growth_rate(BIOLOGY, now, abundance)
    values, vectors = np.linalg.eig(explicit_matrix(now, abundance, growth[0]))
    leading = np.argmax(values.real)
    assert growth[0] == pytest.approx(values[leading].real, abs=1e-8)
    stages = stable_stages(vital_rates(BIOLOGY, now, abundance, growth), growth)[0][:, 0]
    vector = vectors[:, leading].real
    np.testing.assert_allclose(stages / stages.sum(), vector / vector.sum(), atol=1e-5)


def test_graduation_is_defined_where_survival_equals_growth():
    survival = vital_rates(BIOLOGY, Conditions(), 100, 1.0).survival[8]
    assert vital_rates(BIOLOGY, Conditions(), 100, survival).graduation[8] == pytest.approx(1 / 8)


def test_a_population_that_shrinks_at_any_size_has_no_capacity():
    assert carrying_capacity(BIOLOGY, Conditions(added_hazard=2.0)) == 0


@given(conditions)
def test_carcasses_and_necropsies_against_a_direct_count(now):
    stages = np.linspace(80, 10, 37)[:, None]
    rates = vital_rates(BIOLOGY, now, stages.sum(), 1.0)
    baseline, dystocia, _ = hazards(now, stages.sum())
    deaths = stages[:, 0] * (1 - np.exp(-baseline - dystocia))
    in_labour = (deaths * dystocia / (baseline + dystocia)).sum()
    assert observation.dystocia_share(stages, rates) == pytest.approx(in_labour / deaths[5:29].sum())
    lost_newborns = (stages[13:21, 0] - deaths[13:21]).sum() - next_stages(stages, rates)[0, 0]
    juveniles = np.array([0.08 * (deaths[0] + lost_newborns + in_labour / 2), *deaths[1:5]]) / 2
    cells = np.concatenate([juveniles, deaths[5:29].reshape(3, 8).sum(axis=0), juveniles, deaths[29:]])
    np.testing.assert_allclose(observation.carcass_shares(stages, rates, 0.08)[:, 0], cells / cells.sum())
