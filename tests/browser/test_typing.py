"""Typing on a slow link: what is entered is never lost, undone or misread."""

import re

import pytest
from playwright.sync_api import expect

from benchmarks.link import Link
from benchmarks.server import APP, running_server
from marmam_core.records import archive
from marmam_ui.room.browser import COOKIE
from tests.browser.actions import answer, answered, box, downloaded, enter, go, press, settle, type_catches


@pytest.fixture
def link(server):
    with Link(server) as opened:
        yield opened


def test_what_is_not_saved_is_shown_asked_about_and_kept_through_another_page_and_a_reload(visit):
    page = visit("refit")
    box(page, "Total landed, 2019").fill("95")
    expect(page.get_by_text("Changes not saved: 1")).to_be_visible()
    page.get_by_role("link", name="PBR calculator").click()
    page.get_by_role("button", name="Go on without saving").click()
    expect(page.locator(".marmam-unsaved")).to_contain_text("Data and refit · Catches of 2019–2026")
    asked = []
    page.on("dialog", lambda dialog: (asked.append(dialog.type), dialog.accept()))
    page.reload()
    go(page, "Data and refit")
    expect(box(page, "Total landed, 2019")).to_have_value("95")
    assert asked == ["beforeunload"] and "rev=published" in page.url
    press(page, "Save")
    expect(page.get_by_text("Saved. Catch of 2019 set to 95.")).to_be_visible()


def test_a_french_page_in_an_english_browser_reads_a_comma_and_a_change_of_language_rereads_nothing(visit):
    page = visit("refit")
    page.get_by_role("tab", name="Surveys").click()
    box(page, "2018, Estimate").fill("19,300")
    with answered(page):
        page.get_by_text("Français").click()
    page.get_by_role("tab", name="Relevés").click()
    box(page, "2018, CV").fill("0,3")
    press(page, "Enregistrer")
    record = archive.from_bytes(downloaded(page, "Télécharger le dossier"), "x").record
    assert [(row["estimate"], row["cv"]) for row in record.fittings[""].edits["surveys"]][-1] == (19_300, 0.3)


def test_a_download_and_a_link_in_a_stall_wait_for_what_was_entered_before_them(visit, link):
    type_catches(page := visit("refit", link.address), {2019: 95})
    link.stall(4)
    box(page, "Total landed, 2020").fill("110")
    page.get_by_role("button", name="Save", exact=True).click()
    assert archive.from_bytes(downloaded(page, "Download the record"), "x").record.catches == {
        "": {2019: 95, 2020: 110}
    }
    go(page, "Probability of decline")
    link.stall(4)
    page.get_by_role("slider", name="Years ahead").press("ArrowRight")
    page.wait_for_timeout(400)
    go(page, "Compare and decide")
    expect(page.get_by_role("slider", name="Years ahead")).to_have_value("11")


@pytest.mark.slow
def test_a_save_that_waits_for_another_saves_nothing_typed_after_its_click(visit, link):
    page = visit("refit", link.address)
    settle(page)
    link.stall(4)
    for catches in ({2019: "95"}, {2019: "96", 2020: "110"}):
        for year, catch in catches.items():
            box(page, f"Total landed, {year}").fill(catch)
        page.get_by_role("button", name="Save", exact=True).click()
    box(page, "Total landed, 2019").fill("95")  # as the first save has it
    box(page, "Total landed, 2020").fill("")  # as it was before either save, and so easily taken for no change
    box(page, "Total landed, 2021").fill("1")  # the start of 120
    page.wait_for_function("!marmam.waiting.size")
    settle(page)
    expect(page.get_by_text("Changes not saved: 3")).to_be_visible()
    page.get_by_role("button", name="Undo my edits").click()
    record = archive.from_bytes(downloaded(page, "Download the record"), "x").record
    assert record.catches == {"": {2019: 96, 2020: 110}}


@pytest.mark.slow
def test_going_on_without_saving_saves_nothing_more_while_a_save_is_under_way(visit, link):
    page = visit("refit", link.address)
    settle(page)
    link.stall(4)
    box(page, "Total landed, 2019").fill("95")
    page.get_by_role("button", name="Save", exact=True).click()
    box(page, "Total landed, 2020").fill("110")
    page.get_by_role("link", name="PBR calculator").click()
    page.get_by_role("button", name="Go on without saving").click()
    expect(page.locator(".marmam-unsaved")).to_contain_text("Data and refit")
    go(page, "Data and refit")
    expect(box(page, "Total landed, 2020")).to_have_value("110")
    page.get_by_role("button", name="Undo my edits").click()
    assert archive.from_bytes(downloaded(page, "Download the record"), "x").record.catches == {"": {2019: 95}}


