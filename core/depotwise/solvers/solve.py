"""From a problem to a costed plan, by the chosen method."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from importlib import import_module

from depotwise.costing.evaluate import evaluate
from depotwise.errors import NoPlanFoundError
from depotwise.model.feasibility import check_feasible
from depotwise.model.plan import Plan, Route
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings
from depotwise.solvers.contract import Monitor


def solve_problem(
    problem: Problem,
    settings: Settings,
    monitor: Monitor | None = None,
    known: Iterable[Sequence[Route]] = (),
) -> Plan:
    """Return a feasible plan, or raise `InfeasibleError` or `NoPlanFoundError`.

    The search never returns a plan dearer than a feasible one in `known`. The other methods ignore
    `known`, since they are there to show what they find by themselves.
    """
    check_feasible(problem, settings)
    # Imported late: each method loads a large library that the others do not need.
    method = import_module(f"depotwise.solvers.{settings.method}")
    solution = method.find_routes(problem, settings, monitor or Monitor())
    found = evaluate(problem, solution.routes, settings)
    plans = [replace(found, bound=solution.bound, proven=solution.proven, notes=solution.notes)]
    if settings.method == "search":
        plans += [evaluate(problem, routes, settings) for routes in known]
    if feasible := [plan for plan in plans if plan.feasible]:
        return min(feasible, key=lambda plan: plan.cost.total)
    broken = " ".join(violation.message for violation in found.violations[:5])
    raise NoPlanFoundError(
        f"No plan was found in this time, though one may exist. The nearest one fails here: {broken} "
        "Allow more effort or time, or ease that limit."
    )
