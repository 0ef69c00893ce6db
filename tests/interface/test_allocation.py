"""The quota board and the `allocate` command, without a browser."""

import json
import re
from dataclasses import replace

import pytest

from marmam_core import load_assessment
from marmam_core.allocation.board import Plan, evaluate
from marmam_ui.allocation.wording import quotas as wording
from marmam_ui.i18n import numbers
from tests.support import BAFFIN, NARWHAL, kept, open_page, page_text, save, shown_in, widget


def table(tmp_path, text):
    path = tmp_path / "quotas.csv"
    path.write_text(text)
    return path


def test_allocate_defaults_to_the_recent_means(marmam):
    stocks = marmam.json("allocate")["stocks"]
    assert sum(stock["removals"] for stock in stocks.values()) == pytest.approx(930)
    assert [name for name, stock in stocks.items() if not stock["meets"]] == ["melville-bay"]
    text = marmam.text("allocate")
    assert "100 by Upernavik (summer)" in text and "an illustration" in text and "tuned" in text


def test_found_quotas_fed_back_meet_their_probability(marmam, tmp_path):
    out = tmp_path / "found.csv"
    found = marmam.json("allocate", "--optimise", "--probability", 0.8, "--count", "landed", "--out", out)
    again = marmam.json("allocate", "--hunts", out)["stocks"]
    assert found["feasible"] and 0.8 <= min(stock["probability"] for stock in again.values()) < 0.81


def test_a_file_may_give_landings_bounds_and_only_some_hunts(marmam, tmp_path):
    path = table(tmp_path, "hunt_id,landed,highest\nqaanaaq-summer,40,60\n")
    result = marmam.json("allocate", "--hunts", path)
    assert result["stocks"]["inglefield-bredning"]["removals"] == pytest.approx(46)
    assert "taken from mean-2009-2013: etah-spring" in result["notes"][0]
    assert marmam.json("allocate", "--hunts", path, "--optimise")["hunts"]["qaanaaq-summer"]["removals"] == 69


def test_no_quotas_is_a_clear_answer(marmam):
    status, out, err = marmam.run("allocate", "--optimise", "--lock", "upernavik-summer", "--json")
    assert status == 1 and not json.loads(out)["feasible"] and "too low for Melville Bay" in err


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("hunt_id,removals\nthule,4", "quotas.csv: There is no hunt named thule"),
        ("hunt_id,removals\netah-spring,-4", "etah-spring cannot be negative"),
        ("hunt_id,removals\netah-spring,nan", "row 2, column removals"),
        ("hunt_id,removals\netah-spring,4\netah-spring,5", "etah-spring twice"),
        ("hunt_id,quota\netah-spring,4", "etah-spring needs a number in the column removals"),
        ("hunt_id,removals,landed\netah-spring,40,4", "of etah-spring disagree"),
        ("hunt_id,removals", "has no rows"),
    ],
)
def test_a_bad_file_is_refused(marmam, tmp_path, content, cause):
    assert cause in marmam.refusal("allocate", "--hunts", table(tmp_path, content))


def test_bad_options_are_refused(marmam):
    assert "no hunts to allocate" in marmam.refusal("allocate", NARWHAL)
    assert "need --optimise" in marmam.refusal("allocate", "--lock", "etah-spring")
    assert "no option named x" in marmam.refusal("allocate", "--option", "x")
    assert "Z must be a number" in marmam.refusal("allocate", "--z", 0)


def test_the_common_commands_cover_the_eight_stocks(marmam):
    talc = marmam.json("talc", BAFFIN)
    assert len(talc["units"]) == 8 and talc["talc"] == pytest.approx(sum(unit["talc"] for unit in talc["units"]))
    summary = marmam.json("summary", BAFFIN)
    assert summary["diagnostics"]["reliable"]
    assert summary["parameters"]["melville-bay.final_abundance"]["q50"] == pytest.approx(3200, rel=0.06)
    assert "Of 477 published figures that we check, 0 agree independently" in marmam.text("validate", BAFFIN)


def test_the_page_matches_the_command_line(marmam):
    link = {"option": "alternative-2015-2020", "weighting": "model", "z": 100, "pbr": "eclipse-sound"}
    lines = marmam.text("allocate", "--probability", 0.8, *(p for k, v in link.items() for p in (f"--{k}", v)))
    text = page_text(open_page("quotas", chance=80, show="map", **link))
    assert all(line in text for line in lines.splitlines()[1:4]) and "Eclipse Sound (PBR)" in text


def test_a_landed_quota_is_typed_as_shown_whatever_the_scale():
    app = open_page("quotas", count="landed", scale=50, show="availability")
    assert shown_in(app, "quotas")["Greenland"][1]["summer"] == f"{49 / 1.15:.1f}"
    save(app, "quotas", rows={"Greenland": {1: {"summer": 200}}})
    assert "About 230 a year would be removed from it, all by Qaanaaq (summer)" in page_text(app)
    assert "1 of 7 †" in page_text(app)
    assert (
        "Qaanaaq, Summer: It must be from 0" in save(app, "quotas", rows={"Greenland": {1: {"summer": -1}}})["problem"]
    )
    assert shown_in(app, "quotas")["Greenland"][1]["summer"] == "200"


