"""Changes too large for ruin and recreate to find: routes swap tails or vehicles, shifts their last trips.

They come before a ruin, which takes off what no longer fits and lets the seams be mended.
"""

from depotwise.solvers.compiled import EXTENDED, inlined, step
from depotwise.solvers.search.kernel.failures import failure_km
from depotwise.solvers.search.kernel.journal import changing_route
from depotwise.solvers.search.kernel.ledger import book, change_vehicle, reprice
from depotwise.solvers.search.kernel.legs import driving_minutes, km_from
from depotwise.solvers.search.kernel.links import insert_stop, remove_stops
from depotwise.solvers.search.kernel.loads import cargo_of, may_take
from depotwise.solvers.search.kernel.pricing import penalised_shift_price
from depotwise.solvers.search.kernel.records import NONE, Model, State
from depotwise.solvers.search.kernel.rng import below, uniform
from depotwise.solvers.search.kernel.schedule import (
    between_trips,
    first_trip,
    from_return,
    present_shift_price,
    through_loading,
)
from depotwise.solvers.search.kernel.shifts import chain
from depotwise.solvers.search.kernel.spans import joined, no_span, span_of
from depotwise.solvers.search.kernel.trips import tried_trip, trips_to_try
from depotwise.solvers.search.params import PARAMS


@inlined
def beyond(state: State, stop: int, forward: bool) -> int:
    return state.stops[stop].next if forward else state.stops[stop].previous


@step
def list_tail(model: Model, state: State, node: int, forward: bool, position: int) -> tuple[int, float]:
    """List a route from `node` on in `moved`. Returns the end of the list, and its load."""
    load = 0.0
    while node < model.size:
        state.moved[position], load = node, load + model.retailers[node].load
        node, position = beyond(state, node, forward), position + 1
    return position, load


@step
def take_off(model: Model, state: State, index: int, begin: int, end: int, forward: bool) -> None:
    if end > begin:
        remove_stops(model, state, index, state.moved[begin if forward else end - 1], end - begin)


@step
def put_on(model: Model, state: State, index: int, begin: int, end: int, after: int, forward: bool) -> None:
    """Insert listed stops `after` a node, in their order or against it."""
    if end > begin and state.routes[index].size == 0:
        book(model, state, state.routes[index], 1)
    for position in range(begin, end):
        insert_stop(model, state, state.moved[position], index, after)
        after = state.moved[position] if forward else after


@step
def crossing_time(model: Model, state: State, stop: int, near: int) -> float:
    """About what two shifts' prices would rise by if they swapped tails, with `stop` going on to `near`."""
    own, other = state.stops[stop].route, state.stops[near].route
    route, host, loose, left = (
        state.routes[own],
        state.routes[other],
        state.stops[stop].next,
        state.stops[near].previous,
    )
    pace = model.vehicles[route.vehicle].pace
    driving = driving_minutes(model, pace, stop, near, km_from(model, stop, near))
    first = joined(span_of(state.through_stop[stop]), driving, span_of(state.from_stop[near]))
    before = span_of(state.through_stop[left]) if left < model.size else through_loading(model, state, host)
    after = span_of(state.from_stop[loose]) if loose < model.size else from_return(model, state, route)
    second = joined(before, driving_minutes(model, pace, left, loose, km_from(model, left, loose)), after)
    cost = penalised_shift_price(model, state, route.vehicle, first) - present_shift_price(state, own)
    return (
        cost + penalised_shift_price(model, state, host.vehicle, second) - present_shift_price(state, other)
    )


@inlined
def may_share_shifts(state: State, one: int, other: int) -> bool:
    """Whether two routes are in different shifts, with the same depot and vehicle type."""
    a, b = state.routes[one], state.routes[other]
    return (
        a.depot == b.depot and a.vehicle == b.vehicle and first_trip(state, one) != first_trip(state, other)
    )


