"""Keeping or undoing an iteration, at a cost that depends only on what it changed."""

from depotwise.solvers.compiled import inlined
from depotwise.solvers.search.kernel.ledger import add_depot_load, book, enter_price
from depotwise.solvers.search.kernel.records import Model, Route, State, Stop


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
        state.stops[index] = state.kept_stops[index]
    for position in range(state.changed_route_count):
        index = state.changed_routes[position]
        route, kept = state.routes[index], state.kept_routes[index]
        if route.size == 0 or kept.size == 0 or route.depot != kept.depot or route.vehicle != kept.vehicle:
            if route.size:
                book(model, state, route, -1)
            if kept.size:
                book(model, state, kept, 1)
        add_depot_load(model, state, route.depot, -route.demand.depot_load)
        add_depot_load(model, state, kept.depot, kept.demand.depot_load)
        enter_price(state, route, kept.cost, kept.overrun)
        state.routes[index] = kept
    state.changed_stop_count = state.changed_route_count = 0
