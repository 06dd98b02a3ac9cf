"""The timing of shifts: what is kept for each stop and route, and what a changed route would come to."""

from depotwise.solvers.compiled import inlined, step
from depotwise.solvers.search.kernel.legs import driving_minutes, km_from
from depotwise.solvers.search.kernel.records import NONE, Model, Route, State
from depotwise.solvers.search.kernel.spans import Span, joined, no_span, span_of, store


@inlined
def first_trip(state: State, index: int) -> int:
    while state.routes[index].previous_trip != NONE:
        index = state.routes[index].previous_trip
    return index


@inlined
def is_whole_shift(route: Route) -> bool:
    return route.previous_trip == NONE and route.next_trip == NONE


@inlined
def present_shift_price(state: State, index: int) -> float:
    """The penalised price of a route's shift, as the ledger has it."""
    first = state.routes[first_trip(state, index)]
    return first.shift_cost + state.lateness_penalty * first.lateness


@inlined
def through_trip(state: State, index: int) -> Span:
    return no_span() if index == NONE else span_of(state.through_trip[index])


@inlined
def from_trip(state: State, index: int) -> Span:
    return no_span() if index == NONE else span_of(state.from_trip[index])


@inlined
def through_loading(model: Model, state: State, route: Route) -> Span:
    loading = span_of(model.sites[route.depot].loading)
    if route.previous_trip == NONE:
        return loading
    return joined(span_of(state.through_trip[route.previous_trip]), 0.0, loading)


@inlined
def from_return(model: Model, state: State, route: Route) -> Span:
    arrival = span_of(model.sites[route.depot].arrival)
    if route.next_trip == NONE:
        return arrival
    return joined(arrival, 0.0, span_of(state.from_trip[route.next_trip]))


@step
def between_trips(state: State, previous: int, span: Span, following: int) -> Span:
    """A shift of `span`, after the trips through `previous` and before those from `following`."""
    return joined(joined(through_trip(state, previous), 0.0, span), 0.0, from_trip(state, following))


@step
def retime_onward(model: Model, state: State, index: int, origin: int) -> Span:
    """Bring the timings after a node of a route up to date, to the end of its shift. Returns the whole."""
    route = state.routes[index]
    pace, home = model.vehicles[route.vehicle].pace, model.size + route.depot
    while True:
        if origin == home:
            span, node, km = through_loading(model, state, route), route.first, route.first_km
        else:
            stop = state.stops[origin]
            span, node, km = span_of(state.through_stop[origin]), stop.next, stop.next_km
        while node != home:
            span = joined(span, driving_minutes(model, pace, origin, node, km), span_of(model.visits[node]))
            store(state.through_stop[node], span)
            origin, node, km = node, state.stops[node].next, state.stops[node].next_km
        arrival = span_of(model.sites[route.depot].arrival)
        span = joined(span, driving_minutes(model, pace, origin, home, km), arrival)
        store(state.through_trip[index], span)
        if route.next_trip == NONE:
            return span
        index, origin, route = route.next_trip, home, state.routes[route.next_trip]


@step
def retime_backward(model: Model, state: State, index: int, node: int) -> None:
    """The same for the timings from a stop, and from all that come before it in its shift."""
    route = state.routes[index]
    pace, home = model.vehicles[route.vehicle].pace, model.size + route.depot
    while True:
        following = state.stops[node].next
        span = span_of(state.from_stop[following]) if following != home else from_return(model, state, route)
        while node != home:
            stop = state.stops[node]
            driving = driving_minutes(model, pace, node, stop.next, stop.next_km)
            span = joined(span_of(model.visits[node]), driving, span)
            store(state.from_stop[node], span)
            node = stop.previous
        driving = driving_minutes(model, pace, home, route.first, route.first_km)
        store(state.from_trip[index], joined(span_of(model.sites[route.depot].loading), driving, span))
        if route.previous_trip == NONE:
            return
        index, route = route.previous_trip, state.routes[route.previous_trip]
        node = route.last


@inlined
def retime(model: Model, state: State, index: int) -> Span:
    """For the whole shift that starts with this route."""
    last = index
    while state.routes[last].next_trip != NONE:
        last = state.routes[last].next_trip
    retime_backward(model, state, last, state.routes[last].last)
    return retime_onward(model, state, index, model.size + state.routes[index].depot)


@step
def lone_span(model: Model, retailer: int, depot: int, vehicle: int) -> Span:
    """Of a route to one retailer."""
    site, home, pace = model.sites[depot], model.size + depot, model.vehicles[vehicle].pace
    out = driving_minutes(model, pace, home, retailer, km_from(model, home, retailer))
    back = driving_minutes(model, pace, retailer, home, km_from(model, retailer, home))
    return joined(
        joined(span_of(site.loading), out, span_of(model.visits[retailer])), back, span_of(site.arrival)
    )


@step
def ring_span(
    model: Model, state: State, route: Route, depot: int, vehicle: int, first: int, backwards: bool
) -> Span:
    """Of a route's stops, taken as a ring that begins with `first`, were they driven from `depot`."""
    site, origin, pace = model.sites[depot], model.size + depot, model.vehicles[vehicle].pace
    span, node = span_of(site.loading), first
    for _ in range(route.size):
        driving = driving_minutes(model, pace, origin, node, km_from(model, origin, node))
        span = joined(span, driving, span_of(model.visits[node]))
        origin, node = node, state.stops[node].previous if backwards else state.stops[node].next
        if node >= model.size:
            node = route.last if backwards else route.first
    home = model.size + depot
    driving = driving_minutes(model, pace, origin, home, km_from(model, origin, home))
    return joined(span, driving, span_of(site.arrival))
