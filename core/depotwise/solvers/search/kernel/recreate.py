"""Put the removed retailers back, one by one, each at its cheapest place."""

import math

from depotwise.solvers.compiled import EXTENDED, inlined, step
from depotwise.solvers.search.kernel.insertion import Insertion, best_insertion
from depotwise.solvers.search.kernel.journal import changing_route
from depotwise.solvers.search.kernel.ledger import change_vehicle, reprice
from depotwise.solvers.search.kernel.legs import km_from
from depotwise.solvers.search.kernel.links import insert_stop, set_handed_over, start_route
from depotwise.solvers.search.kernel.records import NONE, Model, State
from depotwise.solvers.search.kernel.rng import below, uniform
from depotwise.solvers.search.kernel.shifts import join_shift, reprice_around, reprice_shift
from depotwise.solvers.search.params import PARAMS


@inlined
def sort_removed(model: Model, state: State) -> None:
    """Into random order, largest first, farthest first or nearest first."""
    order, keys = uniform(state.rng) - PARAMS.random_order_chance, state.sort_keys
    sign = 1 if below(state.rng, 3) == 0 else -1
    for position in range(state.removed_count):
        retailer = state.removed[position]
        key = uniform(state.rng)
        if order >= PARAMS.by_size_chance and not (EXTENDED and state.kept_stops[retailer].handed_over):
            depot = model.size + state.kept_routes[state.kept_stops[retailer].route].depot
            key = km_from(model, retailer, depot) * sign
        elif order >= 0:
            key = -model.retailers[retailer].load * (1 + 1e-3 * key)
        while position > 0 and keys[position - 1] > key:
            keys[position] = keys[position - 1]
            state.removed[position] = state.removed[position - 1]
            position -= 1
        keys[position], state.removed[position] = key, retailer


@inlined
def list_route(state: State, index: int, least_room: float) -> None:
    route = state.routes[index]
    if route.room >= least_room and route.size > 0 and not route.listed:
        route.listed = True
        state.candidates[state.candidate_count] = index
        state.candidate_count += 1


@inlined
def unlist(state: State, first: int) -> None:
    for position in range(first, state.candidate_count):
        state.routes[state.candidates[position]].listed = False


@inlined
def list_all_routes(model: Model, state: State, least_room: float) -> bool:
    """List the routes with room, from a random one on. If they are many, keep a few and return False."""
    changed, index = state.candidate_count, below(state.rng, state.slots)
    few = PARAMS.timed_candidates if EXTENDED and model.timed else PARAMS.few_candidates
    for _ in range(state.slots):
        list_route(state, index, least_room)
        index = index + 1 if index + 1 < state.slots else 0
        if state.candidate_count > changed + few:
            unlist(state, changed + PARAMS.far_candidates)
            state.candidate_count = changed + PARAMS.far_candidates
            return False
    return True


@inlined
def list_near_routes(model: Model, state: State, least_room: float) -> None:
    nearest = PARAMS.timed_nearest_stops if EXTENDED and model.timed else PARAMS.nearest_stops
    nearest = min(max(nearest, 48 // state.removed_count), model.neighbour_count)
    for position in range(state.removed_count):
        for rank in range(1, nearest):
            index = state.stops[model.neighbours[state.removed[position], rank]].route
            if index != NONE:
                list_route(state, index, least_room)


@inlined
def list_candidates(model: Model, state: State, upgrades: bool) -> None:
    """List the routes that could take a removed retailer: all with room if few, else those nearby."""
    least_room = math.inf
    for position in range(state.removed_count):
        least_room = min(least_room, 0.0 if upgrades else model.retailers[state.removed[position]].load)
    state.candidate_count = 0
    for position in range(state.changed_route_count):
        list_route(state, state.changed_routes[position], least_room)
    if state.slots > PARAMS.few_routes or not list_all_routes(model, state, least_room):
        list_near_routes(model, state, least_room)
    unlist(state, 0)


@inlined
def apply_insertion(model: Model, state: State, retailer: int, place: Insertion) -> None:
    index = place.route
    if index == NONE:
        index = start_route(model, state, place.after - model.size, place.vehicle)
        if EXTENDED:
            join_shift(model, state, index, place.previous_trip, place.next_trip)
        state.candidates[state.candidate_count] = index
        state.candidate_count += 1
    route = changing_route(state, index)
    upgraded = route.vehicle != place.vehicle
    if upgraded:
        change_vehicle(model, state, route, place.vehicle)
    insert_stop(model, state, retailer, index, place.after)
    route.failure_km = place.failure_km
    reprice(model, state, route)
    if EXTENDED and model.timed:
        if upgraded:
            reprice_shift(model, state, index)
        else:
            reprice_around(model, state, retailer)


@inlined
def unavoidable_cost(state: State) -> float:
    """The part of the penalised cost that no insertion lowers."""
    cost = state.cost + state.overload_penalty + state.overrun_penalty * state.overrun
    return cost + state.lateness_penalty * state.lateness if EXTENDED else cost


@step
def recreate(
    model: Model, state: State, favoured: int, upgrades: bool, new_route: bool, limit: float
) -> bool:
    """Return False once the cost is set to pass `limit`. `new_route` gives the first retailer its own."""
    list_candidates(model, state, upgrades)
    # The refills that a ruin saves come back with the load. Counting on that ends hopeless iterations sooner.
    owed_each = PARAMS.refills_owed * state.refill_saving / state.removed_count
    for position in range(state.removed_count):
        retailer = state.removed[position]
        candidates = 0 if new_route and position == 0 else state.candidate_count
        owed = owed_each * (state.removed_count - 1 - position)
        most = limit - owed - unavoidable_cost(state)
        place = best_insertion(model, state, retailer, favoured, upgrades, candidates, most)
        if place.after != NONE:
            apply_insertion(model, state, retailer, place)
        elif EXTENDED and model.carrier_prices[retailer] < most:
            set_handed_over(model, state, retailer, True)
        else:
            return False
    return True
