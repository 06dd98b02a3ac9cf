"""Late stops and overtime, as every front end names them. Each shows only where it has a limit to miss."""

import math
from typing import NamedTuple

from depotwise.costing.simulation import punctuality
from depotwise.model.plan import Plan
from depotwise.model.problem import Problem


class Delay(NamedTuple):
    """`name` is the figure's in `Punctuality` and in `Replay`, and `key` its average's in a file."""

    name: str
    label: str
    key: str

    def of(self, plan: Plan) -> float:
        return float(getattr(punctuality(plan), self.name, 0.0))

    def text(self, plan: Plan) -> str:
        return average(self.of(plan))

    @property
    def daily(self) -> str:
        return f"{self.label} a day"


LATE = Delay("late_stops", "Late stops", "late_stops_a_day")
OVERTIME = Delay("overtime", "Overtime minutes", "overtime_minutes_a_day")


def delays_in(problem: Problem) -> list[Delay]:
    if not problem.timed:
        return []
    limits = {
        LATE: [each.closes for each in problem.retailers],
        OVERTIME: [each.shift_hours for each in problem.vehicles] + [each.closes for each in problem.depots],
    }
    return [delay for delay, own in limits.items() if min(own) < math.inf]


def average(value: float) -> str:
    """A daily average. A small one is not rounded to none."""
    if value < 0.005:
        return "<0.01" if value else "0"
    return f"{value:.2f}" if value < 10 else f"{value:,.1f}"


def punctuality_sentence(plan: Plan, today: Plan | None = None) -> str:
    figures = [
        f"{delay.text(plan)} {delay.label.lower()}" + (f" (today {delay.text(today)})" if today else "")
        for delay in delays_in(plan.problem)
    ]
    return f"With refill trips, an average day has {' and '.join(figures)}." if figures else ""
