"""What a workbook shows beyond its stored values: merged cells, formulas and number formats."""

import io
import math
import re
import zipfile

import pytest
import xlsxwriter
import xlwt

from depotwise.errors import InputError
from depotwise.inputs.files.markup.marks import pads, shown_as
from depotwise.inputs.findings import BadRows
from tests.inputs.files import ods_of, read

SITES = [["id", "lat", "lon", "capacity", "fixed_cost", "status"], ["A", 50, 10, 100, 500, "closed"]]
SECOND = ["B", 50.1, 10.1]


def book_of(rows, finish):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for index, row in enumerate(rows):
            sheet.write_row(index, 0, row)
        finish(book, sheet)
    return data.getvalue()


def merging(**ranges):
    def finish(book, sheet):
        for cells, value in ranges.items():
            sheet.merge_range(cells.replace("_", ":"), value, book.add_format())

    return finish


def xls_of(rows, finish):
    data, book = io.BytesIO(), xlwt.Workbook()
    sheet = book.add_sheet("a", cell_overwrite_ok=True)
    for index, row in enumerate(rows):
        for column, value in enumerate(row):
            sheet.write(index, column, value)
    finish(sheet)
    book.save(data)
    return data.getvalue()


def ods_with(rows, styles=""):
    """A cell may be (value, attributes)."""

    def cell(value, more=""):
        if value is None:
            return f"<table:table-cell {more}/>"
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        return (
            f"<table:table-cell office:value-type={kind} {more}><text:p>{value}</text:p></table:table-cell>"
        )

    lines = ("".join(cell(*each) if isinstance(each, tuple) else cell(each) for each in row) for row in rows)
    body = "".join(f"<table:table-row>{line}</table:table-row>" for line in lines)
    data = io.BytesIO(ods_of(f'<table:table table:name="a">{body}</table:table>').data)
    with zipfile.ZipFile(data, "a") as archive:
        archive.writestr("styles.xml", f'<styles xmlns:number="n" xmlns:style="s">{styles}</styles>')
    return data.getvalue()


def rewritten(data, pattern, replacement):
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as archive, zipfile.ZipFile(copy, "w") as out:
        for name in archive.namelist():
            out.writestr(name, re.sub(pattern, replacement, archive.read(name)))
    return copy.getvalue()


MERGED = book_of([*SITES, SECOND], merging(D2_D3=100, E2_E3=500, F2_F3="closed"))
UNCALCULATED = book_of([*SITES, SECOND], lambda book, sheet: sheet.write_formula("D3", "=D2*2", None, ""))


@pytest.mark.parametrize(
    "data",
    [
        MERGED,
        xls_of([*SITES, SECOND], lambda sheet: [sheet.merge(1, 2, at, at) for at in (3, 4, 5)]),
        ods_with(
            [SITES[0], ["A", 50, 10, *((v, 'table:number-rows-spanned="2"') for v in SITES[1][3:])], SECOND]
        ),
    ],
    ids=["xlsx", "xls", "ods"],
)
def test_merged_cells_fill_their_rows(data):
    values = read(data, "depots").values
    assert [values[name] for name in SITES[0][3:]] == [[100, 100], [500, 500], ["closed", "closed"]]


def test_a_merged_title_header_or_tall_row_adds_no_rows():
    rows = [[], [], ["", "", "", "Minimo", "Massimo"], ["Uno", 45.1, 9.1, 1, 3], [], ["Due", 45.2, 9.2]]
    header = {"A1_E1": "Negozi", "A2_A3": "Codice", "B2_B3": "Latitudine", "C2_C3": "Longitudine"}
    finish = merging(**header, D2_E2="Domanda", A4_A5="Uno", B4_B5=45.1, C4_C5=9.1, D6_E6=7)
    values = read(book_of(rows, finish)).values
    assert (values["id"], values["low"], values["high"]) == (["Uno", "Due"], [1, 7], [3, 7])


