"""A valid proposal and today at once, from those of a position nearby, and the full ones that follow."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from depotwise.errors import InfeasibleError, NoPlanFoundError
from depotwise.model.feasibility import check_feasible
from depotwise.model.plan import Plan, Route
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings
from depotwise.solvers.contract import Monitor
from depotwise.studies.pool import PlanPool
from depotwise.studies.today import Today, current_status, learn_from


def same_retailers(one: Problem, other: Problem) -> bool:
    """Whether the routes of one are a start for the other, whatever the demands, sites and prices."""
    count = len(one.retailers)
    return one.retailer_index == other.retailer_index and np.array_equal(
        one.points[:count], other.points[:count]
    )


def propose_provisionally(
    problem: Problem,
    settings: Settings,
    current_routes: Sequence[Route],
    near: tuple[Plan, Today],
    known: PlanPool,
    monitor: Monitor,
) -> tuple[Plan, Today] | None:
    """None unless both are found in a moment. `problem` is already split, and has `near`'s retailers.

    Both get the same short repair, so that the saving between them is about that of a full solve.
    """
    # Imported late: it loads Numba, which the other methods do not need.
    from depotwise.solvers.repair import repair

    def repaired(old: Plan | None, problem: Problem, settings: Settings) -> Plan:
        check_feasible(problem, settings)
        if plan := old and repair(problem, settings, old.routes, monitor):
            return plan
        raise NoPlanFoundError("No plan has been found yet.")

    old_plan, old_today = near
    old_best = old_today.rerouted or old_today.plan or old_plan
    with ThreadPoolExecutor(1, "depotwise-repair") as executor:
        proposal = executor.submit(repaired, old_plan, problem, settings)
        today = current_status(problem, settings, current_routes, route=lambda *own: repaired(old_best, *own))
        try:
            plan = proposal.result()
        except (InfeasibleError, NoPlanFoundError):
            return None
    if today.kind == "not-found" and old_today.kind != "not-found":
        return None
    rivals = PlanPool([*known.plans, _cheaper(today.plan, plan), _cheaper(today.rerouted, plan)])
    plan = rivals.cheapest(problem, settings, plan.cost.total) or plan
    return _marked(plan, learn_from(today, plan, current_routes), current_routes, provisional=True)


def no_dearer_than(
    provisional: tuple[Plan, Today], solved: tuple[Plan, Today] | None, current_routes: Sequence[Route]
) -> tuple[Plan, Today]:
    """The result of a full solve, but with the provisional routes where it found none that are cheaper."""
    early_plan, early_today = _marked(*provisional, current_routes, provisional=False)
    if solved is None:
        return early_plan, early_today
    plan, today = solved
    early, best = (each.rerouted if current_routes else each.plan for each in (early_today, today))
    if early and (best is None or early.cost.total < best.cost.total):
        today = early_today
    if early_plan.cost.total < plan.cost.total:
        plan = PlanPool([early_plan]).improve(plan)
    return plan, today


def _cheaper(rival: Plan | None, plan: Plan) -> Plan | None:
    """Spares costing today's routes at the proposal's prices when they can hardly win."""
    return rival if rival and rival.cost.total < plan.cost.total else None


def _marked(
    plan: Plan, today: Today, current_routes: Sequence[Route], *, provisional: bool
) -> tuple[Plan, Today]:
    """Routes as they are really driven are never provisional."""
    name = "rerouted" if current_routes else "plan"
    if best := getattr(today, name):
        today = replace(today, **{name: replace(best, provisional=provisional)})  # type: ignore[arg-type]
    return replace(plan, provisional=provisional), today
