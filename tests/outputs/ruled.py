"""Plans under the planner's rules, routed without a solver."""

import math
from dataclasses import replace

import numpy as np

from depotwise.costing.evaluate import evaluate
from depotwise.model.plan import Route
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.settings import Settings
from depotwise.model.split import split_problem
from depotwise.outputs.bundle import Results
from depotwise.studies.today import REAL_ROUTES, Today
from tests.builders import small_problem

SETTINGS = Settings(vehicle_cost="per-shift", together=0.3, carrier_cost=500, split_large=True)


def shops_on_a_cross():
    """At 60 km/h a km is a minute, so every time can be worked out by hand."""
    retailers = (
        Retailer("A", 30, 0, 10, 10, 10, "Bakery", service_min=10, opens=480, closes=490, volume=9),
        Retailer("B", 30, 40, 20, 20, 20, service_min=5, opens=560, closes=600, volume=0.5),
        Retailer("Big", -20, 0, 150, 150, 150, service_min=15, volume=2),
        Retailer("Near", 0, -10, 5, 5, 5, service_min=5, carrier_cost=7),
        Retailer("Far", 0, 400, 5, 5, 5),
    )
    depot = Depot("DC", 0, 0, fixed_cost=100, cost_per_unit=0.07, load_min=20, opens=360, closes=1200)
    van = Vehicle("van", 100, 40, 1, speed_kmh=60, shift_hours=5, cost_per_hour=30, max_volume=10)
    return Problem(retailers, (depot,), (van,), geographic=False)


def results(problem=None):
    """Two shifts and two retailers by carrier. Today reaches A late, and drives to Far for too long."""
    problem = split_problem(problem or shops_on_a_cross(), SETTINGS)

    def plan(*days):
        routes = [Route("DC", "van", stops, shift=shift) for shift, stops in days]
        return evaluate(problem, routes, SETTINGS)

    proposed = plan((1, ("A", "B")), (1, ("Big (1/2)",)), (2, ("Big (2/2)",)))
    today = plan((1, ("B", "A")), (2, ("Big (1/2)", "Near")), (3, ("Big (2/2)",)), (4, ("Far",)))
    return Results(proposed, Today(today, REAL_ROUTES))


def no_routes(status="open"):
    problem = shops_on_a_cross()
    sites = (replace(problem.depots[0], status=status),)
    return evaluate(replace(problem, depots=sites), [], replace(SETTINGS, split_large=False))


def with_stop(routes, name, problem):
    """Every way to add a stop: into a route, or as a new route at any place in any shift, or in a new one."""
    routes = [route.bare() for route in routes]
    for index, route in enumerate(routes):
        for place in range(len(route.stops) + 1):
            longer = replace(route, stops=(*route.stops[:place], name, *route.stops[place:]))
            yield [*routes[:index], longer, *routes[index + 1 :]]
        for place in (index, index + 1):
            yield [*routes[:place], replace(route, stops=(name,)), *routes[place:]]
    for depot in problem.depots:
        for vehicle in problem.vehicles:
            yield [*routes, Route(depot.id, vehicle.id, (name,), shift=len(routes) + 1)]


def random_plan(seed):
    """A valid plan under a random mix of rules. A carrier takes the last three, and what fits nowhere."""
    rng, problem = np.random.default_rng(seed), small_problem(seed, retailers=8, depots=2)

    def some(**ranges):
        return {name: float(rng.uniform(*ends)) for name, ends in ranges.items() if rng.random() < 0.6}

    def timing(**ranges):
        return some(**ranges) if seed % 4 else {}

    def shop(each):
        hours = timing(service_min=(0, 30), opens=(400, 700))
        closes = hours["opens"] + 90 if "opens" in hours else math.inf
        return replace(each, **hours, closes=closes, **some(volume=(0, 6)))

    def site(each):
        rules = some(cost_per_unit=(0, 0.5)) | timing(load_min=(0, 30), opens=(300, 450), closes=(750, 900))
        return replace(each, **rules, max_vehicles=rng.choice([2, math.inf]))

    def vehicle(each):
        hours = timing(speed_kmh=(50, 90), shift_hours=(3, 7), cost_per_hour=(5, 40))
        rules = some(max_volume=(6, 12), max_km=(120, 220))
        return replace(each, **hours, **rules, count=rng.choice([1, math.inf]))

    sites = [site(each) for each in problem.depots]
    sites[0] = replace(sites[0], status="open")
    shops, vehicles = map(shop, problem.retailers), map(vehicle, problem.vehicles)
    problem = Problem(tuple(shops), tuple(sites), tuple(vehicles), geographic=False)
    paid = ("per-shift", "per-trip", "per-vehicle")[seed % 3]
    most = 1 if seed % 5 == 0 else None
    plan = evaluate(problem, [], replace(SETTINGS, vehicle_cost=paid, rounds=3, max_depots=most))
    for retailer in problem.retailers[:-3]:
        ways = list(with_stop(plan.routes, retailer.id, problem))
        tried = (evaluate(problem, ways[at], plan.settings) for at in rng.permutation(len(ways)))
        plan = next((each for each in tried if each.feasible), plan)
    return plan
