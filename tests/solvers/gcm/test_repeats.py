import subprocess
import sys
from dataclasses import replace

import pytest

from depotwise.costing.evaluate import evaluate
from depotwise.errors import InfeasibleError, NoPlanFoundError
from depotwise.model.feasibility import check_feasible
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.settings import Settings
from depotwise.solvers.contract import Monitor
from depotwise.solvers.gcm import best_attempt, find_routes
from depotwise.solvers.solve import solve_problem
from depotwise.studies.random_problems import paper_problem
from tests.builders import ardakan
from tests.solvers.rule_cases import RULES, rule_case

QUICK = Settings(method="gcm", effort="quick")


def test_same_seed_same_plan():
    plans = [solve_problem(paper_problem(30), replace(QUICK, seed=seed)) for seed in (3, 3, 4)]
    assert plans[0].routes == plans[1].routes != plans[2].routes


def test_it_stays_at_the_papers_depot_in_ardakan():
    plan = solve_problem(ardakan(), replace(QUICK, vehicle_cost="per-vehicle"))
    assert [depot.id for depot in plan.depots] == ["DC3"]
    assert "distance alone" in plan.notes[0]


def test_repeats_keep_the_cheapest_plan():
    heard = []
    best, repeats = best_attempt(paper_problem(30), QUICK, Monitor(heard.append))
    costs = [progress.best_cost for progress in heard if progress.best_cost]
    assert repeats == len(costs) == 10
    assert costs == sorted(costs, reverse=True) and costs[0] > costs[-1] == best.simulated_total


def test_its_simulated_total_is_near_the_evaluators():
    problem, settings = paper_problem(30), replace(QUICK, cr_vehicle=0.3, rounds=3)
    best, _ = best_attempt(problem, settings, Monitor())
    cost = evaluate(problem, best.routes, settings).cost
    assert cost.failures > 0.1 * cost.total
    assert best.simulated_total == pytest.approx(cost.total, rel=0.01)


def test_a_stop_keeps_the_first_plan():
    monitor = Monitor()
    monitor.stop.set()
    solution = find_routes(paper_problem(30), QUICK, monitor)
    assert solution.iterations == 1
    assert evaluate(paper_problem(30), solution.routes, QUICK).feasible


def test_it_tries_each_vehicle_type():
    problem = replace(paper_problem(30), vehicles=(Vehicle("dear", 400, 500), Vehicle("cheap", 300, 10)))
    assert {route.vehicle for route in solve_problem(problem, QUICK).routes} == {"cheap"}


@pytest.mark.parametrize("rule", RULES)
def test_its_routes_keep_every_rule(rule):
    found = 0
    for seed in range(8):
        problem, settings = rule_case(rule, seed, method="gcm")
        try:
            check_feasible(problem, settings)
            routes = find_routes(problem, settings, Monitor()).routes
        except (InfeasibleError, NoPlanFoundError):
            continue
        assert evaluate(problem, routes, settings).violations == ()
        found += 1
    assert found >= 3


def test_it_says_what_it_cannot_do_and_claims_no_impossibility():
    retailers = tuple(Retailer(f"R{x}", x, 0, 5, 5, 5) for x in range(2))
    depots = (Depot("near", 0, 0, 5), Depot("far", 50, 0, 10))
    problem = Problem(retailers, depots, (Vehicle("van", 5),), geographic=False)
    with pytest.raises(NoPlanFoundError, match="one may exist.*most number of DCs.*Use the search"):
        solve_problem(problem, replace(QUICK, max_depots=1))


def test_it_says_where_it_cannot_use_a_matrix():
    assert "straight lines" in solve_problem(*rule_case("one-way", 0, method="gcm")).notes[1]


def test_the_ants_are_not_loaded_until_the_method_is_used():
    code = "import sys, depotwise.studies.sweep; sys.exit('depotwise.solvers.gcm' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
