"""The exact optimum of a tiny problem, by trying everything. Shares no code with the solvers."""

import math
from collections import Counter
from itertools import combinations, permutations, product

import numpy as np
from scipy.signal import fftconvolve
from scipy.stats import triang

CELLS = 400


def crisp(triangle, threshold):
    low, likely, high = triangle
    if threshold <= 0.5:
        return (1 - 2 * threshold) * low + 2 * threshold * likely
    return (2 - 2 * threshold) * likely + (2 * threshold - 1) * high


def demand(retailer):
    return retailer.low, retailer.likely, retailer.high


def grid_refills(triangles, capacity):
    """E[refills] of a summed load, by convolution on a fine grid."""
    least = sum(low for low, _, _ in triangles)
    spread = [(likely - low, high - low) for low, likely, high in triangles if high > low]
    if not spread:
        return max(math.ceil(least / capacity - 1e-9) - 1, 0)
    cell = max(width for _, width in spread) / CELLS
    masses = np.ones(1)
    for peak, width in spread:
        masses = fftconvolve(masses, np.diff(triang.cdf(cell * np.arange(CELLS + 1), peak / width, 0, width)))
    edges = least + cell * (np.arange(len(masses) + 1) + (len(spread) - 1) / 2)
    levels = capacity * np.arange(1, edges[-1] // capacity + 1)
    return float((1 - np.interp(levels, edges, np.concatenate([[0], np.cumsum(masses)]))).sum())


def _route_options(problem, settings, failures):
    """For each subset of retailers: (cost, depot, vehicle) of its best order, for each pair that can."""
    count = len(problem.retailers)
    nodes = np.arange(len(problem.points))
    km, demands = problem.km(nodes[:, None], nodes).tolist(), problem.demands.tolist()
    subsets = [frozenset(each) for size in range(1, count + 1) for each in combinations(range(count), size)]
    options = {subset: [] for subset in subsets}
    for kind, vehicle in enumerate(problem.vehicles):
        fitting = [
            subset
            for subset in subsets
            if sum(crisp(demands[i], settings.cr_vehicle) for i in subset) <= vehicle.capacity * (1 + 1e-10)
        ]
        refills = {s: failures and grid_refills([demands[i] for i in s], vehicle.capacity) for s in fitting}
        refills[frozenset()] = 0
        for subset, (site, depot) in product(fitting, enumerate(problem.depots)):
            home, best = count + site, math.inf
            for order in permutations(subset) if depot.status != "closed" else ():
                planned = sum(km[a][b] for a, b in zip((home, *order), (*order, home), strict=True))
                if planned < best and planned <= vehicle.max_km * (1 + 1e-10):
                    extra = sum(
                        (km[stop][home] + km[home][stop])
                        * (refills[frozenset(order[: j + 1])] - refills[frozenset(order[:j])])
                        for j, stop in enumerate(order)
                    )
                    best = min(best, planned + extra)
            if best < math.inf:
                handling = depot.cost_per_unit * sum(sum(demands[i]) / 3 for i in subset)
                options[subset].append(
                    (settings.rounds * (handling + vehicle.cost_per_km * best), site, kind)
                )
    return options


def _fixed_cost(problem, settings, chosen, complete):
    """Of routes given as (subset, depot, vehicle); infinite if they break a limit. More never cost less."""
    opened = {site for _, site, _ in chosen} | {i for i, d in enumerate(problem.depots) if d.status == "open"}
    if len(opened) > (settings.max_depots or math.inf) or (complete and len(opened) < settings.min_depots):
        return math.inf
    for site in opened:
        stops = [stop for subset, home, _ in chosen if home == site for stop in subset]
        stock = sum(crisp(demand(problem.retailers[stop]), settings.cr_depot) for stop in stops)
        if stock > problem.depots[site].capacity * (1 + 1e-10):
            return math.inf
    uses = [(site, kind) for _, site, kind in chosen]
    uses = set(uses) if settings.vehicle_cost == "per-vehicle" else uses
    paid, based = Counter(kind for _, kind in uses), Counter(site for site, _ in uses)
    if any(times > problem.depots[site].max_vehicles for site, times in based.items()):
        return math.inf
    if any(times > problem.vehicles[kind].count for kind, times in paid.items()):
        return math.inf
    fleet = sum(problem.vehicles[kind].fixed_cost * times for kind, times in paid.items())
    return sum(problem.depots[site].fixed_cost for site in opened) + settings.rounds * fleet


def optimal_total(problem, settings, failures=True):
    """The least total of any plan, or infinity if there is none. Fit for up to seven retailers."""
    options, best = _route_options(problem, settings, failures), math.inf

    def extend(unserved, chosen, driving):
        nonlocal best
        if (
            driving >= best
            or (total := driving + _fixed_cost(problem, settings, chosen, not unserved)) >= best
        ):
            return
        if not unserved:
            best = total
            return
        first = min(unserved)
        for subset in reversed(options):
            if first in subset and subset <= unserved:
                for cost, site, kind in sorted(options[subset]):
                    extend(unserved - subset, [*chosen, (subset, site, kind)], driving + cost)

    extend(frozenset(range(len(problem.retailers))), [], 0.0)
    return best
