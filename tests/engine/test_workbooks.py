"""A workbook is read as its user sees it, in each format."""

import io
import zipfile

import odfdo
import openpyxl
import pytest
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from benchmarks.sheets import written
from marmam_core import InputError, Question, ReadOptions, read_catches
from marmam_core.tables import source as sources
from marmam_core.tables.review import review, shape_of
from marmam_core.tables.source import Source

ROWS = [["Year", "Arviat", "Naujaat"], [2016, 30, 11], [2017, 31, 21], [2018, 20, 27]]
TRUTH = {2016: 41, 2017: 52, 2018: 47}
LONG = [["Year", "Community", "Landed"], [2016, "Arviat", 30], ["", "Naujaat", 11]]


def xlsx(rows, mark):
    book = openpyxl.load_workbook(io.BytesIO(written(rows, "xlsx").content))
    sheet = book.active
    if mark == "footnote":
        sheet["B3"] = CellRichText("31", TextBlock(InlineFont(vertAlign="superscript"), "1"))
    elif mark == "struck row":
        for cell in sheet[4]:
            cell.font = Font(strike=True)
    elif mark == "merged":
        sheet.merge_cells("A2:A3")
    elif mark == "hidden row":
        sheet.row_dimensions[4].hidden = True
    elif mark == "hidden column":
        sheet.column_dimensions["C"].hidden = True
    book.save(buffer := io.BytesIO())
    return Source("t.xlsx", buffer.getvalue())


def xls(rows, mark):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet", cell_overwrite_ok=True)
    for number, row in enumerate(rows):
        style = xlwt.easyxf("font: struck_out on" if (mark, number) == ("struck row", 3) else "")
        for column, cell in enumerate(row):
            sheet.write(number, column, cell, style)
    if mark == "footnote":
        sheet.write_rich_text(2, 1, ["31", ("1", xlwt.easyfont("escapement superscript"))])
    elif mark == "merged":
        sheet.merge(1, 2, 0, 0)
    elif mark == "hidden row":
        sheet.row(3).hidden = True
    elif mark == "hidden column":
        sheet.col(2).hidden = True
    book.save(buffer := io.BytesIO())
    return Source("t.xls", buffer.getvalue())


def ods(rows, mark):
    def cell(number, column, value):
        if (mark, number, column) == ("footnote", 2, 1):
            return (
                '<table:table-cell><text:p>31<text:span text:style-name="up">1</text:span></text:p></table:table-cell>'
            )
        if value == "":
            return "<table:covered-table-cell/>"
        marks = f'office:value-type="float" office:value="{value}"' * isinstance(value, int)
        marks += ' table:style-name="out"' * ((mark, number) == ("struck row", 3))
        marks += ' table:number-rows-spanned="2"' * ((mark, number, column) == ("merged", 1, 0))
        return f"<table:table-cell {marks}><text:p>{value}</text:p></table:table-cell>"

    hidden = 'table:visibility="collapse"'
    columns = "".join(f"<table:table-column {hidden * ((mark, c) == ('hidden column', 2))}/>" for c in range(3))
    lines = "".join(
        f"<table:table-row {hidden * ((mark, n) == ('hidden row', 3))}>"
        f"{''.join(cell(n, *each) for each in enumerate(row))}</table:table-row>"
        for n, row in enumerate(rows)
    )
    empty = '<table:table-row table:number-rows-repeated="1048000"><table:table-cell table:number-columns-repeated="16384"/></table:table-row>'
    document = odfdo.Document("spreadsheet")
    for name, family, look in (
        ("up", "text", 'position="super 58%"'),
        ("out", "table-cell", 'line-through-style="solid"'),
    ):
        style = f'<style:style style:name="{name}" style:family="{family}"><style:text-properties style:text-{look}/></style:style>'
        document.insert_style(odfdo.Element.from_tag(style), automatic=True)
    document.body.clear()
    document.body.append(odfdo.Element.from_tag(f'<table:table table:name="S">{columns}{lines}{empty}</table:table>'))
    document.save(buffer := io.BytesIO())
    return Source("t.ods", buffer.getvalue())


def fods(rows, mark):
    with zipfile.ZipFile(io.BytesIO(ods(rows, mark).content)) as archive:
        return Source("t.fods", archive.read("content.xml").replace(b"office:document-content", b"office:document"))


