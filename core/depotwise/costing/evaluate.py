"""The one evaluator. Every figure that a user sees about a plan comes from here.

total = depots + rounds * (vehicles + planned + failures)
"""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from depotwise.costing.failures import expected_refills
from depotwise.costing.violations import find_violations
from depotwise.errors import InputError, name_some
from depotwise.model.fuzzy import Floats, Triangle, credibility
from depotwise.model.plan import Cost, CostedRoute, OpenDepot, Plan, Route
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings


def evaluate(problem: Problem, routes: Iterable[Route], settings: Settings) -> Plan:
    """Cost routes as they are. What they break is listed in the plan's `violations`."""
    driven = [route for route in routes if route.stops]
    _check_known(problem, driven)
    costed = cost_routes(problem, driven)
    depots = _open_depots(problem, costed)
    paid = vehicles_paid(costed, settings)
    vehicles = {vehicle.id: vehicle for vehicle in problem.vehicles}
    rates = [settings.rounds * vehicles[route.vehicle].cost_per_km for route in costed]
    cost = Cost(
        depots=float(sum(problem.depots[problem.depot_index[depot.id]].fixed_cost for depot in depots)),
        vehicles=float(settings.rounds * sum(vehicles[name].fixed_cost * paid[name] for name in paid)),
        planned=float(np.dot(rates, [route.planned_km for route in costed])),
        failures=float(np.dot(rates, [route.failure_km for route in costed])),
    )
    violations = tuple(find_violations(problem, settings, costed, depots, paid))
    return Plan(problem, settings, costed, depots, cost, violations)


def cost_routes(problem: Problem, routes: Sequence[Route]) -> tuple[CostedRoute, ...]:
    """Each route must have a stop. All legs are measured at once, which is far faster than route by route."""
    sizes = np.array([len(route.stops) for route in routes], np.intp)
    ends = np.cumsum(sizes)
    stops = np.array([problem.retailer_index[stop] for route in routes for stop in route.stops], np.intp)
    depots = np.repeat([problem.depot_node(route.depot) for route in routes], sizes)
    previous = np.roll(stops, 1)
    previous[ends - sizes] = depots[ends - sizes]
    legs, homeward = problem.km(previous, stops), problem.km(stops, depots)
    legs[ends - 1] += homeward[ends - 1]
    round_trips, demands = homeward + problem.km(depots, stops), problem.demands[stops]
    return tuple(
        _costed(problem, route, demands[part], float(legs[part].sum()), round_trips[part])
        for route, part in zip(routes, map(slice, ends - sizes, ends), strict=True)
    )


def _costed(
    problem: Problem, route: Route, demands: Floats, planned_km: float, round_trips: Floats
) -> CostedRoute:
    capacity = problem.vehicles[problem.vehicle_index[route.vehicle]].capacity
    load = Triangle(*demands.sum(axis=0).tolist())
    refills, run_out_chance = expected_refills(demands, capacity)
    # A stop's own refills are those up to it, less those up to the stop before.
    failure_km = float(round_trips[0] * refills[0] + round_trips[1:] @ (refills[1:] - refills[:-1]))
    return CostedRoute(
        route.depot,
        route.vehicle,
        tuple(route.stops),
        load=load,
        credibility=credibility(load, capacity),
        planned_km=planned_km,
        failure_km=failure_km,
        run_out_chance=run_out_chance,
    )


def vehicles_paid(routes: Sequence[Route], settings: Settings) -> Counter[str]:
    """How many times each vehicle type's fixed cost is paid in one round."""
    uses = [(route.depot, route.vehicle) for route in routes]
    if settings.vehicle_cost == "per-vehicle":
        uses = list(dict.fromkeys(uses))
    return Counter(vehicle for _, vehicle in uses)


def _open_depots(problem: Problem, routes: Sequence[CostedRoute]) -> tuple[OpenDepot, ...]:
    served: dict[str, list[CostedRoute]] = {depot.id: [] for depot in problem.depots}
    for route in routes:
        served[route.depot].append(route)
    opened = []
    for depot in problem.depots:
        own = served[depot.id]
        if own or depot.status == "open":
            load = Triangle(*(float(sum(route.load[part] for route in own)) for part in range(3)))
            stop_count = sum(len(route.stops) for route in own)
            opened.append(OpenDepot(depot.id, load, credibility(load, depot.capacity), len(own), stop_count))
    return tuple(opened)


def _check_known(problem: Problem, routes: Sequence[Route]) -> None:
    for what, named, known in (
        ("depots", {route.depot for route in routes}, problem.depot_index),
        ("vehicles", {route.vehicle for route in routes}, problem.vehicle_index),
        ("retailers", {stop for route in routes for stop in route.stops}, problem.retailer_index),
    ):
        if unknown := sorted(named - known.keys(), key=str):
            raise InputError(
                f"The routes name {what} that are not in the {what} table: {name_some(unknown)}. "
                "Add them there, or correct the routes."
            )
