from collections import Counter
from collections.abc import Iterator

from depotwise.costing.parts.vehicles import payments
from depotwise.model.plan import Plan, Violation


def violations(plan: Plan) -> Iterator[Violation]:
    paid = Counter(vehicle for _, vehicle in payments(plan.routes, plan.settings))
    for vehicle in plan.problem.vehicles:
        if paid[vehicle.id] > vehicle.count:
            message = f"{vehicle.id} is needed {paid[vehicle.id]} times, and its count is {vehicle.count:g}."
            yield Violation("count", message)
