import json
from contextlib import suppress

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from depotwise.errors import InputError
from depotwise.inputs.load import load_case
from depotwise.inputs.options import ReadOptions
from depotwise.inputs.reader import read_table
from depotwise.model.schema import KINDS
from tests.inputs.files import HEADER, ROWS, delimited, ods, read, upload, xls, xlsx

NAMES = {
    "cp1252": ["Café Müller", "São João", "L'Étoile; nord", "Straße 5"],
    "cp1251": ["Магазин Весна", "Продукты", "Универсам, центр"],
    "cp1256": ["فروشگاه مركزي", "بازار بزرگ", "سوپر پارس"],
}
AWKWARD = ["NA", "null", "Total", 'a "b"', "x|y", "a\\", "<b>x</b>", "=1+1", "東京", "#1", "Shop, 12"]
HEADERS = [
    ["id", "name", "lat", "lon", "low", "likely", "high"],
    ["Store No.", "STORE NAME", "Latitude", "lng", "Min", "Most likely", "Max"],
    ["CUSTOMER_ID", "customerName", "CUSTOMER_LATITUDE", "CUSTOMER_LONGITUDE", "d1", "d2", "d3"],
]
PERSIAN = str.maketrans("0123456789.", "۰۱۲۳۴۵۶۷۸۹٫")
SPELLINGS = {
    "plain": lambda value: f"{value:.5f}",
    "comma": lambda value: f"{value:.5f}".replace(".", ","),
    "grouped": lambda value: f"{value:,.5f}",
    "german": lambda value: f"{value:,.5f}".translate(str.maketrans(",.", ".,")),
    "french": lambda value: f"{value:,.5f}".translate(str.maketrans(",.", "\xa0,")),
    "persian": lambda value: f"{value:.5f}".translate(PERSIAN),
}


def decimals(least, most):
    return st.integers(least * 10**5, most * 10**5).map(lambda units: units / 10**5)


@st.composite
def tables(draw, names):
    demands = st.lists(decimals(0, 20_000), min_size=3, max_size=3).map(sorted)
    places = draw(st.lists(st.tuples(decimals(-89, 89), decimals(-179, 179)), min_size=1, max_size=6))
    return [
        [f"{index:03}", draw(st.sampled_from(names)), *place, *draw(demands)]
        for index, place in enumerate(places)
    ]


@st.composite
def sheets(draw, rows, spellings):
    """The rows as someone might lay them out."""
    spell = SPELLINGS.get(draw(st.sampled_from(spellings)), lambda value: value)
    body = [[*row[:2], *map(spell, row[2:]), "", "north"] for row in rows]
    if draw(st.booleans()):
        body.append(["Total", "", "", "", *(spell(sum(row[at] for row in rows)) for at in (4, 5, 6)), "", ""])
    order, pad = draw(st.permutations(range(9))), draw(st.sampled_from(["", " "]))
    laid = [[row[at] for at in order] for row in [[*draw(st.sampled_from(HEADERS)), "", "Region"], *body]]
    laid = [[f"{pad}{cell}{pad}" if isinstance(cell, str) else cell for cell in row] for row in laid]
    laid.insert(draw(st.integers(1, len(laid))), [])
    return draw(st.sampled_from([[], [["Stores, spring 2024"], []], [["Week", "12"]]])) + laid


def rows_of(reading):
    return [list(row) for row in zip(*(reading.values[name] for name in HEADERS[0]), strict=True)]