def web_page(rows, mark):
    def cell(number, column, value):
        value = {("footnote", 2, 1): "31<sup>1</sup>", ("struck row", 3, column): f"<s>{value}</s>"}.get(
            (mark, number, column), value
        )
        marks = {("merged", 1, 0): "rowspan=2", ("hidden column", number, 2): "hidden"}.get((mark, number, column), "")
        return f"<td {marks}>{value}" if value != "" else ""

    lines = [
        f"<tr {'style=display:none' * ((mark, n) == ('hidden row', 3))}>{''.join(cell(n, *each) for each in enumerate(row))}"
        for n, row in enumerate(rows)
    ]
    return Source("t.xls", f"<table>{''.join(lines)}</table>".encode())


def excel_2003(rows, mark):
    def cell(number, column, value):
        kind = "Number" if isinstance(value, int) else "String"
        if (mark, number, column) == ("footnote", 2, 1):
            kind, value = "String", "31<Sup>1</Sup>"
        marks = {("merged", 1, 0): 'ss:MergeDown="1"', ("struck row", 3, column): 'ss:StyleID="out"'}
        data = f'<Data ss:Type="{kind}">{value}</Data>'
        return f'<Cell ss:Index="{column + 1}" {marks.get((mark, number, column), "")}>{data}</Cell>' * (value != "")

    hidden, space = 'ss:Hidden="1"', "urn:schemas-microsoft-com:office:spreadsheet"
    lines = [f'<Column ss:Index="3" {hidden * (mark == "hidden column")}/>']
    for n, row in enumerate(rows):
        lines.append(
            f"<Row {hidden * ((mark, n) == ('hidden row', 3))}>{''.join(cell(n, *e) for e in enumerate(row))}</Row>"
        )
    styles = '<Styles><Style ss:ID="out"><Font ss:StrikeThrough="1"/></Style></Styles>'
    sheet = f'<Worksheet ss:Name="S"><Table>{"".join(lines)}</Table></Worksheet>'
    return Source("t.xls", f'<Workbook xmlns="{space}" xmlns:ss="{space}">{styles}{sheet}</Workbook>'.encode())


every_format = pytest.mark.parametrize("write", [xlsx, xls, ods, fods, web_page, excel_2003])


@every_format
def test_a_raised_digit_is_a_footnote(write):
    assert read_catches(write(ROWS, "footnote")).landed == TRUTH


@every_format
def test_a_merged_year_covers_its_rows(write):
    assert read_catches(write(LONG, "merged")).landed == {2016: 41}


@every_format
def test_a_struck_row_is_left_out_and_said_to_be(write):
    read = read_catches(write(ROWS, "struck row"))
    assert read.landed == {2016: 41, 2017: 52} and read.account.rows[3].role == "struck"
    assert "struck out" in " ".join(map(str, read.notes))


@every_format
@pytest.mark.parametrize(
    ("mark", "without"), [("hidden row", {2016: 41, 2017: 52}), ("hidden column", {2016: 30, 2017: 31, 2018: 20})]
)
def test_what_is_hidden_is_asked_about(write, mark, without):
    with pytest.raises(Question, match="hidden") as asked:
        read_catches(source := write(ROWS, mark))
    readings = [read_catches(source, each.answer).landed for each in asked.value.choices]
    assert len(readings) == 2 and without in readings and TRUTH in readings


def test_a_formula_without_a_result_is_named_and_its_row_does_not_vanish():
    with pytest.raises(InputError, match=r"row 4.*formula"):
        read_catches(written([*ROWS[:3], ["=A3+1", "=B3", "=C3"]], "xlsx"))


@pytest.mark.parametrize("form", ["xlsx", "xls", "ods", "csv"])
def test_two_tables_on_a_sheet_are_chosen_between(form):
    rows = [["Narwhal"], ["Year", "Catch"], [2016, 41], [], ["Beluga"], ["Year", "Catch"], [2016, 200]]
    with pytest.raises(Question) as asked:
        read_catches(source := written(rows, form))
    assert [read_catches(source, each.answer).landed for each in asked.value.choices[:2]] == [{2016: 41}, {2016: 200}]


