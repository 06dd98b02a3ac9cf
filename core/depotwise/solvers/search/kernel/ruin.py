"""Remove strings of stops from neighbouring routes (Christiaens and Vanden Berghe's SISR)."""

from depotwise.solvers.compiled import EXTENDED, inlined, merged, step
from depotwise.solvers.search.kernel.exchange import exchange_days, exchange_tails, exchange_vehicles
from depotwise.solvers.search.kernel.failures import failure_km
from depotwise.solvers.search.kernel.ledger import reprice
from depotwise.solvers.search.kernel.links import remove_stops, set_handed_over
from depotwise.solvers.search.kernel.loads import cargo_of, may_take
from depotwise.solvers.search.kernel.records import MOST_REMOVED, NONE, Model, State
from depotwise.solvers.search.kernel.rng import below, uniform
from depotwise.solvers.search.params import PARAMS


@inlined
def string_start(model: Model, state: State, member: int, span: int) -> int:
    """The first stop of a random string of `span` stops that includes `member`."""
    count, first, last, length = model.size, member, member, 1
    ahead = below(state.rng, span)
    while length <= ahead and state.stops[last].next < count:
        last, length = state.stops[last].next, length + 1
    while length < span and state.stops[first].previous < count:
        first, length = state.stops[first].previous, length + 1
    return first


@step
def remove_string(model: Model, state: State, member: int, length: int) -> None:
    """Remove `length` stops around `member`, at times sparing some in their middle."""
    index = state.stops[member].route
    route = state.routes[index]
    spared, part = 0, length
    if 1 < length < route.size and uniform(state.rng) < PARAMS.split_chance:
        spared = min(
            1 + below(state.rng, 2 * min(route.size - length, PARAMS.longest_string)), route.size - length
        )
        part = 1 + below(state.rng, length - 1)
    node = string_start(model, state, member, length + spared)
    while length > 0:
        first = node
        for _ in range(part):
            state.removed[state.removed_count] = node
            state.removed_count += 1
            node = state.stops[node].next
        remove_stops(model, state, index, first, part)
        for _ in range(spared):
            node = state.stops[node].next
        length, spared = length - part, 0
        part = length
    if route.failure_km > 0:
        failure = failure_km(model, state, route, route.vehicle, False, NONE, NONE)
        state.refill_saving += model.vehicles[route.vehicle].rate * (route.failure_km - failure)
        route.failure_km = failure
    reprice(model, state, route)


@step
def ruin_exchanged(model: Model, state: State, member: int, longest: float) -> bool:
    """Remove a string at a route's new link, and more until its load fits. False if that takes too many."""
    index = state.stops[member].route
    if index == NONE:
        return True
    route = state.routes[index]
    route.failure_km = failure_km(model, state, route, route.vehicle, False, NONE, NONE)
    while state.removed_count + PARAMS.longest_string < MOST_REMOVED // 2:
        remove_string(model, state, member, 1 + int(uniform(state.rng) * min(route.size, longest)))
        if route.room >= 0 and (
            not EXTENDED or may_take(model.vehicles[route.vehicle], cargo_of(route.demand))
        ):
            return True
        member = route.first if uniform(state.rng) < 0.5 else route.last
    return False


@merged
def ruin(model: Model, state: State) -> bool:
    """False if an exchange has left a route too full."""
    seed = state.focus[below(state.rng, state.focus_count)]
    longest = min(PARAMS.longest_string, max(PARAMS.string_share * model.size / max(state.slots, 1), 2.0))
    strings = 1 + int(uniform(state.rng) * (4 * PARAMS.mean_removed / (1 + longest) - 1))
    state.removed_count, state.refill_saving = 0, 0.0
    kind, second = uniform(state.rng), NONE
    taken_back = 1 + below(state.rng, 2 * PARAMS.mean_removed) if EXTENDED and model.has_carrier else 0
    if EXTENDED and state.stops[seed].handed_over:
        pass
    elif EXTENDED and model.per_shift and uniform(state.rng) < PARAMS.day_chance:
        second = exchange_days(model, state, seed)
    elif kind < PARAMS.tail_chance:
        second = exchange_tails(model, state, seed)
    elif kind > 1 - PARAMS.vehicle_chance and model.type_count > 1:
        second = exchange_vehicles(model, state, seed)
    if second != NONE:
        strings -= 2
        if not (
            ruin_exchanged(model, state, seed, longest) and ruin_exchanged(model, state, second, longest)
        ):
            return False
        for position in range(state.changed_route_count):
            route = state.routes[state.changed_routes[position]]
            if route.size == 0:  # It was joined to another.
                route.failure_km = 0.0
                reprice(model, state, route)
    for rank in range(model.neighbour_count):
        if strings <= 0 or state.removed_count + PARAMS.longest_string > MOST_REMOVED:
            break
        member = model.neighbours[seed, rank]
        if EXTENDED and state.stops[member].handed_over and taken_back > 0:
            set_handed_over(model, state, member, False)
            state.removed[state.removed_count], taken_back = member, taken_back - 1
            state.removed_count += 1
        if state.stops[member].route == NONE:
            continue
        route = state.routes[state.stops[member].route]
        # A long route passes the same place several times, so it may lose several strings.
        if route.changed and (route.size < PARAMS.long_route or state.stops[member].changed):
            continue
        length = min(1 + int(uniform(state.rng) * min(route.size, longest)), route.size)
        remove_string(model, state, member, length)
        strings -= 1
    return True