@settings(max_examples=150)
@given(st.data(), st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", *NAMES]))
def test_a_table_in_any_text_form_reads_back_equal(data, encoding):
    rows = data.draw(tables(NAMES.get(encoding, AWKWARD)))
    laid = data.draw(sheets(rows, list(SPELLINGS)[: -1 if encoding in NAMES else None]))
    delimiter = data.draw(st.sampled_from(",;\t|"))
    declared = data.draw(st.sampled_from(["", f"sep={delimiter}\n"]))
    text = declared + delimited(laid, delimiter, data.draw(st.sampled_from(["\n", "\r\n", "\r"])))
    assert rows_of(read(text.encode(encoding))) == rows


@settings(max_examples=45)
@given(st.data(), st.sampled_from([xlsx, xls, ods]))
def test_a_table_in_any_workbook_reads_back_equal(data, workbook):
    rows = data.draw(tables(AWKWARD))
    laid = data.draw(sheets(rows, ["numbers", *SPELLINGS]))
    assert rows_of(read(workbook(Notes=[["Read me"]], Sheet2=laid))) == rows


@settings(max_examples=40)
@given(tables(AWKWARD))
def test_the_canonical_table_reads_back_equal_as_text_and_as_a_frame(rows):
    reading = read_table(pd.DataFrame(rows, columns=HEADERS[0]))
    assert rows_of(reading) == rows_of(read(reading.to_csv())) == rows_of(read_table(reading.frame)) == rows


def loads_or_is_refused(data, name="table.csv", skip=False):
    """Any other exception fails the test."""
    options = dict.fromkeys(KINDS, ReadOptions(skip_bad_rows=skip))
    with suppress(InputError):
        assert load_case(upload(data, name), options=options).problem.retailers
    for kind in KINDS[1:]:
        with suppress(InputError):
            case = load_case(
                upload(delimited([HEADER, *ROWS])), **{kind: upload(data, name)}, options=options
            )
            assert len(case.problem.retailers) == len(ROWS)


@settings(max_examples=100)
@given(
    st.sampled_from(
        [b"", b"\xff\xfe", b"\xef\xbb\xbf", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"id,lat,lon,demand\n"]
    ),
    st.binary(max_size=200),
    st.sampled_from(["a.csv", "a.dat", "a.json"]),
)
def test_arbitrary_bytes_give_a_table_or_our_own_error(start, data, name):
    loads_or_is_refused(start + data, name)


WORDS = [
    *HEADER,
    "x",
    "y",
    "demand",
    "date",
    "route",
    "stop",
    "depot",
    "retailer",
    "capacity",
    "count",
    "from",
    "to",
]
WORDS += ["km", "location", "address", "Mon", "Tue", "Total", "A", "B", "", "status", "Site 1", "vehicle"]
FIGURES = [
    "1",
    "2",
    "0",
    "-1",
    "32.31",
    "54.02",
    "1,250",
    "1e400",
    "1e15",
    "nan",
    "(1,2,3)",
    "32.3, 54.1",
    "²",
    "٣",
]
FIGURES += ["5e-324", "A", "B", "C", "", "Total", '"', "12°30'N", "#", "1e300"]


@settings(max_examples=120)
@given(
    st.sampled_from([[], ["lat", "lon"], ["x", "y", "demand"], ["route", "retailer"], ["from", "A", "B"]]),
    st.lists(st.sampled_from(WORDS), max_size=4),
    st.data(),
    st.booleans(),
)
def test_arbitrary_tables_give_a_case_or_our_own_error(start, rest, data, skip):
    row = st.lists(st.sampled_from(FIGURES), min_size=len(start), max_size=len(start + rest) + 1)
    loads_or_is_refused(delimited([start + rest, *data.draw(st.lists(row, max_size=5))]), skip=skip)


@pytest.mark.parametrize("workbook", [xlsx, xls, ods])
@settings(max_examples=25)
@given(st.data())
def test_a_damaged_workbook_gives_a_table_or_our_own_error(workbook, data):
    damaged = bytearray(workbook(Stores=[HEADER, *ROWS]).data)
    for _ in range(3):
        damaged[data.draw(st.integers(4, len(damaged) - 1))] = data.draw(st.integers(0, 255))
    with suppress(InputError):
        assert read(bytes(damaged)).rows


@settings(max_examples=40)
@given(st.recursive(st.none() | st.floats() | st.text(max_size=3), lambda inner: st.lists(inner, max_size=2)))
def test_any_value_in_a_json_benchmark_gives_a_problem_or_our_own_error(value):
    customer, depot = {"x": value, "y": 1, "demand": 1}, {"x": 0, "y": 0, "capacity": 5, "costs": value}
    text = json.dumps({"customers": [customer], "depots": [depot], "vehicle_capacity": 5, "vehicle_costs": 0})
    with suppress(InputError):
        assert load_case(upload(text, "a.json")).problem.retailers[0].x == float(value)
