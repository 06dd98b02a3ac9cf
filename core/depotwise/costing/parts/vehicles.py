from collections.abc import Sequence

from depotwise.model.plan import Plan, Route
from depotwise.model.settings import Settings


def cost(plan: Plan) -> float:
    paid = payments(plan.routes, plan.settings)
    return plan.settings.rounds * sum(plan.problem.vehicle(vehicle).fixed_cost for _, vehicle in paid)


def payments(routes: Sequence[Route], settings: Settings) -> list[tuple[str, str]]:
    """The DC and the vehicle type, for each time that a fixed cost is paid in one round."""
    uses = [(route.depot, route.vehicle) for route in routes]
    return list(dict.fromkeys(uses)) if settings.vehicle_cost == "per-vehicle" else uses
