from depotwise.model.plan import Plan


def cost(plan: Plan) -> float:
    """Each shift from its first loading to its last return, at its vehicle's cost per hour."""
    if not plan.problem.timed:
        return 0.0
    return plan.settings.rounds * sum(
        plan.problem.vehicle(shift.vehicle).cost_per_hour * shift.hours for shift in plan.shifts
    )
