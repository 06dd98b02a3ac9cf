"""A route's expected distance on refill trips.

Only the last few stops can run out, so this walks back from the end until the load up to there surely fits.
"""

from depotwise.solvers.compiled import EXTENDED, inlined, step
from depotwise.solvers.search.kernel.legs import driving_minutes, km_via
from depotwise.solvers.search.kernel.loads import earlier_refills, expected_refills, load_of, plus
from depotwise.solvers.search.kernel.records import NONE, Model, Route, State


@inlined
def refill_time_km(model: Model, depot: int, vehicle: int, stop: int, km: float) -> float:
    """The km that cost as much as the minutes of a refill trip, which is `km` long."""
    row, home = model.vehicles[vehicle], model.size + depot
    if row.wage == 0:
        return 0.0
    driving = driving_minutes(model, row.pace, stop, home, km) + driving_minutes(
        model, row.pace, home, stop, 0.0
    )
    return (driving + model.sites[depot].loading.duration) * row.wage * row.per_rate


@inlined
def lone_refills(model: Model, retailer: int, vehicle: int) -> float:
    demand = model.retailers[retailer]
    refills = expected_refills(model, load_of(demand.by_weight), vehicle, False)
    if EXTENDED:
        return max(refills, expected_refills(model, load_of(demand.by_volume), vehicle, True))
    return refills


@step
def failure_km(
    model: Model, state: State, route: Route, vehicle: int, reverse: bool, extra: int, after: int
) -> float:
    """Were the route driven by `vehicle`, in `reverse`, or with the retailer `extra` put `after` a node."""
    count, depot, most = model.size, model.size + route.depot, 0.0
    for measure in range(2 if EXTENDED and model.has_volume else 1):
        by_volume, waiting = measure == 1, extra
        load = load_of(route.demand.by_volume if EXTENDED and by_volume else route.demand.by_weight)
        if extra != NONE:
            demand = model.retailers[extra]
            load = plus(load, demand.by_volume if EXTENDED and by_volume else demand.by_weight, 1)
        node = route.first if reverse else route.last
        refills, total = expected_refills(model, load, vehicle, by_volume), 0.0
        while refills > 0:
            if waiting != NONE and node == after:
                stop, waiting = waiting, NONE
            elif node < count:
                stop, node = node, state.stops[node].next if reverse else state.stops[node].previous
            else:
                break
            demand = model.retailers[stop]
            load = plus(load, demand.by_volume if EXTENDED and by_volume else demand.by_weight, -1)
            earlier, km = (
                earlier_refills(model, load, vehicle, by_volume, refills),
                km_via(model, depot, stop, stop),
            )
            if EXTENDED:
                km += refill_time_km(model, route.depot, vehicle, stop, km)
            total += (refills - earlier) * km
            refills = earlier
        most = total if measure == 0 else max(most, total)
    return most
