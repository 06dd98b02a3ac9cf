"""The records that the kernel works on. Nodes are numbered retailers first, then depots.

A model and a state are each one record, sized for the largest problem, so that compiled functions pass
two pointers instead of dozens of arrays. Memory that is never touched costs nothing.
"""

from typing import Any, TypeAlias

import numpy as np

from depotwise.model.problem import MAX_DEPOTS, MAX_RETAILERS, MAX_VEHICLE_TYPES

Table = np.ndarray[Any, Any]
# Records, whose fields compiled code reads as attributes.
Row: TypeAlias = Any
Model: TypeAlias = Any
State: TypeAlias = Any

NONE = -1
NEIGHBOURS = 64
MOST_REMOVED = 128
# With so few stops a normal law is a poor guide, and every subset can be worked out exactly.
TINY = 10


def record(
    floats: str = "", indexes: str = "", integers: str = "", flags: str = "", **tables: Any
) -> np.dtype:
    # Unsigned indexes spare the check for counting from the end.
    kinds = ((floats, "f8"), (indexes, "u4"), (integers, "i4"), (flags, "?"))
    fields = [(name, kind) for names, kind in kinds for name in names.split()]
    return np.dtype(fields + [(name, *layout) for name, layout in tables.items()], align=True)


# `load` is the crisp demand at Cr* and `stock` the one at Cr**. The others add up to describe a route's
# random load; `subset` is one bit a retailer, on tiny problems.
_DEMAND = "load stock mean variance third high subset"

RETAILER = record(_DEMAND)
SITE = record("capacity fixed_cost", flags="paid")
VEHICLE = record("capacity fixed_cost rate per_rate count max_km")

# A problem. It is never written to, so threads share it.
MODEL = record(
    "detour per_stock least_rate least_trip_cost",
    # The least and most number of depots count those that are not `paid`.
    integers="size site_count type_count neighbour_count min_depots max_depots",
    flags="per_vehicle symmetric limited tabulated geographic rounded",
    matrices=("i8", 2),  # addresses of km[from, to] and km[to, from]; 0 to measure `positions`
    retailers=(RETAILER, MAX_RETAILERS),
    sites=(SITE, MAX_DEPOTS),
    vehicles=(VEHICLE, MAX_VEHICLE_TYPES),
    prepaid=("u1", (MAX_DEPOTS, MAX_VEHICLE_TYPES)),  # by routes outside this model
    exact_refills=("f8", (MAX_VEHICLE_TYPES, 2**TINY)),
    positions=("f8", (MAX_RETAILERS + MAX_DEPOTS, 3)),
    neighbours=("u2", (MAX_RETAILERS, NEIGHBOURS)),  # nearest first, from the retailer itself
)

STOP = record("next_km", "next previous", "route", "changed")
ROUTE = record(
    f"room km first_km failure_km cost overrun {_DEMAND}",
    "first last depot vehicle",
    "size",
    "changed listed",
)
DEPOT = record("stock penalty price", integers="routes")
_ROUTES = MAX_RETAILERS + 1

# One run's plan as linked lists, with the last accepted plan beside it for undoing.
STATE = record(
    "cost stock_penalty overrun rule_penalty best_cost best_excess refill_saving",
    integers="slots open_depots overloaded overlong extra_vehicles age overloads breaches until_blink "
    "changed_stop_count changed_route_count removed_count candidate_count focus_count usable_count "
    "best_count",
    flags="building best_unsaved",
    random=("u8", 1),
    paid=("i4", MAX_VEHICLE_TYPES),
    removed=("u4", MOST_REMOVED),
    sort_keys=("f8", MOST_REMOVED),
    usable=("u4", MAX_DEPOTS),
    depots=(DEPOT, MAX_DEPOTS),
    uses=("i4", (MAX_DEPOTS, MAX_VEHICLE_TYPES)),  # routes of each type at each depot
    stops=(STOP, MAX_RETAILERS),
    kept_stops=(STOP, MAX_RETAILERS),
    routes=(ROUTE, _ROUTES),
    kept_routes=(ROUTE, _ROUTES),
    changed_stops=("u4", MAX_RETAILERS + 1),
    changed_routes=("u4", _ROUTES),
    candidates=("u4", _ROUTES + MOST_REMOVED),
    focus=("u4", MAX_RETAILERS),
    least_route_cost=("f8", MAX_RETAILERS),  # of a route for that retailer alone
    best_stops=("i8", MAX_RETAILERS),  # route by route
    best_routes=("i8", (_ROUTES, 3)),  # size, depot, vehicle
)
# Everything before the stops is small, and cleared whole.
_STOPS_OFFSET = STATE.fields["stops"][1]  # type: ignore[index]


def clear(states: Table, size: int) -> None:
    """Make a table of one state ready for `size` retailers, touching no more memory than that needs."""
    state = states[0]
    for name in ("routes", "kept_routes"):
        state[name][: state["slots"]].view("u1").fill(0)
    for name in ("stops", "kept_stops"):
        state[name][:size].view("u1").fill(0)
        state[name]["route"][:size] = NONE
    states.view("u1")[:_STOPS_OFFSET] = 0
