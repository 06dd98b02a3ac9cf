from collections.abc import Iterator

from depotwise.model.clock import TIME_SLACK
from depotwise.model.plan import Plan, Violation


def violations(plan: Plan) -> Iterator[Violation]:
    """The route that ends a shift is blamed for its length."""
    for shift in plan.shifts if plan.problem.timed else ():
        if shift.hours > (most := plan.problem.vehicle(shift.vehicle).shift_hours) + TIME_SLACK / 60:
            fault = f"ends a shift of {shift.hours:.2f} hours, and {shift.vehicle} may work {most:g}."
            yield plan.blame(shift.routes[-1], "shift_hours", fault)
