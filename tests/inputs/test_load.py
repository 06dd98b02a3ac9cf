import math

import numpy as np
import pytest

from depotwise.assets import asset_path
from depotwise.errors import InputError
from depotwise.inputs.benchmark import read_benchmark
from depotwise.inputs.load import EXAMPLES, load_case, load_example
from depotwise.model.problem import Depot, Retailer, Vehicle
from depotwise.model.schema import KINDS
from tests.builders import SHARED, ardakan, csv_rows
from tests.inputs.files import HEADER, ROWS, delimited, upload, xlsx

TEMPLATES = {kind: asset_path("templates", f"{kind}.csv") for kind in KINDS}
DAT = "2\n1\n\n0 0\n\n1 1\n3 4\n\n70\n\n140\n\n17\n18\n\n900\n\n1000\n\n{flag}\n"


def test_the_ardakan_example_is_the_papers_data():
    case = load_example("ardakan")
    assert case.problem.fingerprint == ardakan().fingerprint
    assert (case.vehicle_cost, case.notes, case.warnings) == ("per-vehicle", (), ())


def test_every_example_loads_and_others_are_named():
    assert [len(load_example(name).problem.retailers) for name in EXAMPLES] == [20, 150, 30, 100]
    with pytest.raises(InputError, match="Use ardakan or"):
        load_example("oslo")


def test_the_templates_fit_together_without_a_warning():
    case = load_case(**TEMPLATES)
    assert case.problem.vehicles[1] == Vehicle("Truck", 500, 40, 1.2, 2, 300)
    assert case.problem.depots[1] == Depot("DC2", 54.0146, 32.3084, math.inf, 84, "South site", True)
    assert len(case.current_routes) == 2 and not case.warnings


@pytest.mark.parametrize(
    "names", [["Tiendas", "DC sites", "Fleet", "Today's routes", "Distances"], list("abcde")]
)
def test_one_workbook_may_hold_every_table(names):
    tables = [csv_rows(path) for path in TEMPLATES.values()]
    sheets = {
        name: [list(rows[0]), *(list(row.values()) for row in rows)]
        for name, rows in zip(names, tables, strict=True)
    }
    case, expected = (
        load_case(xlsx(Notes=[["Read me"]], **dict(reversed(sheets.items())))),
        load_case(**TEMPLATES),
    )
    assert case.problem.fingerprint == expected.problem.fingerprint
    assert case.current_routes == expected.current_routes


def test_a_table_given_apart_outranks_the_workbooks_sheet():
    book = xlsx(Stores=[HEADER, *ROWS], Vehicles=[["id", "capacity"], ["Van", 50]])
    assert load_case(book, vehicles=upload("id,capacity\nTruck,90")).problem.vehicles == (
        Vehicle("Truck", 90),
    )


def test_retailers_alone_come_with_their_assumptions_stated():
    case = load_case(upload(delimited([HEADER, *ROWS])))
    assert [note.split(".")[0] for note in case.notes] == ["No vehicles were given", "No depots were given"]


def test_demand_and_capacity_in_different_units_are_warned_of():
    case = load_case(upload("lat,lon,Demand (kg)\n1.5,2.5,900"), vehicles=upload("id,Capacity (t)\nVan,3.5"))
    assert "capacity is in t and the demand in kg" in case.warnings[0]


def test_a_detour_factor_stretches_straight_lines_only():
    plain, longer = (load_case(TEMPLATES["retailers"], detour=factor).problem for factor in (1, 1.3))
    assert longer.km(0, 1) == pytest.approx(1.3 * plain.km(0, 1))
    with pytest.raises(InputError, match="straight lines only"):
        load_case(**TEMPLATES, detour=1.3)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match="no file .*shops.csv"):
        load_case(tmp_path / "shops.csv")


@pytest.mark.parametrize(("flag", "km"), [(1, math.sqrt(2)), (0, 142)])
def test_a_dat_benchmark_is_read_with_its_kind_of_distance(flag, km):
    problem = load_case(upload(DAT.format(flag=flag), "a.dat")).problem
    assert problem.retailers == (Retailer("R1", 1, 1, 17, 17, 17), Retailer("R2", 3, 4, 18, 18, 18))
    assert (problem.depots, problem.vehicles) == (
        (Depot("DC1", 0, 0, 140, 900),),
        (Vehicle("vehicle", 70, 1000),),
    )
    assert problem.km(0, 2) == pytest.approx(km)


def test_a_json_benchmark_equals_the_same_dat():
    text = """{"customers": [{"x": 1, "y": 1, "demand": 17}, {"x": 3, "y": 4, "demand": 18}],
        "vehicle_costs": 1000,
        "depots": [{"x": 0, "y": 0, "capacity": 140, "costs": 900}], "vehicle_capacity": 70}"""
    expected = read_benchmark(upload(DAT.format(flag=0), "a.dat"))
    assert read_benchmark(upload(text, "a.json")).fingerprint == expected.fingerprint


@pytest.mark.parametrize(
    ("flag", "message"), [("", "need 15 numbers"), ("x", 'line 20: "x"'), (2, "last number is 2")]
)
def test_a_broken_benchmark_says_what_is_wrong(flag, message):
    with pytest.raises(InputError, match=message):
        read_benchmark(upload(DAT.format(flag=flag), "a.dat"))


@pytest.mark.skipif(not (SHARED / "data" / "bogota").is_dir(), reason="needs the Bogotá files")
def test_bogota_loads_as_it_is():
    stores, sites = (SHARED / "data" / "bogota" / name for name in ("stores.csv", "sites.csv"))
    case = load_case(stores, sites)
    assert np.array_equal(
        case.problem.demands[:, 1], np.loadtxt(stores, delimiter=",", skiprows=1, encoding="utf-8")[:, 4]
    )
    assert [depot.fixed_cost for depot in case.problem.depots] == [
        float(row["YEARLY COST"]) for row in csv_rows(sites)
    ]
    assert "far from all others" in case.warnings[0] and any("Set rounds" in note for note in case.notes)
