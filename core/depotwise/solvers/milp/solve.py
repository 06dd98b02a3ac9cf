"""Run HiGHS within a time limit, and say exactly what it has shown."""

import math
from collections.abc import Sequence
from dataclasses import replace

import highspy
import numpy as np

from depotwise.costing.evaluate import evaluate
from depotwise.costing.routes import cost_routes
from depotwise.errors import InfeasibleError, InputError, NoPlanFoundError
from depotwise.model.plan import Route
from depotwise.model.problem import Problem
from depotwise.model.remedies import limiting_columns
from depotwise.model.settings import Settings
from depotwise.solvers.contract import Monitor, Progress, Solution
from depotwise.solvers.milp.clock import Clock
from depotwise.solvers.milp.fleets import CrispProblem, Routing
from depotwise.solvers.milp.formulation import formulate
from depotwise.solvers.milp.programme import Programme
from depotwise.solvers.solve import solve_problem

MOST_RETAILERS = 30
MOST_ARCS = 15_000
SECONDS = {"quick": 10.0, "normal": 60.0, "thorough": 600.0}
_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    # The defaults would call a plan within 0.01% optimal, and let a load pass its limit by a millionth.
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 1e-7,
    "mip_feasibility_tolerance": 1e-8,
}
_CUT_ROUNDS = 30
_Status = highspy.HighsModelStatus
_HAS_BOUND = (_Status.kOptimal, _Status.kTimeLimit, _Status.kInterrupt)


def find_routes(problem: Problem, settings: Settings, monitor: Monitor) -> Solution:
    _check_size(CrispProblem(problem, settings))
    return solve_programme(problem, settings, monitor, _first_plan(problem, settings, monitor))


def solve_programme(
    problem: Problem, settings: Settings, monitor: Monitor, start: Sequence[Route] = ()
) -> Solution:
    """The cheapest plan before failures, or the best in the time. `start` is a feasible plan to beat."""
    clock = Clock(settings.seconds or SECONDS[settings.effort], monitor)
    programme, routing = formulate(CrispProblem(problem, settings))
    cost_unit = float(np.median([cost for cost in programme.costs if cost > 0] or [1.0]))
    highs = highspy.Highs()
    for name, value in {**_OPTIONS, "random_seed": settings.seed % 2**31}.items():
        highs.setOptionValue(name, value)
    relaxed_bound = _relax(highs, programme, routing, cost_unit, clock)
    _branch(highs, programme, routing, start, clock)

    status, info = highs.getModelStatus(), highs.getInfo()
    if status == _Status.kInfeasible and not start:
        raise InfeasibleError(_impossible(problem, settings), limiting_columns(problem))
    solved = info.primal_solution_status == highspy.kSolutionStatusFeasible
    found = routing.routes(np.array(highs.getSolution().col_value)) if solved else []
    plans = [evaluate(problem, routes, settings) for routes in (found, start)]
    feasible = (plan for plan in plans if plan.feasible)
    best = min(feasible, key=lambda plan: plan.cost.before_failures, default=None)
    if best is None:
        raise NoPlanFoundError(
            f"The exact method found no plan in {clock.elapsed:.1f} s, though one may exist. "
            "Allow it more time, or use the search."
        )
    cost = best.cost.before_failures
    branched_bound = info.mip_dual_bound if status in _HAS_BOUND else 0.0
    bound = min(cost_unit * max(relaxed_bound, branched_bound), cost)
    proven = status == _Status.kOptimal and bound >= cost * (1 - 1e-6)
    return Solution(
        tuple(_safer_direction(problem, settings, route) for route in best.routes),
        bound=bound * (1 - 1e-12),  # Rounding must not lift it above the evaluator's total.
        proven=proven,
        iterations=max(info.mip_node_count, 0),
        notes=(_verdict(proven, cost, bound),),
    )


