"""What a board sees without scrolling, and where the keyboard stays."""

import re

import pytest
from playwright.sync_api import expect

from marmam_core import outlook, project
from marmam_ui.i18n import numbers
from tests.browser.actions import answer, answered, box, go, open_card, settle, told
from tests.support import NARWHAL, WALRUS

PHONE, DESKTOP = {"width": 390, "height": 844}, {"width": 1400, "height": 900}
OVERLAPS = """chart => {
  const boxes = [...chart.querySelectorAll("text")].map((node) => [node.textContent, node.getBoundingClientRect()]);
  const meet = (a, b) => a.left < b.right && b.left < a.right && a.top + 3 < b.bottom && b.top + 3 < a.bottom;
  return boxes.flatMap(([words, box], at) => boxes.slice(0, at).filter(([, other]) => meet(box, other)).map(([said]) => [said, words]));
}"""


def length(page):
    expect(page.locator(".marmam-footer")).to_be_attached()
    settle(page)
    return page.get_by_test_id("stMain").evaluate("main => main.scrollHeight")


def test_task_1_an_officer_finds_the_narwhals_talc_on_a_phones_first_screen(visit, narwhal):
    page = visit("", **PHONE)
    card = page.locator(f".st-key-card-{NARWHAL}")
    expect(card.locator(".value")).to_have_text(numbers.limit(outlook(narwhal).limit.talc))
    expect(card).to_be_in_viewport(ratio=1)
    for words in (
        "marmam's estimate of the catch limit for 2027",
        "landed a year, from the whole stock",
        "Published for 2019: 151 landed (Biddlecombe and Watt 2022)",
        "The last survey was in 2018",
    ):
        expect(card).to_contain_text(words)
    assert length(page) <= 2400
    open_card(page, WALRUS)
    expect(page.locator(".marmam-one")).to_contain_text("85 in East Baffin")
    expect(page.get_by_text("The model fits the surveys poorly")).to_be_in_viewport(ratio=1)
    page.go_back()
    expect(card).to_be_visible()
    page.go_back()
    expect(page).to_have_url("about:blank")  # it waits, since completing the address can end `go_back` early


@pytest.mark.slow
@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_home_page_has_every_stocks_number_on_its_first_screen(visit, language):
    assert length(visit(f"?lang={language}", **PHONE)) <= 2400
    length(page := visit(f"?lang={language}", **DESKTOP))
    for number in page.locator(".marmam-one").all():
        expect(number).to_be_in_viewport(ratio=1)
    expect(page.locator(".marmam-map li")).to_have_count(5)


@pytest.mark.slow
@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("link", ["harvest?", f"harvest?stock={WALRUS}&season=2027&catch=400&", "viability?"])
def test_on_a_phone_the_answer_the_picture_and_its_control_share_a_screen(visit, link, language):
    page = visit(f"{link}lang={language}", **PHONE)
    length(page)
    expect(answer(page)).to_be_in_viewport(ratio=1)
    picture = page.locator(".marmam-live-chart, .marmam-plot, .stVegaLiteChart").first
    expect(picture.locator("svg text").first).to_be_attached()
    expect(picture).to_be_in_viewport(ratio=0.99)
    expect(page.locator(".marmam-live-slider, .stSlider").first).to_be_in_viewport(ratio=0.99)
    if link.startswith("harvest"):
        assert picture.evaluate(OVERLAPS) == []
        # The walrus's 95% interval ends near 30,000, and the axis below 20,000.
        assert ("↑" in picture.text_content()) == (WALRUS in link)


def test_the_future_has_most_of_the_chart_the_dots_tell_the_sentences_chance_and_focus_stays(visit, narwhal):
    page = visit("harvest?catch=100", **DESKTOP)
    missed = round(100 * project(narwhal, 100).probability_of_decline)
    expect(told(page)).to_contain_text(f"is {missed} in 100")
    expect(page.locator(".dots i")).to_have_count(100)
    expect(page.locator(".dots i.missed")).to_have_count(missed)
    past, future = (line.bounding_box()["width"] for line in page.locator(".marmam-live-chart polyline").all())
    assert future > 1.5 * past
    expect(page.locator(".marmam-live-chart .chosen")).to_have_text("100 a year")

    def press_by_key(name, then):
        with answered(page):
            page.get_by_role("button", name=name).last.press("Enter")
        expect(page.locator(":focus")).to_have_text(re.compile(then))

    press_by_key("Show the coming season", "Show as published")
    press_by_key("Adopt this objective", "Withdraw it")
    press_by_key("Try ", "Try ")
    press_by_key("Pin this option", "Compare and decide")
    go(page, "Compare and decide")
    page.get_by_role("button", name="Add an option").press("Enter")
    expect(box(page, "#2, Name")).to_be_focused()
    page.keyboard.press("Alt+Delete")
    expect(page.get_by_role("button", name="Keep: #2")).to_be_visible()


@pytest.mark.parametrize("language", ["en", "fr"])
def test_a_phone_shows_the_longest_stock_name_whole(visit, language):
    length(page := visit(f"advice?stock={WALRUS}&lang={language}", **PHONE))
    name = page.get_by_role("combobox", name="Stock")
    expect(name).to_have_value(re.compile("Davis"))
    assert name.evaluate("box => box.scrollWidth <= box.clientWidth")


def test_the_keyboard_follows_the_latest_press_when_two_come_close_together(visit):
    length(page := visit("harvest?catch=100&objective=no-decline", **DESKTOP))
    # The move after the first press is held until the second has been answered, as on a busy machine.
    page.evaluate(
        """() => { const later = setTimeout;
        window.setTimeout = (work, ms, ...rest) => later(work, work.name === "placeKeyboard" ? 4000 : ms, ...rest) }"""
    )
    for name in ("Adopt this objective", "Try ", "Pin this option"):
        with answered(page):
            page.get_by_role("button", name=name).last.press("Enter")
    expect(page.locator(":focus")).to_have_text(re.compile("Compare and decide"), timeout=15_000)
