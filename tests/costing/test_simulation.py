from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from depotwise.costing.evaluate import evaluate
from depotwise.costing.simulation import cost_histogram, draw_demands, simulate_days
from depotwise.errors import InputError
from depotwise.model.plan import Route
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.settings import Settings
from tests.builders import small_problem
from tests.solvers.rule_cases import with_one_way_matrix


def one_route(demands, capacity=10, depot_capacity=100, **settings):
    """Stop i lies i + 1 km from the depot."""
    retailers = tuple(Retailer(f"R{i}", i + 1, 0, *demand) for i, demand in enumerate(demands))
    depots, vehicles = (Depot("DC", 0, 0, depot_capacity, 1000),), (Vehicle("van", capacity, 7, 3),)
    problem = Problem(retailers, depots, vehicles, geographic=False)
    return evaluate(problem, [Route("DC", "van", tuple(problem.retailer_index))], Settings(**settings))


def two_routes(problem, order=1):
    ids = list(problem.retailer_index)[::order]
    routes = [Route("DC1", "V1", tuple(ids[:3])), Route("DC2", "V2", tuple(ids[3:]))]
    return evaluate(problem, routes, Settings(rounds=4))


@pytest.mark.parametrize("low, likely, high", [(10, 20, 50), (0, 0, 8), (3, 9, 9)])
def test_accept_and_reject_draws_the_triangular_distribution(low, likely, high):
    drawn = draw_demands(np.array([[low, likely, high]], dtype=float), 20_000, np.random.default_rng(0))[0]
    truth = stats.triang((likely - low) / (high - low), low, high - low)
    assert stats.kstest(drawn, truth.cdf).pvalue > 0.01


def test_arriving_exactly_empty_is_no_failure():
    (risk,) = simulate_days([one_route([(0.1,) * 3, (0.2,) * 3], capacity=0.3)], days=5)
    assert (risk.refill_share, risk.run_outs) == (0, {})


def test_a_vehicle_refills_as_often_as_needed():
    (risk,) = simulate_days([one_route([(5,) * 3, (26,) * 3, (1,) * 3])], days=5)
    assert risk.run_outs == {"R1": 1}
    assert risk.mean == risk.percentile_95 == 1000 + 7 + 3 * 6 + 3 * (3 * 4)


def test_a_day_bears_its_share_of_the_depots():
    (risk,) = simulate_days([one_route([(1, 2, 3)], rounds=250)], days=5)
    assert risk.mean == pytest.approx(1000 / 250 + 7 + 3 * 2)


def test_chances_and_percentile_follow_the_triangle():
    # P(demand > x) = (20 - x)² / 200 above the likely value.
    (risk,) = simulate_days([one_route([(0, 10, 20)], capacity=16, depot_capacity=12)], days=40_000)
    assert risk.route_refills[0] == risk.run_outs["R0"] == pytest.approx(0.08, abs=0.005)
    assert risk.depot_shortages["DC"] == pytest.approx(0.32, abs=0.01)
    assert risk.percentile_95 == 1000 + 7 + 6 + 6
    (safer,) = simulate_days([one_route([(0, 10, 20)], capacity=18)], days=40_000)
    assert safer.percentile_95 == 1000 + 7 + 6 < safer.mean


@pytest.mark.parametrize("seed", range(4))
def test_simulation_agrees_with_the_evaluator(seed):
    plan = two_routes(with_one_way_matrix(small_problem(seed, retailers=7), seed))
    (risk,) = simulate_days([plan], days=30_000, seed=seed)
    assert plan.cost.failures > 0
    assert 4 * risk.mean == pytest.approx(
        plan.cost.total, abs=4 * 4 * risk.day_costs.std() / 30_000**0.5 + 0.1
    )
    assert risk.refill_share == pytest.approx(plan.run_out_chance, abs=0.012)
    assert risk.route_refills == pytest.approx([route.run_out_chance for route in plan.routes], abs=0.012)


def test_plans_face_the_same_days():
    plan = one_route([(0, 5, 10), (0, 5, 10)])
    turned = evaluate(plan.problem, [Route("DC", "van", ("R1", "R0"))], plan.settings)
    first, second = simulate_days([plan, turned], days=500)
    assert 0 < first.refill_share < 1
    assert ((first.day_costs > first.day_costs.min()) == (second.day_costs > second.day_costs.min())).all()


def test_plans_for_other_retailers_are_refused():
    with pytest.raises(InputError, match="different retailers"):
        simulate_days([two_routes(small_problem(0)), two_routes(small_problem(1))])


def test_a_stop_keeps_the_days_so_far():
    (risk,) = simulate_days([one_route([(11, 11, 11)] * 500)], days=10_000, go_on=lambda done: False)
    assert 0 < len(risk.day_costs) < 10_000 and risk.refill_share == 1


def test_the_histogram_holds_every_day_even_when_all_cost_the_same():
    certain = simulate_days([one_route([(1, 1, 1)])], days=9)
    free = [replace(certain[0], day_costs=np.zeros(9))]
    varied = simulate_days([two_routes(small_problem(0), order) for order in (1, -1)], days=200)
    for risks in (certain, free, varied):
        edges, shares = cost_histogram(risks)
        assert (np.diff(edges) > 0).all()
        assert [share.sum() for share in shares] == pytest.approx([1] * len(risks))
