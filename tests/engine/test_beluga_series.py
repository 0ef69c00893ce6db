"""The beluga's data folder, and the path that the full yearly series take."""

from functools import partial

import jax
import numpy as np
import pytest
from jax.flatten_util import ravel_pytree
from numpyro import handlers
from numpyro.infer.util import constrain_fn, potential_energy, unconstrain_fn
from scipy import optimize

from benchmarks.beluga_truth import simulate
from marmam_core import InputError, load_assessment, load_stock
from marmam_core.beluga.fitting import starting_point
from marmam_core.beluga.inputs import model_inputs
from marmam_core.beluga.model import model
from marmam_core.beluga.stock import BelugaStock
from marmam_core.inference.compilation import use_compilation_cache
from tests.support import BELUGA

SHIPPED = load_stock(BELUGA)
NECROPSY_HEADER = "year,dystocia_deaths,mature_females_examined\n"
TEMPERATURES = "year,temperature_c\n" + "".join(f"{year},{4 + year % 3}\n" for year in range(1980, 2023))


def sites(stock):
    """The names of the model's sites, found without running it."""
    names = set()

    def record(start):
        names.update(handlers.trace(handlers.substitute(model, start)).get_trace(model_inputs(stock)))

    jax.eval_shape(record, starting_point(stock, np.random.default_rng(0)))
    return names


def test_the_older_surveys_are_rescaled_and_marked():
    assert [round(s.estimate) for s in SHIPPED.surveys] == [1289, 1731, 1672, 1294, 1785, 944, 1795, 2885, 2119, 1257]
    assert [s.approximate for s in SHIPPED.surveys] == [True] * 8 + [False] * 2
    assert np.sum([row.counts for row in SHIPPED.carcasses], axis=0).reshape(2, 13).sum(axis=1).tolist() == [267, 236]


def test_the_stock_round_trips_and_its_fit_ignores_the_published_results():
    assert BelugaStock.model_validate_json(SHIPPED.model_dump_json()) == SHIPPED
    assert SHIPPED.replace(published=SHIPPED.published.replace(nmin=1)).fingerprint() == SHIPPED.fingerprint()


@pytest.mark.parametrize(
    ("file", "content", "added", "dropped", "replaced"),
    [
        (
            "yearly_surveys.csv",
            "year,method,estimate,se\n1990,photo,1500,200",
            set(),
            {"early_survey"},
            {"early_survey"},
        ),
        ("yearly_young.csv", "year,young,total\n1990,30,200", {"young"}, {"young_summaries"}, set()),
        ("yearly_temperature.csv", TEMPERATURES, {"temperature_effect"}, set(), {"temperature_effect"}),
        (
            "yearly_necropsies.csv",
            NECROPSY_HEADER + "1990,1,4",
            {"necropsies"},
            set(),
            {"dystocia_hazard", "dystocia_sd"},
        ),
    ],
    ids=["surveys", "young", "temperature", "necropsies"],
)
def test_each_series_replaces_only_its_own_stand_in(data_copy, file, content, added, dropped, replaced):
    (data_copy / BELUGA / file).write_text(content)
    stock = load_stock(BELUGA)
    assert sites(stock) == (sites(SHIPPED) | added) - dropped
    assert SHIPPED.active_stand_ins.keys() - stock.active_stand_ins.keys() == replaced
    with pytest.raises(InputError, match="no fit of its current data"):
        load_assessment(BELUGA)


@pytest.mark.parametrize(
    ("file", "content", "cause"),
    [
        ("yearly_surveys.csv", "year,method,estimate,se\n1990,photo,1500,0.2", "standard error of the 1990 survey"),
        ("yearly_surveys.csv", "year,method,estimate,se\n2030,photo,1500,200", "2030 is outside"),
        ("yearly_surveys.csv", "year,method,estimate\n1990,photo,1500", "row 2, column se"),
        ("yearly_young.csv", "year,young,total\n1990,300,200", "more young than"),
        ("yearly_young.csv", "year,young,total\n", "has no rows"),
        ("yearly_calves.csv", "year,young,total\n1990,30,200", "not a yearly series"),
        ("yearly_temperature.csv", "year,temperature_c\n1980,4\n1982,5", "no temperature for 1981"),
        ("yearly_necropsies.csv", NECROPSY_HEADER + "1990,1,4\n1990,0,2", "1990 twice"),
    ],
)
def test_a_bad_series_is_named(data_copy, file, content, cause):
    (data_copy / BELUGA / file).write_text(content)
    with pytest.raises(InputError, match=cause):
        load_stock(BELUGA)


def test_the_full_series_recover_a_known_truth(data_copy):
    """By the posterior's mode and curvature; `benchmarks.beluga` does the same with NUTS.

    The three yearly standard deviations are held at their truth, because a joint mode cannot estimate them.
    """
    use_compilation_cache()
    truth = simulate(SHIPPED, data_copy / BELUGA)
    stock = load_stock(BELUGA)
    start = starting_point(stock, np.random.default_rng(0))
    held = handlers.condition(model, {name: truth[name] for name in start if name.endswith("_sd")})
    start = {name: np.asarray(value, dtype=float) for name, value in start.items() if not name.endswith("_sd")}
    with jax.enable_x64():
        arguments = (held, (model_inputs(stock),), {})
        first, unravel = ravel_pytree(jax.jit(partial(unconstrain_fn, *arguments))(start))
        energy = jax.jit(jax.value_and_grad(lambda x: potential_energy(*arguments, unravel(x))))

        def slope(x):
            return tuple(map(np.asarray, energy(x)))

        mode = optimize.minimize(
            slope, first, jac=True, method="BFGS", options={"hess_inv0": np.eye(len(first)) / 1e4}
        ).x
        curvature = optimize.approx_fprime(mode, lambda x: slope(x)[1], 1e-6)
        points = np.random.default_rng(0).multivariate_normal(mode, np.linalg.inv((curvature + curvature.T) / 2), 500)
        values = jax.jit(lambda x: constrain_fn(*arguments, unravel(x), return_deterministic=True))
        draws = [jax.device_get(values(point)) for point in (mode, *points)]
    # Each with the largest spread that still shows that the data, not a prior, placed it.
    for name, spread in {
        "temperature_effect": 0.1,
        "dystocia_hazard": 0.2,
        "calf_detection": 0.02,
        "final_abundance": 0.15 * truth["final_abundance"],
    }.items():
        best, *around = (float(draw[name]) for draw in draws)
        assert np.std(around) < spread and abs(best - truth[name]) < 3 * np.std(around), name
