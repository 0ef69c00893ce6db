"""Charts are updated in place. What they then show must be what a new visit to the same link shows."""

import pytest
from playwright.sync_api import expect

from tests.browser.actions import enter, settle

pytestmark = pytest.mark.slow

CHARTS = ".vega-embed svg.marks, .marmam-plot"
# Every label and mark, with its place and colour. An update may leave them in another order.
DRAWN = """charts => charts.map((chart) => {
  const origin = chart.getBoundingClientRect();
  return [...chart.querySelectorAll("text, path, rect")].filter((node) => !node.closest("defs")).map((node) => {
    const [box, style] = [node.getBoundingClientRect(), getComputedStyle(node)];
    const place = [box.x - origin.x, box.y - origin.y, box.width, box.height].map(Math.round);
    return box.width || box.height ? [node.textContent, style.fill, style.stroke, ...place].join(" ") : "";
  }).filter(Boolean).sort();
})"""


def drawn(page, count):
    expect(page.locator(CHARTS)).to_have_count(count)
    earlier = None
    while (now := page.locator(CHARTS).evaluate_all(DRAWN)) != earlier or not all(now):
        earlier = now
        page.wait_for_timeout(400)
        settle(page)
    return now


def press(slider, times):
    return lambda page: [page.get_by_role("slider", name=slider).press("ArrowRight") for _ in range(times)]


@pytest.mark.parametrize(
    ("link", "count", "move"),
    [
        ("risk?years=12", 1, press("Years ahead", 2)),
        ("quotas", 2, lambda page: (enter(page, "Qaanaaq, Summer", 200), press("Chance that each", 1)(page))),
        ("beluga", 1, press("Warming", 1)),
        ("viability?extra_mortality=0.002", 6, press("Unobserved mortality", 1)),
    ],
    ids=["risk", "quotas", "beluga", "viability"],
)
def test_an_updated_chart_is_the_chart_of_a_new_visit(visit, link, count, move):
    page = visit(link)
    before = drawn(page, count)
    page.locator(CHARTS).evaluate_all("charts => charts.forEach((chart) => (chart.dataset.first = 1))")
    address = page.url
    move(page)
    expect(page).not_to_have_url(address)
    after = drawn(page, count)
    assert after[0] != before[0]
    assert page.locator("[data-first]").count() == count
    fresh = drawn(visit(page.url.split("/", 3)[3]), count)
    assert [sorted(set(updated) ^ set(new)) for updated, new in zip(after, fresh, strict=True)] == [[]] * count
