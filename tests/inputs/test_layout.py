import io
import zipfile

import pandas as pd
import pytest
import xlsxwriter

from depotwise.errors import InputError
from depotwise.inputs.files import workbook
from depotwise.inputs.findings import BadRows, Question
from depotwise.inputs.reader import read_table
from tests.inputs.files import HEADER, ROWS, VALUES, delimited, ods_of, read, refused, xlsx

CLEAN, BODY = delimited([HEADER, *ROWS]), delimited(ROWS)


@pytest.mark.parametrize(
    "text",
    [
        BODY,
        "Our shops\n\n" + BODY,
        "# exported, 2024\n" + CLEAN,
        CLEAN + "Total,,,12,15,18\n",
        CLEAN + ",,,12,15,18\n",
        CLEAN + "TOTAL,96.96,162.06,12,15,18\n",
        CLEAN + "Summe,,,12,15,18\n\nPrepared by sales\n",
        CLEAN + "Source: sales\n\x1a",
        delimited([HEADER, ROWS[0], ["Subtotal", "", "", 1, 2, 3], HEADER, *ROWS[1:]]),
        "id,lat,lon,Demand,,\n,,,min,likely,max\n" + BODY,
        ",Place,,Demand,,\nid,lat,lon,min,likely,max\n" + BODY,
        "id,lat,lon,low,likely,high\n,deg,deg,kg,kg,kg\n" + BODY,
        CLEAN.replace(",", "   "),
        "```csv\n" + CLEAN + "```\n",
        "".join(
            f"| {line} |\n"
            for line in CLEAN.replace("high", "high\n---,---").replace(",", " | ").splitlines()
        ),
        CLEAN.replace("\n", "\r\r\n"),
        CLEAN.replace("\n", ",\n"),
    ],
)
def test_what_surrounds_a_table_does_not_change_it(text):
    assert read(text).values == VALUES


def test_a_shop_named_total_is_kept():
    assert read(CLEAN + "Total,32.34,54.02,12,15,18\n").values["id"] == ["A", "B", "C", "Total"]


def test_a_last_row_with_only_an_id_is_a_bad_row_and_no_footnote():
    with pytest.raises(BadRows, match="row 5, column lat"):
        read(CLEAN + "D\n")


def test_a_missing_header_is_warned_of_and_the_order_can_be_given():
    assert "no header" in read(BODY).warnings[0]
    assert read(BODY, coordinate_order="lon-lat").values["lon"] == VALUES["lat"]


@pytest.mark.parametrize(
    ("kind", "text", "expected"),
    [
        ("retailers", "32.3,54.1,7\n32.4,54.2,9", {"id": ["R1", "R2"], "likely": [7, 9]}),
        (
            "depots",
            "N,32.3,54.1,,70,yes\nS,32.4,54.2,,90,no",
            {"fixed_cost": [70, 90], "current": [True, False]},
        ),
        ("vehicles", "Van,280,25,2\nTruck,500,40,3", {"capacity": [280, 500], "cost_per_km": [2, 3]}),
        ("current", "a,DC1,Van,R1\na,DC1,Van,R2", {"retailer": ["R1", "R2"]}),
        ("matrix", "A,B,3\nB,A,4", {"km": [3, 4]}),
    ],
)
def test_every_table_can_do_without_a_header(kind, text, expected):
    assert expected.items() <= read(text, kind).values.items()


def test_an_unquoted_thousands_comma_is_not_read_as_one():
    with pytest.raises(BadRows, match="row 2: has more cells than the header"):
        read("id,lat,lon,demand\nA,32.3,54.1,1,250\n")


def test_an_open_quote_does_not_swallow_rows_silently():
    with pytest.raises(InputError, match="row 2: a quotation mark"):
        read('id,lat,lon,demand,name\nA,32.3,54.1,5,"Big shop\nB,32.4,54.1,5,Small\n')


def test_a_line_break_inside_a_name_is_kept():
    assert read('id,lat,lon,demand,name\nA,32.3,54.1,5,"Big\nshop"\n').values["name"] == ["Big\nshop"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "is empty"),
        (b" \n,,\n", "is empty"),
        (b"id,lat,lon,demand\n", "no rows"),
        (b"%PDF-1.7 id,lat", "not a table"),
        (bytes(range(256)) * 4, "not a table"),
        (CLEAN.replace("B", "B\0").encode(), "row 3: there is a NUL"),
        (b"PK\x03\x04 and so on", "not a workbook"),
    ],
)
def test_what_is_no_table_is_refused_by_name(data, message):
    with pytest.raises(InputError, match=f"table.csv.*{message}"):
        read(data)


