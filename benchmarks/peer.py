"""PyVRP on the depots that our search chose: one run a core, each with its own seed, and the best counts."""

import math
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from itertools import groupby, product
from multiprocessing import get_context
from typing import Any

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from depotwise.costing.evaluate import evaluate
from depotwise.model.plan import Plan, Route
from depotwise.model.problem import Depot, Problem, Retailer
from depotwise.solvers.search.budget import thread_count

# PyVRP counts in whole numbers.
_SCALE, _RATE_SCALE = 1000, 100


def pyvrp_plan(ours: Plan, seconds: float) -> Plan | None:
    """None if it finds no feasible one. It is told of no depot capacity, and of one speed only."""
    cores, per_shift = thread_count(ours.settings), ours.settings.vehicle_cost == "per-shift"
    solve = partial(_routes, ours.problem, [depot.id for depot in ours.depots], per_shift, seconds)
    plans = [
        evaluate(ours.problem, routes, ours.settings) for routes in _workers(cores).map(solve, range(cores))
    ]
    return min((plan for plan in plans if plan.feasible), key=lambda plan: plan.cost.total, default=None)


@cache
def _workers(count: int) -> ProcessPoolExecutor:
    return ProcessPoolExecutor(count, get_context("spawn"))


def _routes(problem: Problem, depots: list[str], per_shift: bool, seconds: float, seed: int) -> list[Route]:
    nodes = np.array([*map(problem.depot_node, depots), *range(len(problem.retailers))])
    rate_scale = _RATE_SCALE if any(vehicle.cost_per_km % 1 for vehicle in problem.vehicles) else 1
    # Loads are scaled as costs are, which keeps the penalties that it needs within PyVRP's range.
    scale, demands = _SCALE * rate_scale, problem.demands[:, 1]
    sites = list(map(problem.depot, depots))
    fleets = list(product(range(len(depots)), problem.vehicles))
    types = []
    for depot, vehicle in fleets:
        enough = len(demands) if problem.timed else 2 * math.ceil(demands.sum() / vehicle.capacity)
        length: dict[str, Any] = (
            {"shift_duration": _ticks(60 * vehicle.shift_hours)} if vehicle.shift_hours < math.inf else {}
        )
        types.append(
            pyvrp.VehicleType(
                int(min(vehicle.count, sites[depot].max_vehicles, enough)),
                [round(scale * vehicle.capacity)],
                depot,
                depot,
                round(scale * vehicle.fixed_cost),
                unit_distance_cost=round(rate_scale * vehicle.cost_per_km),
                reload_depots=[depot] * per_shift,
                **_hours(sites[depot]),
                **length,
            )
        )
    legs: Any = np.rint(_SCALE * problem.km(nodes[:, None], nodes)).astype(np.int64)
    minutes: Any = problem.minutes(nodes[:, None], nodes, problem.vehicles[0].minutes_per_km) * problem.timed
    clients = [
        pyvrp.Client(
            place, [round(scale * each.likely)], service_duration=_ticks(each.service_min), **_hours(each)
        )
        for place, each in enumerate(problem.retailers, len(depots))
    ]
    data = pyvrp.ProblemData(
        [pyvrp.Location(*point) for point in problem.points[nodes].tolist()],
        clients,
        [pyvrp.Depot(place, **_hours(site)) for place, site in enumerate(sites)],
        types,
        [legs],
        [np.ceil(_SCALE * minutes - 1e-7).astype(np.int64)],  # Up, so that what it finds is on time.
    )
    best = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False, display=False).best
    return [
        Route(
            depots[route.start_depot()],
            fleets[route.vehicle_type()][1].id,
            tuple(problem.retailers[visit.idx].id for visit in visits),
            shift=shift,
        )
        for shift, route in enumerate(best.routes())
        for is_client, visits in groupby(route, lambda visit: visit.is_client())
        if is_client
    ]


def _ticks(minutes: float) -> int:
    return round(_SCALE * minutes)


def _hours(place: Retailer | Depot) -> dict[str, Any]:
    return {"tw_early": _ticks(place.opens)} | (
        {"tw_late": _ticks(place.closes)} if place.closes < math.inf else {}
    )
