"""Seeded problems of the paper's two test families."""

import numpy as np

from depotwise.errors import InputError
from depotwise.model.fuzzy import Floats
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle

SIDE_KM = 100.0
# The paper's Table 1. Retailers: (candidate depots, vehicle capacity, depot capacity).
PAPER_FAMILIES = {30: (5, 300.0, 900.0), 100: (7, 800.0, 10_000.0)}
PAPER_DEPOT_COST = 50.0
PAPER_VEHICLE_COST = 10.0
# The paper says only "within [10, 110]". These ranges come close to its vehicle counts.
_LEAST_DEMANDS, _MOST_DEMANDS = (10, 36, 61), (35, 60, 110)


def paper_problem(retailers: int, seed: int = 0) -> Problem:
    """A draw from Table 1. Every draw is feasible at Cr** = 1, even with all high demands at 110."""
    if retailers not in PAPER_FAMILIES:
        raise InputError(f"The paper has no test problem with {retailers} retailers. Use 30 or 100.")
    depots, vehicle_capacity, depot_capacity = PAPER_FAMILIES[retailers]
    rng = np.random.default_rng([retailers, seed])
    points, sites = (rng.uniform(0, SIDE_KM, (count, 2)).round(2) for count in (retailers, depots))
    return Problem(
        _retailers(points, _triangles(rng, retailers)),
        _depots(sites, np.full(depots, depot_capacity), np.full(depots, PAPER_DEPOT_COST)),
        (Vehicle("vehicle", vehicle_capacity, PAPER_VEHICLE_COST),),
        geographic=False,
    )


def _triangles(rng: np.random.Generator, count: int) -> Floats:
    return rng.integers(_LEAST_DEMANDS, _MOST_DEMANDS, (count, 3), endpoint=True).astype(float)


def _retailers(points: Floats, demands: Floats) -> tuple[Retailer, ...]:
    rows = np.column_stack([points, demands]).tolist()
    return tuple(Retailer(f"R{number}", *row) for number, row in enumerate(rows, 1))


def _depots(points: Floats, capacities: Floats, costs: Floats) -> tuple[Depot, ...]:
    rows = np.column_stack([points, capacities, costs]).tolist()
    return tuple(Depot(f"DC{number}", *row) for number, row in enumerate(rows, 1))
