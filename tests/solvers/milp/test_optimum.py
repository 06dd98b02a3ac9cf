import math
from dataclasses import replace

import pytest

from depotwise.costing.evaluate import evaluate
from depotwise.errors import InfeasibleError
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.settings import Settings
from depotwise.solvers.contract import Monitor
from depotwise.solvers.milp import tours
from depotwise.solvers.milp.solve import solve_programme
from depotwise.solvers.solve import solve_problem
from tests.brute_force import optimal_total
from tests.builders import small_problem
from tests.solvers.rule_cases import RULES, rule_case


@pytest.fixture(params=["tours", "arcs"])
def routing(request, monkeypatch):
    if request.param == "arcs":
        monkeypatch.setattr(tours, "MOST_TOURS", 0)
    return request.param


def assert_equals_brute_force(problem, settings):
    """Solved with no first plan, so the search has no part in the answer."""
    optimum = optimal_total(problem, settings, failures=False)
    if optimum == math.inf:
        with pytest.raises(InfeasibleError, match="has proven"):
            solve_programme(problem, settings, Monitor())
        return
    solution = solve_programme(problem, settings, Monitor())
    plan = evaluate(problem, solution.routes, settings)
    assert plan.violations == () and solution.proven
    assert plan.cost.total - plan.cost.failures == pytest.approx(optimum, rel=1e-7)
    assert optimum * (1 - 1e-6) <= solution.bound <= plan.cost.total


@pytest.mark.parametrize("rule", RULES)
def test_it_equals_brute_force_under_each_rule(rule, routing):
    for seed in range(2 if routing == "tours" else 1):
        assert_equals_brute_force(*rule_case(rule, seed, 5 if routing == "tours" else 4, effort="normal"))


def test_far_retailers_without_demand_form_no_loop_of_their_own(routing):
    far = [Retailer(f"R{i}", 100 + i, i % 2, 0, 0, 0) for i in range(3)]
    problem = Problem(
        (*far, Retailer("near", 1, 0, 1, 2, 3)), (Depot("DC", 0, 0),), (Vehicle("van", 9),), False
    )
    assert_equals_brute_force(problem, Settings())


def test_a_load_that_fits_exactly_is_allowed(routing):
    retailers = tuple(Retailer(f"R{i}", 50, i, *[demand] * 3) for i, demand in enumerate((0.1, 0.2)))
    problem = Problem(retailers, (Depot("DC", 0, 0, 0.3),), (Vehicle("van", 0.3),), False)
    assert len(solve_programme(problem, Settings(), Monitor()).routes) == 1


def test_it_proves_a_packing_impossible_that_passes_the_quick_checks(routing):
    retailers = tuple(Retailer(f"R{i}", i, 0, *[demand] * 3) for i, demand in enumerate((7, 7, 4, 2)))
    depots = (Depot("A", 0, 1, 10), Depot("B", 3, 1, 10))
    with pytest.raises(InfeasibleError, match=r"has proven.*DCs' capacities at Cr\*\* 1"):
        solve_problem(Problem(retailers, depots, (Vehicle("van", 9),), False), Settings(method="milp"))


@pytest.mark.parametrize("unit", [1e-6, 1e9])
def test_the_currency_does_not_matter(unit):
    problem = small_problem(0, 5)
    depots = tuple(replace(depot, fixed_cost=depot.fixed_cost * unit) for depot in problem.depots)
    assert_equals_brute_force(replace(problem, depots=depots), Settings(rounds=unit))


@pytest.mark.parametrize("seed", range(3))
def test_the_search_lies_between_its_bound_and_its_plan(seed):
    problem, settings = small_problem(seed, 7), Settings(cr_vehicle=0.4)
    exact, searched = (
        solve_problem(problem, replace(settings, method="milp")),
        solve_problem(problem, settings),
    )
    assert exact.proven
    assert exact.bound <= searched.cost.total - searched.cost.failures
    assert searched.cost.total <= exact.cost.total * (1 + 1e-6)


def test_it_equals_the_search_where_nothing_can_run_out():
    problem, settings = small_problem(4, 8), Settings(cr_vehicle=1)
    bound = solve_programme(problem, settings, Monitor()).bound
    assert solve_problem(problem, settings).cost.total == pytest.approx(bound)
