"""The search from start to end: rank depot sets, race them, improve the winners, pick exactly."""

import time
from concurrent.futures import ThreadPoolExecutor

from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.settings import Settings
from depotwise.solvers.compiled import announcing_compile
from depotwise.solvers.contract import Monitor, Solution
from depotwise.solvers.search.budget import Budget, thread_count
from depotwise.solvers.search.encoding import Encoded, encode
from depotwise.solvers.search.evolve import evolve
from depotwise.solvers.search.finalists import pick_exactly
from depotwise.solvers.search.race import race
from depotwise.solvers.search.regions import anneal_regions
from depotwise.solvers.search.run import Run
from depotwise.solvers.search.sites.ranking import DISTANCE_WEIGHTS, build_market, merge_rankings, rank_sets
from depotwise.solvers.search.tours import Tours


def find_routes(problem: Problem, settings: Settings, monitor: Monitor) -> Solution:
    with announcing_compile(monitor):
        load_kernels()
    started = time.perf_counter()
    encoded = encode(problem, settings)
    with ThreadPoolExecutor(thread_count(settings), "depotwise-search") as executor:
        budget = Budget(settings, encoded.size, executor, monitor, started)
        try:
            plans = _search(encoded, budget)
        finally:
            budget.abandon()
    return Solution(pick_exactly(problem, settings, plans), iterations=budget.spent)


def _search(encoded: Encoded, budget: Budget) -> list[Tours]:
    market = build_market(encoded)
    work = int(min(budget.left * 0.04 * 600, 6e8))
    seeds = {weight: budget.seed() for weight in DISTANCE_WEIGHTS}
    depot_sets = merge_rankings(budget.map(lambda w: rank_sets(market, w, work, seeds[w]), DISTANCE_WEIGHTS))
    budget.stage = "Comparing sites"
    if encoded.size > 800:
        leader = race(encoded, depot_sets, budget, 0.2, 1)[0]
        budget.stage = "Improving routes"
        return [anneal_regions(encoded, leader, budget)]
    leaders = race(encoded, depot_sets, budget, 0.4, 3)
    budget.stage = "Improving routes"
    return evolve(encoded, leaders, budget)


def load_kernels() -> None:
    """Compile the kernels, or load them from disk, before any clock starts."""
    problem = Problem((Retailer("R", 0, 0, 1, 1, 1),), (Depot("D", 0, 1),), (Vehicle("V", 1),))
    encoded = encode(problem, Settings())
    only = rank_sets(build_market(encoded), 1.0, 1, 0)[0]
    Run(encoded, Tours.empty(), 1, 1.0, 1.0, 0, only.opened)(lambda: False)
