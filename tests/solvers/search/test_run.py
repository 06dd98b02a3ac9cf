"""The kernel keeps its books by small changes; the evaluator works everything out afresh."""

import pytest

from benchmarks.random_problems import random_problem
from depotwise.costing.evaluate import evaluate
from depotwise.model.settings import Settings
from depotwise.solvers.search.decoding import decode
from depotwise.solvers.search.encoding import encode
from depotwise.solvers.search.run import Run
from depotwise.solvers.search.tours import Tours
from tests.solvers.rule_cases import RULES, rule_case


def run_and_evaluate(problem, settings):
    encoded = encode(problem, settings)
    every_site = encoded.sites["capacity"] > 0
    tours = Run(encoded, Tours.empty(), 5000, 1.0, 0.05, 1, every_site)(lambda: False)
    forced = sum(depot.fixed_cost for depot in problem.depots if depot.status == "open")
    return tours, forced, evaluate(problem, decode(problem, tours, settings), settings)


@pytest.mark.parametrize("rule", RULES)
def test_the_running_cost_and_feasibility_are_the_evaluators(rule):
    tours, forced, plan = run_and_evaluate(*rule_case(rule, seed=4, retailers=9))
    assert tours.cost + forced == pytest.approx(plan.cost.total, rel=1e-4)
    assert (tours.excess == 0) == plan.feasible


@pytest.mark.parametrize("retailers", [200, 1700])
@pytest.mark.parametrize("cr_vehicle", [0, 0.3, 0.6])
def test_the_estimate_of_failures_is_close(retailers, cr_vehicle):
    problem = random_problem(retailers, 6, vehicle_types=3, geographic=True)
    tours, _, plan = run_and_evaluate(problem, Settings(cr_vehicle=cr_vehicle))
    estimated_failures = tours.cost - (plan.cost.total - plan.cost.failures)
    assert estimated_failures == pytest.approx(plan.cost.failures, rel=0.02)


def test_a_hot_run_returns_its_start_unless_its_cooling_goes_on():
    encoded = encode(random_problem(100, 1), Settings())
    good = Run(encoded, Tours.empty(), 30_000, 1.0, 0.05, 1, encoded.sites["capacity"] > 0)(lambda: False)
    kept, wandered = (
        Run(encoded, good, 10_000, 20.0, 20.0, 2, goes_on=goes_on)(lambda: False) for goes_on in (False, True)
    )
    assert kept.cost <= good.cost * (1 + 1e-9) < wandered.cost
