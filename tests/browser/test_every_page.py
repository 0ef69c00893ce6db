"""Every page, in both languages, themes and widths. `visit` also checks that no request leaves localhost."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.actions import settle
from tests.support import ROOT

pytestmark = pytest.mark.slow

PAGES = sorted(path.stem for path in ROOT.glob("pages/*.py"))
FOR_SCIENTISTS = ("refit", "data", "trust", "evidence", "glossary")
AUDITORS_WORDS = r"(?i)damaged scan|shipped fit|numérisation|ajustement fourni"
LOOKS = {"en": {"width": 1920, "color_scheme": "light"}, "fr": {"width": 390, "color_scheme": "dark"}}


@pytest.mark.parametrize("language", LOOKS)
@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_accessible_and_fits_its_screen(visit, name, language):
    page = visit(f"{name.removeprefix('stocks')}?lang={language}", **LOOKS[language])
    expect(
        page.get_by_text("model-translated" if language == "en" else "version française est traduite").last
    ).to_be_attached()
    settle(page)
    expect(page.get_by_test_id("stSkeleton")).to_have_count(0)
    expect(page.get_by_test_id("stAlertContentError")).to_have_count(0)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    if name not in FOR_SCIENTISTS:
        assert re.findall(AUDITORS_WORDS, page.get_by_test_id("stMain").inner_text()) == []
    found = Axe().run(page, context="[data-testid=stMain]").response["violations"]
    serious = [
        (each["id"], node["html"][:200], node["failureSummary"][:260])
        for each in found
        if each["impact"] in ("serious", "critical")
        for node in each["nodes"]
    ]
    assert serious == []
