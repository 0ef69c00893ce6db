"""What a board reads first: one number, a few true sentences, and no verdict that nobody asked for."""

import io
import re
from dataclasses import replace

import docx
import numpy as np
import pytest
from pypdf import PdfReader

from marmam_core import Objective, advise, fit, load_assessment, project
from marmam_core.advice.fan import Fan
from marmam_core.production.comparison import Option
from marmam_core.records import home
from marmam_core.records.library import empty_record
from marmam_core.tables.pbr_table import read_pbr_table
from marmam_ui.allocation.briefing.answer import answer as shared_answer
from marmam_ui.charts.outlook import outlook_chart
from marmam_ui.production.briefing.answer import answer
from marmam_ui.wording import evidence
from tests.support import (
    BAFFIN,
    BELUGA,
    NARWHAL,
    SHARK,
    WALRUS,
    declining,
    download,
    kept,
    open_page,
    page_text,
    pdf_text,
    text_table,
    widget,
)

EVERY = [NARWHAL, WALRUS, BAFFIN, BELUGA, SHARK]


def said(result):
    found = answer(result)
    return " ".join([*vars(found.glance.figure).values(), *found.sentences, *found.doubts])


def test_every_clause_of_the_narwhals_answer_follows_from_its_projection(narwhal):
    paths = project(narwhal, 149, catches_since=[89] * 8).abundance[-11:]
    change = round(100 * (1 - np.median(paths[-1] / paths[0])))
    assert (paths > narwhal.reference_levels().precautionary).all(axis=0).mean() > 0.95
    text = page_text(open_page("advice"))
    assert text.startswith("marmam's estimate of the catch limit for 2027 149 landed a year, from the whole stock")
    assert f"about {round(np.median(paths[0]), -2):,.0f} narwhal. It is healthy." in text
    assert f"very likely to stay healthy. At 149 it would probably be {change}% smaller in ten years." in text
    assert "The last survey was in 2018, so a new one is due." in text
    assert len(said(advise(narwhal)).split()) < 130


def test_the_walruss_poor_fit_leads_its_warnings_and_its_picture_names_its_part():
    text = page_text(open_page("advice", stock=WALRUS))
    assert text.index("fits the surveys poorly") < text.index("are assumed") < text.index("a new one is due")
    assert "For Northern Hudson Bay and Hudson Strait only. The lines are the best estimate." in text


def test_worse_news_gives_a_lower_number_and_is_said(narwhal):
    text = said(advise(narwhal, catches=dict.fromkeys(range(2019, 2027), 600)))
    assert int(re.search(r"2027 (\d+) landed", text)[1]) < 120
    assert "which is above the limit" in text and "below the 14,400 last assessed" in text


def test_a_critical_stock_is_told_first_and_is_promised_no_health(narwhal):
    revision = kept(
        empty_record(narwhal.stock.info).with_catches(narwhal.stock, dict.fromkeys(range(2019, 2027), 1500))
    )
    app = open_page("advice", rev=revision)
    assert "The stock is in the critical zone" in app.error[0].value.replace("\\", "")
    assert "It is very low" in (text := page_text(app)) and "stay healthy" not in text
    first = PdfReader(io.BytesIO(download(app, "briefing"))).pages[0].extract_text()
    assert first.index("critical zone") < first.index("landed a year")
    assert "near the most that its habitat" not in pdf_text(download(app, "briefing"))


def test_a_low_stock_is_told_when_it_would_recover_with_the_hunt_and_without():
    text = said(advise(fit(declining("catches-full.csv", "at-capacity"))))
    assert re.search(r"back above the \w+ level by 20\d\d\. With no hunt", text) and "stay healthy" not in text


def test_a_zone_that_cannot_be_told_is_neither_named_nor_drawn():
    result = advise(fit(declining("catches.csv")))
    assert "cannot tell whether it is healthy" in said(result) and "stay healthy" not in said(result)
    assert answer(result).picture.chart.drawing["datasets"]["zones"] == []


def test_a_failed_fit_gives_no_figure_of_the_models(narwhal):
    poor = replace(narwhal.posterior, diagnostics=narwhal.diagnostics.model_copy(update={"min_ess": 17}))
    revision = kept(fit=replace(narwhal, posterior=poor))
    app = open_page("advice", rev=revision)
    for text in (page_text(app), pdf_text(download(app, "members")), page_text(open_page("stocks", rev=revision))):
        assert "No figure" in text and "149" not in text and "14,600" not in text


