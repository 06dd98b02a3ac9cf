"""Changes too large for ruin and recreate to find: routes swap their tails, or their vehicles.

They come before a ruin, which takes off what no longer fits and lets the seams be mended.
"""

from depotwise.solvers.compiled import inlined, step
from depotwise.solvers.search.kernel.journal import changing_route
from depotwise.solvers.search.kernel.ledger import book, change_vehicle
from depotwise.solvers.search.kernel.legs import km_from
from depotwise.solvers.search.kernel.links import insert_stop, remove_stops
from depotwise.solvers.search.kernel.records import NONE, Model, State
from depotwise.solvers.search.kernel.rng import below, uniform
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
        loose, left = beyond(state, stop, forward), beyond(state, near, not onward)
        extra_km = km_from(model, stop, near) + km_from(model, loose, left)
        extra_km -= km_from(model, stop, loose) + km_from(model, near, left)
        if near == loose or extra_km * model.vehicles[route.vehicle].rate > limit:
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
        take_off(model, state, own, 0, middle, forward)
        take_off(model, state, other, middle, end, onward)
        put_on(model, state, own, middle, end, stop if forward else model.size + route.depot, forward)
        home = model.size + state.routes[other].depot
        put_on(model, state, other, 0, middle, left if onward else home, onward)
        return loose if loose < model.size else left if left < model.size else near
    return NONE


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
        spare = state.paid[vehicle] < model.vehicles[vehicle].count
        vehicle = vehicle if spare and attempt == 0 else state.routes[other].vehicle
        excess = state.routes[own].demand.load - model.vehicles[vehicle].capacity
        swaps = not spare or attempt > 0
        if swaps:
            excess = max(excess, state.routes[other].demand.load - model.vehicles[before].capacity)
        if vehicle != before and excess * model.per_load <= PARAMS.mean_removed:
            change_vehicle(model, state, changing_route(state, own), vehicle)
            if swaps:
                change_vehicle(model, state, changing_route(state, other), before)
            return near if swaps else stop
    return NONE
