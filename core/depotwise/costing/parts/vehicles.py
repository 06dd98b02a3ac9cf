from collections.abc import Sequence

from depotwise.model.plan import Plan, Route, group_shifts
from depotwise.model.settings import Settings


def cost(plan: Plan) -> float:
    paid = payments(plan.routes, plan.settings)
    return plan.settings.rounds * sum(plan.problem.vehicle(vehicle).fixed_cost for _, vehicle in paid)


def payments(routes: Sequence[Route], settings: Settings) -> list[tuple[str, str]]:
    """The DC and the vehicle type, for each time that a fixed cost is paid in one round."""
    uses = [(routes[first].depot, routes[first].vehicle) for first, *_ in group_shifts(routes, settings)]
    return list(dict.fromkeys(uses)) if settings.vehicle_cost == "per-vehicle" else uses
