from collections import Counter
from collections.abc import Iterator

from depotwise.errors import name_some
from depotwise.model.plan import Plan, Violation


def violations(plan: Plan) -> Iterator[Violation]:
    """Every retailer is on exactly one route, unless a carrier takes it."""
    visits = Counter(stop for route in plan.routes for stop in route.stops)
    if missing := [
        each for each in plan.problem.retailer_index if each not in visits and each not in plan.carrier
    ]:
        yield Violation("visits", f"On no route: {name_some(missing)}.")
    if repeated := [retailer for retailer, times in visits.items() if times > 1]:
        yield Violation("visits", f"Visited more than once: {name_some(repeated)}.")
