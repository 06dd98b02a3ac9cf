"""The search from start to end: rank depot sets, race them, improve the winners, pick exactly."""

import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache

from depotwise.model.plan import Route
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.settings import Settings
from depotwise.solvers.compiled import announcing_compile
from depotwise.solvers.contract import Monitor, Solution
from depotwise.solvers.search.budget import Budget, thread_count
from depotwise.solvers.search.decoding import decode, tours_of
from depotwise.solvers.search.encoded import Encoded
from depotwise.solvers.search.encoding import encode, needs_extended
from depotwise.solvers.search.evolve import evolve
from depotwise.solvers.search.finalists import costing_seconds, pick_exactly
from depotwise.solvers.search.params import PARAMS
from depotwise.solvers.search.race import first_plans, race_plans, race_sets
from depotwise.solvers.search.run import Run
from depotwise.solvers.search.sites.estimate import Estimator
from depotwise.solvers.search.sites.ranking import rank_sets, short_list
from depotwise.solvers.search.sweeps import improve_by_regions
from depotwise.solvers.search.tours import Tours


def find_routes(
    problem: Problem,
    settings: Settings,
    monitor: Monitor,
    starts: Sequence[Sequence[Route]] = (),
    *,
    with_failures: bool = True,
) -> Solution:
    """`starts` are feasible plans to improve on, beside the search's own.

    Without failures it routes the crisp equivalent, which shows what minding them is worth.
    """
    with announcing_compile(monitor):
        load_kernels(needs_extended(problem, settings))
    started = time.perf_counter()
    encoded = encode(problem, settings, with_failures)
    with ThreadPoolExecutor(thread_count(settings), "depotwise-search") as executor:
        budget = Budget(settings, encoded, executor, monitor, started)
        try:
            others = _search(
                problem, settings, encoded, [tours_of(problem, routes, settings) for routes in starts], budget
            )
        finally:
            budget.abandon()
    chosen = pick_exactly(problem, settings, [budget.best, *others] if with_failures else [budget.best])
    runner_up = budget.standings.runner_up(chosen)
    return Solution(
        decode(problem, chosen, settings),
        iterations=budget.iterations,
        runner_up=decode(problem, runner_up, settings) if runner_up else (),
        noise=budget.standings.noise(chosen, budget.spent),
    )


def _search(
    problem: Problem, settings: Settings, encoded: Encoded, known: list[Tours], budget: Budget
) -> list[Tours]:
    """Leaves the best plan with the budget, and returns others that came close."""
    depot_sets = short_list(encoded, budget)
    budget.stage = "Comparing sites"
    known = first_plans(encoded, depot_sets[0], known, budget)
    if encoded.size > PARAMS.large:
        budget.reserve(costing_seconds(problem, settings, budget.best))
        race_sets(
            encoded,
            depot_sets,
            budget,
            PARAMS.large_race if encoded.legs.matrices else PARAMS.unmeasured_race,
        )
        budget.stage = "Improving routes"
        improve_by_regions(encoded, budget)
        return []
    leaders = [*known, *race_sets(encoded, depot_sets, budget, PARAMS.race[0])]
    for race_round in PARAMS.race[1:]:
        leaders = race_plans(encoded, leaders, budget, race_round)
    budget.stage = "Improving routes"
    return evolve(encoded, [budget.best, *leaders], depot_sets, budget)


@cache
def load_kernels(extended: bool = False) -> None:
    """Compile the kernels, or load them from disk, before any clock starts."""
    problem = Problem((Retailer("R", 0, 0, 1, 1, 1),), (Depot("D", 0, 1),), (Vehicle("V", 1),))
    encoded = encode(problem, Settings(together=float(extended)))
    only = rank_sets(Estimator(encoded).site_costs(0, 1.0), 1, 0)[0]
    Run(encoded, Tours.empty(), 1, 1.0, 1.0, 0, only.opened)(lambda: False)
