"""PyVRP on the depots that our search chose: one run a core, each with its own seed, and the best counts."""

import math
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from multiprocessing import get_context

import numpy as np
from pyvrp import Model
from pyvrp.stop import MaxRuntime

from depotwise.costing.evaluate import evaluate
from depotwise.model.plan import Plan, Route
from depotwise.model.problem import Problem
from depotwise.solvers.search.budget import thread_count

# PyVRP counts in whole numbers.
_SCALE = 1000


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
    (vehicle,), model = problem.vehicles, Model()
    nodes = np.array([*map(problem.depot_node, depots), *range(len(problem.retailers))])
    places = [model.add_location(*point) for point in problem.points[nodes].tolist()]
    trips = 2 * math.ceil(problem.demands[:, 1].sum() / vehicle.capacity)
    for place in places[: len(depots)]:
        depot = model.add_depot(place)
        model.add_vehicle_type(trips, int(vehicle.capacity), depot, depot, round(_SCALE * vehicle.fixed_cost))
    for place, retailer in zip(places[len(depots) :], problem.retailers, strict=True):
        model.add_client(place, delivery=int(retailer.likely))
    legs = np.rint(_SCALE * problem.km(nodes[:, None], nodes)).astype(int).tolist()
    for origin, row in zip(places, legs, strict=True):
        for destination, length in zip(places, row, strict=True):
            model.add_edge(origin, destination, length)
    best = model.solve(MaxRuntime(seconds), seed=seed, collect_stats=False, display=False).best
    return [
        Route(
            depots[route.start_depot()],
            vehicle.id,
            tuple(problem.retailers[visit.idx].id for visit in route if visit.is_client()),
        )
        for route in best.routes()
    ]
