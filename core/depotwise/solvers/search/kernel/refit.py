"""Give a changed route its best depot, first stop, direction and vehicle type."""

import math

from depotwise.solvers.compiled import EXTENDED, inlined, merged, step
from depotwise.solvers.search.kernel.failures import failure_km
from depotwise.solvers.search.kernel.ledger import (
    add_depot_load,
    book,
    depot_load_cost,
    opening_cost,
    reprice,
    vehicle_cost,
)
from depotwise.solvers.search.kernel.legs import km_from, km_via
from depotwise.solvers.search.kernel.links import link
from depotwise.solvers.search.kernel.loads import cargo_of, may_run_out, may_take
from depotwise.solvers.search.kernel.pricing import Trip, penalised_price, penalised_shift_price
from depotwise.solvers.search.kernel.records import NONE, Model, Route, State
from depotwise.solvers.search.kernel.rng import below, uniform
from depotwise.solvers.search.kernel.schedule import (
    between_trips,
    is_whole_shift,
    present_shift_price,
    ring_span,
)
from depotwise.solvers.search.kernel.shifts import reprice_shift
from depotwise.solvers.search.kernel.trips import move_trip
from depotwise.solvers.search.params import PARAMS


@step
def shift_price_with(
    model: Model, state: State, route: Route, depot: int, vehicle: int, first: int, backwards: bool
) -> float:
    """The penalised price of a route's shift, were the route driven so."""
    span = ring_span(model, state, route, depot, vehicle, first, backwards)
    return penalised_shift_price(
        model, state, vehicle, between_trips(state, route.previous_trip, span, route.next_trip)
    )


@inlined
def best_cut(model: Model, state: State, route: Route, depot: int, closing_km: float) -> tuple[float, int]:
    """With the stops as a ring: the least distance that a depot adds, and the stop that it follows."""
    node, stop = model.size + depot, route.first
    least, best = km_via(model, node, route.last, route.first) - closing_km, route.last
    # Windows fix which stop comes first.
    for _ in range(0 if EXTENDED and model.windows else route.size - 1):
        row = state.stops[stop]
        extra_km = km_via(model, node, stop, row.next) - row.next_km
        if extra_km < least:
            least, best = extra_km, stop
        stop = row.next
    return least, best


@inlined
def move_to_best_depot(model: Model, state: State, route: Route) -> None:
    """Move a route, which must be struck from the books, to its cheapest depot and cut."""
    first, last, cargo = route.first, route.last, cargo_of(route.demand)
    closing_km = km_from(model, last, first)
    ring_km = route.km - route.first_km - state.stops[last].next_km + closing_km
    least, best_depot, best_last = math.inf, route.depot, last
    offset = below(state.rng, state.usable_count)
    for attempt in range(-1, min(state.usable_count, PARAMS.depots_tried)):
        depot = route.depot if attempt < 0 else state.usable[(offset + attempt) % state.usable_count]
        cost = opening_cost(model, state, depot) + vehicle_cost(model, state, depot, route.vehicle, 0)
        cost += depot_load_cost(model, state, depot, route.demand.depot_load)
        lower_bound = cost + penalised_price(model, state, Trip(depot, route.vehicle, cargo, ring_km, 0.0))
        if lower_bound < least and (attempt < 0 or depot != route.depot):
            extra_km, cut = best_cut(model, state, route, depot, closing_km)
            cost += penalised_price(model, state, Trip(depot, route.vehicle, cargo, ring_km + extra_km, 0.0))
            if EXTENDED and model.timed and cost < least:
                start = first if cut == last else state.stops[cut].next
                if depot == route.depot and cut == last:
                    cost += present_shift_price(state, state.stops[first].route)
                else:
                    cost += shift_price_with(model, state, route, depot, route.vehicle, start, False)
            if cost < least:
                least, best_depot, best_last = cost, depot, cut
    if best_depot != route.depot or best_last != last:
        route.depot, node = best_depot, model.size + best_depot
        link(model, state, route, last, first, closing_km)
        first = state.stops[best_last].next
        link(model, state, route, node, first, km_from(model, node, first))
        link(model, state, route, best_last, node, km_from(model, best_last, node))


@inlined
def reversed_km(model: Model, state: State, route: Route) -> float:
    if model.symmetric:
        return route.km
    km, stop = km_from(model, model.size + route.depot, route.last), route.last
    for _ in range(route.size):
        km += km_from(model, stop, state.stops[stop].previous)
        stop = state.stops[stop].previous
    return km


@inlined
def reverse(model: Model, state: State, route: Route) -> None:
    origin, node = model.size + route.depot, route.last
    for _ in range(route.size + 1):
        following = state.stops[node].previous if node < model.size else node
        link(model, state, route, origin, node, km_from(model, origin, node))
        origin, node = node, following


@inlined
def choose_vehicle_and_direction(model: Model, state: State, route: Route, known: bool) -> None:
    """For a route that is struck from the books, and whose `failure_km` may be `known` as it stands."""
    back_km, cargo = reversed_km(model, state, route), cargo_of(route.demand)
    least, turn, own = math.inf, False, route.vehicle
    for attempt in range(1 if EXTENDED and not is_whole_shift(route) else model.type_count):
        vehicle = (own + attempt) % model.type_count
        row = model.vehicles[vehicle]
        if attempt > 0 and not may_take(row, cargo):
            continue
        fixed_cost = vehicle_cost(model, state, route.depot, vehicle, 0)
        for backwards in range(1 if model.symmetric and not may_run_out(row, cargo) else 2):
            km, others = back_km if backwards else route.km, fixed_cost
            price = penalised_price(model, state, Trip(route.depot, vehicle, cargo, km, 0.0))
            as_it_is = known and not (attempt or backwards)
            if EXTENDED and model.timed and others + price < least:
                if as_it_is:
                    others += present_shift_price(state, state.stops[route.first].route)
                else:
                    first = route.last if backwards else route.first
                    others += shift_price_with(
                        model, state, route, route.depot, vehicle, first, backwards == 1
                    )
            if others + price >= least:
                continue
            failure = route.failure_km
            if not as_it_is:
                failure = failure_km(model, state, route, vehicle, backwards == 1, NONE, NONE)
            cost = others + penalised_price(model, state, Trip(route.depot, vehicle, cargo, km, failure))
            if cost < least:
                least, turn = cost, backwards == 1
                route.vehicle, route.failure_km = vehicle, failure
    if turn:
        reverse(model, state, route)


@merged
def refit(model: Model, state: State, index: int, may_move: bool) -> None:
    route = state.routes[index]
    if EXTENDED and model.per_shift and may_move and uniform(state.rng) < PARAMS.trip_move_chance:
        move_trip(model, state, index)
    depot, first, vehicle = route.depot, route.first, route.vehicle
    book(model, state, route, -1)
    if (
        may_move
        and uniform(state.rng) * route.size < PARAMS.long_route
        and (not EXTENDED or is_whole_shift(route))
    ):
        add_depot_load(model, state, route.depot, -route.demand.depot_load)
        move_to_best_depot(model, state, route)
        add_depot_load(model, state, route.depot, route.demand.depot_load)
    moved = route.depot != depot or route.first != first
    choose_vehicle_and_direction(model, state, route, not (state.building or moved))
    book(model, state, route, 1)
    reprice(model, state, route)
    if EXTENDED and model.timed and (moved or route.first != first or route.vehicle != vehicle):
        reprice_shift(model, state, index)
