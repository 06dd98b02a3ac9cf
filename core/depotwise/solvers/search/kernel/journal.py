"""Keeping or undoing an iteration, at a cost that depends only on what it changed."""

from depotwise.solvers.compiled import EXTENDED, inlined
from depotwise.solvers.search.kernel.ledger import add_depot_load, book, enter_price, enter_shift_price
from depotwise.solvers.search.kernel.records import NONE, Model, Route, State, Stop
from depotwise.solvers.search.kernel.schedule import retime


@inlined
def changing_stop(state: State, index: int) -> Stop:
    stop = state.stops[index]
    state.changed_stops[state.changed_stop_count] = index
    state.changed_stop_count += not stop.changed
    stop.changed = True
    return stop


@inlined
def changing_route(state: State, index: int) -> Route:
    route = state.routes[index]
    if not route.changed:
        state.changed_routes[state.changed_route_count] = index
        state.changed_route_count += 1
        route.changed = True
    return route


@inlined
def keep(state: State) -> None:
    for position in range(state.changed_stop_count):
        index = state.changed_stops[position]
        state.stops[index].changed = False
        state.kept_stops[index] = state.stops[index]
    for position in range(state.changed_route_count):
        index = state.changed_routes[position]
        state.routes[index].changed = False
        state.kept_routes[index] = state.routes[index]
    state.changed_stop_count = state.changed_route_count = 0


@inlined
def undo(model: Model, state: State) -> None:
    for position in range(state.changed_stop_count):
        index = state.changed_stops[position]
        if EXTENDED and state.stops[index].handed_over != state.kept_stops[index].handed_over:
            state.cost += model.carrier_prices[index] * (-1 if state.stops[index].handed_over else 1)
        state.stops[index] = state.kept_stops[index]
    for position in range(state.changed_route_count):
        index = state.changed_routes[position]
        route, kept = state.routes[index], state.kept_routes[index]
        moved = route.depot != kept.depot or route.vehicle != kept.vehicle
        if (
            route.size == 0
            or kept.size == 0
            or moved
            or (EXTENDED and route.previous_trip != kept.previous_trip)
        ):
            if route.size:
                book(model, state, route, -1)
            if kept.size:
                book(model, state, kept, 1)
        add_depot_load(model, state, route.depot, -route.demand.depot_load)
        add_depot_load(model, state, kept.depot, kept.demand.depot_load)
        enter_price(state, route, kept.cost, kept.overrun)
        if EXTENDED:
            enter_shift_price(state, route, kept.shift_cost, kept.lateness)
        state.routes[index] = kept
    if EXTENDED and model.timed:
        for position in range(state.changed_route_count):
            index = state.changed_routes[position]
            if state.routes[index].size > 0 and state.routes[index].previous_trip == NONE:
                retime(model, state, index)
    state.changed_stop_count = state.changed_route_count = 0
