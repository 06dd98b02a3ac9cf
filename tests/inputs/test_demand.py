import pytest

from depotwise.inputs.findings import BadRows, Question
from tests.inputs.files import read, refused, triangles

LOG = """customer;lat;lon;date;kg
A;32.3;54.1;2024-01-01;4
B;32.4;54.1;2024-01-01;7
A;32.3;54.1;2024-01-01;6
A;32.3;54.1;2024-01-02;30
A;32.3;54.1;2024-01-03;12
"""


def test_a_spread_widens_one_demand_also_beside_a_bad_row():
    reading = read("lat,lon,demand\n32.3,54.1,50\n32.3,54.1,oops", spread=20, skip_bad_rows=True)
    assert triangles(reading) == [(40, 50, 60)]


def test_low_and_high_alone_peak_halfway():
    assert triangles(read("lat,lon,min,max\n32.3,54.1,10,30")) == [(10, 20, 30)]


@pytest.mark.parametrize("cell", ["(25,30,40)", "25,30,40", "[25; 30; 40]", "25/30/40", "(25, 30, 40)"])
def test_a_triangle_may_stand_in_one_cell(cell):
    assert triangles(read(f"lat\tlon\tdemand\n32.3\t54.1\t{cell}\n32.3\t54.1\t7")) == [
        (25, 30, 40),
        (7, 7, 7),
    ]


@pytest.mark.parametrize(
    "days",
    ["Mon,Tue,Wed,Thu", "d1,d2,d3,d4", "day1,day2,day3,day4", "2024-01-01,2024-01-02,2024-01-03,2024-01-04"],
)
def test_a_column_a_day_gives_smallest_median_and_largest(days):
    reading = read(f"id,lat,lon,{days},Total\nA,32.3,54.1,30,0,,12,42")
    assert triangles(reading) == [(0, 12, 30)]
    assert any("median" in note for note in reading.notes)


def test_a_history_beside_a_demand_is_asked_about():
    text = "lat,lon,Mon,Tue,demand\n32.3,54.1,1,3,9"
    with refused(Question, r"--column history=Mon\.\.Tue"):
        read(text)
    assert triangles(read(text, columns={"history": "Mon..Tue"})) == [(1, 2, 3)]


def test_a_row_a_delivery_adds_up_each_day():
    reading = read(LOG)
    assert (reading.values["id"], reading.rows) == (["A", "B"], (2, 3))
    assert triangles(reading) == [(10, 12, 30), (7, 7, 7)]


def test_repeated_ids_without_dates_are_a_log_only_when_asked():
    with refused(BadRows, "--column history=kg"):
        read(LOG, columns={"date": ""})
    assert triangles(read(LOG, columns={"date": "", "history": "kg"}))[0] == (4, 9, 30)


def test_a_retailer_that_moves_within_a_log_is_named():
    with pytest.raises(BadRows, match="row 7.*another place in row 3"):
        read(LOG + "B;35.4;54.1;2024-01-02;7")
