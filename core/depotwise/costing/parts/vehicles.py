from collections import Counter
from collections.abc import Sequence

from depotwise.model.plan import Plan, Route
from depotwise.model.settings import Settings


def cost(plan: Plan) -> float:
    fixed_costs = {vehicle.id: vehicle.fixed_cost for vehicle in plan.problem.vehicles}
    paid = vehicles_paid(plan.routes, plan.settings)
    return plan.settings.rounds * sum(fixed_costs[name] * times for name, times in paid.items())


def vehicles_paid(routes: Sequence[Route], settings: Settings) -> Counter[str]:
    """How many times each vehicle type's fixed cost is paid in one round."""
    uses = [(route.depot, route.vehicle) for route in routes]
    if settings.vehicle_cost == "per-vehicle":
        uses = list(dict.fromkeys(uses))
    return Counter(vehicle for _, vehicle in uses)
