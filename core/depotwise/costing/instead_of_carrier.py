"""What it would cost to drive to a retailer that is left to a carrier, with the rest of the plan as it is."""

from collections.abc import Iterable
from typing import NamedTuple
from weakref import WeakKeyDictionary

from depotwise.costing.gaps import NEW, Gap, Gaps
from depotwise.costing.parts.failures import refill_cost
from depotwise.costing.routes import cost_routes
from depotwise.model.plan import Plan, Route

# Refill trips are slow to cost, so a plan's carrier retailers share this many tries, cheapest gap first.
_TRIES = 2000
_LEAST_TRIES = 2


class Driving(NamedTuple):
    """What one round would cost more. `route` and `shift` are the indexes of those that it joins, if any."""

    cost: float
    depot: str
    vehicle: str
    route: int | None
    shift: int | None


_known: WeakKeyDictionary[Plan, dict[str, Driving | None]] = WeakKeyDictionary()


def driving_instead(plan: Plan, retailers: Iterable[str]) -> dict[str, Driving | None]:
    """For each by itself, the cheapest insertion or route of its own. None where all break a rule."""
    names, known = list(retailers), _known.setdefault(plan, {})
    if missing := [name for name in names if name not in known]:
        known.update(_cheapest(plan, missing))
    return {name: known[name] for name in names}


def _cheapest(plan: Plan, names: list[str]) -> dict[str, Driving | None]:
    gaps, tries = Gaps(plan), max(_TRIES // len(plan.carrier), _LEAST_TRIES)
    refills = {NEW: 0.0} | {index: refill_cost(plan, route) for index, route in enumerate(plan.routes)}
    # What each way would cost if its route never ran out, which is the least that it can.
    ways = {
        name: [(extra - refills[gap.route], gap) for extra, gap in gaps.cheapest(node, tries)]
        for name, node in ((name, plan.problem.retailer_index[name]) for name in names)
    }
    best: dict[str, Driving | None] = dict.fromkeys(names)
    # Each retailer's next way is costed together with all the others', which is far faster.
    while turn := [(name, *left.pop(0)) for name, left in ways.items() if left]:
        routes = cost_routes(
            plan.problem, [_with_stop(plan, gap, name) for name, _, gap in turn], plan.settings
        )
        for (name, least, gap), route in zip(turn, routes, strict=True):
            cost, rival = least + refill_cost(plan, route), best[name]
            if rival is None or cost < rival.cost:
                joined, shift = (None if index == NEW else index for index in (gap.route, gap.shift))
                best[name] = Driving(cost, route.depot, route.vehicle, joined, shift)
                ways[name] = [way for way in ways[name] if way[0] < cost]
    return best


def _with_stop(plan: Plan, gap: Gap, name: str) -> Route:
    stops = () if gap.route == NEW else plan.routes[gap.route].stops
    depot, vehicle = plan.problem.depots[gap.site], plan.problem.vehicles[gap.vehicle]
    return Route(depot.id, vehicle.id, (*stops[: gap.place], name, *stops[gap.place :]))
