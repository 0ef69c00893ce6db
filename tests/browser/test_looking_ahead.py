import re

import pytest
from playwright.sync_api import expect

from tests.browser.actions import answer, answered, enter, go, press, select, settle


@pytest.mark.slow
def test_task_6_a_board_tests_its_rule_prices_a_survey_and_enters_it(visit):
    page = visit("advice")
    go(page, "Looking ahead")
    expect(answer(page)).to_contain_text("healthy zone in 2077 is 97 in 100")
    expect(page.get_by_test_id("stVegaLiteChart").first).to_contain_text("Future 3")
    enter(page, "Landed a year", 250)
    with answered(page):
        select(page, "Rule in the picture", "250 a year")
    expect(answer(page)).to_contain_text("healthy zone in 2077 is 69 in 100")

    page.get_by_text("Run the stress trials").click()
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_role("switch", name="Run the stress trials")).not_to_be_checked()
    settle(page)
    expect(page.get_by_role("progressbar")).to_have_count(0)
    page.get_by_text("Run the stress trials").click()
    expect(page.get_by_role("row", name="Surveys count twice")).to_contain_text("†")
    settle(page)
    press(page, "Keep this comparison")
    expect(answer(visit(page.url, viewer="colleague"))).to_have_text(answer(page).inner_text())

    with answered(page):
        page.get_by_text("Is a survey worth it?").click()
    expect(answer(page)).to_contain_text("from 149 to between 134 and 181")
    talc = page.locator(".marmam-figures .value").first
    before = int(talc.inner_text())
    with answered(page):
        page.get_by_role("slider", name="Animals counted").press("PageDown")
    assert (after := int(talc.inner_text())) < before
    page.get_by_role("button", name="Enter this survey and refit").click()
    page.get_by_role("button", name="That is right").click()  # the survey lies in the future
    expect(answer(page)).to_contain_text(re.compile(r"\(TALC\) (fell|rose|was) "))
    assert any(f"to {after + gap} for 2027" in answer(page).inner_text() for gap in range(-2, 3))
