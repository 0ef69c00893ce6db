"""What is typed, pasted or uploaded passes the same checks, and nothing goes as a side effect."""

import sqlite3
from contextlib import closing

import pytest
from hypothesis import given
from hypothesis import strategies as st

from marmam_core import InputError, Objective
from marmam_core.records import archive
from marmam_core.records import home as settings
from marmam_core.records.library import Library, empty_record
from marmam_core.records.record import Attachment, Fitting, PageDraft
from marmam_core.records.store import file_id
from marmam_ui.i18n import numbers, use_language
from tests.support import (
    BAFFIN,
    NARWHAL,
    WALRUS,
    address,
    bring,
    download,
    enter_catches,
    form_on,
    kept,
    open_page,
    page_text,
    pdf_text,
    record_of,
    save,
    shown_in,
    widget,
)


def by_route(app, route, table, **how):
    """Enter catches by community, given as {name: {year: catch}}."""
    name = "catches-2018" if address(app)["stock"] == WALRUS else "catches-2019"
    if route == "typed":
        first = len(shown_in(app, name)["catches"])
        rows = [{"name": place} | {str(year): catch for year, catch in own.items()} for place, own in table.items()]
        return save(app, name, rows={"catches": dict(enumerate(rows, first))}, **how)
    text = "year,community,landed\n" + "".join(
        f"{y},{name},{n}\n" for name, own in table.items() for y, n in own.items()
    )
    save(app, "catches/paste", {"text": text}) if route == "pasted" else bring(app, "/catches/", text)
    return save(app, "catches-file", **how)


ROUTES = pytest.mark.parametrize("route", ["typed", "pasted", "uploaded"])


# Numbers


@pytest.mark.parametrize(
    ("typed", "english", "french"),
    [
        ("0,3", 0.3, 0.3),
        ("0.3", 0.3, 0.3),
        ("1,28", None, 1.28),
        ("1.28", 1.28, 1.28),
        ("1,280", 1280, 1.28),
        ("1.280", 1.28, None),
        ("12 485,5", None, 12_485.5),
        ("12,485.5", 12_485.5, None),
        ("12\u202f485", 12_485, 12_485),
        ("1e-5", 1e-5, 1e-5),
        *((text, None, None) for text in ("nan", "inf", "1,2,3", "1 2", "12a", ".", "1e999")),
    ],
)
def test_a_number_is_read_as_the_pages_language_writes_it(typed, english, french):
    for language, expected in (("en", english), ("fr", french)):
        if expected is None:
            with pytest.raises(InputError):
                numbers.read(typed, language)
        else:
            assert numbers.read(typed, language) == expected


@pytest.mark.parametrize(("typed", "language"), [("12,485", "fr"), ("12.485", "en"), ("12.485", "fr")])
def test_a_count_that_could_be_thousands_is_never_a_fraction(typed, language):
    with pytest.raises(InputError, match="two ways"):
        numbers.read(typed, language, is_count=True)


@given(st.floats(0, 1e9), st.sampled_from(["en", "fr"]))
def test_what_a_box_shows_reads_back_as_the_same_number(value, language):
    use_language(language)
    value = round(value, 6)
    assert numbers.read(numbers.editable(value), language) == pytest.approx(value, rel=1e-11)


def test_a_french_page_reads_a_comma_in_a_trial_too():
    app = open_page("pbr", lang="fr", **{"from": "estimate"})
    widget(widget(app, "cv").set_value("0,4").run(), "loss_factor").set_value("1,28").run()
    assert (address(app)["cv"], address(app)["loss_factor"]) == ("0.4", "1.28")


# Catches


@ROUTES
def test_an_implausible_catch_is_asked_about_by_every_route(route):
    app, table = open_page("refit"), {"Naujaat": {2019: 50, 2020: 830}, "Arviat": {2019: 30, 2020: 30}}
    assert "The catch of 2020 is 860, where" in by_route(app, route, table)["question"]["lines"][0]
    assert address(app)["rev"] == "published"
    by_route(app, route, table, choosing=["yes"])
    assert (
        record_of(app).catches == {"": {2019: 80, 2020: 860}}
        and len(settings.store().history(address(app)["rev"])) == 1
    )


@ROUTES
def test_a_community_outside_the_model_is_left_out_by_every_route(route):
    app = open_page("refit", stock=WALRUS)
    by_route(app, route, {"Iqaluit": {2018: 20}, "New camp": {2018: 60}, "Other camp": {2018: 9}}, choosing=["leave"])
    assert list(record_of(app).catches.values()) == [{2018: 69}] and "Iqaluit" not in str(record_of(app))


def test_an_impossible_catch_is_refused_with_its_place():
    answer = enter_catches(open_page("refit"), {2020: 99_999_999_999})
    assert answer["problem"].startswith("Total landed, 2020: It must be from 0") and answer["path"].endswith("/2020")


