"""Work as it is travelled: from page to page, to a colleague, through a restart and on to the next day."""

import io
import os
import re
import subprocess
from datetime import date

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from benchmarks.link import Link
from benchmarks.server import ROOT, SERVE, RestartableServer, free_port, running_server
from marmam_core import Survey, fit, outlook, saving
from marmam_core.records import archive
from marmam_ui.i18n import numbers
from tests.browser.actions import (
    add_survey,
    answer,
    answered,
    box,
    downloaded,
    enter,
    go,
    harvest_words,
    open_card,
    press,
    select,
    settle,
    told,
    type_catches,
)
from tests.support import NARWHAL, WALRUS

LANDED = dict(enumerate([95, 110, 130, 88, 140, 120, 101, 99], 2019))


def test_the_controls_stay_with_the_figures_from_page_to_page_and_back_takes_one_press(visit):
    page = visit(f"harvest?stock={WALRUS}&years=15&now=1&landed2020=70")
    titles = ["Try a catch", "Probability of decline", "PBR calculator", "Compare and decide", "Try a catch"]
    for title in titles[1:]:
        go(page, title)
        expect(page.get_by_role("combobox", name="Stock")).to_have_value(re.compile("walrus"))
        if title != "PBR calculator":
            expect(page.get_by_role("slider", name="Years ahead")).to_have_value("15")
            expect(page.get_by_text("Entered catches used for 2020: 70.")).to_be_visible()
    for title in titles[-2::-1]:
        with answered(page):
            page.go_back()
        expect(page.get_by_role("heading", level=1)).to_have_text(title)
    page.go_back()
    expect(page).to_have_url("about:blank")


def test_back_takes_one_press_from_a_page_that_chose_a_stock_itself(visit):
    page = visit("")
    go(page, "PBR calculator")
    expect(page).to_have_url(re.compile(f"stock={NARWHAL}"))
    page.go_back()
    expect(page.get_by_role("heading", level=1)).to_have_text("marmam")


@pytest.mark.slow
def test_task_2_catches_entered_once_are_on_every_page_in_the_refit_and_the_briefing_and_there_tomorrow(visit, narwhal):
    with RestartableServer() as server:
        open_card(page := visit("", server.address), NARWHAL, "Try a catch")
        page.get_by_role("link", name="Enter the catches").click()
        box(page, "Total landed, 2019").click()
        for catch in LANDED.values():  # as a person types: no Save, and no waiting
            page.keyboard.type(str(catch))
            page.keyboard.press("Tab")
        page.get_by_role("link", name="Probability of decline").click()
        page.get_by_role("button", name="Save and go on").click()
        expect(page.get_by_text("2019–2026: 95; 110; 130; 88; 140; 120; 101; 99.")).to_be_visible()
        expect(answer(page)).to_contain_text("For a chance of 30 in 100")
        go(page, "All stocks")
        open_card(page, NARWHAL)
        text = " ".join(each.extract_text() for each in PdfReader(io.BytesIO(downloaded(page, "(PDF)"))).pages)
        assert "Landed catch 95 110 130 88 140 120 101 99" in " ".join(text.split())
        page.close()

        server.restart()
        stranger, page = visit("", server.address, viewer="stranger"), visit("", server.address)
        press(page, "Continue")
        go(page, "Try a catch")
        expect(told(page)).to_contain_text(harvest_words(narwhal, 110, list(LANDED.values())))
        go(page, "PBR calculator")
        talc = numbers.limit(outlook(narwhal, 2027, LANDED).limit.talc)
        expect(answer(page)).to_contain_text(f"for 2027: the total allowable landed catch (TALC) is {talc} a year")
        open_card(stranger, NARWHAL)
        go(stranger, "Record and history")
        expect(stranger.locator("[class*=st-key-row-]")).to_have_text([re.compile("The published assessment")])
        expect(stranger.get_by_role("button", name="Continue")).to_have_count(0)

        go(page, "Data and refit")
        add_survey(page, 2025, 15_000, 0.3)
        press(page, "Save")
        press(page, "Refit")
        expect(answer(page)).to_contain_text(re.compile(r"\(TALC\) (fell|rose|was) "))
        fitted = saving.from_bytes(downloaded(page, "Download the record"), "x").stock
        assert (fitted.landed_catches[-6:], fitted.assumed_catch_years) == (tuple(LANDED.values())[:6], ())


