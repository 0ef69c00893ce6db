import shlex

import pytest
from pytest import approx

from marmam_core import catalogue, open_assessment
from tests.support import NARWHAL, ROOT


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "c.csv").write_text(
        "Année;Prises\n" + "".join(f"{y};{'' if y == 2005 else 40}\n" for y in range(2000, 2020)), "cp1252"
    )
    (tmp_path / "s.csv").write_text("year,estimate,se\n2003,5000,1000\n2010,5600,900\n2020,5200,800\n")
    (tmp_path / "late.csv").write_text("year,estimate,cv\n2011,12485,0.26\n2024,9000,0.2\n")
    return tmp_path


def test_check_shows_what_was_read_and_offers_to_fill(marmam, files):
    refusal = marmam.refusal("check", "--catches", "c.csv")
    assert "c.csv, row 7, column Prises" in refusal and "--fill" in refusal
    read = marmam.json("check", "--catches", "c.csv", "--surveys", "s.csv", "--fill", "mean")
    assert read["catches"][5] == {"year": 2005, "landed_catch": 40, "filled": True}
    assert read["surveys"][0] == {"year": 2003, "estimate": 5000, "cv": 0.2, "is_index": False}
    assert "2005 were filled" in read["warnings"][0]
    assert "marmam pbr" in marmam.json("check", "--surveys", "late.csv")["warnings"][0]


@pytest.mark.parametrize(
    ("option", "name"),
    [
        ("--catches", "species-long.csv"),
        ("--catches", "sentinel-999.csv"),
        ("--surveys", "survey-stocks.csv"),
        ("--surveys", "hidden-row.xlsx"),
    ],
)
def test_every_option_that_a_question_prints_answers_it(marmam, option, name):
    command = ["check", option, ROOT / "tests" / "fixtures" / "reading" / name, "--fill", "zero"]
    asked = marmam.refusal(*command)
    *answers, choosing = [shlex.split(line) for line in asked.splitlines() if line.startswith("  --")]
    assert choosing[1] == "ROLE=HEADER"
    readings = [str(marmam.json(*command, *answer)[option[2:]]) for answer in answers]
    assert len(set(readings)) > 1


def test_a_question_ends_with_the_option_that_gives_any_column_any_role(marmam, files):
    (files / "q.csv").write_text("Year,Shore,Fuel,Floe edge\n2016,30,700,11\n")
    assert "Headers: Year, Shore, Fuel, Floe edge" in marmam.refusal("check", "--catches", "q.csv")
    read = marmam.json("check", "--catches", "q.csv", "--catch-column", "catch=Shore", "--catch-column", "catch=D")
    assert read["catches"][0]["landed_catch"] == 41


def test_check_gives_every_column_and_row_a_role(marmam, files):
    (files / "q.csv").write_text("Narwhal hunt\nYear,Landed,Quota,Notes\n2016,41,60,ice\n2017,52,60,\nTotal,93,120,\n")
    read = marmam.json("check", "--catches", "q.csv")
    columns = [(each["column"], each["role"], each["used"]) for each in read["columns"]]
    assert columns == [("A", "year", True), ("B", "catch", True), ("C", "not_catch", False), ("D", "note", False)]
    assert [each["role"] for each in read["rows"]] == ["note", "header", "data", "data", "summary"]
    assert "Quota" in marmam.text("check", "--catches", "q.csv")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--area", "Total"], "Total"),
        (["--where", "Species=Narwhal"], "Species"),
        (["--where", "Narwhal"], "COLUMN=VALUE"),
        (["--surveys-skip", "90"], "90"),
        (["--catches-sheet", "Prises"], "--catches-sheet needs --catches"),
    ],
)
def test_an_option_that_acts_on_nothing_is_refused(marmam, files, options, cause):
    assert cause in marmam.refusal("check", "--surveys", "s.csv", *options)


