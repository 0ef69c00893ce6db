import pytest
from playwright.sync_api import expect

from marmam_core import open_assessment, project
from marmam_ui.i18n import numbers
from tests.browser.actions import answer, answered, box, enter, go, press, settle, told, upload
from tests.support import DECLINING

NAME = "<b>x</b> =SUM(A1) #set *a* :red[b] www.example.org"
CATCHES = "Prises\nAnnée;Île A;B;Total\n" + "".join(f"{year};30;10;40\n" for year in range(2000, 2020) if year != 2005)
SURVEYS = "Year\tEstimate\tCV\n2003\t5,000\t20%\n2010\t5,600\t16%\n2019\t5,200\t15%"


def paste_surveys(page, text):
    page.get_by_role("radiogroup", name="Survey file").get_by_text("Paste").click()
    page.get_by_label("Cells copied").fill(text)
    press(page, "Read the pasted cells")


def figure(page, name):
    """A row of the figures that were read, which may be folded away."""
    return page.get_by_role("row", name=name, include_hidden=True)


@pytest.mark.slow
def test_from_upload_to_advice_to_save_to_reopening(visit, tmp_path):
    page = visit("data")
    page.get_by_label("Name of the stock").fill(NAME)
    press(page, "Save")
    upload(page, "Catch file", "prises.csv", CATCHES.encode("cp1252"))
    expect(page.get_by_text("prises.csv, row 8, column Année: There is no catch for 2005")).to_be_visible()
    page.get_by_text("Fill with the mean").click()
    expect(figure(page, "2005 40 Filled in")).to_be_attached()
    paste_surveys(page, SURVEYS)
    expect(figure(page, "2010 5,600 0.160 Animals")).to_be_attached()
    page.get_by_role("button", name="Fit the model").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the record").last.click()
    download.value.save_as(path := tmp_path / download.value.suggested_filename)
    saved = open_assessment(path)
    risk = project(saved, 40, catches_since=[40] * 7).probability_of_decline
    sentence = f"smaller at all is {numbers.chance(risk)}"

    go(page, "Try a catch")
    expect(told(page)).to_contain_text(sentence)
    link = page.url.split("/", 3)[3]
    go(page, "All stocks")
    title = page.get_by_role("heading", level=2).first
    assert title.inner_text().replace("\u2060", "") == NAME and title.locator("a, b, em").count() == 0
    go(page, "A new stock")
    expect(page.get_by_text("File in use: prises.csv")).to_be_visible()
    page.get_by_text("Fill with zero").click()
    expect(page.get_by_text("differ from those of this stock's last fit")).to_be_visible()

    page.reload()
    expect(figure(page, "2005 0 Filled in")).to_be_attached()

    other = visit(link, viewer="colleague")
    expect(told(other)).to_contain_text(sentence)
    go(other, "A new stock")
    expect(other.get_by_text("prises.csv")).to_have_count(0)
    other = visit("data", viewer="colleague")
    other.get_by_text("Open a saved assessment").click()
    upload(other, "A saved .marmam file", "x.marmam", path.read_bytes())
    expect(other.get_by_text("Opened:")).to_be_visible()
    go(other, "Try a catch")
    expect(told(other)).to_contain_text(sentence)


def test_two_surveys_steer_the_viewer_to_pbr(visit):
    page = visit("data")
    with answered(page):
        upload(page, "Catch file", "c.csv", b"year,catch\n" + b"".join(b"%d,90\n" % year for year in range(2005, 2019)))
    paste_surveys(page, "year,estimate,cv\n2011,12485,0.26\n2018,19232,0.28")
    page.get_by_role("link", name="Work out the PBR from the 2018 survey").click()
    expect(answer(page)).to_contain_text("(PBR) of 153")


@pytest.mark.slow
def test_a_cell_edited_in_the_grid_is_what_is_read(visit):
    page = visit("data")
    with answered(page):
        upload(page, "Survey file", "s.csv", b"year,estimate,cv\n1982,5000,0.52\n2000,6000,0.3\n")
    page.get_by_role("radiogroup", name="Survey file").get_by_text("Type").click()
    box(page, "1982, Estimate").fill("7777")
    page.get_by_role("group", name="Surveys").get_by_role("button", name="Save").click()
    expect(figure(page, "1982 7,777 0.520 Animals")).to_be_attached()
    expect(figure(visit(page.url), "1982 7,777 0.520 Animals")).to_be_attached()


@pytest.mark.slow
def test_ranges_series_and_minimum_counts_come_through_the_grids(visit):
    page = visit("data")
    catches = b"year,low,high\n" + b"".join(b"%d,20,40\n" % year for year in range(1990, 2010))
    surveys = b"year,estimate,cv,type,series\n2000,900,0.2,absolute,\n2001,5,,index,a\n2003,7,0.1,index,b\n2004,800,,minimum,\n"
    for label, content in (("Catch file", catches), ("Survey file", surveys)):
        with answered(page):
            upload(page, label, "t.csv", content)
        with answered(page):
            page.get_by_role("radiogroup", name=label).get_by_text("Type").click()
    expect(figure(page, "1990 30 20 to 40")).to_be_attached()
    expect(page.get_by_text("The minimum counts of 2004 are not estimates")).to_be_visible()
    expect(page.get_by_text("Was this stock hunted before 1990?")).to_be_visible()


@pytest.mark.slow
def test_the_trust_page_runs_its_refits(visit):
    page = visit("trust?show=kobe")
    expect(answer(page)).to_contain_text("no warning")
    page.get_by_role("button", name="Run the refits").click()
    expect(page.get_by_role("row", name="Without the 2018 survey")).to_contain_text("%", timeout=180_000)
    expect(page.get_by_test_id("stVegaLiteChart")).to_contain_text("Most productive size and rate")
    settle(page)
    page.reload()
    expect(page.get_by_role("row", name="Without the 2018 survey")).to_contain_text("%")


@pytest.mark.slow
def test_task_5_a_depleted_stock_is_asked_about_its_start_and_gets_no_zone_that_the_data_cannot_tell(visit):
    page = visit("")
    go(page, "A new stock")
    for label, name in (("Catch file", "catches.csv"), ("Survey file", "surveys.csv")):
        with answered(page):
            upload(page, label, name, (DECLINING / name).read_bytes())
    start = page.get_by_role("group", name="Was this stock hunted before 1990?")
    expect(start.get_by_role("radio", name="Yes, or I do not know")).to_be_checked()
    press(page, "Fit the model")
    expect(page.get_by_text("These data cannot tell the zone").first).to_be_visible()
    start.get_by_text("I know about how much").click()
    enter(page, "Percent of its natural size left in 1990", 10)
    press(page, "Fit the model")
    expect(page.get_by_text("Critical zone").first).to_be_visible()
    go(page, "All stocks")
    expect(page.locator(".marmam-card").first.get_by_text("Critical zone")).to_be_visible()
    expect(page.locator(".marmam-card").first).not_to_contain_text("Cannot tell")
