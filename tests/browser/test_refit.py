import re
import time

import psutil
import pytest
from playwright.sync_api import expect

from benchmarks.server import running_server
from marmam_core import Survey, fit, outlook
from marmam_ui.dashboard.fits import ABSENCE_SECONDS
from marmam_ui.i18n import numbers
from tests.browser.actions import answer, enter, go, press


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
    page.get_by_role("button", name="Add a survey").click()
    enter(page, "Year", 2024, index=4)
    enter(page, "Animals", 9000, index=4)
    enter(page, "CV", 0.2, index=4)
    page.get_by_role("button", name="Refit").click()
    expect(answer(page)).to_contain_text(f"to {numbers.animals(expected.limit.talc)} for 2027: the new survey took off")
    enter(page, "CV", 0.3, index=4)
    expect(page.get_by_text("not yet fitted")).to_be_visible()

    go(page, "Harvest scenario")
    expect(answer(page)).to_contain_text("in 2037 than in 2024")
    expect(page.get_by_text("assumed, not reported, for: 2019–2026")).to_be_visible()
    go(page, "PBR calculator")
    expect(answer(page)).to_contain_text(own)
    expect(answer(visit("pbr"))).to_contain_text(shipped)
    page.get_by_role("button", name="As published").click()
    expect(answer(page)).to_contain_text(shipped)


def start_a_long_fit(page):
    for row in range(4):  # surveys this precise take long to fit
        enter(page, "CV", 0.001, index=row)
    press(page, "Refit")
    expect(page.get_by_role("progressbar")).to_be_visible()


@pytest.mark.slow
def test_a_reload_keeps_a_running_fit_and_closing_the_tab_frees_its_worker(visit):
    with running_server() as (address, server):
        start_a_long_fit(page := visit("refit", address))
        (worker,) = psutil.Process(server.pid).children()
        worker.suspend()  # so that it cannot end by finishing
        page.reload()
        time.sleep(ABSENCE_SECONDS + 4)
        expect(page.get_by_role("progressbar")).to_be_visible()
        assert worker.is_running()
        page.close()
        worker.wait(ABSENCE_SECONDS + 30)


def test_cancelling_keeps_the_edits(visit):
    start_a_long_fit(page := visit("refit"))
    page.get_by_role("button", name="Cancel the fit").click()
    expect(page.get_by_text("The fit was cancelled")).to_be_visible()
    expect(page.get_by_role("spinbutton", name="CV").first).to_have_value("0.001")


@pytest.mark.slow
def test_a_killed_worker_is_reported_and_the_next_fit_works(visit):
    with running_server() as (address, server):
        page = visit("refit", address)
        enter(page, "CV", 0.001)
        enter(page, "CV", 0.001, index=3)
        page.get_by_role("button", name="Refit").click()
        expect(page.get_by_role("progressbar")).to_be_visible()
        (worker,) = psutil.Process(server.pid).children()
        worker.kill()
        expect(page.get_by_text("stopped before it finished")).to_be_visible()
        page.get_by_role("button", name="Undo my edits").click()
        expect(page.get_by_role("spinbutton", name="CV").first).to_have_value("0.52")
        page.get_by_role("button", name="Refit").click()
        expect(answer(page)).to_contain_text(re.compile(r"\(TALC\) (fell|rose|was) "))
