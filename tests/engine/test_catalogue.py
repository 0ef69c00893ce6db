import shutil

import numpy as np
import pytest

from marmam_core import InputError, Prior, catalogue, fit, load_assessment, load_stock, validate
from marmam_core.inference.store import posterior_from_bytes, posterior_to_bytes
from tests.support import NARWHAL, WALRUS, edit, every_variant


@pytest.mark.parametrize(("stock_id", "variant"), every_variant())
def test_no_cached_posterior_is_stale(stock_id, variant):
    posterior = load_assessment(stock_id, variant).posterior
    assert (posterior and posterior.fingerprint) == load_stock(stock_id, variant).fingerprint()


def test_cached_posteriors_stay_small():
    assert sum(path.stat().st_size for path in catalogue.data_folder().glob("*/*.npz")) < 15e6


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [("catches.csv", "2018,113", "2018,114"), ("surveys.csv", "0.28", "0.29"), ("stock.toml", "30000", "31000")],
)
def test_changed_inputs_never_show_the_old_fit(data_copy, file, old, new):
    edit(data_copy / NARWHAL / file, old, new)
    with pytest.raises(InputError, match=f"marmam fit {NARWHAL} --update-cache"):
        load_assessment(NARWHAL)


def test_a_new_stock_is_only_a_folder(data_copy, marmam):
    shutil.copytree(data_copy / NARWHAL, data_copy / "another")
    edit(data_copy / "another" / "surveys.csv", "1,19232", "1,9000")
    marmam.text("fit", "another", "--update-cache")
    assert marmam.json("talc", "another")["talc"] < marmam.json("talc", NARWHAL)["talc"] - 20


def test_a_copied_folder_does_not_keep_the_papers_figures(data_copy, marmam):
    shutil.copytree(data_copy / NARWHAL, data_copy / "another")
    assert marmam.json("advise", "another")["published_talc"] is None
    assert validate("another") == [] != validate(NARWHAL)


def test_nor_does_a_folder_that_has_gone_on_to_a_later_survey(data_copy, marmam):
    edit(data_copy / NARWHAL / "catches.csv", "2018,113", "2018,113\n2019,100")
    marmam.text("fit", NARWHAL, "--update-cache")
    assert marmam.json("advise", NARWHAL)["published_talc"] is None
    assert "Recomputed from" not in marmam.text("advise", NARWHAL)


def test_a_survey_with_no_area_is_not_dropped_in_silence(data_copy):
    edit(data_copy / WALRUS / "surveys.csv", "hudson_bay_strait,1961", ",1961")
    with pytest.raises(InputError, match="1961 names no area"):
        load_stock(WALRUS)


def test_a_fit_of_edited_inputs_cannot_be_cached(data_copy):
    with pytest.raises(InputError, match="own folder"):
        catalogue.cache_fit(fit(load_stock(NARWHAL).with_priors(rmax=Prior.of("fixed", 0.04))))


def test_variants_select_and_rescale_the_data():
    last_surveys = {v: load_stock(WALRUS, v).surveys[-1].estimate for s, v in every_variant() if s == WALRUS}
    assert [round(estimate) for estimate in last_surveys.values()] == [38_514, 14_443, 43_334, 21_667]
    assert [load_stock(WALRUS, v).landed_catches[0] for v in ("base", "foxe-mixing")] == [462, 462 + 506]


def test_a_posterior_survives_storage_and_damage_is_named(narwhal):
    content = posterior_to_bytes(narwhal.posterior)
    expected = narwhal.stock.fingerprint(), narwhal.stock.posterior_layout()
    again = posterior_from_bytes(content, "x.npz", *expected)
    assert again.diagnostics == narwhal.diagnostics
    assert np.array_equal(again["rmax"], narwhal.posterior["rmax"])
    with pytest.raises(InputError, match=r"x\.npz is damaged"):
        posterior_from_bytes(content[:5000], "x.npz", *expected)
