from collections import Counter
from collections.abc import Sequence

from depotwise.model.plan import Plan, Route
from depotwise.model.settings import Settings


def cost(plan: Plan) -> float:
    paid = vehicles_paid(plan.routes, plan.settings)
    return plan.settings.rounds * sum(plan.problem.vehicle(name).fixed_cost * paid[name] for name in paid)


def vehicles_paid(routes: Sequence[Route], settings: Settings) -> Counter[str]:
    """How many times each vehicle type's fixed cost is paid in one round."""
    uses = [(route.depot, route.vehicle) for route in routes]
    if settings.vehicle_cost == "per-vehicle":
        uses = list(dict.fromkeys(uses))
    return Counter(vehicle for _, vehicle in uses)
