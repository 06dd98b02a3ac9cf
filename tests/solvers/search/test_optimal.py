import math
from dataclasses import replace

import pytest

from benchmarks import subsets
from benchmarks.tiny import tiny_case
from depotwise.errors import InfeasibleError, NoPlanFoundError
from depotwise.model.settings import Settings
from depotwise.solvers.solve import solve_problem
from tests.brute_force import optimal_total
from tests.builders import FIXTURES, ardakan, csv_rows, small_problem
from tests.solvers.rule_cases import RULES, rule_case, with_depot


def assert_equals_brute_force(problem, settings):
    optimum = optimal_total(problem, settings)
    if optimum == math.inf:
        with pytest.raises((InfeasibleError, NoPlanFoundError)):
            solve_problem(problem, settings)
    else:
        assert solve_problem(problem, settings).cost.total == pytest.approx(optimum, rel=1e-4)


@pytest.mark.parametrize("seed", range(12))
def test_the_search_equals_brute_force_with_tight_depots_and_a_mixed_fleet(seed):
    settings = Settings(
        cr_vehicle=(0, 0.1, 0.3, 0.6, 1)[seed % 5], vehicle_cost=("per-trip", "per-vehicle")[seed % 2]
    )
    assert_equals_brute_force(small_problem(seed, vehicles=2 + seed % 3 // 2), settings)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("rule", RULES)
def test_the_search_equals_brute_force_under_each_rule(rule, seed):
    assert_equals_brute_force(*rule_case(rule, seed, effort="normal"))


@pytest.mark.parametrize("vehicle_cost", ["per-vehicle", "per-trip"])
@pytest.mark.parametrize("row", csv_rows(FIXTURES / "ardakan_optima.csv"), ids=lambda row: row["cr_vehicle"])
def test_ardakan_reaches_its_exact_optimum(row, vehicle_cost):
    plan = solve_problem(ardakan(), Settings(cr_vehicle=float(row["cr_vehicle"]), vehicle_cost=vehicle_cost))
    assert plan.cost.total == pytest.approx(float(row[vehicle_cost.replace("-", "_")]), rel=1e-4)


def test_ardakan_without_dc1_moves_to_dc5():
    plan = solve_problem(with_depot(ardakan(), 0, status="closed"), Settings(vehicle_cost="per-vehicle"))
    assert ([depot.id for depot in plan.depots], round(plan.cost.total, 1)) == (["DC5"], 92133.2)


def test_a_plan_that_no_check_rules_out_is_not_found_rather_than_impossible():
    problem = small_problem(0, retailers=4)
    far_apart = tuple(
        replace(each, x=x, y=0) for each, x in zip(problem.retailers, (-9, -8, 8, 9), strict=True)
    )
    problem = replace(
        problem,
        retailers=far_apart,
        depots=(replace(problem.depots[0], x=0, y=0, capacity=math.inf),),
        vehicles=(replace(problem.vehicles[0], capacity=1000, count=1, max_km=20),),
    )
    with pytest.raises(NoPlanFoundError, match="may exist.*(max_km|count)"):
        solve_problem(problem, Settings(effort="quick"))


@pytest.mark.parametrize("seed", range(3))
def test_the_optimum_over_subsets_is_brute_forces(seed):
    problem = small_problem(seed, retailers=5)
    settings = Settings(cr_vehicle=0.2, vehicle_cost=("per-trip", "per-vehicle")[seed % 2])
    assert subsets.optimal_total(problem, settings) == pytest.approx(
        optimal_total(problem, settings), rel=1e-4
    )


# These need another DC and vehicle type at once, or a detour so that refills fall near the DC.
@pytest.mark.parametrize("seed", [39, 40, 49, 100, 106, 1065])
def test_up_to_fourteen_retailers_reach_their_optimum(seed):
    case = tiny_case(seed)
    assert solve_problem(*case).cost.total == pytest.approx(subsets.optimal_total(*case), rel=1e-4)
