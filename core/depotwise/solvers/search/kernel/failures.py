"""A route's expected distance on refill trips.

Only the last few stops can run out, so this walks back from the end until the load up to there surely fits.
"""

from depotwise.solvers.compiled import step
from depotwise.solvers.search.kernel.legs import km_via
from depotwise.solvers.search.kernel.loads import earlier_refills, expected_refills, load_of, plus
from depotwise.solvers.search.kernel.records import NONE, Model, Route, State


@step
def failure_km(
    model: Model, state: State, route: Route, vehicle: int, reverse: bool, extra: int, after: int
) -> float:
    """Were the route driven by `vehicle`, in `reverse`, or with the retailer `extra` put `after` a node."""
    count = model.size
    depot = count + route.depot
    load = load_of(route.demand) if extra == NONE else plus(load_of(route.demand), model.retailers[extra], 1)
    node = route.first if reverse else route.last
    refills, total = expected_refills(model, load, vehicle), 0.0
    while refills > 0:
        if extra != NONE and node == after:
            stop, extra = extra, NONE
        elif node < count:
            stop, node = node, state.stops[node].next if reverse else state.stops[node].previous
        else:
            break
        load = plus(load, model.retailers[stop], -1)
        earlier = earlier_refills(model, load, vehicle, refills)
        total += (refills - earlier) * km_via(model, depot, stop, stop)
        refills = earlier
    return total
