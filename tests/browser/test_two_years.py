"""A board's two years: decide, issue, land, close, report and decide again."""

import io

import docx
import pytest
from playwright.sync_api import expect

from benchmarks.server import RestartableServer
from marmam_core import advise
from marmam_core.records import home
from marmam_ui.i18n import numbers
from tests.browser.actions import answered, box, downloaded, go, open_card, press, type_cells, upload
from tests.support import NARWHAL, pdf_text

SEEN = "ᐃᐅᐊ ᐱᐳᐸ ᑎᑐᑕ (the syllabary, as a test)"
LOG = "date,community,tag\n" + "".join(f"2027-08-{1 + at % 9:02},Naujaat,N-{at}\n" for at in range(107))


def make_the_boards(page):
    page.get_by_text("For the host").click()
    if page.get_by_label("The host's key").count():
        with answered(page):
            page.get_by_label("The host's key").fill(home.give_host_key())
            page.keyboard.press("Enter")
    press(page, "Make this the board's record")


def tab(page, name):
    page.get_by_role("tab", name=name).click()


def land(page, community, count):
    form = page.get_by_role("group", name="A landing")
    form.get_by_label("Community").select_option(community)
    form.get_by_label("Landed").fill(str(count))
    press(page, "Add the landing")


@pytest.mark.slow
def test_two_years_of_a_board(visit, narwhal, monkeypatch):
    monkeypatch.setenv("MARMAM_TODAY", "2026-12-21")
    with RestartableServer() as server:
        monkeypatch.setenv("MARMAM_HOME", str(server.home))

        def on(day, path="", **screen):
            monkeypatch.setenv("MARMAM_TODAY", day)
            server.restart()
            return visit(path, server.address, **screen)

        open_card(page := visit("", server.address), NARWHAL)
        go(page, "Compare and decide")
        page.get_by_text("Record a decision").click()
        decision = page.get_by_role("group", name="Decision")
        box(decision, "Limit (landed a year)").fill("157")
        for name, tags in (("Naujaat", 105), ("Coral Harbour", 42)):
            decision.get_by_role("button", name="Add a community").click()
            type_cells(page, name, tags)
        decision.get_by_label("Unused tags").select_option("one-year")
        box(decision, "Reasons").fill("The stock is healthy.")
        press(page, "Record the decision")
        press(page, "Hold the rest in reserve")
        card = visit("", server.address, viewer="officer").locator(f".st-key-card-{NARWHAL}")
        expect(card.locator(".value")).to_have_text("149")
        make_the_boards(page)
        card.page.reload()
        expect(card).to_contain_text("The limit in force for 2027, decided by the board157")
        expect(card).to_contain_text("marmam's estimate of the catch limit for 2027: 149")

        open_card(page := on("2027-08-14", width=390), NARWHAL, "This season")
        land(page, "Naujaat", 5)
        land(page, "Coral Harbour", 30)
        page.get_by_text("Bring a tag log").click()
        upload(page, "Tag log", "log.csv", (LOG + "2027-08-09,Naujaat,N-3\n").encode())
        press(page, "Save it in the record")
        press(page, "Count each only once")
        expect(page.get_by_text("Naujaat has landed 112 on 105 tags: 7 over.")).to_be_visible()
        expect(page.locator(".marmam-one")).to_contain_text("Tags left in 202722")
        assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
        tab(page, "Other deaths")
        page.get_by_role("button", name="Add other deaths").click()
        type_cells(page, "", 250, "In the ice")
        press(page, "Save")
        tab(page, "Hunters have seen")
        box(page, "In their own words").fill(SEEN)
        box(page, "Given by").fill("A hunter")
        page.get_by_label("May be published").check()
        press(page, "Add the observation")
        make_the_boards(page)

        open_card(page := on("2027-11-20"), NARWHAL)
        expect(page.get_by_text("The season of 2027 is still open, with 142 landed so far.")).to_be_visible()
        go(page, "This season")
        tab(page, "Close and report")
        press(page, "Close the season")
        press(page, "That is right: close it")
        expect(page.get_by_role("button", name="Reopen the season")).to_be_visible()
        talc = numbers.limit(advise(narwhal, season=2028, catches={2027: 142}, other_deaths={2027: 250}).limit.talc)
        report = pdf_text(downloaded(page, "The year's report (PDF)"))
        for words in ("142 against a limit of 157", "Naujaat 105 112 -7", "In the ice", SEEN, f"to {talc} for 2028"):
            assert words in report
        word = docx.Document(io.BytesIO(downloaded(page, "The year's report (Word)")))
        assert SEEN in [each.text for each in word.paragraphs]
        go(page, "Compare and decide")
        page.get_by_text("Record a decision").click()
        press(page, "Record the decision")
        press(page, f"Share {talc} in these proportions")
        make_the_boards(page)

        page = on("2028-07-01", viewer="officer")
        expect(page.locator(f".st-key-card-{NARWHAL} .value")).to_have_text(talc)
        open_card(page, NARWHAL, "This season")
        naujaat = round(int(talc) * 105 / 147)
        expect(page.get_by_role("row", name=f"Naujaat {naujaat} 0 7 {naujaat - 7} 0 {naujaat - 7}")).to_be_visible()
        expect(page.get_by_role("row", name=f"Coral Harbour {int(talc) - naujaat} 12 0")).to_be_visible()
