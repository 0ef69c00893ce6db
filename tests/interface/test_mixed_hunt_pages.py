"""A mixed hunt on the command line and on the pages: landed animals and this stock's are kept apart."""

import re
import shlex

import pytest
from pytest import approx

from marmam_core import Option, advise
from marmam_core import save as save_fit
from marmam_core.records import closing
from marmam_core.records.catch_history import CatchHistory
from marmam_core.records.library import empty_record
from tests.support import (
    MIXED,
    NARWHAL,
    address,
    bring,
    components,
    download,
    kept,
    mixed_fit,
    mixed_stock,
    open_page,
    page_text,
    pdf_text,
    save,
    shown_in,
    widget,
)

LATER = {"Summer coast": 35, "Strait spring": 130, "Strait October": 30, "Strait late November": 150}


@pytest.fixture
def saved(tmp_path):
    save_fit(mixed_fit(), path := tmp_path / "mixed.marmam")
    return path


def planner(**query):
    return open_page(
        "plan", rev=kept(fit=mixed_fit()), **{f"hunt-{name}": each for name, each in LATER.items()}, **query
    )


def onwards(app, page):
    return open_page(page, **{name: value for name, value in address(app).items() if not name.startswith("hunt-")})


def test_fit_with_shares_counts_only_this_stocks_catch(marmam, tmp_path):
    tables = [word for kind in ("catches", "surveys", "shares") for word in (f"--{kind}", MIXED / f"{kind}.csv")]
    marmam.text("fit", "--species", "cetacean", *tables, "--out", out := tmp_path / "own.marmam")
    (plan := tmp_path / "plan.csv").write_text("hunt,landed\n" + "".join(f"{n},{each}\n" for n, each in LATER.items()))
    found = marmam.json("advise", out, "--plan", plan)["plan"]
    assert (found["landed"], found["counted"]) == (345, approx(79.1))
    assert list(found["from_stock"].values()) == approx([67, 79, 96], rel=0.04)


def test_a_plan_is_refused_for_an_unknown_hunt_or_a_plain_stock(marmam, saved, tmp_path):
    (plan := tmp_path / "plan.csv").write_text("hunt,landed\nWinter,3\n")
    assert "no hunt named Winter" in marmam.refusal("advise", saved, "--plan", plan)
    assert "no hunts with shares" in marmam.refusal("advise", NARWHAL, "--plan", plan)


def test_later_catches_are_counted_by_hunt(marmam, saved, tmp_path):
    (later := tmp_path / "later.csv").write_text(f"year,{','.join(LATER)}\n2027,35,130,30,150\n")
    expected = advise(mixed_fit(), season=2028, landed_by_hunt={name: {2027: each} for name, each in LATER.items()})
    assert marmam.json("advise", saved, "--season", 2028, "--catches", later)["talc"] == expected.limit.talc
    later.write_text("year,landed\n2027,345\n")
    assert "hunt by hunt" in marmam.refusal("advise", saved, "--season", 2028, "--catches", later)


def test_the_planner_tells_landed_from_this_stocks():
    text = page_text(planner())
    assert "Of 345 landed a year, about 79 come from this stock (66" in text
    assert "above marmam's estimate of the limit, 15 from this stock" in text
    assert "other stocks in these hunts are not assessed" in text


def test_the_advice_names_the_hunt_with_the_largest_share_beside_the_one_that_takes_most():
    text = page_text(open_page("advice", rev=kept(fit=mixed_fit())))
    assert "100 in “Summer coast”, 45 in “Strait October” and 10 in “Strait late November”" in text


def test_the_plan_found_is_taken_and_a_second_search_changes_nothing():
    app = planner(limit=60)
    widget(app, "use-found").click().run()
    assert re.search("about (59|60) come from this stock", page_text(app))
    assert widget(app, "use-found").disabled


def test_a_pinned_plan_is_compared_and_its_briefing_can_be_made_again(marmam, saved, tmp_path):
    widget(app := planner(), "pin").click().run()
    compared = onwards(app, "compare")
    assert "345 landed, 79 from this stock" in page_text(compared)
    briefing = pdf_text(download(compared, "briefing"))
    assert "Strait late November 150 10% 15.0" in briefing
    assert "plan1=35/130/30/150" in briefing
    again = marmam.json(
        "report", saved, *shlex.split("--season 2027 --catch 1 --set plan1=35/130/30/150 --out"), tmp_path / "b.pdf"
    )
    assert again["options"][0]["probability_of_objective"] == 1 - advise(mixed_fit(), plan=LATER).outcomes[0].risk


