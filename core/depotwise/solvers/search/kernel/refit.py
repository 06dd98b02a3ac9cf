"""Give a changed route its best depot, first stop, direction and vehicle type."""

import math

from depotwise.solvers.compiled import inlined, merged
from depotwise.solvers.search.kernel.arrays import NONE, Model, Row, State
from depotwise.solvers.search.kernel.chance import below, uniform
from depotwise.solvers.search.kernel.ledger import (
    book,
    opening_cost,
    overrun,
    reprice,
    shift_stock,
    stock_cost,
    vehicle_cost,
)
from depotwise.solvers.search.kernel.legs import km_from, km_via
from depotwise.solvers.search.kernel.links import link
from depotwise.solvers.search.kernel.refills import failure_km
from depotwise.solvers.search.kernel.ruin import LONG_ROUTE

DEPOTS_TRIED = 8


@inlined
def best_cut(model: Model, state: State, route: Row, depot: int, closing_km: float) -> tuple[float, int]:
    """With the stops as a ring: the least distance that a depot adds, and the stop that it follows."""
    node, stop = model.size + depot, route.first
    least, best = km_via(model, node, route.last, route.first) - closing_km, route.last
    for _ in range(route.size - 1):
        row = state.stops[stop]
        extra_km = km_via(model, node, stop, row.next) - row.next_km
        if extra_km < least:
            least, best = extra_km, stop
        stop = row.next
    return least, best


@inlined
def rehang(model: Model, state: State, route: Row) -> None:
    """Move a route, which must be struck from the books, to its cheapest depot and cut."""
    rate = model.vehicles[route.vehicle].rate
    first, last = route.first, route.last
    closing_km = km_from(model, last, first)
    least, best_depot, best_last = math.inf, route.depot, last
    offset = below(state.random, state.usable_count)
    for attempt in range(-1, min(state.usable_count, DEPOTS_TRIED)):
        depot = route.depot if attempt < 0 else state.usable[(offset + attempt) % state.usable_count]
        cost = opening_cost(model, state, depot) + vehicle_cost(model, state, depot, route.vehicle)
        cost += stock_cost(model, state, depot, route.stock)
        if cost < least and (attempt < 0 or depot != route.depot):
            extra_km, cut = best_cut(model, state, route, depot, closing_km)
            if cost + rate * extra_km < least:
                least, best_depot, best_last = cost + rate * extra_km, depot, cut
    if best_depot != route.depot or best_last != last:
        route.depot, node = best_depot, model.size + best_depot
        link(model, state, route, last, first, closing_km)
        first = state.stops[best_last].next
        link(model, state, route, node, first, km_from(model, node, first))
        link(model, state, route, best_last, node, km_from(model, best_last, node))


@inlined
def reversed_km(model: Model, state: State, route: Row) -> float:
    if model.symmetric:
        return route.km
    km, stop = km_from(model, model.size + route.depot, route.last), route.last
    for _ in range(route.size):
        km += km_from(model, stop, state.stops[stop].previous)
        stop = state.stops[stop].previous
    return km


@inlined
def reverse(model: Model, state: State, route: Row) -> None:
    origin, node = model.size + route.depot, route.last
    for _ in range(route.size + 1):
        following = state.stops[node].previous if node < model.size else node
        link(model, state, route, origin, node, km_from(model, origin, node))
        origin, node = node, following


@inlined
def choose_vehicle_and_direction(model: Model, state: State, route: Row, known: bool) -> None:
    """For a route that is struck from the books, and whose `failure_km` may be `known` as it stands."""
    back_km = reversed_km(model, state, route)
    least, turn, own = math.inf, False, route.vehicle
    for attempt in range(model.type_count):
        vehicle = (own + attempt) % model.type_count
        row = model.vehicles[vehicle]
        if attempt > 0 and row.capacity < route.load:
            continue
        fixed_cost = vehicle_cost(model, state, route.depot, vehicle)
        for backwards in range(1 if model.symmetric and route.high <= row.capacity else 2):
            km = back_km if backwards else route.km
            cost = fixed_cost + row.rate * km + state.rule_penalty * overrun(row, km)
            if cost >= least:
                continue
            failure = route.failure_km
            if attempt or backwards or not known:
                failure = failure_km(model, state, route, vehicle, backwards == 1, NONE, NONE)
            if cost + row.rate * failure < least:
                least, turn = cost + row.rate * failure, backwards == 1
                route.vehicle, route.failure_km = vehicle, failure
    if turn:
        reverse(model, state, route)


@merged
def refit(model: Model, state: State, route: Row, may_move: bool) -> None:
    depot, first = route.depot, route.first
    book(model, state, route, -1)
    if may_move and uniform(state.random) * route.size < LONG_ROUTE:
        shift_stock(model, state, route.depot, -route.stock)
        rehang(model, state, route)
        shift_stock(model, state, route.depot, route.stock)
    choose_vehicle_and_direction(
        model, state, route, not state.building and route.depot == depot and route.first == first
    )
    book(model, state, route, 1)
    reprice(model, state, route)
