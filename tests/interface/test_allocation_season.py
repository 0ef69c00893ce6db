"""Baffin Bay's record and season on the pages, in the briefing and on the command line."""

import io

import pytest
from pypdf import PdfReader

from marmam_core import load_assessment
from marmam_ui.allocation.charts.stocks import prior_posterior_chart
from marmam_ui.i18n import numbers
from tests.support import BAFFIN, NARWHAL, ROOT, address, open_page, page_text, save, shown_in, widget

SAVED = ROOT / "tests/fixtures/version-3-hunts.marmam"


def test_catches_and_goals_entered_once_are_on_every_page_and_in_the_saved_file(marmam, tmp_path):
    app = open_page("refit", stock=BAFFIN)
    row = [each["hunt"] for each in shown_in(app, "/catches")["catches"]].index("upernavik-summer")
    typed = {"catches": {row: {"2016": 400}}}
    assert (
        "Upernavik (summer): The catch of 2016 is 400, where"
        in save(app, "/catches", rows=typed)["question"]["lines"][0]
    )
    assert (
        "Upernavik (summer): Catch of 2016 set to 400" in save(app, "/catches", rows=typed, choosing=["yes"])["saved"]
    )
    app = open_page("quotas", **address(app))
    save(
        app,
        "goals",
        rows={
            "goals": {[each["subject"] for each in shown_in(app, "goals")["goals"]].index("greenland"): {"chance": 0.9}}
        },
    )
    text = page_text(app)
    marmam.text("records", "export", address(app)["rev"], "--out", saved := tmp_path / "x.marmam")
    melville = marmam.json("allocate", saved, "--season", 2027)["stocks"]["melville-bay"]
    assert melville["required_probability"] == 0.9 and melville["probability"] < 0.2
    assert f"Melville Bay has a chance of {numbers.probability(melville['probability'])}" in text
    assert "Some hunts' catches are assumed, not reported, for: 2015–2026" in text and "an illustration" in text
    assert "Fallen since 2015: Melville Bay" in page_text(open_page("stock", **address(app)))
    assert shown_in(open_page("refit", **address(app)), "/catches")["catches"][row]["2016"] == "400"


def test_a_new_visit_is_for_the_coming_season_and_a_released_link_keeps_the_papers_year():
    app = open_page("quotas")
    assert "Baffin Bay narwhal, 2027." in page_text(app) and "they are 13 to 20 years old" in page_text(app)
    assert "0.73 for Inglefield Bredning, 0.57 for East Baffin Island and 0.73 for Eclipse Sound" in page_text(app)
    back = page_text(widget(app, "published").click().run())
    assert "Baffin Bay narwhal, 2015." in back and "which is over" in back and "are assumed, not" not in back
    assert page_text(open_page("quotas", stock=BAFFIN, rev="published")) == back


def test_a_link_may_spell_out_catches_and_goals_and_a_bad_one_is_named():
    link = {"goal-greenland": "increase", "goal-canada": "7", "landed-etah-spring": "2015:4", "landed-thule": "2015:1"}
    text = page_text(open_page("quotas", season=2027, **link))
    assert "Entered catches are used for 2015" in text and "not used where the limit is a PBR: Inglefield" in text
    assert "“7” for “goal-canada”" in text and "for “landed-thule”" in text


def test_advise_gives_the_quotas_that_allocate_finds(marmam, tmp_path):
    (catches := tmp_path / "c.csv").write_text("hunt_id,2015,2016,2030\nupernavik-summer,300,300,1\n")
    usual, given = (
        marmam.json("advise", BAFFIN),
        marmam.json("advise", BAFFIN, "--catches", catches, "--objective", "paper"),
    )
    assert (usual["season"], usual["years_since_survey"], usual["assumed_years"]) == (2027, 20, list(range(2015, 2027)))
    assert "an illustration" in usual["warnings"][0] and usual["stocks"]["eclipse-sound"]["objective"] == "pbr"
    assert any("2030 are left out" in each for each in given["warnings"])
    before, after = (each["stocks"]["melville-bay"]["abundance"]["q50"] for each in (usual, given))
    assert after < 0.7 * before
    found = marmam.json("allocate", "--catches", catches, "--optimise", "--count", "landed")
    assert found["hunts"] == given["hunts"] and (given["catch"] is not None) == found["feasible"]
    assert usual["catch"] == pytest.approx(sum(hunt["landed"] for hunt in usual["hunts"].values()))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([BAFFIN, "--season", 2010], "from 2015 to 2115"),
        ([BAFFIN, "--objective", "no-decline"], "Choose from: paper"),
        ([BAFFIN, "--goal", "denmark=0.8"], "no country or stock named denmark"),
        ([BAFFIN, "--goal", "canada=80"], "between 0 and 1"),
        ([BAFFIN, "--goal", "canada"], "WHO=OBJECTIVE:CHANCE"),
        ([BAFFIN, "--years", 10], "five years"),
        ([NARWHAL, "--goal", "canada=0.8"], "stocks that share hunts"),
    ],
)
def test_bad_options_are_refused(marmam, arguments, cause):
    assert cause in marmam.refusal("advise", *arguments)


def test_the_briefing_has_the_catches_and_goals_and_its_command_gives_it_again(marmam, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    landed = "/".join(f"{year}:140" for year in range(2015, 2021))
    settings = [f"landed-upernavik-summer={landed}", "landed-qaanaaq-summer=2016:300", "goal-greenland=increase:0.8"]
    first = marmam.json("report", BAFFIN, "--season", 2027, *(f"--set={each}" for each in settings), "--out", "a.pdf")
    text = " ".join(
        " ".join(page.extract_text() for page in PdfReader(io.BytesIO((tmp_path / "a.pdf").read_bytes())).pages).split()
    )
    assert all(each in text for each in ("Grow, whatever its size", "140 140 140*", "an illustration", "too old"))
    assert marmam.json(*first["command"][1:])["stocks"] == first["stocks"]
    assert marmam.json("allocate", SAVED, "--season", 2027)["probability_of_all"] == first["probability_of_all"]


def test_surveys_narrow_the_carrying_capacity_and_leave_the_age_of_maturity_to_its_prior():
    def overlap(name):
        rows = prior_posterior_chart(load_assessment(BAFFIN), 5, name).data.rows
        prior, posterior = ([row[2] for row in rows if row[0].startswith(kind)] for kind in ("Prior", "Posterior"))
        assert (sum(prior), sum(posterior)) == pytest.approx((1, 1), abs=0.005)
        return sum(map(min, prior, posterior))

    assert overlap("carrying_capacity") < 0.5 and overlap("maturity_age") > 0.9
