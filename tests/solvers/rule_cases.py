"""A small random problem under each business rule, for testing the methods."""

from dataclasses import replace

import numpy as np

from depotwise.model.distances import Distances
from depotwise.model.settings import Settings
from tests.builders import small_problem


def with_depot(problem, index, **changes):
    depots = [replace(each, **changes) if at == index else each for at, each in enumerate(problem.depots)]
    return replace(problem, depots=tuple(depots))


def with_depots(problem, **changes):
    return replace(problem, depots=tuple(replace(depot, **changes) for depot in problem.depots))


def with_vehicles(problem, **changes):
    return replace(problem, vehicles=tuple(replace(vehicle, **changes) for vehicle in problem.vehicles))


def with_one_way_matrix(problem, seed=0):
    nodes = np.arange(len(problem.points))
    stretch = np.random.default_rng(seed).uniform(0.6, 1.8, (len(nodes), len(nodes)))
    return replace(problem, distances=Distances("matrix", matrix=problem.km(nodes[:, None], nodes) * stretch))


def _without_demand(problem):
    idle = [replace(each, low=0, likely=0, high=0) for each in problem.retailers[:3]]
    return replace(problem, retailers=(*idle, *problem.retailers[3:]))


def with_handling(problem):
    return with_depot(with_depot(problem, 0, cost_per_unit=1.5), 1, cost_per_unit=0.4)


def _everything(problem):
    problem = with_depot(with_handling(problem), 2, max_vehicles=2)
    return with_one_way_matrix(with_vehicles(with_depot(problem, 1, status="open"), count=2, max_km=230))


RULES = {
    "none": (lambda problem: problem, {}),
    "per-vehicle": (lambda problem: problem, {"vehicle_cost": "per-vehicle"}),
    "rounds": (lambda problem: problem, {"rounds": 7.5}),
    "low thresholds": (lambda problem: problem, {"cr_vehicle": 0.1, "cr_depot": 0.3}),
    "open": (lambda problem: with_depot(problem, 0, status="open", fixed_cost=900), {}),
    "closed": (lambda problem: with_depot(problem, 0, status="closed"), {"cr_depot": 0.5}),
    "least": (lambda problem: problem, {"min_depots": 3}),
    "most": (lambda problem: problem, {"max_depots": 1, "cr_depot": 0.3}),
    "count": (lambda problem: with_vehicles(problem, count=1), {"cr_vehicle": 0.4}),
    "count per-vehicle": (lambda problem: with_vehicles(problem, count=1), {"vehicle_cost": "per-vehicle"}),
    "max_vehicles": (lambda problem: with_depots(problem, max_vehicles=1), {"cr_depot": 0.3}),
    "max_vehicles per-vehicle": (
        lambda problem: with_depot(with_depots(problem, max_vehicles=1), 0, max_vehicles=0),
        {"vehicle_cost": "per-vehicle", "cr_depot": 0.3},
    ),
    "max_km": (lambda problem: with_vehicles(problem, max_km=140), {}),
    "one-way": (with_one_way_matrix, {}),
    "zero demand": (_without_demand, {}),
    "handling": (with_handling, {"rounds": 2}),
    "all": (_everything, {"min_depots": 2, "max_depots": 2, "rounds": 2, "cr_depot": 0.7}),
}


def rule_case(rule, seed, retailers=5, **settings):
    change, own = RULES[rule]
    return change(small_problem(seed, retailers)), Settings(**{"effort": "quick", **own, **settings})
