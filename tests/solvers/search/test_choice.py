"""Tight fleets, the choice of DCs, and what the search says about that choice."""

import math
from dataclasses import replace

import numpy as np
import pytest

import depotwise
from benchmarks.planner_problems import planner_problem
from benchmarks.random_problems import random_problem
from depotwise.costing.evaluate import evaluate
from depotwise.model.plan import Route
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.settings import Settings
from depotwise.solvers.contract import Monitor
from depotwise.solvers.search import find_routes
from depotwise.solvers.search.decoding import decode, tours_of
from depotwise.solvers.search.encoding import encode
from depotwise.solvers.search.regions import cut_by_depots, cut_by_routes, joined
from depotwise.solvers.search.run import Run
from depotwise.solvers.search.sites.trials import SiteTrials
from depotwise.solvers.search.standings import Standings
from depotwise.solvers.solve import solve_problem
from tests.builders import FIXTURES, ardakan
from tests.solvers.rule_cases import with_depots, with_vehicles

QUICK = Settings(effort="quick")


def never():
    return False


@pytest.mark.parametrize(
    ("name", "vehicle_cost", "most"),
    [("tight-fleet-no-plan", "per-trip", 1168.9), ("mixed-fleet-wrong-dcs", "per-vehicle", 624.6)],
)
def test_cases_reach_their_known_totals(name, vehicle_cost, most):
    case = depotwise.load(*(FIXTURES / "plans" / name / f"{table}.csv" for table in "rdv"))
    assert depotwise.solve(case, vehicle_cost=vehicle_cost).cost.total <= most


@pytest.mark.parametrize("limit", ["count", "max_vehicles"])
@pytest.mark.parametrize(("vans", "stops", "load"), [(8, 3, 100), (20, 3, 99), (12, 5, 100), (30, 2, 98)])
def test_a_fleet_with_at_most_two_percent_to_spare_gets_a_plan(vans, stops, load, limit):
    rng = np.random.default_rng([vans, stops])
    demands = rng.permutation(rng.multinomial(load, np.full(stops, 1 / stops), vans).ravel()).tolist()
    retailers = tuple(Retailer(str(i), *rng.uniform(0, 60, 2), d, d, d) for i, d in enumerate(demands))
    problem = Problem(retailers, (Depot("Hub", 30, 30),), (Vehicle("van", 100, 20),), geographic=False)
    problem = (with_vehicles if limit == "count" else with_depots)(problem, **{limit: vans})
    assert len(solve_problem(problem, Settings()).routes) == vans


def test_a_start_is_improved_and_never_lost():
    problem = random_problem(80, 8)
    good = solve_problem(problem, QUICK)
    assert find_routes(problem, Settings(seconds=1e-6), Monitor(), [good.routes]).routes == tuple(
        route.bare() for route in good.routes
    )
    roomy = with_depots(problem, capacity=math.inf)
    poor = [Route("DC1", "V1", (retailer.id,)) for retailer in roomy.retailers]
    assert len(find_routes(roomy, QUICK, Monitor(), [poor]).routes) < 15


def test_ardakans_runner_up_is_its_exact_second_best():
    problem, settings = ardakan(), Settings(vehicle_cost="per-vehicle")
    solution = find_routes(problem, settings, Monitor())
    second = evaluate(problem, solution.runner_up, settings)
    assert (second.depot_ids, second.cost.total) == (("DC5",), pytest.approx(92133.2, rel=2e-3))
    assert 0 < solution.noise < second.cost.total - 89954.1


def test_given_dcs_get_at_least_the_effort_of_any_set_in_a_free_solve(monkeypatch):
    made = []
    monkeypatch.setattr(Standings, "runner_up", lambda self, _: made.append(self))
    problem = planner_problem(0)
    chosen = evaluate(problem, find_routes(problem, QUICK, Monitor()).routes, QUICK).depot_ids
    given = replace(problem, depots=tuple(replace(problem.depot(name), status="open") for name in chosen))
    find_routes(given, QUICK, Monitor())
    assert made[-1].most_effort >= made[0].most_effort > 0


def costed(encoded, tours):
    return Run(encoded, tours, 0, 1.0, 1.0, 0)(never)


@pytest.mark.parametrize("cut", [cut_by_routes, cut_by_depots])
@pytest.mark.parametrize("vehicle_cost", ["per-trip", "per-vehicle"])
@pytest.mark.parametrize("bounded", [False, True])
def test_regions_fit_together_under_every_limit_whatever_each_does(cut, vehicle_cost, bounded):
    problem = with_depots(random_problem(500, 40, vehicle_types=2), fixed_cost=0)
    settings = replace(QUICK, vehicle_cost=vehicle_cost)
    first = solve_problem(with_depots(problem, fixed_cost=60), settings)
    per_trip, dcs = vehicle_cost == "per-trip", len(first.depots)
    problem = with_depots(problem, max_vehicles=max(d.route_count for d in first.depots) if per_trip else 2)
    problem = with_vehicles(problem, count=len(first.routes) if per_trip else dcs + 1)
    settings = replace(settings, min_depots=dcs - 1, max_depots=dcs + 1) if bounded else settings
    encoded = encode(problem, settings)
    plan = costed(encoded, tours_of(problem, first.routes, settings))
    regions = cut(encoded, plan, np.random.default_rng(0))
    parts = [Run(region.encoded, region.start, 9000, 2.5, 0.1, 0, goes_on=True)(never) for region in regions]
    after = evaluate(problem, decode(problem, joined(plan, regions, parts), settings), settings)
    assert len(regions) > 1
    assert after.violations == ()
    assert after.routes != evaluate(problem, first.routes, settings).routes


def test_site_trials_swap_a_dear_dc_for_a_cheap_one_beside_it():
    problem = random_problem(120, 1)
    (dear,) = with_depots(problem, fixed_cost=900).depots
    problem = replace(problem, depots=(dear, replace(dear, id="cheap", x=dear.x + 1, fixed_cost=300)))
    start = tours_of(problem, solve_problem(replace(problem, depots=(dear,)), QUICK).routes, QUICK)
    trials = SiteTrials(encode(problem, QUICK), start, 10_000, 0)
    assert (trials(never).depot_set, 0 in trials.runner_up.depot_set) == ({1}, True)


def test_long_routes_are_joined():
    retailers = tuple(Retailer(str(i), 50 + i % 20, i // 20, 1, 1, 1) for i in range(200))
    problem = Problem(retailers, (Depot("D", 0, 0),), (Vehicle("V", 200, 50),), geographic=False)
    encoded = encode(problem, QUICK)
    halves = [Route("D", "V", tuple(str(i) for i in range(200) if (i % 20 < 10) == left)) for left in (0, 1)]
    assert len(Run(encoded, tours_of(problem, halves, QUICK), 5000, 0.3, 0.05, 0)(never).routes) == 1
