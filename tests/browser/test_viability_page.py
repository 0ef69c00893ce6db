import re
from dataclasses import replace

from playwright.sync_api import expect

from marmam_core import advise, load_assessment
from marmam_ui.i18n import numbers
from marmam_ui.viability.wording.outcome import headline_sentence
from tests.browser.actions import answer, enter, select, settle
from tests.support import SHARK


def test_the_controls_move_both_readings_and_the_link_restores_them(visit):
    shark = load_assessment(SHARK)

    def sentence(**changes):
        return headline_sentence(advise(shark, scenario=replace(shark.stock.base, **changes)))

    page = visit(f"viability?stock={SHARK}&extra_mortality=0.019")
    expect(answer(page)).to_have_text(sentence(extra_mortality=0.019))
    expect(page.locator(".vega-embed .marks")).to_have_count(6)
    page.get_by_role("slider", name="Unobserved mortality").press("ArrowRight")
    expect(page).to_have_url(re.compile(r"extra_mortality=0\.02\b"))
    settle(page)
    select(page, "Future bycatch", "1995–2006")
    moved = sentence(extra_mortality=0.02, bycatch_from=1995)
    expect(answer(page)).to_have_text(moved)
    expect(page).to_have_url(re.compile("bycatch_from=1995"))
    page.reload()
    expect(answer(page)).to_have_text(moved)

    page.get_by_text("Ranges of the life history").click()
    enter(page, "Abundance in 2007: lowest", 50)
    expect(page.get_by_role("alert")).to_contain_text("is not below the lowest abundance (50)")
    page.get_by_role("button", name="Restore the stock").click()
    expect(answer(page)).to_have_text(moved)


def test_the_last_years_tooltip_gives_both_readings(visit):
    page = visit("viability")
    strip = page.locator(".vega-embed .marks").nth(1).locator(".mark-rule.role-mark line").last
    expect(strip).to_be_attached()
    strip.scroll_into_view_if_needed()
    box = strip.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    tooltip = page.locator("#vg-tooltip-element")
    expect(tooltip).to_contain_text("2108")
    for risk in load_assessment(SHARK).outcome().risks:
        expect(tooltip).to_contain_text(f"{numbers.abundance(risk.paths.percentiles[1, -1])} (")