@inlined
def exchange_tails(model: Model, state: State, stop: int) -> int:
    """Link `stop` to a neighbour: 2-opt* between routes, which may join them, and 2-opt within one.

    Returns a stop at the second new link, or NONE if no promising exchange was found.
    """
    own = state.stops[stop].route
    route, limit = state.routes[own], PARAMS.exchange_steps * model.step_cost
    nearest = min(PARAMS.nearest_gaps, model.neighbour_count) - 1
    for _ in range(PARAMS.exchange_tries if nearest else 0):
        near = model.neighbours[stop, 1 + below(state.rng, nearest)]
        other, forward = state.stops[near].route, uniform(state.rng) < 0.5
        onward = not forward if other == own else uniform(state.rng) < 0.5
        if EXTENDED and (other == NONE or (model.windows and other == own)):
            continue
        if EXTENDED and model.windows:
            forward = onward = True
        loose, left = beyond(state, stop, forward), beyond(state, near, not onward)
        extra_km = km_from(model, stop, near) + km_from(model, loose, left)
        extra_km -= km_from(model, stop, loose) + km_from(model, near, left)
        if near == loose or extra_km * model.vehicles[route.vehicle].rate > limit:
            continue
        if (
            EXTENDED
            and model.windows
            and crossing_time(model, state, stop, near)
            > PARAMS.exchange_lateness * state.lateness_penalty + limit
        ):
            continue
        middle, given = list_tail(model, state, loose, forward, 0)
        if other == own:
            for position in range(middle):
                if state.moved[position] == near:
                    take_off(model, state, own, 0, position + 1, forward)
                    put_on(model, state, own, 0, position + 1, stop if forward else left, not forward)
                    return loose
            continue
        end, taken = list_tail(model, state, near, onward, middle)
        excess = max(taken - given - route.room, given - taken - state.routes[other].room)
        if excess * model.per_load > PARAMS.exchange_excess:
            continue
        if EXTENDED and model.per_shift and forward and onward and may_share_shifts(state, own, other):
            later, others = route.next_trip, state.routes[other].next_trip
            chain(model, state, own, others)
            chain(model, state, other, later)
        take_off(model, state, own, 0, middle, forward)
        take_off(model, state, other, middle, end, onward)
        put_on(model, state, own, middle, end, stop if forward else model.size + route.depot, forward)
        home = model.size + state.routes[other].depot
        put_on(model, state, other, 0, middle, left if onward else home, onward)
        return loose if loose < model.size else left if left < model.size else near
    return NONE


@step
def exchange_days(model: Model, state: State, stop: int) -> int:
    """Let the route of `stop` be followed by the rest of another shift, which gets the rest of this one.

    Returns a stop of the route that now follows, or NONE if no promising exchange was found.
    """
    own = state.stops[stop].route
    route, limit = state.routes[own], PARAMS.exchange_steps * model.step_cost
    for _ in range(PARAMS.exchange_tries):
        other = tried_trip(model, state, stop, below(state.rng, trips_to_try(state)))
        if other == NONE or not may_share_shifts(state, own, other):
            continue
        earlier, later = state.routes[other].previous_trip, route.next_trip
        cost = penalised_shift_price(model, state, route.vehicle, between_trips(state, own, no_span(), other))
        cost += penalised_shift_price(
            model, state, route.vehicle, between_trips(state, earlier, no_span(), later)
        )
        cost -= present_shift_price(state, own) + present_shift_price(state, other)
        if earlier == NONE and later == NONE:
            cost -= model.vehicles[route.vehicle].fixed_cost + state.rule_penalty * (state.extra_vehicles > 0)
        if cost <= limit + PARAMS.exchange_lateness * state.lateness_penalty:
            chain(model, state, own, other)
            chain(model, state, earlier, later)
            return state.routes[other].first
    return NONE


@step
def rest_of_shift_fits(model: Model, state: State, index: int, vehicle: int) -> bool:
    trip = first_trip(state, index)
    while trip != NONE:
        if trip != index and not may_take(model.vehicles[vehicle], cargo_of(state.routes[trip].demand)):
            return False
        trip = state.routes[trip].next_trip
    return True


@step
def change_shift_vehicle(model: Model, state: State, index: int, vehicle: int) -> None:
    trip = first_trip(state, index)
    while trip != NONE:
        route = changing_route(state, trip)
        change_vehicle(model, state, route, vehicle)
        route.failure_km = failure_km(model, state, route, vehicle, False, NONE, NONE)
        reprice(model, state, route)
        trip = route.next_trip


@inlined
def exchange_vehicles(model: Model, state: State, stop: int) -> int:
    """Give the route of `stop` another type: if none is spare, that of another route, which gets this one.

    Returns a stop of the second route that changed, else `stop`, or NONE if nothing did.
    """
    own = state.stops[stop].route
    before, vehicle = state.routes[own].vehicle, below(state.rng, model.type_count)
    for attempt in range(PARAMS.exchange_tries):
        near = model.neighbours[stop, below(state.rng, model.neighbour_count)]
        near = below(state.rng, model.size) if attempt % 2 else near
        other = state.stops[near].route
        if EXTENDED and other == NONE:
            continue
        spare = state.paid[vehicle] < model.vehicles[vehicle].count
        vehicle = vehicle if spare and attempt == 0 else state.routes[other].vehicle
        excess = state.routes[own].demand.load - model.vehicles[vehicle].capacity
        swaps = not spare or attempt > 0
        if swaps:
            excess = max(excess, state.routes[other].demand.load - model.vehicles[before].capacity)
        if vehicle == before or excess * model.per_load > PARAMS.mean_removed:
            continue
        if EXTENDED and model.per_shift:
            if not rest_of_shift_fits(model, state, own, vehicle) or (
                swaps and not rest_of_shift_fits(model, state, other, before)
            ):
                continue
            change_shift_vehicle(model, state, own, vehicle)
            if swaps:
                change_shift_vehicle(model, state, other, before)
        else:
            change_vehicle(model, state, changing_route(state, own), vehicle)
            if swaps:
                change_vehicle(model, state, changing_route(state, other), before)
        return near if swaps else stop
    return NONE
