"""The records that the kernel works on. Nodes are numbered retailers first, then depots.

A model and a state are each one record, sized for the largest problem, so that compiled functions pass
two pointers instead of dozens of arrays. Memory that is never touched costs nothing.
"""

import ctypes
from typing import Annotated

from depotwise.model.problem import MAX_DEPOTS, MAX_RETAILERS, MAX_VEHICLE_TYPES
from depotwise.solvers.records import Array, Index, Long, Table
from depotwise.solvers.search.kernel.loads import Demand
from depotwise.solvers.search.kernel.spans import Timing

NONE = -1
NEIGHBOURS = 64
MOST_REMOVED = 128
_MOST_ROUTES = MAX_RETAILERS + 1


class Site:
    capacity: float
    fixed_cost: float
    max_vehicles: float  # most times that vehicles may be paid there
    unit_cost: float  # of handling, over all rounds
    paid: bool  # whether it has a route or not
    loading: Timing  # before each route
    arrival: Timing  # after each route


class VehicleType:
    capacity: float
    most_load: float  # the capacity, or more where a route may be overloaded at a penalty
    fixed_cost: float  # over all rounds
    rate: float  # of one km, over all rounds
    per_rate: float  # 1 / rate
    count: float  # most times that the type may be paid
    max_km: float
    max_volume: float
    most_volume: float  # as `most_load` is to the capacity
    pace: float  # minutes for one km
    wage: float  # for one minute, over all rounds
    shift_minutes: float


class Model:
    """A problem. It is never written to, so threads share it."""

    detour: float  # factor on measured distances
    step_cost: float  # of driving to a near neighbour
    per_load: float  # 1 / the mean `load` of a retailer
    per_depot_load: float  # 1 / the mean `depot_load` of a retailer
    per_volume: float  # 1 / the mean `volume` of a retailer
    per_minute: float  # 1 / the minutes that a stop takes, with the drive from a near neighbour
    together: float
    carrier_markup: float  # on a price, for a retailer that may start a route for others to share
    size: int  # number of retailers
    site_count: int
    type_count: int
    neighbour_count: int
    min_depots: int  # not counting the `paid` ones
    max_depots: int  # the same
    per_vehicle: bool  # a type is paid once at a depot, not for each route
    per_shift: bool  # routes can follow each other in a shift, which pays its vehicle once
    timed: bool  # time limits or costs something
    windows: bool  # the retailers' hours differ
    has_volume: bool
    has_carrier: bool
    symmetric: bool
    limited: bool  # a route can have an overrun
    geographic: bool
    rounded: bool  # the benchmarks' kind of distance
    matrices: Annotated[Array[Long], 3]  # addresses of km[from, to], km[to, from] and minutes; or 0
    exact_refills: Long  # address of a table by type, measure and subset of the retailers; or 0
    retailers: Annotated[Array[Demand], MAX_RETAILERS]
    visits: Annotated[Array[Timing], MAX_RETAILERS]  # service, within the retailer's hours
    carrier_prices: Annotated[Array[float], MAX_RETAILERS]  # over all rounds; infinite where there is none
    sites: Annotated[Array[Site], MAX_DEPOTS]
    vehicles: Annotated[Array[VehicleType], MAX_VEHICLE_TYPES]
    prepaid: Annotated[Array[int], MAX_DEPOTS, MAX_VEHICLE_TYPES]  # 1 if paid by routes outside this model
    positions: Annotated[Array[float], MAX_RETAILERS + MAX_DEPOTS, 3]  # of nodes, in km
    # Nearest first, from the retailer itself.
    neighbours: Annotated[Array[Annotated[int, ctypes.c_uint16]], MAX_RETAILERS, NEIGHBOURS]


class Stop:
    next_km: float  # of the leg to `next`
    next: Index  # node
    previous: Index  # node
    route: int  # NONE while it is removed or handed over
    changed: bool  # since the last accepted plan
    handed_over: bool  # to a carrier


class Route:
    room: float  # the vehicle's `most_load` less its load
    km: float  # as planned
    first_km: float  # of the leg from the depot
    failure_km: float  # expected, on refill trips; their minutes count as the km that cost as much
    cost: float  # from `price_route`
    overrun: float  # from `price_route`
    first: Index  # node; the depot's if the route is empty
    last: Index  # node
    depot: Index
    vehicle: Index
    size: int  # number of stops; 0 in a free slot
    changed: bool  # since the last accepted plan
    listed: bool  # among the candidates, while they are being listed
    previous_trip: int  # route before it in its shift, or NONE
    next_trip: int  # route after it, or NONE
    demand: Demand  # sum over its retailers
    shift_cost: float  # from `price_shift`, on a shift's first route; 0 on the others
    lateness: float  # the same


