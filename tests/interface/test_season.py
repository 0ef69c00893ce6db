"""Advice for the coming season: whose figure it is, and that it is one figure wherever it is shown."""

import csv
import io
import itertools
import re

import pytest

from marmam_core import Objective, load_assessment, outlook, project
from marmam_core.production.comparison import Option
from marmam_core.records import home as settings
from marmam_core.records.library import empty_record
from marmam_core.records.record import Sharing
from marmam_ui.i18n import numbers
from tests.support import (
    BAFFIN,
    BELUGA,
    NARWHAL,
    WALRUS,
    address,
    download,
    enter_catches,
    kept,
    open_page,
    page_text,
    pdf_text,
    save,
    widget,
    without_source,
)

LANDED = dict(enumerate([95, 110, 130, 88, 140, 120, 101, 99], 2019))
ADVICE_PAGES = ["stock", "harvest", "risk", "pbr", "compare", "ahead"]


def csv_rows(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))


@pytest.fixture
def catch_file(tmp_path):
    (path := tmp_path / "catches.csv").write_text(
        "year,landed_catch\n" + "".join(f"{y},{c}\n" for y, c in LANDED.items())
    )
    return path


def test_advice_opens_on_the_coming_season_and_as_published_is_one_click_away():
    app = open_page("harvest")
    assert "stock in 2037 would" in page_text(app) and "for: 2019–2026 (89 a year)" in page_text(app)
    published = page_text(widget(app, "published").click().run())
    assert "stock in 2029 would" in published and "not advice for the coming season" in published
    assert "stock in 2037 would" in page_text(widget(app, "coming").click().run())
    assert "stock in 2039 would" in page_text(widget(app, "season").set_value(2029).run())


def test_ours_is_called_an_estimate_and_the_published_figure_stands_beside_it():
    text = page_text(open_page("stock"))
    assert text.startswith("Our TALC for 2027 149 Landed a year, whole stock. Published for 2019: 151.")
    text += page_text(open_page("stock", stock=WALRUS)) + page_text(open_page("stock", stock=BAFFIN))
    assert "East Baffin: 85." in text and "Published for 2017: 360." in text
    assert "was in 2018, 9 years before 2027. From its ninth year" in text and "they are 13 to 20 years old" in text
    assert page_text(open_page("pbr")).startswith(
        "The published total allowable landed catch (TALC) is 151 a year, for 2019"
    )
    younger = page_text(open_page("harvest", season=2026))
    assert "8 years before 2026" in younger and "ninth year" not in younger


@pytest.mark.parametrize("page", ADVICE_PAGES)
def test_a_fits_warning_and_its_surveys_age_are_on_every_page_with_its_advice(page, walrus):
    revision = kept(empty_record(walrus.stock.info).with_catches(walrus.stock, dict.fromkeys(range(2018, 2027), 70)))
    text = page_text(open_page(page, rev=revision))
    assert "Use this fit with care. Carrying capacity (K): the zone rests on this prior" in text
    assert "The model cannot explain the 2017 survey" in text
    assert "Surveys end in 2017, and catches in 2026" in text and "was in 2017, 10 years before 2027" in text


def test_the_count_of_surveys_follows_the_record(narwhal):
    assert "Few surveys inform the model: 4 (" in page_text(open_page("stock"))
    stock = narwhal.stock.replace(surveys=(*narwhal.stock.surveys, narwhal.stock.surveys[-1]))
    posterior = type(narwhal.posterior)(**vars(narwhal.posterior) | {"fingerprint": stock.fingerprint()})
    text = page_text(open_page("stock", rev=kept(fit=stock.assess(posterior, "own"))))
    assert "Few surveys inform the model: 5 (" in text and "four surveys" not in text


