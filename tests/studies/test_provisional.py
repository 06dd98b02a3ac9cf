from dataclasses import replace

import pytest

from benchmarks.random_problems import random_problem
from depotwise.costing.evaluate import evaluate
from depotwise.model.plan import Route
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.settings import Settings
from depotwise.solvers.contract import Monitor
from depotwise.solvers.repair import repair
from depotwise.solvers.solve import solve_problem
from depotwise.studies.pool import PlanPool
from depotwise.studies.provisional import no_dearer_than, propose_provisionally
from depotwise.studies.today import propose, saving
from depotwise.studies.what_if_sites import with_current
from tests.solvers.rule_cases import RULES, rule_case

QUICK = Settings(effort="quick", cr_depot=0.5)


def with_today(seed):
    problem = random_problem(40, 6, seed=seed, vehicle_types=1 + seed % 2)
    return with_current(problem, [depot.id for depot in problem.depots[::2]], [])


def provisional(problem, settings, near, routes=()):
    return propose_provisionally(problem, settings, routes, near, PlanPool(), Monitor())


@pytest.mark.parametrize("seed", range(4))
def test_both_plans_meet_the_new_settings_and_claim_nothing(seed):
    problem = with_today(seed)
    near = propose(problem, QUICK)
    for change in (
        {"cr_vehicle": 0.65},
        {"cr_vehicle": 1.0},
        {"cr_vehicle": 0.1},
        {"cr_depot": 1.0},
        {"together": 0.5},
        {"rounds": 250},
        {"vehicle_cost": "per-shift"},
    ):
        settings = replace(QUICK, **change)
        plan, today = provisional(problem, settings, near)
        for each in (plan, today.plan):
            anew = evaluate(each.problem, [route.bare() for route in each.routes], settings)
            assert anew.violations == () and anew.cost == each.cost
            assert each.provisional and each.firmness is None and each.settings == settings
        assert today.plan.depot_ids == near[1].plan.depot_ids
        assert saving(today, plan).total >= 0


def two_shops(**vehicle):
    retailers = (Retailer("A", 0, 1, 2, 4, 8), Retailer("B", 0, 2, 2, 4, 8))
    depots = (Depot("near", 0, 0, capacity=10, fixed_cost=5), Depot("far", 9, 9, capacity=10, fixed_cost=5))
    return Problem(retailers, depots, (Vehicle("van", 10, **vehicle),), geographic=False)


TOGETHER = [Route("near", "van", ("A", "B"))]


def test_a_stricter_cr_depot_opens_the_dc_that_it_needs():
    plan = repair(two_shops(), Settings(cr_vehicle=0.5, cr_depot=1), TOGETHER, Monitor())
    assert plan.feasible and plan.depot_ids == ("near", "far")


def test_no_plan_is_given_where_none_is_valid():
    assert repair(two_shops(count=1), Settings(cr_vehicle=1, cr_depot=0), TOGETHER, Monitor()) is None


def test_routes_that_visit_a_retailer_twice_are_no_start():
    assert repair(two_shops(), Settings(), TOGETHER * 2, Monitor()) is None


def test_retailers_come_back_when_their_carrier_goes():
    plan = repair(two_shops(), Settings(cr_depot=0), [Route("near", "van", ("A",))], Monitor())
    assert sorted(stop for route in plan.routes for stop in route.stops) == ["A", "B"]


def test_real_routes_stay_as_driven_and_only_their_rerouting_is_provisional():
    problem, settings = two_shops(), Settings(cr_vehicle=0.5, cr_depot=0.5, effort="quick")
    near = propose(problem, settings, TOGETHER)
    _, today = provisional(problem, replace(settings, cr_vehicle=1), near, TOGETHER)
    assert [route.bare() for route in today.plan.routes] == TOGETHER
    assert not today.plan.provisional and [each.rule for each in today.plan.violations] == ["cr_vehicle"]
    assert today.rerouted.provisional and today.rerouted.feasible


def test_the_final_plans_are_the_cheaper_of_both_and_no_longer_provisional():
    problem = with_today(0)
    good = propose(problem, QUICK)
    early = provisional(problem, QUICK, good)
    stopped = Monitor()
    stopped.stop.set()
    poor = propose(problem, QUICK, monitor=stopped)
    assert poor[0].cost.total > early[0].cost.total
    for solved in (poor, None):
        plan, today = no_dearer_than(early, solved, ())
        assert (plan.cost, today.plan.cost) == (early[0].cost, early[1].plan.cost)
        assert not plan.provisional and not today.plan.provisional


@pytest.mark.parametrize("rule", RULES)
def test_a_repair_keeps_the_planners_rules(rule):
    problem, settings = rule_case(rule, 0)
    bold = solve_problem(problem, replace(settings, cr_vehicle=0))
    plan = repair(problem, settings, bold.routes, Monitor())
    assert evaluate(problem, plan.routes, settings).violations == ()