def test_bad_links_and_crossed_bounds_are_named():
    link = {"etah-spring": -4, "bounded": "qaanaaq-summer", "lowest-qaanaaq-summer": 500}
    text = page_text(open_page("quotas", locked="thule", find=1, show="stock", **link))
    assert "“-4” for “etah-spring”" in text and "“thule” for “locked”" in text
    assert "lowest quota of Qaanaaq (summer) is above its highest" in text


def test_a_chance_just_short_is_not_shown_as_met():
    baffin = load_assessment(BAFFIN)
    outcome = evaluate(baffin, Plan.of(baffin.stock))
    assert wording.chance(replace(outcome.short[0], probability=0.6999)) == "69.9%"


def test_a_limit_just_under_the_removals_is_not_shown_as_equal():
    baffin = load_assessment(BAFFIN)
    outcome = evaluate(baffin, Plan.of(baffin.stock))
    close = replace(outcome.short[0], removals=108.0, limit=107.76)
    assert wording.stock_table(replace(outcome, stocks=(close,))).rows[0][2] == "107.7"


def test_the_stocks_page_shows_every_summer_stock():
    baffin, text = load_assessment(BAFFIN), page_text(open_page("stock", stock=BAFFIN, season="published"))
    for index, unit in enumerate(baffin.advice()):
        abundance = numbers.with_interval(*baffin.history(index).at(2015), numbers.abundance)
        advised = {"admiralty-inlet": "233 (survey of 2010)", "eclipse-sound": "117 (survey of 2016)"}.get(unit.id, "–")
        limits = f"{advised} {numbers.limit(unit.limit.talc / 5)} to {numbers.limit(2 * unit.limit.talc)}"
        name = unit.name + " †" * bool(baffin.stock.stocks[index].note)
        zone = "Cannot tell" if unit.id == "melville-bay" else "Healthy zone"
        assert f"{name} {limits} {abundance} {zone}" in text
    critical = 1 - baffin.status([unit.id for unit in baffin.advice()].index("melville-bay")).above_limit
    assert (
        f"Cannot tell from these data (chance that it is critical: {critical:.0%}) 3,090 (2014) 97" in text
        and not re.search(r"▲ \d", text)
    )
    assert "5 of the stocks were at carrying capacity in 1970" in text


def test_a_summer_stock_in_the_calculator():
    limit = load_assessment(BAFFIN).advice()[3].limit
    text = page_text(open_page("pbr", stock=BAFFIN, unit="melville-bay"))
    assert f"were 0.5, the survey of 2014 would give a TALC of {numbers.animals(limit.talc)} a year" in text
    assert "an illustration" in text and "DFO advised" not in text
    assert "(TALC) of 117 for Eclipse Sound" in page_text(open_page("pbr", stock=BAFFIN, unit="eclipse-sound"))


def test_the_quota_page_starts_on_the_pbr_of_thinly_surveyed_stocks_and_shows_both_limits():
    start, modelled = (page_text(open_page("quotas", **query)) for query in ({}, {"pbr": "none"}))
    assert "(209) 86" in start and "It depends: met with a recovery factor of 0.73 or more" in start
    assert "209 (86)" in modelled and "one stock falls short" in modelled


def test_no_stock_is_said_to_fall_short_of_a_limit_that_we_assumed():
    def told(**query):
        return page_text(open_page("quotas", season=2027, **query))

    assumed = told()
    assert "one stock falls short" in assumed and "objective: Melville Bay. For 3 more, it depends" in assumed
    assert assumed.count("Falls short") == 1 and "0.57 for East Baffin Island" in assumed
    chosen = told(recovery_factor=0.6)
    assert "3 stocks fall short" in chosen and "depends" not in chosen and "We assumed" not in chosen
    assert "the answer depends on the recovery factor for Inglefield" in told(**{"upernavik-summer": 40})
    assert "rests on our assumed recovery factor of 0.5" in told(find=1)
    assert (
        told(find=1, locked="qaanaaq-summer").count("0.73 for Inglefield Bredning") == 2
    )  # the search fails by it too


def test_the_edits_of_one_stock_are_kept_while_another_is_shown(fitted_stocks):
    baffin = load_assessment(BAFFIN)
    app = open_page("refit", rev=kept(fit=baffin))
    assert "Your fit changes" in page_text(app) and "not yet fitted" not in page_text(app)
    assert (
        "65 looks like a percentage" in save(app, "smith-sound/surveys", rows={"surveys": {0: {"cv": 65}}})["problem"]
    )
    save(app, "smith-sound/surveys", rows={"surveys": {0: {"cv": 0.33}}})
    widget(app, "unit").set_value("jones-sound").run()
    save(app, "jones-sound/surveys", rows={"surveys": {0: {"cv": 0.44}}})
    widget(app, "fit").click().run()
    assert [each.surveys[0].cv for each in fitted_stocks[0].stocks[:2]] == [0.33, 0.44]
    assert "not yet fitted" in page_text(app)