def test_a_shared_condition_acts_on_the_file_that_has_its_column(marmam, files):
    (files / "two.csv").write_text("Year,Stock,Estimate,CV\n2003,East,5000,0.2\n2003,West,900,0.3\n")
    both = ["check", "--catches", "c.csv", "--surveys", "two.csv", "--fill", "zero"]
    assert [each["estimate"] for each in marmam.json(*both, "--where", "Stock=West")["surveys"]] == [900]
    assert "Herd" in marmam.refusal(*both, "--where", "Herd=West")


def test_a_new_stock_is_fitted_saved_and_used_by_every_command(marmam, files):
    tables = ("--catches", "c.csv", "--surveys", "s.csv", "--fill", "zero", "--prior", "rmax=fixed:0.07")
    fitted = marmam.json(
        "fit", "--species", "walrus", *tables, "--name", "[bold]=SUM(A1)", "--seed", 5, "--out", "x.marmam"
    )
    assert (fitted["final_year"], fitted["parameters"]["rmax"]["q50"]) == (2020, approx(0.07))
    again = marmam.json("fit", "x.marmam", "--seed", 5)
    assert {step["change"] for step in again.pop("limit_changes")[0]["steps"]} == {0}
    assert marmam.json("summary", "x.marmam") == fitted == again
    assert marmam.json("talc", "x.marmam")["talc"] == open_assessment("x.marmam").limit.talc
    assert "[bold]=SUM(A1)" in marmam.text("risk", "x.marmam", "--catch", 40)
    assert "assumed, not reported, for: 2005" in marmam.text("trust", "x.marmam")
    marmam.text("export", "x.marmam", "--out", "draws.csv")
    assert (files / "draws.csv").read_text().startswith("final_abundance,")


def test_a_file_replaces_one_table_of_a_stock_and_leaves_its_folder_alone(marmam, files):
    before = {path: path.read_bytes() for path in catalogue.stock_folder(NARWHAL).iterdir()}
    assert "late.csv, row 3, column year: the 2024 survey lies outside" in marmam.refusal(
        "fit", NARWHAL, "--surveys", "late.csv"
    )
    fitted = marmam.json("fit", NARWHAL, "--surveys", "late.csv", "--fill", "mean")
    assert fitted["final_year"] == 2024 and fitted["parameters"]["final_abundance"]["q50"] < 12_000
    assert before == {path: path.read_bytes() for path in catalogue.stock_folder(NARWHAL).iterdir()}


def test_a_pbr_table_takes_defaults_for_its_gaps(marmam, files):
    (files / "p.csv").write_text("stock,abundance,cv\nEast Baffin,3900,0.31\nOther,unk,\n")
    first, second = marmam.json("pbr", "--table", "p.csv", "--rmax", 0.08, "--recovery-factor", 1)["rows"]
    assert (first["pbr"], second["pbr"], second["reason"]) == (
        approx(121, abs=0.5),
        None,
        "There is no abundance estimate.",
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("check",), "--catches"),
        (("check", "--catches", "none.csv"), "none.csv cannot be read"),
        (("check", "--catches", "."), "cannot be read"),
        (("check", "--surveys", "s.csv", "--survey-column", "estimate=nope"), "no column nope"),
        (("check", "--surveys", "s.csv", "--survey-column", "nope"), "ROLE=HEADER"),
        (("fit",), "either a STOCK"),
        (("fit", "--species", "seal", "--surveys", "s.csv"), "needs both"),
        (("fit", NARWHAL, "--out", "s.csv"), "must end in .marmam"),
        (("fit", NARWHAL, "--out", "nowhere/x.marmam"), "does not exist"),
        (("fit", NARWHAL, "--prior", "rmax=wide"), "not a prior"),
        (("fit", NARWHAL, "--prior", "speed=fixed:1"), "no parameter named speed"),
        (("summary", "none.marmam"), "cannot be read"),
    ],
)
def test_bad_input_names_its_cause(marmam, files, arguments, cause):
    assert cause in marmam.refusal(*arguments)