def _check_size(crisp: CrispProblem) -> None:
    retailers, fleets = len(crisp.retailers), len(crisp.fleets)
    if retailers > MOST_RETAILERS:
        raise InputError(
            f"The exact method (milp) takes at most {MOST_RETAILERS} retailers, and there are {retailers:,}. "
            "Use the search."
        )
    if fleets > (most := MOST_ARCS // (retailers * (retailers + 1))):
        raise InputError(
            f"With {retailers} retailers, the exact method (milp) takes at most {most:,} pairs of a site and "
            f"a vehicle type, and there are {fleets:,}. Close some sites, or use the search."
        )


def _first_plan(problem: Problem, settings: Settings, monitor: Monitor) -> Sequence[Route]:
    """By itself HiGHS can take minutes to find fair routes, and it prunes nothing until it has some."""
    quick = replace(settings, method="search", effort="quick", seconds=None)
    quiet = Monitor(lambda progress: monitor.on_progress(Progress(progress.stage, 0.0)), monitor.stop)
    try:
        return solve_problem(problem, quick, quiet).routes
    except NoPlanFoundError:
        return ()


def _relax(
    highs: highspy.Highs, programme: Programme, routing: Routing, cost_unit: float, clock: Clock
) -> float:
    """Solve with fractions allowed, adding cuts for up to a third of the time. Returns the bound."""
    bound, deadline = 0.0, clock.elapsed + clock.left / 3
    for _ in range(_CUT_ROUNDS):
        programme.update(highs, cost_unit)
        clock.run(highs, highs.getRunTime())
        if highs.getModelStatus() != _Status.kOptimal:
            break
        bound = highs.getInfo().objective_function_value
        if clock.elapsed > deadline or not routing.cut_off(np.array(highs.getSolution().col_value)):
            break
    return bound


def _branch(
    highs: highspy.Highs, programme: Programme, routing: Routing, start: Sequence[Route], clock: Clock
) -> None:
    programme.make_whole(highs)
    highs.clearSolver()
    if start:
        values = routing.values(start)
        highs.setSolution(len(values), np.array(list(values), dtype=np.int32), np.array([*values.values()]))
    clock.run(highs)


def _safer_direction(problem: Problem, settings: Settings, route: Route) -> Route:
    """The programme is blind to failures, so drive the other way where that is as short and fails less."""
    turned = Route(route.depot, route.vehicle, route.stops[::-1])
    forwards, backwards = cost_routes(problem, [route, turned], settings)
    as_short = backwards.planned_km <= forwards.planned_km * (1 + 1e-12)
    return turned if as_short and backwards.failure_km < forwards.failure_km else route


def _verdict(proven: bool, cost: float, bound: float) -> str:
    if proven:
        return (
            "The exact method leaves refill trips out of its objective, so the search may find a plan that "
            "is cheaper with them."
        )
    gap = max(1 - bound / cost, 0.0) if cost else 0.0
    return (
        f"The exact method stopped before a proof: before refill trips, a plan up to {gap:.2%} cheaper may "
        "exist. Allow it more time, or use the search."
    )


def _impossible(problem: Problem, settings: Settings) -> str:
    vehicles, depots = problem.vehicles, problem.depots
    rules = {
        f"the vehicles' capacities at Cr* {settings.cr_vehicle:g}": True,
        f"the DCs' capacities at Cr** {settings.cr_depot:g}": any(d.capacity < math.inf for d in depots),
        "the vehicles' max_volume": problem.has_volume,
        "the vehicle counts": any(vehicle.count < math.inf for vehicle in vehicles),
        "the DCs' max_vehicles": any(depot.max_vehicles < math.inf for depot in depots),
        "max_km": any(vehicle.max_km < math.inf for vehicle in vehicles),
        "the DCs that are forced open or closed": any(depot.status != "candidate" for depot in depots),
        "the least number of DCs": settings.min_depots > 1,
        "the most number of DCs": settings.max_depots is not None,
    }
    return (
        "No plan is possible. The exact method has proven that these limits cannot all be kept: "
        f"{', '.join(rule for rule, applies in rules.items() if applies)}. Ease one of them."
    )
