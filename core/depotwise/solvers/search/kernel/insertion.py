"""The cheapest place for one retailer: on a nearby route, or on a new one."""

import math
from typing import NamedTuple

from depotwise.solvers.compiled import inlined, merged, step
from depotwise.solvers.search.kernel.failures import failure_km
from depotwise.solvers.search.kernel.ledger import depot_load_cost, dock_cost, opening_cost, vehicle_cost
from depotwise.solvers.search.kernel.legs import in_row, km_via, row_address
from depotwise.solvers.search.kernel.loads import (
    Cargo,
    cargo_of,
    expected_refills,
    joint_cargo,
    load_of,
    may_overflow,
    plus,
)
from depotwise.solvers.search.kernel.pricing import Trip, penalised_price, present_price
from depotwise.solvers.search.kernel.records import NONE, Model, Route, State
from depotwise.solvers.search.kernel.rng import below
from depotwise.solvers.search.params import PARAMS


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
    state.until_blink = 1 + below(state.rng, 2 * PARAMS.gaps_per_blink)
    return below(state.rng, gaps)


@inlined
def best_gap(model: Model, state: State, retailer: int, route: Route, most_km: float) -> tuple[float, int]:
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
    nearest = min(PARAMS.nearest_gaps, model.neighbour_count)
    for rank in range(nearest + 2):
        if rank < nearest:
            member = model.neighbours[retailer, rank]
        else:
            member = route.first if rank == nearest else route.last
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


@step
def best_gap_with_refills(
    model: Model, state: State, retailer: int, route: Route, vehicle: int
) -> tuple[float, int]:
    """As `best_gap`, but slow: a detour can pay if the vehicle then runs out near its depot."""
    node, following, leg_km = model.size + route.depot, route.first, route.first_km
    least, best_km, best = math.inf, 0.0, NONE
    for _ in range(route.size + 1):
        extra_km = km_via(model, retailer, node, following) - leg_km
        if extra_km < least:
            km = extra_km + failure_km(model, state, route, vehicle, False, retailer, node)
            if km < least:
                least, best_km, best = km, extra_km, node
        if following < model.size:
            node, following, leg_km = following, state.stops[following].next, state.stops[following].next_km
    return best_km, best


@inlined
def best_upgrade(model: Model, state: State, route: Route, cargo: Cargo) -> tuple[float, int]:
    """The cheapest vehicle type for `cargo`, and what changing to it adds beside the route's price."""
    depot, own = route.depot, route.vehicle
    refund = vehicle_cost(model, state, depot, own, 1)
    if not (model.per_vehicle and state.uses[depot, own] > 1):
        # The new vehicle takes the old one's place at the depot.
        refund += dock_cost(model, state, depot, 0) - dock_cost(model, state, depot, 1)
    least, best_change, best = math.inf, math.inf, own
    for vehicle in range(model.type_count):
        if model.vehicles[vehicle].most_load >= cargo.load:
            change = 0.0 if vehicle == own else vehicle_cost(model, state, depot, vehicle, 0) - refund
            cost = change + penalised_price(model, state, Trip(depot, vehicle, cargo, route.km, 0.0))
            if cost < least:
                least, best_change, best = cost, change, vehicle
    return best_change, best


@inlined
def on_route(
    model: Model, state: State, retailer: int, index: int, upgrades: bool, best: Insertion
) -> Insertion:
    """The better of `best` and the cheapest place on one route."""
    route, demand = state.routes[index], model.retailers[retailer]
    depot, vehicle, cargo = route.depot, route.vehicle, joint_cargo(route.demand, demand)
    # `others` is what the plan's cost changes by beside the route's price, and `least` what it must in all.
    least = others = depot_load_cost(model, state, depot, demand.depot_load)
    if cargo.load > model.vehicles[vehicle].capacity:
        if upgrades:
            upgrade, vehicle = best_upgrade(model, state, route, cargo)
            others += upgrade
        failure = route.failure_km if vehicle == route.vehicle else 0.0
        least = others + penalised_price(model, state, Trip(depot, vehicle, cargo, route.km, failure))
        least -= present_price(state, route)
    if least >= best.cost:
        return best
    most_km = (best.cost - least) * model.vehicles[vehicle].per_rate
    overflows = may_overflow(plus(load_of(route.demand), demand, 1), model.vehicles[vehicle].capacity)
    if overflows and state.minds_refills and route.size < PARAMS.long_route:
        extra_km, after = best_gap_with_refills(model, state, retailer, route, vehicle)
    elif route.size < PARAMS.long_route and model.matrices[0]:
        extra_km, after = best_gap(model, state, retailer, route, most_km)
    else:
        extra_km, after = best_near_gap(model, state, retailer, index, most_km)
    if after == NONE:
        return best
    failure = failure_km(model, state, route, vehicle, False, retailer, after) if overflows else 0.0
    cost = others + penalised_price(model, state, Trip(depot, vehicle, cargo, route.km + extra_km, failure))
    cost -= present_price(state, route)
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
        if model.vehicles[vehicle].capacity < demand.load:
            continue
        refills = expected_refills(model, load_of(demand), vehicle)
        for position in range(state.usable_count):
            depot = state.usable[position]
            node = model.size + depot
            km = km_via(model, retailer, node, node)
            cost = penalised_price(model, state, Trip(depot, vehicle, cargo_of(demand), km, km * refills))
            cost += opening_cost(model, state, depot)
            if cost >= best.cost:
                continue
            cost += vehicle_cost(model, state, depot, vehicle, 0)
            cost += depot_load_cost(model, state, depot, demand.depot_load)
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
            best = on_route(model, state, retailer, index, upgrades, best)
    if best.cost <= state.least_route_cost[retailer] and state.open_depots >= model.min_depots:
        return best
    return on_new_route(model, state, retailer, favoured, best)
