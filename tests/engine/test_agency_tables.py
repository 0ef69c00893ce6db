"""Tables as agencies keep them give the truth or a question, and never other numbers."""

import csv
import json
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from benchmarks.layouts import case_of, outcome
from marmam_core import InputError, Question, ReadOptions, read_catches, read_surveys
from marmam_core.production import own_data
from marmam_core.tables.review import review, shape_of, with_roles
from marmam_core.tables.source import Source
from tests.support import ROOT, answered, question, text_table

FOLDER = ROOT / "tests" / "fixtures" / "reading"
CASES = list(csv.DictReader((FOLDER / "cases.csv").read_text(encoding="utf-8").splitlines()))
TRUTH = {2016: 41, 2017: 52, 2018: 47}


def fixture(name):
    return Source.from_path(FOLDER / name)


def test_every_fixture_is_a_case():
    assert {each["file"] for each in CASES} == {each.name for each in FOLDER.iterdir() if each.is_file()} - {
        "cases.csv"
    }


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_a_case_is_read_rightly_or_its_cause_is_named(case):
    def names_cause(text):
        return case["names"] in text.replace(case["file"], "").lower()

    found = review(case["table"], fixture(case["file"]), ReadOptions())
    if found.problem:
        assert "ask" in case["outcome"] and names_cause(str(found.problem))
        assert case["names"] or isinstance(found.problem, Question) or "formula" in str(found.problem)
    elif "warn" in case["outcome"]:
        assert names_cause(" ".join(map(str, found.result.notes)))
    else:
        wanted = [[float(part) for part in each.replace("/", "=").split("=")] for each in case["values"].split()]
        if case["table"] == "catches":
            read = list(found.result.landed.items())
        else:
            read = [(each.year, each.estimate, each.cv) for each in found.result.entries]
        assert np.array(sorted(read)) == approx(np.array(sorted(wanted)), abs=0.012)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_every_filled_row_and_column_has_a_role(case):
    found = review(case["table"], fixture(case["file"]), ReadOptions())
    if found.layout is None:
        assert found.problem
        return
    cells = found.layout.sheet.cells
    assert set(found.account.rows) == set(cells)
    assert set(found.account.columns) == {column for row in cells.values() for column in row}
    roles = {part.role for part in (*found.account.rows.values(), *found.account.columns.values())}
    assert found.problem or "undecided" not in roles


def test_random_layouts_give_the_truth_or_a_question_that_leads_to_it():
    tally = Counter((case.is_plain, outcome(case)) for case in map(case_of, range(300)))
    assert {result for _is_plain, result in tally} == {"read", "asked"}
    # Asking always would pass the line above.
    assert tally[True, "asked"] < 0.1 * tally[True, "read"]
    assert tally[False, "read"] > 0.4 * tally[False, "asked"]


@pytest.mark.parametrize(
    "content",
    [
        "Year,Community,Landed,Officer,Verified / 2019,A,50,Tom,Y / 2019,B,33,Ann,N / 2020,A,40,Tom,Y / 2020,B,27,Ann,Y",
        "Year,Gambell,Point Hope,Little Diomede / 2019,50,30,3 / 2020,40,20,7",
        "Year,Catch,Used in assessment / 2018,9,no / 2019,83,yes / 2020,67,yes",
        "Year,Quota,Used,Remaining / 2019,100,83,17 / 2020,100,67,33",
        "Community,Catch 2019,Catch 2020 / Aklavik,50,40 / Inuvik,33,27",
        "Community,X2019,X2020 / Aklavik,50,40 / Inuvik,33,27",
        "Seal catches (thousands) / Year,Catch / 2019,0.083 / 2020,0.067",
        "Year,Females harvested,Males harvested,Sex unknown / 2019,50,30,3 / 2020,40,20,7",
        "Année;♂;♀;Ind. / 2019;50;30;3 / 2020;40;20;7",
        "Année;Village;Prises;Méthode / 2019;A;50;filet / 2019;B;33;fusil / 2020;A;40;filet / 2020;B;27;fusil",
        "Year,Lower Bay,High Point / 2019,50,33 / 2020 - to date,40,27",
        "Year,Harvest (lower bound),Harvest (upper bound) / 2019,80,86 / 2020,60,74",
        "Year,Harvest (minimum) / 2019,83 / 2020,67",
        "Community,Quota,2019,2020 / Aklavik,60,50,40 / Inuvik,40,33,27",
        "Harvest season,Entitlement,Taken / 2019/20,100,83 / 2020/21,110,67",
        ",year,arviat,naujaat / 14,2019,50,33 / 17,2020,40,27",
        "Year Quota Landed Year Quota Landed / 2019 90 83 2020 90 67",
        "Year Pond Inlet Arctic Bay Total / 2019 50 33 83 / 2020 40 27 67",
    ],
)
def test_catches_with_one_sensible_reading_are_read_unasked(content):
    assert read_catches(text_table(content)).landed == approx({2019: 83, 2020: 67})


