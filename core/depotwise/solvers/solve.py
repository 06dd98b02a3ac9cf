"""From a problem to a costed plan, by the chosen method."""

from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module

from depotwise.costing.evaluate import evaluate
from depotwise.errors import NoPlanFoundError
from depotwise.model.feasibility import check_feasible
from depotwise.model.plan import Firmness, Plan, Route
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings
from depotwise.solvers.contract import Monitor, Solution

# About what the evaluator takes for a retailer whose demand is uncertain.
_COSTING_SECONDS_EACH = 1e-4


def solve_problem(
    problem: Problem,
    settings: Settings,
    monitor: Monitor | None = None,
    starts: Sequence[Sequence[Route]] = (),
) -> Plan:
    """Return a feasible plan, or raise `InfeasibleError` or `NoPlanFoundError`.

    `starts` are the routes of feasible plans, which only the search improves on.
    """
    check_feasible(problem, settings)
    monitor = monitor or Monitor()
    # Imported late: each method loads a large library that the others do not need.
    method = import_module(f"depotwise.solvers.{settings.method}")
    if settings.method == "search":
        solution = method.find_routes(
            problem, _leaving_time_for_runner_up(problem, settings), monitor, starts
        )
    else:
        solution = method.find_routes(problem, settings, monitor)
    found = costed(problem, settings, solution)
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
    if solution.runner_up:
        plan = _better_of(plan, evaluate(problem, solution.runner_up, settings), solution.noise)
    return replace(plan, bound=solution.bound, proven=solution.proven, notes=solution.notes)


def _better_of(plan: Plan, rival: Plan, noise: float) -> Plan:
    """The search only estimates refill trips, so the evaluator may rank its two plans the other way."""
    best, other = sorted((plan, rival), key=lambda each: (not each.feasible, each.cost.total))
    if not other.feasible or other.depot_ids == best.depot_ids:
        return best
    return replace(best, firmness=Firmness.between(best, other, noise))


def _leaving_time_for_runner_up(problem: Problem, settings: Settings) -> Settings:
    if settings.seconds is None or all(depot.status != "candidate" for depot in problem.depots):
        return settings
    costing = _COSTING_SECONDS_EACH * sum(each.low < each.high for each in problem.retailers)
    return replace(settings, seconds=max(settings.seconds - costing, settings.seconds / 2))
