from dataclasses import replace

import pytest

from depotwise.costing.evaluate import evaluate
from depotwise.costing.instead_of_carrier import driving_instead
from depotwise.costing.to_serve import cost_to_serve
from depotwise.model.plan import Route
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.settings import Settings
from tests.outputs.ruled import no_routes, random_plan, with_stop


@pytest.mark.parametrize("seed", range(18))
def test_driving_instead_is_the_evaluators_cheapest_valid_way(seed, monkeypatch):
    plan = random_plan(seed)
    assert plan.feasible and len(plan.carrier) >= 3
    thorough = driving_instead(plan, plan.carrier)
    # As in a large plan, which still finds a valid way wherever there is one.
    monkeypatch.setattr("depotwise.costing.instead_of_carrier._TRIES", 1)
    monkeypatch.setattr("depotwise.costing.gaps._TIMED_FOR_EACH", 1)
    hasty = driving_instead(replace(plan), plan.carrier)
    for name, way in thorough.items():
        ways = with_stop(plan.routes, name, plan.problem)
        plans = [evaluate(plan.problem, routes, plan.settings) for routes in ways]
        extras = [(each.cost.total - plan.cost.total) / 3 + 500 for each in plans if each.feasible]
        assert (way and way.cost) == (pytest.approx(min(extras), abs=1e-6) if extras else None)
        assert pytest.approx(hasty[name].cost, abs=1e-6) in extras if extras else hasty[name] is None


@pytest.mark.parametrize("seed", range(12))
def test_shares_add_up_and_a_carriers_retailer_bears_its_price(seed):
    plan = random_plan(seed)
    costs = cost_to_serve(plan)
    assert costs.sum() == pytest.approx(plan.cost.total, rel=1e-12) and costs.min() > 0
    if all(depot.route_count for depot in plan.depots):
        assert costs[-3:].tolist() == [3 * 500] * 3


def test_with_no_vehicle_to_spare_nothing_can_be_driven():
    plan = no_routes()
    problem = replace(plan.problem, vehicles=(replace(plan.problem.vehicles[0], count=0),))
    assert driving_instead(evaluate(problem, [], plan.settings), ["A"]) == {"A": None}


def test_the_stated_rule_by_hand():
    shops = Retailer("A", 10, 0, 30, 30, 30, service_min=30), Retailer("B", 30, 0, 10, 10, 10)
    sites = Depot("DC", 0, 0, fixed_cost=200, cost_per_unit=0.5), Depot("Idle", 9, 9, 1, 40, status="open")
    van = Vehicle("van", 100, 20, 1, speed_kmh=60, cost_per_hour=20)
    plan = evaluate(
        Problem(shops, sites, (van,), False), [Route("DC", "van", ("A", "B"))], Settings(rounds=2)
    )
    # The van, 60 km and an hour's driving make 100. A has 3/4 of the load and 1/4 of the distance.
    assert cost_to_serve(plan).tolist() == pytest.approx([2 * (50 + 10 + 15) + 180, 2 * (50 + 5) + 60])


def test_shares_add_up_with_no_routes_no_demand_and_an_unknown_part():
    idle = no_routes()
    shops = tuple(replace(each, low=0, likely=0, high=0) for each in idle.problem.retailers)
    empty = replace(idle.problem, retailers=shops)
    driven = evaluate(empty, [Route("DC", "van", ("A", "B"))], idle.settings)
    tolled = replace(driven, cost=replace(driven.cost, planned=driven.cost.planned + 77))
    for plan in (idle, no_routes("candidate"), evaluate(empty, [], idle.settings), driven, tolled):
        assert cost_to_serve(plan).sum() == pytest.approx(plan.cost.total, rel=1e-12)
