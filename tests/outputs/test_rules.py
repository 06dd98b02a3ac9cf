"""What the exports show of shifts, volume, carriers and split shops, against figures worked out by hand."""

import json
from dataclasses import replace
from datetime import timedelta

import pytest
from pandas import DataFrame

from depotwise.api.formats import render
from depotwise.api.result import Result
from depotwise.costing.evaluate import evaluate
from depotwise.errors import InputError
from depotwise.inputs.files.source import Upload
from depotwise.inputs.load import load_case
from depotwise.model.case import Case
from depotwise.model.plan import Route
from depotwise.model.settings import Settings
from depotwise.model.split import split_routes
from depotwise.outputs import shops, times
from depotwise.outputs.bundle import Results
from depotwise.outputs.geojson import plan_geojson
from depotwise.outputs.maps.cost_scene import cost_shades
from depotwise.outputs.maps.plan_scene import plan_scene
from depotwise.outputs.report import report_html
from depotwise.outputs.rows import route_rows, stop_rows
from depotwise.outputs.summary import summary_text
from depotwise.storage.plans import plan_to_json
from depotwise.storage.scenarios import Scenario
from tests.builders import small_problem
from tests.outputs import samples
from tests.outputs.ruled import no_routes, results, shops_on_a_cross
from tests.outputs.test_workbook import sheets


def scenario(made):
    return Scenario(Case(made.plan.problem), made.plan.settings, made.plan, made.today)


def test_the_stops_table_has_shifts_times_parts_and_carriers_and_adds_up():
    plan = results().plan
    stops = DataFrame(stop_rows(plan)).set_index("retailer")
    assert stops.loc["B", ["shift", "arrives", "starts", "leaves"]].tolist() == [1, "9:00", "9:20", "9:25"]
    assert stops.loc["Big (1/2)", ["shift", "arrives", "part_of"]].tolist() == [1, "10:55", "Big"]
    assert stops["carrier_price"].dropna().to_dict() == {"Near": 7, "Far": 500}
    assert stops.loc["Near", ["route", "depot", "arrives"]].isna().all()
    assert stops["cost_to_serve"].sum() == pytest.approx(plan.cost.total)


def test_json_and_geojson_hold_the_same_times():
    plan = results().plan
    document = json.loads(plan_to_json(plan))
    assert document["routes"][0]["times"]["arrivals"] == [490, 540]
    assert [(each["routes"], each["start"], each["end"]) for each in document["shifts"]] == [
        ([0, 1], 440, 690),
        ([2], 360, 435),
    ]
    features = [each["properties"] for each in json.loads(plan_geojson(plan))["features"]]
    points = {each.get("retailer"): each for each in features}
    assert (points["A"]["arrives"], points["A"]["closes"], points["A"]["carrier"]) == ("8:10", "8:10", False)
    assert points["Far"]["carrier"] and "route" not in points["Far"]
    assert (features[0]["loads"], features[0]["filled_by"], features[3]["opens"]) == (
        "7:20",
        "volume",
        "6:00",
    )


def test_each_route_says_which_measure_fills_it():
    rows = list(route_rows(results().plan))
    assert [row["Filled by"] for row in rows] == ["volume", "weight", "weight"]
    assert (rows[0]["Full by weight"], rows[0]["Full by volume"]) == (0.3, 0.95)


def test_the_workbook_has_the_fleet_real_times_and_both_lists():
    made = results()
    book = sheets(made)
    assert book["DCs"][1][:3] == ["DC", 3, 3]  # Big's two visits are to one retailer.
    assert book["Fleet"][1][:6] == ["DC", "van", 2, 3, pytest.approx(325 / 60), 4]
    assert dict(zip(*book["Shifts"][:2], strict=True))["Ends"] == timedelta(hours=11, minutes=30)
    # Near goes between the DC and A: 10 + 31.6 - 30 km, as many minutes and 5 more, and its handling.
    detour = 1000**0.5 - 20
    assert book["Carrier"][1:] == [
        ["Far", 500, "", "No route can take it within the rules"],
        ["Near", 7, pytest.approx(detour + (detour + 5) / 2 + 0.35), "Added to route 1"],
    ]
    served = DataFrame(book["Cost to serve"][1:], columns=book["Cost to serve"][0]).set_index("Retailer")
    assert served["Visits"].to_dict() == {"Far": 1, "Big": 2, "A": 1, "B": 1, "Near": 1}
    assert served[shops.TO_SERVE].is_monotonic_decreasing
    assert served[shops.TO_SERVE].sum() == pytest.approx(made.plan.cost.total)


def test_routes_are_a_fleet_to_own_only_when_paid_per_shift():
    made = results()
    owned = "Fleet to own: 2 × van at DC, working 5.4 hours a round. Today: 4 × van"
    assert owned in summary_text(made) and owned in report_html(made)
    trips = evaluate(
        made.plan.problem, made.plan.routes, replace(made.plan.settings, vehicle_cost="per-trip")
    )
    for text in (summary_text(Results(trips)), report_html(Results(trips))):
        assert "Fleet to own" not in text and "Working hours: 5.4 a round, on 3 routes" in text


