"""Order lines, chains, logs, depots' rows and fleets, and the files that only look like them."""

import datetime
import math
import random
from collections import Counter

import pandas as pd
import pytest

import depotwise
from depotwise.errors import InputError
from depotwise.inputs.findings import BadRows, Question
from depotwise.inputs.load import load_case
from depotwise.inputs.options import ReadOptions
from tests.inputs.files import delimited, read, refused, triangles, upload
from tests.inputs.shapes.samples import LIVRAISONS, SHOPS, fixture


def likely(reading):
    return dict(zip(reading.values["id"], reading.values["likely"], strict=True))


@pytest.mark.parametrize("seed", range(5))
def test_sums_and_days_equal_those_of_pandas(seed):
    rng = random.Random(seed)
    rows = [
        (f"K{shop}", 40 + shop / 100, 3.5, f"2025-05-{rng.randint(10, 14)}", rng.randint(1, 999))
        for shop in rng.choices(range(12), k=40)
    ]
    frame = pd.DataFrame(rows, columns=["id", "lat", "lon", "date", "kg"])
    text = frame.to_csv(index=False)
    assert likely(read(text, repeats="add", columns={"date": ""})) == frame.groupby("id").kg.sum().to_dict()
    loads = frame.groupby("date").kg.sum().sort_values().index
    for asked, day in {"busiest": loads[-1], "typical": loads[2], loads[0]: loads[0]}.items():
        assert likely(read(text, day=asked)) == frame[frame.date == day].groupby("id").kg.sum().to_dict()


@pytest.mark.parametrize(
    "text",
    [
        "id,name,lat,lon,kg\n1,Bakery,1.5,2.5,3\n2,Florist,1.5,2.5,4",  # One mall.
        "id,lat,lon,kg,city\n1,1.5,2.5,3,Ely\n2,1.5,2.5,4,Ely",
        "id,lat,lon,kg,date\n1,1.5,2.5,3,2019-04-01\n2,1.6,2.5,4,2021-07-09",  # When they joined.
        "name,lat,lon,kg\nHome Depot,1.5,2.5,3\nAldi,1.6,2.5,4",
        "id,lat,lon,kg,Served by\nA,1.5,2.5,0,DC 1\nB,1.6,2.5,4,DC 2",
        "id,lat,lon,Mon,Tue\nA,1.5,2.5,3,4\nB,1.6,2.5,4,5",
    ],
)
def test_a_file_that_only_looks_like_a_shape_is_left_alone(text):
    reading = read(text)
    assert len(reading.rows) == 2 and not reading.warnings


def test_one_id_at_two_places_is_not_added_up():
    with refused(BadRows, "row 3.*another place in row 2.*--repeats separate"):
        read("id,lat,lon,kg\nA,1.5,2.5,3\nA,1.9,2.5,4", repeats="add")


def test_the_orders_of_a_chain_add_up_for_each_shop():
    text = "Store,lat,lon,kg\nAldi,1.5,2.5,3\nAldi,1.9,2.5,4\nAldi,1.5,2.5,5"
    assert "rows 2, 4" in read(text).warnings[0]
    assert likely(read(text, repeats="add")) == {"R1": 8, "R2": 4}


def test_the_limit_on_retailers_applies_after_adding_up():
    text = "id,lat,lon,kg" + "\nA,1.5,2.5,1" * 20_001
    with refused(InputError, "at most 20,000.*--repeats add"):
        read(text)
    assert likely(read(text, repeats="add")) == {"A": 20_001}


@pytest.mark.parametrize("day", ["04/03/2025", "2025-03-04", "4.3.25", "4 Mar 2025"])
def test_a_day_is_found_however_it_is_spelled(day):
    assert likely(read(LIVRAISONS, day=day)) == {"C3": 55, "C4": 30}


def test_python_takes_a_date_as_the_day():
    case = depotwise.load(fixture("log.csv"), options={"retailers": {"day": datetime.date(2025, 3, 5)}})
    assert [each.id for each in case.problem.retailers] == ["K5", "K6"]


def test_a_day_that_is_missing_or_ambiguous_is_asked_about():
    text = "id,lat,lon,kg,date\nA,1.5,2.5,3,03/04/2025\nB,1.6,2.5,4,04/03/2025"
    with refused(Question, 'several days.*--day "03/04/2025" or --day "04/03/2025"'):
        read(text, day="2025-03-04")
    assert likely(read(f"{text}\nA,1.5,2.5,3,25/03/2025", day="2025-03-04")) == {"B": 4}
    with refused(Question, "no delivery on.*--day typical"):
        read(text, day="2024-01-01")
    with refused(Question, "no day can be chosen"):
        read(SHOPS, day="typical")


def test_a_column_a_day_is_a_log_too():
    text = "id,lat,lon,Mon,Tue\nA,1.5,2.5,30,\nB,1.6,2.5,0,50"
    assert "about 2 times" in read(text).warnings[0]
    assert triangles(read(text, day="tue", spread=10)) == [(45, 50, 55)]


