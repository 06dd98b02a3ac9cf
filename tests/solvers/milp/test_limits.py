from dataclasses import replace
from itertools import count

import numpy as np
import pytest

from benchmarks.random_problems import random_problem
from depotwise.costing.evaluate import evaluate
from depotwise.errors import InputError, NoPlanFoundError
from depotwise.model.plan import Route
from depotwise.model.settings import Settings
from depotwise.solvers.contract import Monitor
from depotwise.solvers.milp.cuts import starved_sets
from depotwise.solvers.milp.solve import solve_programme
from depotwise.solvers.solve import solve_problem
from depotwise.studies.random_problems import paper_problem
from tests.builders import ardakan, small_problem

MILP = Settings(method="milp")


@pytest.mark.parametrize(
    "problem, message",
    [
        (random_problem(31, 2), "at most 30 retailers"),
        (random_problem(30, 9, vehicle_types=2), "at most 16 pairs"),
    ],
)
def test_it_refuses_sizes_that_it_cannot_handle(problem, message):
    with pytest.raises(InputError, match=f"{message}.*the search"):
        solve_problem(problem, MILP)


def test_out_of_time_it_gives_a_plan_and_a_true_bound_but_no_proof():
    plan = solve_problem(ardakan(), replace(MILP, seconds=1, vehicle_cost="per-vehicle"))
    assert not plan.proven and "stopped before a proof" in plan.notes[0]
    assert 0 <= plan.bound < 89_954.1 <= plan.cost.total + 0.1


def test_out_of_time_without_a_plan_it_claims_no_impossibility():
    with pytest.raises(NoPlanFoundError, match="one may exist"):
        solve_programme(paper_problem(30), replace(MILP, seconds=1e-6), Monitor())


def test_a_stop_keeps_the_best_plan_so_far():
    problem, settings = paper_problem(30), replace(MILP, seconds=3600)
    problem = replace(problem, retailers=problem.retailers[:20])
    monitor = Monitor(lambda progress: monitor.stop.set())
    start = [
        Route(f"DC{index % 5 + 1}", "vehicle", (name,)) for index, name in enumerate(problem.retailer_index)
    ]
    solution = solve_programme(problem, settings, monitor, start)
    assert not solution.proven and evaluate(problem, solution.routes, settings).feasible


def test_an_error_in_the_listener_ends_the_solve():
    reports = count()

    def interrupt(progress):
        if next(reports) == 2:  # The first two come before the relaxation and the branching.
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        solve_programme(small_problem(1, 10), replace(MILP, seconds=3600), Monitor(interrupt))


def test_it_drives_each_tour_in_the_direction_that_fails_less():
    problem, settings = small_problem(1), replace(MILP, cr_vehicle=0.2)
    routes = solve_programme(problem, settings, Monitor()).routes
    turned = [replace(route, stops=route.stops[::-1]) for route in routes]
    pairs = zip(*(evaluate(problem, each, settings).routes for each in (routes, turned)), strict=True)
    gains = [other.failure_km - own.failure_km for own, other in pairs]
    assert min(gains) >= 0 and max(gains) > 0


def test_cuts_find_a_subtour_and_an_overloaded_chain_but_spare_a_true_route():
    chain = np.diag([1.0, 1.0], k=1)
    assert starved_sets(chain, np.full(3, 1 / 3)) == []
    assert starved_sets(chain, np.full(3, 0.4)) == [(frozenset({0, 1, 2}), 2)]
    assert starved_sets(np.roll(np.eye(3), 1, axis=1), np.zeros(3)) == [(frozenset({0, 1, 2}), 1)]