@pytest.mark.parametrize("name", ["no-decline", "lose-at-most:10", "above-precautionary"])
@pytest.mark.parametrize("stock_id", [NARWHAL, WALRUS])
def test_each_figure_is_the_same_on_every_page_in_the_files_and_on_the_command_line(marmam, catch_file, stock_id, name):
    fitted, aim = load_assessment(stock_id), Objective.named(name, 0.8, 15)
    revision = kept(empty_record(fitted.stock.info).with_catches(fitted.stock, LANDED).replace(objective=aim))
    apps = {page: open_page(page, rev=revision) for page in ADVICE_PAGES if page != "ahead"}
    pages = {page: page_text(app) for page, app in apps.items()}
    pdf, table = pdf_text(download(apps["compare"], "briefing")), csv_rows(download(apps["compare"], "options-table"))
    command = ("advise", stock_id, "--catches", catch_file, "--objective", name, "--chance", 0.8, "--years", 15)
    told, said = marmam.json(*command), " ".join(marmam.text(*command).split())

    talc, part, catch = round(told["talc"]), round(told["modelled_talc"]), int(told["catch"])
    assert f"Our TALC for 2027 {talc} Landed" in pages["stock"]
    assert all(
        f"limit for 2027 {talc} landed" in each
        for each in (pdf, *(page_text(open_page(page, rev=revision)) for page in ("stocks", "advice")))
    )
    assert all(f"(TALC) is {talc} a year" in text for text in (pages["pbr"], said))
    assert all(f"limit for 2027 is {part}." in text for text in (pages["harvest"], pages["compare"]))
    assert all(f"(TALC) of {part}" in text for text in (pages["risk"], said)) and table[2][1] == str(part)
    assert all(f"catch is {catch} a year" in text for text in (pages["risk"], said))
    assert all(f"the objective is {catch} a year" in text for text in (pages["harvest"], pages["compare"], pdf))
    long_run = f"within 50 years is {numbers.chance(told['probability_below_limit_in_50_years'])}"
    assert all(long_run in text for text in (pages["harvest"], pages["risk"], pages["compare"], pdf, said))

    # The recent catch: its chance in a sentence, on the curve, in the table and in the briefing.
    chance = (
        re.search(r"At 110 landed a year, as now, .*? The chance that .*? is (\w* ?\d+) in 100", pages["harvest"])[1]
        + "%"
    )
    marks = [row[0] for row in csv_rows(download(apps["risk"], "risk-curve"))]
    assert f"Recent catch: 110 ({chance})" in marks and chance in table[1][4 if name == "no-decline" else 5]
    for row, text in itertools.product(table[1:], (pages["compare"], pdf)):
        assert "".join("".join(row[1:-1]).replace("'", "").split()) in "".join(text.split())


def test_the_recent_catch_has_one_risk_and_one_total_of_removals(walrus):
    assert "Total removals a year 111 " in page_text(open_page("harvest"))
    assert "Landing 89 a year removes about 111," in page_text(open_page("pbr"))
    app = open_page("risk", stock=WALRUS, season="published")
    risk = numbers.probability(project(walrus, 76).probability_of_decline)
    assert f"Recent catch: 76 ({risk})" in [row[0] for row in csv_rows(download(app, "risk-curve"))]


def test_a_talc_is_whole_animals(marmam):
    limit = ("--abundance", 1000, "--cv", 0.3, "--rmax", 0.04, "--recovery-factor", 0.5)
    assert 7.5 < marmam.json("pbr", *limit)["talc"] < 8 and "(TALC) is 7 a year" in marmam.text("pbr", *limit)
    assert "a TALC of 3 a year" in page_text(open_page("pbr", stock=BAFFIN, unit="melville-bay", recovery_factor=0.1))


def test_a_heading_claims_a_high_risk_only_above_one():
    assert "carry a high risk" in page_text(open_page("risk"))
    low = page_text(open_page("risk", recovery_factor=0.1))
    assert "the chance of decline is under 1 in 100" in low and "carry a high risk" not in low


