import math
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.random_problems import random_problem
from depotwise.costing.evaluate import evaluate
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.settings import Settings
from depotwise.solvers.search.decoding import decode
from depotwise.solvers.search.encoding import encode
from depotwise.solvers.search.savings import by_savings, suits_savings
from depotwise.solvers.search.sites.ranking import DepotSet
from depotwise.solvers.solve import solve_problem
from tests.solvers.rule_cases import with_one_way_matrix, with_vehicles

QUICK = Settings(effort="quick")


def every_site(problem):
    return DepotSet(np.ones(len(problem.depots), bool), np.zeros(len(problem.depots)), 0.0)


def saved_plan(problem):
    return evaluate(
        problem, decode(problem, by_savings(encode(problem, QUICK), every_site(problem), 0), QUICK), QUICK
    )


def around_one_depot(points, vehicle):
    retailers = tuple(Retailer(str(i), x, y, 1, 1, 1) for i, (x, y) in enumerate(points))
    return Problem(retailers, (Depot("D", 0, 0),), (vehicle,), geographic=False)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "change",
    [lambda problem: problem, with_one_way_matrix, lambda problem: with_vehicles(problem, max_km=300)],
    ids=["plain", "one-way", "max_km"],
)
def test_savings_serve_everyone_within_the_limits(seed, change):
    assert saved_plan(change(random_problem(300, 6, seed=seed, stops_per_route=50))).violations == ()


def test_retailers_that_share_points_end_up_on_one_route():
    plan = saved_plan(around_one_depot([(3, 0), (3, 4)] * 100, Vehicle("V", math.inf)))
    assert (len(plan.routes), plan.cost.total) == (1, pytest.approx(12))


def test_a_vehicle_type_that_is_too_small_or_too_scarce_gets_no_savings():
    problem = random_problem(300, 2, stops_per_route=50)
    cases = (problem, with_vehicles(problem, count=3), with_vehicles(problem, capacity=500))
    assert [suits_savings(encode(case, QUICK), every_site(case), 0) for case in cases] == [True, False, False]


def test_one_long_route_through_a_grid_is_nearly_the_shortest():
    grid = [(x, y) for x in range(42) for y in range(42) if x or y]
    plan = solve_problem(around_one_depot(grid, Vehicle("V", math.inf, fixed_cost=10)), QUICK)
    # No leg is shorter than 1, and an even grid has a tour of such legs.
    assert len(plan.routes) == 1
    assert plan.cost.planned < 1.06 * 42 * 42


def test_long_routes_take_few_more_vehicles_than_the_demand_needs():
    problem = random_problem(2000, 4, stops_per_route=300, fuzzy=False)
    plan = solve_problem(problem, replace(QUICK, max_depots=2))
    assert len(plan.routes) <= math.ceil(2000 / 300) + 1
