import json
import socket
import subprocess
import sys
from dataclasses import replace

import pytest
from pytest import approx

from marmam_core import catalogue, load_assessment, outlook, save
from tests.support import BAFFIN, BELUGA, NARWHAL, ROOT, SHARK, WALRUS

PBR = ("pbr", "--abundance", 3900, "--rmax", 0.08, "--recovery-factor", 1)


def test_stocks(marmam):
    listed = {stock["id"]: stock for stock in marmam.json("stocks")["stocks"]}
    assert (listed[NARWHAL]["final_year"], listed[WALRUS]["model"]) == (2019, "surplus-production")
    assert "Northern Hudson Bay narwhal" in marmam.text("stocks")


@pytest.mark.parametrize("command", ["summary", "fit"])
def test_summary_and_fit(marmam, command):
    result = marmam.json(command, WALRUS, "--variant", "haulout-80")
    names = {"final_abundance", "initial_abundance", "carrying_capacity", "rmax", "theta", "struck_and_lost"}
    assert names <= result["parameters"].keys() and result["final_year"] == 2017
    assert list(result["parameters"]["rmax"]) == ["mean", "q2.5", "q25", "q50", "q75", "q97.5"]
    assert result["parameters"]["final_abundance"]["q50"] == approx(7105, rel=0.04)
    assert result["diagnostics"]["reliable"] and result["diagnostics"]["min_ess"] >= 4000
    assert result["diagnostics"]["sampler"] == "weighted"


def test_the_talcs_monte_carlo_error_is_in_the_advice_and_the_checklist(marmam, narwhal):
    assert marmam.json("advise", NARWHAL)["talc_monte_carlo_error"] == approx(outlook(narwhal).talc_error)
    assert f"by about {narwhal.talc_error:.2g} a year" in marmam.json("trust", NARWHAL)["checklist"][0]["message"]


def test_risk_both_ways(marmam, narwhal):
    catch = marmam.json("risk", NARWHAL, "--probability", 0.3, "--years", 20)["catch"]
    assert marmam.json("risk", NARWHAL, "--catch", catch, "--years", 20)["probability_of_decline"] == approx(
        0.3, abs=2e-4
    )
    chance = round(100 * narwhal.project(151).probability_of_decline)
    assert f"smaller in 2029 than in 2019 is {chance} in 100" in marmam.text("risk", NARWHAL, "--catch", 151)
    assert "wiped out" in marmam.text("risk", NARWHAL, "--catch", 50_000)
    assert "East Baffin is not modelled" in marmam.text("risk", WALRUS, "--catch", 0)


def test_a_risk_below_that_of_no_hunt_has_no_catch(marmam):
    assert marmam.json("risk", NARWHAL, "--probability", 0.0005)["catch"] is None
    assert "No catch keeps" in marmam.text("risk", NARWHAL, "--probability", 0.0005)


def test_talc_is_for_the_whole_stock_and_follows_the_recovery_factor(marmam):
    whole, half = marmam.json("talc", WALRUS), marmam.json("talc", WALRUS, "--recovery-factor", 0.5)
    assert whole["pbr"] == approx(360, rel=0.03) == whole["nmin"] * 0.04
    assert half["talc"] == approx(whole["talc"] / 2)


@pytest.mark.parametrize("uncertainty", [("--cv", 0.31), ("--se", 1209), ("--interval", 2154, 7062)])
def test_pbr(marmam, uncertainty):
    result = marmam.json(*PBR, *uncertainty, "--loss-factor", 1.25)
    assert (result["nmin"], result["pbr"], result["talc"]) == approx((3022, 120.9, 96.7), rel=1e-3)


def test_validate_passes_and_can_fail(marmam, data_copy):
    figures = data_copy / NARWHAL / "published_figures.csv"
    checks = marmam.json("validate", WALRUS)["checks"]
    assert {"stock", "quantity", "published", "computed", "tolerance", "passed"} <= checks[0].keys()
    figures.write_text(figures.read_text().replace(",talc,,,151", ",talc,,,170"))
    status, out, _ = marmam.run("validate", NARWHAL, "--json")
    assert status == 1
    assert [check["published"] for check in json.loads(out)["checks"] if not check["passed"]] == [170]


@pytest.mark.parametrize("command", [("summary",), ("talc",), ("risk", "--catch", 10)])
def test_a_failed_fit_says_so_in_every_command(marmam, data_copy, command):
    sound = load_assessment(NARWHAL)
    poor = replace(sound.posterior, diagnostics=sound.diagnostics.model_copy(update={"min_ess": 17}))
    catalogue.cache_fit(replace(sound, posterior=poor))
    assert "only 17 effective draws" in marmam.text(command[0], NARWHAL, *command[1:])
    assert marmam.json(command[0], NARWHAL, *command[1:])["reliable"] is False


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("talc", "unicorn"), "no stock named unicorn"),
        (("summary", WALRUS, "--variant", "x"), "haulout-80"),
        (("summary", NARWHAL, "--variant", "x"), "has no variants"),
        (("risk", NARWHAL), "--catch or --probability"),
        (("risk", NARWHAL, "--catch", -5), "negative"),
        (("risk", NARWHAL, "--catch", "nan"), "not nan"),
        (("risk", NARWHAL, "--catch", "many"), "--catch"),
        (("risk", NARWHAL, "--probability", 30), "between 0 and 1"),
        (("risk", NARWHAL, "--catch", 1, "--years", 0), "years"),
        (("talc", NARWHAL, "--recovery-factor", 2), "recovery factor"),
        (("fit", NARWHAL, "--seed", -1), "seed"),
        (PBR, "exactly one"),
    ],
)
def test_bad_input_names_its_cause(marmam, arguments, cause):
    assert cause in marmam.refusal(*arguments)


@pytest.mark.parametrize(("command", "stock"), [("allocate", BAFFIN), ("scenario", BELUGA), ("viability", SHARK)])
def test_each_models_own_command_takes_a_saved_file(marmam, tmp_path, command, stock):
    save(load_assessment(stock), tmp_path / "mine.marmam")
    saved, shipped = marmam.json(command, tmp_path / "mine.marmam"), marmam.json(command, stock)
    assert saved | {"origin": "recomputed"} == shipped


def test_serving_on_a_busy_port_is_refused(marmam):
    with socket.create_server(("localhost", 0)) as taken:
        assert "Choose another" in marmam.refusal("serve", "--port", taken.getsockname()[1])


def test_browsing_and_look_ups_never_import_jax():
    script = f"""
import sys
from marmam_core import stock_ids
from marmam_ui.cli.commands import app
from tests.support import ROOT, open_page
app(["talc", "{WALRUS}"], standalone_mode=False)
for page in ROOT.glob("pages/*.py"):
    open_page(page.stem)
for stock in stock_ids():
    open_page("stock", stock=stock)
    open_page("refit", stock=stock)
print(sorted({{"jax", "numpyro"}} & sys.modules.keys()))
"""
    result = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert result.stdout.splitlines()[-1] == "[]", result.stderr