def test_an_objective_that_no_catch_meets_says_so_with_the_chance_under_no_hunt(marmam, narwhal):
    told = marmam.json("advise", NARWHAL, "--objective", "at-least:20000")
    unhunted = (project(narwhal, 0, catches_since=[89] * 8).final_abundance >= 20_000).mean()
    assert told["catch"] is None and told["probability_with_no_hunt"] == pytest.approx(unhunted)
    for page in ("harvest", "risk", "compare"):
        text = page_text(
            open_page(page, rev=kept(empty_record(narwhal.stock.info).replace(objective=Objective("at-least", 20_000))))
        )
        assert re.search(f"No catch .*? Even with no hunt.*? {numbers.chance(unhunted)}", text)


def test_both_traps_are_shown(narwhal):
    mined = {"objective": "above-precautionary", "risk": 20, "years": 15, "season": 2027}
    text = page_text(open_page("harvest", catch=399, **mined))
    assert "The chance that the stock is above the precautionary level in 2042 is 8" in text and re.search(
        r"If “399 a year” went on, .*? within 50 years is [5-9]\d in 100", text
    )
    curve = page_text(open_page("risk", **mined))
    assert re.search(r"a year\. A catch of \d+ is above the total allowable landed catch \(TALC\) of 149\.", curve)
    assert re.search(r"If that catch went on, .*? within 50 years is [5-9]\d in 100", curve)
    assert "last assessed" not in text
    app = open_page(
        "risk", rev=kept(empty_record(narwhal.stock.info).with_catches(narwhal.stock, dict.fromkeys(LANDED, 400)))
    )
    assert re.search(r"By 2027, the stock is 1\d% below the 14,400 last assessed, in 2019", page_text(app))
    assert "No catch keeps the chance of a smaller stock in 2037 than in 2019" in page_text(app)


def test_a_walrus_catch_is_shared_by_recent_catches_or_typed_shares():
    app = open_page("compare", stock=WALRUS)
    save(app, "sharing", {"catch": 76})
    rows = csv_rows(download(app, "tags"))
    assert [row[:3] for row in rows if row[0] == "Coral Harbour"] == [["Coral Harbour", "40.2%", "31"]]
    names = [row[0] for row in rows]
    modelled = names.index("Total, Northern Hudson Bay and Hudson Strait")
    assert sum(int(row[2]) for row in rows[1:modelled]) == 76 and names.index("Iqaluit") > modelled
    assert sum(int(row[2]) for row in rows[modelled + 1 : -1]) == 85 and rows[-1][:3:2] == ["Total, East Baffin", "85"]
    app = open_page("compare")
    save(app, "sharing", {"catch": 89}, {"shares": {0: {"name": "=Naujaat", "share": 2}, 1: {"share": 1}}})
    assert [row[:3:2] for row in csv_rows(download(app, "tags"))[1:]] == [
        ["'=Naujaat", "59"],
        ["Community 2", "30"],
        ["Total", "89"],
    ]


def test_a_briefing_lists_the_catches_and_its_command_makes_it_again(marmam, narwhal, tmp_path):
    record = empty_record(narwhal.stock.info).with_catches(narwhal.stock, {2019: 95, 2020: 110})
    record = record.replace(objective=Objective("at-least", 12_000, 0.8)).with_options([Option("90 a year", (90,))])
    app = open_page(
        "compare", rev=kept(record.with_sharing(Sharing(catch=90, is_typed=True, shares=[("A=B", 1), ("C", 2)])))
    )
    text = pdf_text(download(app, "briefing"))
    assert "landed each year from 2027 to 2036?" in text and "Signed" in text and "A=B 33.3% 30" in text
    assert "Landed catch 95 110 88 88" in text and "Source Entered Entered Assumed" in text
    words = text[text.index("marmam report") : text.index("--out")].replace("\\", "").split()
    marmam.text(*words[1:], "--out", path := tmp_path / "x.pdf")
    assert without_source(pdf_text(path.read_bytes())) == without_source(text)


def test_a_briefing_never_asks_a_board_to_sign_for_years_gone_by(marmam, tmp_path):
    path = tmp_path / "x.pdf"
    assert marmam.json("report", NARWHAL, "--out", path)["start_year"] == 2019
    text = pdf_text(path.read_bytes())
    assert "nothing to sign here" in text and "Signed" not in text and "should be landed" not in text


