"""The cheapest gap for a retailer on one route."""

import math

from depotwise.solvers.compiled import inlined, step
from depotwise.solvers.search.kernel.failures import failure_km
from depotwise.solvers.search.kernel.legs import driving_minutes, in_row, km_from, km_to, km_via, row_address
from depotwise.solvers.search.kernel.pricing import (
    penalised_shift_price,
)
from depotwise.solvers.search.kernel.records import NONE, Model, Route, State
from depotwise.solvers.search.kernel.rng import below
from depotwise.solvers.search.kernel.schedule import (
    first_trip,
    from_return,
    through_loading,
)
from depotwise.solvers.search.kernel.spans import joined, span_of
from depotwise.solvers.search.params import PARAMS


@inlined
def overlooked_gap(state: State, gaps: int) -> int:
    """One of the next `gaps`, or NONE: about one in a hundred, so that a ruin can be mended in other ways."""
    state.until_blink -= gaps
    if state.until_blink > 0:
        return NONE
    state.until_blink = 1 + below(state.rng, 2 * PARAMS.gaps_per_blink)
    return below(state.rng, gaps)


@inlined
def best_gap(model: Model, state: State, retailer: int, route: Route, most_km: float) -> tuple[float, int]:
    """The least extra distance below `most_km`, and the node to follow. The search's hottest loop."""
    outward, inward = row_address(model, 0, retailer), row_address(model, 1, retailer)
    overlooked, node, following = overlooked_gap(state, route.size + 1), model.size + route.depot, route.first
    best, extra_km = NONE, in_row(inward, node) + in_row(outward, following) - route.first_km
    if extra_km < most_km and overlooked != route.size:
        best, most_km = node, extra_km
    for gap in range(route.size):
        stop = state.stops[following]
        extra_km = in_row(inward, following) + in_row(outward, stop.next) - stop.next_km
        if gap != overlooked:
            best, most_km = following if extra_km < most_km else best, min(extra_km, most_km)
        following = stop.next
    return most_km, best


@step
def best_near_gap(model: Model, state: State, retailer: int, index: int, most_km: float) -> tuple[float, int]:
    """As `best_gap` for a long route or without a matrix: only beside the depot and near retailers."""
    route, best = state.routes[index], NONE
    nearest = min(PARAMS.nearest_gaps, model.neighbour_count)
    for rank in range(nearest + 2):
        if rank < nearest:
            member = model.neighbours[retailer, rank]
        else:
            member = route.first if rank == nearest else route.last
        stop = state.stops[member]
        if stop.route != index:
            continue
        arriving_km = state.stops[stop.previous].next_km if stop.previous < model.size else route.first_km
        for node, following, leg_km in (
            (stop.previous, member, arriving_km),
            (member, stop.next, stop.next_km),
        ):
            extra_km = km_via(model, retailer, node, following) - leg_km
            if extra_km < most_km and overlooked_gap(state, 2) == NONE:
                most_km, best = extra_km, node
    return most_km, best


@step
def best_gap_with_refills(
    model: Model, state: State, retailer: int, route: Route, vehicle: int
) -> tuple[float, int]:
    """As `best_gap`, but slow: a detour can pay if the vehicle then runs out near its depot."""
    node, following, leg_km = model.size + route.depot, route.first, route.first_km
    least, best_km, best = math.inf, 0.0, NONE
    for _ in range(route.size + 1):
        extra_km = km_via(model, retailer, node, following) - leg_km
        if extra_km < least:
            km = extra_km + failure_km(model, state, route, vehicle, False, retailer, node)
            if km < least:
                least, best_km, best = km, extra_km, node
        if following < model.size:
            node, following, leg_km = following, state.stops[following].next, state.stops[following].next_km
    return best_km, best


@step
def best_timed_gap(
    model: Model, state: State, retailer: int, index: int, vehicle: int, most: float, minds_refills: bool
) -> tuple[float, float, int]:
    """As `best_gap`, by km and time together and below the cost `most`. First comes what the shift adds."""
    route, row, visit = state.routes[index], model.vehicles[vehicle], span_of(model.visits[retailer])
    first, per_minute = state.routes[first_trip(state, index)], state.lateness_penalty * model.per_minute
    owed = state.lateness_penalty * first.lateness
    before, overlooked = through_loading(model, state, route), overlooked_gap(state, route.size + 1)
    node, following, leg_km = model.size + route.depot, route.first, route.first_km
    best_time, best_km, best = 0.0, 0.0, NONE
    for gap in range(route.size + 1):
        free = before.earliest + before.duration - before.warp
        if (free - visit.latest) * per_minute > most:  # Later gaps are only later still.
            break
        inward, outward = km_to(model, retailer, node), km_from(model, retailer, following)
        cost = row.rate * (inward + outward - leg_km)
        if cost < most and gap != overlooked:
            after = (
                span_of(state.from_stop[following]) if gap < route.size else from_return(model, state, route)
            )
            arriving = driving_minutes(model, row.pace, node, retailer, inward)
            leaving = driving_minutes(model, row.pace, retailer, following, outward)
            # Most gaps fail on this bound, which leaves out wages and the shift's length.
            start = max(free + arriving, visit.earliest)
            warp = max(start - visit.latest, 0.0)
            warp += max(start - warp + visit.duration + leaving - after.latest, 0.0)
            if cost + per_minute * warp < most + owed:
                span = joined(joined(before, arriving, visit), leaving, after)
                time = penalised_shift_price(model, state, vehicle, span) - first.shift_cost - owed
                cost += time
                if minds_refills and cost < most:
                    failure = failure_km(model, state, route, vehicle, False, retailer, node)
                    cost += row.rate * (failure - route.failure_km)
                if cost < most:
                    most, best_time, best_km, best = cost, time, inward + outward - leg_km, node
        if gap < route.size:
            stop, before = state.stops[following], span_of(state.through_stop[following])
            node, following, leg_km = following, stop.next, stop.next_km
    return best_time, best_km, best
