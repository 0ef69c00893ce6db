import re
import time

import psutil
import pytest
from playwright.sync_api import expect

from benchmarks.server import running_server
from marmam_core import Survey, fit, outlook
from marmam_ui.i18n import numbers
from tests.browser.actions import add_survey, answer, box, go, press


@pytest.mark.slow
def test_a_refit_serves_every_page_for_one_viewer_until_reset(visit, narwhal):
    stock = narwhal.stock.extended_to(2024)
    expected = outlook(fit(stock.replace(surveys=(*stock.surveys, Survey(year=2024, estimate=9000, cv=0.2)))))
    own, shipped = (
        f": the total allowable landed catch (TALC) is {numbers.limit(each.limit.talc)} a year"
        for each in (expected, narwhal)
    )
    assert own != shipped

    page = visit("refit")
    add_survey(page, 2024, 9000, 0.2)
    press(page, "Save")
    page.get_by_role("button", name="Refit").click()
    expect(answer(page)).to_contain_text(f"to {numbers.animals(expected.limit.talc)} for 2027: the new survey took off")
    set_cvs(page, 0.3, 2024)
    expect(page.get_by_text("not yet fitted")).to_be_visible()

    go(page, "Try a catch")
    expect(answer(page)).to_contain_text(re.compile("in 2037 .* in 2024"))
    expect(page.get_by_text("assumed, not reported, for: 2019–2026")).to_be_visible()
    go(page, "PBR calculator")
    expect(answer(page)).to_contain_text(own)
    expect(answer(visit("pbr"))).to_contain_text(shipped)
    page.get_by_role("button", name="As published").click()
    expect(answer(page)).to_contain_text(shipped)


def set_cvs(page, cv, *years):
    page.get_by_role("tab", name="Surveys").click()
    for year in years:
        box(page, f"{year}, CV").fill(str(cv))
    press(page, "Save")
    if cv < 0.01:
        press(page, "That is right")


def start_a_long_fit(page):
    set_cvs(page, 0.001, 1982, 2000, 2011, 2018)  # surveys this precise take long to fit
    press(page, "Refit")
    expect(page.get_by_role("progressbar")).to_be_visible()


@pytest.mark.slow
def test_a_reload_keeps_a_running_fit_and_one_whose_tab_has_closed_is_kept_all_the_same(visit):
    with running_server() as (address, server):
        set_cvs(page := visit("refit", address), 0.4, 1982)
        press(page, "Refit")
        (worker,) = psutil.Process(server.pid).children()
        worker.suspend()  # so that it cannot end by finishing
        page.reload()
        expect(page.get_by_role("progressbar")).to_be_visible()
        page.close()
        worker.resume()
        later, deadline = visit("", address), time.monotonic() + 90
        while not later.get_by_text("a fit of its own").count():
            assert time.monotonic() < deadline
            later.reload()
            later.wait_for_timeout(2000)


def test_cancelling_keeps_the_edits(visit):
    start_a_long_fit(page := visit("refit"))
    page.get_by_role("button", name="Cancel the fit").click()
    expect(page.get_by_text("The fit was cancelled")).to_be_visible()
    expect(box(page, "1982, CV")).to_have_value("0.001")


@pytest.mark.slow
def test_a_killed_worker_is_reported_and_the_next_fit_works(visit):
    with running_server() as (address, server):
        page = visit("refit", address)
        set_cvs(page, 0.001, 1982, 2018)
        page.get_by_role("button", name="Refit").click()
        expect(page.get_by_role("progressbar")).to_be_visible()
        (worker,) = psutil.Process(server.pid).children()
        worker.kill()
        expect(page.get_by_text("stopped before it finished")).to_be_visible()
        set_cvs(page, 0.4, 1982, 2018)
        page.get_by_role("button", name="Refit").click()
        expect(answer(page)).to_contain_text(re.compile(r"\(TALC\) (fell|rose|was) "))
