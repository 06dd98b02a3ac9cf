from statistics import fmean

from depotwise.model.plan import Plan


def cost(plan: Plan) -> float:
    """Each DC's cost per unit, on the mean demand that it serves."""
    return plan.settings.rounds * sum(
        plan.site(depot.id).cost_per_unit * fmean(depot.load) for depot in plan.depots
    )