def test_only_the_filled_cells_are_held():
    book = openpyxl.load_workbook(io.BytesIO(written(ROWS, "xlsx").content))
    book.active.cell(40_000, 1090, "x")
    book.save(buffer := io.BytesIO())
    [grid] = (source := Source("t.xlsx", buffer.getvalue())).grids()
    assert sum(map(len, grid.cells.values())) == 13 and read_catches(source).landed == TRUTH


def test_a_file_is_parsed_once_however_it_is_asked_about(monkeypatch):
    parsed, parse = [], sources.read_workbook
    monkeypatch.setattr(sources, "read_workbook", lambda name, *rest: parsed.append(name) or parse(name, *rest))
    content = written(ROWS, "xlsx").content
    for options in (ReadOptions(), ReadOptions(skip=["2"]), ReadOptions(fill="zero")):
        shape_of("catches", source := Source("once.xlsx", content))
        assert review("catches", source, options).result
    assert parsed == ["once.xlsx"]


@pytest.mark.parametrize("form", ["xlsx", "xls", "ods"])
def test_a_workbook_cut_short_is_refused(form):
    content = written(ROWS, form).content
    with pytest.raises(InputError, match="damaged"):
        read_catches(Source("t", content[: len(content) // 4]))


def test_an_ods_file_cannot_repeat_a_cell_beyond_the_limits():
    cell = '<table:table-cell office:value-type="float" office:value="1" table:number-columns-repeated="999999999"/>'
    with (
        zipfile.ZipFile(io.BytesIO(ods(ROWS, None).content)) as old,
        zipfile.ZipFile(buffer := io.BytesIO(), "w") as new,
    ):
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"</table:table-row>", f"{cell}</table:table-row>".encode(), 1))
    with pytest.raises(InputError, match="beyond the limit"):
        read_catches(Source("t.ods", buffer.getvalue()))


def edited(source, old, new):
    """The same zipped workbook, with a change to its XML."""
    with zipfile.ZipFile(io.BytesIO(source.content)) as before, zipfile.ZipFile(buffer := io.BytesIO(), "w") as after:
        assert any(old in before.read(name) for name in before.namelist())
        for name in before.namelist():
            after.writestr(name, before.read(name).replace(old, new))
    return Source(source.name, buffer.getvalue())


def test_a_line_break_in_a_heading_is_a_space():
    read = read_catches(edited(written(ROWS, "xlsx"), b"Arviat", b"Whale_x000D_\nCove"))
    assert read.account.columns[1].title == "Whale Cove"


def test_rich_text_that_follows_plain_text_is_kept():
    source = edited(written([["Year", "Catch"], [2016, "4x"]], "xlsx"), b"<t>4x</t>", b"<t>4</t><r><t>1</t></r>")
    assert read_catches(source).landed == {2016: 41}


def test_a_binary_workbook_is_named_and_not_called_damaged():
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("xl/workbook.bin", b"")
    with pytest.raises(InputError, match=r"binary workbook.*Save it as \.xlsx"):
        read_catches(Source("t.xlsb", buffer.getvalue()))


def test_a_column_that_only_partly_shows_thousands_is_refused():
    book = openpyxl.load_workbook(
        io.BytesIO(written([["Year", "Catch (thousands)"], [2016, 4100], [2017, 5.2]], "xlsx").content)
    )
    book.active["B2"].number_format = "0.0,"
    book.save(buffer := io.BytesIO())
    with pytest.raises(InputError, match="only some cells"):
        read_catches(Source("t.xlsx", buffer.getvalue()))


@pytest.mark.parametrize("encoding", ["cp1252", "cp850", "mac_roman"])
def test_accents_survive_in_text_from_windows_dos_and_the_mac(encoding):
    read = read_catches(Source("t.csv", "Année;Île Verte;Côte Nord\r2016;30;11".encode(encoding)))
    assert [each.title for each in read.account.columns.values()] == ["Année", "Île Verte", "Côte Nord"]


def test_a_date_with_two_digits_for_its_year_is_read_with_a_note():
    read = read_catches(Source("t.csv", b"Date,Sex\n14-Aug-99,M\n15-Aug-99,F\n2-Sep-00,F"))
    assert read.landed == {1999: 2, 2000: 1} and "14-Aug-99 is in 1999" in str(read.notes[0])
