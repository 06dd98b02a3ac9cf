"""How full a route is by weight and by volume, and so which of the two limits it."""

from typing import Literal

from depotwise.model.fuzzy import crisp_demand
from depotwise.model.plan import CostedRoute, Plan

Measure = Literal["weight", "volume"]


def fullness(plan: Plan, route: CostedRoute) -> dict[Measure, float]:
    """The share of the vehicle that the load takes at Cr*. Above 1 it breaks that threshold."""
    vehicle, caution = plan.vehicle_of(route), plan.settings.cr_vehicle
    shares: dict[Measure, float] = {"weight": float(crisp_demand(route.load, caution)) / vehicle.capacity}
    if route.volume:
        shares["volume"] = float(crisp_demand(route.volume, caution)) / vehicle.max_volume
    return shares


def filled_by(plan: Plan, route: CostedRoute) -> Measure:
    if route.volume is None:
        return "weight"
    shares = fullness(plan, route)
    return max(shares, key=shares.__getitem__)