@pytest.mark.parametrize(
    "data",
    [
        UNCALCULATED,
        rewritten(UNCALCULATED, rb"<v></v>", b""),
        book_of([*SITES, SECOND], lambda book, sheet: sheet.write_formula("D3", "=D2*2")),
        ods_with([*SITES, [*SECOND, (None, 'table:formula="of:=D2*2"')]]),
    ],
    ids=["empty value", "no value", "0 for all", "ods"],
)
def test_a_formula_with_no_stored_value_is_a_bad_row_that_can_be_mended(data):
    with pytest.raises(BadRows, match=r'row 3, column capacity: cell D3 .*"=D2\*2".* save it once'):
        read(data, "depots")
    assert read(data, "depots", edits={(3, 3): "200"}).values["capacity"] == [100, 200]


def test_a_whole_column_or_row_of_such_formulas_is_not_taken_for_an_empty_one():
    rows = [["Lagerliste"], ["Lager", "Breite", "Länge", "Kapazität je Tour"], ["Nord", 53.5, 10.1, "=B9*2"]]
    with pytest.raises(BadRows, match="cell D3"):
        read(book_of(rows, lambda book, sheet: None), "depots")
    with pytest.raises(InputError, match="row 3: there are only formulas .* save it once"):
        read(book_of([*SITES, [f"=Z{row}" for row in range(1, 7)]], lambda book, sheet: None), "depots")


def test_formulas_that_have_a_value_or_do_not_matter_are_let_be():
    rows = [[*SITES[0], "remark"], [*SITES[1], "=A2"], SECOND, ["Total", "", "", "=SUM(D2:D3)"]]
    assert read(book_of(rows, lambda book, sheet: None), "depots").values["capacity"] == [100, math.inf]
    empty_text = rewritten(UNCALCULATED, rb'<c r="D3"[^>]*>', b'<c r="D3" t="str">')
    assert read(empty_text, "depots").values["capacity"] == [100, math.inf]
    really_0 = rewritten(rewritten(UNCALCULATED, rb"<v></v>", b"<v>0</v>"), rb'fullCalcOnLoad="1"', b"")
    assert read(really_0, "depots").values["capacity"] == [100, 0]


SHOP = [["id", "lat", "lon", "demand"], [7, 50.5, 10.5, 12]]
THREE_DIGITS = """<number:number-style style:name="N1"><number:number number:min-integer-digits="3"/>
    </number:number-style><style:style style:name="ce1" style:data-style-name="N1"/>"""


@pytest.mark.parametrize(
    "data",
    [
        book_of(SHOP, lambda book, sheet: sheet.set_row(1, None, book.add_format({"num_format": "000"}))),
        xls_of(SHOP, lambda sheet: sheet.write(1, 0, 7, xlwt.easyxf(num_format_str="000"))),
        ods_with([SHOP[0], [(value, 'table:style-name="ce1"') for value in SHOP[1]]], THREE_DIGITS),
    ],
    ids=["xlsx", "xls", "ods"],
)
def test_an_id_is_what_its_format_shows_and_a_figure_stays_a_figure(data):
    values = read(data).values
    assert (values["id"], values["lat"], values["likely"]) == (["007"], [50.5], [12])


def test_only_formats_that_pad_change_an_id():
    formats = ("00000", '"K-"0000', r"00\-000", "00", "000;-000")
    assert [shown_as(421, each) for each in formats] == ["00421", "K-0421", "00-421", "421", "421"]
    assert all(map(pads, formats))
    assert not any(map(pads, ("0", "0.00", "#,##0", "General", "00%", '0" kg"', "0.00E+00", "hh:mm")))


def test_an_error_in_an_xls_file_is_not_taken_for_no_limit():
    with pytest.raises(BadRows, match='row 3, column capacity: "#DIV/0!"'):
        read(xls_of([*SITES, SECOND], lambda sheet: sheet.row(2).set_cell_error(3, 7)), "depots")
