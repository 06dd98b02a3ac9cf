"""Keeping or undoing an iteration, at a cost that depends only on what it changed."""

from depotwise.solvers.compiled import inlined
from depotwise.solvers.search.kernel.arrays import Model, Row, State
from depotwise.solvers.search.kernel.ledger import book, shift_stock


@inlined
def changing_stop(state: State, index: int) -> Row:
    stop = state.stops[index]
    state.changed_stops[state.changed_stop_count] = index
    state.changed_stop_count += not stop.changed
    stop.changed = True
    return stop


@inlined
def changing_route(state: State, index: int) -> Row:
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
        state.stops[index] = state.kept_stops[index]
    for position in range(state.changed_route_count):
        index = state.changed_routes[position]
        route, kept = state.routes[index], state.kept_routes[index]
        if route.size == 0 or kept.size == 0 or route.depot != kept.depot or route.vehicle != kept.vehicle:
            if route.size:
                book(model, state, route, -1)
            if kept.size:
                book(model, state, kept, 1)
        shift_stock(model, state, route.depot, -route.stock)
        shift_stock(model, state, kept.depot, kept.stock)
        state.cost += kept.cost - route.cost
        state.overrun += kept.overrun - route.overrun
        state.overlong += (kept.overrun > 0) - (route.overrun > 0)
        state.routes[index] = kept
    state.changed_stop_count = state.changed_route_count = 0
