"""Seeded problems of a planner's kind: 120 to 260 retailers, and 20 sites whose capacity binds."""

import numpy as np

from depotwise.model.problem import Depot, Problem, Retailer, Vehicle

SITES = 20


def planner_problem(seed: int) -> Problem:
    """Three to five DCs hold the demand. Every other problem has half its retailers in towns."""
    rng = np.random.default_rng([SITES, seed])
    count = int(rng.integers(120, 261))
    points = rng.uniform(0, 100, (count, 2))
    if seed % 2:
        towns = rng.uniform(10, 90, (6, 2))
        points[::2] = towns[rng.integers(6, size=len(points[::2]))] + rng.normal(0, 5, points[::2].shape)
    likely = rng.integers(8, 31, count)
    low, high = likely - rng.integers(1, 7, count), likely + rng.integers(1, 10, count)
    capacities = high.sum() / rng.uniform(2.4, 4.2) * rng.uniform(0.75, 1.25, SITES)
    rents = rng.uniform(300, 450) * rng.uniform(0.7, 1.3, SITES)
    retailers = np.column_stack([points, low, likely, high]).tolist()
    sites = np.column_stack([rng.uniform(0, 100, (SITES, 2)), capacities.round(), rents.round()]).tolist()
    return Problem(
        tuple(Retailer(f"S{number}", *row) for number, row in enumerate(retailers)),
        tuple(Depot(f"W{number}", *row) for number, row in enumerate(sites)),
        (Vehicle("van", 200, 30),),
        geographic=False,
    )
