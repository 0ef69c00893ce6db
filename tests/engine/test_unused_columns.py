"""Numbers that a reading does not use are explained or asked about, and the user can give any column any role."""

import pytest
from pytest import approx

from marmam_core import InputError, Question, ReadOptions, read_catches, read_surveys
from marmam_core.tables.review import review, with_roles
from tests.support import answered, question, text_table

TRUTH = {2019: 83, 2020: 67}


def surveys(read):
    return [(each.estimate, round(each.cv, 3), each.is_index) for each in read.entries]


@pytest.mark.parametrize(
    ("content", "label"),
    [
        (
            "Year,Bay A,Bay B,Total - mainland,Total - islands / 2019,40,12,52,31 / 2020,15,8,23,44",
            "Add up Bay A, Bay B, Total - islands",
        ),
        (
            "Year,Community,Catch / 2019,A,40 / 2019,B,12 / 2019,Total - mainland,52 / 2019,Total - islands,31"
            " / 2020,A,15 / 2020,B,8 / 2020,Total - mainland,23 / 2020,Total - islands,44",
            "Add them to the rest",
        ),
        ("Year,Landed,Bycatch / 2019,76,7 / 2020,62,5", "Add up Landed, Bycatch"),
        ("Year,Reported,Estimated / 2019,70,83 / 2020,61,67", "Only Estimated"),
        ("Year,Arviat,Naujaat,Kivalliq / 2019,50,13,83 / 2020,40,9,67", "Only Kivalliq"),
        ("Year,Arviat,Area west / 2019,50,33 / 2020,40,27", "Add up Arviat, Area west"),
        ("Year,Arviat,Naujaat,Qilalugaliaq / 2019,50,33,9 / 2020,40,27,4", None),
        ("Year,Community,Male,Female,Total / 2019,A,50,13,83 / 2020,A,40,27,67", "Use the totals"),
    ],
)
def test_numbers_that_nothing_explains_are_asked_about(content, label):
    source = text_table(content)
    assert question(read_catches, source).columns[0] == "Year"
    assert label is None or answered(read_catches, source, label).landed == TRUTH


@pytest.mark.parametrize(
    "content",
    [
        "Year,Catch,Male,Female,Quota / 2019,83,50,33,90 / 2020,67,40,27,90",
        "Year,Quota,Landed,Lost,Total removals / 2019,95,83,7,90 / 2020,95,67,5,72",
        "Year,Catch,Estimate,CV / 2019,83,9700,0.2 / 2020,67,,",
        "Year,Qilalugaliaq,Siorapaluk,Total / 2019,50,33,83 / 2020,40,27,67",
        "Year,Kangiqsujuaq,Umiujaq / 2019,50,33 / 2020,40,27",
    ],
)
def test_numbers_that_are_explained_are_not_asked_about(content):
    assert read_catches(text_table(content)).landed == TRUTH


@pytest.mark.parametrize(
    ("content", "column"),
    [
        ("Year,Catch,Share / 2019,83,1 / 2020,67,1", "Share"),
        ("Year,Catch,Stock / 2019,83,0.4 / 2020,67,0.4", "Stock"),
        ("Year,Catch,Notes / 2019,83,40% / 2020,67,45%", "Notes"),
        ("Année;Prises;Pourcentage / 2019;83;40 / 2020;67;45", "Pourcentage"),
        ("Year,Arviat,Naujaat,Nunavik / 2019,50,33,0.4 / 2020,40,27,0.5", "Nunavik"),
        ("Community,Share,2019,2020 / Arviat,0.4,50,40 / Naujaat,0.5,33,27", "Share"),
        ("Community,2019,2020,% of total / Arviat,50,40,12 / Naujaat,33,27,45", "% of total"),
    ],
)
def test_shares_are_never_left_out_unasked(content, column):
    assert "shares or percentages" in str(question(read_catches, text_table(content)))
    assert answered(read_catches, text_table(content), f"Leave out {column}").landed == TRUTH


@pytest.mark.parametrize("shares", [("0.45", "0.4"), ("45%", "40%")])
def test_shares_listed_among_the_communities_are_not_added_to_the_catch(shares):
    rows = "2019,A,50 / 2019,B,33 / 2019,EHB,{} / 2020,A,40 / 2020,B,27 / 2020,EHB,{}".format(*shares)
    source = text_table(f"Year,Community,Landed / {rows}")
    assert "the rows of EHB look like shares" in str(question(read_catches, source))
    assert answered(read_catches, source, "Leave them out").landed == TRUTH