def test_the_walruss_parts_are_named_and_add_up():
    text = page_text(open_page("advice", stock=WALRUS))
    assert "260 landed a year in all: 175 in Northern Hudson Bay and Hudson Strait and 85 in East Baffin" in text
    assert "The paper gives no landed figure. Its 360 for 2017 also counts animals struck and lost" in text
    assert "Northern Hudson Bay and Hudson Strait only: At 76" in page_text(open_page("harvest", stock=WALRUS))


def test_baffin_bays_number_is_the_commands_and_the_later_count_is_named(marmam):
    text = page_text(open_page("advice", stock=BAFFIN))
    total = re.search(r"not quota advice (\d+) landed a year", text)[1]
    assert f"({total} landed)" in marmam.text("advise", BAFFIN) and "low count (2,595 in 2021, NNSL)" in text


@pytest.mark.parametrize("page", ["advice", "harvest", "compare", "ahead"])
@pytest.mark.parametrize("tried", [{}, {"objective": "no-decline", "season": 2027}])
def test_there_is_no_verdict_until_an_objective_is_adopted(page, tried):
    app = open_page(page, rule1="constant", rule2="none", rule3="none", **tried | {"season": 2027})
    assert not re.search("[✓✗]|The largest catch", page_text(app)) and "try-largest" not in [
        each.key for each in app.button
    ]
    if page == "harvest":
        assert not re.search("[✓✗]", pdf_text(download(app, "briefing")))
        assert "✗ That misses" in page_text(widget(app, "adopt-objective").click().run())


def test_each_usual_objective_allows_what_the_engine_solves(narwhal):
    for each in advise(narwhal).allowances:
        solved = advise(narwhal, objective=each.objective)
        assert (each.prospect.catch, each.with_bad_years) == (solved.largest.whole, int(solved.largest_with_bad_years))


@pytest.mark.parametrize(
    ("page", "query", "pattern"),
    [
        ("harvest", {"catch": 150}, r"At 150 .* \d% smaller than in 2019. At today's 89: about the same size"),
        ("viability", {"future_bycatch": 2}, r"With future bycatch × 2: .* is 4\d in 100 .* With no change: 15 in 100"),
        ("beluga", {"warming": 0.5}, r"\+0.5 °C: probably [\d,]+ belugas in 2122, against [\d,]+ with no change"),
        ("beluga", {"baseline_hazard": 0.8, "years": 10, "start_year": 2050}, "only in 2050, after the last year"),
        (
            "beluga",
            {"view": "goal", "lever": "dystocia", "baseline_hazard": 0.75, "warming": 0.5, "years": 20},
            r"Assumed: Gulf temperature \+0.5 °C; General mortality -25%\. .* With no change at all, it is",
        ),
        ("quotas", {"scale": 50}, r"They land 371 a year. At the recent 742, stocks over their limit: 4"),
    ],
)
def test_a_headline_names_its_scenario_and_the_figure_with_no_change(page, query, pattern):
    app = open_page(page, **query)
    first = " ".join(PdfReader(io.BytesIO(download(app, "briefing"))).pages[0].extract_text().split())
    assert re.search(pattern, page_text(app)) and re.search(pattern.replace(" ", " ?"), first)


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("stock_id", EVERY)
def test_the_members_sheet_is_one_page_of_300_words_at_most(marmam, tmp_path, stock_id, language):
    told = marmam.json("report", stock_id, "--members", "--language", language, "--out", path := tmp_path / "x.pdf")
    text = pdf_text(path.read_bytes())
    assert told["pages"] == 1 and 100 < len(text.split()) <= 300 and "marmam report" not in text
    assert stock_id != BAFFIN or "NNSL" in text


def test_the_briefing_has_the_pinned_options_and_the_tried_one_and_says_whose_record_it_is(narwhal):
    record = empty_record(narwhal.stock.info).with_options([Option("Low", (60,)), Option("High", (200,))])
    revision = kept(record.replace(objective=Objective("above-limit")))
    text = pdf_text(download(open_page("harvest", rev=revision, catch=123), "briefing"))
    assert all(each in text for each in ("Low 60", "High 200", "123 a year 123", "working record, not the board's"))
    home.store().set_board(revision)
    assert "From the board's record of" in pdf_text(download(open_page("advice", rev=revision), "members"))
    tried = open_page("advice", rev=revision, recovery_factor=1)
    assert "not the board's" in pdf_text(download(tried, "members"))