class Depot:
    load: float  # sum of its routes' `depot_load`
    penalty: float  # for each unit over capacity
    price: float  # of each unit, which steers the building of a plan
    routes: int
    vehicles: int  # times that one is paid there


class State:
    """One run's plan as linked lists, with the last accepted plan beside it for undoing."""

    cost: float  # of depots, vehicles and routes, without penalties
    overload_penalty: float  # sum over the depots
    overrun: float  # sum over the routes
    overrun_penalty: float  # for each unit of `overrun`
    lateness: float  # sum over the shifts
    lateness_penalty: float  # for each unit of `lateness`
    rule_penalty: float  # for each unit of `broken_rules`
    best_cost: float
    best_excess: float  # how far the best plan is from feasible
    refill_saving: float  # about what the last ruin took off the cost of failures
    slots: int  # of `routes` that have been used
    open_depots: int  # not counting the `paid` ones
    overloaded: int  # number of depots over capacity
    overlong: int  # number of routes with an overrun
    late: int  # number of shifts with lateness
    extra_vehicles: int  # beyond the counts of types and of depots
    age: int  # iterations so far
    overloads: int  # iterations of this penalty period that ended with an overloaded depot
    overruns: int  # those that ended with an overrun
    delays: int  # those that ended with lateness
    breaches: int  # those that ended with another rule broken
    ventures: int  # retailers to be inserted next whose carrier's price is marked up
    until_blink: int  # gaps until one is overlooked
    changed_stop_count: int
    changed_route_count: int
    removed_count: int
    candidate_count: int
    focus_count: int
    usable_count: int
    best_count: int  # of `best_routes`
    building: bool  # the first plan is being laid out
    minds_refills: bool  # this iteration chooses gaps by their refills too
    best_unsaved: bool  # the last accepted plan is the best, and is not written out yet
    rng: Annotated[Array[Annotated[int, ctypes.c_uint64]], 1]
    paid: Annotated[Array[int], MAX_VEHICLE_TYPES]  # times that each type is paid
    removed: Annotated[Array[Index], MOST_REMOVED]  # retailers to insert
    sort_keys: Annotated[Array[float], MOST_REMOVED]  # of `removed`
    usable: Annotated[Array[Index], MAX_DEPOTS]  # depots that routes may start from
    depots: Annotated[Array[Depot], MAX_DEPOTS]
    uses: Annotated[Array[int], MAX_DEPOTS, MAX_VEHICLE_TYPES]  # routes of each type at each depot
    stops: Annotated[Array[Stop], MAX_RETAILERS]
    kept_stops: Annotated[Array[Stop], MAX_RETAILERS]  # as last accepted
    routes: Annotated[Array[Route], _MOST_ROUTES]
    kept_routes: Annotated[Array[Route], _MOST_ROUTES]  # as last accepted
    changed_stops: Annotated[Array[Index], MAX_RETAILERS + 1]
    changed_routes: Annotated[Array[Index], _MOST_ROUTES]
    candidates: Annotated[Array[Index], _MOST_ROUTES + MOST_REMOVED]  # routes to try for an insertion
    moved: Annotated[Array[Index], MAX_RETAILERS]  # stops that an exchange moves
    focus: Annotated[Array[Index], MAX_RETAILERS]  # retailers that a ruin may centre on
    least_route_cost: Annotated[Array[float], MAX_RETAILERS]  # of a route for that retailer alone
    # Timings of the present plan. They follow from it, so an undo works them out again.
    through_stop: Annotated[Array[Timing], MAX_RETAILERS]  # from the start of its shift
    from_stop: Annotated[Array[Timing], MAX_RETAILERS]  # to the end of its shift
    through_trip: Annotated[Array[Timing], _MOST_ROUTES]
    from_trip: Annotated[Array[Timing], _MOST_ROUTES]
    best_stops: Annotated[Array[Long], MAX_RETAILERS]  # route by route
    best_routes: Annotated[Array[Long], _MOST_ROUTES, 4]  # as in `Tours`


def clear(states: Table, size: int) -> None:
    """Make a table of one state ready for `size` retailers, touching no more memory than that needs."""
    state = states[0]
    for name in ("routes", "kept_routes"):
        state[name][: state["slots"]].view("u1").fill(0)
    for name in ("stops", "kept_stops"):
        state[name][:size].view("u1").fill(0)
        state[name]["route"][:size] = NONE
    # Everything before the stops is small, and cleared whole.
    states.view("u1")[: states.dtype.fields["stops"][1]] = 0
