"""Today, the pool, what-ifs and scenarios under the planner's rules."""

from dataclasses import replace

import pytest

from depotwise.costing.evaluate import evaluate
from depotwise.model.case import Case
from depotwise.model.feasibility import check_feasible
from depotwise.model.plan import Route
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.settings import Settings
from depotwise.model.split import parts_of
from depotwise.storage.plans import plan_to_json
from depotwise.storage.scenarios import scenario_from_json, scenario_to_json
from depotwise.studies.plan_difference import plan_difference
from depotwise.studies.pool import PlanPool
from depotwise.studies.suggest import suggest_depots
from depotwise.studies.sweep import sweep_case
from depotwise.studies.today import OWN_SHIFTS, current_status, propose
from depotwise.studies.what_if import runner_ups, sensitivity
from depotwise.studies.what_if_sites import typical_site
from depotwise_dashboard.workspace import Workspace
from tests.solvers.planner_cases import planner_case
from tests.solvers.rule_cases import with_depots, with_vehicles

SHOPS = (Retailer("A", 10, 0, 60, 70, 80, volume=2), Retailer("B", 0, 10, 60, 70, 80, volume=2))
DEPOTS = (
    Depot("DC", 0, 0, current=True, opens=360, closes=1080, load_min=20),
    Depot("East", 9, 0, fixed_cost=99),
)
PROBLEM = Problem(SHOPS, DEPOTS, (Vehicle("van", 100, 50, shift_hours=8, max_volume=9),), geographic=False)
PER_SHIFT = Settings(vehicle_cost="per-shift", effort="quick")
ONE_DAY = (Route("DC", "van", ("A",), shift=7), Route("DC", "van", ("B",), shift=7))


def test_today_keeps_its_shifts_and_says_when_it_has_none():
    given = current_status(PROBLEM, PER_SHIFT, ONE_DAY)
    assert (given.plan.cost.vehicles, given.rerouted.cost.vehicles, given.plan.notes) == (50, 50, ())
    apart = current_status(PROBLEM, PER_SHIFT, [replace(route, shift=None) for route in ONE_DAY])
    assert (apart.plan.cost.vehicles, apart.rerouted.cost.vehicles) == (100, 50)
    assert apart.plan.notes == (OWN_SHIFTS,) and "a shift of its own" in apart.label


def test_known_shifts_are_costed_and_checked_anew():
    pool = PlanPool([evaluate(PROBLEM, ONE_DAY, PER_SHIFT)])
    assert pool.cheapest(with_vehicles(PROBLEM, fixed_cost=70), PER_SHIFT).cost.vehicles == 70
    assert pool.cheapest(PROBLEM, replace(PER_SHIFT, vehicle_cost="per-trip")).cost.vehicles == 100
    assert pool.cheapest(with_vehicles(PROBLEM, shift_hours=1.5), PER_SHIFT) is None


def test_today_without_routes_uses_the_carrier_too_and_a_plan_may_have_no_route():
    problem = replace(PROBLEM, depots=(replace(DEPOTS[0], status="open"), DEPOTS[1]))
    plan, today = propose(problem, replace(PER_SHIFT, carrier_cost=5))
    assert (plan.routes, plan.cost.total, today.plan.cost.total) == ((), 10, 10)
    assert [each.plan.depot_ids for each in runner_ups(plan).findings] == [("DC", "East")]
    moves = plan_difference(evaluate(problem, ONE_DAY, PER_SHIFT), plan).moves
    assert {(move.before, move.after) for move in moves} == {("DC", "Carrier")}


def test_another_demand_scales_the_volume_and_splits_a_large_retailer_anew():
    problem = replace(PROBLEM, retailers=(SHOPS[0], Retailer("Mall", 0, 10, 150, 170, 190, volume=4)))
    plan, _ = propose(problem, replace(PER_SHIFT, split_large=True))
    lower, higher = (finding.plan.problem for finding in sensitivity(plan).findings[:2])
    assert [len(parts_of(each)["Mall"]) for each in (lower, plan.problem, higher)] == [2, 2, 3]
    assert [each.volumes[:, 1].sum() for each in (lower, higher)] == pytest.approx([4.8, 7.2])


def test_an_added_site_works_the_hours_of_the_others():
    site = typical_site(with_depots(PROBLEM, opens=400, closes=900, load_min=15), 3, 3)
    assert (site.opens, site.closes, site.load_min) == (400, 900, 15)


def test_suggested_sites_reach_every_retailer_within_a_shift():
    town = [Retailer(f"T{at}", at % 5, at // 5, 90, 90, 90) for at in range(25)]
    shops = (*town, *(Retailer(f"Far{at}", 150 * at, 300, 1, 1, 1) for at in range(8)))
    vans = (Vehicle("van", 100, shift_hours=4),)
    check_feasible(Problem(shops, suggest_depots(shops, vans, False)[0], vans, False), PER_SHIFT)


def test_a_scenario_with_every_rule_on_reopens_as_it_was():
    problem, settings = planner_case("all", 1, carrier_cost=150.0, split_large=True)
    mall = replace(problem.retailers[0], low=150, likely=160, high=170, carrier_cost=900)
    problem = with_depots(replace(problem, retailers=(mall, *problem.retailers[1:])), capacity=999)
    today = [Route("DC1", "V2", stops, shift=1) for stops in (("R1", "R2"), ("R1", "R3", "R4"))]
    saved = Workspace(Case(problem, tuple(today)))
    saved.settings = settings
    saved.finish_solving(saved.start_solving())
    saved.pin("first", saved.plan)
    saved.sweep = sweep_case(saved.case, settings, [0.2, 0.9])
    assert (
        parts_of(saved.plan.problem)
        and [each.rule for each in saved.today.plan.violations].count("visits") == 0
    )

    def plans(workspace):
        of_today = workspace.today.plan, workspace.today.rerouted
        return [
            plan_to_json(each)
            for each in (workspace.plan, *of_today, workspace.pinned[0][1], *workspace.sweep.plans)
        ]

    opened = Workspace(Case(PROBLEM))
    opened.reopen(scenario_from_json(scenario_to_json(saved.scenario()), "all.json"), "all.json")
    assert opened.start_solving() is None and plans(opened) == plans(saved)
    assert (opened.problem.fingerprint, opened.case.current_routes) == (problem.fingerprint, tuple(today))
