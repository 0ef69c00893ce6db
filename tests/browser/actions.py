"""What a viewer does, in a browser."""

import re
from contextlib import contextmanager

from playwright.sync_api import expect

from marmam_core import project
from marmam_ui.i18n import numbers


def answer(page):
    return page.locator(".marmam-answer").first


def told(page):
    """A headline, with the line under it."""
    return page.locator(":has(> .marmam-lead)").locator("visible=true").first


def harvest_words(assessment, catch, since=()):
    """What `told` must say of a catch. During a drag the size is drawn between computed ones, so it may round the other way."""
    found = project(assessment, catch, catches_since=since)
    percents = {round(100 * abs(found.change_since_baseline[2]) + slack) for slack in (-0.05, 0.05)}
    sizes = "|".join(f"{each}% (smaller|larger)" if each else "about the same size" for each in percents)
    chance = numbers.chance(found.probability_of_decline)
    return re.compile(
        rf"At {catch} landed a year.* in {found.end_year} would probably be ({sizes}).* at all is {chance}\.", re.S
    )


def settle(page):
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")


@contextmanager
def answered(page):
    """Waits for the run that the enclosed action starts."""
    expect(page.locator("html")).to_have_attribute("data-marmam-run", re.compile("."))
    settle(page)
    expect(page.get_by_test_id("stSkeleton")).to_have_count(0)  # or "the first box" may be the second
    before = page.locator("html").get_attribute("data-marmam-run")
    yield
    expect(page.locator("html")).not_to_have_attribute("data-marmam-run", before)
    settle(page)


def box(page, label):
    return page.get_by_role("textbox", name=label, exact=True)


def enter(page, label, value, index=0):
    with answered(page):
        box(page, label).nth(index).fill(str(value))
        box(page, label).nth(index).press("Enter")


def press(page, name):
    with answered(page):
        page.get_by_role("button", name=name, exact=name in ("Save", "Enregistrer")).first.click()


def type_catches(page, landed):
    """On the page “Data and refit”."""
    for year, catch in landed.items():
        box(page, f"Total landed, {year}").fill(str(catch))
    press(page, "Save")
    expect(page.get_by_text("Saved. Catch")).to_be_visible()


def add_survey(page, *cells):
    """Type a row on the page “Data and refit”, and leave it unsaved."""
    page.get_by_role("tab", name="Surveys").click()
    page.get_by_role("button", name="Add a survey").click()
    type_cells(page, *cells)


def type_cells(page, *cells):
    for cell in cells:
        page.keyboard.type(str(cell))
        page.keyboard.press("Tab")


def upload(page, label, name, content):
    uploader = page.get_by_test_id("stFileUploader").filter(has_text=label).first
    uploader.locator("input[type=file]").set_input_files({"name": name, "mimeType": "text/csv", "buffer": content})


def downloaded(page, name):
    with page.expect_download() as download:
        page.get_by_role("button", name=name).last.click()
    return download.value.path().read_bytes()


def go(page, title):
    with answered(page):
        page.get_by_test_id("stSidebarNav").get_by_role("link", name=title).click()
        expect(page.get_by_role("heading", level=1)).to_have_text("marmam" if title == "All stocks" else title)


def open_card(page, stock_id, link="Advice"):
    """From the home page."""
    with answered(page):
        page.locator(f".st-key-card-{stock_id}").get_by_role("link", name=link).click()
        expect(page.get_by_role("heading", level=1)).not_to_have_text("marmam")


def select(page, label, option):
    page.get_by_role("combobox", name=label).first.scroll_into_view_if_needed()
    page.wait_for_timeout(200)  # a list closes when the page scrolls
    page.get_by_role("combobox", name=label).first.click()
    page.get_by_role("option", name=option).first.click()
