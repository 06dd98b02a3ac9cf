from depotwise.model.plan import Plan


def cost(plan: Plan) -> float:
    """The routes as planned, at their vehicles' cost per km."""
    return plan.settings.rounds * sum(
        plan.vehicle_of(each).cost_per_km * each.planned_km for each in plan.routes
    )