def test_a_small_assumed_catch_is_added_once_the_user_says_so():
    source = text_table("Year,Community,Landed / 2019,A,82.5 / 2019,B,0.5 / 2020,A,66.5 / 2020,B,0.5")
    assert answered(read_catches, source, "Add them to the rest").landed == TRUTH


def test_shares_are_asked_about_even_once_the_catch_is_chosen():
    source = text_table("Year,Bag,Fuel,EHB / 2019,83,700,0.4 / 2020,67,910,0.5")
    with pytest.raises(Question, match="shares or percentages: EHB"):
        read_catches(source, ReadOptions(columns={"catch": ["Bag"]}))
    assert read_catches(source, ReadOptions(columns={"catch": ["Bag"], "ignore": ["EHB"]})).landed == TRUTH


def test_a_community_whose_cells_are_all_errors_is_not_passed_over():
    with pytest.raises(InputError, match="column Naujaat: “#REF!” is not a number"):
        read_catches(text_table("Year,Arviat,Naujaat / 2019,50,#REF! / 2020,40,#REF!"))


@pytest.mark.parametrize(
    ("content", "label", "wanted"),
    [
        (
            "Year,Mean,Median,SD / 2011,1300,1250,260",
            "Mean is the number of animals in the whole stock",
            (1300, 0.2, False),
        ),
        ("Year,Mean abundance,Median abundance,CV / 2011,1300,1250,0.2", "Mean abundance", (1300, 0.2, False)),
        ("Year,North,North SE,South,South SE / 2011,3000,300,1000,400", "Add up North, South", (4000, 0.125, False)),
        ("Year,Count / 2011,3000", "It is an index", (3000, 0, True)),
        ("Year,YOY estimate,CV / 2011,3000,0.4", "YOY estimate is an index of the trend", (3000, 0.4, True)),
        ("Pup production / Year,Estimate,CV / 2011,3000,0.4", "Estimate is an index of the trend", (3000, 0.4, True)),
        ("Year,N,CV,Stock share / 2011,3000,0.4,0.5", "Leave out Stock share", (3000, 0.4, False)),
        ("Year,n,Value,CV / 2011,88,3000,0.4", "Value is the number of animals in the whole stock", (3000, 0.4, False)),
    ],
)
def test_a_question_about_surveys_offers_the_right_answer(content, label, wanted):
    assert surveys(answered(read_surveys, text_table(content), label)) == [wanted]


def test_parts_that_share_one_uncertainty_are_not_added_up():
    with pytest.raises(InputError, match="each has its own uncertainty"):
        read_surveys(text_table("Year,N,S,CV / 2011,3000,1000,0.4"), ReadOptions(columns={"part_estimate": ["N", "S"]}))


def test_adding_up_is_offered_before_a_long_list_of_columns_is_cut_short():
    names = [f"Camp{first}{second}" for first in "abcdefg" for second in "abcdef"]
    source = text_table(f"Year,{','.join(names)} / 2019,{','.join(str(n * n + 1) for n in range(42))}")
    assert read_catches(source, question(read_catches, source).choices[0].answer).landed == {2019: 23_863}


def chosen(kind, content, changes):
    source = text_table(content)
    return review(kind, source, with_roles(review(kind, source, ReadOptions()).layout, changes))


def test_any_columns_can_be_added_up_whatever_their_headings():
    found = chosen("catches", "Year,Quota,Bag,Sport hunters / 2019,90,50,33 / 2020,90,40,27", {3: "catch"})
    assert found.result.landed == TRUTH


def test_a_chosen_total_is_still_checked_and_is_not_added_to_its_parts():
    content = "Year,Foo,Bar,Whole / 2019,50,13,83 / 2020,40,17,67"
    found = chosen("catches", content, {1: "catch", 2: "catch", 3: "total"})
    [totals] = [each.answer for each in found.problem.choices if str(each.label) == "Use the totals"]
    assert read_catches(text_table(content), found.layout.options.answered(totals)).landed == TRUTH


def test_a_chosen_index_joins_the_estimate_and_a_chosen_estimate_replaces_it():
    content = "Year,Estimate,Estimate CV,Photos,Photos CV / 2011,3000,0.4,400,0.1"
    assert surveys(chosen("surveys", content, {3: "index"}).result) == [(400, 0.1, True), (3000, 0.4, False)]
    assert surveys(chosen("surveys", content, {3: "estimate"}).result) == [(400, approx(0.1), False)]