def test_a_community_is_renamed_in_every_year_and_removed_only_by_its_own_row():
    app = open_page("refit")
    by_route(app, "typed", {"Naujat": {2019: 50, 2020: 60}, "Arviat": {2019: 30}})
    save(app, "catches-2019", rows={"catches": {1: {"name": "Naujaat"}}})
    assert record_of(app).by_community[""] == {2019: {"Naujaat": 50, "Arviat": 30}, 2020: {"Naujaat": 60}}
    assert "has two rows" in save(app, "catches-2019", rows={"catches": {2: {"name": "naujaat"}}})["problem"]
    assert "2019 changed from 80 to 50" in save(app, "catches-2019", rows={"catches": {2: None}})["saved"]
    assert [row["name"] for row in shown_in(app, "catches-2019")["catches"][1:]] == ["Naujaat"]


def test_one_communitys_catch_does_not_take_the_place_of_a_total_unasked():
    enter_catches(app := open_page("refit"), {2019: 95})
    assert "add up to 40, which would take the place of its total of 95" in str(
        by_route(app, "typed", {"Arviat": {2019: 40}})
    )


def test_correcting_an_old_catch_keeps_an_added_survey(fitted_stocks, narwhal):
    app = open_page("refit", period=1989, rev="published", season=2027)
    save(app, "/surveys", rows={"surveys": {4: {"year": 2024, "estimate": 15_000, "cv": 0.3}}})
    enter_catches(app, {1990: 31})
    assert "catches for 1990 have changed since the fit" in page_text(app)
    (stock,) = widget(app, "fit").click().run() and fitted_stocks
    assert (stock.landed_by_year[1990], stock.surveys[:4], stock.surveys[4].year) == (31, narwhal.stock.surveys, 2024)
    assert (stock.final_year, stock.assumed_catch_years) == (2024, tuple(range(2019, 2024)))


def test_a_file_of_catches_adds_unless_it_is_to_replace_and_names_what_would_go(fitted_stocks, narwhal):
    enter_catches(app := open_page("refit"), {2022: 90})
    bring(app, "/catches/", "year,landed\n" + "".join(f"{year},20\n" for year in (1949, 1950)))
    assert "These would go: the catches of 1951–2018, 2022." in form_on(app, "catches-file")["parts"][2]["text"]
    save(app, "catches-file", choosing=["yes"])
    widget(app, "fit").click().run()
    bring(app, "/catches/", "year,landed\n" + "".join(f"{year},70\n" for year in range(1980, 2019)))
    save(app, "catches-file", {"joining": "replace"}, choosing=["yes"])
    widget(app, "fit").click().run()
    added, replaced = fitted_stocks
    assert added.landed_by_year == {1949: 20, 1950: 20} | narwhal.stock.landed_by_year
    assert replaced.landed_by_year == dict.fromkeys(range(1980, 2019), 70) and 2022 not in record_of(app).catches[""]


# Surveys


def test_a_file_of_one_survey_adds_it_and_names_what_replacing_would_lose(fitted_stocks, narwhal):
    app = bring(open_page("refit"), "/surveys/", "year,estimate,cv\n2024,15000,0.3\n")
    assert "These would go: 1982" in form_on(app, "surveys-file")["parts"][2]["text"]
    save(app, "surveys-file")
    widget(app, "fit").click().run()
    assert [each.year for each in fitted_stocks[0].surveys] == [*(each.year for each in narwhal.stock.surveys), 2024]


@pytest.mark.parametrize(("choice", "counts"), [("replace", ["10200"]), ("both", ["10100", "10200"])])
def test_a_second_survey_in_a_year_is_asked_about(choice, counts, fitted_stocks):
    query = {"ask": "survey", "rev": "published", "season": 2027}
    save(app := open_page("ahead", **query, count=10_100), "tried-survey", action="enter", choosing=["yes"])
    app = open_page("ahead", **query | {"rev": address(app)["rev"]}, count=10_200)
    assert "already a survey in 2027, of 10,100" in save(app, "tried-survey", action="enter")["question"]["lines"][0]
    save(app, "tried-survey", action="enter", choosing=[choice, "yes"])
    rows = shown_in(open_page("refit", **address(app)), "/surveys")["surveys"]
    assert [row["estimate"] for row in rows if row["year"] == "2027"] == counts and len(fitted_stocks) == 2


def test_an_added_row_can_be_an_index_and_can_be_removed(fitted_stocks):
    app = open_page("refit")
    save(app, "/surveys", rows={"surveys": {4: {"year": 2015, "estimate": 40, "cv": 0.2, "kind": "index"}}})
    widget(app, "fit").click().run()
    assert [each.year for each in fitted_stocks[0].surveys if each.is_index] == [2015]
    save(app, "/surveys", rows={"surveys": {3: None}})  # the rows are in order of year
    assert record_of(app).is_published


