import re

import pytest
from playwright.sync_api import expect

from benchmarks.server import SERVE, running_server
from marmam_core import project, risk
from tests.browser.actions import answer, answered, enter, go, harvest_words, select, told
from tests.support import NARWHAL, WALRUS


def test_a_direct_link_on_a_cold_server(visit, walrus):
    with running_server() as (address, _):
        page = visit(f"harvest?stock={WALRUS}&catch=120&lang=fr", address)
        expect(told(page)).to_contain_text(f"{round(100 * project(walrus, 120).probability_of_decline)} sur 100")
        expect(page.get_by_test_id("stSidebarNav")).to_contain_text("Calculateur de PBP")
        expect(page.get_by_role("dialog")).to_have_count(0)


def test_serve_starts_from_any_folder_and_an_unknown_page_leads_home(visit, tmp_path):
    with running_server(SERVE, tmp_path) as (address, _):
        expect(visit("no-such-page?stock=%00", address).locator(f".st-key-card-{NARWHAL}")).to_contain_text("limit")


def test_the_harvest_slider_moves_the_answer_and_the_link_restores_it(visit, narwhal):
    page = visit("harvest?catch=119")
    page.get_by_role("slider", name="Landed catch").press("ArrowRight")
    sentence = harvest_words(narwhal, 120)
    expect(told(page)).to_contain_text(sentence)
    expect(page).to_have_url(re.compile("catch=120"))
    expect(told(visit(page.url.split("/", 3)[3]))).to_contain_text(sentence)
    enter(page, "Exact catch", -4)
    expect(page.get_by_role("alert").filter(has_text="not -4").first).to_be_visible()
    expect(told(page)).to_contain_text(sentence)
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the chart").click()
    assert "Scenario,2029" in download.value.path().read_text(encoding="utf-8")


def test_the_risk_page(visit, narwhal):
    page = visit("risk?risk=49")
    page.get_by_role("slider", name="Chance wanted").press("ArrowLeft")
    expect(answer(page)).to_contain_text(
        f"50 in 100 that the stock is smaller in 2029 than in 2019, the landed catch is {int(risk(narwhal).catch_at(0.5))}"
    )
    talc = round(narwhal.limit.talc)
    expect(page.get_by_test_id("stVegaLiteChart")).to_contain_text(
        f"TALC: {talc:.0f} ({risk(narwhal).probability(talc):.0%})"
    )


def test_the_pbr_calculator(visit):
    page = visit("pbr?own_recovery_factor=1")
    page.get_by_text("Any estimate").click()
    enter(page, "Abundance (animals)", 3900)
    enter(page, "Coefficient of variation (CV)", 0.31)
    select(page, "Maximum growth rate", "Walrus")
    expect(answer(page)).to_contain_text("(PBR) of 121")


def test_stock_and_language_follow_the_viewer_and_back_goes_back(visit):
    page = visit("harvest?catch=300")
    select(page, "Stock", "walrus")
    expect(answer(page)).to_contain_text("At 76 landed")
    with answered(page):
        page.get_by_text("Français").click()
    go(page, "Calculateur de PBP")
    expect(page.get_by_text("Abondance minimale du stock entier")).to_be_visible()
    expect(page).to_have_url(re.compile(f"/pbr.*(?=.*stock={WALRUS})(?=.*lang=fr)"))
    page.go_back()
    expect(answer(page)).to_contain_text("Avec 76 prises")


@pytest.mark.slow
def test_back_undoes_the_last_choice_on_the_same_page(visit):
    page = visit("quotas")
    for _press in range(2):
        with answered(page):
            page.get_by_role("slider", name="Scale all quotas (%)").press("ArrowLeft")
    page.go_back()
    expect(page.get_by_role("slider", name="Scale all quotas (%)").first).to_have_value("95")
    expect(page).to_have_url(re.compile("scale=95$"))


def test_a_french_browser_on_a_phone_gets_french_with_no_sideways_scroll(visit):
    page = visit("harvest", width=390, locale="fr-CA")
    expect(answer(page)).to_contain_text("prises débarquées")
    expect(page.locator("html")).to_have_attribute("lang", "fr")
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
