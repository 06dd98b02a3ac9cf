from collections import Counter
from collections.abc import Iterator

from depotwise.costing.parts.vehicles import payments
from depotwise.model.plan import Plan, Violation


def violations(plan: Plan) -> Iterator[Violation]:
    for name, needed in Counter(depot for depot, _ in payments(plan.routes, plan.settings)).items():
        if needed > (most := plan.problem.depot(name).max_vehicles):
            yield Violation("max_vehicles", f"Vehicles at {name}: {needed}. Its max_vehicles is {most:g}.")
