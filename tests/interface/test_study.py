"""A study from one file: against the narwhal paper, against the other commands, and with bad input."""

import io
import json
import zipfile

import altair as alt
import docx
import h5netcdf
import numpy as np
import pandas as pd
import pytest
from pytest import approx

from marmam_core import InputError, Objective, Prior, advise, fit, load_stock, study
from marmam_core.records.library import empty_record
from marmam_ui.production.study import charts
from tests.support import MIXED, NARWHAL, ROOT, download, kept, mixed_fit, open_page, page_text

EXAMPLE = ROOT / "docs/examples/narwhal-study.toml"
SMALL = f"""
stock = "{NARWHAL}"
retrospective = 0
options = {{ objectives = ["above-limit"], chances = [0.8], horizons = [10] }}
"""


@pytest.fixture
def written(tmp_path):
    def write(text):
        (path := tmp_path / "study.toml").write_text(text, encoding="utf-8")
        return path

    return write


@pytest.fixture(scope="module")
def example():
    return study(EXAMPLE)


def test_the_example_reproduces_the_paper(example):
    held = example.tables["published"].dropna()
    assert len(example.results) >= 3 and set(held.run) == {"As published"} and len(held) > 10
    assert ((held.computed - held.published).abs() <= held.accepted_gap).all()


def test_the_options_are_those_of_advise(example):
    rows = example.tables["options"].query("run == 'As published' and chance == 0.8 and years == 25")
    for row in rows.itertuples():
        asked = advise(example.results[row.run].fit, season=2019, objective=Objective.named(row.objective, 0.8, 25))
        assert row.catch == approx(asked.largest.catch)


def test_mohns_rho_is_the_mean_gap_of_the_peels_last_abundance(example):
    full = example.tables["abundance"].query("run == 'As published'").set_index("year").q50
    gaps = [np.median(peel.abundance) / full[peel.year] - 1 for _refit, peel in example.peels]
    assert len(gaps) == 5 and example.mohns_rho == approx(np.mean(gaps), abs=1e-4)


def test_the_charts_are_altair_objects(example):
    drawn = charts(example)
    assert {"fit", "residuals", "runs", "retrospective", "risk", "prior-rmax"} <= drawn.keys()
    assert all(isinstance(each, alt.TopLevelMixin) and each.to_dict() for each in drawn.values())


@pytest.mark.slow
def test_a_folder_holds_every_draw_and_a_second_run_refits_only_what_changed(marmam, written, tmp_path):
    out, runs = tmp_path / "out", '[[runs]]\nname = "=One"\n[[runs]]\nname = "Two"\nseed = {}\n'
    first = marmam.json("study", written(SMALL + runs.format(1)), "--out", out)
    assert first["fits_made"] == 2 and all((out / each).stat().st_size for each in first["files"])
    assert pd.read_csv(out / "tables/runs.csv").run.tolist() == ["'=One", "Two"]
    draws = pd.read_csv(out / "draws/1-one.csv.gz")
    assert len(draws) == 10_000 and (draws["abundance[2019]"] - draws.final_abundance).abs().max() <= 0.51
    assert np.quantile(draws["abundance[2027]"], 0.2) * 0.02 * 0.75 / 1.25 == approx(
        first["runs"][0]["talc"], rel=0.005
    )
    with h5netcdf.File(out / "draws/1-one.nc") as file:
        assert file["posterior/projected"][0, :, 0, -1] == approx(draws["projected[0,2037]"].to_numpy(), abs=0.51)
    assert "Harvest options" in [each.text for each in docx.Document(out / "study.docx").paragraphs]

    (out / "tables/mine.csv").write_text("kept")
    second = marmam.json("study", written(SMALL + runs.format(2).replace("Two", "Other")), "--out", out)
    assert second["fits_made"] == 1 and second["runs"][0] == first["runs"][0]
    assert not (out / "draws/2-two.nc").exists() and (out / "tables/mine.csv").exists()