def test_unfitted_edits_of_a_release_are_still_in_the_forms_and_the_fit(fitted_stocks, walrus):
    edits = {"added": 1, "year-9": 2020, "estimate-9": 7000.0, "cv-9": 0.2, "used-0": False, "rmax-family": "fixed"}
    edits = {name.replace("-9", f"-{len(walrus.stock.surveys)}"): each for name, each in edits.items()}
    record = empty_record(walrus.stock.info).with_fitting(walrus.stock, Fitting(edits=edits | {"rmax-fixed-0": 0.05}))
    widget(open_page("refit", rev=kept(record)), "fit").click().run()
    (stock,) = fitted_stocks
    assert stock.surveys[:-1] == walrus.stock.surveys[1:] and stock.priors.rmax.arguments == (0.05,)
    assert (stock.surveys[-1].estimate, stock.surveys[-1].shares_error) == (7000, False)


def test_a_file_in_a_released_draft_can_be_had_back():
    content = b"year,catch\n2019,95\n"
    form = PageDraft(
        page="data", attachments={f"catches-{NARWHAL}//file": Attachment(name="c.csv", id=file_id(content))}
    )
    app = open_page("data", draft=Library(settings.store(), "someone").add(form, None, [content]).id)
    assert download(app, f"catches-{NARWHAL}//file") == content


# What is kept


def test_adopted_quotas_are_in_the_file_the_briefing_and_the_next_visit(marmam, tmp_path):
    app = open_page("quotas", stock=BAFFIN)
    save(app, "quotas", rows={"Greenland": {1: {"summer": 77}}})
    assert address(app)["rev"] == "published"
    revision = address(widget(app, "adopt-quotas").click().run())["rev"]
    assert shown_in(open_page("quotas", rev=revision, season=2027), "quotas")["Greenland"][1]["summer"] == "77"
    assert "The adopted quotas" in pdf_text(download(open_page("stock", rev=revision, season=2027), "briefing"))
    (tmp_path / "x.marmam").write_bytes(download(app, "record"))
    assert marmam.json("allocate", tmp_path / "x.marmam")["stocks"]["inglefield-bredning"]["removals"] == 77


def test_a_tried_objective_enters_the_record_only_when_it_is_adopted():
    enter_catches(app := open_page("refit", objective="at-least:12000", season=2027), {2019: 95})
    assert (
        record_of(app).objective is None and archive.from_bytes(download(app, "record"), "x").record.objective is None
    )
    widget(app.switch_page("pages/risk.py").run(), "adopt-objective").click().run()
    assert record_of(app).objective == Objective("at-least", 12_000, baseline_year=2019, target_year=2037)


def test_a_bookmark_of_the_home_page_gives_the_days_record_and_season(monkeypatch, narwhal):
    enter_catches(app := open_page("refit"), {2019: 95})
    bookmark = address(app.switch_page("pages/stocks.py").run())
    assert record_of(app.switch_page("pages/harvest.py").run()).catches
    monkeypatch.setenv("MARMAM_TODAY", "2027-12-21")
    settings.store().set_board(kept(empty_record(narwhal.stock.info).replace(recovery_factor=0.3)))
    text = page_text(open_page("stocks", **bookmark))
    assert "2028" in text and "The board's record" in text


@pytest.mark.parametrize("harm", ["deleted", "truncated"])
def test_a_store_that_is_lost_under_an_open_tab_leaves_it_its_work(harm, home, narwhal):
    enter_catches(app := open_page("refit", rev=kept(fit=narwhal)), {2019: 95})
    path = home / settings.STORE_FILE
    path.unlink() if harm == "deleted" else path.write_bytes(path.read_bytes()[:5000])
    enter_catches(app, {2020: 90})
    assert "Your fit against" in page_text(app) and ("This work is not kept" in page_text(app)) == (harm == "truncated")
    record = archive.from_bytes(download(app, "record"), "x").record
    assert record.catches == {"": {2019: 95, 2020: 90}} and record.has_own_fit


def test_one_bad_row_spoils_only_itself_and_can_be_removed(marmam, home, narwhal):
    blank = empty_record(narwhal.stock.info)
    bad, good = (kept(blank.replace(recovery_factor=factor)) for factor in (0.3, 0.4))
    settings.store().set_board(bad)
    with closing(sqlite3.connect(home / settings.STORE_FILE)) as connection, connection:
        connection.execute("UPDATE revisions SET content = CAST(x'7bff' AS TEXT) WHERE id = ?", (bad,))
    listed = marmam.json("records", "list")["records"]
    assert [(each["revision"], each["is_damaged"]) for each in listed] == [(good, False), (bad, True)]
    text = page_text(open_page("record", rev=good))
    assert (
        "Recovery factor set to 0.4" in text and "The board's record of Northern Hudson Bay narwhal is damaged" in text
    )
    marmam.text("records", "withdraw", NARWHAL)
    assert marmam.json("records", "remove", bad)["removed"] == 1
