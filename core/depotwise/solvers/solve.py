"""From a problem to a costed plan, by the chosen method."""

from dataclasses import replace
from importlib import import_module

from depotwise.costing.evaluate import evaluate
from depotwise.errors import NoPlanFoundError
from depotwise.model.feasibility import check_feasible
from depotwise.model.plan import Plan
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings
from depotwise.solvers.contract import Monitor, Solution


def solve_problem(problem: Problem, settings: Settings, monitor: Monitor | None = None) -> Plan:
    """Return a feasible plan, or raise `InfeasibleError` or `NoPlanFoundError`."""
    check_feasible(problem, settings)
    # Imported late: each method loads a large library that the others do not need.
    method = import_module(f"depotwise.solvers.{settings.method}")
    found = costed(problem, settings, method.find_routes(problem, settings, monitor or Monitor()))
    if found.feasible:
        return found
    broken = " ".join(violation.message for violation in found.violations[:5])
    raise NoPlanFoundError(
        f"No plan was found in this time, though one may exist. The nearest one fails here: {broken} "
        "Allow more effort or time, or ease that limit."
    )


def costed(problem: Problem, settings: Settings, solution: Solution) -> Plan:
    """The evaluator's figures, with what the method claims about them."""
    plan = evaluate(problem, solution.routes, settings)
    return replace(plan, bound=solution.bound, proven=solution.proven, notes=solution.notes)