@pytest.mark.parametrize("stock_id", EVERY)
def test_the_submission_has_the_boards_order_real_tables_alt_text_and_places_to_write(marmam, tmp_path, stock_id):
    marmam.text("report", stock_id, "--out", path := tmp_path / "x.docx")
    document = docx.Document(path)
    order = [
        "For information or decision",
        "The issue",
        "Context",
        "Consultations",
        "Recommendation",
        "Prepared by",
        "Date",
    ]
    assert [each.text for each in document.paragraphs if each.text in order and each.style.name == "Heading 1"] == order
    assert sum(each.text.startswith("[For the board to write") for each in document.paragraphs) == 4
    assert document.tables and all(each._inline.docPr.get("descr") for each in document.inline_shapes)


def test_a_french_submission_is_marked_as_french_and_keeps_a_users_text(marmam, tmp_path):
    name = "<w:b/>\x0b&ᓇᐅᔮᑦ"
    marmam.text(
        "report", NARWHAL, "--catch", 90, "--name", name, "--language", "fr", "--out", path := tmp_path / "x.docx"
    )
    document = docx.Document(path)
    assert document.tables[0].cell(1, 0).text == "<w:b/> &ᓇᐅᔮᑦ" and 'w:val="fr-CA"' in document.styles.element.xml


def test_a_pbr_table_gives_the_reason_for_a_blank_loss_factor_and_for_a_name_alone():
    rows = read_pbr_table(text_table("stock,N,cv,rmax,recovery factor,loss factor / A,1000,0.2,0.04,1, / B,,,,,"))
    assert "loss factor is blank" in str(rows[0].notes[0]) and "no abundance estimate" in str(rows[1].reason)


def test_no_fixed_value_is_shown_as_recomputed():
    assert 0.5 not in [each.computed for each in evidence.comparisons(load_assessment(BAFFIN)) if not each.is_checked]


@pytest.mark.parametrize("page", ["advice", "harvest"])
def test_a_mean_catch_names_the_years_behind_it_and_not_their_span(walrus, page):
    revision = kept(empty_record(walrus.stock.info).with_catches(walrus.stock, {2024: 400, 2025: 400}))
    text = page_text(open_page(page, stock=WALRUS, rev=revision))
    assert "2015–2025" not in text and "2015 to 2025" not in text
    assert "in 2015–2017, 2024–2025" in text


def test_baffin_bays_mean_catch_names_the_years_behind_it():
    text = page_text(open_page("advice", stock=BAFFIN, season=2027, **{"landed-etah-spring": "2024:4"}))
    assert "a year were landed in 2009–2013, 2024." in text


def test_baffin_bays_picture_gives_each_community_its_change_whichever_way_it_goes():
    chart = shared_answer(advise(load_assessment(BAFFIN))).picture.chart
    bars = chart.drawing["datasets"]["bars"]
    assert {bar["value"] > bar["mark"] for bar in bars} == {True, False}
    for bar in bars:
        assert bar["label"].endswith(
            f"{bar['value']}, {'up' if bar['value'] > bar['mark'] else 'down'} from {bar['mark']}"
        )


def test_a_band_that_runs_off_the_picture_is_marked(walrus):
    tight = Fan.from_paths(2020, np.linspace(900, 1100, 50) * np.ones((5, 1)))
    assert outlook_chart(tight, [("At 10 a year", tight)], None, "Animals").drawing["datasets"]["cut"] == []
    assert answer(advise(walrus)).picture.chart.drawing["datasets"]["cut"] == [{"text": "↑ The band goes higher"}]


def test_the_chance_of_decline_is_restated_as_the_sliders_chance_wanted():
    text = page_text(open_page("risk", risk=20))
    assert "For a chance of 20 in 100 that the stock is smaller" in text
    assert "That is a chance of 80 in 100 of no decline." in text
    assert "of no decline." not in page_text(open_page("risk", objective="above-precautionary"))