def test_a_log_of_visits_needs_no_amounts():
    text = "id,lat,lon,day\nA,1.5,2.5,Mon\nA,1.5,2.5,Tue\nA,1.5,2.5,Tue\nB,1.6,2.5,Tue"
    assert (
        likely(read(text, demand_each=1, day="busiest"))
        == likely(read(text, demand_each=1))
        == {"A": 1, "B": 1}
    )


@pytest.mark.parametrize(
    "option", [{"repeats": "sum"}, {"demand_each": -1}, {"demand_each": math.nan}, {"depot_row": "x"}]
)
def test_a_wrong_answer_is_refused(option):
    with pytest.raises(InputError, match="Use "):
        ReadOptions(**option)


def test_a_depot_at_both_ends_of_each_route_starts_them():
    rows = [["Depot", 1.4, ""], ["A", 1.5, 3], ["B", 1.6, 4], ["Depot", 1.4, ""]]
    case = load_case(
        upload(delimited([["id", "lat", "kg", "lon", "route"], *([*row, 2.5, 1] for row in rows)]))
    )
    assert [(route.depot, route.stops) for route in case.current_routes] == [("Depot", ("A", "B"))]


def test_a_dc_is_told_from_customers_with_a_like_name():
    shops = "".join(f"\nHome Depot {number},1.{number},2.5,3" for number in range(1, 4))
    assert len(read(f"name,lat,lon,kg\nMain DC,1.5,2.4,0{shops}").rows) == 3


def test_the_customers_number_outranks_that_of_the_line():
    text = "No,Customer ID,lat,lon,kg\n1,77,1.5,2.5,5\n2,78,1.6,2.5,6\n3,77,1.5,2.5,7"
    assert "rows 2, 4" in read(text).warnings[0]
    assert likely(read(text, repeats="add")) == {"77": 12, "78": 6}


def test_a_log_whose_ids_number_its_lines_is_noticed():
    text = "id,date,lat,lon,kg\n1,Mon,1.5,2.5,3\n2,Mon,1.6,2.5,4\n3,Tue,1.5,2.5,5"
    assert "share a point" in read(text).warnings[0]
    assert triangles(read(text, repeats="add")) == [(3, 4, 5), (4, 4, 4)]


def test_a_first_row_with_no_demand_is_only_offered():
    text = "id,x,y,demand\n0,40,50,0\n1,45,68,10\n2,45,70,30\n3,42,66,10"
    assert len(read(text).rows) == 4 and "looks like a depot" in read(text).warnings[0]
    assert list(likely(read(text, depot_row="dc"))) == ["1", "2", "3"]


def test_a_depots_row_adds_no_free_site_to_the_planners_own():
    sites = "id,lat,lon,rent\nNew,-43.5,172.5,9"
    case = load_case(fixture("places.csv"), upload(sites))
    assert list(case.problem.depot_index) == ["New"] and "lacks Main DC" in case.warnings[-1]
    case = load_case(fixture("places.csv"), upload(f"{sites}\nOld,-43.544,172.561,7"))
    assert [(each.fixed_cost, each.current) for each in case.problem.depots] == [(9, False), (7, True)]


def test_the_limit_on_vehicles_applies_to_their_types():
    def fleet(sizes):
        return "truck,capacity\n" + "".join(f"T{number},{size}\n" for number, size in enumerate(sizes))

    sizes = random.Random(0).choices(range(100, 120), k=300)
    values = read(fleet(sizes), "vehicles").values
    assert dict(zip(values["capacity"], values["count"], strict=True)) == Counter(sizes)
    with pytest.raises(InputError, match="21 vehicle types.*at most 20"):
        read(fleet([*sizes, 7]), "vehicles")


def test_named_types_stay_unlimited_and_say_so():
    text = "type,capacity\nDiesel van,1000\nElectric van,1000\nTruck,3000"
    reading = read(text, "vehicles")
    assert reading.values["count"] == [math.inf] * 3 and any(
        "no limit on its count" in each for each in reading.notes
    )
    assert read(text, "vehicles", repeats="add").values["count"] == [1, 1, 1]


def test_a_type_is_the_same_however_it_is_typed():
    values = read("no,type,capacity\n1,Van,9\n2,VAN.,9\n3,Ｖａｎ,9", "vehicles").values
    assert (values["id"], values["count"]) == (["Van"], [3])


def test_a_plate_means_one_vehicle_and_names_it():
    values = read("Plate,Payload\nAB-123,900\nCD-456,2000", "vehicles").values
    assert (values["id"], values["count"]) == (["AB-123", "CD-456"], [1, 1])


def test_todays_routes_may_name_single_trucks():
    routes = upload("route,vehicle,retailer\n1,truck 2,S1\n2,Truck 5,S2")
    case = load_case(SHOPS, upload("id,lat,lon\nD,45.5,9.1"), fixture("trucks.csv"), current=routes)
    assert [route.vehicle for route in case.current_routes] == ["Truck (1000)", "Truck 5"]