def test_one_failed_run_is_marked_and_gives_no_figure(written):
    done = study(written(SMALL + '[[runs]]\nname = "Bad"\nwithout_surveys = [1999]\n[[runs]]\nname = "Good"\n'))
    runs = done.tables["runs"].set_index("run")
    assert runs.reliable.tolist() == [False, True] and np.isnan(runs.talc["Bad"]) and "1999" in runs.problem["Bad"]
    assert set(done.tables["options"].run) == {"Good"}


def test_adopted_levels_set_the_zone_and_the_options(written):
    done = study(written(SMALL + "levels = { precautionary = 30000, critical = 11000 }"))
    result = done.results["Base"]
    assert done.tables["runs"].probability_above_limit[0] == np.mean(result.outlook.abundance > 11_000)
    at_least = advise(result.fit, objective=Objective.named("at-least:11000", 0.8))
    assert done.tables["options"].catch[0] == approx(at_least.largest.catch)


def test_a_new_stock_is_read_from_its_tables(written):
    tables = "".join(
        f"{kind} = {json.dumps(str(MIXED / f'{kind}.csv'))}\n" for kind in ("catches", "surveys", "shares")
    )
    done = study(written(f'species = "cetacean"\nretrospective = 1\n{tables}'))
    assert done.table("catches").from_stock.iloc[-1] == approx(38 + 141 * 0.12 + 142 * 0.45 + 28 * 0.1)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("seeed = 1", "“seeed”.*“seed”"),
        ("[options]\nhorizon = [10]", "“horizon”.*“horizons”"),
        ('[[runs]]\npriors = { r_max = "fixed:0.04" }', "“r_max”.*“rmax”"),
        ("[[runs]]\nwithout_survey = [2000]", "“without_surveys”"),
        ("catches_reading = { shet = 'A' }", "“sheet”"),
        ("levels = { precautionary = 100, limit = 200 }", "“limit”"),
        ("levels = { precautionary = 100, critical = 200 }", "below the precautionary"),
        ('priors = { rmax = "0.04" }', "not a prior"),
        ("[options]\nchances = [70]", "70"),
        ('[[runs]]\nname = "A"\n[[runs]]\nname = "A"', "Two runs"),
        ("season = soon", "not a TOML file.*line 2"),
        ("seed = -1", "seed"),
        ("landed = { 2010 = 5 }", "2010 lies within the fit"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(written, text, cause):
    with pytest.raises(InputError, match=cause):
        study(written(f'stock = "{NARWHAL}"\n{text}'))


def test_a_folder_of_other_files_is_left_alone(marmam, written, tmp_path):
    assert "holds other files" in marmam.refusal("study", written(SMALL), "--out", tmp_path)


def test_the_pages_study_file_gives_the_pages_figures(tmp_path):
    stock = load_stock(NARWHAL)
    own = fit(stock.with_priors(rmax=Prior.of("fixed", 0.02)), seed=3)
    record = empty_record(stock.info).with_catches(stock, {2020: 400}).replace(recovery_factor=0.5)
    app = open_page("runs", rev=kept(record, own))
    zipfile.ZipFile(io.BytesIO(download(app, "study"))).extractall(tmp_path)
    (path := tmp_path / "study.toml").write_text("retrospective = 0\n" + path.read_text())
    again = study(path).table("runs")
    assert again.run.tolist() == ["The fit in use", "The published assessment"]
    assert again.talc[0] == advise(own, catches={2020: 400}, recovery_factor=0.5).limit.talc
    assert all(f"{int(talc + 0.5)} (±" in page_text(app) or f"{int(talc)} (±" in page_text(app) for talc in again.talc)


def test_the_page_opens_for_a_stock_with_one_fit():
    app = open_page("runs", rev=kept(fit=mixed_fit()))
    assert "Share of this stock in Strait October" in page_text(app)
