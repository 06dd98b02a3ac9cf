import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from benchmarks.random_problems import random_problem
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.settings import Settings
from depotwise.solvers.contract import Monitor
from depotwise.solvers.solve import solve_problem
from depotwise.studies.pool import PlanPool
from tests.solvers.rule_cases import with_one_way_matrix, with_vehicles

QUICK = Settings(effort="quick")


@pytest.mark.parametrize("retailers", [60, 900])
def test_same_seed_same_plan_whatever_the_threads(retailers):
    problem = random_problem(retailers, 8, vehicle_types=2)
    one, two = (solve_problem(problem, replace(QUICK, threads=threads)) for threads in (1, 2))
    assert one.routes == two.routes


def test_another_seed_searches_differently():
    problem = random_problem(150, 8)
    assert solve_problem(problem, QUICK).routes != solve_problem(problem, replace(QUICK, seed=1)).routes


def test_solves_at_the_same_time_get_their_own_answers():
    problems = [random_problem(40, 5, seed=seed) for seed in range(3)]
    with ThreadPoolExecutor(3) as pool:
        together = list(pool.map(lambda problem: solve_problem(problem, QUICK).routes, problems))
    assert together == [solve_problem(problem, QUICK).routes for problem in problems]


@pytest.mark.parametrize("retailers", [100, 2000])
def test_stopping_keeps_the_best_plan_reported(retailers):
    reports = []

    def stop_at_first_plan(progress):
        reports.append(progress)
        if progress.best_cost is not None:
            monitor.stop.set()

    monitor = Monitor(stop_at_first_plan)
    plan = solve_problem(random_problem(retailers, 10, fuzzy=False), Settings(seconds=3600), monitor)
    assert plan.cost.total <= reports[-1].best_cost * (1 + 1e-9)
    assert [each.fraction for each in reports] == sorted(each.fraction for each in reports)


def test_an_error_in_the_progress_callback_ends_the_solve():
    def fail(progress):
        if progress.stage == "Comparing sites":
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        solve_problem(random_problem(100, 5), Settings(seconds=3600), Monitor(fail))


def test_a_known_plan_is_kept_when_the_search_finds_none_better():
    problem = random_problem(80, 8)
    good = solve_problem(problem, QUICK)
    assert PlanPool([good]).solve(problem, Settings(seconds=1e-6)).routes == good.routes


@pytest.mark.parametrize(
    ("points", "demand", "vehicle", "total"),
    [
        ([(3, 4)], 5, Vehicle("V", 5), 10),
        ([(0, 0)] * 80, 1, Vehicle("V", 10, 7), 56),
        ([(3, 4)] * 80, 0, Vehicle("V", 10), 10),
        ([(x, 0) for x in range(1, 31)], 1, Vehicle("V", math.inf), 60),
        ([(x, x % 3) for x in range(30)], 1, Vehicle("V", 10, 2, cost_per_km=0), 6),
    ],
    ids=["one retailer", "all at the depot", "no demand", "no capacity limit", "free driving"],
)
def test_degenerate_problems_get_their_obvious_plan(points, demand, vehicle, total):
    retailers = tuple(Retailer(str(i), x, y, demand, demand, demand) for i, (x, y) in enumerate(points))
    problem = Problem(retailers, (Depot("D", 0, 0),), (vehicle,), geographic=False)
    assert solve_problem(problem, QUICK).cost.total == pytest.approx(total)


def test_retailers_across_the_date_line_share_a_route():
    retailers = (Retailer("east", 179.9, 0, 1, 1, 1), Retailer("west", -179.9, 0, 1, 1, 1))
    problem = Problem(retailers, (Depot("near", 179.8, 0), Depot("far", 0, 0)), (Vehicle("V", 9),))
    assert solve_problem(problem, QUICK).cost.total == pytest.approx(0.6 * 111.195, rel=1e-4)


@pytest.mark.parametrize("stops", [1.5, 300])
def test_very_short_and_very_long_routes_work_without_a_matrix(stops):
    problem = random_problem(1620, 6, stops_per_route=stops, geographic=True)
    first, improved = solve_problem(problem, Settings(seconds=1e-6)), solve_problem(problem, QUICK)
    assert improved.cost.total < first.cost.total


@pytest.mark.parametrize("vehicle_cost", ["per-trip", "per-vehicle"])
def test_regions_of_a_large_problem_keep_all_rules_together(vehicle_cost):
    problem = with_one_way_matrix(random_problem(900, 12, vehicle_types=2))
    problem = with_vehicles(problem, count=45 if vehicle_cost == "per-trip" else 3, max_km=260)
    plan = solve_problem(problem, replace(QUICK, min_depots=5, max_depots=5, vehicle_cost=vehicle_cost))
    assert (plan.violations, len(plan.depots)) == ((), 5)
