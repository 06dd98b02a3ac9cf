"""Let the evaluator's exact failure cost decide what the kernel only estimated."""

import time

import numpy as np

from depotwise.costing.evaluate import evaluate
from depotwise.costing.routes import cost_routes
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings
from depotwise.solvers.search.decoding import decode
from depotwise.solvers.search.params import PARAMS
from depotwise.solvers.search.tours import Tours

_MOST_STOPS_COSTED = 400
_ROUTES_TIMED = 60


def costing_seconds(problem: Problem, settings: Settings, plan: Tours) -> float:
    """How long the evaluator will take over a plan like this one, from a sample of its routes."""
    routes = np.arange(len(plan.routes))
    sample = decode(problem, plan.only_routes(routes % max(len(routes) // _ROUTES_TIMED, 1) == 0), settings)
    started = time.perf_counter()
    cost_routes(problem, sample, settings)
    return (time.perf_counter() - started) * len(routes) / max(len(sample), 1)


def pick_exactly(problem: Problem, settings: Settings, plans: list[Tours]) -> Tours:
    """The first of `plans` is the best. Only those that the estimate cannot tell from the best are costed."""
    best = plans[0]
    close = {
        round(plan.cost / (best.cost or 1), 9): plan
        for plan in sorted(plans, key=lambda plan: plan.rank)
        if plan.rank <= (best.excess, best.cost * (1 + PARAMS.finalist_margin))
    }
    finalists = list(close.values())[: max(_MOST_STOPS_COSTED // len(problem.retailers), 1)]
    if len(finalists) == 1:
        return finalists[0]
    costed = [evaluate(problem, decode(problem, plan, settings), settings) for plan in finalists]
    return finalists[min(range(len(costed)), key=lambda i: (not costed[i].feasible, costed[i].cost.total))]
