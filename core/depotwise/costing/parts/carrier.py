from depotwise.model.plan import Plan


def cost(plan: Plan) -> float:
    """The price of each retailer that is left to a carrier."""
    return plan.settings.rounds * sum(plan.carrier.values())
