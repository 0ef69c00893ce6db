import re

import pytest
from playwright.sync_api import expect

from marmam_core import load_assessment
from marmam_core.beluga.projection import project
from marmam_core.beluga.scenario import Scenario
from marmam_ui.i18n import numbers
from tests.browser.actions import answer, select, settle


def sentence(**choices):
    outcome = project(load_assessment("st-lawrence-beluga"), Scenario(**choices)).outcome
    return re.compile(f"critical level( then)? is {numbers.chance(outcome.probability_above_limit)}")


def test_a_preset_combines_with_a_slider_and_the_link_restores_both(visit):
    page = visit("beluga")
    expect(answer(page)).to_contain_text(sentence())
    settle(page)
    select(page, "The paper's scenarios", "3. General mortality")
    expect(answer(page)).to_contain_text(sentence(baseline_hazard=0.75))
    settle(page)
    page.get_by_role("slider", name="Warming of the Gulf").press("ArrowRight")
    expect(page).to_have_url(re.compile("warming=0.1"))
    again = visit(page.url.rsplit("/", 1)[1], width=390)
    expect(answer(again)).to_contain_text(sentence(warming=0.1, baseline_hazard=0.75))
    expect(again.get_by_text("Gulf temperature +0.1 °C; General mortality -25%.")).to_be_visible()
    again.get_by_text("What would it take?").click()
    expect(answer(again)).to_contain_text("It would take a cut of")


@pytest.mark.slow
@pytest.mark.parametrize("link", ["beluga?warming=0.5&lang=fr", "beluga?view=goal&aim=always-limit&lang=fr"])
def test_a_phone_shows_the_answer_the_picture_and_the_main_control_together(visit, link):
    page = visit(link, width=390)
    expect(page.locator(".marmam-footer")).to_be_visible()
    settle(page)
    parts = answer(page), page.locator(".marmam-plot"), page.get_by_test_id("stSlider").first
    sentence, picture, control = (part.bounding_box() for part in parts)
    assert sentence["y"] < picture["y"] < control["y"]
    assert control["y"] + control["height"] - sentence["y"] <= 844 - 200  # the page's bars take the rest
