from depotwise.model.plan import Plan


def cost(plan: Plan) -> float:
    """The expected trips back to the DC to refill, at the vehicles' cost per km."""
    return plan.settings.rounds * sum(
        plan.vehicle_of(each).cost_per_km * each.failure_km for each in plan.routes
    )
