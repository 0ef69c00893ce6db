"""A decision, the limit in force, and the forms of its season."""

import pytest

from marmam_core import advise, open_assessment
from marmam_core.management.book import Landing, Observation
from marmam_core.records import home
from marmam_core.records.library import empty_record
from tests.engine.test_tags import decided
from tests.support import (
    BAFFIN,
    NARWHAL,
    WALRUS,
    address,
    bring,
    download,
    enter_catches,
    kept,
    open_page,
    page_text,
    pdf_text,
    save,
    shown_in,
    widget,
)

TAGS = {"Naujaat": 105, "Coral Harbour": 42, "": 10}


@pytest.fixture
def record(narwhal):
    return empty_record(narwhal.stock.info).with_book(decisions=[decided(TAGS, 2026, 2027)])


def book_of(app):
    return home.store().require_record(address(app)["rev"]).book


def test_only_the_boards_decision_is_the_limit_in_force_and_the_science_stands_beside_it(record):
    revision = kept(record)
    for page in ("stocks", "advice", "season"):
        text = page_text(open_page(page, rev=revision))
        assert "not in force" in text and "The limit in force" not in text
    home.store().set_board(revision)
    trial = kept(record.with_book(decisions=[*record.book.decisions, decided({"Naujaat": 900})]))
    for link in ({}, {"rev": trial}):
        app = open_page("advice", **link)
        for text in (page_text(app), page_text(open_page("stocks", **link)), pdf_text(download(app, "members"))):
            assert "The limit in force for 2026–2027, decided by the board 157 landed" in text
            assert "estimate of the catch limit for 2027: 149" in text
    assert "decision of 900 for 2027. It is not in force" in text and "At up to 157 a year" in text
    assert "decided by the board" in download(app, "take-home").decode()


def test_a_decision_keeps_the_advice_of_its_day_and_its_tags_when_later_catches_arrive():
    app = open_page("compare", stock=WALRUS)
    assert "recorded" in save(app, "/decision", {"reasons": "As advised."})["saved"]
    (decision,) = book_of(app).decisions
    assert (decision.limit, decision.advice.limit, decision.advice.zone) == (260, 260, "healthy") and decision.tags[
        "Iqaluit"
    ]
    enter_catches(later := open_page("refit", **address(app)), dict.fromkeys(range(2018, 2027), 150))
    assert book_of(later).decisions == (decision,)
    assert "That day, marmam's figure for 2027 was 260" in page_text(open_page("compare", **address(later)))


def test_shares_that_do_not_add_up_are_asked_about_and_the_ministers_answer_rewrites_nothing():
    app, rows = open_page("compare"), {"tags": {0: {"name": "A", "tags": 62.5}, 1: {"name": "B", "tags": 37.5}}}
    assert "add up to 100" in save(app, "/decision", {"limit": 157}, rows)["question"]["lines"][0]
    assert address(app)["rev"] == "published"
    save(app, "/decision", {"limit": 157, "reserve": 5}, rows, choosing=["share"])
    before = book_of(app).decisions
    assert before[0].tags == {"A": 95, "B": 57, "": 5}
    save(app, "/minister", {"reply": "rejected", "words": "Too high."})
    assert book_of(app).decisions == before and book_of(app).standing == {}


@pytest.mark.parametrize(
    ("row", "question", "choice", "landed"),
    [
        ("2026-08-02,Naujat,3,", "“Naujat” holds no tags in 2026", "=Naujaat", {"Naujaat": 4}),
        ("2026-08-02,Arviat,3,", "“Arviat” holds no tags", "=Arviat", {"Naujaat": 1, "Arviat": 3}),
        ("2025-08-02,Naujaat,3,", "outside 2026, or still to come: 2025-08-02", "count", {"Naujaat": 4}),
        ("2026-12-30,Naujaat,3,", "still to come", "leave", {"Naujaat": 1}),
        ("2026-08-02,naujaat,1,n 7", "Already in the log (1): n 7", "skip", {"Naujaat": 1}),
    ],
)
@pytest.mark.parametrize("is_typed", [True, False])
def test_a_doubtful_landing_is_asked_about_by_either_route(record, row, question, choice, landed, is_typed):
    revision = kept(record.with_book(landings=[Landing(2026, None, "Naujaat", 1, "N-7")]))
    app, form, rows = open_page("season", {"log": True}, rev=revision), "/landings-2026", None
    if is_typed:
        rows = {"landings": {1: dict(zip(("date", "community", "landed", "tag"), row.split(","), strict=True))}}
    else:
        app, form = bring(app, "landings", f"date,community,landed,tag\n{row}"), "/landings-file-2026"
    app.session_state["log"] = True
    assert question in save(app, form, rows=rows)["question"]["lines"][0] and address(app)["rev"] == revision
    app.session_state["log"] = True
    save(app.run(), form, rows=rows, choosing=[choice])
    assert book_of(app).logged()[2026] == landed


