"""Anneal over sets of depots, judged by a cheap estimate instead of routes.

A set's estimate is its fixed cost plus the cheapest way to ship every group of retailers from it within
capacity. Prices on the depots (Lagrange multipliers) approach that cost from below, so a poor set can be
dropped as soon as its bound passes the cost to beat.
"""

import math
from typing import NamedTuple

from depotwise.solvers.compiled import inlined, kernel
from depotwise.solvers.records import Table
from depotwise.solvers.search.kernel.rng import below, uniform
from depotwise.solvers.search.params import PARAMS


class SiteCosts(NamedTuple):
    shipping: Table  # [depot, group] -> cost
    depot_load: Table  # [group]
    capacity: Table  # [depot], at most the total depot_load
    fixed_cost: Table
    forced: Table
    nearest: Table  # [depot] -> the depots by distance
    keys: Table  # [depot] -> random bits; their sum names a set
    least: int
    most: int
    needed: float
    price_scale: float


class SetSearch(NamedTuple):
    """Row 0 of `sets` and `prices` is the current set, row 1 the trial, and the rest the best found."""

    rng: Table
    sets: Table
    prices: Table
    costs: Table
    names: Table
    seen_names: Table
    seen_bounds: Table
    group_costs: Table
    group_depots: Table
    shipped: Table


@inlined
def priced_bound(sites: SiteCosts, search: SetSearch) -> float:
    """Send each group to its cheapest depot at the trial's prices."""
    bound, costs, depots = 0.0, search.group_costs, search.group_depots
    for group in range(len(costs)):
        costs[group] = math.inf
    for depot in range(len(sites.capacity)):
        search.shipped[depot] = 0.0
        if search.sets[1, depot]:
            price = search.prices[1, depot]
            bound += sites.fixed_cost[depot] - price * sites.capacity[depot]
            for group in range(len(costs)):
                cost = sites.shipping[depot, group] + price * sites.depot_load[group]
                depots[group] = depot if cost < costs[group] else depots[group]
                costs[group] = cost if cost < costs[group] else costs[group]
    for group in range(len(costs)):
        bound += costs[group]
        search.shipped[depots[group]] += sites.depot_load[group]
    return bound


@inlined
def estimate(sites: SiteCosts, search: SetSearch, to_beat: float) -> tuple[float, int]:
    """The trial's best bound, and the number of rounds that it took."""
    best, stride, rounds = -math.inf, sites.price_scale, 0
    while rounds < PARAMS.price_rounds:
        bound, moved, rounds = priced_bound(sites, search), False, rounds + 1
        stride *= 1.15 if bound > best else 0.6
        best = max(best, bound)
        if best > to_beat or stride < 0.01 * sites.price_scale:
            break
        for depot in range(len(sites.capacity)):
            if search.sets[1, depot]:
                excess = (search.shipped[depot] - sites.capacity[depot]) / max(sites.capacity[depot], 1e-300)
                moved |= excess > 0 or search.prices[1, depot] > 0
                search.prices[1, depot] = max(search.prices[1, depot] + stride * min(excess, 1.0), 0.0)
        if not moved:
            break
    return best, rounds


@inlined
def flip(sites: SiteCosts, search: SetSearch, opening: bool, near: int) -> int:
    """Open or close one depot of the trial, mostly close to `near`. Returns it, or -1 if none can."""
    count = len(sites.capacity)
    local = near >= 0 and uniform(search.rng) < 0.7
    chosen, options = -1, 0
    for rank in range(count):
        depot = sites.nearest[near, rank] if local else rank
        if search.sets[1, depot] != opening and not sites.forced[depot] and depot != near:
            options += 1
            if uniform(search.rng) * options < 1:
                chosen = depot
            if local and options == 4:
                break
    if chosen >= 0:
        search.sets[1, chosen] = opening
    return chosen


@inlined
def propose(sites: SiteCosts, search: SetSearch) -> bool:
    """Add, drop or swap, then open and close more until capacity and count fit. False if they do not."""
    kind = below(search.rng, 8)
    near = flip(sites, search, kind < 3, -1)
    if kind >= 1 and kind != 3:
        near = flip(sites, search, kind >= 3, near)
    if kind == 7:
        near = flip(sites, search, uniform(search.rng) < 0.3, -1)
    trims = uniform(search.rng) < 0.5
    for _ in range(2 * len(sites.capacity)):
        size, spare = 0, -sites.needed
        for depot in range(len(sites.capacity)):
            size += search.sets[1, depot]
            spare += search.sets[1, depot] * sites.capacity[depot]
        if size > sites.most or size < sites.least or spare < 0:
            flip(sites, search, size <= sites.most, near)
            continue
        dropped = flip(sites, search, size < 0, near) if trims and size > sites.least else -1
        if dropped < 0:
            return True
        if sites.capacity[dropped] > spare:
            search.sets[1, dropped] = True
            trims = uniform(search.rng) < 0.6
    return False


@inlined
def copy_row(search: SetSearch, source: int, target: int) -> None:
    for depot in range(search.sets.shape[1]):
        search.sets[target, depot] = search.sets[source, depot]
        search.prices[target, depot] = search.prices[source, depot]
    search.costs[target], search.names[target] = search.costs[source], search.names[source]


@inlined
def dearest_kept(search: SetSearch) -> int:
    """The row that the trial would replace: its own, if it is there already."""
    dearest = 2
    for row in range(2, len(search.costs)):
        if search.names[row] == search.names[1]:
            return row
        if search.costs[row] > search.costs[dearest]:
            dearest = row
    return dearest


@kernel
def explore(
    sites: SiteCosts, search: SetSearch, work: int, first_temperature: float, last_temperature: float
) -> None:
    """Anneal from row 0 for `work` looks at a group and a depot. Temperatures are shares of the cost."""
    done = 0
    while done < work:
        copy_row(search, 0, 1)
        done += 100 + 30 * len(sites.capacity)
        if search.costs[0] < math.inf and not propose(sites, search):
            continue
        size, search.names[1] = 0, 1
        for depot in range(len(sites.capacity)):
            size += search.sets[1, depot]
            search.names[1] += search.sets[1, depot] * sites.keys[depot]
        row, slot = dearest_kept(search), search.names[1] % len(search.seen_names)
        temperature = first_temperature * (last_temperature / first_temperature) ** (done / work)
        limit = search.costs[0] * (1 - temperature * math.log(1 - uniform(search.rng)))
        if search.names[row] == search.names[1]:
            if search.costs[row] <= limit:
                copy_row(search, row, 0)
            continue
        to_beat = max(limit, search.costs[row])
        if search.seen_names[slot] == search.names[1] and search.seen_bounds[slot] > to_beat:
            continue
        search.costs[1], rounds = estimate(sites, search, to_beat)
        done += rounds * (size + 3) * len(sites.depot_load)
        search.seen_names[slot], search.seen_bounds[slot] = search.names[1], search.costs[1]
        if search.costs[1] < search.costs[row]:
            copy_row(search, 1, row)
        if not search.costs[1] > limit:
            copy_row(search, 1, 0)
