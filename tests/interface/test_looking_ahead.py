"""Rules and the next survey give the same figures on the page, in the briefing and on the command line."""

import re
from dataclasses import replace

import pytest
from pypdf import PdfReader
from pytest import approx

from marmam_core import Rule, Schedule, fit, futures, next_survey, open_assessment
from marmam_core.production.ahead.rules import RuleComparison
from marmam_core.records import archive, home
from marmam_core.records.library import Library, empty_record
from tests.support import BELUGA, NARWHAL, ROOT, WALRUS, address, declining, kept, open_page, page_text, widget

KEPT = RuleComparison((Rule("survey-pbr", 0.5, 0.2), Rule("constant", 250)), Schedule(40, 4, 0.3, 2), 120)
LINK = {"rule1": "survey-pbr", "rule1_factor": 0.5, "rule1_cap": 0.2, "rule2": "constant", "rule2_catch": 250}
LINK |= {"rule3": "none", "rule_years": 40, "survey_every": 4, "survey_cv": 0.3, "lag": 2, "need": 120, "season": 2027}
OPTIONS = "--rule survey-pbr --recovery-factor 0.5 --max-change 0.2 --years 40 --survey-every 4 --survey-cv 0.3 --lag 2 --need 120"


def test_the_rule_command_gives_the_engines_figures(marmam, narwhal, tmp_path):
    found, expected = (
        marmam.json("rule", NARWHAL, *OPTIONS.split()),
        futures(narwhal).try_rule(KEPT.rules[0], KEPT.schedule),
    )
    keys = "probability_above_precautionary probability_ever_below_limit median_final_abundance median_mean_catch median_change"
    assert [found[key] for key in keys.split()] == approx([getattr(expected, key) for key in keys.split()])
    assert found["median_need_met"] == approx(expected.need_met(120))
    (tmp_path / "c.csv").write_text(
        "year,catch\n2019,2000\n2020,2000\n2021,0\n2022,0\n2023,0\n2024,0\n2025,0\n2026,0\n"
    )
    hunted = marmam.json("rule", NARWHAL, *OPTIONS.split(), "--catches", tmp_path / "c.csv")
    assert hunted["median_mean_catch"] < 0.95 * found["median_mean_catch"]


def test_a_record_holds_a_lag_only_when_it_has_one(narwhal):
    def saved(lag):
        rules = RuleComparison(KEPT.rules, Schedule(lag=lag))
        return empty_record(narwhal.stock.info).replace(rules=rules).model_dump(mode="json")["rules"]["schedule"]

    assert "lag" not in saved(0) and saved(2)["lag"] == 2


def test_the_rule_command_runs_trials_finds_a_factor_and_warns_of_thin_weights(marmam):
    found = marmam.json("rule", NARWHAL, "--rule", "survey-pbr", "--trials", "--find", "base")
    assert found["trials"]["base"]["above_precautionary"] == found["probability_above_precautionary"]
    at_factor = marmam.json("rule", NARWHAL, "--rule", f"survey-pbr:{found['largest_recovery_factor']}")
    assert at_factor["probability_of_objective"] >= 0.7 > found["probability_of_objective"]
    thin = marmam.json("rule", NARWHAL, "--rule", "model-pbr", "--survey-bias", 2, "--futures", 50)
    assert thin["thin_share"] > 0.1 and "are rough" in thin["warnings"][0]


def test_the_survey_command(marmam, narwhal):
    found, expected = marmam.json("survey", NARWHAL, "--cv", 0.25, "--estimate", 9000), next_survey(narwhal, 0.25)
    assert found["talc_after"] == approx({"mean": expected.mean, "q10": 134, "q90": 183}, rel=0.03)
    assert [found["talc_now"], found["talc"]] == approx([150, 130], rel=0.01)
    assert "Only a refit" in marmam.text("survey", NARWHAL, "--cv", 0.1, "--estimate", 3000)


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (f"rule {BELUGA} --rule survey-pbr", "no surplus-production model"),
        (f"rule {NARWHAL} --rule survey-pbr --need -1", "negative"),
        (f"rule {NARWHAL} --rule survey-pbr --years 101", "from 1 to 100"),
        (f"survey {NARWHAL} --cv 0", "coefficient of variation"),
        (f"survey {NARWHAL} --cv 0.2 --estimate 0", "estimate"),
    ],
)
def test_refusals(marmam, command, cause):
    assert cause in marmam.refusal(*command.split())


