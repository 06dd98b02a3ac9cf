"""Routes as linked lists whose two ends point at their depot's node."""

from depotwise.solvers.compiled import EXTENDED, inlined
from depotwise.solvers.search.kernel.journal import changing_route, changing_stop
from depotwise.solvers.search.kernel.ledger import add_depot_load, book
from depotwise.solvers.search.kernel.legs import km_from, km_to
from depotwise.solvers.search.kernel.loads import add_demand
from depotwise.solvers.search.kernel.records import NONE, Model, Route, State
from depotwise.solvers.search.kernel.shifts import leave_shift


@inlined
def link(model: Model, state: State, route: Route, origin: int, destination: int, km: float) -> None:
    """Let `destination` follow `origin`, in place of whatever did."""
    if origin < model.size:
        stop = changing_stop(state, origin)
        route.km += km - stop.next_km
        stop.next, stop.next_km = destination, km
    else:
        route.km += km - route.first_km
        route.first, route.first_km = destination, km
    if destination < model.size:
        changing_stop(state, destination).previous = origin
    else:
        route.last = origin


@inlined
def insert_stop(model: Model, state: State, retailer: int, index: int, after: int) -> None:
    route = changing_route(state, index)
    before = state.stops[after].next if after < model.size else route.first
    stop = changing_stop(state, retailer)
    stop.route, stop.next_km = index, 0.0
    link(model, state, route, after, retailer, km_to(model, retailer, after))
    link(model, state, route, retailer, before, km_from(model, retailer, before))
    route.size += 1
    add_demand(route.demand, model.retailers[retailer], 1)
    add_depot_load(model, state, route.depot, model.retailers[retailer].depot_load)


@inlined
def remove_stops(model: Model, state: State, index: int, first: int, count: int) -> int:
    """Take `count` stops in a row off a route, and return the node that followed them."""
    route = changing_route(state, index)
    origin, node, depot_load = state.stops[first].previous, first, route.demand.depot_load
    for _ in range(count):
        stop = changing_stop(state, node)
        stop.route = NONE
        route.km -= stop.next_km
        add_demand(route.demand, model.retailers[node], -1)
        node = stop.next
    link(model, state, route, origin, node, km_from(model, origin, node))
    route.size -= count
    if route.size == 0:
        if EXTENDED:
            leave_shift(model, state, index)
        book(model, state, route, -1)
        route.km = route.first_km = 0.0
        add_demand(route.demand, route.demand, -1)  # Clears what rounding has left.
    add_depot_load(model, state, route.depot, route.demand.depot_load - depot_load)
    return node


@inlined
def start_route(model: Model, state: State, depot: int, vehicle: int) -> int:
    """Book an empty route in a free slot. It must get a stop at once."""
    index = state.slots if state.building else 0
    while index < state.slots and state.routes[index].size > 0:
        index += 1
    state.slots = max(state.slots, index + 1)
    route = changing_route(state, index)
    route.depot, route.vehicle = depot, vehicle
    route.first = route.last = model.size + depot
    route.previous_trip = route.next_trip = NONE
    book(model, state, route, 1)
    return index


@inlined
def set_handed_over(model: Model, state: State, retailer: int, handed_over: bool) -> None:
    """Give a removed retailer to its carrier, or take it back."""
    changing_stop(state, retailer).handed_over = handed_over
    state.cost += model.carrier_prices[retailer] * (1 if handed_over else -1)
