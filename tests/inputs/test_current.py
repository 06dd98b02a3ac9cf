import pytest

from depotwise.costing.evaluate import evaluate
from depotwise.errors import InputError
from depotwise.inputs.findings import BadRows
from depotwise.inputs.load import load_case
from depotwise.model.plan import Route
from depotwise.model.settings import Settings
from depotwise.model.split import split_case
from depotwise.outputs.bundle import Results
from depotwise.outputs.tables import stops_csv
from depotwise.outputs.workbook import workbook_bytes
from tests.inputs.files import refused, upload

RETAILERS = "id,x,y,demand\n007,0,0,5\n=B,9,0,5\nC,9,9,5\n"
DEPOTS = "id,x,y,current\nN,0,1,yes\nS,9,8,yes\nW,9,9,no"
VEHICLES = "id,capacity\nVan,8\nTruck,20"
HEAD = "route,depot,vehicle,retailer\n"
ROUTES = (Route("N", "Truck", ("=B", "007")), Route("S", "Van", ("C",)))


def load(current, retailers=RETAILERS):
    current = upload(current) if isinstance(current, str) else current
    return load_case(upload(retailers), upload(DEPOTS), upload(VEHICLES), current=current)


@pytest.mark.parametrize(
    "text",
    [
        HEAD + "1,N,Truck,=B\n1,N,Truck,007\n2,S,Van,C",
        HEAD + "1,N,Truck,=B\n,,,007\n2,S,Van,C",
        HEAD + "1,N,Truck,=B\n1,N,Truck,007\n1,S,Van,C",
        HEAD + "1,n,TRUCK,N\n1,N,Truck,=B\n1,N,Truck,7\n1,N,Truck,N\n2,S,Van,c",
        "Tour;Stop;Customer ID\nx;10;007\ny;1;C\nx;9;=B",
    ],
)
def test_routes_are_read_as_planners_list_them(text):
    case = load(text)
    assert case.current_routes == ROUTES and not case.warnings


def test_routes_may_stand_in_the_retailer_file():
    retailers = "id,x,y,demand,route,stop\n007,0,0,5,a,2\n=B,9,0,5,a,1\nC,9,9,5,b,1\n"
    assert load(None, retailers).current_routes == ROUTES
    alone = load_case(upload(retailers))
    assert alone.current_routes == () and "no depots table" in alone.warnings[0]


def test_exported_stops_read_back():
    plan = evaluate(load(None).problem, ROUTES, Settings())
    assert load(stops_csv(plan)).current_routes == ROUTES
    assert load(upload(workbook_bytes(Results(plan)), "plan.xlsx")).current_routes == ROUTES


def test_missing_unknown_and_twice_visited_retailers_are_named():
    case = load(HEAD + "1,N,Van,007\n1,N,Van,Z\n2,S,Van,007\n2,S,Van,C")
    missing, unknown, twice = case.warnings
    assert (
        "missing from today's routes: =B" in missing and "Z (row 3)" in unknown and "007 (rows 2, 4)" in twice
    )
    assert [route.stops for route in case.current_routes] == [("007",), ("007", "C")]


def test_unknown_and_conflicting_depots_and_vehicles_are_bad_rows():
    with pytest.raises(BadRows) as caught:
        load(HEAD + "1,N,Van,007\n1,N,Truck,C\n2,E,Van,=B")
    assert [(fault.row, fault.column) for fault in caught.value.faults] == [(3, "vehicle"), (4, "depot")]


def test_routes_of_other_retailers_altogether_are_refused():
    with pytest.raises(InputError, match="no known retailer, only Y, Z"):
        load(HEAD + "1,N,Van,Y\n1,N,Van,Z")


@pytest.mark.parametrize("second", ["2", "1"], ids=["numbered through", "numbered in each shift"])
def test_routes_of_one_shift_keep_their_order_and_share_a_vehicle(second):
    case = load(f"shift,{HEAD}Ann,1,N,Truck,C\nBob,{second},N,Van,007\nAnn,3,,,=B")
    assert case.current_routes == (
        Route("N", "Truck", ("C",), shift=1),
        Route("N", "Van", ("007",), shift=2),
        Route("N", "Truck", ("=B",), shift=1),
    )


@pytest.mark.parametrize("rest", ["2,S,Van,007", "2,N,Truck,007"])
def test_a_shift_keeps_its_depot_and_vehicle(rest):
    with refused(BadRows, "row 3, column shift: shift A has both.*--column current:shift="):
        load(f"shift,{HEAD}A,1,N,Van,C\nA,{rest}")
    case = load(f"shift,{HEAD}Morning,1,N,Van,C\nMorning,{rest}")
    assert {each.shift for each in case.current_routes} == {None} and "left out" in case.warnings[0]


def test_an_export_with_shifts_parts_and_a_carrier_reads_back():
    retailers = "id,x,y,demand,carrier_cost,service_min\n007,0,0,5,,5\n=B,9,0,30,,5\nC,9,9,5,4,5\n"
    settings = Settings(vehicle_cost="per-shift", split_large=True)
    routes = [Route("N", "Truck", stops, shift=1) for stops in (("=B (1/2)", "007"), ("=B (2/2)",))]
    plan = evaluate(split_case(load(None, retailers), settings).problem, routes, settings)
    for export in (upload(stops_csv(plan)), upload(workbook_bytes(Results(plan)), "plan.xlsx")):
        case = load(export, retailers)
        assert list(split_case(case, settings).current_routes) == routes and not case.warnings
