"""Time, shifts, volume, carriers and days in step, on problems too large for brute force."""

import math
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.rule_problems import RULE_NAMES, rule_problem
from depotwise.costing.evaluate import evaluate
from depotwise.model.plan import Route
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.settings import Settings
from depotwise.solvers.search.decoding import decode, tours_of
from depotwise.solvers.search.encoding import encode, needs_extended
from depotwise.solvers.search.regions import cut_by_depots, cut_by_routes, joined
from depotwise.solvers.search.run import Run
from depotwise.solvers.search.sites.estimate import Estimator
from depotwise.solvers.search.sites.ranking import rank_sets
from depotwise.solvers.search.tours import Tours
from depotwise.solvers.search.variations import squeeze
from depotwise.solvers.solve import solve_problem
from tests.solvers.rule_cases import with_depots, with_vehicles

QUICK = Settings(effort="quick")


def never():
    return False


def annealed(encoded, iterations):
    return Run(encoded, Tours.empty(), iterations, 2.0, 0.05, 1, np.ones(len(encoded.sites), bool))(never)


@pytest.mark.parametrize("rules", [RULE_NAMES, (*RULE_NAMES, "minutes"), ("hours", "windows"), ("volume",)])
def test_the_kernels_cost_is_the_evaluators_and_a_plan_survives_the_way_back(rules):
    problem, settings = rule_problem(120, 4, rules=rules)
    encoded = encode(problem, settings)
    tours = annealed(encoded, 8000)
    plan = evaluate(problem, decode(problem, tours, settings), settings)
    assert (tours.excess, plan.violations) == (0, ())
    assert tours.cost - plan.cost.before_failures == pytest.approx(plan.cost.failures, rel=0.05)
    again = Run(encoded, tours_of(problem, plan.routes, settings), 0, 1.0, 1.0, 0)(never)
    assert (again.excess, again.shift_count) == (0, len(plan.shifts))
    assert again.cost <= tours.cost + 1e-6


@pytest.mark.parametrize("cut", [cut_by_routes, cut_by_depots])
def test_regions_keep_shifts_whole_and_share_out_the_fleet(cut):
    problem, settings = rule_problem(600, 8, rules=(*RULE_NAMES, "minutes"))
    first = annealed(encode(problem, settings), 30_000)
    counts = np.bincount(first.vehicles[first.routes[:, 3] == 0], minlength=2)
    fleet = tuple(
        replace(each, count=int(count) + 1) for each, count in zip(problem.vehicles, counts, strict=True)
    )
    problem = replace(problem, vehicles=fleet)
    regions = cut(encode(problem, settings), first, np.random.default_rng(0))
    parts = [Run(region.encoded, region.start, 4000, 0.5, 0.1, 0)(never) for region in regions]
    before, after = (
        evaluate(problem, decode(problem, tours, settings), settings)
        for tours in (first, joined(first, regions, parts))
    )
    assert len(regions) > 1
    assert before.carrier
    assert after.violations == ()
    assert after.cost.total < before.cost.total


@pytest.mark.parametrize("retailers", [60, 850])
def test_same_seed_same_plan_whatever_the_threads(retailers):
    problem, settings = rule_problem(retailers, 6)
    one, two = (solve_problem(problem, replace(settings, effort="quick", threads=count)) for count in (1, 2))
    assert one.routes == two.routes


@pytest.mark.parametrize("retailers", [30, 820])
def test_a_carrier_that_costs_nothing_takes_everyone(retailers):
    problem = with_depots(rule_problem(retailers, 2)[0], status="open")
    problem = replace(problem, retailers=tuple(replace(each, carrier_cost=0) for each in problem.retailers))
    assert solve_problem(problem, replace(QUICK, vehicle_cost="per-shift")).routes == ()


def two_towns(**vehicle):
    """They lie 300 km apart. The cheapest site is half way, and each town has a dear one."""
    shops = tuple(Retailer(f"{x}/{y}", x, y, 1, 1, 1) for x in (0, 300) for y in range(10))
    sites = Depot("west", 0, 0, fixed_cost=900), Depot("mid", 150, 0), Depot("east", 300, 0, fixed_cost=900)
    return Problem(shops, sites, (Vehicle("van", 10, **vehicle),), geographic=False)


@pytest.mark.parametrize(("hours", "first"), [(9, [False, True, False]), (4, [True, False, True])])
def test_the_ranking_of_sites_knows_how_far_a_shift_reaches(hours, first):
    encoded = encode(two_towns(speed_kmh=60, shift_hours=hours), QUICK)
    assert rank_sets(Estimator(encoded).site_costs(0, 1.0), 10_000, 0)[0].opened.tolist() == first


def test_times_that_limit_and_cost_nothing_need_no_larger_kernel_and_one_shift_will_do():
    problem, settings = two_towns(speed_kmh=60, fixed_cost=50), replace(QUICK, vehicle_cost="per-shift")
    assert not needs_extended(problem, settings)
    assert needs_extended(with_vehicles(problem, shift_hours=9), settings)
    plan = solve_problem(problem, settings)
    assert (len(plan.routes), len(plan.shifts), plan.cost.vehicles) == (2, 1, 50)


def test_a_squeeze_packs_the_load_into_a_vehicle_less():
    sizes = [6, 5, 4, 3, 2] * 4
    shops = tuple(Retailer(str(at), math.cos(at), math.sin(at), *[size] * 3) for at, size in enumerate(sizes))
    problem = Problem(shops, (Depot("D", 0, 0),), (Vehicle("V", 20, 1),), geographic=False)
    loose = [Route("D", "V", tuple(map(str, range(at, at + 4)))) for at in range(0, 20, 4)]
    encoded, rng = encode(problem, QUICK), np.random.default_rng(0)
    plan = Run(encoded, tours_of(problem, loose, QUICK), 0, 1.0, 1.0, 0)(never)
    packed = squeeze(encoded, rng, plan).run(encoded, 5000, 0)(never)
    assert evaluate(problem, decode(problem, packed, QUICK), QUICK).feasible
    assert (len(packed.routes), squeeze(encoded, rng, packed)) == (4, None)


@pytest.mark.parametrize("limit", [{"capacity": 10}, {"capacity": 99, "max_volume": 10}])
def test_a_start_that_is_overloaded_never_passes_for_feasible(limit):
    shops = tuple(Retailer(str(at), 50, at, 5.5, 5.5, 5.5, volume=5.5) for at in range(2))
    problem = Problem(shops, (Depot("D", 0, 0),), (Vehicle("V", **limit),), geographic=False)
    start = tours_of(problem, [Route("D", "V", ("0", "1"))], QUICK)
    tours = Run(encode(problem, QUICK), start, 0, 1.0, 1.0, 0)(never)
    assert (tours.excess, len(tours.routes)) == (0, 2)