def test_a_decided_plan_is_tracked_and_closed_in_both_units():
    app = planner()
    assert "about 79 from this stock, where marmam's figure is 15" in str(save(app, "decision"))
    save(app, "decision", choosing=["yes"])
    assert "decided on 345 landed a year for 2027. About 79 of them come from this stock." in page_text(app)
    season = onwards(app, "season")
    save(
        season, "landing-2027", {"community": "Strait October", "landed": 20, "date": "2027-10-01"}, choosing=["count"]
    )
    assert (
        "About 9 of those landed are from this stock, at the decision's shares. It allows for about 79."
        in page_text(season)
    )
    save(season, "move-2027", {"giver": "Strait late November", "taker": "Summer coast", "tags": 50})
    assert "about 124 would come from this stock, where the decision allows for 79" in page_text(season)
    save(season, "close-2027", choosing=["yes"])
    expected = advise(mixed_fit(), season=2028, landed_by_hunt={"Strait October": {2027: 20}}).outlook
    shown = onwards(season, "plan").session_state["tab"].library.open(address(season)["rev"]).record
    assert shown.catches_of(mixed_stock()) == expected.catches_since == {2027: 9}
    assert "its hunts landed about 328 a year, of which about 114" in page_text(onwards(season, "advice"))
    assert closing.landed_so_far(mixed_stock(), shown) == ()


def test_editing_a_share_counts_every_year_again_and_asks_about_a_percentage():
    app = open_page("refit", rev=kept(fit=mixed_fit()))
    change = {"hunts": {2: {"share": 30, "se": 5}}}
    assert "Is it a percentage?" in save(app, "/hunts", rows=change)["question"]["lines"][0]
    assert "saved" in save(app, "/hunts", rows=change, choosing=["percent"])
    record = app.session_state["tab"].library.open(address(app)["rev"]).record
    history = CatchHistory.of(record, mixed_stock())
    assert history.landed == approx(mixed_stock(history.hunts).landed_by_year)
    assert history.hunts[2].share == 0.3 and record.fitting(mixed_stock()).has_unfitted_edits


def test_a_hunt_cannot_lose_its_share_while_it_has_catches():
    app = open_page("refit", rev=kept(fit=mixed_fit()))
    assert "no share: Strait October" in save(app, "/hunts", rows={"hunts": {2: None}})["problem"]


def test_catches_are_typed_by_hunt_and_no_total_can_pass_for_this_stocks():
    app = open_page("refit", rev=kept(fit=mixed_fit()), season=2028)
    name = next(each["key"] for each in components(app) if "/catches-2" in each.get("key", ""))
    assert [row["name"] for row in shown_in(app, name)["catches"]] == sorted(LATER, key=list(LATER).index)
    assert "2027" in save(app, name, rows={"catches": {2: {"2027": 100}}}, choosing=["yes"])["saved"]
    assert app.session_state["tab"].library.open(address(app)["rev"]).record.catches == {"": {2027: 45}}


def test_shares_beside_the_catches_are_asked_about():
    app = bring(open_page("data"), "catches-new", "year,hunt,landed,share,se\n2020,A,10,0.5,0.1\n2021,A,20,0.5,0.1\n")
    assert "give the share of each hunt" in page_text(app)
    widget(app, "beside-yes").click().run()
    assert "count only the animals from this stock" in page_text(app)


def test_a_pinned_plan_follows_new_shares_and_survives_a_lost_hunt():
    stale, lost = Option("", (999,), plan=tuple(LATER.items())), Option("", (20,), plan=(("Winter", 40),))
    record = empty_record(mixed_stock().info).with_options([stale, lost])
    assert [each.catches for each in advise(mixed_fit(), options=record.options).options] == [(79.1,), (20,)]


# What is said of a stock that is hunted alone. Of a mixed hunt, each would take this stock's animals for all landed.
LANDED_ALONE = re.compile(
    r"landed catch (is|averaged)|largest landed catch|At \d+ landed|Landing \d+ a year removes|\(TALC\) is \d+ a year\."
    r"|Landed catch \(|Need \(landed|Landed a year Need|The catches are landed"
)


@pytest.mark.parametrize("page", ["harvest", "risk", "ahead", "stock", "pbr"])
def test_no_page_calls_this_stocks_catch_the_landed_catch(page):
    app = open_page(page, rev=kept(fit=mixed_fit()))
    drawn = " ".join(str(each.proto) for each in [*app.get("vega_lite_chart"), *app.text_input])
    assert "this stock" in page_text(app)
    assert not LANDED_ALONE.search(f"{page_text(app)} {drawn}")


@pytest.mark.parametrize("command", ["talc", "advise", "risk --catch 20", "risk --probability 0.3"])
def test_no_command_calls_this_stocks_catch_the_landed_catch(marmam, saved, command):
    said = " ".join(marmam.text(*command.split(), saved).split())
    assert "from this stock" in said
    assert not LANDED_ALONE.search(said)
