"""Files as people keep them give the same result as clean ones, or a message that names the place."""

import csv
import datetime
import io
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from marmam_core import InputError, ReadOptions, catalogue, read_catches, read_surveys
from marmam_core.files import MAX_FILE_BYTES, MAX_UNPACKED_BYTES
from marmam_core.production.own_data import with_tables
from marmam_core.tables.catches import CODES_FOR_UNKNOWN
from marmam_core.tables.grid import MAX_ROWS
from marmam_core.tables.pbr_table import read_pbr_table
from marmam_core.tables.source import Source
from marmam_ui.i18n import use_language
from marmam_ui.wording import tables
from tests.support import NARWHAL, WALRUS, text_table
from tests.support import text_table as text

CATCHES = {2001: 1200, 2002: 35, 2003: 0}


def workbook(formats=None, **sheets):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cell, number_format in (formats or {}).items():
            sheet[cell].number_format = number_format
    book.save(buffer)
    return Source("t.xlsx", buffer.getvalue())


def surveys(source, **options):
    return [
        (e.year, e.estimate, round(e.cv, 2), e.is_index) for e in read_surveys(source, ReadOptions(**options)).entries
    ]


@pytest.mark.parametrize(
    "content",
    [
        "year,landed_catch / 2003,0 / 2001,1200 / 2002,35",
        "ANNÉE;Prises débarquées (nombre) / 2001;1 200 / 2002;35,0 / 2003;0",
        'Catches by year, 2001-2003 /  / Year,Catch / 2001,"1,200" / ,, / 2002*,35† / 2003,0a / Total,1235 / * late, see text',
        "Year\tCatch\tQuota\tStruck and lost / 2001\t1200²\t1500\t9 / 2002\t35 [1]\t40\t2 / 2003\t0\t40\t0",
        "Year,Naujaat,Arviat,Total / 2001,1000,200,1200 / 2002,30,5,35 / 2003,0,0,0 / Total,1030,205,1235",
        "Year,Naujaat,Arviat,Total catch / 2001,,,1200 / 2002,30,5,35 / 2003,0,0,0",
        "Year,Naujaat,Arviat,Nunavut / 2001,1000,200,1200 / 2002,30,5,35 / 2003,0,0,0",
        "Year,Catch,,Total / ,Naujaat,Arviat, / 2001,1000,200,1200 / 2002,30,5,35 / 2003,0,0,0",
        "Community,2001,2002,2003,Total / Naujaat,1000,30,0,1030 / Arviat,200,5,0,205 / TOTAL,1200,35,0,1235 / Source: DFO",
        "Year,2001,2002,2003 / Landed catch,1200,35,0 / Quota,1500,40,40",
        "annee,communauté,prises / 2001,A,1000 / 2001,B,200 / 2001,Total,1200 / 2002,A,35 / 2003,Toutes,0",
        "year,region,community,catch / 2001,N,A,1000 / 2001,N,Subtotal,1000 / 2001,S,B,200 / 2001,S,Subtotal,200 / 2002,N,A,35 / 2003,N,A,0",
        "2001 1200 / 2002 35 / 2003 0",
        "Year,Catch (thousands) / 2001,1.200 / 2002,0.035 / 2003,0",
        "Date:,2024-01-31 / Year,Catch / ,animals / 2001,1200 / 2002,35 / 2003,0",
    ],
)
def test_catches_as_people_keep_them(content):
    assert read_catches(text(content)).landed == approx(CATCHES)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("year,catch / 2001,5 / 2002, / 2003,1", "t.csv, row 3, column catch: The catch of 2002 is blank"),
        ("year,catch / 2001,5 / 2002,n/a", "row 3, column catch: The catch of 2002 is blank"),
        ("year,A,B / 2001,5,1 / 2002,3,", "row 3, column B: The catch of 2002 is blank"),
        ("Community,2001,2002,2003 / A,1,,3", "row A, column C: The catch of 2002 is blank"),
        ("year,catch / 2001,5 / 2004,1", "row 3, column year: There is no catch for 2002–2003"),
        ("year,catch / 2001,5 / ,7", "row 3, column year: The year is missing"),
        ("year,catch / 2001,5 / 2002/05,7", "row 3, column year: “2002/05” could be a month, or several years"),
        ("year,catch / 2001,5 / 2002-2005,7", "row 3, column year: “2002-2005” is not a year"),
        ("year,catch / 2001,5 / 2001,7", "row 3, column year: 2001 is already in row 2"),
        ("year,species,catch / 2001,narwhal,5 / 2001,beluga,7", "species sets rows apart: narwhal, beluga"),
        ("year,catch / 2001,-5", "row 2, column catch: The landed catch cannot be negative"),
        ("year,catch / 2001,1.2k", "row 2, column catch: “1.2k” is not a number"),
        ("year,catch / 2001,1,200", "row 2: more cells"),
        ("year;catch / 2001;1.200", "row 2, column catch: “1.200” could be 1200"),
        ("year,A,B,Total / 2001,5,5,20", "row 2, column Total: The total of 2001 is 20, but its parts add up to 10"),
        ("year,Reported catch,Corrected catch / 2001,5,7", "Reported catch, Corrected catch. Choose"),
        ("year,catch (tonnes) / 2001,5", "is a weight"),
        ("year,catch", "no rows with a year"),
        ("", "is empty"),
        ("%PDF-1.7", "not a table"),
    ],
)
def test_faulty_catches_are_refused_with_their_place(content, cause):
    with pytest.raises(InputError, match=cause):
        read_catches(text(content))


