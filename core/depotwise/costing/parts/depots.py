from depotwise.model.plan import Plan


def cost(plan: Plan) -> float:
    """The fixed cost of each DC that has a route or must be open. It covers all rounds."""
    return sum(plan.site(depot.id).fixed_cost for depot in plan.depots)
