"""What releases wrote opens whole. Each fixture's figures were recorded by the release that saved it."""

import json
from dataclasses import replace

import pytest
from pytest import approx

from marmam_core import Objective, Option, load_assessment, load_stock, open_assessment, saving
from marmam_core.records import archive
from marmam_core.records.closing import ledger_of
from marmam_core.records.library import Library
from marmam_core.results import models as results
from tests.support import ROOT, WALRUS, edit

FIXTURES = ROOT / "tests/fixtures"


@pytest.mark.parametrize("case", ["added", "unshared"])
def test_a_released_walrus_keeps_its_surveys_errors_its_fit_and_its_chosen_factor(case):
    saved = open_assessment(FIXTURES / f"version-1-walrus-{case}.marmam")
    recorded = json.loads((FIXTURES / "version-1-walrus.json").read_text())[case]
    assert saved.stock.shares_error == recorded["shares_error"]
    assert saved.limit.parts[0].estimate == approx(recorded["median_abundance"], rel=1e-9)
    assert (saved.limit.recovery_factor, saved.stock.advice.is_factor_chosen) == (0.8, True)
    assert saved.stock.advice.nmin_margin == load_stock(WALRUS).advice.nmin_margin
    again = saving.from_bytes(saving.to_bytes(saved), "x.marmam")
    assert (again.stock, again.limit) == (saved.stock, saved.limit)


def test_a_version_4_file_opens_whole():
    opened = archive.from_bytes((FIXTURES / "version-4.marmam").read_bytes(), "x.marmam")
    library, record = Library(None, ""), opened.record
    library.add(record, None, opened.files)
    now = library.assessment(record, None)
    before = saving.from_bytes(library.file(record.fitting(now.stock).replaced), "x.marmam")
    recorded = json.loads((FIXTURES / "version-4.json").read_text())["median_abundance_now_and_before"]
    assert [each.limit.parts[0].estimate for each in (now, before)] == approx(recorded, rel=1e-9)
    assert (now.stock.shares_error, now.stock.advice.nmin_margin) == ([True, True, False, False], 0.9)
    assert (record.rmax, record.objective) == (0.03, Objective("lose-at-most", 10, 0.8, 13, 2018, 2040))
    assert record.options == [Option("", (30,)), Option("TALC", (40,))]


def test_a_version_5_file_opens_whole():
    opened = archive.from_bytes((FIXTURES / "version-5.marmam").read_bytes(), "x.marmam")
    library, record = Library(None, ""), opened.record
    library.add(record, None, opened.files)
    fitted, book = library.fit(record, None), record.book
    result = results.advise(fitted, replace(results.request_in(library, record, None), season=2027))
    recorded = json.loads((FIXTURES / "version-5.json").read_text())["median_abundance_in_2027"]
    assert result.limit.parts[0].estimate == approx(recorded, rel=1e-6) and fitted.stock.other_deaths == (
        ("", 2010, 40),
    )
    assert [each.left for each in ledger_of(fitted.stock, record)] == [-1, 8, 0, 19, 13, 2]
    assert book.answer_to(book.standing[2026]).reply == "accepted" and book.observations[0].words.startswith("ᐃᐅᐊ")


def test_a_released_stock_folder_keeps_its_shared_error_and_the_papers_caution(walrus, data_copy):
    folder = data_copy / WALRUS
    text = (folder / "stock.toml").read_text(encoding="utf-8")
    kept = [line for line in text.splitlines() if not line.startswith("advice.nmin_margin")]
    (folder / "stock.toml").write_text("\n".join(kept), encoding="utf-8")
    edit(folder / "stock.toml", "nmin_margin = 0.85", 'nmin_method = "lognormal"')
    edit(folder / "stock.toml", "final_year = 2017", 'final_year = 2017\nsurvey_error = "estimated"')
    edit(folder / "surveys.csv", ",shares_error", "")
    edit(folder / "surveys.csv", ",true", "")
    released = load_assessment(WALRUS)
    assert released is not walrus and released.stock.fingerprint() == walrus.stock.fingerprint()
    assert released.limit.talc == approx(walrus.limit.talc, rel=0.005)
