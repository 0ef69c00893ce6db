"""The pages' logic, run without a browser."""

import re
from dataclasses import replace

import pytest

from marmam_core import project
from marmam_core.seasons import today
from marmam_ui.i18n import numbers
from tests.support import ROOT, WALRUS, address, kept, open_page, page_text, save

PAGES = sorted(path.stem for path in ROOT.glob("pages/*.py"))
NONSENSE = {
    "stock": "unicorn",
    "variant": "<b>",
    "lang": "xx",
    "catch": "nan",
    "years": "-3",
    "risk": "1e999",
    "from": "",
}


@pytest.mark.parametrize("page", PAGES)
def test_a_nonsense_link_shows_the_defaults_and_says_so(page):
    app = open_page(page, **NONSENSE)
    assert "The link gives “xx” for “lang”" in page_text(app)
    assert not app.error


@pytest.mark.parametrize("catch", ["-5", "nan", "inf", "abc"])
def test_a_bad_catch_in_a_link_is_named(catch):
    text = page_text(open_page("harvest", catch=catch))
    assert f"“{catch}” for “catch”" in text and "At 89 landed a year" in text


def test_zero_and_impossible_catches():
    assert "is under 1 in 100" in page_text(open_page("harvest", catch=0))
    assert "wiped out by 2029 is over 99 in 100" in page_text(open_page("harvest", catch=50_000))


def test_starting_this_year_marks_assumed_catches_and_uses_entered_ones(narwhal):
    now = today().year
    text = page_text(open_page("harvest", catch=120, now=1, landed2019=900, own_losses=1, losses=40))
    expected = project(narwhal, 120, struck_and_lost=0.4, catches_since=[900] + [89] * (now - 2020))
    assert f"smaller at all is {numbers.chance(expected.probability_of_decline)}" in text
    assert f"assumed, not reported, for: 2020–{now - 1}" in text and "Entered catches used for 2019: 900." in text


def test_a_catch_for_each_year(narwhal):
    text = page_text(open_page("harvest", catch=50, years=3, yearly=1, catch2020=200))
    assert f"is {numbers.chance(project(narwhal, [50, 200, 50]).probability_of_decline)}" in text


def test_the_walrus_curve_is_marked_with_the_modelled_parts_talc_only(walrus):
    text = page_text(open_page("risk", stock=WALRUS, season="published"))
    assert f"(TALC) of {numbers.animals(walrus.limit.of_part(0).talc)}," in text
    assert "East Baffin is not modelled" in text


def test_published_points_are_shown_only_for_the_published_view(narwhal):
    assert f"10% {int(narwhal.risk_curve().catch_at(0.1))} 54" in page_text(open_page("risk", season="published"))
    assert "published points are hidden" in page_text(open_page("risk", years=20))


def test_the_calculator_matches_the_command_line(marmam):
    link = {"abundance": 3900, "uncertainty": "se", "se": 1209, "species": "walrus", "own_recovery_factor": 1}
    text = page_text(open_page("pbr", **link, **{"from": "estimate"}, loss_factor=1.25, recent=200))
    sentence = marmam.text(
        "pbr", "--abundance", 3900, "--se", 1209, "--rmax", 0.08, "--recovery-factor", 1, "--loss-factor", 1.25
    )
    assert sentence.splitlines()[0] in text and "above the PBR" in text


def test_an_impossible_interval_is_explained():
    app = open_page("pbr", **{"from": "estimate"}, uncertainty="interval", low=20_000)
    assert "must run from below the estimate" in page_text(app)


@pytest.mark.parametrize("page", ["stocks", "advice", "stock", "harvest", "risk", "compare", "ahead", "pbr", "refit"])
def test_a_failed_fit_says_so_on_every_page(narwhal, page):
    poor = replace(narwhal.posterior, diagnostics=narwhal.diagnostics.model_copy(update={"min_ess": 17}))
    revision = kept(fit=replace(narwhal, posterior=poor))
    assert "failed its checks: only 17 effective draws" in page_text(open_page(page, rev=revision))


def test_a_link_made_with_an_own_fit_says_that_it_is_missing():
    assert "which it does not carry" in page_text(open_page("harvest", fit="own"))


@pytest.mark.parametrize(
    ("field", "value", "cause"),
    [
        ("carrying_capacity-uniform-0", 40_000, "must be below the upper bound"),
        ("rmax-uniform-1", 7, "must stay between 0 and 1"),
        ("estimate", 0, "1982 survey must be a number above zero"),
        ("estimate", -1, "1982, Estimate: It must be from 0"),
        ("cv", 28, "looks like a percentage"),
        ("year", 1900, "year must be from 1951"),
    ],
)
def test_bad_edits_are_explained_and_change_nothing(field, value, cause):
    app = open_page("refit")
    answer = (
        save(app, "settings", {field: value})
        if "-" in field
        else save(app, "/surveys", rows={"surveys": {0: {field: value}}})
    )
    assert cause in answer["problem"] and address(app)["rev"] == "published"


def test_one_broken_folder_leaves_the_other_stocks_on_the_home_page(data_copy):
    (data_copy / WALRUS / "stock.toml").write_text("name = ")
    text = page_text(open_page("stocks"))
    assert "stock.toml cannot be read" in text and "Published for 2019: 151" in text


def test_a_figure_is_still_drawn_where_nothing_serves_plotly():
    for page, query in (("stock", {"stock": WALRUS}), ("quotas", {}), ("quotas", {"show": "map"})):
        assert len(open_page(page, **query).get("plotly_chart")) == 1  # Plotly checks the figure on the way


@pytest.mark.parametrize("page", PAGES)
def test_a_page_imports_navigation_before_our_other_modules(page):
    ours = re.findall(
        r"^(?:from|import) (marmam\S+)", (ROOT / "pages" / f"{page}.py").read_text(encoding="utf-8"), re.M
    )
    assert ours[0] == "marmam_ui.dashboard.navigation"


def test_the_walrus_has_its_earlier_limits_and_the_papers_haul_out_figures():
    text = page_text(open_page("stock", stock=WALRUS))
    assert "East Baffin 88 (2013) 121 12" in text and "228 (2014) 239" in text
    assert "makes up 63% of the 2017 survey" in text and "30% 24,313 38,514" in text and "80% 9,118 23,318" in text
