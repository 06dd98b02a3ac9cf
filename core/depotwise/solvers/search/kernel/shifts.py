"""Shifts as chains of routes, which share a depot and a vehicle. The first route bears the shift's price."""

from depotwise.solvers.compiled import inlined, step
from depotwise.solvers.search.kernel.journal import changing_route
from depotwise.solvers.search.kernel.ledger import book, enter_shift_price
from depotwise.solvers.search.kernel.pricing import price_shift
from depotwise.solvers.search.kernel.records import NONE, Model, State
from depotwise.solvers.search.kernel.schedule import (
    first_trip,
    is_whole_shift,
    retime,
    retime_backward,
    retime_onward,
)


@step
def chain(model: Model, state: State, previous: int, following: int) -> None:
    """Let one booked route follow another. Either may be NONE, to end or to start a shift."""
    if previous != NONE:
        changing_route(state, previous).next_trip = following
    if following != NONE:
        route = changing_route(state, following)
        book(model, state, route, -1)
        route.previous_trip = previous
        book(model, state, route, 1)
        enter_shift_price(state, route, 0.0, 0.0)


@inlined
def leave_shift(model: Model, state: State, index: int) -> None:
    """Make a route a shift of its own."""
    route = state.routes[index]
    if not is_whole_shift(route):
        chain(model, state, route.previous_trip, route.next_trip)
        chain(model, state, NONE, index)
        route.next_trip = NONE


@inlined
def join_shift(model: Model, state: State, index: int, previous: int, following: int) -> None:
    if previous != NONE or following != NONE:
        chain(model, state, previous, index)
        chain(model, state, index, following)


@step
def reprice_shift(model: Model, state: State, index: int) -> None:
    """For any route of the shift."""
    index = first_trip(state, index)
    route = changing_route(state, index)
    cost, lateness = price_shift(model, route.vehicle, retime(model, state, index))
    enter_shift_price(state, route, cost, lateness)


@inlined
def reprice_around(model: Model, state: State, retailer: int) -> None:
    """As `reprice_shift` in half the time, where only this stop is new."""
    stop = state.stops[retailer]
    retime_backward(model, state, stop.route, retailer)
    route = changing_route(state, first_trip(state, stop.route))
    cost, lateness = price_shift(model, route.vehicle, retime_onward(model, state, stop.route, stop.previous))
    enter_shift_price(state, route, cost, lateness)


@step
def reprice_changed_shifts(model: Model, state: State) -> None:
    position = 0
    while position < state.changed_route_count:  # The list grows by the shifts' first routes.
        index, position = state.changed_routes[position], position + 1
        route = state.routes[index]
        if route.size == 0:
            enter_shift_price(state, route, 0.0, 0.0)
        elif route.previous_trip == NONE:
            reprice_shift(model, state, index)
        else:
            changing_route(state, first_trip(state, index))
