"""A board sets its objective, compares three catches, shares one among communities, and leaves with a record."""

import io
import re

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from marmam_core import Objective, outlook, project
from marmam_core.records import archive
from marmam_ui.i18n import numbers
from tests.browser.actions import answer, answered, downloaded, enter, go, press, select, settle, told, upload

BY_COMMUNITY = "Year,Naujaat,Coral Harbour\n" + "".join(f"{year},75,25\n" for year in range(2019, 2027))


@pytest.mark.slow
def test_task_3_from_the_home_page_to_a_signed_sharing_and_a_copy_to_take_home(visit, narwhal, at_home):
    def chance(catch):
        return (project(narwhal, catch, catches_since=[100] * 8).final_abundance >= 12_000).mean()

    page = visit("refit")
    page.get_by_text("Bring catches from a file").click()
    upload(page, "Catch file", "catches.csv", BY_COMMUNITY.encode())
    expect(page.get_by_text("Catch of 2026 set to 100")).to_be_visible()
    press(page, "Save it in the record")
    go(page, "Try a catch")
    with answered(page):
        select(page, "Objective", "At least so many")
    enter(page, "Animals", 12_000)
    press(page, "Adopt this objective")

    # The drag answers in the objective's terms before the server hears of it.
    page.wait_for_function("marmamLive.grid.id === marmamLive.slider.data.grid_id")
    slider = page.get_by_role("slider", name="Landed catch")
    slider.scroll_into_view_if_needed()
    place = slider.bounding_box()
    page.mouse.move(place["x"] + 30, place["y"] + place["height"] / 2)
    page.mouse.down()
    for share, verdict in ((0.1, "meets"), (0.8, "misses")):
        page.mouse.move(place["x"] + share * place["width"], place["y"] + place["height"] / 2, steps=3)
        catch = int(slider.input_value())
        said = re.search(rf"At {catch} landed .* 12,000 animals in 2037 is (\d+) in 100", told(page).inner_text(), re.S)
        assert abs(int(said[1]) - 100 * chance(catch)) <= 0.5 + 1e-9
        assert f"That {verdict} the objective" in page.locator(".marmam-verdict").inner_text()
    with answered(page):
        page.mouse.up()

    for catch in (100, 150, 300):
        enter(page, "Exact catch", catch)
        page.get_by_role("button", name="Pin this option").click()
        expect(page.get_by_role("button", name="Pinned")).to_be_visible()
    go(page, "Compare and decide")
    expect(page.locator(".marmam-verdict")).to_contain_text("It is met by “100 a year”, “150 a year”.")
    expect(page.get_by_role("row", name="300 a year")).to_contain_text(f"No ({numbers.probability(chance(300))})")
    page.get_by_label("The chosen catch").select_option("150")
    page.get_by_role("group", name="Shares").get_by_role("button", name="Save").click()
    expect(page.get_by_role("row", name="Naujaat 75.0% 113")).to_be_visible()
    expect(page.get_by_role("row", name="Coral Harbour 25.0% 37")).to_be_visible()
    settle(page)

    pages = PdfReader(io.BytesIO(downloaded(page, "Briefing (PDF)"))).pages
    text = " ".join(" ".join(each.extract_text() for each in pages).split())
    largest = int(
        outlook(narwhal, 2027, dict.fromkeys(range(2019, 2027), 100)).largest_catch(
            aim := Objective("at-least", 12_000, baseline_year=2019, target_year=2037)
        )
    )
    for words in (answer(page).inner_text(), "Naujaat 75.0% 113", f"the objective is {largest} a year", "Signed"):
        assert words in text
    assert archive.from_bytes(downloaded(page, "Download the record"), "x").record.objective == aim
    copy = at_home(downloaded(page, "Copy for phones"))
    revision = re.search("rev=([^&]+)", page.url)[1]
    for words in (answer(page).inner_text(), f"Revision of the record: {revision}", "Copy of December 21, 2026"):
        expect(copy.get_by_role("article")).to_contain_text(words)
    copy.locator("summary", has_text="150").first.click()
    expect(copy.get_by_role("row", name="Naujaat 75.0% 113")).to_be_visible()
    copy.get_by_role("slider").fill("222")
    expect(told(copy)).to_contain_text(re.compile(f"At 222 .* 12,000 animals in 2037 is {numbers.chance(chance(222))}"))
    go(page, "Probability of decline")
    expect(answer(page)).to_contain_text(f"the largest landed catch is {largest} a year")
