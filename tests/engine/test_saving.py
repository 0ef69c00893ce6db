import io
import json
import os

import h5netcdf
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from marmam_core import InputError, load_assessment, open_assessment, project, save, saving, stock_ids
from marmam_core.stocks.export import draws_csv, draws_netcdf
from tests.support import ROOT, released_talc, rewritten

VERSION_1 = ROOT / "tests/fixtures/version-1.marmam"


@pytest.mark.parametrize("stock_id", stock_ids())
def test_a_saved_file_reopens_with_the_same_numbers(tmp_path, stock_id):
    before = load_assessment(stock_id)
    save(before, tmp_path / "x.marmam")
    after = open_assessment(tmp_path / "x.marmam")
    assert after.stock == before.stock
    assert after.summary() == before.summary() | {"origin": "own"}
    assert [advice.limit for advice in after.advice()] == [advice.limit for advice in before.advice()]


def test_a_version_1_file_opens_whole():
    saved, recorded = open_assessment(VERSION_1), json.loads(VERSION_1.with_suffix(".json").read_text())
    assert (saved.stock.info.name, saved.posterior.seed, saved.stock.assumed_catch_years) == (
        "Simulated stock",
        7,
        (1975,),
    )
    assert "1975 were filled with the mean" in str(saved.stock.data_notes[0].message)
    assert (len(saved.stock.landed_catches), sum(survey.is_index for survey in saved.stock.surveys)) == (50, 3)
    assert [released_talc(saved), project(saved, 150, baseline=saved.year).probability_of_decline] == approx(
        recorded["talc_and_risk_at_150"], rel=1e-9
    )


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda m: m.update(version=6), "saved by a newer marmam"),
        (lambda m: m.update(format="other"), "not a saved marmam"),
        (lambda m: m["stock"].pop("priors"), "damaged"),
        (lambda m: m["stock"]["info"].update(id="../elsewhere"), "damaged"),
        (lambda m: m["stock"]["data_notes"][0].update(template="{years.__class__}"), "damaged"),
        (lambda m: m["stock"]["surveys"][0].update(estimate=1234.0), "changed after its fit"),
    ],
)
def test_an_altered_file_is_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        saving.from_bytes(rewritten(VERSION_1.read_bytes(), change), "x.marmam")


def test_a_pickled_array_is_refused():
    np.savez(buffer := io.BytesIO(), header=np.array([{}], dtype=object))
    with pytest.raises(InputError, match="damaged"):
        saving.from_bytes(rewritten(VERSION_1.read_bytes(), posterior=buffer.getvalue()), "x.marmam")


@given(st.floats(0, 0.999), st.booleans())
def test_damage_anywhere_is_refused_or_harmless(where, truncate):
    content = VERSION_1.read_bytes()
    at = int(where * len(content))
    damaged = content[:at] + (b"" if truncate else bytes([content[at] ^ 0xFF]) + content[at + 1 :])
    try:
        assert saving.from_bytes(damaged, "x.marmam").limit == open_assessment(VERSION_1).limit
    except InputError as refusal:
        assert "x.marmam" in str(refusal)


def test_a_failed_write_leaves_the_old_file(tmp_path, narwhal, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "x.marmam").write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        save(narwhal, path)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]


def test_exported_draws_are_the_posteriors(narwhal):
    table = pd.read_csv(io.BytesIO(draws_csv(narwhal)))
    assert table["rmax"].to_numpy() == approx(narwhal.posterior["rmax"], rel=1e-8) and table[".draw"].iloc[-1] == 10_000
    with h5netcdf.File(io.BytesIO(draws_netcdf(narwhal)), "r") as file:
        assert file["posterior"]["rmax"].dimensions == ("chain", "draw")
        assert np.array_equal(file["posterior"]["rmax"][0], narwhal.posterior["rmax"])
