from collections.abc import Iterator

from depotwise.model.clock import TIME_SLACK, clock_text
from depotwise.model.plan import Plan, Violation


def violations(plan: Plan) -> Iterator[Violation]:
    """Service begins before a retailer closes, and each route is back before its DC does."""
    for index, route in enumerate(plan.routes):
        if route.times is None:
            continue
        late = [
            (stop, start, closes)
            for stop, start in zip(route.stops, route.times.starts, strict=True)
            if start > (closes := plan.problem.retailer(stop).closes) + TIME_SLACK
        ]
        if late:
            stop, start, closes = late[0]
            fault = f"reaches {stop} at {clock_text(start)}, and it closes at {clock_text(closes)}."
            yield plan.blame(index, "window", fault + f" Late stops in all: {len(late)}." * (len(late) > 1))
        if route.times.returns > (closes := plan.site(route.depot).closes) + TIME_SLACK:
            fault = f"is back at {clock_text(route.times.returns)}, and {route.depot} closes at"
            yield plan.blame(index, "depot_hours", f"{fault} {clock_text(closes)}.")