@pytest.mark.parametrize(
    ("content", "label"),
    [
        ("Place,2019 quota,2019 catch,2020 quota,2020 catch / Aklavik,60,50,60,40 / Inuvik,40,33,40,27", "Only catch"),
        ("Place,2019,2019,2020,2020 / ,Landed,Lost,Landed,Lost / Aklavik,50,4,40,3 / Inuvik,33,2,27,5", "Only Landed"),
        ("Year,Upper Kalskag,Lower Kalskag / 2019,50,33 / 2020,40,27", "Add up Upper Kalskag, Lower Kalskag"),
        ("Season,Kill date,Number / 2019/20,2019-11-02,80 / 2019/20,2020-02-09,3 / 2020/21,2021-03-05,67", "Season"),
    ],
)
def test_catches_with_two_readings_are_asked_about(content, label):
    assert answered(read_catches, text_table(content), label).landed == {2019: 83, 2020: 67}


@pytest.mark.parametrize(
    ("content", "label"),
    [
        ("Limits are 90% confidence limits / Year,Estimate,Lower,Upper / 2009,6420,4562,9035", None),
        ("Année;Abondance;Inf;Sup / 2009;6420;4562;9035 /  / Note : IC à 90 %", None),
        ("Year,Estimate,Lower,Upper,CI level / 2009,6420,4562,9035,0.9", None),
        ("Année;Abondance;CV;Retenu / 2005;2100;0,4;non / 2009;6420;0,21;oui", None),
        ("Survey year,Estimate,CV,Year published / 2009,6420,0.21,2011", None),
        ("Year,Abundance,, / ,Median,5%,95% / 2009,6420,4562,9035", None),
        ("Time,est,se / 2009.6,6420,1348", None),
        ("Date;Nombre estimé;CV / du 3 au 9 septembre 2009;6420;0,21", None),
        ("Année Abondance CV IC 95 % / 2009 6 420 0,21 4 270–9 650", None),
        ("Year,Basis,Estimate,CV / 2001,haul-out count (minimum),900,0.1 / 2009,aerial,6420,0.21", None),
        ("Year,n,ESW,N,N CV / 2009,88,0.4,6420,0.21", "Leave out ESW"),
        ("Year  Method  Abundance  CV  Source / 2009  Visual  6,420  0.21  Roy et al. 2011", None),
        ("Year,Method,Estimate,CV / 2009,Surface,2100,0.15 / 2009,Corrected,6420,0.21", "Only Corrected"),
        ("Année;Lieu;Abondance;CV / 2009;Baie James;6420;0,21 / 2011;Ungava;120;0,5", "Only Baie James"),
        ("Year,Herd at,Estimate,CV / 2009,Arctic Bay,6420,0.21 / 2011,Eclipse Sound,9000,0.3", "Only Arctic Bay"),
        ("Year,Estimate,CV,Excluded / 2005,2100,0.4,yes / 2009,6420,0.21,no", "Only no"),
        ("Year,Estimate,CV,Notes / 2005,5100,0.25,superseded / 2009,6420,0.21,", "Leave this row out"),
        ("Year,Estimate,CV,Notes / 2009,5100,0.25, / 2009,6420,0.21,reanalysed", "Use only this row for that year"),
    ],
)
def test_what_a_sheet_says_around_its_surveys_is_heeded(content, label):
    read = answered(read_surveys, text_table(content), label) if label else read_surveys(text_table(content))
    assert [(each.year, each.estimate, round(each.cv, 2)) for each in read.entries] == [(2009, 6420, 0.21)]


@pytest.mark.parametrize(
    ("reader", "content", "cause"),
    [
        (read_surveys, "Year,log(N),SE log(N) / 2009,8.77,0.21", "holds logarithms"),
        (read_surveys, "Year,Whitecoat estimate,CV / 2009,6420,0.21", "may not count the whole stock"),
        (read_surveys, "Year,Population goal,Value,CV / 2009,90,64,.2 / 2010,90,70,.2 / 2011,90,51,.2", "goal may not"),
        (read_catches, "Community,Quota 2019,Quota 2020 / Aklavik,50,40 / Inuvik,33,27", "Quota Aklavik"),
    ],
)
def test_numbers_of_another_kind_are_not_taken_for_animals(reader, content, cause):
    with pytest.raises(InputError, match=cause):
        reader(text_table(content))


def test_two_species_are_never_added_unasked():
    source = text_table("Year,Species,Landed / 2016,Narwhal,41 / 2016,Beluga,200 / 2017,Narwhal,52 / 2017,Beluga,190")
    assert "Narwhal, Beluga" in str(question(read_catches, source))
    read = read_catches(source, ReadOptions(where={"species": ["narwhal"]}))
    assert read.landed == {2016: 41, 2017: 52}
    assert [part.is_used for part in read.account.rows.values()] == [False, True, False, True, False]


