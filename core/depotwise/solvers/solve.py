"""From a problem to a costed plan, by the chosen method."""

from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module

from depotwise.costing.evaluate import evaluate
from depotwise.errors import NoPlanFoundError, Remedy
from depotwise.model.feasibility import check_feasible, usable_reach
from depotwise.model.plan import Firmness, Plan, Route
from depotwise.model.problem import Problem
from depotwise.model.reach import Obstacle
from depotwise.model.remedies import carrier_offer, limiting_columns
from depotwise.model.settings import Settings
from depotwise.model.shortages import must_be_driven, named
from depotwise.solvers.contract import Monitor, Solution
from depotwise.solvers.refusals import check_method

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
    check_method(problem, settings)
    check_feasible(problem, settings)
    if _nothing_can_be_driven(problem, settings):
        return evaluate(problem, (), settings)
    monitor = monitor or Monitor()
    # Imported late: each method loads a large library that the others do not need.
    method = import_module(f"depotwise.solvers.{settings.method}")
    if settings.method == "search":
        solution = method.find_routes(
            problem, _leaving_time_for_runner_up(problem, settings), monitor, starts
        )
    else:
        solution = method.find_routes(problem, settings, monitor)
    # Costing a large plan takes seconds, so a caller that pauses or cancels through `stop` gets its chance.
    monitor.stop.is_set()
    found = costed(problem, settings, solution)
    if found.feasible:
        return found
    raise _not_found(found)


def _nothing_can_be_driven(problem: Problem, settings: Settings) -> bool:
    if must_be_driven(problem, settings).any():
        return False
    return Obstacle.NONE not in usable_reach(problem, settings).certain_obstacles(settings.cr_vehicle)


def _not_found(nearest: Plan) -> NoPlanFoundError:
    problem, settings = nearest.problem, nearest.settings
    broken = " ".join(violation.message for violation in nearest.violations[:5])
    remedies: list[Remedy] = [*limiting_columns(problem)]
    reach = usable_reach(problem, settings)
    # These passed the check before the solve only because a matrix has a shorter way past other retailers.
    stranded = (reach.obstacles(settings.cr_vehicle) < Obstacle.NONE) & must_be_driven(problem, settings)
    if stranded.any():
        broken += f" No direct trip from a DC can serve {named(problem, stranded)}."
        remedies.insert(0, carrier_offer(reach, stranded, settings.cr_vehicle))
    return NoPlanFoundError(
        f"No plan was found in this time, though one may exist. The nearest one fails here: {broken} "
        "Allow more effort or time, or ease that limit.",
        remedies,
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
