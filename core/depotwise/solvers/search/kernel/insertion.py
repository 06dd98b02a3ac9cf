"""The cheapest place for one retailer: on a nearby route, on a new one, or with its carrier."""

import math
from typing import NamedTuple

from depotwise.solvers.compiled import EXTENDED, inlined, merged, step
from depotwise.solvers.search.kernel.failures import failure_km, lone_refills, refill_time_km
from depotwise.solvers.search.kernel.gaps import (
    best_gap,
    best_gap_with_refills,
    best_near_gap,
    best_timed_gap,
)
from depotwise.solvers.search.kernel.ledger import depot_load_cost, dock_cost, opening_cost, vehicle_cost
from depotwise.solvers.search.kernel.legs import km_via
from depotwise.solvers.search.kernel.loads import Cargo, cargo_of, fits, joint_cargo, may_run_out, may_take
from depotwise.solvers.search.kernel.pricing import (
    Trip,
    penalised_price,
    penalised_shift_price,
    present_price,
)
from depotwise.solvers.search.kernel.records import NONE, Model, Route, State
from depotwise.solvers.search.kernel.schedule import is_whole_shift, lone_span
from depotwise.solvers.search.kernel.spans import no_span
from depotwise.solvers.search.kernel.trips import best_side, tried_trip, trips_to_try
from depotwise.solvers.search.params import PARAMS


class Insertion(NamedTuple):
    """`route` is NONE for a new route, and `after` is then the node of its depot, or NONE for no route.

    A new route that joins a shift goes between the two trips.
    """

    cost: float
    route: int
    after: int
    vehicle: int
    failure_km: float
    previous_trip: int
    next_trip: int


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
        if may_take(model.vehicles[vehicle], cargo):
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
    if not fits(model.vehicles[vehicle], cargo):
        if upgrades and (not EXTENDED or is_whole_shift(route)):
            upgrade, vehicle = best_upgrade(model, state, route, cargo)
            others += upgrade
        elif EXTENDED and not may_take(model.vehicles[vehicle], cargo):
            return best
        failure = route.failure_km if vehicle == route.vehicle else 0.0
        least = others + penalised_price(model, state, Trip(depot, vehicle, cargo, route.km, failure))
        least -= present_price(state, route)
    if least >= best.cost:
        return best
    most_km = (best.cost - least) * model.vehicles[vehicle].per_rate
    overflows = may_run_out(model.vehicles[vehicle], cargo)
    minds_refills = overflows and state.minds_refills and route.size < PARAMS.long_route
    if EXTENDED and model.timed:
        time, extra_km, after = best_timed_gap(
            model, state, retailer, index, vehicle, best.cost - least, minds_refills
        )
        others += time
    elif minds_refills:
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
    return Insertion(cost, index, after, vehicle, failure, NONE, NONE) if cost < best.cost else best


@step
def on_new_route(model: Model, state: State, retailer: int, favoured: int, best: Insertion) -> Insertion:
    """The better of `best` and a route of its own, with the `favoured` vehicle type if that can serve."""
    demand = model.retailers[retailer]
    types, cargo = range(model.type_count), cargo_of(demand)
    if (
        favoured != NONE
        and fits(model.vehicles[favoured], cargo)
        and state.paid[favoured] < model.vehicles[favoured].count
    ):
        types = range(favoured, favoured + 1)
    for vehicle in types:
        if not fits(model.vehicles[vehicle], cargo):
            continue
        refills = lone_refills(model, retailer, vehicle)
        for position in range(state.usable_count):
            depot = state.usable[position]
            node = model.size + depot
            km = km_via(model, retailer, node, node)
            failure = km * refills
            if EXTENDED and refills:
                failure += refills * refill_time_km(model, depot, vehicle, retailer, km)
            cost = penalised_price(model, state, Trip(depot, vehicle, cargo, km, failure))
            cost += opening_cost(model, state, depot)
            if cost >= best.cost:
                continue
            cost += vehicle_cost(model, state, depot, vehicle, 0)
            cost += depot_load_cost(model, state, depot, demand.depot_load)
            if EXTENDED and model.timed and cost < best.cost:
                cost += penalised_shift_price(
                    model, state, vehicle, lone_span(model, retailer, depot, vehicle)
                )
            if cost < best.cost:
                best = Insertion(cost, NONE, node, vehicle, failure, NONE, NONE)
    return best


@step
def on_new_trip(model: Model, state: State, retailer: int, best: Insertion) -> Insertion:
    """The better of `best` and a route of its own within a shift that exists."""
    demand = model.retailers[retailer]
    cargo, depot, vehicle, price, failure, span = cargo_of(demand), NONE, NONE, 0.0, 0.0, no_span()
    for attempt in range(trips_to_try(state)):
        index = tried_trip(model, state, retailer, attempt)
        if index == NONE or not fits(model.vehicles[state.routes[index].vehicle], cargo):
            continue
        if state.routes[index].depot != depot or state.routes[index].vehicle != vehicle:
            depot, vehicle = state.routes[index].depot, state.routes[index].vehicle
            km = km_via(model, retailer, model.size + depot, model.size + depot)
            failure = lone_refills(model, retailer, vehicle) * (
                km + refill_time_km(model, depot, vehicle, retailer, km)
            )
            price = penalised_price(model, state, Trip(depot, vehicle, cargo, km, failure))
            price += depot_load_cost(model, state, depot, demand.depot_load)
            if price < best.cost:
                span = lone_span(model, retailer, depot, vehicle)
        if price < best.cost:
            time, previous, following = best_side(model, state, index, span)
            if price + time < best.cost:
                best = Insertion(
                    price + time, NONE, model.size + depot, vehicle, failure, previous, following
                )
    return best


@merged
def best_insertion(
    model: Model, state: State, retailer: int, favoured: int, upgrades: bool, candidates: int, most: float
) -> Insertion:
    """Look at the first `candidates` listed routes. They may change vehicle type if `upgrades` is set.

    A retailer without a carrier gets no place that costs `most` or more.
    """
    price, load = most, model.retailers[retailer].load
    if EXTENDED and model.has_carrier and model.carrier_prices[retailer] < math.inf:
        price = model.carrier_prices[retailer]
        if state.ventures > 0:
            price, state.ventures = price * model.carrier_markup, state.ventures - 1
    best = Insertion(price, NONE, NONE, NONE, 0.0, NONE, NONE)
    for position in range(candidates):
        index = state.candidates[position]
        if upgrades or state.routes[index].room >= load:
            best = on_route(model, state, retailer, index, upgrades, best)
    if best.cost <= state.least_route_cost[retailer] and state.open_depots >= model.min_depots:
        return best
    if EXTENDED and model.per_shift:
        best = on_new_trip(model, state, retailer, best)
    return on_new_route(model, state, retailer, favoured, best)
