from collections.abc import Iterator

from depotwise.model.fuzzy import SLACK
from depotwise.model.plan import Plan, Violation


def violations(plan: Plan) -> Iterator[Violation]:
    for index, route in enumerate(plan.routes):
        if route.planned_km > (most := plan.vehicle_of(route).max_km) * (1 + SLACK):
            fault = f"is {route.planned_km:,.1f} km, and the max_km of {route.vehicle} is {most:g}."
            yield plan.blame(index, "max_km", fault)