def test_a_kept_comparison_is_the_same_on_the_page_in_its_file_and_in_the_briefing(marmam, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    app = open_page("ahead", trials=1, **LINK)
    said = marmam.text("rule", NARWHAL, *OPTIONS.split()).splitlines()[1:3]
    widget(app, "keep-rules").click().run()
    library = Library(home.store(), "")
    record = library.revision(address(app)["rev"]).record
    assert record.rules == KEPT and "rule1" not in address(app)
    text = page_text(open_page("ahead", rev=address(app)["rev"], season=2027, trials=1))
    assert all(sentence in text for sentence in said) and "in the record, and in the briefing" in text

    (tmp_path / "x.marmam").write_bytes(archive.to_bytes(library, record))
    first = marmam.json("report", "x.marmam", "--season", 2027, "--out", "briefing.pdf")
    printed = "".join("".join(page.extract_text() for page in PdfReader("briefing.pdf").pages).split())
    stressed = re.search(r"Twice as many are landed as reported .*?\) .*?\)", text)[0].replace("▲", "")
    assert all("".join(each.split()) in printed.replace("▲", "") for each in [*said, stressed])
    again = [NARWHAL if word == "x.marmam" else word for word in first["command"][1:]]
    marmam.text(*again)
    assert "".join(said[0].split()) in "".join(
        "".join(p.extract_text() for p in PdfReader("briefing.pdf").pages).split()
    )
    assert (
        marmam.json("report", "x.marmam", "--season", 2027, "--set", "rule1=none", "--out", "briefing.pdf")["pages"]
        < first["pages"]
    )


def test_a_version_3_record_opens_whole():
    path = ROOT / "tests/fixtures/version-3-record.marmam"
    record = archive.from_bytes(path.read_bytes(), path.name).record
    assert record.rules == replace(KEPT, schedule=Schedule(40, 4, 0.3))
    assert record.catches_of(open_assessment(path).stock) == {2019: 95}


def test_the_page_says_when_thin_weights_make_it_unsafe():
    assert "are rough" not in page_text(open_page("ahead", rule_years=15, season=2027))
    assert "are rough" in page_text(open_page("ahead", survey_cv=0.02, survey_every=1, rule_years=6, season=2027))
    assert "Only a refit" in page_text(open_page("ahead", ask="survey", count=3000, season=2027))


def test_finding_the_rule_offers_its_factor(marmam):
    app = open_page("ahead", rule1="constant", rule2="survey-pbr", rule3="none", find="base", season=2027)
    factor = marmam.json("rule", NARWHAL, "--rule", "survey-pbr", "--find", "base")["largest_recovery_factor"]
    assert f"meets the objective is {factor}, if the model is right" in page_text(app)
    widget(app, "use-factor").click().run()
    assert address(app)["rule2_factor"] == str(factor) and "✓" not in page_text(app)
    assert "✓ Yes" in page_text(widget(app, "adopt-objective").click().run())


def test_an_own_depleted_stock_and_the_walrus():
    revision = kept(fit=fit(declining("catches.csv", 0.1)))
    assert "is above the critical level in 2047" in page_text(open_page("ahead", rev=revision, rule_years=20))
    assert "Critical zone" in page_text(open_page("ahead", rev=revision, ask="survey"))
    assert "East Baffin" in page_text(open_page("ahead", stock=WALRUS, rule_years=20, season=2027))


def test_wades_trials_are_on_the_evidence_page():
    text = page_text(open_page("evidence", state={"wade": True}))
    assert "Recovery factor 0.5, kills doubled ✓ 0.4" in text and "✗" not in text.split("Wade (1998)")[1]
