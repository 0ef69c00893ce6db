"""Looking over one's own sheet, and answering what it leaves open."""

import csv
import re

import pytest
from playwright.sync_api import expect

from benchmarks.sheets import written
from tests.browser.actions import answered, box, downloaded, go, press, settle, upload

MARKUP = "<i>Beluga</i> ![i](http://localhost:1/x.png)"


def harvest(*years):
    rows = [["Reported harvest"], [], ["Year", "Species", "Naujaat", "Coral Harbour", "Quota"]]
    for year in years:
        rows += [[year, "Narwhal", year - 1950, 20, 150], [year, MARKUP, 300, year - 2000, 400]]
    return written(rows, "xlsx").content


@pytest.mark.slow
def test_a_question_is_answered_once_and_remembered_for_the_next_years_file(visit):
    page = visit("refit")
    page.get_by_text("Bring catches from a file").click()
    upload(page, "Catch file", "2020.xlsx", harvest(2019, 2020))
    expect(page.get_by_text("the column Species sets rows apart")).to_be_visible()
    adding = page.get_by_role("button", name="Save it in the record")
    expect(adding).to_have_count(0)
    expect(page.get_by_test_id("stMain").locator("img, .marmam-sheet i")).to_have_count(0)

    press(page, "Only Narwhal")
    sheet = page.locator(".marmam-sheet")
    expect(sheet.get_by_role("columnheader", name="E Not a catch")).to_be_visible()
    expect(sheet.get_by_role("rowheader", name="5 Not chosen")).to_be_visible()
    expect(page.get_by_text("Catch of 2019 set to 89")).to_be_visible()
    assert "rev=published" in page.url

    press(page, "Save it in the record")
    expect(page.get_by_text("Saved. Catch of 2019 set to 89").first).to_be_visible()
    later = visit(page.url, viewer="next year's secretary")
    expect(box(later, "Total landed, 2020")).to_have_value("90")
    expect(box(later, "Naujaat, 2020")).to_have_value("70")
    later.get_by_text("Bring catches from a file").click()
    upload(later, "Catch file", "2021.xlsx", harvest(2019, 2020, 2021))
    expect(later.get_by_text("Your choices for an earlier file of the same shape are in use")).to_be_visible()
    expect(later.get_by_text("Catch of 2021 set to 91")).to_be_visible()
    press(later, "Undo my choices")
    expect(later.get_by_text("the column Species sets rows apart")).to_be_visible()


@pytest.mark.slow
def test_a_column_and_a_row_are_left_out_by_hand_and_stay_so_after_a_reload(visit):
    page = visit("data")
    upload(page, "Catch file", "c.csv", b"Year,Arviat,Naujaat\n2016,30,11\n2017,31,21\n2018,20,27\n")
    expect(page.get_by_text("These columns were added up: Arviat, Naujaat")).to_be_visible()
    settle(page)
    press(page, "Let me choose")
    page.get_by_label("C · Naujaat").select_option(label="Left out")
    press(page, "Read it this way")
    with answered(page):
        page.get_by_label("Rows to leave out").fill("4")
        page.get_by_label("Rows to leave out").press("Enter")
    page.reload()
    expect(page.locator(".marmam-sheet td.read")).to_have_text(["2016", "30", "2017", "31"])
    drawn = downloaded(page, "Download the chart's data").decode("utf-8-sig").splitlines()
    assert [[float(cell) for cell in row[1:3]] for row in list(csv.reader(drawn))[1:]] == [[2016, 30], [2017, 31]]


def test_when_no_answer_is_right_each_column_can_be_given_its_role(visit):
    page = visit("data")
    upload(page, "Catch file", "c.csv", b"Year,Shore,Fuel,Floe edge\n2016,30,700,11\n2017,31,910,21\n")
    expect(page.get_by_text("the landed catch could be in these columns")).to_be_visible()
    press(page, "Let me choose")
    for column in ("B · Shore", "D · Floe edge"):
        page.get_by_label(column).select_option(label="Landed catch")
    press(page, "Read it this way")
    expect(page.locator(".marmam-sheet td.read")).to_have_text(["2016", "30", "11", "2017", "31", "21"])


def test_french_downloads_split_at_semicolons_and_have_decimal_commas(visit):
    page = visit("data?lang=fr")
    assert downloaded(page, "Télécharger un modèle").decode("utf-8-sig").startswith("Année;")
    go(page, "Probabilité de déclin")
    rows = [line.split(";") for line in downloaded(page, "Télécharger les données").decode("utf-8-sig").splitlines()]
    assert len(rows[0]) > 1 and {len(row) for row in rows} == {len(rows[0])}
    numbers = "".join(cell for row in rows[1:] for cell in row[1:3])
    assert re.fullmatch(r"[\d,e-]+", numbers) and "," in numbers