@pytest.mark.slow
def test_undone_quotas_stay_undone_and_a_reset_widget_sends_nothing_back(visit, link):
    page = visit("quotas?scale=150&season=2027", link.address)
    enter(page, "Qaanaaq, Summer", 200)
    link.stall(1)
    page.get_by_role("button", name="Undo my edits").click()
    for _ in range(8):  # some of these leave after the server has undone the edits, and before the browser knows
        page.get_by_role("slider", name="Chance that each").press("ArrowRight")
        page.wait_for_timeout(300)
    expect(page).to_have_url(re.compile("chance=78"))
    settle(page)
    expect(box(page, "Qaanaaq, Summer")).to_have_value("98")
    assert "scale" not in page.url


@pytest.mark.slow
def test_the_catch_that_was_typed_is_pinned_and_a_double_click_removes_one_option(visit, link):
    page = visit("harvest", link.address)
    for catch in ("142", "150", "160"):
        settle(page)
        link.stall(1.5)
        page.get_by_role("slider", name="Landed catch").click()
        box(page, "Exact catch").click(click_count=3)
        page.keyboard.type(catch, delay=700)
        page.get_by_role("button", name="Pin this option").click()
        expect(page.get_by_role("button", name="Pinned")).to_be_visible()
    go(page, "Compare and decide")
    page.get_by_role("button", name="Remove").first.dblclick()
    press(page, "Save")
    expect(page.locator(".marmam-options > div")).to_contain_text(["150 a year", "160 a year"])
    expect(page.locator(".marmam-options > div")).to_have_count(2)


@pytest.mark.slow
def test_a_page_outlives_many_moves_whose_answers_all_come_late(visit):
    """The last move asks for the first chart again, which Streamlit's cache of messages would by then have dropped."""
    page, held, sockets = visit("risk?risk=50"), None, []

    def relay(socket):
        sockets.append(socket)
        socket.connect_to_server().on_message(lambda sent: socket.send(sent) if held is None else held.append(sent))

    page.route_web_socket(re.compile("stream"), relay)
    page.reload()
    expect(answer(page)).to_contain_text("50 in 100")
    expect(page.locator("html")).to_have_attribute("data-marmam-run", re.compile("."))
    settle(page)
    held = []
    for key in ["ArrowLeft"] * 3 + ["ArrowRight"] * 3:
        page.get_by_role("slider", name="Chance wanted").press(key)
        page.wait_for_timeout(1000)  # each move gets a whole run
    while held:
        sockets[-1].send(held.pop(0))
    held = None
    page.get_by_role("slider", name="Chance wanted").press("ArrowLeft")
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-connection-state", "CONNECTED")
    expect(page).to_have_url(re.compile("risk=51"))
    expect(answer(page)).to_contain_text("51 in 100")


def test_a_fit_that_ends_leads_to_its_result_but_leaves_the_keyboard_in_a_box(visit):
    page = visit("refit")
    catch, button = box(page, "Total landed, 2020"), page.get_by_role("button", name="Refit")
    button.evaluate("(button, box) => { button.click(); box.focus(); }", catch.element_handle())
    page.keyboard.type("1")
    expect(answer(page)).to_contain_text(re.compile(r"\(TALC\) (fell|rose|was) "))
    page.wait_for_timeout(1500)
    page.keyboard.type("10")
    expect(catch).to_have_value("110")
    button.click()
    page.get_by_role("button", name="Save and go on").click()
    expect(page.locator(".st-key-result")).to_be_focused()
    expect(page.get_by_text("The fit has finished")).to_be_in_viewport()


def test_the_server_sets_the_cookie_and_compresses_the_scripts(visit):
    page = visit("")
    settle(page)
    assert [each["httpOnly"] for each in page.context.cookies() if each["name"] == COOKIE] == [True]
    script = page.locator("script[src]").first.evaluate("script => script.src")
    assert page.request.get(script).headers["content-encoding"] == "gzip"


@pytest.mark.slow
def test_a_plain_streamlit_run_still_finds_the_work_again_and_draws_plotly(visit):
    with running_server(APP) as (address, _):
        type_catches(visit("refit", address), {2019: 95})
        expect(visit("", address).get_by_text("Your recent work")).to_be_visible()
        expect(visit("quotas", address).locator(".y2tick").first).to_be_visible()
