"""A page that moves the keyboard in mid-number would keep 1 for 110."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.actions import answer, answered, box, press

LONGER_THAN_ANY_MOVE_MS = 1500


def test_a_button_leads_to_the_catches_but_never_takes_the_keyboard_from_a_box(visit):
    page = visit("harvest?season=2027", height=700)
    press(page, "Enter the catches")
    expect(page.locator(".st-key-catches")).to_be_focused()
    expect(box(page, "2020")).to_be_in_viewport()

    with answered(page):
        button = page.get_by_role("button", name="Enter the catches")
        button.evaluate("(button, box) => { button.click(); box.focus(); }", box(page, "2020").element_handle())
        page.keyboard.type("1")
    page.wait_for_timeout(LONGER_THAN_ANY_MOVE_MS)
    page.keyboard.type("10\n")
    expect(box(page, "2020")).to_have_value("110", timeout=5000)
    expect(page.get_by_text("2020: 110.")).to_be_visible()


@pytest.mark.slow
def test_a_fit_that_ends_leads_to_its_result_but_leaves_the_keyboard_in_a_box(visit):
    page = visit("refit")
    expect(box(page, "Random seed")).to_be_visible()
    animals = box(page, "Animals").first
    button = page.get_by_role("button", name="Refit")
    button.evaluate("(button, box) => { button.click(); box.focus(); box.select(); }", animals.element_handle())
    page.keyboard.type("5")
    expect(answer(page)).to_contain_text(re.compile(r"\(TALC\) (fell|rose|was) "))
    page.wait_for_timeout(LONGER_THAN_ANY_MOVE_MS)
    page.keyboard.type("100\n")
    expect(animals).to_have_value("5100", timeout=5000)
    expect(page.get_by_text("not yet fitted")).to_be_visible()

    button.click()
    expect(page.locator(".st-key-result")).to_be_focused()
    expect(page.get_by_text("The fit has finished")).to_be_in_viewport()
