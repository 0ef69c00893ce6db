"""From a mixed hunt's files to a members' sheet."""

import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.browser.actions import answer, answered, downloaded, enter, go, press, upload
from tests.support import MIXED, pdf_text


@pytest.mark.slow
def test_from_the_files_to_a_members_sheet(visit):
    page = visit("data", viewer="nunavik")
    page.get_by_text("Is this stock hunted among others?").click()
    for label, kind in (("File of shares", "shares"), ("Catch file", "catches"), ("Survey file", "surveys")):
        upload(page, label, f"{kind}.csv", (MIXED / f"{kind}.csv").read_bytes())
        expect(page.get_by_text(f"File in use: {kind}.csv")).to_be_visible()
    press(page, "Fit the model")
    expect(page.get_by_text("Our TALC for 2027")).to_be_visible(timeout=240_000)
    go(page, "Plan the hunts")
    for hunt, landed in (
        ("Summer coast", 35),
        ("Strait spring", 130),
        ("Strait October", 150),
        ("Strait late November", 30),
    ):
        enter(page, f"{hunt}, Landed a year", landed)
    expect(answer(page)).to_contain_text("Of 345 landed a year, about 121 come from this stock")
    press(page, "Move them")
    expect(answer(page)).to_contain_text("Of 345 landed a year, about 69 come from this stock")
    press(page, "Use this plan")
    expect(page.get_by_text("That is within marmam's estimate of the limit")).to_be_visible()
    press(page, "Pin this option")
    go(page, "Advice")
    sheet = pdf_text(downloaded(page, "Members' sheet"))
    recent = pd.read_csv(MIXED / "catches.csv", index_col="year").tail().mean().round().sum()
    for words in ("(made up)", "a year from this stock", f"its hunts landed about {recent:.0f}", "not assessed"):
        assert words in sheet


@pytest.mark.slow
@pytest.mark.parametrize("order", [("catches", "surveys", "shares"), ("surveys", "shares", "catches")])
def test_a_file_on_its_way_is_not_dropped_when_another_arrives(visit, order):
    labels = {"shares": "File of shares", "catches": "Catch file", "surveys": "Survey file"}
    page, held = visit("data"), []
    page.get_by_text("Is this stock hunted among others?").click()
    page.route("**/upload_file/**", lambda route: held.append(route))
    for kind in order:
        with page.expect_request("**/upload_file/**"):
            upload(page, labels[kind], f"{kind}.csv", (MIXED / f"{kind}.csv").read_bytes())
    for at, kind in enumerate(order):
        with answered(page):
            held[at].continue_()
        expect(page.get_by_text(f"File in use: {kind}.csv")).to_be_visible()
