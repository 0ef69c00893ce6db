"""The beluga on the pages and the command line."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from marmam_core import advise, load_assessment
from marmam_core.beluga import published
from marmam_core.beluga.goal import RecoveryGoal, SolvedCut
from marmam_core.beluga.projection import paper_scenarios, project
from marmam_core.beluga.scenario import Scenario
from marmam_core.catalogue import stock_folder
from marmam_ui.beluga.wording.goal import solution_sentence
from marmam_ui.beluga.wording.scenario import regime_explanation
from marmam_ui.i18n import numbers
from tests.support import BELUGA, NARWHAL, ROOT, kept, open_page, page_text, save, widget


def test_the_page_and_the_command_give_the_same_answer(marmam):
    options = ["--warming", 0.5, "--baseline-hazard", 0.8, "--years", 60, "--start-year", 2035, "--regime", "long-run"]
    text = page_text(
        open_page("beluga", warming=0.5, baseline_hazard=0.8, years=60, start_year=2035, regime="long-run")
    )
    found = marmam.json("scenario", BELUGA, *options)
    assert f"critical level is {numbers.chance(found['probability_above_limit'])}, against" in text
    assert (
        " ".join(marmam.text("scenario", BELUGA, *options).splitlines()[1].split()) in text and "partial refit" in text
    )
    assert {"mean_final_abundance", "probability_above_precautionary", "probability_quasi_extinction"} < found.keys()


def test_what_would_it_take(marmam):
    found = marmam.json("scenario", BELUGA, "--warming", 0.5, "--probability", 0.8)
    assert found["probability_above_limit"] >= 0.8
    assert f"a cut of {numbers.percent(found['goal']['cut'])} in" in page_text(
        open_page("beluga", view="goal", warming=0.5)
    )


def test_a_goal_out_of_reach_says_why():
    text = page_text(open_page("beluga", view="goal", aim="always-limit", chance=99))
    assert "No cut in general mortality is enough" in text and "may already be below the critical level" in text


def test_a_chance_just_short_of_the_goal_is_not_shown_as_reaching_it():
    run = project(load_assessment(BELUGA), Scenario())
    short = replace(run, outcome=replace(run.outcome, probability_above_limit=0.7975))
    assert "is 79.7 in 100, short of 80 in 100" in solution_sentence(SolvedCut(RecoveryGoal(0.8), None, short, run))


def test_the_account_of_recent_years_follows_the_fit():
    shipped = load_assessment(BELUGA)
    assert "harder than usual in what affects only the young, and kinder" in regime_explanation(shipped)
    draws = dict(shipped.posterior.draws) | {"young_effects": -shipped.posterior["young_effects"]}
    assert "were kinder than" in regime_explanation(replace(shipped, posterior=replace(shipped.posterior, draws=draws)))


def test_a_capacity_far_from_the_papers_is_flagged_beside_the_answer():
    shipped = load_assessment(BELUGA)
    draws = dict(shipped.posterior.draws) | {"carrying_capacity": shipped.posterior.draws["carrying_capacity"] / 3}
    low = replace(shipped, posterior=replace(shipped.posterior, draws=draws))
    assert not advise(shipped).warns_of("capacity")
    median = round(float(np.median(draws["carrying_capacity"])), -1)
    assert f"({median:,.0f}) is outside the paper's interval" in page_text(open_page("beluga", rev=kept(fit=low)))


def test_what_is_said_of_the_shipped_fits_gaps_still_holds():
    """`calibration_note` and the stock's caveats put these in words."""
    ours = [each.change for each in paper_scenarios(load_assessment(BELUGA), Scenario())]
    printed = [row.pct_change_vs_baseline / 100 for row in published.scenarios(stock_folder(BELUGA))]
    assert all(0.4 < ours[dystocia] / printed[dystocia] < 0.65 for dystocia in (5, 6))
    assert all(1 < ours[warming] / printed[warming] < 1.3 for warming in (1, 2))


def test_the_papers_table_stands_beside_ours():
    text = page_text(open_page("beluga", view="paper"))
    assert "Published 5,335 +134% 64% 77% 96%" in text and "partly calibration" in text


def test_the_view_of_the_fit_in_french():
    app = open_page("beluga", view="fit", lang="fr")
    assert "1 850 (1 528 à 2 180)" in page_text(app)
    for topic, count in {"survival": 4, "years": 2, "births": 3, "living": 3, "dead": 5}.items():
        widget(app, "topic").set_value(topic).run()
        assert not app.exception and len(app.get("vega_lite_chart")) == count


def test_the_published_figures_lead_with_ours_beside_them(marmam):
    ours = numbers.animals(load_assessment(BELUGA).limit.pbr)
    home = page_text(open_page("stock", stock=BELUGA))
    assert f"3.4 Published. Our partial refit: {ours}" in home
    assert "1,850 Published (95% interval: 1,528 to 2,180). Our partial refit" in home
    text = page_text(open_page("pbr", stock=BELUGA))
    assert "(PBR) is 3.4" in text and "Published in Tinker" in text and f"Our partial refit: a PBR of {ours}" in text
    found = marmam.json("talc", BELUGA)
    assert (found["nmin"], found["talc"], found["origin"]) == (1711, None, "published")
    assert marmam.json("summary", BELUGA)["parameters"]["final_abundance"]["mean"] == pytest.approx(1850, rel=0.1)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([NARWHAL], "has no beluga model"),
        ([BELUGA, "--warming", "nan"], "The warming"),
        ([BELUGA, "--probability", 80], "between 0 and 1"),
        ([BELUGA, "--probability", 0.8, "--baseline-hazard", 0.5], "do not also give"),
        ([BELUGA, "--lever", "both"], "need --probability"),
    ],
)
def test_bad_commands_are_refused(marmam, arguments, cause):
    assert cause in marmam.refusal("scenario", *arguments)


def test_the_editor_starts_from_the_shipped_inputs_and_explains_bad_edits():
    app = open_page("refit", rev=kept(fit=load_assessment(BELUGA)))
    assert "and the paper 3.4" in page_text(app) and "not yet fitted" not in page_text(app)
    refusal = save(app, "settings", {"grey_detection-spread": 0.9})["problem"]
    assert "The spread of “Detection of grey animals (ψ2)” must be" in refusal


def test_an_added_survey_must_be_filled_in_and_plausibly_dated():
    def add(**cells):
        return save(app, "/surveys", rows={"surveys": {10: cells}})

    app = open_page("refit", stock=BELUGA)
    assert "Fill in each survey's year and estimate" in add(year=2025)["problem"]
    assert "Fill in the uncertainty of the 2025 survey" in add(year=2025, estimate=2000)["problem"]
    assert "year must be from 1979 to" in add(year=1900, estimate=2000, se=300)["problem"]
    assert add(year=2025, estimate=2000, se=300)["saved"] == "Saved. Surveys added: 2025."


def test_exploring_never_imports_jax():
    script = (
        "import sys; from tests.support import open_page\n"
        "open_page('beluga'); open_page('beluga', view='fit', topic='survival')\n"
        "sys.exit('jax' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=False).returncode == 0
