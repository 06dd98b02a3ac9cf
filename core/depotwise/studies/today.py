"""Today's set-up as the yardstick of a proposal, and the saving between the two."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from depotwise.costing.evaluate import evaluate
from depotwise.errors import InfeasibleError, NoPlanFoundError, name_some
from depotwise.model.feasibility import check_feasible
from depotwise.model.plan import Plan, Route
from depotwise.model.problem import Depot, Problem
from depotwise.model.settings import Settings
from depotwise.model.split import split_problem, split_routes
from depotwise.solvers.contract import COMPILING, Monitor, Progress
from depotwise.solvers.refusals import check_method
from depotwise.studies.pool import NoPlan, NoPlanKind, PlanPool

REAL_ROUTES = "Today's routes, as driven"
BEST_ROUTES = "Today's DCs and vehicles, with the best routes for them"
NOTHING_MARKED = "No DC is marked as current. Mark today's DCs, or give today's routes, to see the saving."
OWN_SHIFTS = (
    "Today's routes name no shifts, so each is paid as a shift of its own. If a vehicle drives several, the "
    "saving is overstated: give them the same value in a shift column."
)

# With half of a clock, today's DCs get at least the time that any one set of DCs gets in the other half.
_TODAY_SHARE = 0.5


@dataclass(frozen=True)
class Today:
    """`plan` is the real routes if they are known, else the best routes for today's DCs and vehicles.

    Without a plan, `reason` and `kind` say why. Beside real routes, `rerouted` holds those best routes, or
    they say why there are none. The plans' problem has every retailer, depot and vehicle, but
    statuses such that exactly today's DCs are paid for.
    """

    plan: Plan | None
    label: str
    reason: str = ""
    rerouted: Plan | None = None
    kind: NoPlanKind | None = None


@dataclass(frozen=True)
class Saving:
    """Today's total less the proposal's. The two parts add up to it, and are None without real routes."""

    total: float
    share: float
    from_routes: float | None = None
    from_network: float | None = None


def current_status(
    problem: Problem,
    settings: Settings,
    current_routes: Sequence[Route] = (),
    monitor: Monitor | None = None,
    route: Callable[[Problem, Settings], Plan] | None = None,
) -> Today:
    """Cost today's set-up. Rules about the future, such as a closed DC, flag it but never remove it.

    `route` finds the best routes for today's DCs and vehicles, in place of the search.
    """
    problem = split_problem(problem, settings)
    current_routes = split_routes(problem, current_routes)
    depots = _depots_today(problem, current_routes)
    if not depots:
        return Today(None, BEST_ROUTES, NOTHING_MARKED, kind="unmarked")
    real = _cost_today(problem, settings, depots, current_routes) if current_routes else None
    label = REAL_ROUTES if real else BEST_ROUTES
    if real and settings.vehicle_cost == "per-shift" and all(each.shift is None for each in current_routes):
        real, label = replace(real, notes=(OWN_SHIFTS,)), f"{label}, each a shift of its own"
    own = _own_problem(problem, current_routes), _own_settings(settings)
    try:
        found = route(*own) if route else PlanPool([real]).solve(*own, monitor)
    except (InfeasibleError, NoPlanFoundError) as error:
        reason = f"With today's vehicles and DCs ({name_some(depots)}) alone: {error}"
        return Today(real, label, reason, kind=NoPlan.of(error).kind)
    best = _cost_today(problem, settings, depots, found.routes)
    return Today(real, label, rerouted=best) if real else Today(best, label)


def saving(today: Today | None, plan: Plan) -> Saving | None:
    if today is None or today.plan is None:
        return None
    before, after = today.plan.cost.total, plan.cost.total
    share = (before - after) / before if before else 0.0
    if today.rerouted is None:
        return Saving(before - after, share)
    between = today.rerouted.cost.total
    return Saving(before - after, share, before - between, between - after)


def propose(
    problem: Problem,
    settings: Settings,
    current_routes: Sequence[Route] = (),
    monitor: Monitor | None = None,
    known: PlanPool | None = None,
) -> tuple[Plan, Today]:
    """The proposal and today. The search's proposal is never dearer than a today that meets the rules."""
    problem = split_problem(problem, settings)
    check_method(problem, settings)
    check_feasible(problem, settings)
    monitor = monitor or Monitor()
    share = _TODAY_SHARE if _depots_today(problem, current_routes) else 0.0
    # Today comes first, so that stopping early can only understate the saving.
    started = time.monotonic()
    today_monitor = part_of(monitor, 0.0, share, "Today's set-up", costs=False)
    today = current_status(problem, _timed(settings, _TODAY_SHARE), current_routes, today_monitor)
    if settings.seconds is not None and share:
        # A compile may have run meanwhile, and must not eat the proposal's time.
        spent = min((time.monotonic() - started) / settings.seconds, share)
        own_settings = _timed(settings, 1 - spent)
    else:
        own_settings = settings
    pool = PlanPool([*(known.plans if known else ()), today.plan, today.rerouted])
    found = pool.solve(problem, own_settings, part_of(monitor, share, 1.0))
    plan = replace(found, settings=settings)
    return plan, learn_from(_with_settings(today, settings), plan, current_routes)


