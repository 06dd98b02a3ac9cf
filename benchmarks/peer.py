"""PyVRP on the depots that our search chose: one run a core, each with its own seed, and the best counts."""

import math
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from itertools import product
from multiprocessing import get_context
from typing import Any

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from depotwise.costing.evaluate import evaluate
from depotwise.model.plan import Plan, Route
from depotwise.model.problem import Problem
from depotwise.solvers.search.budget import thread_count

# PyVRP counts in whole numbers.
_SCALE, _RATE_SCALE = 1000, 100


def pyvrp_plan(ours: Plan, seconds: float) -> Plan:
    cores = thread_count(ours.settings)
    solve = partial(_routes, ours.problem, [depot.id for depot in ours.depots], seconds)
    plans = [
        evaluate(ours.problem, routes, ours.settings) for routes in _workers(cores).map(solve, range(cores))
    ]
    if not (feasible := [plan for plan in plans if plan.feasible]):
        raise SystemExit(
            "PyVRP found no feasible plan. It knows no depot capacity, so use a set without one."
        )
    return min(feasible, key=lambda plan: plan.cost.total)


@cache
def _workers(count: int) -> ProcessPoolExecutor:
    return ProcessPoolExecutor(count, get_context("spawn"))


def _routes(problem: Problem, depots: list[str], seconds: float, seed: int) -> list[Route]:
    nodes = np.array([*map(problem.depot_node, depots), *range(len(problem.retailers))])
    rate_scale = _RATE_SCALE if any(vehicle.cost_per_km % 1 for vehicle in problem.vehicles) else 1
    # Loads are scaled as costs are, which keeps the penalties that it needs within PyVRP's range.
    scale, demands = _SCALE * rate_scale, problem.demands[:, 1]
    fleets = list(product(range(len(depots)), problem.vehicles))
    types = [
        pyvrp.VehicleType(
            int(min(vehicle.count, 2 * math.ceil(demands.sum() / vehicle.capacity))),
            [round(scale * vehicle.capacity)],
            depot,
            depot,
            round(scale * vehicle.fixed_cost),
            unit_distance_cost=round(rate_scale * vehicle.cost_per_km),
        )
        for depot, vehicle in fleets
    ]
    legs: Any = np.rint(_SCALE * problem.km(nodes[:, None], nodes)).astype(np.int64)
    data = pyvrp.ProblemData(
        [pyvrp.Location(*point) for point in problem.points[nodes].tolist()],
        [pyvrp.Client(place, [round(scale * demand)]) for place, demand in enumerate(demands, len(depots))],
        [pyvrp.Depot(place) for place in range(len(depots))],
        types,
        [legs],
        [np.zeros_like(legs)],
    )
    best = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False, display=False).best
    return [
        Route(
            depots[route.start_depot()],
            fleets[route.vehicle_type()][1].id,
            tuple(problem.retailers[visit.idx].id for visit in route if visit.is_client()),
        )
        for route in best.routes()
    ]
