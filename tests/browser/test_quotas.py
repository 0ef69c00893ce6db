"""The quota board, in a browser."""

import pytest
from playwright.sync_api import expect

from tests.browser.actions import answer, enter, settle


@pytest.mark.slow
def test_a_board_edits_finds_and_shares_quotas(visit):
    page = visit("quotas?pbr=none")
    expect(answer(page)).to_contain_text("one stock falls short")
    expect(page.locator(".y2tick").first).to_be_visible()
    enter(page, "Qaanaaq, Summer", 200)
    expect(answer(page)).to_contain_text("Inglefield Bredning and Melville Bay")

    page.get_by_role("button", name="Find quotas").click()
    page.get_by_role("button", name="Adopt the quotas that were found").click()
    expect(answer(page)).to_contain_text("every stock has a chance of at least 70 in 100")
    page.get_by_role("radio", name="Map").click()
    expect(page.locator(".scatterlayer").get_by_text("Upernavik")).to_be_visible()
    settle(page)
    found = page.get_by_role("textbox", name="Qaanaaq, Summer").input_value()
    assert 90 < int(found) < 125

    phone = visit(page.url.split("/", 3)[3].replace("lang=en", "lang=fr"), width=390)
    expect(answer(phone)).to_contain_text("chaque stock a une probabilité d’au moins 70 sur 100")
    expect(phone.get_by_role("textbox", name="Qaanaaq, Été")).to_have_value(found)
    winter = phone.get_by_role("textbox", name="Baie de Disko, Hiver").bounding_box()
    assert winter["x"] + winter["width"] <= 390
