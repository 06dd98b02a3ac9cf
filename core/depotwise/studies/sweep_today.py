"""Today's set-up at a sweep's thresholds, solved in full only where it might be the cheapest plan."""

import math
import os
from collections import defaultdict
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace

from depotwise.costing.evaluate import evaluate
from depotwise.model.case import Case
from depotwise.model.plan import Plan
from depotwise.model.settings import Settings
from depotwise.solvers.contract import Monitor, Progress
from depotwise.studies.pool import NoPlan, PlanPool, meets
from depotwise.studies.today import current_status

# A today that is this much dearer than a cell after a first look is not solved in full.
_FAR_DEARER = 1.05
_FIRST_LOOK_SHARE = 0.1
_POLL_SECONDS = 0.2


def todays_plans(case: Case, outcomes: Mapping[Settings, Plan | NoPlan], monitor: Monitor) -> list[Plan]:
    """`outcomes` has the cells in rising order of Cr**. The plans are priced as proposals."""
    columns: dict[float, dict[Settings, float]] = defaultdict(dict)
    for cell, outcome in outcomes.items():
        if isinstance(outcome, Plan):
            columns[cell.cr_vehicle][cell] = outcome.cost.total
        elif outcome.kind == "not-found":
            columns[cell.cr_vehicle][cell] = math.inf
    workers = Monitor()
    with ThreadPoolExecutor(next(iter(outcomes)).threads or os.cpu_count()) as executor:
        tasks = [executor.submit(_column, case, totals, workers) for totals in columns.values()]
        try:
            while not monitor.stop.is_set() and (running := wait(tasks, _POLL_SECONDS).not_done):
                monitor.on_progress(Progress("Comparing with today", 1 - len(running) / len(tasks)))
        finally:
            workers.stop.set()
    monitor.on_progress(Progress("Comparing with today", 1.0))
    return [plan for task in tasks for plan in task.result()]


def _column(case: Case, totals: Mapping[Settings, float], monitor: Monitor) -> list[Plan]:
    """The cells of one Cr*. A plan that also meets the next Cr** is not solved again."""
    plans: list[Plan] = []
    for cell, total in totals.items():
        if monitor.stop.is_set() or (plans and meets(plans[-1], cell)):
            continue
        full = replace(cell, threads=1)
        brief = replace(full, effort="quick", seconds=cell.seconds and cell.seconds * _FIRST_LOOK_SHARE)
        found = _today(case, brief, monitor)
        close = not found or PlanPool([found]).cheapest(case.problem, cell, total * _FAR_DEARER)
        plans += filter(None, [found, _today(case, full, monitor) if close and full != brief else None])
    return plans


def _today(case: Case, settings: Settings, monitor: Monitor) -> Plan | None:
    today = current_status(case.problem, settings, case.current_routes, monitor)
    best = today.rerouted if case.current_routes else today.plan
    return best and evaluate(case.problem, best.routes, settings)
