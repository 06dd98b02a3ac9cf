"""Where a route goes among the shifts."""

from depotwise.solvers.compiled import inlined, step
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
from depotwise.solvers.search.kernel.loads import cargo_of, may_take
from depotwise.solvers.search.kernel.pricing import (
    Trip,
    penalised_price,
    penalised_shift_price,
    present_price,
)
from depotwise.solvers.search.kernel.records import NONE, Model, State
from depotwise.solvers.search.kernel.rng import below, uniform
from depotwise.solvers.search.kernel.schedule import between_trips, present_shift_price, ring_span
from depotwise.solvers.search.kernel.shifts import join_shift, leave_shift, reprice_shift
from depotwise.solvers.search.kernel.spans import Span
from depotwise.solvers.search.params import PARAMS


@inlined
def trips_to_try(state: State) -> int:
    return min(state.slots, PARAMS.trips_tried)


@inlined
def tried_trip(model: Model, state: State, retailer: int, attempt: int) -> int:
    """Each route if they are few, else by turns a random one and one near the retailer. May be NONE."""
    if state.slots <= PARAMS.trips_tried:
        index = attempt
    elif attempt % 2:
        index = below(state.rng, state.slots)
    else:
        index = state.stops[model.neighbours[retailer, below(state.rng, model.neighbour_count)]].route
    return index if index != NONE and state.routes[index].size > 0 else NONE


@step
def best_side(model: Model, state: State, index: int, span: Span) -> tuple[float, int, int]:
    """What a trip adds to a shift after this route, or before it if it is the first; and its neighbours.

    Of shifts that it costs the same, long ones tend to be chosen, so that short ones can be given up.
    """
    route, previous = state.routes[index], index
    following = route.next_trip
    shift = between_trips(state, previous, span, following)
    least = penalised_shift_price(model, state, route.vehicle, shift)
    if route.previous_trip == NONE:
        cost = penalised_shift_price(model, state, route.vehicle, between_trips(state, NONE, span, index))
        if cost < least:
            least, previous, following = cost, NONE, index
    packing = 1e-6 * model.step_cost * model.per_minute * shift.duration * uniform(state.rng)
    return least - packing - present_shift_price(state, index), previous, following


@step
def move_trip(model: Model, state: State, index: int) -> None:
    """To its cheapest place in any shift, whose depot and vehicle it takes, or to a shift of its own."""
    route = state.routes[index]
    left = route.previous_trip if route.previous_trip != NONE else route.next_trip
    leave_shift(model, state, index)
    if left != NONE:
        reprice_shift(model, state, left)
    book(model, state, route, -1)
    add_depot_load(model, state, route.depot, -route.demand.depot_load)
    depot, vehicle, cargo, home = route.depot, route.vehicle, cargo_of(route.demand), model.size + route.depot
    inner_km = route.km - km_via(model, home, route.last, route.first)
    span = ring_span(model, state, route, depot, vehicle, route.first, False)
    price = present_price(state, route) + depot_load_cost(model, state, depot, route.demand.depot_load)
    least = price + opening_cost(model, state, depot) + vehicle_cost(model, state, depot, vehicle, 0)
    least, previous, following = least + penalised_shift_price(model, state, vehicle, span), NONE, NONE
    for attempt in range(-1, trips_to_try(state)):
        other = left if attempt < 0 else tried_trip(model, state, route.first, attempt)
        if other in (NONE, index):
            continue
        host = state.routes[other]
        if host.depot != depot or host.vehicle != vehicle:
            if host.vehicle != route.vehicle and not may_take(model.vehicles[host.vehicle], cargo):
                continue
            depot, vehicle, failure = host.depot, host.vehicle, route.failure_km
            if vehicle != route.vehicle:
                failure = failure_km(model, state, route, vehicle, False, NONE, NONE)
            km = inner_km + km_via(model, model.size + depot, route.last, route.first)
            price = penalised_price(model, state, Trip(depot, vehicle, cargo, km, failure))
            price += depot_load_cost(model, state, depot, route.demand.depot_load)
            if price < least:
                span = ring_span(model, state, route, depot, vehicle, route.first, False)
        if price < least:
            time, before, after = best_side(model, state, other, span)
            if price + time < least:
                least, previous, following = price + time, before, after
    if previous != NONE or following != NONE:
        host = state.routes[max(previous, following)]
        if host.depot != route.depot or host.vehicle != route.vehicle:
            route.depot, route.vehicle, home = host.depot, host.vehicle, model.size + host.depot
            link(model, state, route, home, route.first, km_from(model, home, route.first))
            link(model, state, route, route.last, home, km_from(model, route.last, home))
            route.failure_km = failure_km(model, state, route, route.vehicle, False, NONE, NONE)
            reprice(model, state, route)
    add_depot_load(model, state, route.depot, route.demand.depot_load)
    book(model, state, route, 1)
    join_shift(model, state, index, previous, following)
    reprice_shift(model, state, index)
