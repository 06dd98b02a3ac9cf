import pickle

import pytest

from depotwise.inputs.findings import BadRows, Question
from tests.inputs.files import delimited, read, refused, triangles, xlsx


def demands(cells, delimiter=";", lat="32.3", **options):
    rows = [["lat", "lon", "demand"], *([lat, lat, cell] for cell in cells)]
    return read(delimited(rows, delimiter), **options).values["likely"]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("12,5", 12.5),
        ("0,250", 0.25),
        (".5", 0.5),
        ("1,250.5", 1250.5),
        ("1.250,5", 1250.5),
        ("1.250.000", 1_250_000),
        ("1,250,000", 1_250_000),
        ("1,25,000", 125_000),
        ("1 250", 1250),
        ("1'250.50", 1250.5),
        ("$70", 70),
        ("R$ 1.250,00", 1250),
        ("70 EUR", 70),
        ("25 kg", 25),
        ("1.5E+3", 1500),
        ("'42", 42),
        ('="42"', 42),
        ("۱٬۲۵۰٫۵", 1250.5),
        ("۱٫۲۵۰", 1.25),
        ("٤٢", 42),
    ],
)
def test_numbers_are_read_as_people_write_them(text, value):
    assert demands([text]) == [value]


@pytest.mark.parametrize(
    "text", ["many", "", "nan", "inf", "1e400", "5k", "10%", "10-20", "1,2.3", "(5)", "-5", "1_0"]
)
def test_what_is_no_amount_is_a_bad_row(text):
    with pytest.raises(BadRows, match="row 3, column demand"):
        demands(["1", text])


@pytest.mark.parametrize(
    ("cells", "delimiter"), [(["1,250"], ";"), (["1.250"], ";"), (["1,250"], "\t"), (["1.250", "980"], ",")]
)
def test_a_number_that_could_be_either_is_asked_about(cells, delimiter):
    with refused(Question, "row 2, column demand.*--decimal point or --decimal comma"):
        demands(cells, delimiter)
    assert {demands(cells, delimiter, decimal=mark)[0] for mark in ("point", "comma")} == {1.25, 1250}


def test_text_in_a_workbook_is_asked_about_but_its_numbers_are_not():
    assert read(xlsx(a=[["lat", "lon", "demand"], [32.3, 54.1, 1.125]])).values["likely"] == [1.125]
    with pytest.raises(Question):
        read(xlsx(a=[["lat", "lon", "demand"], [32.3, 54.1, "1,125"]]))


def test_other_numbers_in_the_file_settle_the_decimal_mark():
    assert demands(["1,250", "2.5"]) == [1250, 2.5]
    assert demands(["1,250", "2,5"]) == [1.25, 2.5]
    assert demands(["1.250"], lat="32,3") == [1250]
    assert demands(["1,250"], ",") == [1250]
    assert demands(["1.250", "3"], ",") == [1.25, 3]


def test_mixed_units_are_not_added_up():
    with pytest.raises(BadRows, match="row 4.*not in kg"):
        demands(["500 kg", "700 kg", "2 t"])


BAD = (
    "id,lat,lon,low,likely,high\nA,32.3,54.1,1,2,3\nB,95,154.1,1,2,3\nC,32.3,54.1,5,2,3\nA,32.4,54.1,1,x,-3\n"
)


def test_all_bad_rows_are_reported_at_once():
    with refused(BadRows, "--skip-bad-rows") as caught:
        read(BAD)
    where = {(fault.row, fault.column) for fault in pickle.loads(pickle.dumps(caught.value)).faults}
    assert where == {(3, "lat"), (4, "low"), (5, "id"), (5, "likely"), (5, "high")}


def test_bad_rows_can_be_left_out_or_mended():
    skipped = read(BAD, skip_bad_rows=True)
    assert skipped.values["id"] == ["A"] and "rows 3, 4, 5" in skipped.warnings[0]
    mended = read(BAD, edits={(4, 3): "1"}, skip_rows=frozenset({3, 5}))
    assert triangles(mended) == [(1, 2, 3), (1, 2, 3)] and mended.rows == (2, 4)


@pytest.mark.parametrize(
    ("kind", "text", "columns"),
    [
        (
            "vehicles",
            "id,capacity,count,max_km,current\nV,0,1.5,0,maybe",
            {"capacity", "count", "max_km", "current"},
        ),
        (
            "depots",
            "id,lat,lon,capacity,fixed_cost,status\n,1.5,2.5,-1,tbd,sold",
            {"capacity", "fixed_cost", "status"},
        ),
    ],
)
def test_depots_and_vehicles_name_each_bad_cell(kind, text, columns):
    with pytest.raises(BadRows) as caught:
        read(text, kind)
    assert {fault.column for fault in caught.value.faults} == columns


def test_one_empty_rent_is_warned_of_since_that_site_would_win():
    assert "row 3" in read("lat,lon,rent\n1.5,2.5,70\n1.6,2.5,", "depots").warnings[0]
