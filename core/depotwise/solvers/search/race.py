"""Race the short-listed depot sets: many short runs, then fewer and longer ones from the leaders."""

from itertools import product

from depotwise.solvers.search.budget import Budget
from depotwise.solvers.search.encoding import Encoded
from depotwise.solvers.search.kernel.arrays import NONE
from depotwise.solvers.search.run import Run
from depotwise.solvers.search.sites.ranking import DepotSet
from depotwise.solvers.search.tours import Tours


def race(
    encoded: Encoded, depot_sets: list[DepotSet], budget: Budget, share: float, rounds: int
) -> list[Tours]:
    """Spend `share` of the budget, and return the plans of the last round, best first."""
    per_round = int(budget.left * share / rounds)
    entrants = min(max(per_round // (20 * encoded.size), 2), 64) // 2 * 2
    runs = [
        Run(
            encoded,
            Tours.empty(),
            per_round // entrants,
            1.5,
            0.1,
            budget.seed(),
            sites.opened,
            sites.prices,
            vehicle,
        )
        for sites, vehicle in _entries(encoded, depot_sets, entrants)
    ]
    plans = _ranked(budget, runs)
    for _ in range(rounds - 1):
        if budget.interrupted():
            break
        leaders = plans[: max(len(plans) // (2 * 3) * 2, 2)]
        iterations = min(per_round, budget.left) // len(leaders)
        plans = _ranked(
            budget, [Run(encoded, plan, iterations, 1.5, 0.03, budget.seed()) for plan in leaders]
        )
    return plans


def _entries(encoded: Encoded, depot_sets: list[DepotSet], count: int) -> list[tuple[DepotSet, int]]:
    """Pairs of a set and a vehicle type to start with. Better sets get to try more types."""
    thrift = (encoded.vehicles["rate"] / encoded.vehicles["capacity"]).argsort(kind="stable").tolist()
    types = [NONE] if len(thrift) == 1 else thrift
    pairs = sorted(
        product(range(len(depot_sets)), range(len(types))),
        key=lambda pair: (pair[0] + 1) * (pair[1] + 1) ** 2,
    )
    return [(depot_sets[rank], types[kind]) for rank, kind in (pairs * count)[:count]]


def _ranked(budget: Budget, runs: list[Run]) -> list[Tours]:
    plans = sorted(budget.run_all(runs), key=lambda plan: plan.rank)
    budget.found(plans[0])
    return plans
