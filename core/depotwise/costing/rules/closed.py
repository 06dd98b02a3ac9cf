from collections.abc import Iterator

from depotwise.model.plan import Plan, Violation


def violations(plan: Plan) -> Iterator[Violation]:
    for index, route in enumerate(plan.routes):
        if plan.site(route.depot).status == "closed":
            yield plan.blame(index, "closed", f"starts at {route.depot}, which is closed.")
