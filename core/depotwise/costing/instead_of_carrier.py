"""What it would cost to drive to a retailer that is left to a carrier, with the rest of the plan as it is."""

from collections.abc import Iterable
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from depotwise.costing.gaps import NEW, Gap, Gaps
from depotwise.costing.parts.failures import refill_cost
from depotwise.costing.routes import cost_routes
from depotwise.model.fuzzy import Floats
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
        gaps = Gaps(plan)
        refills = np.array([*(refill_cost(plan, route) for route in plan.routes), 0.0])[gaps.routes]
        known.update({name: _cheapest(plan, gaps, refills, name) for name in missing})
    return {name: known[name] for name in names}


def _cheapest(plan: Plan, gaps: Gaps, refills: Floats, name: str) -> Driving | None:
    """`refills` is what each gap's route pays for refill trips now, and so the most that it could save."""
    left, extra = gaps.price(plan.problem.retailer_index[name])
    best = None
    for _ in range(max(_TRIES // len(plan.carrier), _LEAST_TRIES)):
        if not len(left):
            break
        at = int(extra.argmin())
        gap = gaps.all[left[at]]
        (route,) = cost_routes(plan.problem, [_with_stop(plan, gap, name)], plan.settings)
        cost = float(extra[at] + refill_cost(plan, route) - refills[left[at]])
        if best is None or cost < best.cost:
            joined, shift = (None if index == NEW else index for index in (gap.route, gap.shift))
            best = Driving(cost, route.depot, route.vehicle, joined, shift)
        promising = extra - refills[left] < best.cost
        promising[at] = False
        left, extra = left[promising], extra[promising]
    return best


def _with_stop(plan: Plan, gap: Gap, name: str) -> Route:
    stops = () if gap.route == NEW else plan.routes[gap.route].stops
    depot, vehicle = plan.problem.depots[gap.site], plan.problem.vehicles[gap.vehicle]
    return Route(depot.id, vehicle.id, (*stops[: gap.place], name, *stops[gap.place :]))
