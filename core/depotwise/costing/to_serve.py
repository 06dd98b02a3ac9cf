"""The cost to serve: a plan's total, shared out over its retailers."""

from collections import Counter

import numpy as np
from numpy.typing import NDArray

from depotwise.costing.fullness import filled_by
from depotwise.costing.parts.failures import refill_cost
from depotwise.model.fuzzy import Floats
from depotwise.model.plan import Plan

RULE = (
    "A retailer bears what is paid for it alone. The rest of its route's cost is shared half by load and "
    "half by distance from the DC. A DC's cost is shared by demand among those that it serves, and any other "
    "cost by demand among all."
)


def cost_to_serve(plan: Plan) -> Floats:
    """For each retailer, over all rounds. The shares add up to the total."""
    problem = plan.problem
    costs = _of_driving(plan) if plan.routes else np.zeros(len(problem.retailers))
    for name, price in plan.carrier.items():
        costs[problem.retailer_index[name]] += plan.settings.rounds * price
    # Such as the rent of a DC with no route, or a cost part that is not known here.
    rest = plan.cost.total - costs.sum()
    if abs(rest) > 1e-13 * plan.cost.total:
        costs += rest * _shares(problem.demands.mean(axis=1), np.zeros(len(costs), np.intp))
    return costs


def _of_driving(plan: Plan) -> Floats:
    problem, routes = plan.problem, plan.routes
    stops = np.array([problem.retailer_index[stop] for route in routes for stop in route.stops])
    owners = np.repeat(np.arange(len(routes)), [len(route.stops) for route in routes])
    sites = np.array([problem.depot_index[route.depot] for route in routes])[owners]
    homes, demand = len(problem.retailers) + sites, problem.demands[stops].mean(axis=1)
    bulky = np.array([filled_by(plan, route) == "volume" for route in routes])[owners]
    load = np.where(bulky, problem.volumes[stops].mean(axis=1), demand)
    round_trip = problem.km(homes, stops) + problem.km(stops, homes)

    hourly = np.array([plan.vehicle_of(route).cost_per_hour for route in routes])[owners]
    service = hourly / 60 * np.array([each.service_min for each in problem.retailers])[stops]
    handling = demand * np.array([site.cost_per_unit for site in problem.depots])[sites]
    joint = (_route_costs(plan) - np.bincount(owners, service))[owners]
    a_round = service + handling + joint * (_shares(load, owners) + _shares(round_trip, owners)) / 2
    rent = np.array([site.fixed_cost for site in problem.depots])[sites] * _shares(demand, sites)
    return np.bincount(stops, plan.settings.rounds * a_round + rent, len(problem.retailers)).astype(float)


def _route_costs(plan: Plan) -> Floats:
    """For one round. Routes that a vehicle is paid once for share that evenly."""
    payers: list[object] = [(route.depot, route.vehicle) for route in plan.routes]
    if plan.settings.vehicle_cost != "per-vehicle":
        for number, shift in enumerate(plan.shifts):
            for index in shift.routes:
                payers[index] = number
    sharing, costs = Counter(payers), []
    for route, payer in zip(plan.routes, payers, strict=True):
        vehicle = plan.vehicle_of(route)
        hours = (route.times.returns - route.times.loads) / 60 if route.times else 0.0
        driving = vehicle.cost_per_km * route.planned_km + vehicle.cost_per_hour * hours
        costs.append(vehicle.fixed_cost / sharing[payer] + driving + refill_cost(plan, route))
    return np.array(costs)


def _shares(weights: Floats, groups: NDArray[np.intp]) -> Floats:
    """Each one's share of its group. A group that weighs nothing is shared evenly."""
    weights = np.where(np.bincount(groups, weights)[groups] > 0, weights, 1.0)
    return weights / np.bincount(groups, weights)[groups]
