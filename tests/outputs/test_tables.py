import csv
import io
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pandas import DataFrame

from depotwise.costing.evaluate import evaluate
from depotwise.inputs.files.source import Upload
from depotwise.inputs.load import load_case
from depotwise.model.formulas import guard, unguard
from depotwise.model.plan import Route
from depotwise.outputs import tables, wording
from depotwise.outputs.bundle import Results
from depotwise.outputs.rows import cost_rows, depot_rows, route_rows, stop_rows
from depotwise.outputs.workbook import workbook_bytes
from tests.builders import ardakan, small_problem
from tests.outputs.samples import FORMULAS, PROPOSED, SETTINGS, renamed, results, swept_plan


def parsed(text):
    return list(csv.DictReader(io.StringIO(text.removeprefix("\ufeff"))))


def test_cost_parts_add_up_for_today_the_proposal_and_the_saving():
    made = results()
    table = DataFrame(cost_rows(made.plan, made.today_plan)).set_index("Cost")
    today, proposed = made.today.plan.cost.total, made.plan.cost.total
    assert table.loc["Total"].tolist() == [today, proposed, today - proposed]
    assert table.drop("Total").sum().tolist() == pytest.approx(table.loc["Total"].tolist())
    assert list(DataFrame(cost_rows(made.plan, None))) == ["Cost", "Proposed"]


def test_only_the_route_that_breaks_a_rule_is_flagged():
    made = results()
    assert [bool(text) for text in DataFrame(route_rows(made.today.plan))["Breaks a rule"]] == [
        True,
        False,
        False,
    ]
    assert "Breaks a rule" not in DataFrame(route_rows(made.plan))


def test_no_limit_is_an_empty_cell():
    problem = ardakan()
    unlimited = replace(
        problem, depots=tuple(replace(each, capacity=float("inf")) for each in problem.depots)
    )
    assert DataFrame(depot_rows(evaluate(unlimited, PROPOSED, SETTINGS)))["Capacity"].isna().all()


def test_legs_and_the_way_home_make_the_route():
    plan = results().plan
    stops = DataFrame(stop_rows(plan)).query("route == 1")
    home = plan.problem.km(plan.problem.retailer_index["R2"], plan.problem.depot_node("DC1"))
    assert stops["leg_km"].sum() + home == pytest.approx(plan.routes[0].planned_km)
    assert stops.iloc[0][["retailer", "stop", "lat"]].tolist() == ["R1", 1, pytest.approx(32.3237, abs=1e-4)]


def test_a_plane_has_x_and_y():
    assert {"x", "y"} <= set(DataFrame(stop_rows(swept_plan(small_problem(0)))))


def test_no_csv_cell_starts_a_formula_but_negative_numbers_stay_numbers():
    problem = renamed(ardakan(), FORMULAS)
    south = replace(problem, retailers=tuple(replace(each, y=-each.y) for each in problem.retailers))
    rows = parsed(tables.stops_csv(evaluate(south, PROPOSED, SETTINGS)))
    assert not any(row["name"].startswith(("=", "+", "-", "@")) for row in rows)
    assert {unguard(row["name"]) for row in rows} == {*FORMULAS, ""}
    assert all(float(row["lat"]) < 0 for row in rows)


@given(st.text("'=+-@\ta1"))
def test_the_guard_always_comes_off_again(text):
    assert unguard(guard(text)) == text


def test_excel_is_told_the_encoding_only_where_it_matters():
    assert tables.stops_csv(results().plan).startswith("route,depot,vehicle,retailer,")
    assert tables.stops_csv(results(renamed(ardakan(), ["فروشگاه"])).plan).startswith("\ufeffroute,")


@pytest.mark.parametrize(
    "export",
    [
        lambda plan: Upload("stops.csv", tables.stops_csv(plan).encode()),
        lambda plan: Upload("plan.xlsx", workbook_bytes(Results(plan))),
    ],
)
def test_exported_stops_read_back_as_todays_routes(export):
    ids = ["=1+1", "+SUM(A1)", "-2", "@cmd", "007", "فروشگاه", 'a,"b"', "NA"]
    plan = swept_plan(renamed(ardakan(), ids, "id"))
    retailers = DataFrame(stop_rows(plan)).rename(columns={"retailer": "id"})[
        ["id", "lat", "lon", "low", "likely", "high"]
    ]
    depots = Upload("depots.csv", b"id,lat,lon\n=1+1,32.32,54.03\nDC2,32.31,54.02\n")
    vehicles = Upload("vehicles.csv", b"id,capacity\nBENZ 808,500\n")
    case = load_case(retailers, depots, vehicles, current=export(plan))
    assert case.current_routes == tuple(Route(each.depot, each.vehicle, each.stops) for each in plan.routes)


def test_a_sweep_lists_figures_or_the_reason_for_none():
    made = results()
    _, solved, impossible = parsed(tables.sweep_csv(made.sweep))
    assert list(solved)[:7] == [
        "cr_vehicle",
        "cr_depot",
        "depots",
        "vehicles",
        "planned",
        "failures",
        "total",
    ]
    assert float(solved["total"]) == pytest.approx(made.plan.cost.total, rel=1e-12)
    assert (impossible["total"], impossible["reason"]) == ("", "No plan is possible.")
    assert tables.sweep_table(made.sweep)["total"].isna().tolist() == [False, False, True]


@pytest.mark.parametrize(
    "word, value, text",
    [
        (wording.amount, -1e-9, "0.0"),
        (wording.amount, 1234567.89, "1,234,567.9"),
        (wording.quantity, 100.0, "100"),
        (wording.quantity, 0.004, "0.004"),
        (wording.chance, 1e-6, "under 0.1%"),
        (wording.chance, 0.99999, "over 99.9%"),
        (wording.percent, -1e-9, "0.0%"),
    ],
)
def test_rounding_does_not_mislead(word, value, text):
    assert word(value) == text