def test_the_map_has_one_point_for_a_split_shop_and_marks_carriers_and_late_stops():
    made = results()
    scene = plan_scene(made.plan.problem, made.plan, run_outs={"Big (2/2)": 0.1})
    points = scene["points"]
    assert (
        points["label"] == ["Bakery", "B", "Big", "Near", "Far"] and points["demand"][2] == "150 / 150 / 150"
    )
    assert [route["stops"] for route in scene["routes"]] == [[0, 1], [2], [2]]
    assert (points["split"], points["carrier"], points["rings"], points["halos"]) == (
        [2],
        [4, 3],
        [],
        {2: 0.1},
    )
    today = plan_scene(made.plan.problem, made.today.plan)
    assert today["points"]["rings"] == [0] and today["routes"][0]["times"][1] == "10:05, 115 min late"
    assert [bool(route["flags"]) for route in today["routes"]] == [True, False, False, True]


def test_dearer_shops_have_darker_shades_and_equal_ones_the_same():
    shades = cost_shades(no_routes("candidate"))
    assert shades["shade"] == [4, 4, 4, 0, 4]
    assert shades["legend"][1:] == [("shade-0", "7.0"), ("shade-4", "500.0")]


@pytest.mark.parametrize("km, shift_hours, warned", [(260, None, False), (950, None, True), (950, 60, False)])
def test_a_route_too_long_for_any_day_gets_a_warning_unless_a_shift_is_given(km, shift_hours, warned):
    problem = small_problem(0, retailers=1, depots=1, vehicles=1)
    home, (van,) = problem.depots[0], problem.vehicles
    problem = replace(
        problem,
        retailers=(replace(problem.retailers[0], x=home.x + km, y=home.y),),
        vehicles=(replace(van, shift_hours=shift_hours) if shift_hours else van,),
    )
    made = Results(evaluate(problem, [Route("DC1", "V1", ("R1",))], Settings()))
    for text in (summary_text(made), report_html(made), " ".join(Result(scenario(made)).notes)):
        assert ("route 1 takes 47.5 hours at an assumed 40 km/h" in text) == warned
    assert ("In today's set-up, 1 route" in times.long_day_warning(no_routes(), made.plan)) == warned


@pytest.mark.parametrize("status", ["open", "candidate"])
def test_every_export_works_with_no_routes(status):
    made = Results(no_routes(status), results().today)
    for name in ("json", "map", "geojson", "stops"):
        assert "Near" in render(name, scenario(made))
    assert "nothing to drive" in render("driver-sheets", scenario(made))
    assert len(sheets(made)["Carrier"]) == 6 and "A carrier takes 5 retailers" in summary_text(made)


def test_a_problem_without_the_rules_shows_none_of_them():
    made = samples.results()
    assert list(next(stop_rows(made.plan)))[-2:] == ["leg_km", "cost_to_serve"]
    page = report_html(made).split("</style>")[1].split("<script>")[0]
    for text in (summary_text(made), page, plan_geojson(made.plan), str(sheets(made))):
        assert not any(word in text.lower() for word in ("shift", "carrier", "volume", "hours", "arrives"))


def test_a_result_gives_the_fleet_the_carriers_and_the_sheets(tmp_path):
    result = Result(scenario(results()))
    assert result.fleet()[["Vehicles", "Vehicles today"]].sum().tolist() == [len(result.shifts), 4]
    assert result.carrier == dict(result.carrier_or_driving()[["Retailer", shops.PRICE]].to_numpy())
    assert result.stops()["shift"].dropna().astype(str).tolist() == ["1", "1", "1", "2"]
    result.save(tmp_path / "drivers.html", driver_sheets=True)
    assert (tmp_path / "drivers.html").read_text("utf-8").count('class="sheet"') == 2
    with pytest.raises(InputError, match="End drivers.csv in .html"):
        result.save(tmp_path / "drivers.csv", driver_sheets=True)


@pytest.mark.parametrize("name, file", [("stops", "stops.csv"), ("workbook", "plan.xlsx")])
def test_exported_stops_read_back_with_their_shifts_parts_and_carriers(name, file):
    made, whole = results(), shops_on_a_cross()
    content = render(name, scenario(made))
    export = Upload(file, content.encode() if isinstance(content, str) else content)
    retailers = DataFrame({"id": each.id, "x": each.x, "y": each.y, "demand": 1} for each in whole.retailers)
    depots, vehicles = Upload("d.csv", b"id,x,y\nDC,0,0\n"), Upload("v.csv", b"id,capacity\nvan,100\n")
    case = load_case(retailers, depots, vehicles, current=export)
    routes = split_routes(made.plan.problem, case.current_routes)
    assert routes == tuple(route.bare() for route in made.plan.routes)