def test_an_overrun_is_named_and_tags_can_be_moved_only_by_whoever_has_them(record):
    app = open_page("season", rev=kept(record))
    save(app, "/landing-2026", {"community": "Naujaat", "landed": 112})
    assert "Naujaat has landed 112 on 105 tags: 7 over. That comes off its next season." in page_text(app)
    assert "only 10 tags left" in save(app, "/move-2026", {"giver": "", "taker": "Naujaat", "tags": 11})["problem"]
    save(app, "/move-2026", {"giver": "", "taker": "Naujaat", "tags": 8})
    assert "Naujaat has 1 of its 113 tags left." in page_text(app) and "Total 157 0 157 112 45" in page_text(app)


def test_a_catch_typed_for_a_year_that_is_not_over_is_asked_about(monkeypatch):
    monkeypatch.setenv("MARMAM_TODAY", "2026-08-14")
    assert "2026 is not over" in enter_catches(open_page("refit"), {2026: 112})["question"]["lines"][0]


def test_other_deaths_lower_the_advice_and_those_of_the_fitted_years_ask_for_a_refit(narwhal, fitted_stocks):
    app = open_page("season")
    save(app, "/deaths", rows={"deaths": {0: {"year": 2026, "animals": 250}, 1: {"year": 2008, "animals": 629}}})
    text = page_text(open_page("advice", **address(app)))
    assert (
        f"for 2027 {round(advise(narwhal, other_deaths={2026: 250}).limit.talc)} landed" in text
        and "About 89 a year" in text
        and "other deaths of 2008 are not in the fit" in text
    )
    widget(open_page("refit", **address(app)), "fit").click().run()
    assert fitted_stocks[0].other_deaths == (("", 2008, 629),)


def test_only_observations_that_may_be_published_reach_a_paper_and_they_move_no_figure(record):
    seen = [
        Observation(date="2026-08-01", words=words, given_by="A hunter", may_be_published=may)
        for words, may in (("ᐃᐅᐊ #x <b>test</b>", True), ("Not for print", False))
    ]
    app = open_page("advice", rev=kept(record.with_book(observations=seen)))
    for text in (page_text(app), *(pdf_text(download(app, name)) for name in ("members", "briefing"))):
        assert "ᐃᐅᐊ #x <b>test</b>" in text and "Not for print" not in text and "for 2027 149 landed" in text
    assert "Not for print" not in download(app, "take-home").decode()


def test_baffin_bays_hunts_are_decided_landed_closed_and_reported(monkeypatch):
    app = open_page("quotas", stock=BAFFIN, season=2026)
    rows = shown_in(app, "/decision")["tags"]
    others = {at: {"tags": ""} for at, row in enumerate(rows) if not row["name"].startswith("pond-inlet")}
    save(app, "/decision", {"limit": 91}, {"tags": others})
    assert list(book_of(app).decisions[0].tags) == ["pond-inlet-spring", "pond-inlet-summer", "pond-inlet-fall"]
    app = open_page("season", **address(app))
    save(app, "/landing-2026", {"community": "pond-inlet-summer", "landed": 50})
    assert "Pond Inlet (summer) has landed 50 on 43 tags" in page_text(app)
    save(app, "/close-2026", choosing=["yes"])
    assert home.store().require_record(address(app)["rev"]).hunt_catches["pond-inlet-summer"] == {2026: 50}
    assert "50 against a limit of 91" in pdf_text(download(app, "report"))


def test_the_commands(marmam, tmp_path, narwhal, record, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def file(name, text):
        (tmp_path / name).write_text(text.replace(" / ", "\n"))
        return tmp_path / name

    issued = file("issued.csv", "year,community,tags / 2027,A,100 / 2028,A,100")
    landings = file("landed.csv", "year,community,landed / 2027,A,30 / 2027,a,40 / 2028,A,20")
    rows = marmam.json("tags", "--issued", issued, "--landings", landings, "--carry-over", "one-year")["rows"]
    last = {
        "season": 2028,
        "community": "A",
        "base": 100,
        "carried": 30,
        "payback": 0,
        "available": 130,
        "landed": 20,
        "left": 110,
    }
    assert rows[1:] == [last]
    later, earlier = (
        file("later.csv", "year,deaths / 2026,250"),
        file("earlier.csv", "year,deaths / 2008,629 / 2026,250"),
    )
    assert (
        marmam.json("advise", NARWHAL, "--other-deaths", later)["talc"]
        == advise(narwhal, other_deaths={2026: 250}).limit.talc
    )
    assert "marmam fit --other-deaths" in marmam.refusal("advise", NARWHAL, "--other-deaths", earlier)
    marmam.text("fit", NARWHAL, "--other-deaths", earlier, "--out", saved := tmp_path / "x.marmam")
    assert len(open_assessment(saved).stock.other_deaths) == 2
    assert (
        "These figures count 250 other deaths, in 2026."
        in marmam.json("advise", saved, "--other-deaths", earlier)["warnings"]
    )

    record = record.with_book(landings=[Landing(2026, None, "Naujaat", 112)], other_deaths=[("", 2026, 250, "Ice")])
    marmam.text("records", "export", kept(record), "--out", saved)
    marmam.text("report", saved, "--year", 2026, "--out", pdf := tmp_path / "x.pdf")
    assert all(
        each in pdf_text(pdf.read_bytes()) for each in ("still open", "not in force", "Without the other deaths")
    )
    told = marmam.json("report", saved, "--season", 2027, "--out", pdf)
    assert marmam.json(*told["command"][1:-1], pdf)["talc"] == told["talc"] < 147