def test_filling_gaps_is_recorded():
    source = text("year,A,B / 2001,10,1 / 2002,20, / 2004,30,3")
    zero, mean = (read_catches(source, ReadOptions(fill=method)) for method in ("zero", "mean"))
    assert zero.landed == {2001: 11, 2002: 20, 2003: 0, 2004: 33}
    assert mean.landed == {2001: 11, 2002: 22, 2003: 22, 2004: 33}
    assert mean.filled_years == (2002, 2003) and "2002–2003 were filled with the mean" in str(mean.notes[-1])


def test_the_user_can_settle_what_is_ambiguous():
    source = text("year;Reported catch;Corrected catch / 2001;1.200;7")
    assert read_catches(source, ReadOptions(columns={"catch": ["reported catch"]}, decimal_mark=",")).landed == {
        2001: 1200
    }
    assert read_catches(source, ReadOptions(columns={"catch": ["C"]})).landed == {2001: 7}


@pytest.mark.parametrize(
    "content",
    [
        "year,estimate,cv / 2018,19232,0.28 / 2011,12485,0.26",
        "Année du relevé;Abondance estimée;CV (%) / 2011;12 485;26 / 2018;19 232;28,0",
        'Year,N,CV / 2011,"12,485",26% / 2018,"19,232",28',
        "Year;Estimate;SE / 2011;12,485;3,246 / 2018;19,232;5,385",
        "an;estimation;écart-type / 2011;12485;3246,1 / 2018;19232;5385",
        "year,abundance,cv,se,lower 95% CI,upper 95% CI / 2011,12485,,3246,, / 2018,19232,,,11224,32953",
        "year\tabundance\tIC à 95 % / 2011\t12 485\t7 562–20 612 / 2018\t19232\t(11,224 to 32,953)",
        "year,raw estimate,corrected estimate,cv / 2011,1,12485,.26 / 2015,,, / 2018,1,19232,.28",
        "Year,Abundance (thousands),SE / 2011,12.485,3.246 / 2018,19.232,5.385",
        "Year,Estimate,95% CI, / ,,Lower,Upper / 2011,12485,7562,20612 / 2018,19232,11224,32953",
    ],
)
def test_surveys_as_people_keep_them(content):
    assert surveys(text(content)) == [(2011, approx(12485), 0.26, False), (2018, approx(19232), 0.28, False)]


@pytest.mark.parametrize(
    "content",
    [
        "year,estimate,index,cv / 2011,900,,0.2 / 2011,,4.5,0.1",
        "year,estimate,cv,index,index cv / 2011,900,0.2,4.5,0.1",
        "year,estimate,cv,type / 2011,900,0.2,absolute / 2011,4.5,0.1,Indice relatif",
        "year,estimate,cv,is_index / 2011,900,0.2,False / 2011,4.5,0.1,True",
    ],
)
def test_an_index_beside_a_count_in_one_year(content):
    assert surveys(text(content)) == [(2011, 4.5, 0.1, True), (2011, 900, 0.2, False)]


