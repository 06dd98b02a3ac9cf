from collections import Counter
from collections.abc import Iterator

from depotwise.errors import name_some
from depotwise.model.plan import Plan, Violation


def violations(plan: Plan) -> Iterator[Violation]:
    """Every retailer is on exactly one route."""
    visits = Counter(stop for route in plan.routes for stop in route.stops)
    if missing := [retailer for retailer in plan.problem.retailer_index if retailer not in visits]:
        yield Violation("visits", f"On no route: {name_some(missing)}.")
    if repeated := [retailer for retailer, times in visits.items() if times > 1]:
        yield Violation("visits", f"Visited more than once: {name_some(repeated)}.")
