"""Names in someone's saved file stay text, in every label, option, table and chart."""

import pytest
from playwright.sync_api import expect

from marmam_core import load_assessment, saving
from tests.browser.actions import answered, go, open_card, press, upload
from tests.support import BAFFIN, rewritten

NASTY = "![i](http://localhost:9/i.png) [a](http://localhost:9) <a href='x'>b</a> *c* :red[d] $e$ `f` www.example.org a@b.ca"
MARKUP = """main => [...main.querySelectorAll("img, a, em, code, .katex, .stMarkdownColoredText")]
  .filter((node) => !node.matches("[data-testid=stPageLink-NavLink], img[src^='data:image/svg']")).map((node) => node.outerHTML)"""


def spoil_names(part):
    for key, inner in part.items() if isinstance(part, dict) else enumerate(part):
        if isinstance(inner, dict | list):
            spoil_names(inner)
        elif key in ("name", "country", "note", "source"):
            part[key] = f"{inner} {NASTY}"


@pytest.mark.slow
def test_names_in_a_saved_file_never_become_images_or_links(visit):
    def assert_plain():
        expect(page.get_by_text("![i](http").first).to_be_attached()
        assert page.get_by_test_id("stMain").evaluate(MARKUP) == []

    page, fetched = visit("data"), []
    page.on("request", lambda sent: fetched.append(sent.url))
    page.get_by_text("Open a saved assessment").click()
    upload(page, "A saved .marmam file", "x.marmam", rewritten(saving.to_bytes(load_assessment(BAFFIN)), spoil_names))
    expect(page.get_by_text("Opened:")).to_be_visible()
    go(page, "All stocks")
    assert_plain()
    open_card(page, BAFFIN)
    assert_plain()
    for title in ("PBR calculator", "Data and refit", "Record and history", "Shared quotas"):
        go(page, title)
        assert_plain()
    page = visit(f"{page.url}&bounded=qaanaaq-summer&locked=etah-spring&pbr=smith-sound")
    page.on("request", lambda sent: fetched.append(sent.url))
    expect(page.get_by_test_id("stWidgetLabel").filter(has_text="at least")).to_contain_text("![i](http")
    press(page, "Find quotas")
    for view in ("Map", "Availability", "One stock"):
        assert_plain()
        with answered(page):
            page.get_by_role("radio", name=view).click()
    assert_plain()
    assert [url for url in fetched if "localhost:9/" in url] == []