def learn_from(today: Today, plan: Plan, current_routes: Sequence[Route] = ()) -> Today:
    """Give today the plan's routes if it could drive them for less, lest luck pass for a saving."""
    if not (depots := _depots_today(plan.problem, current_routes)):
        return today
    best = today.rerouted if current_routes else today.plan
    own = _own_problem(plan.problem, current_routes), _own_settings(plan.settings)
    if not PlanPool([plan]).cheapest(*own, below=best.cost.total if best else math.inf):
        return today
    rival = _cost_today(plan.problem, plan.settings, depots, plan.routes)
    return Today(today.plan, today.label, rerouted=rival) if current_routes else Today(rival, BEST_ROUTES)


def part_of(monitor: Monitor, start: float, end: float, stage: str = "", *, costs: bool = True) -> Monitor:
    """A monitor for one of several solves, which fills its own stretch of the whole's progress."""

    def report(progress: Progress) -> None:
        monitor.on_progress(
            Progress(
                stage if stage and progress.stage != COMPILING else progress.stage,
                start + (end - start) * progress.fraction,
                progress.best_cost if costs else None,
            )
        )

    return Monitor(report, monitor.stop)


def _depots_today(problem: Problem, current_routes: Sequence[Route]) -> list[str]:
    """A DC that is marked as current is paid for, also when no route leaves it."""
    used = {route.depot for route in current_routes}
    return [depot.id for depot in problem.depots if depot.current or depot.id in used]


def _own_problem(problem: Problem, current_routes: Sequence[Route]) -> Problem:
    """The problem with nothing but today's DCs, all of them paid for, and today's vehicle types."""
    depots = _depots_today(problem, current_routes)
    marked = {vehicle.id for vehicle in problem.vehicles if vehicle.current}
    vehicles = {route.vehicle for route in current_routes} or marked or set(problem.vehicle_index)
    nodes = np.array([*range(len(problem.retailers)), *map(problem.depot_node, depots)])
    return replace(
        problem,
        depots=tuple(replace(problem.depot(name), status="open") for name in depots),
        vehicles=tuple(vehicle for vehicle in problem.vehicles if vehicle.id in vehicles),
        distances=replace(problem.distances, streets=None).between(nodes),
    )


def _own_settings(settings: Settings) -> Settings:
    return replace(settings, method="search", min_depots=1, max_depots=None)


def _cost_today(problem: Problem, settings: Settings, depots: list[str], routes: Sequence[Route]) -> Plan:
    """Today pays for each of its DCs, even an idle one, and for no site that is only to be opened."""
    used = {route.depot for route in routes if route.stops}

    def as_today(depot: Depot) -> Depot:
        if depot.id in depots:
            return depot if depot.id in used else replace(depot, status="open")
        return replace(depot, status="candidate") if depot.status == "open" else depot

    sites = tuple(map(as_today, problem.depots))
    return evaluate(problem if sites == problem.depots else replace(problem, depots=sites), routes, settings)


def _timed(settings: Settings, share: float) -> Settings:
    return settings if settings.seconds is None else replace(settings, seconds=settings.seconds * share)


def _with_settings(today: Today, settings: Settings) -> Today:
    plan, rerouted = (each and replace(each, settings=settings) for each in (today.plan, today.rerouted))
    return replace(today, plan=plan, rerouted=rerouted)