def test_advise(marmam, narwhal, catch_file):
    told = marmam.json("advise", NARWHAL)
    assert (told["season"], told["published_talc"], told["years_since_survey"]) == (2027, 151, 9)
    assert told["assumed_years"] == list(LANDED) and len(told["warnings"]) == 3
    assert told["abundance"] == pytest.approx({"q2.5": 10_210, "q50": 14_630, "q97.5": 22_000}, rel=0.03)
    told = marmam.json("advise", NARWHAL, "--season", 2028, "--catches", catch_file, "--recovery-factor", 0.5)
    assert (told["assumed_years"], told["talc"]) == ([2027], outlook(narwhal, 2028, LANDED, 0.5).limit.talc)
    assert marmam.json("advise", WALRUS)["published_talc"] is None


def test_advise_takes_the_catches_and_the_objective_of_a_saved_record(marmam, narwhal, tmp_path):
    record = (
        empty_record(narwhal.stock.info)
        .with_catches(narwhal.stock, LANDED)
        .replace(objective=(aim := Objective("above-limit")))
    )
    marmam.text("records", "export", kept(record), "--out", path := tmp_path / "x.marmam")
    assert marmam.json("advise", path)["catch"] == outlook(narwhal, 2027, LANDED).largest_catch(aim)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([BELUGA], "no surplus-production model"),
        ([NARWHAL, "--season", 2010], "from 2019 to 2119"),
        ([NARWHAL, "--objective", "at-least"], "take a number"),
        ([NARWHAL, "--chance", 80], "between 0 and 1"),
        ([NARWHAL, "--recovery-factor", 0], "recovery factor"),
        ([NARWHAL, "--catches", "absent.csv"], "absent.csv cannot be read"),
    ],
)
def test_bad_advice_commands_are_refused(marmam, arguments, cause):
    assert cause in marmam.refusal("advise", *arguments)


def test_a_trial_on_another_day_does_not_bury_the_catches(narwhal):
    enter_catches(app := open_page("refit"), {2019: 95})
    entered = address(app)["rev"]
    app.switch_page("pages/harvest.py").run()
    widget(widget(app, "published").click().run(), "pin").click().run()
    assert settings.store().require_record(address(app)["rev"]).catches == {}
    assert address(widget(app, "continue").click().run())["rev"] == entered


def test_commands_pass_on_a_saved_records_warnings_and_its_tags(marmam, narwhal, tmp_path):
    record = empty_record(narwhal.stock.info).with_catches(narwhal.stock, {2018: 600, 2019: 95})
    record = record.with_sharing(Sharing(catch=90, is_typed=True, shares=[("Naujaat", 1), ("Arviat", 2)]))
    marmam.text("records", "export", kept(record), "--out", path := tmp_path / "x.marmam")
    marmam.text("report", path, "--season", 2027, "--out", pdf := tmp_path / "x.pdf")
    said, text = " ".join(marmam.text("advise", path).split()), pdf_text(pdf.read_bytes())
    assert all("catches for 2018 have changed since the fit" in each for each in (said, text))
    assert "Entered catches used for 2019: 95." in said and "Arviat 66.7% 60" in text


def test_a_trackers_parameter_is_no_choice_and_a_season_out_of_reach_is_named():
    assert "stock in 2037" in page_text(open_page("harvest", fbclid="abc", utm_source="x"))
    text = page_text(open_page("harvest", season=2127))
    assert "“2127” for “season”" in text and "stock in 2037" in text


def test_tags_follow_their_option_when_its_catch_changes_and_go_with_it():
    app = open_page("compare")
    save(app, "/options", rows={"options": {1: {"catch": 146}}})
    save(app, "sharing", {"catch": 146}, {"shares": {0: {"name": "Naujaat", "share": 1}}})
    save(app, "/options", rows={"options": {1: {"catch": 140}}})
    assert csv_rows(download(app, "tags"))[-1][:3:2] == ["Total", "140"]
    save(app, "/options", rows={"options": {1: None}})
    assert "Naujaat" not in page_text(app)
