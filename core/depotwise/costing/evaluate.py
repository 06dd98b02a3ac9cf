"""The one evaluator. Every figure that a user sees about a plan comes from here."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from importlib import import_module

import numpy as np

from depotwise.costing.failures import expected_refills
from depotwise.costing.rules import RULES
from depotwise.errors import InputError, name_some
from depotwise.model.fuzzy import Floats, Triangle, credibility
from depotwise.model.plan import COST_PARTS, Cost, CostedRoute, OpenDepot, Plan, Route, Violation
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings

_PARTS = {name: import_module(f"depotwise.costing.parts.{name}") for name in COST_PARTS}


def evaluate(problem: Problem, routes: Iterable[Route], settings: Settings) -> Plan:
    """Cost routes as they are. What they break is listed in the plan's `violations`."""
    driven = [route for route in routes if route.stops]
    _check_known(problem, driven)
    costed = cost_routes(problem, driven)
    plan = Plan(problem, settings, costed, _open_depots(problem, costed), Cost())
    cost = Cost(**{name: float(part.cost(plan)) for name, part in _PARTS.items()})
    return replace(plan, cost=cost, violations=tuple(find_violations(plan)))


def find_violations(plan: Plan) -> Iterator[Violation]:
    return (violation for rule in RULES for violation in rule.violations(plan))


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
    capacity = problem.vehicle(route.vehicle).capacity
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
