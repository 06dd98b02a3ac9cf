"""Plans with every rule on, and one day of such a plan walked stop by stop, with no arrays."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from depotwise.costing.evaluate import evaluate
from depotwise.model.distances import Distances
from depotwise.model.plan import Route
from depotwise.model.settings import Settings
from tests.builders import small_problem


def ruled_plan(seed, vehicle_cost="per-shift", **settings):
    """Two routes share a shift and R9 goes by carrier. Windows lie close around the planned arrivals."""
    rng, problem = np.random.default_rng(seed), small_problem(seed, retailers=9)
    km, minutes = rng.uniform(5, 40, (2, 12, 12))
    problem = replace(
        problem,
        retailers=tuple(
            replace(each, service_min=rng.uniform(0, 20), volume=rng.uniform(1, 4), carrier_cost=30.0)
            for each in problem.retailers
        ),
        depots=tuple(replace(each, load_min=15.0, opens=300.0, cost_per_unit=0.2) for each in problem.depots),
        vehicles=tuple(
            replace(each, capacity=85.0, max_volume=8.0, speed_kmh=50.0, cost_per_hour=25.0, shift_hours=7.0)
            for each in problem.vehicles
        ),
        distances=Distances("matrix", matrix=km, minutes=minutes if seed % 2 else None),
    )
    routes = [
        Route("DC1", "V1", ("R1", "R2", "R3"), shift=1),
        Route("DC2", "V2", ("R4", "R5", "R6"), shift=2),
        Route("DC1", "V1", ("R7", "R8"), shift=1),
    ]
    chosen = Settings(vehicle_cost=vehicle_cost, rounds=3, **settings)
    due = {
        stop: start + rng.uniform(-30, 90)
        for route in evaluate(problem, routes, chosen).routes
        for stop, start in zip(route.stops, route.times.starts, strict=True)
    }
    retailers = tuple(
        replace(each, opens=due.get(each.id, 0), closes=due.get(each.id, 0) + rng.uniform(40, 120))
        for each in problem.retailers
    )
    depots = (problem.depots[0], replace(problem.depots[1], closes=600.0), problem.depots[2])
    return evaluate(replace(problem, retailers=retailers, depots=depots), routes, chosen)


def walk(plan, orders):
    """The cost, run-outs, late stops and overtime of a day. A retailer that is not in `orders` is skipped."""
    problem, per_trip = plan.problem, plan.settings.vehicle_cost == "per-trip"
    cost = (plan.cost.depots + plan.cost.vehicles * (not per_trip)) / plan.settings.rounds
    cost += sum(price for name, price in plan.carrier.items() if name in orders)
    run_outs, late, overtime = 0, [], 0.0
    for shift in plan.shifts:
        depot, vehicle = problem.depot(shift.depot), problem.vehicle(shift.vehicle)
        home = problem.depot_node(depot.id)
        driven = [plan.routes[at] for at in shift.routes if orders.keys() & plan.routes[at].stops]
        if not driven:
            continue
        began = now = undelayed = driven[0].times.loads
        for route in driven:
            now, undelayed, here = now + depot.load_min, undelayed + depot.load_min, home
            weight = volume = trips = 0
            for shop in (problem.retailer(stop) for stop in route.stops if stop in orders):
                node = problem.retailer_index[shop.id]
                km, minutes = _way(problem, vehicle, here, node)
                cost += km * vehicle.cost_per_km + orders[shop.id] * depot.cost_per_unit
                now, undelayed = max(now + minutes, shop.opens), max(undelayed + minutes, shop.opens)
                weight += orders[shop.id]
                volume += shop.volume * (orders[shop.id] / shop.likely if shop.likely else 1)
                while weight > (trips + 1) * vehicle.capacity or volume > (trips + 1) * vehicle.max_volume:
                    km, minutes = _way(problem, vehicle, node, home, node)
                    trips, now = trips + 1, now + minutes + depot.load_min
                    cost += km * vehicle.cost_per_km + (minutes + depot.load_min) / 60 * vehicle.cost_per_hour
                late += [shop.id] * bool(now > shop.closes + 1e-6)
                now, undelayed, here = now + shop.service_min, undelayed + shop.service_min, node
            km, minutes = _way(problem, vehicle, here, home)
            now, undelayed = now + minutes, undelayed + minutes
            cost += km * vehicle.cost_per_km + vehicle.fixed_cost * per_trip
            run_outs += trips > 0
        cost += (undelayed - began) / 60 * vehicle.cost_per_hour
        overtime += max(0, now - began - 60 * vehicle.shift_hours, now - depot.closes)
    return cost, run_outs, late, overtime


def _way(problem, vehicle, *nodes):
    legs, distances = list(pairwise(nodes)), problem.distances
    km = math.fsum(distances.matrix[leg] for leg in legs)
    if distances.minutes is None:
        return km, km / vehicle.speed_kmh * 60
    return km, math.fsum(distances.minutes[leg] for leg in legs)