@pytest.mark.slow
def test_task_4_a_refit_reaches_a_colleague_and_the_page_answers_after_a_sleep_and_a_restart(visit, narwhal):
    year = 2026
    stock = narwhal.stock.extended_to(year)
    expected = fit(stock.replace(surveys=(*stock.surveys, Survey(year=year, estimate=9000, cv=0.2))))
    # The server forgets a tab after 2 s, where it would take two minutes.
    with RestartableServer(STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL="2") as server, Link(server.address) as network:
        open_card(page := visit("", network.address), NARWHAL)
        go(page, "Data and refit")
        add_survey(page, year, 9000, 0.2)
        page.get_by_role("button", name="Refit").click()
        page.get_by_role("button", name="Save and go on").click()
        expect(answer(page)).to_contain_text(re.compile(r"\(TALC\) (fell|rose|was) "))
        go(page, "Try a catch")
        enter(page, "Exact catch", 120)
        colleague = visit(page.url.replace(network.address, server.address), viewer="colleague")
        expect(told(colleague)).to_contain_text(harvest_words(expected, 120, [89]))

        session = page.locator("html").get_attribute("data-marmam-run").split("-")[0]
        network.cut()
        page.wait_for_timeout(5000)
        network.is_up = True
        expect(page.locator("html")).not_to_have_attribute("data-marmam-run", re.compile(session))
        enter(page, "Exact catch", 70)
        expect(told(page)).to_contain_text(harvest_words(expected, 70, [89]))

        with answered(colleague):
            server.restart()
        assert saving.from_bytes(downloaded(colleague, "Download the record"), "x").limit == expected.limit
        colleague.get_by_role("slider", name="Landed catch").press("ArrowRight")
        expect(box(colleague, "Exact catch")).to_have_value("121")
        expect(told(colleague)).to_contain_text(harvest_words(expected, 121, [89]))


@pytest.mark.slow
def test_two_viewers_editing_from_one_revision_do_not_touch_each_other(visit):
    type_catches(first := visit("refit"), {2019: 95})
    shared = first.url
    type_catches(second := visit(shared, viewer="colleague"), {2020: 150})
    type_catches(first, {2021: 70})
    for page, values in ((first, ["95", "", "70"]), (second, ["95", "150", ""]), (visit(shared), ["95", "", ""])):
        page.reload()
        for year, value in enumerate(values, 2019):
            expect(box(page, f"Total landed, {year}")).to_have_value(value)


def test_pinned_options_outlast_a_change_of_stock_and_a_reload(visit):
    page = visit("harvest")
    box(page, "Exact catch").fill("61")
    page.get_by_role("button", name="Pin this option").click()
    expect(page.get_by_role("link", name="1 of 5 pinned")).to_be_visible()
    with answered(page):
        select(page, "Stock", "walrus")
    page.reload()
    go(page, "Compare and decide")
    select(page, "Stock", "Northern Hudson Bay narwhal")
    expect(answer(page)).to_contain_text("At 61 landed")


@pytest.mark.slow
def test_the_key_that_serve_prints_sets_the_boards_record(visit, tmp_path):
    port, environment = free_port(), os.environ | {"STREAMLIT_SERVER_HEADLESS": "true", "MARMAM_HOME": str(tmp_path)}
    with subprocess.Popen([*SERVE, str(port)], cwd=ROOT, env=environment, stdout=subprocess.PIPE, text=True) as server:
        try:
            key = next(line.split()[-1] for line in server.stdout if "host's key" in line)
            host = visit("refit", address := f"http://localhost:{port}")
            host.on("request", lambda sent: addresses.append(sent.url))
            addresses = []
            type_catches(host, {2019: 95})
            go(host, "Record and history")
            host.get_by_text("For the host").click()
            host.get_by_label("The host's key").fill(key)
            host.keyboard.press("Enter")
            press(host, "Make this the board's record")
            visitor = visit("", address, viewer="colleague")
            expect(visitor.get_by_text(f"The board's record of {date.today():%B}").first).to_be_visible()
            open_card(visitor, NARWHAL)
            go(visitor, "Data and refit")
            expect(box(visitor, "Total landed, 2019")).to_have_value("95")
            assert not any(key in each for each in (*addresses, host.url, visitor.content()))
        finally:
            server.kill()


@pytest.mark.slow
def test_with_the_store_off_nothing_is_left_and_the_work_can_be_saved(visit, tmp_path):
    with running_server((*SERVE[:-1], "--no-store", "--port"), MARMAM_HOME=str(tmp_path)) as (address, _):
        type_catches(page := visit("refit", address), {2019: 95})
        expect(page.get_by_text("This server stores nothing")).to_be_visible()
        assert archive.from_bytes(downloaded(page, "Download the record"), "x").record.catches == {"": {2019: 95}}
        page.reload()
        settle(page)
        expect(box(page, "Total landed, 2019")).to_have_value("95")
        assert list(tmp_path.iterdir()) == [] and not any("marmam" in each["name"] for each in page.context.cookies())
