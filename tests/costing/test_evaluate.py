from dataclasses import astuple, replace

import pytest

from depotwise.costing.evaluate import evaluate
from depotwise.errors import InputError
from depotwise.model.plan import Route
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.settings import Settings

# On a line, so that every figure can be worked out by hand.
PROBLEM = Problem(
    (Retailer("a", 1, 0, 50, 50, 50), Retailer("b", 4, 0, 40, 50, 60), Retailer("c", -2, 0, 0, 0, 0)),
    (Depot("D", 0, 0, 105, 1000), Depot("E", 9, 0, fixed_cost=70)),
    (Vehicle("van", 100, fixed_cost=30, cost_per_km=2),),
    geographic=False,
)
ROUTES = [Route("D", "van", ("a", "b")), Route("D", "van", ("c",))]
LOOSE = Settings(cr_vehicle=0.5, cr_depot=0.5)


def with_depot(index, **change):
    depots = list(PROBLEM.depots)
    depots[index] = replace(depots[index], **change)
    return replace(PROBLEM, depots=tuple(depots))


def with_van(**change):
    return replace(PROBLEM, vehicles=(replace(PROBLEM.vehicles[0], **change),))


def test_the_cost_parts_and_the_risks():
    plan = evaluate(PROBLEM, ROUTES, LOOSE)
    assert astuple(plan.cost) == pytest.approx((1000, 0, 60, 24, 0, 8, 0))
    assert (plan.routes[0].load, plan.routes[0].credibility) == ((90, 100, 110), 0.5)
    assert (plan.depots[0].credibility, plan.run_out_chance) == pytest.approx((0.75, 0.5))
    assert plan.feasible


def test_failures_depend_on_the_direction():
    assert evaluate(PROBLEM, [Route("D", "van", ("b", "a"))], LOOSE).cost.failures == pytest.approx(2)


def test_rounds_multiply_all_but_the_depots_and_a_shared_vehicle_is_paid_once():
    plan = evaluate(PROBLEM, ROUTES, replace(LOOSE, rounds=10, vehicle_cost="per-vehicle"))
    assert astuple(plan.cost) == pytest.approx((1000, 0, 300, 240, 0, 80, 0))


def test_an_open_depot_is_paid_even_when_idle():
    assert evaluate(with_depot(1, status="open"), ROUTES, LOOSE).cost.depots == 1070


@pytest.mark.parametrize(
    ("problem", "routes", "change", "rules"),
    [
        (PROBLEM, ROUTES, {"cr_vehicle": 0.6}, ["cr_vehicle"]),
        (PROBLEM, ROUTES, {"cr_depot": 0.8}, ["cr_depot"]),
        (PROBLEM, ROUTES, {"min_depots": 2}, ["min_depots"]),
        (with_depot(1, status="open"), ROUTES, {"max_depots": 1}, ["max_depots"]),
        (with_depot(0, status="closed"), ROUTES, {}, ["closed", "closed"]),
        (with_van(max_km=7.9), ROUTES, {}, ["max_km"]),
        (with_van(count=1), ROUTES, {}, ["count"]),
        (with_van(count=1), ROUTES, {"vehicle_cost": "per-vehicle"}, []),
        (PROBLEM, ROUTES[:1], {}, ["visits"]),
        (PROBLEM, [*ROUTES, ROUTES[1]], {}, ["visits"]),
    ],
)
def test_broken_rules_are_listed(problem, routes, change, rules):
    assert [each.rule for each in evaluate(problem, routes, replace(LOOSE, **change)).violations] == rules


def test_an_unknown_id_is_named():
    with pytest.raises(InputError, match="retailers table: z"):
        evaluate(PROBLEM, [Route("D", "van", ("z",))], LOOSE)
