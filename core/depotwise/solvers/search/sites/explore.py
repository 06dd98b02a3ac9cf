"""Anneal over sets of depots, judged by a cheap estimate instead of routes.

A set's estimate is its fixed cost plus the cheapest way to ship every group of retailers from it within
capacity. Prices on the depots (Lagrange multipliers) approach that cost from below, so a poor set can be
dropped as soon as its bound passes the cost to beat.
"""

import math
from typing import NamedTuple

from depotwise.solvers.compiled import inlined, kernel
from depotwise.solvers.search.kernel.arrays import Table
from depotwise.solvers.search.kernel.chance import below, uniform

PRICE_ROUNDS = 40


class Market(NamedTuple):
    shipping: Table  # [depot, group] -> cost
    stock: Table  # [group]
    capacity: Table  # [depot], at most the total stock
    fixed_cost: Table
    forced: Table
    nearest: Table  # [depot] -> the depots by distance
    keys: Table  # [depot] -> random bits; their sum names a set
    least: int
    most: int
    needed: float
    price_scale: float


class Walk(NamedTuple):
    """Row 0 of `sets` and `prices` is the current set, row 1 the trial, and the rest the best found."""

    random: Table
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
def priced_bound(market: Market, walk: Walk) -> float:
    """Send each group to its cheapest depot at the trial's prices."""
    bound, costs, depots = 0.0, walk.group_costs, walk.group_depots
    for group in range(len(costs)):
        costs[group] = math.inf
    for depot in range(len(market.capacity)):
        walk.shipped[depot] = 0.0
        if walk.sets[1, depot]:
            price = walk.prices[1, depot]
            bound += market.fixed_cost[depot] - price * market.capacity[depot]
            for group in range(len(costs)):
                cost = market.shipping[depot, group] + price * market.stock[group]
                depots[group] = depot if cost < costs[group] else depots[group]
                costs[group] = cost if cost < costs[group] else costs[group]
    for group in range(len(costs)):
        bound += costs[group]
        walk.shipped[depots[group]] += market.stock[group]
    return bound


@inlined
def estimate(market: Market, walk: Walk, to_beat: float) -> tuple[float, int]:
    """The trial's best bound, and the number of rounds that it took."""
    best, stride, rounds = -math.inf, market.price_scale, 0
    while rounds < PRICE_ROUNDS:
        bound, moved, rounds = priced_bound(market, walk), False, rounds + 1
        stride *= 1.15 if bound > best else 0.6
        best = max(best, bound)
        if best > to_beat or stride < 0.01 * market.price_scale:
            break
        for depot in range(len(market.capacity)):
            if walk.sets[1, depot]:
                excess = (walk.shipped[depot] - market.capacity[depot]) / max(market.capacity[depot], 1e-300)
                moved |= excess > 0 or walk.prices[1, depot] > 0
                walk.prices[1, depot] = max(walk.prices[1, depot] + stride * min(excess, 1.0), 0.0)
        if not moved:
            break
    return best, rounds


@inlined
def flip(market: Market, walk: Walk, opening: bool, near: int) -> int:
    """Open or close one depot of the trial, mostly close to `near`. Returns it, or -1 if none can."""
    count = len(market.capacity)
    local = near >= 0 and uniform(walk.random) < 0.7
    chosen, options = -1, 0
    for rank in range(count):
        depot = market.nearest[near, rank] if local else rank
        if walk.sets[1, depot] != opening and not market.forced[depot] and depot != near:
            options += 1
            if uniform(walk.random) * options < 1:
                chosen = depot
            if local and options == 4:
                break
    if chosen >= 0:
        walk.sets[1, chosen] = opening
    return chosen


@inlined
def propose(market: Market, walk: Walk) -> bool:
    """Add, drop or swap, then open and close more until capacity and count fit. False if they do not."""
    kind = below(walk.random, 8)
    near = flip(market, walk, kind < 3, -1)
    if kind >= 1 and kind != 3:
        near = flip(market, walk, kind >= 3, near)
    if kind == 7:
        near = flip(market, walk, uniform(walk.random) < 0.3, -1)
    trims = uniform(walk.random) < 0.5
    for _ in range(2 * len(market.capacity)):
        size, spare = 0, -market.needed
        for depot in range(len(market.capacity)):
            size += walk.sets[1, depot]
            spare += walk.sets[1, depot] * market.capacity[depot]
        if size > market.most or size < market.least or spare < 0:
            flip(market, walk, size <= market.most, near)
            continue
        dropped = flip(market, walk, size < 0, near) if trims and size > market.least else -1
        if dropped < 0:
            return True
        if market.capacity[dropped] > spare:
            walk.sets[1, dropped] = True
            trims = uniform(walk.random) < 0.6
    return False


@inlined
def copy_row(walk: Walk, source: int, target: int) -> None:
    for depot in range(walk.sets.shape[1]):
        walk.sets[target, depot] = walk.sets[source, depot]
        walk.prices[target, depot] = walk.prices[source, depot]
    walk.costs[target], walk.names[target] = walk.costs[source], walk.names[source]


@inlined
def dearest_kept(walk: Walk) -> int:
    """The row that the trial would replace: its own, if it is there already."""
    dearest = 2
    for row in range(2, len(walk.costs)):
        if walk.names[row] == walk.names[1]:
            return row
        if walk.costs[row] > walk.costs[dearest]:
            dearest = row
    return dearest


@kernel
def explore(market: Market, walk: Walk, work: int, hot: float, cold: float) -> None:
    """Walk from row 0 for about `work` looks at a group and a depot. Temperatures are shares of the cost."""
    done = 0
    while done < work:
        copy_row(walk, 0, 1)
        done += 100 + 30 * len(market.capacity)
        if walk.costs[0] < math.inf and not propose(market, walk):
            continue
        size, walk.names[1] = 0, 1
        for depot in range(len(market.capacity)):
            size += walk.sets[1, depot]
            walk.names[1] += walk.sets[1, depot] * market.keys[depot]
        row, slot = dearest_kept(walk), walk.names[1] % len(walk.seen_names)
        temperature = hot * (cold / hot) ** (done / work)
        limit = walk.costs[0] * (1 - temperature * math.log(1 - uniform(walk.random)))
        if walk.names[row] == walk.names[1]:
            if walk.costs[row] <= limit:
                copy_row(walk, row, 0)
            continue
        to_beat = max(limit, walk.costs[row])
        if walk.seen_names[slot] == walk.names[1] and walk.seen_bounds[slot] > to_beat:
            continue
        walk.costs[1], rounds = estimate(market, walk, to_beat)
        done += rounds * (size + 3) * len(market.stock)
        walk.seen_names[slot], walk.seen_bounds[slot] = walk.names[1], walk.costs[1]
        if walk.costs[1] < walk.costs[row]:
            copy_row(walk, 1, row)
        if not walk.costs[1] > limit:
            copy_row(walk, 1, 0)