def test_a_file_over_the_limit_is_refused(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(51 * 2**20)
    with pytest.raises(InputError, match="larger than 50 MB"):
        read_table(tmp_path / "big.csv")


def test_a_workbook_that_unpacks_too_far_is_refused(monkeypatch):
    monkeypatch.setattr(workbook, "MAX_UNPACKED_MB", 1)
    data = io.BytesIO(xlsx(Stores=[HEADER, *ROWS]).data)
    with zipfile.ZipFile(data, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * 2**21)
    with pytest.raises(InputError, match="unpacks to more than 1 MB"):
        read(data.getvalue())


def workbook_with(finish):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for index, row in enumerate([HEADER, *ROWS]):
            sheet.write_row(index, 0, row)
        finish(book, sheet)
    return data.getvalue()


def test_a_stray_cell_in_the_far_corner_is_refused_but_mere_formatting_is_not():
    with pytest.raises(InputError, match="spans more than"):
        read(workbook_with(lambda book, sheet: sheet.write("XFD5000", 1)))
    formatted = workbook_with(
        lambda book, sheet: sheet.write_blank("XFD5000", "", book.add_format({"bold": 1}))
    )
    assert read(formatted).values == VALUES


def test_an_ods_that_repeats_one_cell_without_end_is_refused():
    cell = (
        '<table:table-cell office:value-type="float" office:value="1" table:number-columns-repeated="16000"/>'
    )
    row = f'<table:table-row table:number-rows-repeated="1000000">{cell}</table:table-row>'
    with pytest.raises(InputError):
        read(ods_of(f'<table:table table:name="a">{row}</table:table>'))


@pytest.mark.parametrize(
    ("kind", "header", "most"),
    [
        ("retailers", "id,lat,lon,demand", 20_000),
        ("depots", "id,lat,lon,rent", 500),
    ],
)
def test_too_many_rows_are_refused_before_any_is_judged(kind, header, most):
    with pytest.raises(InputError, match=f"{most + 1:,} .* at most {most:,}"):
        read(header + "\nsame,1.5,2.5,3" * (most + 1), kind)


def test_two_sheets_that_could_be_the_table_are_asked_about():
    book = xlsx(North=[HEADER, *ROWS], South=[HEADER, ROWS[0]])
    with refused(Question, "--sheet North or --sheet South"):
        read(book)
    assert read(book, sheet="south").values["id"] == ["A"]
    with pytest.raises(InputError, match='no sheet "West". Use one of North, South'):
        read(book, sheet="West")


def test_an_unknown_code_page_is_asked_about():
    data = "id,lat,lon,demand\n東京の店,35.6,139.7,1\n".encode("cp932")
    with refused(Question, "--encoding"):
        read(data)
    assert read(data, encoding="cp932").values["id"] == ["東京の店"]


def test_a_stray_byte_does_not_garble_the_rest_of_a_utf8_file():
    reading = read("id,lat,lon,demand\nMüller Söhne,1.5,2.5,1\n".encode() + "Café,1.5,2.5,1".encode("cp1252"))
    assert reading.values["id"] == ["Müller Söhne", "Café"]


def test_a_frame_may_keep_its_ids_in_the_index():
    frame = pd.DataFrame(ROWS, columns=HEADER).set_index("id")
    assert read_table(frame).values == read_table(frame.rename_axis(None)).values == VALUES


def test_a_formula_error_in_a_workbook_is_not_taken_for_no_limit():
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["lat", "lon", "capacity"])
        sheet.write_row(1, 0, [32.3, 54.1])
        sheet.write_formula(1, 2, "=NA()", None, "#N/A")
    with pytest.raises(BadRows, match='row 2, column capacity: "#N/A"'):
        read(data.getvalue(), "depots")


def test_accents_typed_in_two_ways_give_one_id():
    assert read("id,lat,lon,demand\nCafe\u0301\xa0Sud,1.5,2.5,1").values["id"] == ["Café Sud"]
