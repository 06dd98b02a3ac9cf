"""The exact optimum of up to 14 retailers, by dynamic programming over all subsets. Shares no solver's code.

It knows capacities, mixed fleets, both ways of paying and refill trips, and none of the other rules.
"""

import numpy as np
from numba import njit
from scipy.stats import triang

from depotwise.model.fuzzy import Floats, crisp_demand
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings

_CELLS = 4096


def optimal_total(problem: Problem, settings: Settings) -> float:
    count, nodes = len(problem.retailers), np.arange(len(problem.points))
    members = (np.arange(2**count)[:, None] >> np.arange(count)) & 1
    loads, shipped = (
        members @ crisp_demand(problem.demands, at) for at in (settings.cr_vehicle, settings.cr_depot)
    )
    km, nobody = problem.km(nodes[:, None], nodes), np.where(members.any(axis=1), np.inf, 0.0)
    fitting = [loads <= vehicle.capacity * (1 + 1e-10) for vehicle in problem.vehicles]
    refills = [
        _refills(problem.demands, members, fits, v.capacity)
        for fits, v in zip(fitting, problem.vehicles, strict=True)
    ]
    best, per_trip = nobody, settings.vehicle_cost == "per-trip"
    for home, depot in enumerate(problem.depots, count):
        served = nobody
        for vehicle, fits, expected in zip(problem.vehicles, fitting, refills, strict=True):
            routes = (
                vehicle.cost_per_km * _route_km(km, home, count, fits, expected)
                + per_trip * vehicle.fixed_cost
            )
            served = _either(served, _partitions(routes) + (not per_trip) * vehicle.fixed_cost)
        best = _either(
            best, np.where(shipped <= depot.capacity * (1 + 1e-10), served + depot.fixed_cost, np.inf)
        )
    return float(best[-1])


def _refills(demands: Floats, members: np.ndarray, fits: np.ndarray, capacity: float) -> Floats:
    """E[refills] of each subset that fits, by convolving on a fine grid what lies above the lows."""
    low, likely, high = demands.T
    cell = (members[fits] @ (high - low)).max() / (_CELLS - 2 * len(low)) or 1.0
    edges = cell * (np.arange(_CELLS + 1) - 0.5)
    spectra = np.array(
        [
            np.fft.rfft(np.diff(triang.cdf(edges, (b - a) / (c - a), 0, c - a) if c > a else edges > 0))
            for a, b, c in zip(low, likely, high, strict=True)
        ]
    )
    refills = np.zeros(len(members))
    for subset in np.flatnonzero(fits & (members @ high > capacity * (1 + 1e-10))):
        chosen = members[subset] > 0
        below = np.cumsum([0, *np.fft.irfft(spectra[chosen].prod(axis=0))])
        levels = capacity * np.arange(1, high[chosen].sum() // capacity + 1) - low[chosen].sum()
        refills[subset] = (1 - np.interp(levels, edges, below)).sum()
    return refills


@njit
def _route_km(km: Floats, home: int, count: int, fits: np.ndarray, refills: Floats) -> Floats:
    """Held and Karp: the least planned and expected refill distance of one route through each subset."""
    paths, routes = np.full((2**count, count), np.inf), np.full(2**count, np.inf)
    for subset in range(1, 2**count):
        for last in range(count):
            if fits[subset] and subset >> last & 1:
                before = subset ^ 1 << last
                arrival = (paths[before] + km[:count, last]).min() if before else km[home, last]
                failures = (km[last, home] + km[home, last]) * (refills[subset] - refills[before])
                paths[subset, last] = arrival + failures
                routes[subset] = min(routes[subset], paths[subset, last] + km[last, home])
    return routes


@njit
def _partitions(routes: Floats) -> Floats:
    """The cheapest way to cover each subset with any number of routes."""
    best = np.zeros(len(routes))
    for subset in range(1, len(routes)):
        best[subset] = _split(best, routes, subset, np.inf)
    return best


@njit
def _either(one: Floats, other: Floats) -> Floats:
    """The cheapest way to share each subset between two providers. The other may get nothing, for free."""
    return np.array([_split(one, other, subset, one[subset]) for subset in range(len(one))])


@njit
def _split(one: Floats, other: Floats, subset: int, least: float) -> float:
    part = subset
    while part:
        least, part = min(least, one[subset ^ part] + other[part]), (part - 1) & subset
    return least
