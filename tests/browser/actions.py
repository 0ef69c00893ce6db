"""What a viewer does, in a browser."""

from playwright.sync_api import expect


def answer(page):
    return page.locator(".marmam-answer").first


def settle(page):
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")


def enter(page, label, value, index=0):
    box = page.get_by_role("spinbutton", name=label, exact=True).nth(index)
    box.fill(str(value))
    box.press("Enter")
    page.wait_for_timeout(300)  # for the rerun to begin
    settle(page)


def go(page, title):
    page.get_by_test_id("stSidebarNav").get_by_role("link", name=title).click()
    expect(page.get_by_role("heading", level=1)).to_have_text(title)
    settle(page)


def select(page, label, option):
    page.get_by_role("combobox", name=label).first.click()
    page.get_by_role("option", name=option).first.click()