@pytest.mark.parametrize(
    "header", ["Index", "Abundance index", "Relative abundance", "Abundance (relative)", "Indice d'abondance", "CPUE"]
)
def test_an_index_is_never_read_as_animals(header):
    assert surveys(text(f"year,{header},cv / 2011,450,0.2")) == [(2011, 450, 0.2, True)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("year,estimate,cv / 2011,0,0.2", "row 2, column estimate: A survey's estimate must be a number above zero"),
        ("year,estimate,cv / 2011,900,", "row 2, column cv: This survey has no uncertainty"),
        ("year,estimate,cv / 2011,900,0", "row 2, column cv: This survey has no uncertainty"),
        ("year,estimate / 2011,900", "row 2, column estimate: This survey has no uncertainty"),
        ("year,estimate,cv / 2011,,0.2", "row 2, column estimate: The estimate is missing"),
        ("year,estimate,cv / 2011,900,3", "row 2, column cv: 3 could be a fraction or a percentage"),
        ("year,estimate,CV % / 2011,900,0.3", "could be a fraction or a percentage"),
        ("year,estimate,se / 2011,9000,0.3", "too small for a standard error"),
        ("year,estimate,low,high / 2011,900,1000,2000", "row 2, column low: The interval"),
        ("year,estimate,cv / 2011,900,0.2 / 2011,900,0.2", "row 3, column estimate: This survey is already in row 2"),
        ("year,estimate,cv / 2011,0.4,0.2", "less than one animal"),
        ("year;estimate;cv / 2011;12,485;0,2", "could be 12485"),
        ("year,value,cv / 2011,900,0.2", "choose the column that holds the estimates"),
        ("year,area,estimate,cv / 2011,North,900,0.2 / 2011,South,80,0.2", "several areas: North, South"),
    ],
)
def test_faulty_surveys_are_refused_with_their_place(content, cause):
    with pytest.raises(InputError, match=cause):
        read_surveys(text(content))


def test_a_workbook_with_both_tables_dates_and_percent_cells():
    seen = [["Date", "Estimate", "CV (%)"], [datetime.date(2011, 8, 4), 12485, 0.26]]
    source = workbook({"C2": "0%"}, Notes=[["Read me"]], Prises=[["Year", "Catch"], *CATCHES.items()], Relevés=seen)
    assert (read_catches(source).landed, surveys(source)) == (CATCHES, [(2011, 12485, 0.26, False)])


def test_two_possible_sheets_must_be_chosen_between():
    source = workbook(Old=[["Year", "Catch"], [2001, 1]], New=[["Year", "Catch"], [2001, 2]])
    with pytest.raises(InputError, match="choose one of its sheets: Old, New"):
        read_catches(source)
    assert read_catches(source, ReadOptions(sheet="new")).landed == {2001: 2}


def test_the_shipped_files_read_as_their_stocks_have_them(narwhal, walrus):
    for stock, folder, areas in ((narwhal.stock, NARWHAL, ()), (walrus.stock, WALRUS, ["hudson_bay_strait"])):
        path, options = catalogue.stock_folder(folder), ReadOptions(areas=areas)
        assert read_catches(path / "catches.csv", options).landed == stock.landed_by_year
        assert [e.cv for e in read_surveys(path / "surveys.csv", options).entries] == [s.cv for s in stock.surveys]


@pytest.mark.parametrize("language", ["en", "fr"])
def test_filled_in_templates_are_read(language):
    def filled(template, rows):
        rows = rows.translate(str.maketrans(",.", ";,")) if language == "fr" else rows
        return Source("t.csv", template.to_csv(language) + rows.encode())

    use_language(language)
    assert read_catches(filled(tables.catch_template(), "2001,,5\n2002,,6")).landed == {2001: 5, 2002: 6}
    rows = "2001,900,,0.2,,,\n2002,,4,,1,,\n2003,900,,,,610,1327"
    assert surveys(filled(tables.survey_template(), rows)) == [
        (2001, 900, 0.2, False),
        (2002, 4, 0.25, True),
        (2003, 900, 0.2, False),
    ]
    assert read_pbr_table(filled(tables.pbr_template(), "A,3900,0.31,0.08,1,1.25"))[0].limit.talc == approx(
        96.7, abs=0.1
    )


def test_a_pbr_table_keeps_the_rows_it_cannot_compute():
    content = (
        "Table 1 / species,area,n,n_cv,n_min,r_max,rf,pbr / Walrus,East,3900,0.31,3000,0.08,1,300"
        " / Blue whale,,unk,unk,402,0.04,0.1,0.8 / Orca,,unk,-,-,0.04,0.5, / Seal,,900,0.2,,,0.5, / Odd,,900,0.2,,0.04,7,"
    )
    walrus, blue, *refused = read_pbr_table(text(content))
    assert (walrus.name, walrus.limit.pbr, blue.limit.pbr) == ("Walrus, East", approx(121, abs=0.5), approx(0.804))
    assert [str(note) for note in walrus.notes] == ["The table's own PBR is “300”."]
    for row, cause in zip(refused, ("no abundance", "growth rate is missing", "recovery factor"), strict=True):
        assert row.limit is None and cause in str(row.reason)


def test_limits_are_enforced_before_parsing():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(MAX_UNPACKED_BYTES + 1))
    for content, cause in [
        (bytes(MAX_FILE_BYTES + 1), "larger than the limit"),
        (packed.getvalue(), "unpacks to more"),
        (b"2001,1\n" * (MAX_ROWS + 1), "50,000 rows"),
        (b"year,catch\n1001,1\n2020,1", "1000 years"),
        (workbook(A=[[1]]).content[:900], "damaged"),
    ]:
        with pytest.raises(InputError, match=cause):
            read_catches(Source("t", content))


