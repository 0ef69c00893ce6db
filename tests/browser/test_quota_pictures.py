"""The quota board's pictures and buttons, in a browser."""

import pytest
from playwright.sync_api import expect

from tests.browser.actions import answer, answered, settle

# The names whose box holds a point of a flow's outline, or overlaps another name.
CROSSED = """([names, flows]) => {
  const boxes = [...document.querySelectorAll(names)].map((each) => [each.textContent, each.getBoundingClientRect()]);
  const points = [...document.querySelectorAll(flows)].flatMap((path) =>
    Array.from({ length: path.getTotalLength() / 2 }, (_, step) => path.getPointAtLength(2 * step).matrixTransform(path.getScreenCTM())));
  const holds = (box, { x, y }) => x > box.left && x < box.right && y > box.top && y < box.bottom;
  const meet = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  const crossed = boxes.filter(([, box]) => points.some((point) => holds(box, point)) || boxes.some(([, other]) => meet(box, other)));
  return [boxes.length, points.length > 500, crossed.map(([name]) => name)];
}"""


@pytest.mark.slow
def test_no_name_is_crossed_by_a_flow_and_a_pressed_button_keeps_the_focus(visit):
    page = visit("quotas?lang=fr&option=alternative-2015-2020&south-baffin-winter=40&season=2027", width=390)
    expect(page.locator(".y2tick").first).to_be_visible()
    settle(page)
    count, has_flows, crossed = page.evaluate(CROSSED, [".ytick text, .y2tick text", ".scatterlayer .js-fill"])
    assert count >= 8 + 21 and has_flows and crossed == []
    page.get_by_role("radio", name="Carte").click()
    expect(page.locator(".textpoint text")).to_have_count(19)
    assert page.evaluate(CROSSED, [".textpoint text", ".scatterlayer .js-line"]) == [19, True, []]

    for button in (page.locator(".st-key-find button"), page.get_by_role("button", name="Annuler mes")):
        with answered(page):
            button.press("Enter")
        expect(button).to_be_focused(timeout=5000)
    with answered(page):
        page.locator(".st-key-published button").press("Enter")
    expect(page.locator(".st-key-coming button")).to_be_focused(timeout=5000)
    expect(answer(page)).to_contain_text("2015")
