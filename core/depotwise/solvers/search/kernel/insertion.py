"""The cheapest place for one retailer: on a nearby route, or on a new one."""

import math
from typing import NamedTuple

from depotwise.solvers.compiled import inlined, merged, step
from depotwise.solvers.search.kernel.arrays import NONE, Model, Row, State
from depotwise.solvers.search.kernel.chance import below
from depotwise.solvers.search.kernel.ledger import opening_cost, overrun, stock_cost, vehicle_cost
from depotwise.solvers.search.kernel.legs import in_row, km_via, row_address
from depotwise.solvers.search.kernel.refills import Load, expected_refills, failure_km, shifted
from depotwise.solvers.search.kernel.ruin import LONG_ROUTE

GAPS_PER_BLINK = 100
NEAREST = 16


class Insertion(NamedTuple):
    """`route` is NONE for a new route, and `after` is then the node of its depot."""

    cost: float
    route: int
    after: int
    vehicle: int
    failure_km: float


@inlined
def overlooked_gap(state: State, gaps: int) -> int:
    """One of the next `gaps`, or NONE: about one in a hundred, so that a ruin can be mended in other ways."""
    state.until_blink -= gaps
    if state.until_blink > 0:
        return NONE
    state.until_blink = 1 + below(state.random, 2 * GAPS_PER_BLINK)
    return below(state.random, gaps)


@inlined
def best_gap(model: Model, state: State, retailer: int, route: Row, most_km: float) -> tuple[float, int]:
    """The least extra distance below `most_km`, and the node to follow. The search's hottest loop."""
    outward, inward = row_address(model, 0, retailer), row_address(model, 1, retailer)
    overlooked, node, following = overlooked_gap(state, route.size + 1), model.size + route.depot, route.first
    best, extra_km = NONE, in_row(inward, node) + in_row(outward, following) - route.first_km
    if extra_km < most_km and overlooked != route.size:
        best, most_km = node, extra_km
    for gap in range(route.size):
        stop = state.stops[following]
        extra_km = in_row(inward, following) + in_row(outward, stop.next) - stop.next_km
        if gap != overlooked:
            best, most_km = following if extra_km < most_km else best, min(extra_km, most_km)
        following = stop.next
    return most_km, best


@step
def best_near_gap(model: Model, state: State, retailer: int, index: int, most_km: float) -> tuple[float, int]:
    """As `best_gap` for a long route or without a matrix: only beside the depot and near retailers."""
    route, best = state.routes[index], NONE
    nearest = min(NEAREST, model.neighbour_count)
    for rank in range(nearest + 2):
        end = route.first if rank == nearest else route.last
        member = model.neighbours[retailer, rank] if rank < nearest else end
        stop = state.stops[member]
        if stop.route != index:
            continue
        arriving_km = state.stops[stop.previous].next_km if stop.previous < model.size else route.first_km
        for node, following, leg_km in (
            (stop.previous, member, arriving_km),
            (member, stop.next, stop.next_km),
        ):
            extra_km = km_via(model, retailer, node, following) - leg_km
            if extra_km < most_km and overlooked_gap(state, 2) == NONE:
                most_km, best = extra_km, node
    return most_km, best


@inlined
def best_upgrade(model: Model, state: State, route: Row, load: float) -> tuple[float, int]:
    """The cheapest change to a vehicle type that holds `load`."""
    own = model.vehicles[route.vehicle]
    shared = model.per_vehicle and state.uses[route.depot, route.vehicle] > 1
    least, best = math.inf, NONE
    for vehicle in range(model.type_count):
        row = model.vehicles[vehicle]
        if row.capacity >= load:
            cost = vehicle_cost(model, state, route.depot, vehicle) + (row.rate - own.rate) * route.km
            if cost < least:
                least, best = cost, vehicle
    return least - (0.0 if shared else own.fixed_cost) - own.rate * route.failure_km, best


@inlined
def on_route(model: Model, state: State, retailer: int, index: int, best: Insertion) -> Insertion:
    """The better of `best` and the cheapest place on one route."""
    route, demand = state.routes[index], model.retailers[retailer]
    cost, vehicle, failure_before = (
        stock_cost(model, state, route.depot, demand.stock),
        route.vehicle,
        route.failure_km,
    )
    if route.room < demand.load:
        upgrade, vehicle = best_upgrade(model, state, route, route.load + demand.load)
        cost, failure_before = cost + upgrade, 0.0
    if cost >= best.cost:
        return best
    row = model.vehicles[vehicle]
    most_km = (best.cost - cost) * row.per_rate
    if route.size < LONG_ROUTE and model.matrices[0]:
        extra_km, after = best_gap(model, state, retailer, route, most_km)
    else:
        extra_km, after = best_near_gap(model, state, retailer, index, most_km)
    if after == NONE:
        return best
    failure = 0.0
    if route.high + demand.high > row.capacity:
        failure = failure_km(model, state, route, vehicle, False, retailer, after)
    cost += row.rate * (extra_km + failure - failure_before)
    if model.limited:
        cost += state.rule_penalty * (overrun(row, route.km + extra_km) - route.overrun)
    return Insertion(cost, index, after, vehicle, failure) if cost < best.cost else best


@step
def on_new_route(model: Model, state: State, retailer: int, favoured: int, best: Insertion) -> Insertion:
    """The better of `best` and a route of its own, with the `favoured` vehicle type if that can serve."""
    demand = model.retailers[retailer]
    types = range(model.type_count)
    if (
        favoured != NONE
        and model.vehicles[favoured].capacity >= demand.load
        and state.paid[favoured] < model.vehicles[favoured].count
    ):
        types = range(favoured, favoured + 1)
    for vehicle in types:
        row = model.vehicles[vehicle]
        if row.capacity < demand.load:
            continue
        refills = expected_refills(model, shifted(Load(0.0, 0.0, 0.0, 0.0, 0.0), demand, 1.0), vehicle)
        for position in range(state.usable_count):
            depot = state.usable[position]
            node = model.size + depot
            km = km_via(model, retailer, node, node)
            cost = row.rate * km * (1 + refills) + opening_cost(model, state, depot)
            if cost >= best.cost:
                continue
            cost += vehicle_cost(model, state, depot, vehicle) + stock_cost(model, state, depot, demand.stock)
            cost += state.rule_penalty * overrun(row, km)
            if cost < best.cost:
                best = Insertion(cost, NONE, node, vehicle, km * refills)
    return best


@merged
def best_insertion(
    model: Model, state: State, retailer: int, favoured: int, upgrades: bool, candidates: int
) -> Insertion:
    """Look at the first `candidates` listed routes. They may change vehicle type if `upgrades` is set."""
    best, load = Insertion(math.inf, NONE, NONE, NONE, 0.0), model.retailers[retailer].load
    for position in range(candidates):
        index = state.candidates[position]
        if upgrades or state.routes[index].room >= load:
            best = on_route(model, state, retailer, index, best)
    if best.cost <= state.least_route_cost[retailer] and state.open_depots >= model.min_depots:
        return best
    return on_new_route(model, state, retailer, favoured, best)