@st.composite
def styles(draw):
    separator, mark = draw(st.sampled_from([(",", "."), (";", ","), ("\t", ","), ("\t", "."), (";", ".")]))
    group = draw(st.sampled_from(["", " ", "\u00a0", *([","] if mark == "." else [])]))
    encoding = draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    case, footnote = draw(st.sampled_from([str.upper, str.lower, str])), draw(st.sampled_from(["", "*", "²", " †"]))
    above, below = (draw(st.sampled_from([[], [["Narval, données révisées"], []]])) for _ in range(2))
    line_end, shuffle = draw(st.sampled_from(["\n", "\r\n", "\r"])), draw(st.randoms()).shuffle

    def write(header, rows):
        def number(value):
            return f"{value:,}".translate({ord(","): group, ord("."): mark}) + footnote

        lines, buffer = (
            [[cell if isinstance(cell, str) else number(cell) for cell in row] for row in rows],
            io.StringIO(),
        )
        shuffle(lines)
        csv.writer(buffer, delimiter=separator, lineterminator=line_end).writerows(
            [*above, list(map(case, header)), *lines, *below]
        )
        return Source("t.csv", buffer.getvalue().encode(encoding))

    return write


# 999 and 9999 may be codes, and are asked about.
COUNTS = st.integers(0, 30_000).filter(lambda count: count not in CODES_FOR_UNKNOWN)


@settings(max_examples=200)
@given(styles(), st.lists(st.lists(COUNTS, min_size=2, max_size=2), min_size=1, max_size=12), st.booleans())
def test_any_style_of_catch_table_gives_the_same_catches(write, counts, wide):
    years = {str(1990 + index): pair for index, pair in enumerate(counts)}
    if wide:
        source = write(["Année", "Île A", "B", "Total"], [[year, *pair, sum(pair)] for year, pair in years.items()])
    else:
        named = [
            [y, n, v]
            for y, pair in years.items()
            for n, v in zip(("Île A", "B", "Total"), (*pair, sum(pair)), strict=True)
        ]
        source = write(["Year", "Community", "Prises débarquées"], named)
    assert read_catches(source).landed == {int(year): sum(pair) for year, pair in years.items()}


@settings(max_examples=200)
@given(
    styles(), st.lists(st.tuples(st.integers(100, 900_000), st.integers(5, 150), st.booleans()), min_size=1, max_size=8)
)
def test_any_style_of_survey_table_gives_the_same_surveys(write, seen):
    rows = [
        [str(2000 + i), n, *(["", n * cv / 100] if as_se else [cv / 100, ""])] for i, (n, cv, as_se) in enumerate(seen)
    ]
    expected = [(2000 + i, n, cv / 100, False) for i, (n, cv, _) in enumerate(seen)]
    assert surveys(write(["Année", "Abondance", "CV", "Erreur type"], rows)) == expected


CELLS = [
    "year",
    "catch",
    "estimate",
    "cv",
    "se",
    "index",
    "Total",
    "area",
    "n",
    "rmax",
    "rf",
    "ci",
    "2001",
    "2002",
    "2003",
    "",
    "5",
    "0",
    "-1",
    "1e400",
    "1,234",
    "0.3",
    "1-9",
    "x",
    '"',
    "{a}",
    "9%",
]


@settings(max_examples=600)
@given(st.lists(st.lists(st.sampled_from(CELLS), max_size=5), max_size=6), st.sampled_from([None, "zero", "mean"]))
def test_a_jumble_is_read_soundly_or_refused_with_a_message(rows, fill):
    source = text(" / ".join(";".join(row) for row in rows))
    for reader, is_sound in (
        (read_catches, lambda read: all(0 <= catch < 1e11 for catch in read.landed.values())),
        (read_surveys, lambda read: all(entry.estimate > 0 < entry.cv for entry in read.entries)),
        (read_pbr_table, lambda read: all((row.limit is None) != (row.reason is None) for row in read)),
    ):
        try:
            assert is_sound(reader(source, ReadOptions(fill=fill)))
        except InputError as refusal:
            assert str(refusal)


def test_a_surveys_table_says_which_surveys_share_the_estimated_error(walrus):
    marked = read_surveys(
        text_table("year,estimate,cv,shares_error / 2012,5254,0.7,yes / 2014,7147,0.5,no / 2017,9000,0.3,")
    )
    assert with_tables(walrus.stock, surveys=marked).shares_error == [True, False, False]
    with pytest.raises(InputError, match="perhaps"):
        read_surveys(text_table("year,estimate,cv,shares_error / 2012,5254,0.7,perhaps"))
