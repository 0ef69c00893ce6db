"""Following the drag, and pinning and comparing options."""

import re

from playwright.sync_api import expect

from marmam_core import project
from marmam_ui.i18n import numbers
from tests.browser.actions import answer, box, go, harvest_words, press, settle, told


def heights(page):
    points = page.locator(".marmam-live-chart polyline").last.get_attribute("points")
    return [float(point.split(",")[1]) for point in points.split()]


def test_the_answer_and_the_fan_follow_a_drag_without_the_server(visit, narwhal):
    page, frames = visit("harvest?season=published"), {"sent": [], "received": []}
    page.on("websocket", lambda socket: socket.on("framesent", frames["sent"].append))
    page.on("websocket", lambda socket: socket.on("framereceived", frames["received"].append))
    page.reload()
    page.wait_for_function("window.marmamLive?.grid")
    settle(page)
    slider, before, asked = page.get_by_role("slider", name="Landed catch"), heights(page), len(frames["sent"])
    box = slider.bounding_box()
    page.mouse.move(box["x"] + 30, box["y"] + box["height"] / 2)
    page.mouse.down()
    for share in (0.13, 0.31, 0.77):
        page.mouse.move(box["x"] + share * box["width"], box["y"] + box["height"] / 2, steps=3)
        catch = int(slider.input_value())
        assert harvest_words(narwhal, catch).search(told(page).inner_text())
    dragged = heights(page)
    assert dragged[-1] > before[-1] + 10 and len(frames["sent"]) == asked > 0

    page.mouse.up()
    expect(page).to_have_url(re.compile(f"catch={catch}"))
    expect(page.locator("body")).not_to_have_class(re.compile("marmam-ahead"))
    expect(page.get_by_role("textbox", name="Exact catch")).to_have_value(str(catch))
    assert max(abs(exact - drawn) for exact, drawn in zip(heights(page), dragged, strict=True)) < 1
    settle(page)
    assert sum(b'"told_of":' in frame for frame in frames["received"]) == 1
    go(page, "About")
    go(page, "Try a catch")
    expect(told(page)).to_contain_text(harvest_words(narwhal, catch))


def test_quick_key_presses_are_all_kept(visit, narwhal):
    page = visit("harvest?catch=100")
    for _ in range(12):
        page.get_by_role("slider", name="Landed catch").press("ArrowRight", delay=60)
    expect(page).to_have_url(re.compile("catch=112"))
    expect(told(page)).to_contain_text(harvest_words(narwhal, 112))


def test_pinned_options_are_named_compared_and_carried_by_the_link(visit, narwhal):
    page = visit("harvest?catch=60")
    page.get_by_role("button", name="Pin this option").click()
    expect(page.get_by_role("link", name="1 of 5 pinned")).to_be_visible()
    page.get_by_role("slider", name="Landed catch").press("End")
    largest = page.get_by_role("slider", name="Landed catch").get_attribute("max")
    expect(page).to_have_url(re.compile(f"[?&]catch={largest}"))
    page.get_by_role("button", name="Pin this option").click()
    page.get_by_role("link", name="2 of 5 pinned").click()
    box(page, "#2, Name").fill("<b>A & B</b>")
    press(page, "Save")
    expect(answer(page)).to_contain_text("“<b>A & B</b> (")
    settle(page)

    other = visit(page.url, viewer="colleague")
    risk = numbers.probability(project(narwhal, 60).probability_of_decline)
    expect(other.get_by_role("row", name="60 a year 60")).to_contain_text(risk)
    other.get_by_role("button", name="Remove").first.click()
    press(other, "Save")
    expect(answer(other)).to_contain_text(f"At {largest} landed a year")
