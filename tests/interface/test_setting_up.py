"""The same set-up from the command line, from a stock's folder and from Python; and the zone wherever it is shown."""

import json
import shutil

import pytest
from pytest import approx

from marmam_core import Prior, fit, load_stock, open_assessment, save
from marmam_core.advice.reference import Status
from marmam_ui.wording.assessment import status_figure
from tests.support import DECLINING, ROOT, declining, kept, open_page, page_text, released_talc

FILES = ("--species", "cetacean", "--catches", DECLINING / "catches.csv", "--surveys", DECLINING / "surveys.csv")
ZONES = ("Healthy zone", "Cautious zone", "Critical zone")
SETTINGS = """
name = "Declining"
model = "surplus-production"
start = 0.4
recent_year = 2014
extra_error = true
least_abundance = 500
priors.recent_abundance = { family = "uniform", arguments = [100, 4000] }
loss_periods = [{ first_year = 1990, last_year = 1999, struck_and_lost = { family = "normal", arguments = [0.6, 0.1] } }]
advice = { species = "cetacean", recovery_factor = 0.5, recovery_factor_source = "A test." }
"""


def test_fit_gives_a_zone_only_where_the_data_settle_it(marmam):
    unknown, stated = (marmam.json("fit", *FILES, *start) for start in ((), ("--start", "0.1")))
    assert (unknown["status"]["zone"], stated["status"]["zone"]) == (None, "critical")
    assert unknown["status"]["depletion"] == approx(0.46, abs=0.03)
    text = marmam.text("fit", *FILES)
    assert "cannot tell from these data" in text and not any(zone.lower() in text.lower() for zone in ZONES)


def test_the_command_line_a_folder_and_python_set_up_the_same_stock(marmam, tmp_path, data_copy):
    options = "--start 0.4 --recent-year 2014 --extra-error --at-least 500 --losses 1990-1999=normal:0.6,0.1"
    marmam.text(
        "fit", *FILES, *options.split(), "--prior", "recent_abundance=uniform:100,4000", "--out", tmp_path / "x.marmam"
    )
    shutil.copytree(DECLINING, folder := data_copy / "declining")
    (folder / "catches.csv").write_text((DECLINING / "catches.csv").read_text().replace("landed", "landed_catch"))
    (folder / "stock.toml").write_text(SETTINGS)
    stock = declining("catches.csv", 0.4).with_extra_error().with_least_abundance(500).replace(recent_year=2014)
    stock = stock.with_losses(1990, 1999, Prior.of("normal", 0.6, 0.1))
    stock = stock.with_priors(recent_abundance=Prior.of("uniform", 100, 4000))
    saved = open_assessment(tmp_path / "x.marmam")
    assert saved.stock.fingerprint() == load_stock("declining").fingerprint() == stock.fingerprint()
    assert marmam.json("fit", tmp_path / "x.marmam")["parameters"] == saved.summary()["parameters"]


def test_a_folder_holds_ranges_series_and_minimum_counts(data_copy):
    (folder := data_copy / "x").mkdir()
    (folder / "stock.toml").write_text(SETTINGS.replace("2014", "1991"))
    (folder / "catches.csv").write_text("year,landed_catch,low,high\n1990,40,30,60\n1991,40,,\n")
    rows = "1990,900,0.2,,,\n1990,5,,true,a,\n1991,7,0.1,true,b,\n1992,700,,,,true\n"
    (folder / "surveys.csv").write_text("year,estimate,cv,is_index,series,is_minimum\n" + rows)
    stock = load_stock("x")
    assert (stock.catch_ranges, stock.minimum_counts) == (((1990, 30, 60),), ((1992, 700),))
    assert stock.catchabilities == {"a": "catchability", "b": "catchability_2"}


def test_catches_that_include_losses_are_not_raised_again_but_future_ones_are(marmam, tmp_path):
    marmam.text("fit", *FILES, "--start", "at-capacity", "--losses-included", "--out", tmp_path / "x.marmam")
    included = open_assessment(tmp_path / "x.marmam")
    without = fit(declining("catches.csv", "at-capacity").with_priors(struck_and_lost=Prior.of("fixed", 0)))
    assert included.history.median == approx(without.history.median, rel=0.02)
    assert included.limit.loss_factor == approx(1.25, abs=0.01)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--start 40", "from 0.01 to 1"),
        ("--losses old=fixed:0", "not a span of years"),
        ("--losses 1990-1999", "not a prior"),
        ("--start unknown --prior initial_abundance=uniform:1,9", "not both"),
        ("--recent-year 2000 --prior carrying_capacity=uniform:1,9", "needs a prior for recent_abundance"),
    ],
)
def test_a_faulty_option_is_refused(marmam, options, cause):
    assert cause in marmam.refusal("fit", *FILES, *options.split())


def test_no_page_or_briefing_names_a_zone_that_the_data_cannot_settle(marmam, tmp_path):
    from pypdf import PdfReader

    fitted = fit(declining("catches.csv"))
    place = {"stock": fitted.stock.info.id, "rev": kept(fit=fitted), "season": 2019}
    texts = {page: page_text(open_page(page, **place)) for page in ("stock", "harvest", "trust", "pbr", "risk")}
    save(fitted, tmp_path / "x.marmam")
    marmam.text("report", tmp_path / "x.marmam", "--out", tmp_path / "x.pdf")
    texts["briefing"] = " ".join(" ".join(page.extract_text() for page in PdfReader(tmp_path / "x.pdf").pages).split())
    card = page_text(open_page("stocks", **place)).split("Northern Hudson Bay")[0]  # where the next card begins
    assert "Cannot tell from these data" in card and not any(zone in card for zone in ZONES)
    for name, text in texts.items():
        assert "cannot tell the zone" in text and not any(zone in text for zone in ZONES), name
    assert "Cannot tell from these data" in texts["stock"] and "Cannot tell from these data" in texts["briefing"]


def test_a_stock_at_the_edge_of_the_cautious_zone_shows_both_chances():
    assert status_figure(Status(0.3, 0.9)).detail.count("Chance") == 2
    assert status_figure(Status(0.05, 0.9)).detail.count("Chance") == 1


def test_a_released_file_refits_as_it_was_set_up():
    saved = open_assessment(ROOT / "tests/fixtures/version-1.marmam")
    again = fit(saved.stock, seed=saved.posterior.seed)
    assert again.posterior.fingerprint == saved.posterior.fingerprint and saved.stock.earliest_format == 1
    assert again.limit.talc == approx(saved.limit.talc, rel=0.02)


def test_a_version_3_file_opens_whole():
    saved = open_assessment(path := ROOT / "tests/fixtures/version-3.marmam")
    recorded, stock = json.loads(path.with_suffix(".json").read_text()), saved.stock
    assert [released_talc(saved), saved.status().above_limit] == approx(
        recorded["talc_and_chance_above_limit"], rel=1e-9
    )
    assert stock.has_stated_start and stock.catch_ranges and stock.minimum_counts and stock.least_abundance
    assert {"losses_1", "extra_survey_sd", "recent_abundance", "catchability_2"} <= saved.parameters().keys()
