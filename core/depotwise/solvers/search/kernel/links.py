"""Routes as linked lists whose two ends point at their depot's node."""

from depotwise.solvers.compiled import inlined
from depotwise.solvers.search.kernel.arrays import NONE, Model, Row, State
from depotwise.solvers.search.kernel.journal import changing_route, changing_stop
from depotwise.solvers.search.kernel.ledger import book, shift_stock
from depotwise.solvers.search.kernel.legs import km_from, km_to


@inlined
def link(model: Model, state: State, route: Row, origin: int, destination: int, km: float) -> None:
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
def shift_demand(route: Row, retailer: Row, sign: int) -> None:
    route.size += sign
    route.load += sign * retailer.load
    route.stock += sign * retailer.stock
    route.mean += sign * retailer.mean
    route.variance += sign * retailer.variance
    route.third += sign * retailer.third
    route.high += sign * retailer.high
    route.subset += sign * retailer.subset


@inlined
def insert_stop(model: Model, state: State, retailer: int, index: int, after: int) -> None:
    route = changing_route(state, index)
    before = state.stops[after].next if after < model.size else route.first
    stop = changing_stop(state, retailer)
    stop.route, stop.next_km = index, 0.0
    link(model, state, route, after, retailer, km_to(model, retailer, after))
    link(model, state, route, retailer, before, km_from(model, retailer, before))
    shift_demand(route, model.retailers[retailer], 1)
    shift_stock(model, state, route.depot, model.retailers[retailer].stock)


@inlined
def remove_stops(model: Model, state: State, index: int, first: int, count: int) -> int:
    """Take `count` stops in a row off a route, and return the node that followed them."""
    route = changing_route(state, index)
    origin, node, stock = state.stops[first].previous, first, route.stock
    for _ in range(count):
        stop = changing_stop(state, node)
        stop.route = NONE
        route.km -= stop.next_km
        shift_demand(route, model.retailers[node], -1)
        node = stop.next
    link(model, state, route, origin, node, km_from(model, origin, node))
    if route.size == 0:
        book(model, state, route, -1)
        route.km = route.first_km = route.load = route.stock = 0.0
        route.mean = route.variance = route.third = route.high = 0.0
    shift_stock(model, state, route.depot, route.stock - stock)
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
    book(model, state, route, 1)
    return index
