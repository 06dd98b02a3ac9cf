from depotwise.model.plan import CostedRoute, Plan


def cost(plan: Plan) -> float:
    """The expected trips back to the DC to refill, at the vehicles' cost per km and per hour."""
    return plan.settings.rounds * sum(refill_cost(plan, route) for route in plan.routes)


def refill_cost(plan: Plan, route: CostedRoute) -> float:
    """For one round."""
    vehicle = plan.vehicle_of(route)
    return (
        vehicle.cost_per_km * route.failure_km + vehicle.cost_per_hour * (route.failure_minutes or 0.0) / 60
    )
