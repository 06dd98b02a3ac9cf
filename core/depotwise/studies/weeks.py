"""How the same routes fare in a calm week, with no day in step, and in a peak week, with all in step."""

from dataclasses import replace
from typing import Literal
from weakref import WeakKeyDictionary

from depotwise.costing.evaluate import evaluate
from depotwise.model.plan import Plan
from depotwise.studies.sweep import Sweep

Week = Literal["calm", "peak"]
WEEKS: dict[Week, float] = {"calm": 0.0, "peak": 1.0}

_COSTED: WeakKeyDictionary[Plan, dict[Week, Plan]] = WeakKeyDictionary()


def in_week(plan: Plan, week: Week) -> Plan:
    """Nothing is solved again: a planner signs one plan, and it meets both kinds of week."""
    if plan.settings.together == WEEKS[week]:
        return plan
    costed = _COSTED.setdefault(plan, {})
    if week not in costed:
        costed[week] = evaluate(plan.problem, plan.routes, replace(plan.settings, together=WEEKS[week]))
    return costed[week]


def sweep_in_week(sweep: Sweep, week: Week) -> Sweep:
    return Sweep(tuple(replace(cell, plan=cell.plan and in_week(cell.plan, week)) for cell in sweep.cells))