@pytest.mark.parametrize(
    "options",
    [
        ReadOptions(areas=["Total"]),
        ReadOptions(where={"Species": ["Walrus"]}),
        ReadOptions(where={"Stock": ["Narwhal"]}),
        ReadOptions(where_not={"Species": ["Walrus"]}),
        ReadOptions(columns={"catch": ["Harvest"]}),
        ReadOptions(skip=["40"]),
        ReadOptions(use=["40"]),
        ReadOptions(table=2),
        ReadOptions(sheet="Catches"),
    ],
    ids=ReadOptions.to_json,
)
def test_an_option_that_matches_nothing_is_an_error(options):
    source = text_table("Year,Species,Landed / 2016,Narwhal,41 / 2017,Narwhal,52")
    assert read_catches(source).landed == {2016: 41, 2017: 52}
    with pytest.raises(InputError):
        read_catches(source, options)


@pytest.mark.parametrize(
    ("extra", "role"),
    [(("Kivalliq", 41, 52, 47), "total"), (("Ceiling", 60, 60, 60), None), (("", 1, 2, 3), "row_number")],
)
def test_the_numbers_tell_what_a_heading_does_not(extra, role):
    rows = zip(("Year", *TRUTH), ("Arviat", 30, 31, 20), ("Naujaat", 11, 21, 27), extra, strict=True)
    read = read_catches(text_table(" / ".join(",".join(map(str, row)) for row in rows)))
    assert read.landed == TRUTH and not read.account.columns[3].is_used
    assert role in (None, read.account.columns[3].role)


def test_totals_of_two_stocks_under_an_unknown_heading_are_asked_about():
    rows = [
        f"2009,{unit},{part},{k * n},0.2"
        for unit, k in (("EHB", 1), ("WHB", 3))
        for part, n in (("N", 100), ("S", 250), ("Total", 350))
    ]
    read = answered(read_surveys, text_table(" / ".join(["Year,Unit,Stratum,Estimate,CV", *rows])), "Only WHB")
    assert [each.estimate for each in read.entries] == [1050]


def test_commas_between_semicolons_are_said_to_be_thousands():
    read = read_catches(text_table("Année;Prises / 2008;43,245 / 2009;47,825"))
    assert read.landed[2008] == 43_245 and "If they are decimal marks" in str(read.notes[0])


def test_a_value_far_above_its_neighbours_is_flagged():
    read = read_catches(text_table("year,catch / 2015,38 / 2016,41 / 2017,521 / 2018,47"))
    assert "2017 is many times" in str(read.notes[-1])


def test_a_standard_error_that_no_survey_could_have_is_not_believed():
    with pytest.raises(InputError, match="too small for a standard error"):
        read_surveys(text_table("year,estimate,se / 2011,12485,26 / 2018,19232,28"))


def test_ranges_minimum_counts_and_several_indices_are_read_as_such():
    ranged = read_catches(text_table("Year,Catch low,Catch high / 2016,31,51 / 2017,50,54"))
    assert (ranged.landed, ranged.ranges) == ({2016: 41, 2017: 52}, {2016: (31, 51), 2017: (50, 54)})
    counted = read_surveys(text_table("Year,Estimate,CV,Type / 2005,3100,,minimum count / 2011,12485,0.26,aerial"))
    assert counted.minimum_counts == ((2005, 3100),) and [each.year for each in counted.entries] == [2011]
    indices = read_surveys(fixture("jabba-wide.csv"))
    assert len({each.series for each in indices.entries}) == 2 and all(each.is_index for each in indices.entries)


def test_several_indices_are_not_fitted_as_one(narwhal):
    stock = own_data.with_tables(narwhal.stock, surveys=read_surveys(fixture("jabba-wide.csv")))
    assert stock.free_catchability and list(stock.catchabilities.values()) == ["catchability", "catchability_2"]


def test_strata_are_added_with_their_variances_when_the_user_says_so():
    source = text_table("Year,Stratum,Estimate,SE / 2011,North,3000,300 / 2011,South,1000,400")
    [survey] = answered(read_surveys, source, "They are parts of the stock: add them up").entries
    assert (survey.estimate, survey.cv) == (4000, approx(500 / 4000))


def test_a_role_chosen_for_a_column_can_be_taken_back():
    source = text_table("Year,Arviat,Naujaat,Quota / 2016,30,11,60 / 2017,31,21,70")
    left_out = review("catches", source, with_roles(review("catches", source, ReadOptions()).layout, {2: "ignore"}))
    assert left_out.result.landed == {2016: 30, 2017: 31}
    assert review("catches", source, with_roles(left_out.layout, {2: None})).result.landed == {2016: 41, 2017: 52}


def test_choices_are_kept_for_a_file_of_the_same_shape_less_its_rows():
    this, later = (text_table(f"Year,Species,Landed / {year},Narwhal,41 / {year},Beluga,9") for year in (2016, 2017))
    other = text_table("Year,Stock,Landed / 2016,Narwhal,41")
    assert shape_of("catches", this) == shape_of("catches", later) != shape_of("catches", other)
    options = ReadOptions(where={"Species": ("Narwhal",)}, skip=("3",))
    kept = ReadOptions.from_json(options.lasting.to_json())
    assert json.loads(kept.to_json()) == json.loads(replace(options, skip=()).to_json())
    assert read_catches(later, kept).landed == {2017: 41}
    assert ReadOptions.from_json('{"where": 5}') == ReadOptions.from_json("[") == ReadOptions()
